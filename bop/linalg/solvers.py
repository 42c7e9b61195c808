"""Choose how to apply the inverse of a system, by its size and shape."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, repeat

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bop.errors import ResolutionError
from bop.linalg import logs
from bop.linalg.arithmetic import PLAIN, UNFLUSHED
from bop.linalg.dense import DenseSolver, dense_solver, plain_solver
from bop.linalg.elimination import LEAST_ROUND, SMALLEST_CORE, Reduction
from bop.linalg.iterative import ROUGH_TOLERANCE, Iterative, radius_of, rounds_for
from bop.linalg.scipy_solvers import FLOOR, Cholesky, Factorised, is_mesh_like
from bop.linalg.selected import inverse_diagonal
from bop.linalg.system import Solved, Solver, System, indicator
from bop.support.progress import pulse, steps

WHOLE_INVERSE = 1300
"""Up to this many nodes, the inverses for every method's whole grid fit in the cache together."""

DENSE_CORE = 5000
FEWEST_COLUMNS = 64
"""Sources are solved for at least this many at a time, so that they share each pass over the arcs."""

_LEAST_PIVOT = 1e-100  # Dividing by less could take later products out of the range of doubles.
_BATCH = 2_000_000  # Numbers solved for at a time.
_FEW_ROUNDS = 35  # Up to here, hundreds of rough solves by iteration take less time than inverting a core.


class SparseSolver:
    """Solves by elimination down to a core. Entries too small for doubles are reported as lost."""

    def __init__(
        self, system: System, reduction: Reduction, core: DenseSolver | Cholesky | Factorised | Iterative
    ) -> None:
        self.system, self.substitution, self.core = system, reduction.substitution(), core
        self.direct = isinstance(core, DenseSolver)

    def solve(self, sources: sparse.csr_array, backward: bool = False) -> Solved:
        transposed = not backward and not self.system.symmetric
        scale = sources.data.max(initial=0) or 1.0
        values = self._scaled_solve(sources / scale, transposed)
        pulse()
        lost = self._lost(values, sources, transposed)
        values[values < FLOOR] = 0
        if lost is not None:
            values[lost] = FLOOR
        return Solved(values, lost, PLAIN, self.system.shift - np.log(scale))

    def block(self, nodes: np.ndarray) -> Solved:
        parts = np.array_split(nodes, 1 + len(nodes) * len(self.system) // _BATCH)
        sources = (indicator(np.arange(len(p)), p, (len(p), len(self.system))) for p in parts)
        values = np.concatenate([self._scaled_solve(s, not self.system.symmetric)[:, nodes] for s in sources])
        return Solved(values * (values >= FLOOR), None, PLAIN, self.system.shift)

    def log_diagonal(self) -> np.ndarray | None:
        """log K_jj, if the core has been inverted."""
        if not isinstance(self.core, DenseSolver):
            return None
        diagonal = inverse_diagonal(self.substitution, self.core.values, np.exp(-self.core.shift))
        return logs.log(diagonal) - self.system.shift

    def _scaled_solve(self, sources: sparse.csr_array, transposed: bool) -> np.ndarray:
        values = np.empty(sources.shape)
        batch = max(FEWEST_COLUMNS, _BATCH // len(self.system))
        for start in steps(range(0, len(values), batch)):
            x = sources[start : start + batch][:, self.substitution.order].T.toarray(order="C")
            self.substitution.solve(x, transposed, lambda rest: self._on_core(rest, transposed))
            values[start : start + batch] = x[self.substitution.places].T
        if not np.isfinite(values).all():
            raise _singular()
        return values

    def _on_core(self, right: np.ndarray, transposed: bool) -> np.ndarray:
        if not isinstance(self.core, DenseSolver):
            return self.core.solve(right, transposed)
        values = self.core.values.T if transposed or self.system.symmetric else self.core.values
        used = np.flatnonzero(right.any(axis=1))  # A few labels touch little of the core.
        product = values[:, used] @ right[used] if 3 * len(used) < len(right) else values @ right
        return product * np.exp(-self.core.shift)

    def _lost(self, values: np.ndarray, sources: sparse.csr_array, transposed: bool) -> np.ndarray | None:
        """The entries below the floor that a path does join to their source."""
        small = values < FLOOR
        if not small.any():
            return None
        arcs = self.system.matrix(np.ones(len(self.system.log_arcs), dtype=np.float32))
        onward = arcs if transposed or self.system.symmetric else arcs.T.tocsr()
        edge = small & ((~small).astype(np.float32) @ onward + sources > 0)
        if not edge.any():
            return None
        for row in np.flatnonzero(edge.any(axis=1)):
            pulse()
            starts = np.flatnonzero(edge[row] | ~small[row])
            edge[row] = np.isfinite(csgraph.dijkstra(onward, indices=starts, unweighted=True, min_only=True))
        return edge & small


def exact_solver(system: System) -> Solver:
    """A solver that keeps as little as exactness allows. If a solve loses entries, use `dense_solver`."""
    if len(system) > WHOLE_INVERSE:
        *_, reduction = _reductions(Reduction.of(system, UNFLUSHED))
        if len(reduction) < 0.8 * len(system) and (core := _inverted_core(reduction)):
            return SparseSolver(system, reduction, core)
    return dense_solver(system)


def sparse_solver(
    system: System, reused: bool = True, solves_only: bool = False, rough: bool = False
) -> SparseSolver:
    """A solver that never forms an n × n matrix.

    One that is not `reused` skips the costlier preparation. One for `solves_only` need not invert its core.
    One for many `rough` solves may keep only three digits of each entry.
    """
    lightest = smallest = whole = Reduction.of(system, UNFLUSHED)
    arcs, slack = whole.arcs.stored, whole.slack
    leaks_everywhere = (system.log_slack > -np.inf).all()
    if whole.diagonal.min() < _LEAST_PIVOT or (
        leaks_everywhere and _is_singular(arcs, slack, whole.diagonal)
    ):
        raise _singular()
    iterates = (
        rough and system.symmetric and rounds_for(radius_of(arcs, slack), ROUGH_TOLERANCE) <= _FEW_ROUNDS
    )
    for smallest in _reductions(whole):
        if len(smallest.arcs) <= len(lightest.arcs):
            lightest = smallest
        elif iterates or not reused or len(smallest) > 8 * DENSE_CORE:
            break
    arcs, slack = lightest.arcs.stored, lightest.slack
    small = not iterates and len(smallest) <= min(DENSE_CORE, max(len(system) // 3, SMALLEST_CORE))
    # On a mesh, dense factors can fill with subnormal numbers, which are slow.
    if small and solves_only and system.symmetric and not is_mesh_like(arcs):
        with suppress(np.linalg.LinAlgError):
            return SparseSolver(system, smallest, Cholesky(smallest.arcs.stored, smallest.slack))
    if small and (core := _inverted_core(smallest)):
        return SparseSolver(system, smallest, core)
    if is_mesh_like(arcs):
        return SparseSolver(system, lightest, Factorised(arcs, slack))
    return SparseSolver(system, lightest, Iterative(arcs, slack, system.symmetric, rough))


def _reductions(left: Reduction) -> Iterator[Reduction]:
    """Ever smaller cores, the whole system first, for as long as a round pays."""
    most_arcs = 10 * len(left.arcs) + 10_000
    yield left
    for largest_degree in chain((3, 3), repeat(100)):  # The first rounds take only nodes that add no arcs.
        if len(left) <= SMALLEST_CORE or len(left.arcs) > most_arcs:
            return
        chosen = left.independent_nodes(largest_degree)
        if chosen.mean() < LEAST_ROUND:
            if largest_degree == 3:
                continue
            return
        if not (left.diagonal[chosen] > _LEAST_PIVOT).all():
            return
        left = left.without(chosen)
        yield left


def _inverted_core(left: Reduction) -> DenseSolver | None:
    arcs = left.arcs.stored
    return plain_solver(System(arcs, logs.log(arcs.data), logs.log(left.slack), left.symmetric))


def _is_singular(arcs: sparse.csr_array, slack: np.ndarray, diagonal: np.ndarray) -> bool:
    """Whether some part that walks cannot leave has too little slack for solvers that subtract."""
    count, part = csgraph.connected_components(arcs, connection="strong")
    ends = arcs.tocoo()
    leaving = np.bincount(part[ends.row], ends.data * (part[ends.row] != part[ends.col]), count)
    return bool((np.bincount(part, slack) + leaving < 1e-10 * np.bincount(part, diagonal)).any())


def _singular() -> ResolutionError:
    return ResolutionError(
        "The system is too near singular for the sparse method to resolve.",
        "Try a less extreme value, or the exact method on a subgraph.",
    )
