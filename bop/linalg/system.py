"""The kind of matrix that every method inverts, and what a solve returns."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from scipy import sparse

from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC, PLAIN, Arithmetic


@dataclass(frozen=True)
class System:
    """M = Diag(slack + row sums of B) − B, with B and slack nonnegative and held as logarithms.

    Keeping the slack apart from the diagonal is what lets a nearly singular M be inverted accurately.
    `pattern` says where B's entries are; its own values play no part.
    """

    pattern: sparse.csr_array
    log_arcs: np.ndarray
    log_slack: np.ndarray
    symmetric: bool

    def __len__(self) -> int:
        return len(self.log_slack)

    @cached_property
    def shift(self) -> float:
        """The log of a bound on M's diagonal. Solvers divide M by it to stay within range."""
        largest = max(self.log_arcs.max(initial=-np.inf), self.log_slack.max())
        return float(largest + np.log1p(np.diff(self.pattern.indptr).max()))

    def scaled(self, from_log: Callable[[np.ndarray], np.ndarray]) -> tuple[sparse.csr_array, np.ndarray]:
        """The arcs and the slack, times e^(−shift), in the form that `from_log` gives."""
        return self.matrix(from_log(self.log_arcs - self.shift)), from_log(self.log_slack - self.shift)

    def matrix(self, values: np.ndarray) -> sparse.csr_array:
        """A sparse matrix with these values on B's entries."""
        return sparse.csr_array((values, self.pattern.indices, self.pattern.indptr), shape=self.pattern.shape)

    def without(self, node: int) -> "System":
        """M less this row and column. The arcs into the node become slack."""
        others, entering = np.delete(np.arange(len(self)), node), self.pattern.indices == node
        log_slack, sources = self.log_slack.copy(), entry_rows(self.pattern)[entering]
        log_slack[sources] = logs.add(log_slack[sources], self.log_arcs[entering])
        places = self.matrix(np.arange(len(self.log_arcs)) + 1)[others][:, others]
        return System(places, self.log_arcs[places.data - 1], log_slack[others], self.symmetric)


@dataclass(frozen=True)
class Solved:
    """A solve, one row for each source: `table · e^(−shift)`, with `table` held in the arithmetic `ops`.

    Where `lost` is set, the true value is above zero but too small to compute, and an upper bound stands in.
    """

    table: np.ndarray
    lost: np.ndarray | None = None
    ops: Arithmetic = LOGARITHMIC
    shift: float = 0.0

    def __getitem__(self, entries: Any) -> "Solved":
        return replace(
            self, table=self.table[entries], lost=None if self.lost is None else self.lost[entries]
        )

    @cached_property
    def log(self) -> np.ndarray:
        return self.ops.to_log(self.table) - self.shift

    @property
    def plain(self) -> np.ndarray:
        """The values as doubles, which may underflow."""
        return self.table * np.exp(-self.shift) if self.ops is PLAIN else np.exp(self.log)

    @property
    def lower(self) -> np.ndarray:
        """`log`, with zero in place of what was lost."""
        return self.log if self.lost is None else np.where(self.lost, -np.inf, self.log)


class Solver(Protocol):
    """K = M⁻¹, whether or not it is stored."""

    @property
    def direct(self) -> bool:
        """Whether a solve is a few matrix products, so that thousands are affordable."""

    def solve(self, sources: sparse.csr_array, backward: bool = False) -> Solved:
        """`sources @ K` for nonnegative rows, or `sources @ Kᵀ` if backward."""

    def block(self, nodes: np.ndarray) -> Solved:
        """K[nodes, nodes]."""


def entry_rows(matrix: sparse.csr_array) -> np.ndarray:
    """The row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))


def indicator(
    groups: np.ndarray, nodes: np.ndarray, shape: tuple[int, int], weights: object = 1.0
) -> sparse.csr_array:
    """Sources for a solve: the row of each group holds `weights` at its nodes."""
    order = np.argsort(groups, kind="stable")
    values = np.broadcast_to(np.asarray(weights, dtype=float), nodes.shape)[order]
    indptr = np.searchsorted(groups[order], np.arange(shape[0] + 1))
    return sparse.csr_array((values, nodes[order], indptr), shape=shape)
