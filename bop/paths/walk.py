"""The random walk on a graph, as the systems that the methods invert."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bop.graph import Graph
from bop.linalg import logs
from bop.linalg.dense import dense_solver
from bop.linalg.solvers import exact_solver, sparse_solver
from bop.linalg.system import Solved, Solver, System, indicator
from bop.support.cache import CACHE

_STEEPEST = 1e30  # Keeps θ · cost finite. A result that depends on such an arc is refused either way.
_FAINT = 1e-300


@dataclass(frozen=True)
class Walk:
    """A graph's affinities A and out-degrees D, as logarithms. A node without successors has degree 1."""

    key: Hashable
    adjacency: sparse.csr_array
    symmetric: bool
    log_affinity: np.ndarray
    log_degree: np.ndarray
    sinks: np.ndarray

    def __len__(self) -> int:
        return len(self.sinks)

    def system(self, log_arcs: np.ndarray, log_slack: np.ndarray) -> System:
        return System(self.adjacency, log_arcs, log_slack, self.symmetric)

    def damped(self, alpha: float) -> System:
        """D − αA = D(I − αP)."""
        slack = np.where(self.sinks, 0, self.log_degree + np.log1p(-alpha))
        return self.system(self.log_affinity + np.log(alpha), slack)

    def costed(self, costs: np.ndarray, theta: float) -> System:
        """D(I − W), where W = P ∘ exp(−θC)."""
        exponent = _discounts(costs, theta)
        stops = -np.expm1(-exponent)
        stopped = self.adjacency.data * stops
        if min(stops.min(initial=1), stopped.min(initial=1)) > _FAINT:
            slack = logs.log(self._on_arcs(stopped).sum(axis=1))
        else:  # A product may have lost digits.
            log_stops = np.where(exponent < _FAINT, np.log(theta) + np.log(costs), logs.log(stops))
            slack = logs.row_totals(self.log_affinity + log_stops, self.adjacency.indptr)
        return self.system(self.log_affinity - exponent, np.where(self.sinks, 0, slack))

    def log_steps(self, costs: np.ndarray, theta: float) -> np.ndarray:
        """log W, on the stored entries of the adjacency matrix."""
        return self.per_step(self.log_affinity - _discounts(costs, theta))

    def among(self, nodes: np.ndarray, alpha: float) -> System:
        """(D − αA)[nodes, nodes]: the walk that ends when it leaves these nodes."""
        rows = self.adjacency[nodes]
        outside = np.ones(len(self))
        outside[nodes] = 0
        slack = (1 - alpha) * rows.sum(axis=1) + alpha * (rows @ outside) + self.sinks[nodes]
        inside = rows[:, nodes]
        return System(inside, np.log(inside.data) + np.log(alpha), logs.log(slack), self.symmetric)

    @property
    def transitions(self) -> sparse.csr_array:
        """P = D⁻¹A."""
        return CACHE.get(
            ("transitions", self.key), lambda: self._on_arcs(np.exp(self.per_step(self.log_affinity)))
        )

    def per_step(self, log_arcs: np.ndarray) -> np.ndarray:
        """Divide each arc by its source's degree: this turns A into P, and A ∘ exp(−θC) into W."""
        return log_arcs - np.repeat(self.log_degree, np.diff(self.adjacency.indptr))

    def _on_arcs(self, values: np.ndarray) -> sparse.csr_array:
        return self.system(self.log_affinity, self.log_degree).matrix(values)


def _discounts(costs: np.ndarray, theta: float) -> np.ndarray:
    with np.errstate(over="ignore"):
        return np.minimum(theta * costs, _STEEPEST)


def walk_on(graph: Graph, symmetrised: bool = False) -> Walk:
    """The walk on `graph`, or on (A + Aᵀ) / 2."""
    averaged = symmetrised and graph.directed
    key = (graph.fingerprint, averaged)

    def build() -> Walk:
        adjacency = ((graph.adjacency + graph.adjacency.T) / 2).tocsr() if averaged else graph.adjacency
        # A matrix of its own around the same arrays, which stay as they are if the graph's are swapped.
        adjacency = sparse.csr_array((adjacency.data, adjacency.indices, adjacency.indptr), adjacency.shape)
        degree = adjacency.sum(axis=1)
        log_degree = logs.finite(logs.log(degree))
        return Walk(
            key, adjacency, averaged or not graph.directed, logs.log(adjacency.data), log_degree, degree == 0
        )

    return CACHE.get(("walk", key), build)


@dataclass(frozen=True)
class Inverse:
    """The inverse of one system, kept in the cache under `key` if it has one.

    On a large graph, `solves_only` promises that no entry or diagonal of it is wanted. One without a key is
    prepared for few sources, unless it has `many_sources`. A `rough` one may keep only three digits.
    """

    key: Hashable | None
    build: Callable[[], System]
    exact: bool
    solves_only: bool = False
    many_sources: bool = False
    rough: bool = False

    @property
    def solver(self) -> Solver:
        if self.exact:
            return self._kept("exact", lambda: exact_solver(self.build()))
        reused = self.key is not None or self.many_sources
        return self._kept("sparse", lambda: sparse_solver(self.build(), reused, self.solves_only, self.rough))

    def solve(self, sources: sparse.csr_array, backward: bool = False) -> Solved:
        """As `Solver.solve`. If an exact solve underflowed, it is done again with the whole inverse."""
        solved = self.solver.solve(sources, backward)
        if self.exact and solved.lost is not None:
            return self._kept("whole", lambda: dense_solver(self.build())).solve(sources, backward)
        return solved

    def column(self, node: int, size: int, as_row: bool = False) -> np.ndarray:
        """The logarithms of one column of the inverse, or of one row."""
        source = indicator(np.zeros(1, dtype=int), np.array([node]), (1, size))
        return self.solve(source, backward=not as_row).lower[0]

    def _kept(self, kind: str, compute: Callable[[], Solver]) -> Solver:
        return compute() if self.key is None else CACHE.get((kind, self.key), compute, inverse=True)


def damped_inverse(walk: Walk, alpha: float, exact: bool) -> Inverse:
    """(D − αA)⁻¹, which times D is (I − αP)⁻¹. RCT, RWWR and the D-walks share it."""
    return Inverse((walk.key, "damped", alpha), lambda: walk.damped(alpha), exact)
