"""Which nodes to label next."""

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classification.coverage import covering, profiles
from bop.classifiers.method import MethodLike
from bop.classifiers.registry import PLUS
from bop.errors import whole_number
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph

_SAMPLE = 2000  # Of the nodes without a label, and of those with one.
_DOUBT_POWER = 0.25  # Flattens the method's doubts, since margins from a few labels are rough.


def suggest(
    graph: GraphLike,
    labels: Labels | str | None = None,
    method: MethodLike = PLUS,
    count: int = 1,
    *,
    theta: float | None = None,
    lam: float | None = None,
    alpha: float | None = None,
    exact: bool | None = None,
) -> pd.Index:
    """The unlabelled nodes whose labels should teach a method most.

    Each resembles many nodes that no label or earlier suggestion resembles, above all nodes that the method
    is unsure of. The first is itself in the less sure half, by `Result.margin`. On a large graph they come
    from a fixed sample of 2,000 nodes, and any further ones are in random order.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    labels : dict, Series, array, list or str, optional
        As for `classify`.
    method : str, function or Method
        As for `classify`, but BoP+ by default.
    count : int
        How many nodes to name.
    theta, lam, alpha : float, optional
        The method's parameter. Left out, it is tuned.
    exact : bool, optional
        As for `classify`.

    Returns
    -------
    Index
        The nodes, the most useful first; fewer than `count` if there are no more without a label.

    Raises
    ------
    InputError
        If no node is labelled, or the method, its parameter or `count` is not valid.

    Examples
    --------
    >>> import networkx as nx
    >>> suggest(nx.path_graph(7), {0: "a", 6: "b"}).tolist()
    [3]
    """
    count, graph = whole_number(count, "The number of suggestions", 1), as_graph(graph, labels=labels)
    result = classify(graph, None, method, theta=theta, lam=lam, alpha=alpha, exact=exact)
    order, given = np.argsort(graph.name_hashes), result.given.to_numpy()
    known, (sample, rest) = order[given[order]][:_SAMPLE], np.split(order[~given[order]], [_SAMPLE])
    if len(sample):
        rows, margins = profiles(graph), result.margin.to_numpy()[sample]
        sureness = (margins / (margins.max() or 1)).round(9)  # Only for BoP+ do margins run up to 1.
        # The label of an unreached node that resembles no other would help no other.
        alone = result.unreached.to_numpy()[sample] & ~rows[sample].any(axis=1)
        ranks, half = np.lexsort((sureness, alone)), max((~alone).sum() + 1, 2) // 2
        sample, weights = sample[ranks], (1 - sureness[ranks]) ** _DOUBT_POWER
        sample = sample[covering(rows[sample], weights, rows[known], count, half)]
    return graph.nodes[np.concatenate([sample, rest])[:count]].rename("node")
