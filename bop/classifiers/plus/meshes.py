"""Solve the bag of paths on a mesh of three or more dimensions, whose factors would fill in."""

from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bop.linalg import logs
from bop.linalg.iterative import chebyshev, radius_of, rounds_for
from bop.linalg.system import System
from bop.support.progress import steps

FEWEST_NODES = 5000
"""A smaller graph is soon factored, whatever its shape."""

_TOLERANCE = 1e-7
_MOST_STEPS = 1000
_BATCH = 12  # Sources at a time, so that a step works within the processor's cache.


@dataclass(frozen=True)
class Chebyshev:
    """Chebyshev's iteration on a symmetric system. Every step of the walk leaks, so few rounds are needed."""

    step: sparse.csr_array  # The arcs, with the diagonal scaled to 1.
    log_scale: np.ndarray
    radius: float  # A bound on the eigenvalues of `step`.
    rounds: int

    @classmethod
    def if_suited(cls, system: System) -> "Chebyshev | None":
        arcs, slack = system.scaled(np.exp)
        diagonal = slack + arcs.sum(axis=1)
        if len(system) < FEWEST_NODES or diagonal.min() < 1e-100 or not _is_thick_mesh(arcs):
            return None
        rounds = rounds_for(radius := radius_of(arcs, slack), _TOLERANCE)
        scale = sparse.diags_array(diagonal**-0.5)
        log_scale = -(np.log(diagonal) + system.shift) / 2
        return (
            cls((scale @ arcs @ scale).tocsr(), log_scale, radius, rounds) if rounds <= _MOST_STEPS else None
        )

    def log_solve(self, sources: sparse.csr_array) -> np.ndarray:
        """The logarithm of each source's solution. An entry that is lost in the error counts as zero."""
        log = np.empty(sources.shape)
        for start in steps(range(0, len(log), _BATCH)):
            right = logs.log(sources[start : start + _BATCH].toarray()) + self.log_scale
            sizes = logs.finite(right.max(axis=1, keepdims=True))
            solutions = chebyshev(self.step, np.ascontiguousarray(np.exp(right - sizes).T), self.radius)
            solved = next(islice(solutions, self.rounds - 1, None)).T
            known = np.maximum(solved - _TOLERANCE * solved.max(axis=1, keepdims=True), 0)
            log[start : start + _BATCH] = logs.log(known) + sizes + self.log_scale
        return log


def _is_thick_mesh(arcs: sparse.csr_array) -> bool:
    """Whether the widest breadth-first level is between a flat mesh's and a random graph's."""
    part = csgraph.connected_components(arcs, directed=False)[1]
    level = csgraph.dijkstra(arcs, indices=np.argmax(part == np.bincount(part).argmax()), unweighted=True)
    width = int(np.bincount(level[np.isfinite(level)].astype(int)).max())
    return 8 * arcs.shape[0] < width**2 <= 40 * arcs.nnz
