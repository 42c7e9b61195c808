"""Seeded, stratified ways to divide labelled nodes.

The order of nodes comes from their names and the seed. Reordering a file's rows, or renaming its classes,
therefore changes no split.
"""

import hashlib

import numpy as np
import pandas as pd

from bop.convert import GraphLike, as_graph
from bop.errors import InputError, positive_number, whole_number
from bop.graph import Graph
from bop.labels import class_codes

FOLDS = 10


def deal(graph: Graph, nodes: np.ndarray, codes: np.ndarray, count: int, *seed: int | str) -> np.ndarray:
    """A fold for each of `nodes`. Fold sizes differ by one at most, within each class and in all."""
    folds = np.empty(len(nodes), dtype=int)
    folds[_shuffled(graph, nodes, codes, seed)] = np.arange(len(nodes)) % count
    return folds


def reveal(graph: GraphLike, rate: float, seed: int = 0) -> pd.Series:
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
    """
    graph = as_graph(graph)
    if positive_number(rate, "The labelling rate") > 1:
        raise InputError(f"The labelling rate is a share of the labels, at most 1, not {rate!r}.")
    nodes, codes = known_codes(graph)
    order = _shuffled(graph, nodes, codes, ("reveal", whole_number(seed, "The seed")))
    nodes, codes = nodes[order], codes[order]
    place = pd.Series(codes).groupby(codes).cumcount().to_numpy()
    quota = np.maximum(np.floor(np.bincount(codes) * rate + 0.5 + 1e-9), 1)
    return only(graph.labels, nodes[place < quota[codes]])


def only(labels: pd.Series, nodes: np.ndarray) -> pd.Series:
    """`labels` at the positions `nodes`, and missing elsewhere."""
    values = np.full(len(labels), None, dtype=object)
    values[nodes] = labels.to_numpy(dtype=object)[nodes]
    return pd.Series(values, index=labels.index, dtype=object, name=labels.name)


def known_codes(graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    """The positions of the labelled nodes, and the place of each one's class in `graph.classes`."""
    codes = class_codes(graph.labels, graph.classes)
    return np.flatnonzero(codes >= 0), codes[codes >= 0]


def _shuffled(graph: Graph, nodes: np.ndarray, codes: np.ndarray, seed: tuple[int | str, ...]) -> np.ndarray:
    """An order of `nodes` that is random but for keeping each class together."""
    salt = np.frombuffer(hashlib.sha256(repr(seed).encode()).digest()[:8], dtype="<u8")
    keys = pd.util.hash_array(graph.name_hashes[nodes] ^ salt)
    first = np.full(codes.max(initial=0) + 1, np.iinfo(np.uint64).max, dtype=np.uint64)
    np.minimum.at(first, codes, keys)
    return np.lexsort((keys, first[codes]))
