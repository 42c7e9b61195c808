"""RL and RNL as the scripts released with the paper compute them.

With Γ the diagonal indicator of the labelled nodes, they are (Γ + λL)⁻¹ Y and (Γ + λ D^½ L D^½)⁻¹ Y. Both
have the form S (S Γ S + λL)⁻¹ S Y, where the diagonal scale S is I for the first and D^-½ for the second.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bop.classifiers.base import Folds, Problem, Scores, resolved
from bop.classifiers.spreading import refuse_if_flat
from bop.linalg import logs
from bop.linalg.system import System, indicator
from bop.paths.walk import Inverse, Walk, walk_on

_WELL_CONDITIONED = 1e-8  # The least ratio of the second eigenvalue to the last at which they are trusted.
_NOISE = 1e-11  # The relative error of a score from the eigenvectors, with room to spare.


@dataclass(frozen=True)
class ScriptLaplacian:
    """S is D to this `power`."""

    power: float

    def score(self, problem: Problem, lam: float) -> Scores:
        """A component without a label would make the system singular. Its nodes are unreached."""
        walk = walk_on(problem.graph, symmetrised=True)
        log_scale = self.power * walk.log_degree
        refuse_if_flat(lam * float(np.exp((walk.log_degree - 2 * log_scale).mean())))
        reached = np.flatnonzero(problem.graph.joined_to(problem.nodes))
        arcs = walk.adjacency[reached][:, reached]
        log_slack = np.where(problem.code_at >= 0, 2 * log_scale, -np.inf)[reached]
        system = System(arcs, np.log(arcs.data) + np.log(lam), log_slack, symmetric=True)
        places, shape = np.searchsorted(reached, problem.nodes), (problem.class_count, len(reached))
        labels = indicator(problem.codes, places, shape, np.exp(log_scale[problem.nodes]))
        log = np.full((problem.class_count, len(walk)), -np.inf)
        log[:, reached] = resolved(
            Inverse(None, lambda: system, problem.exact, solves_only=True).solve(labels)
        )
        return Scores(log + log_scale)

    def together(self, problem: Problem, grid: Sequence[float], folds: Folds) -> dict[float, np.ndarray]:
        """One eigendecomposition serves every λ and every fold.

        Eliminate the unlabelled nodes, and scale what is left of L by 1 / S on both sides, to get T. Then
        G = λT (I + λT)⁻¹, and without the labels of a fold F, its scores are −G[F, F]⁻¹ G[F, rest] Y[rest]
        up to a factor that favours no class.
        """
        if not problem.exact:
            return {}
        walk = walk_on(problem.graph, symmetrised=True)
        ties, scale = _ties_between_labels(problem, walk), np.exp(self.power * walk.log_degree[problem.nodes])
        reduced = (np.diag(ties.sum(axis=1)) - ties) / np.outer(scale, scale)
        labels = problem.codes[:, None] == np.arange(problem.class_count)
        scores = np.zeros((len(grid), *labels.shape))
        components = problem.graph.components[problem.nodes]
        for inside in (np.flatnonzero(components == each) for each in np.unique(components)):
            if len(set(folds.of[inside])) == 1:  # Its labels are held out together, and are then unreached.
                continue
            values, vectors = np.linalg.eigh(reduced[np.ix_(inside, inside)])
            if not values[1] > _WELL_CONDITIONED * values[-1]:
                return {}
            values[0] = 0  # It is, but for rounding.
            for at, lam in enumerate(grid):
                smoothed = (vectors * (lam * values / (1 + lam * values))) @ vectors.T
                for fold in set(folds.of[inside]) & set(range(folds.tested)):
                    out = folds.of[inside] == fold
                    pull = -smoothed[np.ix_(out, ~out)] @ labels[inside[~out]]
                    scores[at, inside[out]] = np.linalg.solve(smoothed[np.ix_(out, out)], pull)
        log = logs.log(np.maximum(scores[:, folds.held], 0)).transpose(2, 0, 1)
        return dict(zip(grid, Scores(log, noise=_NOISE).winners(), strict=True))


def _ties_between_labels(problem: Problem, walk: Walk) -> np.ndarray:
    """The weights between labelled nodes once the others are eliminated: direct, and by way of those."""
    rows = walk.adjacency[problem.nodes]
    ties = rows[:, problem.nodes].toarray()
    if len(free := np.flatnonzero(problem.graph.joined_to(problem.nodes) & (problem.code_at < 0))):
        onward = Inverse(None, lambda: walk.among(free, 1.0), exact=True).solve(rows[:, free]).plain
        ties += rows[:, free] @ onward.T
    np.fill_diagonal(ties, 0)
    return (ties + ties.T) / 2


plain, normalised = ScriptLaplacian(0), ScriptLaplacian(-0.5)
