"""Reveal some of a graph's labels, by the seeded order of `bop.classifiers.folds`."""

import numpy as np
import pandas as pd

from bop.classifiers.folds import shuffled
from bop.errors import InputError, positive_number, whole_number
from bop.graph import Graph
from bop.graph.labels import class_codes
from bop.io.convert import GraphLike, as_graph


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
    order = shuffled(graph, nodes, codes, ("reveal", whole_number(seed, "The seed")))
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
