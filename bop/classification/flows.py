"""Where each class's paths run."""

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classifiers.base import Problem
from bop.errors import positive_number
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph
from bop.linalg.system import entry_rows
from bop.paths.flows import class_flows


def flows(graph: GraphLike, labels: Labels | str | None = None, theta: float | None = None) -> pd.DataFrame:
    """How often a path that is drawn from each class's bag takes each arc, by the exact method.

    A class's bag holds the paths of two steps or more from one of its labels to another. If there are none,
    it holds those from a label back to itself. A flow counts every passage of a path, whereas a node's score
    counts a path once, so the scores are not sums of flows.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes, with up to 15,000 nodes.
    labels : dict, Series, array, list or str, optional
        As for `classify`.
    theta : float, optional
        The inverse temperature. Left out, it is tuned on `labels`, as `classify` tunes it.

    Returns
    -------
    DataFrame
        A row for each arc, indexed by `source` and `target`, and a column for each class. An undirected edge
        is two arcs. A column sums to the mean number of steps of the class's paths, or is zero if the class
        has no path. `attrs["theta"]` is the θ that was used.

    Raises
    ------
    InputError
        If no node is labelled, θ is not valid, or the graph is too large.

    Examples
    --------
    >>> import networkx as nx
    >>> table = flows(nx.path_graph(3), {0: "ends", 2: "ends"}, theta=20)
    >>> table["ends"].round(3).to_dict()
    {(0, 1): 0.5, (1, 0): 0.5, (1, 2): 0.5, (2, 1): 0.5}
    """
    graph = as_graph(graph, labels=labels)
    problem, classes = Problem.of(graph, graph.labels, exact=True)
    theta = positive_number(classify(graph, exact=True).parameter if theta is None else theta, "θ")
    found = class_flows(problem.graph, theta, problem.members)
    ends = graph.nodes[entry_rows(graph.adjacency)], graph.nodes[graph.adjacency.indices]
    table = pd.DataFrame(
        np.column_stack([flow.on_arcs for flow in found]),
        pd.MultiIndex.from_arrays(ends, names=["source", "target"]),
        pd.Index(classes, tupleize_cols=False, name="class"),
    )
    table.attrs["theta"] = theta
    return table
