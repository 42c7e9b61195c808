"""The four baselines whose scores are one fixed matrix times the labels: RL, RNL, RCT and RWWR."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bop.classifiers.base import Folds, Problem, Scores, resolved, usable_alpha
from bop.errors import ResolutionError
from bop.linalg.system import Solved, indicator
from bop.paths.walk import Inverse, damped_inverse, walk_on

_FLAT = 1e11


@dataclass(frozen=True)
class Spread:
    """Scores of the form after_j · Σ before_i K_ij over a class's nodes i, per label if `averaged`.

    `steps` is about how long a walk goes on, and the scores of a node differ by about its inverse.
    """

    inverse: Inverse
    steps: float
    log_before: np.ndarray | None = None
    log_after: np.ndarray | float = 0.0
    averaged: bool = False

    def sums(self, problem: Problem, sets: np.ndarray, count: int) -> Solved:
        if self.steps > _FLAT:
            raise ResolutionError(
                "The parameter smooths so strongly that the class scores differ only by rounding error. "
                "Lower it."
            )
        weights = 1.0 if self.log_before is None else np.exp(self.log_before[problem.nodes])
        return self.inverse.solve(indicator(sets, problem.nodes, (count, len(problem.graph)), weights))


@dataclass(frozen=True)
class SpreadingClassifier:
    spread: Callable[[Problem, float], Spread]

    def score(self, problem: Problem, value: float) -> Scores:
        spread = self.spread(problem, value)
        log = resolved(spread.sums(problem, problem.codes, problem.class_count)) + spread.log_after
        return Scores(log - np.log(np.maximum(problem.counts, 1))[:, None] if spread.averaged else log)

    def held_out(self, problem: Problem, value: float, folds: Folds) -> np.ndarray:
        """Scores add up over labels, so one solve for each fold and class serves all folds.

        A held-out node sums the other folds' solves. `after` is left out, since it favours no class.
        """
        spread = self.spread(problem, value)
        shape = min(folds.tested + 1, folds.count), problem.class_count
        sets = np.minimum(folds.of, folds.tested) * problem.class_count + problem.codes
        nodes, own = problem.nodes[folds.held], folds.of[folds.held]
        solved = spread.sums(problem, sets, shape[0] * shape[1])[:, nodes]
        if solved.lost is not None:
            solved = Solved(resolved(solved))
        sums, ops = solved.table.reshape(*shape, len(nodes)), solved.ops
        sums[own, :, np.arange(len(nodes))] = ops.zero
        log = ops.to_log(ops.total(sums, axis=0))
        if spread.averaged:
            left = problem.counts - np.bincount(sets, minlength=shape[0] * shape[1]).reshape(shape)
            log -= np.log(np.maximum(left, 1))[own].T
        return Scores(log).winners()


def _laplacian(problem: Problem, lam: float) -> Spread:
    """(I + λL)⁻¹ Y."""
    walk = walk_on(problem.graph, symmetrised=True)
    return Spread(
        Inverse(
            (walk.key, "laplacian", lam),
            lambda: walk.system(walk.log_affinity + np.log(lam), np.zeros(len(walk))),
            problem.exact,
        ),
        lam * float(np.exp(walk.log_degree.mean())),
    )


def _normalised_laplacian(problem: Problem, lam: float) -> Spread:
    """(I + λ D^-½ L D^-½)⁻¹ Y, which is D^½ (D + λL)⁻¹ D^½ Y."""
    walk = walk_on(problem.graph, symmetrised=True)
    inverse = Inverse(
        (walk.key, "normalised", lam),
        lambda: walk.system(walk.log_affinity + np.log(lam), walk.log_degree),
        problem.exact,
    )
    return Spread(inverse, lam, walk.log_degree / 2, walk.log_degree / 2)


def _commute_time(problem: Problem, alpha: float) -> Spread:
    """(D − αA)⁻¹ Y."""
    walk, alpha = walk_on(problem.graph, symmetrised=True), usable_alpha(alpha)
    return Spread(damped_inverse(walk, alpha, problem.exact), 1 / (1 - alpha))


def _restart(problem: Problem, alpha: float) -> Spread:
    """(1 − α)(I − αPᵀ)⁻¹ y / n_c."""
    walk, alpha = walk_on(problem.graph), usable_alpha(alpha)
    return Spread(
        damped_inverse(walk, alpha, problem.exact),
        1 / (1 - alpha),
        None,
        walk.log_degree + np.log1p(-alpha),
        True,
    )


laplacian = SpreadingClassifier(_laplacian)
normalised_laplacian = SpreadingClassifier(_normalised_laplacian)
commute_time = SpreadingClassifier(_commute_time)
restart = SpreadingClassifier(_restart)
