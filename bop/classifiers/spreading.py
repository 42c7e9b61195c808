"""The four baselines whose scores are one fixed matrix times the labels: RL, RNL, RCT and RWWR."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from bop.classifiers.base import Folds, Problem, Scores, resolved, usable_alpha
from bop.classifiers.series import Series
from bop.classifiers.stacks import is_small, stacked
from bop.errors import ResolutionError
from bop.linalg import logs
from bop.linalg.system import Solved, indicator
from bop.paths.walk import Inverse, damped_inverse, walk_on

_FLAT = 1e11


def refuse_if_flat(steps: float) -> None:
    """The scores of a node differ by about the inverse of the number of `steps` for which a walk goes on."""
    if steps > _FLAT:
        raise ResolutionError(
            "The parameter smooths so strongly that the class scores differ only by rounding error.",
            "Lower it.",
        )


@dataclass(frozen=True)
class Spread:
    """Scores of the form after_j · Σ before_i K_ij over a class's nodes i, per label if `averaged`.

    `steps` is about how long a walk goes on.
    `series` builds the same sums as a power series in `alpha`, and is common to all values of the parameter.
    """

    inverse: Inverse
    steps: float
    series: Callable[[], Series]
    alpha: float
    log_before: np.ndarray | None = None
    log_after: np.ndarray | float = 0.0
    averaged: bool = False

    def resolvable(self) -> Inverse:
        refuse_if_flat(self.steps)
        return self.inverse

    def weights(self, problem: Problem) -> np.ndarray | float:
        return 1.0 if self.log_before is None else np.exp(self.log_before[problem.nodes])

    def sums(self, problem: Problem, sets: np.ndarray, count: int) -> Solved:
        shape = count, len(problem.graph)
        return self.resolvable().solve(indicator(sets, problem.nodes, shape, self.weights(problem)))


@dataclass(frozen=True)
class SpreadingClassifier:
    spread: Callable[[Problem, float], Spread]

    def score(self, problem: Problem, value: float) -> Scores:
        spread = self.spread(problem, value)
        log = resolved(spread.sums(problem, problem.codes, problem.class_count)) + spread.log_after
        return Scores(log - np.log(np.maximum(problem.counts, 1))[:, None] if spread.averaged else log)

    def by_label(self, problem: Problem, value: float, members: np.ndarray, node: int) -> np.ndarray:
        spread, size = self.spread(problem, value), len(problem.graph)
        log = spread.resolvable().column(node, size) + (
            0.0 if spread.log_before is None else spread.log_before
        )
        log = log[members] + np.broadcast_to(spread.log_after, size)[node]
        return log - np.log(len(members)) if spread.averaged else log

    def held_out(self, problem: Problem, value: float, folds: Folds) -> np.ndarray | None:
        """Scores add up over labels, so one solve for each fold and class serves all folds.

        A held-out node sums the other folds' solves. `after` is left out, since it favours no class. If only
        some folds are tested, classifying without each takes fewer solves.
        """
        if folds.tested < folds.count:
            return None
        spread, shape = self.spread(problem, value), (folds.count, problem.class_count)
        nodes, own, sets = problem.nodes, folds.of, folds.of * problem.class_count + problem.codes
        solved = spread.sums(problem, sets, shape[0] * shape[1])[:, nodes]
        own_sets = own * problem.class_count + np.arange(problem.class_count)[:, None], np.arange(len(nodes))
        solved.table[own_sets] = solved.ops.zero
        if solved.lost is not None:
            solved.lost[own_sets] = False
            solved = Solved(resolved(solved))
        log = solved.ops.to_log(solved.ops.total(solved.table.reshape(*shape, len(nodes)), axis=0))
        return Scores(log - folds.log_counts_left(problem) if spread.averaged else log).winners()

    def together(self, problem: Problem, grid: Sequence[float], folds: Folds) -> dict[float, np.ndarray]:
        """A large graph has one series for the grid. On a small one, a label sums K over the other folds."""
        spread = self.spread(problem, grid[0])
        if not problem.exact:
            alphas = {value: self.spread(problem, value).alpha for value in grid}
            return spread.series().held_out(problem, alphas, folds, spread.averaged)
        if not is_small(problem):
            return {}
        values, stack = stacked(spread.inverse.key, grid, lambda at: self.spread(problem, at).resolvable())
        if not values:
            return {}
        among = stack.take(problem.nodes, axis=1).take(problem.nodes[folds.held], axis=2)
        among *= folds.of[:, None] != folds.of[folds.held]
        labels = (problem.codes == np.arange(problem.class_count)[:, None]) * spread.weights(problem)
        log = logs.log(labels @ among)
        if spread.averaged:
            log -= folds.log_counts_left(problem)
        return dict(zip(values, Scores(log.swapaxes(0, 1)).winners(), strict=True))


def _laplacian(problem: Problem, lam: float) -> Spread:
    """(I + λL)⁻¹ Y."""
    walk = walk_on(problem.graph, symmetrised=True)
    return Spread(
        Inverse(
            (walk.key, "laplacian", lam),
            lambda: walk.system(walk.log_affinity + np.log(lam), np.zeros(len(walk))),
            problem.exact,
            solves_only=True,
        ),
        lam * float(np.exp(walk.log_degree.mean())),
        partial(Series.lazy, walk),
        float(special.expit(np.log(lam) + walk.log_degree.max())),
    )


def _normalised_laplacian(problem: Problem, lam: float) -> Spread:
    """(I + λ D^-½ L D^-½)⁻¹ Y, which is D^½ (D + λL)⁻¹ D^½ Y."""
    walk = walk_on(problem.graph, symmetrised=True)
    inverse = Inverse(
        (walk.key, "normalised", lam),
        lambda: walk.system(walk.log_affinity + np.log(lam), walk.log_degree),
        problem.exact,
        solves_only=True,
    )
    log_root = walk.log_degree / 2
    return Spread(inverse, lam, partial(Series.damped, walk, log_root), lam / (1 + lam), log_root, log_root)


def _commute_time(problem: Problem, alpha: float) -> Spread:
    """(D − αA)⁻¹ Y."""
    walk, alpha = walk_on(problem.graph, symmetrised=True), usable_alpha(alpha)
    return Spread(
        damped_inverse(walk, alpha, problem.exact), 1 / (1 - alpha), partial(Series.damped, walk), alpha
    )


def _restart(problem: Problem, alpha: float) -> Spread:
    """(1 − α)(I − αPᵀ)⁻¹ y / n_c."""
    walk, alpha = walk_on(problem.graph), usable_alpha(alpha)
    return Spread(
        damped_inverse(walk, alpha, problem.exact),
        1 / (1 - alpha),
        partial(Series.damped, walk),
        alpha,
        None,
        walk.log_degree + np.log1p(-alpha),
        True,
    )


laplacian = SpreadingClassifier(_laplacian)
normalised_laplacian = SpreadingClassifier(_normalised_laplacian)
commute_time = SpreadingClassifier(_commute_time)
restart = SpreadingClassifier(_restart)
