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


def testable(problem: Problem) -> np.ndarray:
    """Which labels can be hidden and still leave their class a label."""
    return problem.counts[problem.codes] > 1


def balanced_folds(problem: Problem, seed: int = 0) -> Folds:
    """As many folds as a typical label's class has labels, up to ten. Two classes must have two labels.

    Hiding one label makes its class the smallest, and most methods then avoid that class. So these folds
    take a label from every class at once.

    The only label of a class goes into a last fold, which is never held out. On a large graph, folds are
    held out only until enough labels have been tested.
    """
    spare = testable(problem)
    nodes, codes = problem.nodes[spare], problem.codes[spare]
    count = min(FOLDS, int(np.median(problem.counts[codes])))
    tested = count if problem.exact else min(count, int(np.ceil(ENOUGH_TESTED * count / len(nodes))))
    order = shuffled(problem.graph, nodes, codes, ("balanced", seed))
    # Starting every class at the first fold makes classes of one size shrink together. If only the first
    # folds are tested, that would test rare classes too often, so each class goes on where the last ended.
    turns = pd.Series(order).groupby(codes[order]).cumcount() if tested == count else range(len(order))
    of = np.full(len(spare), count)
    of[np.flatnonzero(spare)[order]] = np.asarray(turns) % count
    return Folds(of, count + int(not spare.all()), tested)


def inner_folds(problem: Problem, seed: int) -> Folds:
    """The paper's folds for tuning: ten stratified ones, or one for each label if there are fewer."""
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
