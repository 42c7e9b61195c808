"""Cross-validation of many values at once on a large graph, from one power series.

The scores of RL, RNL, RCT, RWWR and DW2 are Σ αᵐ Sᵐ b, where only α depends on the parameter and S is one
step of a walk. No term is negative, so a partial sum is a lower bound, accurate however small it is. S never
raises a column's norm, so the terms after m add at most αᵐ⁺¹ / (1 − α) times the norm of Sᵐ b, which gives an
upper bound. Tuning needs only each held-out node's best class, and the bounds prove that long before the sums
converge. The term m = 0 is zero at a held-out node.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bop.classifiers.base import Folds, Problem, Scores
from bop.linalg import logs
from bop.linalg.scipy_solvers import FLOOR
from bop.linalg.threads import in_threads
from bop.paths.walk import Walk
from bop.support.progress import steps

_SLOWEST = 0.91  # Above this α, a solve costs less than the terms that it would take.
_ROUND = 8  # Terms between two looks at the bounds.
_ROUNDS = 50
_COLUMNS = 20  # Classes that a thread takes at a time.
_APART = 1e-9  # A class this far below the best is beaten, whatever the rounding.
_CONVERGED = 1e-15


@dataclass(frozen=True)
class Series:
    """S, and the logarithm of b at a labelled node. The sums may lack a factor that favours no class.

    If `averages`, a row of S sums to 1 at most, and the norm is the largest entry. Otherwise a column does,
    and the norm is the sum.
    """

    arcs: sparse.csr_array  # The graph's own, which say what a label reaches even where S underflows.
    step: sparse.csr_array
    log_start: np.ndarray
    averages: bool

    @classmethod
    def damped(cls, walk: Walk, log_weights: np.ndarray | float = 0.0) -> "Series":
        """For bᵀ(D − αA)⁻¹."""
        if walk.symmetric:
            return cls(walk.adjacency, walk.transitions, log_weights - walk.log_degree, True)
        return cls(walk.adjacency, walk.transitions.T.tocsr(), log_weights + np.zeros(len(walk)), False)

    @classmethod
    def lazy(cls, walk: Walk) -> "Series":
        """For (I + λL)⁻¹ b. With c the largest degree, S = I − L / c and α = λc / (1 + λc)."""
        moves = np.exp(walk.log_degree - walk.log_degree.max())
        step = sparse.diags_array(moves) @ walk.transitions + sparse.diags_array(1 - moves)
        return cls(walk.adjacency, step.tocsr(), np.zeros(len(walk)), True)

    def held_out(
        self,
        problem: Problem,
        alphas: dict[float, float],
        folds: Folds,
        averaged: bool,
        absorbed: bool = False,
    ) -> dict[float, np.ndarray]:
        """As `Method.held_out`, for those values whose winners the series proves. `alphas` has each one's α.

        If `averaged`, scores are per label. If `absorbed`, a walk ends at a label of its own class.
        """
        values = np.array([value for value, alpha in alphas.items() if alpha <= _SLOWEST])
        winners = np.empty((len(values), len(problem.nodes)), dtype=int)
        for fold in steps(range(folds.tested)):
            if len(values):
                out, ratios = folds.of == fold, np.array([alphas[value] for value in values])
                sums, proven = self._sums(problem.only(~out), problem.nodes[out], ratios, averaged, absorbed)
                winners[:, out] = Scores(logs.log(sums)).winners()
                values, winners = values[proven], winners[proven]
        return dict(zip(values.tolist(), winners[:, folds.held], strict=True))

    def _sums(
        self, problem: Problem, nodes: np.ndarray, alphas: np.ndarray, averaged: bool, absorbed: bool
    ) -> tuple[np.ndarray, np.ndarray]:
        """Partial sums, classes × alphas × `nodes`, and the alphas at which they decide every node.

        A class is followed only while it may yet win at a node that is still open.
        """
        start = np.exp(self.log_start[problem.nodes] - self.log_start.max())
        terms = np.zeros((problem.class_count, len(problem.graph)))
        terms[problem.codes, problem.nodes] = start / problem.counts[problem.codes] if averaged else start
        ends = np.zeros(terms.shape, dtype=bool)
        ends[problem.codes, problem.nodes] = absorbed
        hops = csgraph.dijkstra(self.arcs, indices=problem.nodes, unweighted=True, min_only=True)
        reached = np.isfinite(hops[nodes])
        sums, tails = np.zeros((len(terms), len(alphas), len(nodes))), np.zeros((len(terms), len(alphas), 1))
        followed = np.arange(len(terms))
        for done in steps(range(0, _ROUND * _ROUNDS, _ROUND)):
            powers = alphas[:, None] ** (done + 1 + np.arange(_ROUND + 1))
            sums[followed] += powers[:, :-1] @ self._advance(terms, followed, ends, nodes)
            norms = terms[followed].max(axis=1) if self.averages else terms[followed].sum(axis=1)
            tails[followed, :, 0] = norms[:, None] * powers[:, -1] / (1 - alphas)
            best = sums.max(axis=0)
            rivals = sums + tails >= best * (1 - _APART)
            moving = rivals & (tails > _CONVERGED * best)
            unsettled = reached & ((rivals.sum(axis=0) > 1) & moving.any(axis=0) | (best < FLOOR))
            followed = np.flatnonzero((moving & unsettled).any(axis=(1, 2)))
            if not len(followed):
                break
        return sums, ~unsettled.any(axis=1)

    def _advance(
        self, terms: np.ndarray, rows: np.ndarray, ends: np.ndarray, nodes: np.ndarray
    ) -> np.ndarray:
        """Take these rows of `terms` a round on. Returns the terms on the way: rows × steps × `nodes`."""
        parts = np.array_split(np.arange(len(rows)), -(-len(rows) // _COLUMNS))
        seen = np.empty((len(rows), _ROUND, len(nodes)))

        def fill(number: int) -> None:
            places = parts[number]
            term, stops = terms[rows[places]].T, ends[rows[places]].nonzero()[::-1]
            for turn in range(_ROUND):
                term = self.step @ term
                term[stops] = 0
                seen[places, turn] = term[nodes].T
            terms[rows[places]] = term.T

        in_threads(fill, len(parts))
        return seen
