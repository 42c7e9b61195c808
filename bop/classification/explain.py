"""Why the bag of paths gives a node its class."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classifiers.bag_of_paths import class_sums
from bop.classifiers.base import Problem
from bop.errors import InputError
from bop.graph import Graph
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph
from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC
from bop.paths.bag import bag_of
from bop.paths.measures import THETA_BY_UNIT, with_theta
from bop.paths.routes import BestPaths, path_cost


@dataclass(frozen=True, eq=False)
class Explanation:
    """One class's score at one node, taken apart.

    Attributes
    ----------
    label : the class that is explained; None if the node is unreached
    shares : the node's share for each class
    round_trips : True if no path between two labels passes the node, so that paths back to one count
    contributions : a row for each labelled node that takes part, largest first. `contribution` adds up to
        the node's score for the class, and `share` to 1. A pair's paths count half for each end.
    paths : the most probable paths through the node, one for each pair of ends: the `path`, its `cost`,
        and its `share` of the weight of all the class's paths through the node
    """

    node: Hashable
    label: Any
    shares: pd.Series
    round_trips: bool
    contributions: pd.DataFrame
    paths: pd.DataFrame


def explain(
    graph: GraphLike,
    node: Hashable,
    labels: Labels | str | None = None,
    theta: float = THETA_BY_UNIT,
    *,
    label: Any = None,
    paths: int = 3,
) -> Explanation:
    """Explain why the bag of paths gives a node its class, by the exact method.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    node : hashable
        The node whose score is taken apart.
    labels : dict, Series, array, list or str, optional
        As for `classify`.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.
    label : optional
        The class to explain; by default the node's own.
    paths : int
        How many of the most probable paths to list.

    Returns
    -------
    Explanation
        The node's shares, the labelled nodes behind its score, and the paths.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section V.

    Examples
    --------
    >>> import networkx as nx
    >>> why = explain(nx.path_graph(5), 1, {0: "a", 2: "a", 4: "b"}, theta=1)
    >>> why.label, sorted(why.contributions.index)
    ('a', [0, 2])
    """
    graph, theta = with_theta(as_graph(graph, labels=labels), theta)
    (j,) = graph.locate([node])
    result = classify(graph, theta=theta, exact=True)
    problem, classes = Problem.of(graph, graph.labels, exact=True)
    label = result.labels.iloc[j] if label is None else label
    if label is not None and label not in classes:
        raise InputError(f"No labelled node has the class {label!r}.")
    code = 0 if label is None else classes.index(label)
    members = problem.nodes[(problem.codes == code) & (problem.nodes != j)]
    log_scores = result.log_scores.to_numpy()[j]
    round_trips = not (class_sums(problem, theta).by_pairs[code] and log_scores.max() > -np.inf)
    bag = bag_of(graph, theta)
    into, out_of = (
        bag.log_hitting(members, np.array([j]))[:, 0],
        bag.log_fundamental(np.array([j]), members)[0],
    )
    parts = (
        into + out_of if round_trips else logs.add(into + _others(out_of), out_of + _others(into)) - np.log(2)
    )
    order = np.argsort(-parts, kind="stable")[: (parts > -np.inf).sum()]
    shares = logs.normalised(parts)[order]
    contributions = pd.DataFrame(
        {"share": np.exp(shares), "contribution": np.exp(shares + log_scores[code])},
        index=graph.nodes[members[order]],
    )
    best = _best_paths(graph, theta, j, members[order], round_trips, paths)
    total = float(logs.total(parts, axis=0))
    rows = [
        (tuple(graph.nodes[path].tolist()), path_cost(graph, path), np.exp(log - total)) for log, path in best
    ]
    table = pd.DataFrame(rows, columns=["path", "cost", "share"])
    return Explanation(node, label, result.shares.iloc[j], round_trips, contributions, table)


def _others(values: np.ndarray) -> np.ndarray:
    """For each entry, the log of the sum of all the others."""
    return LOGARITHMIC.others(values[:, None])[:, 0] if len(values) else values


def _best_paths(
    graph: Graph, theta: float, j: int, members: np.ndarray, round_trips: bool, count: int
) -> list[tuple[float, list[int]]]:
    inward, outward = BestPaths.of(graph, theta, j, True), BestPaths.of(graph, theta, j, False)
    starts, ends = (
        members[np.argsort(-side.log_weights[members])[: 2 * count + 1]] for side in (inward, outward)
    )
    pairs = [(i, i) for i in members] if round_trips else [(i, k) for i in starts for k in ends if i != k]
    weighed = sorted(((inward.log_weights[i] + outward.log_weights[k], i, k) for i, k in pairs), reverse=True)
    best: dict[object, tuple[float, list[int]]] = {}
    for log, i, k in weighed:
        if log > -np.inf and len(best) < count:
            # On an undirected graph a path and its reverse would be drawn as one.
            both = (i, k) if graph.directed else frozenset((i, k))
            best.setdefault(both, (log, inward.path(i) + outward.path(k)[-2::-1]))
    return list(best.values())
