"""Shrink a sparse system to its core by eliminating nodes of low degree, without subtraction.

Each round removes a set of nodes no two of which are neighbours, so that it is one sparse product. The steps
are those of `inverse.py`, with these nodes as the first half. Real networks are mostly such nodes: the core
of a citation graph is about a fifth of it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from bop.linalg.arithmetic import Arithmetic
from bop.linalg.sparse_rows import SparseRows
from bop.linalg.system import System
from bop.support.progress import pulse

LEAST_ROUND = 0.025
"""A round that takes a smaller share of the nodes costs more than it saves."""

SMALLEST_CORE = 50
"""A core of this many nodes is solved in no time, so no round is spent on it."""


@dataclass(frozen=True)
class Round:
    """Nodes that go together, with their entries on M's diagonal, the `pivots`.

    `leave` holds the arcs out of them and `enter` the arcs into them, divided by the pivots. Both have a row
    for each of these nodes, and a column for each node that is left.
    """

    pivots: np.ndarray
    leave: SparseRows
    enter: SparseRows

    def renumbered(self, places: np.ndarray) -> "Round":
        """With the nodes that are left at these places."""
        leave = self.leave.with_columns_at(places)
        return Round(
            self.pivots, leave, leave if self.enter is self.leave else self.enter.with_columns_at(places)
        )


@dataclass(frozen=True)
class Substitution:
    """Turns a solve on the core into one on the whole system.

    It numbers the nodes as `order` lists them: those of each round, and then the core.
    """

    order: np.ndarray
    places: np.ndarray  # Where each node stands in `order`
    rounds: tuple[Round, ...]

    def solve(self, x: np.ndarray, transposed: bool, on_core: Callable[[np.ndarray], np.ndarray]) -> None:
        """Replace the columns x by M⁻¹ x, or by M⁻ᵀ x, given a function that does so on the core."""
        ends = np.cumsum([0, *(len(each.pivots) for each in self.rounds)])
        rounds = list(zip(self.rounds, ends, ends[1:], strict=False))
        for each, start, stop in rounds:
            (each.leave if transposed else each.enter).transposed.add_product(x[start:stop], x[stop:])
        x[ends[-1] :] = on_core(x[ends[-1] :])
        pulse()
        for each, start, stop in reversed(rounds):
            each.leave.ops.divide(x[start:stop], each.pivots[:, None], out=x[start:stop])
            (each.enter if transposed else each.leave).add_product(x[stop:], x[start:stop])


@dataclass(frozen=True)
class Reduction:
    """The core that some rounds have left of M · e^(−shift): its `nodes`, their arcs and their slack.

    The arcs hold no loops, since a loop adds as much to M's diagonal as it takes away. `history` lists the
    nodes that each round took, those that it left, and the round.
    """

    nodes: np.ndarray
    arcs: SparseRows
    slack: np.ndarray
    symmetric: bool
    history: tuple[tuple[np.ndarray, np.ndarray, Round], ...] = ()

    @classmethod
    def of(cls, system: System, ops: Arithmetic) -> "Reduction":
        """The whole system, before any round."""
        arcs, slack = system.scaled(ops.from_log)
        return cls(np.arange(len(system)), SparseRows(arcs, ops).without_loops(), slack, system.symmetric)

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def diagonal(self) -> np.ndarray:
        return self.arcs.ops.add(self.slack, self.arcs.totals())

    def without(self, chosen: np.ndarray) -> "Reduction":
        """After a round that takes the nodes of this mask. This is the Schur complement.

        Each way into a node that goes and out of it again becomes an arc. A way into it that ends in its
        slack becomes slack.
        """
        ops, gone, kept = self.arcs.ops, np.flatnonzero(chosen), np.flatnonzero(~chosen)
        pivots, out = self.diagonal[gone], self.arcs.block(gone, kept)
        back = out if self.symmetric else self.arcs.block(kept, gone).transposed
        leave = out.over(pivots)
        enter = leave if self.symmetric else back.over(pivots)
        slack = ops.add(self.slack[kept], ops.flush(enter.transposed.times(self.slack[gone, None])[:, 0]))
        arcs = self.arcs.block(kept, kept).plus_product(back, leave).without_loops()
        history = (*self.history, (self.nodes[gone], self.nodes[kept], Round(pivots, leave, enter)))
        return Reduction(self.nodes[kept], arcs, slack, self.symmetric, history)

    def substitution(self) -> Substitution:
        order = np.concatenate([*(gone for gone, _, _ in self.history), self.nodes])
        places = np.argsort(order)
        rounds = (each.renumbered(places[left] - (len(order) - len(left))) for _, left, each in self.history)
        return Substitution(order, places, tuple(rounds))

    def independent_nodes(self, largest_degree: int) -> np.ndarray:
        """A mask of nodes of low degree, no two of them neighbours, the lowest degrees first."""
        links = self.arcs.stored
        if not self.symmetric:
            links = sparse.csr_array((np.ones(links.nnz), links.indices, links.indptr), shape=links.shape)
            links = links + links.T
        degree = np.diff(links.indptr)
        candidates = np.flatnonzero(degree <= min(largest_degree, max(3, np.median(degree))))
        rank = degree[candidates] + np.random.default_rng(0).random(len(candidates))
        among = links[candidates][:, candidates].tocoo()
        u, v = among.row, among.col
        free, chosen = np.ones(len(candidates), dtype=bool), np.zeros(len(degree), dtype=bool)
        for _ in range(3):
            best = free.copy()
            best[u[free[v] & (rank[v] <= rank[u])]] = False
            best[v[free[u] & (rank[u] <= rank[v])]] = False  # Underflow may have left an edge one arc.
            chosen[candidates[best]] = True
            free &= ~best
            free[u[best[v]]] = free[v[best[u]]] = False
        chosen[degree.argmax()] = False  # The core is never empty.
        return chosen
