"""Which nodes to label next."""

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classifiers.registry import PLUS
from bop.errors import whole_number
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph


def suggest(
    graph: GraphLike,
    labels: Labels | str | None = None,
    method: str = PLUS,
    count: int = 1,
    *,
    theta: float | None = None,
    lam: float | None = None,
    alpha: float | None = None,
    exact: bool | None = None,
) -> pd.Index:
    """The unlabelled nodes whose labels should teach a method most.

    The first is the node with the smallest margin between its two best classes: `Result.least_sure`.
    The others are a fixed random sample: the next smallest margins crowd together, and taught less than
    random nodes. It is better to label one node and ask again.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    labels : dict, Series, array, list or str, optional
        As for `classify`.
    method : str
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
        The nodes, the least sure first; fewer than `count` if there are no more without a label.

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
    count = min(count, int((~result.given).sum()))
    order = np.lexsort((graph.name_hashes, np.arange(len(graph)) != result.least_sure(), result.given))
    return graph.nodes[order[:count]].rename("node")
