"""Why BoP+ gives a node its class."""

from collections.abc import Hashable

import pandas as pd

from bop.classifiers.base import Problem
from bop.classifiers.plus.blend import blend_of
from bop.errors import InputError
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph
from bop.support.phrases import shown


def explain_plus(graph: GraphLike, node: Hashable, labels: Labels | str | None = None) -> pd.DataFrame:
    """How much each view of BoP+ adds to each class's score at one node.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    node : hashable
        A node that BoP+ has to classify, and reaches.
    labels : dict, Series, array, list or str, optional
        As for `classify`.

    Returns
    -------
    DataFrame
        Views × classes. A column's sum is the class's score, and the probabilities are exp(score), scaled to
        sum to 1.

    Examples
    --------
    >>> import networkx as nx
    >>> explain_plus(nx.path_graph(6), 1, {0: "a", 5: "b"}).sum().idxmax()
    'a'
    """
    graph = as_graph(graph, labels=labels)
    (place,) = graph.locate([node])
    problem, classes = Problem.of(graph, graph.labels)
    blend = blend_of(problem)
    if place in problem.nodes or not blend.covered[place]:
        cause = "its class is given" if place in problem.nodes else "no label reaches it"
        raise InputError(f"BoP+ has no score for {shown(node)}: {cause}.")
    rows = [blend.weights[name] * view[place] for name, view in blend.views.items()]
    columns = pd.Index(classes, tupleize_cols=False, name="class")
    return pd.DataFrame(rows, pd.Index(list(blend.views), name="view"), columns)
