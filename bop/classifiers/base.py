"""What every classifier is given, what it returns, and how scores become classes."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import InputError, ResolutionError
from bop.graph import Graph
from bop.graph.features import feature_digest
from bop.graph.labels import sort_classes
from bop.linalg import logs
from bop.linalg.system import Solved
from bop.support.limits import use_exact
from bop.support.progress import pulse

UNREACHED = -1
TIE = 2e-13
"""Scores this close, relative to their size, are tied: rounding alone can part them by about as much."""

SYMBOLS = {"theta": "θ", "lam": "λ", "alpha": "α"}


@dataclass(frozen=True)
class Problem:
    """A graph and the labels that a classifier may see: node `nodes[i]` has class number `codes[i]`."""

    graph: Graph
    nodes: np.ndarray
    codes: np.ndarray
    class_count: int
    exact: bool

    @classmethod
    def of(cls, graph: Graph, labels: pd.Series, exact: bool | None = None) -> tuple["Problem", list[Any]]:
        """The problem that `labels`, a Series over all nodes, poses, and its classes in sorted order.

        The graph's own labels are taken off, so that no hidden label can reach a classifier.
        """
        nodes = np.flatnonzero(labels.notna().to_numpy())
        if len(nodes) == 0:
            raise InputError("No node has a class. Label at least one node of each class.")
        given = labels.to_numpy(dtype=object)[nodes]
        classes = sort_classes(dict.fromkeys(given))
        number = {name: code for code, name in enumerate(classes)}
        codes = np.array([number[name] for name in given])
        return cls(graph.unlabelled, nodes, codes, len(classes), use_exact(len(graph), exact)), classes

    @property
    def key(self) -> tuple[str, bytes, bool]:
        """What a cached result for this problem depends on."""
        parts = np.concatenate([self.nodes, self.codes, self.graph.name_hashes[self.nodes].view(np.int64)])
        return self.graph.fingerprint, hashlib.sha256(parts.data).digest(), self.exact

    @cached_property
    def feature_key(self) -> bytes:
        """What a cached result depends on besides, if it uses the features."""
        return feature_digest(self.graph.features)

    @property
    def counts(self) -> np.ndarray:
        return np.bincount(self.codes, minlength=self.class_count)

    @property
    def members(self) -> list[np.ndarray]:
        """The labelled nodes of each class."""
        return [self.nodes[self.codes == code] for code in range(self.class_count)]

    @cached_property
    def code_at(self) -> np.ndarray:
        """The class number of every node, or `UNREACHED` where it has no label."""
        codes = np.full(len(self.graph), UNREACHED, dtype=np.int16)
        codes[self.nodes] = self.codes
        return codes

    def is_within(self, other: "Problem") -> bool:
        """Whether the other problem has the same classes, and all of this one's labels."""
        return self.class_count == other.class_count and np.array_equal(other.code_at[self.nodes], self.codes)

    def only(self, keep: np.ndarray) -> "Problem":
        """The same problem with only these of its labels."""
        return replace(self, nodes=self.nodes[keep], codes=self.codes[keep])


@dataclass(frozen=True)
class Folds:
    """The fold of each label of a problem. The first `tested` of the `count` folds are held out in turn."""

    of: np.ndarray
    count: int
    tested: int

    @property
    def held(self) -> np.ndarray:
        """Which labels are ever held out."""
        return self.of < self.tested

    def log_counts_left(self, problem: Problem) -> np.ndarray:
        """Classes × held-out labels: log of the class's labels outside that label's fold, or 0 if none."""
        inside = np.bincount(problem.codes * self.count + self.of, minlength=problem.class_count * self.count)
        left = problem.counts[:, None] - inside.reshape(-1, self.count)
        return np.log(np.maximum(left, 1))[:, self.of[self.held]]


@dataclass(frozen=True)
class Scores:
    """Logarithms of class scores, classes × nodes.

    `fallback` decides the nodes whose scores are all zero. `noise` is the scores' relative rounding error.
    `oversized` and `undersized` are the classes that may have been given far too many nodes, and far too few.
    """

    log: np.ndarray
    fallback: np.ndarray | None = None
    noise: float | np.ndarray = TIE
    oversized: tuple[int, ...] = ()
    undersized: tuple[int, ...] = ()

    @property
    def evidence(self) -> np.ndarray:
        """What decides each node."""
        if self.fallback is None:
            return self.log
        scored = (self.log > -np.inf).any(axis=0)
        return self.log if scored.all() else np.where(scored, self.log, self.fallback)

    def leaders(self) -> np.ndarray:
        """Which classes have, or tie for, the most evidence at each node."""
        pulse()  # With many classes on a large graph, this takes a second.
        evidence = self.evidence
        best = evidence.max(axis=0)
        slack = self.noise + 8 * np.finfo(float).eps * abs(logs.finite(best))
        return (evidence >= best - slack) & (best > -np.inf)

    def winners(self) -> np.ndarray:
        """The class number of each node: the first of its leaders, or `UNREACHED`."""
        leaders = self.leaders()
        return np.where(leaders.any(axis=0), leaders.argmax(axis=0), UNREACHED)


def usable_alpha(alpha: float) -> float:
    """α = 1 is singular, and is evaluated at 1 − 1e-6."""
    return 1 - 1e-6 if alpha == 1 else alpha


def resolved(solved: Solved) -> np.ndarray:
    """The logarithms of a solve, unless some node is reached only by entries that it lost."""
    lower = solved.lower
    if solved.lost is not None and (solved.lost.any(axis=0) & (lower == -np.inf).all(axis=0)).any():
        raise ResolutionError(
            "The scores of the nodes farthest from any label are too small for the large-graph method.",
            "Use a larger value, or the exact method on a subgraph.",
        )
    return lower
