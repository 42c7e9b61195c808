"""The whole inverse of a sparse system, from rounds of elimination and the inverse of their core."""

from dataclasses import dataclass

import numpy as np

from bop.linalg.arithmetic import Arithmetic
from bop.linalg.elimination import LEAST_ROUND, SMALLEST_CORE, Reduction, Substitution
from bop.linalg.inverse import invert
from bop.linalg.sparse_rows import SparseRows
from bop.linalg.system import System
from bop.support.progress import part, steps

FEWEST_NODES = 600
"""Below this, calling NumPy for each factor takes longer than the dense inverse."""

SPARSE_COST = 25
"""An entry of a sparse factor takes about as long to apply as this many entries of a dense matrix."""


@dataclass(frozen=True)
class Factors:
    """K · e^shift as a few sparse factors around a dense core, with the nodes in the substitution's order.

    `jumps` holds each arc divided by its source's entry on M's diagonal, and no loops.
    """

    substitution: Substitution
    core: np.ndarray
    jumps: SparseRows
    symmetric: bool

    @property
    def order(self) -> np.ndarray:
        return self.substitution.order

    def solve(self, right: np.ndarray, transposed: bool = False) -> np.ndarray:
        """K @ right, or Kᵀ @ right, with the rows of both in `order`."""
        x, core = right.copy(), self.core.T if transposed else self.core
        self.substitution.solve(x, transposed, lambda rest: self.jumps.ops.matmul(core, rest))
        return x

    def inverse(self) -> np.ndarray:
        """The whole matrix, in the nodes' own order. Each round borders the inverse of those after it."""
        ops, inner = self.jumps.ops, self.core
        for each in steps(self.substitution.rounds[::-1]):
            count = len(each.pivots)
            whole = np.empty((count + len(inner),) * 2)
            whole[count:, count:] = inner
            whole[:count, count:] = out = ops.flush(each.leave.times(inner))
            back = out if self.symmetric else ops.flush(each.enter.times(np.ascontiguousarray(inner.T)))
            whole[count:, :count] = back = np.ascontiguousarray(back.T)
            whole[:count, :count] = ops.flush(each.leave.times(back))
            own = np.diag_indices(count)
            whole[own] = ops.add(whole[own], ops.divide(ops.one, each.pivots))
            inner = whole
        places, values = self.substitution.places, np.empty_like(inner)
        for row, place in zip(values, places, strict=True):
            inner[place].take(places, out=row, mode="clip")
        return values


def factorised(system: System, ops: Arithmetic) -> Factors | None:
    """The factors, or None if the system is so small or so well connected that they would save no time."""
    size = len(system)
    if size < FEWEST_NODES or 2 * SPARSE_COST * system.pattern.nnz > size**2:
        return None
    whole = left = Reduction.of(system, ops)
    while len(left) > SMALLEST_CORE:
        # Above this degree, a node's sparse factors cost more than its row and column of a dense core.
        chosen = left.independent_nodes(len(left) // SPARSE_COST)
        if chosen.mean() < LEAST_ROUND:
            break
        left = left.without(chosen)
    substitution = left.substitution()
    entries = len(whole.arcs) + sum(len(each.leave) + len(each.enter) for each in substitution.rounds)
    if len(left) ** 2 + SPARSE_COST * entries > 0.8 * size**2:
        return None
    core = np.full(left.arcs.shape, ops.zero)
    core[left.arcs.rows, left.arcs.columns] = left.arcs.values
    with part(0, 0.3):
        invert(core, left.slack, system.symmetric, ops)
    jumps = whole.arcs.over(whole.diagonal).block(substitution.order, substitution.order)
    return Factors(substitution, core, jumps, system.symmetric)
