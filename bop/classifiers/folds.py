"""Seeded, stratified folds of labelled nodes.

The order of nodes comes from their names and the seed. Reordering a file's rows, or renaming its classes,
therefore changes no split.
"""

import hashlib

import numpy as np
import pandas as pd

from bop.classifiers.base import Folds, Problem
from bop.graph import Graph

FOLDS = 10
ENOUGH_TESTED = 400
"""On a large graph, folds are held out only until this many labels have been tested."""


def deal(graph: Graph, nodes: np.ndarray, codes: np.ndarray, count: int, *seed: int | str) -> np.ndarray:
    """A fold for each of `nodes`. Fold sizes differ by one at most, within each class and in all."""
    folds = np.empty(len(nodes), dtype=int)
    folds[shuffled(graph, nodes, codes, seed)] = np.arange(len(nodes)) % count
    return folds


def inner_folds(problem: Problem, seed: int) -> Folds:
    """Ten stratified folds, or one for each label if there are fewer."""
    count = min(FOLDS, len(problem.nodes))
    needed = count if problem.exact else int(np.ceil(ENOUGH_TESTED * count / len(problem.nodes)))
    return Folds(
        deal(problem.graph, problem.nodes, problem.codes, count, "inner", seed), count, min(count, needed)
    )


def shuffled(graph: Graph, nodes: np.ndarray, codes: np.ndarray, seed: tuple[int | str, ...]) -> np.ndarray:
    """An order of `nodes` that is random but for keeping each class together."""
    keys = random_keys(graph, nodes, seed)
    first = np.full(codes.max(initial=0) + 1, np.iinfo(np.uint64).max, dtype=np.uint64)
    np.minimum.at(first, codes, keys)
    return np.lexsort((keys, first[codes]))


def random_keys(graph: Graph, nodes: np.ndarray, seed: tuple[int | str, ...]) -> np.ndarray:
    """A random number for each of `nodes`, which depends on its name and the seed alone."""
    salt = np.frombuffer(hashlib.sha256(repr(seed).encode()).digest()[:8], dtype="<u8")
    return pd.util.hash_array(graph.name_hashes[nodes] ^ salt)
