"""The whole inverse of a system: in plain doubles where they suffice, otherwise in logarithms."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bop.errors import ResolutionError
from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC, PLAIN, TINY, Arithmetic
from bop.linalg.factors import Factors, factorised
from bop.linalg.inverse import invert
from bop.linalg.log_product import log_product
from bop.linalg.system import Solved, System, entry_rows
from bop.support.memory import check_memory
from bop.support.progress import part

_COPIES = 2.5  # Inverting holds about this many n × n matrices at once.

DEEPEST = 4e9
"""A logarithm of this size is known to about 1e-6, and the number that it stands for no better."""


@dataclass(frozen=True)
class DenseSolver:
    """K = values · e^(−shift), with `values` held in the arithmetic `ops`. If sparse, with `factors`."""

    values: np.ndarray
    shift: float
    ops: Arithmetic
    symmetric: bool
    factors: Factors | None = None
    direct: bool = True

    def solve(self, sources: sparse.csr_array, backward: bool = False) -> Solved:
        values = self.values.T if backward and not self.symmetric else self.values
        weights = sources.data[sources.data > 0]
        if len(weights) == 0:
            return Solved(np.full(sources.shape, -np.inf))
        if self.ops is PLAIN and weights.min() > TINY and weights.max() < 1 / TINY:
            few = values.flags.c_contiguous and sources.nnz < 0.03 * np.prod(sources.shape) + len(values)
            return Solved((sources if few else sources.toarray()) @ values, None, PLAIN, self.shift)
        used = np.unique(sources.indices)
        product = log_product(logs.log(sources[:, used].toarray()), self.ops.to_log(values[used]))
        return Solved(product - self.shift)

    def block(self, nodes: np.ndarray) -> Solved:
        return Solved(self.values[np.ix_(nodes, nodes)], None, self.ops, self.shift)


def dense_solver(system: System) -> DenseSolver:
    """Invert the system, with every entry accurate relative to its own size."""
    _check_depth(_least_depth(system))
    return plain_solver(system) or logarithmic_solver(system)


def plain_solver(system: System) -> DenseSolver | None:
    """The inverse in plain doubles, or None if an entry was lost to their range."""
    with np.errstate(all="ignore"):
        solver = _inverted(system, PLAIN)
    values = solver.values
    largest = values.max()
    if not largest < 1e30:
        return None
    # Setting a number below TINY to zero moves no entry by more than TINY · (n · largest)².
    trusted = 1e13 * TINY * (len(system) * largest) ** 2
    if values.min() >= trusted:
        return solver
    reached = values > 0
    if values.min(where=reached, initial=np.inf) < trusted:
        return None
    return solver if _is_closed(reached, system) else None


def logarithmic_solver(system: System) -> DenseSolver:
    """The inverse in logarithms, which have no underflow."""
    solver = _inverted(system, LOGARITHMIC)
    _check_depth(-solver.values.min(where=solver.values > -np.inf, initial=0))
    return solver


def _check_depth(depth: float) -> None:
    if depth > DEEPEST:
        raise ResolutionError(
            f"Some path weights fall below exp(−{DEEPEST:,.0f}), where even their logarithms lose the digits "
            "that decide the result.",
            "Lower θ, or drop the weakest edges.",
        )


def _least_depth(system: System) -> float:
    """A lower bound on −log of the inverse's least entry, from a few searches for best paths.

    An entry is at least the weight of the best path, and at most e^(3000 n) times that, since degrees, slack
    and the number of paths are within the range of doubles at each step.
    """
    lengths, margin = system.shift - system.log_arcs, 3000.0 * len(system)
    if lengths.max(initial=0) * len(system) < DEEPEST:
        return 0.0
    arcs, depth = system.matrix(lengths), 0.0
    starts = np.unique(csgraph.connected_components(arcs, directed=False)[1], return_index=True)[1]
    for way in (arcs, arcs.T):  # Out of each component's first node, and then into the farthest found.
        distances = csgraph.dijkstra(way, indices=starts, min_only=True)
        distances[np.isinf(distances)] = 0
        starts, depth = distances.argmax(keepdims=True), max(depth, distances.max())
    return depth - margin


def _inverted(system: System, ops: Arithmetic) -> DenseSolver:
    size, pattern = len(system), system.pattern
    check_memory(_COPIES * 8 * size**2, "The exact method")
    if factors := factorised(system, ops):
        with part(0.3, 1):
            values = factors.inverse()
    else:
        values = np.full((size, size), ops.zero)
        entries = entry_rows(pattern) * size + pattern.indices
        values.ravel()[entries] = ops.from_log(system.log_arcs - system.shift)
        invert(values, ops.from_log(system.log_slack - system.shift), system.symmetric, ops)
    values.flags.writeable = False
    return DenseSolver(values, system.shift, ops, system.symmetric, factors)


def _is_closed(reached: np.ndarray, system: System) -> bool:
    """Whether every pair that a path joins is among `reached`."""
    arcs = system.matrix(np.ones(len(system.log_arcs), dtype=np.float32))
    if system.symmetric:
        sizes = np.bincount(csgraph.connected_components(arcs, directed=False)[1])
        return int(reached.sum()) == int((sizes**2).sum())
    return not ((arcs @ reached.astype(np.float32) > 0) & ~reached).any()
