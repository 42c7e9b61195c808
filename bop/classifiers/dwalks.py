"""Discriminative walks: the visits to a node by walks that leave a class's labels and end on returning.

With G = (I − αP)⁻¹ and S the labelled nodes of a class, the visits are wᵀ G[S, :], where wᵀ G[S, S] = 1ᵀ.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from bop.classifiers.base import TIE, Folds, Problem, Scores, resolved, usable_alpha
from bop.classifiers.series import Series
from bop.classifiers.stacks import is_small, stacked
from bop.errors import ResolutionError
from bop.linalg import logs
from bop.linalg.system import Solved, indicator
from bop.paths.walk import Inverse, Walk, damped_inverse, walk_on
from bop.support.cache import CACHE
from bop.support.progress import steps

_FEW_LABELS = 3000  # Past this many, a solve for each class is cheaper than one for each label.


def score(problem: Problem, alpha: float) -> Scores:
    walk, alpha = walk_on(problem.graph), usable_alpha(alpha)
    if alpha > 1 - 1e-9:
        raise ResolutionError(
            f"α = {alpha!r} is too near 1 for D-walks. Use 1, which is evaluated at 1 − 1e-6."
        )
    inverse = damped_inverse(walk, alpha, problem.exact)
    if _by_blocks(problem, inverse):
        weights = np.zeros((problem.class_count, len(walk)))
        for code, nodes, block in _blocks(problem, walk, inverse):
            weights[code, nodes] = np.linalg.solve(block.T, np.ones(len(nodes)))
        log = (
            _visits(inverse, weights, np.arange(problem.class_count)[:, None], np.arange(len(walk)))
            + walk.log_degree
        )
    else:
        log = _absorbed(problem, walk, alpha)
    # A class's own labelled nodes score the walks that end at them, one step on from the visits.
    log[problem.codes, problem.nodes] = 0
    ending = alpha * (np.exp(log - walk.log_degree) @ walk.adjacency)
    log[problem.codes, problem.nodes] = logs.log(ending[problem.codes, problem.nodes])
    return Scores(log - np.log(np.maximum(problem.counts, 1))[:, None], noise=_noise(alpha))


def by_label(problem: Problem, alpha: float, members: np.ndarray, node: int) -> np.ndarray:
    """The visits to the node by the walks that start at each label: a first step, and then the definition."""
    walk, alpha = walk_on(problem.graph), usable_alpha(alpha)
    others = np.delete(np.arange(len(walk)), members)
    inverse = Inverse(None, partial(walk.among, others, alpha), problem.exact)
    onward = inverse.column(int(np.searchsorted(others, node)), len(others)) + walk.log_degree[node]
    return logs.times(walk.transitions[members][:, others], onward) + np.log(alpha / len(members))


def held_out(problem: Problem, alpha: float, folds: Folds) -> np.ndarray | None:
    """One inverse for each class; taking a fold out of it is a small solve."""
    walk, alpha = walk_on(problem.graph), usable_alpha(alpha)
    inverse = damped_inverse(walk, alpha, problem.exact)
    if not _by_blocks(problem, inverse):
        return None
    weights = np.zeros((folds.tested, problem.class_count, len(walk)))
    for code, nodes, block in _blocks(problem, walk, inverse):
        weights[:, code, nodes] = _without_folds(block[None], folds.of[problem.codes == code], folds.tested)[
            0
        ]
    nodes, own = problem.nodes[folds.held], folds.of[folds.held]
    sets = own * problem.class_count + np.arange(problem.class_count)[:, None]
    visits = _visits(inverse, weights.reshape(-1, len(walk)), sets, nodes)
    return Scores(visits - folds.log_counts_left(problem), noise=_noise(alpha)).winners()


def together(problem: Problem, grid: Sequence[float], folds: Folds) -> dict[float, np.ndarray]:
    """A large graph has one series for the grid. A small one does as `held_out`, on a stack of inverses."""
    walk, alphas = walk_on(problem.graph), {value: usable_alpha(value) for value in grid}
    if not problem.exact:
        return Series.damped(walk).held_out(problem, alphas, folds, averaged=True, absorbed=True)
    if not is_small(problem):
        return {}
    values, stack = stacked((walk.key, "D-walks"), grid, lambda at: damped_inverse(walk, alphas[at], True))
    if not values:
        return {}
    held, own = problem.nodes[folds.held], folds.of[folds.held]
    visits = np.zeros((problem.class_count, len(values), len(held)))
    for code in np.unique(problem.codes):
        nodes = problem.nodes[problem.codes == code]
        rows = stack[:, nodes]
        blocks = rows[:, :, nodes] * np.exp(walk.log_degree[nodes] - walk.log_degree.max())
        weights = _without_folds(blocks, folds.of[problem.codes == code], folds.tested)
        visits[code] = (weights @ rows[:, :, held])[:, own, np.arange(len(held))]
    log = logs.log(np.maximum(visits, 0)) - folds.log_counts_left(problem)[:, None]
    noise = np.array([[_noise(alphas[value])] for value in values])
    return dict(zip(values, Scores(log, noise=noise).winners(), strict=True))


def _without_folds(blocks: np.ndarray, folds: np.ndarray, tested: int) -> np.ndarray:
    """For each of a stack of G[S, S] and each tested fold, the weights w that remain when the fold leaves S.

    The full weights are w = M 1, with M the inverse of G[S, S]ᵀ. To take out a fold F, ask instead for
    M (1 − r), where r is zero outside F and is chosen so that the weights on F vanish: M[F, F] r = w[F]. The
    equations of the nodes that stay still hold, so these are their weights. That costs a solve of the fold's
    size, where starting afresh would cost one of the class's.
    """
    inverse, out = np.linalg.inv(blocks.swapaxes(1, 2)), folds == np.arange(tested)[:, None]
    whole = inverse.sum(axis=2)
    # The folds' systems are padded with the identity to one size, and solved in one call.
    members = np.argsort(~out, axis=1, kind="stable")[:, : max(1, out.sum(axis=1).max())]
    each = np.arange(tested)[:, None]
    real = out[each, members]
    corners = inverse[:, members[:, :, None], members[:, None, :]]
    corners = np.where(real[:, :, None] & real[:, None, :], corners, np.eye(members.shape[1]))
    removed = np.zeros((len(blocks), *out.shape))
    removed[:, each, members] = np.linalg.solve(corners, (whole[:, members] * real)[..., None])[..., 0]
    return np.where(out, 0, whole[:, None] - removed @ inverse.swapaxes(1, 2))


def _by_blocks(problem: Problem, inverse: Inverse) -> bool:
    return problem.exact or (len(problem.nodes) <= _FEW_LABELS and inverse.solver.direct)


def _blocks(problem: Problem, walk: Walk, inverse: Inverse) -> list[tuple[int, np.ndarray, np.ndarray]]:
    """Each class that has labels, with S and G[S, S]. On a large graph they take a solve for each label."""

    def compute() -> list[tuple[int, np.ndarray, np.ndarray]]:
        members = [(int(code), problem.nodes[problem.codes == code]) for code in np.unique(problem.codes)]
        solver = inverse.solver
        return [
            (code, nodes, solver.block(nodes).plain * np.exp(walk.log_degree[nodes]))
            for code, nodes in steps(members)
        ]

    return compute() if problem.exact else CACHE.get(("blocks", problem.key, inverse.key), compute)


def _visits(inverse: Inverse, weights: np.ndarray, rows: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """log(weights @ K)[rows, nodes]. Some weights are negative, though the result never is."""
    sets, members = np.nonzero(weights)
    signed, (count, size) = weights[sets, members], weights.shape
    solved = inverse.solve(indicator(sets + count * (signed < 0), members, (2 * count, size), abs(signed)))
    return logs.subtract(*np.split(resolved(solved[np.concatenate([rows, rows + count]), nodes]), 2))


def _absorbed(problem: Problem, walk: Walk, alpha: float) -> np.ndarray:
    """The definition, with one sparse system for each class."""
    log = np.full((problem.class_count, len(walk)), -np.inf)
    lost = np.zeros(log.shape, dtype=bool)
    starts = indicator(
        problem.codes, problem.nodes, log.shape, alpha * np.exp(-walk.log_degree[problem.nodes])
    )
    first_steps = starts @ walk.adjacency
    for code in steps(np.unique(problem.codes).tolist()):
        others = np.delete(np.arange(len(walk)), problem.nodes[problem.codes == code])
        if len(others):
            inverse = Inverse(None, partial(walk.among, others, alpha), exact=False)
            solved = inverse.solve(first_steps[[code]][:, others])
            log[code, others] = solved.log[0] + walk.log_degree[others]
            lost[code, others] = False if solved.lost is None else solved.lost[0]
    log[problem.codes, problem.nodes] = 0
    return resolved(Solved(log, lost))


def _noise(alpha: float) -> float:
    """The weights cancel, by a factor of up to 1 / (1 − α)."""
    return TIE * max(5, 1e-2 / (1 - alpha))
