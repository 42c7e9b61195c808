"""The inverse of a sparse system as a few sparse factors around a dense core, in either arithmetic.

The steps are those of `inverse.py`, with nodes of low degree as the first half, so nothing is subtracted.
`elimination.py` does the same for large graphs, where only plain doubles are affordable.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bop.linalg.arithmetic import Arithmetic
from bop.linalg.elimination import independent_nodes
from bop.linalg.inverse import invert
from bop.linalg.selected import pairs_by_row
from bop.linalg.sparse_rows import SparseRows
from bop.linalg.system import System, entry_rows
from bop.support.progress import part, steps

FEWEST_NODES = 600
"""Below this, calling NumPy for each factor takes longer than the dense inverse."""

SMALLEST_CORE = 50

SPARSE_COST = 25
"""An entry of a sparse factor takes about as long to apply as this many entries of a dense matrix."""


@dataclass(frozen=True)
class _Round:
    """Nodes that go together. Both factors are those nodes × the nodes left, divided by the pivots."""

    pivots: np.ndarray
    leave: SparseRows
    enter: SparseRows


@dataclass(frozen=True)
class Factors:
    """K · e^shift, with the nodes in `order`: those of each round, and then the core.

    `jumps` holds each arc divided by its source's entry on M's diagonal, and no loops.
    """

    order: np.ndarray
    rounds: tuple[_Round, ...]
    core: np.ndarray
    jumps: SparseRows
    symmetric: bool

    def solve(self, right: np.ndarray, transposed: bool = False) -> np.ndarray:
        """K @ right, or Kᵀ @ right, with the rows of both in `order`."""
        ops, x = self.jumps.ops, right.copy()
        ends = np.cumsum([0, *(len(each.pivots) for each in self.rounds)])
        rounds = list(zip(self.rounds, ends, ends[1:], strict=False))
        for each, start, stop in rounds:
            (each.leave if transposed else each.enter).transposed.add_product(x[start:stop], x[stop:])
        x[ends[-1] :] = ops.matmul(self.core.T if transposed else self.core, x[ends[-1] :])
        for each, start, stop in reversed(rounds):
            ops.divide(x[start:stop], each.pivots[:, None], out=x[start:stop])
            (each.enter if transposed else each.leave).add_product(x[stop:], x[start:stop])
        return x

    def inverse(self) -> np.ndarray:
        """The whole matrix, in the nodes' own order. Each round borders the inverse of those after it."""
        ops, inner = self.jumps.ops, self.core
        for each in steps(self.rounds[::-1]):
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
        places, values = np.argsort(self.order), np.empty_like(inner)
        for row, place in zip(values, places, strict=True):
            inner[place].take(places, out=row, mode="clip")
        return values


def factorised(system: System, ops: Arithmetic) -> Factors | None:
    """The factors, or None if the system is so small or so well connected that they would save no time."""
    size, pattern = len(system), system.pattern
    if size < FEWEST_NODES or 2 * SPARSE_COST * pattern.nnz > size**2:
        return None
    values = ops.from_log(system.log_arcs - system.shift)
    arcs = _without_loops(entry_rows(pattern), pattern.indices, values, size, ops)
    slack = ops.from_log(system.log_slack - system.shift)
    jumps = arcs.over(ops.add(slack, arcs.totals()))
    left, taken, rounds = np.arange(size), [], []
    while (gone := _worth_taking(arcs)).any():
        out, back = arcs.block(gone, ~gone), arcs.block(~gone, gone).transposed
        pivots = ops.add(slack[gone], out.totals())
        leave = out.over(pivots)
        enter = leave if system.symmetric else back.over(pivots)
        slack = ops.add(slack[~gone], ops.flush(enter.transposed.times(slack[gone, None])[:, 0]))
        arcs = _with_detours(arcs.block(~gone, ~gone), back, leave)
        taken.append(left[gone])
        left = left[~gone]
        rounds.append((left, _Round(pivots, leave, enter)))
    entries = len(jumps) + sum(len(each.leave) + len(each.enter) for _, each in rounds)
    if len(left) ** 2 + SPARSE_COST * entries > 0.8 * size**2:
        return None
    core = np.full(arcs.shape, ops.zero)
    core[arcs.rows, arcs.columns] = arcs.values
    with part(0, 0.3):
        invert(core, slack, system.symmetric, ops)
    order = np.concatenate([*taken, left])
    places = np.argsort(order)
    ordered = tuple(_renumbered(each, places[rest] - (size - len(rest))) for rest, each in rounds)
    jumps = SparseRows.of(places[jumps.rows], places[jumps.columns], jumps.values, jumps.shape, ops)
    return Factors(order, ordered, core, jumps, system.symmetric)


def _worth_taking(arcs: SparseRows) -> np.ndarray:
    """The next round: nodes whose sparse factors cost less than their rows and columns of a dense core."""
    size = arcs.shape[0]
    links = sparse.csr_array((np.ones(len(arcs)), arcs.columns, arcs.indptr), shape=arcs.shape)
    gone = independent_nodes(links + links.T, size // SPARSE_COST)
    return gone & (size > SMALLEST_CORE and gone.mean() >= 0.03)


def _with_detours(arcs: SparseRows, back: SparseRows, leave: SparseRows) -> SparseRows:
    """The Schur complement: `arcs`, and an arc for each way into a node that goes and out of it again."""
    ops, (first, second) = arcs.ops, pairs_by_row(back.rows, leave.stored)
    return _without_loops(
        np.concatenate([arcs.rows, back.columns[first]]),
        np.concatenate([arcs.columns, leave.columns[second]]),
        np.concatenate([arcs.values, ops.multiply(back.values[first], leave.values[second])]),
        arcs.shape[0],
        ops,
    )


def _without_loops(
    rows: np.ndarray, columns: np.ndarray, values: np.ndarray, size: int, ops: Arithmetic
) -> SparseRows:
    apart = rows != columns
    return SparseRows.of(rows[apart], columns[apart], values[apart], (size, size), ops)


def _renumbered(each: _Round, places: np.ndarray) -> _Round:
    """The round with the nodes that are left at these places."""

    def moved(side: SparseRows) -> SparseRows:
        return SparseRows.of(side.rows, places[side.columns], side.values, side.shape, side.ops)

    leave = moved(each.leave)
    return _Round(each.pivots, leave, leave if each.enter is each.leave else moved(each.enter))
