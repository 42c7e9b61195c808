"""Shrink a sparse system to its core by eliminating nodes of low degree, without subtraction.

Each round removes a set of nodes no two of which are neighbours, so that it is one sparse product.
Real networks are mostly such nodes: the core of a citation graph is about a fifth of it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np
from scipy import sparse

from bop.linalg.system import entry_rows


@dataclass(frozen=True)
class _Round:
    gone: np.ndarray
    kept: np.ndarray
    pivots: np.ndarray
    out: sparse.csr_array  # gone × kept
    back: sparse.csr_array  # kept × gone


@dataclass(frozen=True)
class Reduction:
    """Rounds of elimination, and the arcs and slack of the core that they leave."""

    rounds: tuple[_Round, ...]
    arcs: sparse.csr_array
    slack: np.ndarray

    def solve(
        self, right: np.ndarray, transposed: bool, core: Callable[[np.ndarray], np.ndarray]
    ) -> np.ndarray:
        """Solve M x = right, or Mᵀ x = right, for columns, given a function that does so on the core."""
        return _solve(self.rounds, right, transposed, core)


def _solve(
    rounds: tuple[_Round, ...], right: np.ndarray, transposed: bool, core: Callable[[np.ndarray], np.ndarray]
) -> np.ndarray:
    if not rounds:
        return core(right)
    step = rounds[0]
    out, back = (step.back.T, step.out.T) if transposed else (step.out, step.back)
    local = right[step.gone] / step.pivots[:, None]
    inner = _solve(rounds[1:], right[step.kept] + back @ local, transposed, core)
    solution = np.empty_like(right)
    solution[step.kept] = inner
    solution[step.gone] = local + (out @ inner) / step.pivots[:, None]
    return solution


def reductions(arcs: sparse.csr_array, slack: np.ndarray, symmetric: bool) -> Iterator[Reduction]:
    """Ever smaller cores, the whole system first, for as long as a round pays."""
    rounds: tuple[_Round, ...] = ()
    most = 10 * arcs.nnz + 10_000
    yield Reduction(rounds, arcs, slack)
    for largest_degree in chain((3, 3), repeat(100)):  # The first rounds take only nodes that add no arcs.
        if len(slack) <= 50 or arcs.nnz > most:
            return
        chosen = independent_nodes(arcs if symmetric else arcs + arcs.T, largest_degree)
        if chosen.mean() < 0.025:
            if largest_degree == 3:
                continue
            return
        gone, kept = np.flatnonzero(chosen), np.flatnonzero(~chosen)
        out, rest = arcs[gone][:, kept], arcs[kept]
        pivots = slack[gone] + out.sum(axis=1)
        if not (pivots > 1e-100).all():
            return
        back = rest[:, gone]
        through = back @ sparse.diags_array(1 / pivots)
        arcs = (rest[:, kept] + through @ out).tocsr()
        arcs.data[arcs.indices == entry_rows(arcs)] = 0
        arcs.eliminate_zeros()
        slack = slack[kept] + through @ slack[gone]
        rounds += (_Round(gone, kept, pivots, out, back),)
        yield Reduction(rounds, arcs, slack)


def independent_nodes(links: sparse.csr_array, largest_degree: int) -> np.ndarray:
    """Nodes of low degree, no two of them neighbours, the lowest degrees first."""
    degree = np.diff(links.indptr)
    candidates = np.flatnonzero(degree <= min(largest_degree, max(3, np.median(degree))))
    rank = degree[candidates] + np.random.default_rng(0).random(len(candidates))
    among = links[candidates][:, candidates].tocoo()
    u, v = among.row, among.col
    free, chosen = np.ones(len(candidates), dtype=bool), np.zeros(len(degree), dtype=bool)
    for _ in range(3):
        best = free.copy()
        best[u[free[v] & (rank[v] <= rank[u])]] = False
        chosen[candidates[best]] = True
        free &= ~best
        free[u[best[v]]] = False
    chosen[degree.argmax()] = False  # The core is never empty.
    return chosen
