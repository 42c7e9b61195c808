"""Why BoP+ gives a node its class, and where it may have gone wrong."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from bop.classifiers.base import Problem, Scores
from bop.classifiers.plus.blend import blend_of
from bop.errors import InputError
from bop.graph import Graph
from bop.graph.features import restating_doubts
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph
from bop.support.doubts import Doubt, DoubtKind, as_warnings
from bop.support.phrases import counted, shown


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
        sum to 1. A view is one way to look at the node, and a positive number speaks for the class:

        - Paths: it lies on the paths between the class's labels.
        - Neighbours: its neighbours are believed to be of the class.
        - Roles, Degree: it has the same neighbours as the class's labels, or as many, around it too.
        - Features, Features nearby, Features in context: its own features, their sum over the nodes around
          it, or its own beside its neighbours', are like those of the class's labels.
        - Lookalikes: the nodes with the most similar features are believed to be of the class.
        - Self-taught: the features around it are like those of all nodes believed to be of the class.
        - Class size, Few labels: the class is common, and does not have very few labels.
        - Uneven labelling, Rare class: corrections, where the labels misjudge the size of a class.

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
    rows = [term[place] for term in blend.terms.values()]
    columns = pd.Index(classes, tupleize_cols=False, name="class")
    return pd.DataFrame(rows, pd.Index(list(blend.terms), name="view"), columns)


def plus_warnings(graph: Graph, problem: Problem, scores: Scores, classes: list[Any]) -> list[str]:
    """The doubts about a result of BoP+ that the graph has not raised already."""
    doubts = _rare_class_doubts(scores, classes)
    told = any(doubt.kind is DoubtKind.RESTATING_FEATURES for doubt in graph.doubts)
    if graph.features is not None and not told:
        doubts += restating_doubts(graph.features, graph.labels, problem.feature_key)
    # A graph from an earlier release's pickle may have the very same warning, as a plain string.
    return [each for each in as_warnings(doubts) if each not in graph.warnings]


def _rare_class_doubts(scores: Scores, classes: list[Any]) -> list[Doubt]:
    """A doubt about each class whose size BoP+ may have misjudged."""
    sizes = np.bincount(scores.winners() + 1, minlength=len(classes) + 1)[1:]
    cases = [(code, "too many", "nodes picked at random") for code in scores.oversized]
    cases += [(code, "too few", "more of its nodes") for code in scores.undersized]
    return [
        Doubt(
            f"The class {shown(classes[code])} looks rare, and BoP+ gives it {counted(sizes[code], 'node')}, "
            f"which may be far {fault}. Try the method BoP, or label {cure}.",
            kind=DoubtKind.RARE_CLASS,
            subject=classes[code],
        )
        for code, fault, cure in cases
    ]
