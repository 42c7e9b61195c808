"""Reveal some of a graph's labels, by the seeded order of `bop.classifiers.folds`."""

from dataclasses import dataclass
from numbers import Real

import numpy as np
import pandas as pd

from bop.classifiers.folds import random_keys, shuffled
from bop.errors import InputError, positive_number, whole_number
from bop.graph import Graph
from bop.graph.labels import class_codes
from bop.io.convert import GraphLike, as_graph


def reveal(graph: GraphLike, rate: float, seed: int = 0, *, wrong: float = 0.0) -> pd.Series:
    """The graph's labels with all but a share `rate` hidden.

    Each class keeps that share of its labels, and at least one. For one seed, raising the rate only adds.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    rate : float
        Above 0 and at most 1.
    seed : int
        Picks which labels stay.
    wrong : float
        The share of the revealed labels to flip to another class, from 0 to 1. Raising it only adds flips,
        and each class keeps one right label.

    Returns
    -------
    Series
        The class of each node, missing where it is hidden or unknown.

    Examples
    --------
    >>> import bop
    >>> graph = bop.load_dataset("karate")
    >>> int(reveal(graph, 0.25).count())
    8
    >>> int((reveal(graph, 1, wrong=0.1) != graph.labels).sum())
    3
    """
    graph = as_graph(graph)
    rate = checked_rate(rate)
    if not isinstance(wrong, Real) or not 0 <= float(wrong) <= 1:
        raise InputError(f"`wrong` is a share of the revealed labels, from 0 to 1, not {wrong!r}.")
    queue = Queue.of(graph, *known_codes(graph), whole_number(seed, "The seed"))
    shown = queue.shown(rate)
    labels = only(graph.labels, queue.nodes[shown])
    if wrong and len(graph.classes) > 1:
        _flip(graph, labels, queue.nodes[shown], queue.places[shown] == 0, wrong, seed)
    return labels


def checked_rate(rate: object) -> float:
    if (share := positive_number(rate, "The labelling rate")) > 1:
        raise InputError(f"The labelling rate is a share of the labels, at most 1, not {rate!r}.")
    return share


@dataclass(frozen=True)
class Queue:
    """The labelled nodes, class by class, with the place at which one seed reveals each within its class."""

    nodes: np.ndarray
    codes: np.ndarray
    places: np.ndarray

    @classmethod
    def of(cls, graph: Graph, nodes: np.ndarray, codes: np.ndarray, seed: int) -> "Queue":
        order = shuffled(graph, nodes, codes, ("reveal", seed))
        firsts = np.unique(codes[order], return_index=True)[1]
        return cls(nodes[order], codes[order], np.arange(len(order)) - firsts[codes[order]])

    def shown(self, rate: float) -> np.ndarray:
        """Which of them this rate reveals."""
        quota = np.maximum(np.floor(np.bincount(self.codes) * rate + 0.5 + 1e-9), 1)
        return self.places < quota[self.codes]


def _flip(
    graph: Graph, labels: pd.Series, nodes: np.ndarray, first: np.ndarray, share: float, seed: int
) -> None:
    """`nodes` are the revealed ones, class by class. The `first` of each class keeps its label."""
    classes, own = labels.to_numpy()[nodes[first]], np.cumsum(first) - 1
    keys = random_keys(graph, nodes, ("wrong", int(seed)))
    order = np.argsort(keys)
    flipped = order[~first[order]][: int(share * len(nodes) + 0.5 + 1e-9)]
    steps = 1 + (keys[flipped] % np.uint64(len(classes) - 1)).astype(int)
    labels.iloc[nodes[flipped]] = classes[(own[flipped] + steps) % len(classes)]


def only(labels: pd.Series, nodes: np.ndarray) -> pd.Series:
    """`labels` at the positions `nodes`, and missing elsewhere."""
    values = np.full(len(labels), None, dtype=object)
    values[nodes] = labels.to_numpy(dtype=object)[nodes]
    return pd.Series(values, index=labels.index, dtype=object, name=labels.name)


def known_codes(graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    """The positions of the labelled nodes, and the place of each one's class in `graph.classes`."""
    codes = class_codes(graph.labels, graph.classes)
    return np.flatnonzero(codes >= 0), codes[codes >= 0]
