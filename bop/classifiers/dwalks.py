"""Discriminative walks: the visits to a node by walks that leave a class's labels and end on returning.

With G = (I − αP)⁻¹ and S the labelled nodes of a class, the visits are wᵀ G[S, :], where wᵀ G[S, S] = 1ᵀ.
"""

from functools import partial

import numpy as np

from bop.classifiers.base import TIE, Folds, Problem, Scores, resolved, usable_alpha
from bop.errors import ResolutionError
from bop.linalg import logs
from bop.linalg.system import Solved, indicator
from bop.paths.walk import Inverse, Walk, damped_inverse, walk_on
from bop.progress import steps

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


def held_out(problem: Problem, alpha: float, folds: Folds) -> np.ndarray | None:
    """One inverse for each class; taking a fold out of it is a small solve."""
    walk, alpha = walk_on(problem.graph), usable_alpha(alpha)
    inverse = damped_inverse(walk, alpha, problem.exact)
    if not _by_blocks(problem, inverse):
        return None
    weights = np.zeros((folds.tested, problem.class_count, len(walk)))
    left = np.ones((folds.tested, problem.class_count))
    for code, nodes, block in _blocks(problem, walk, inverse):
        out = folds.of[problem.codes == code] == np.arange(folds.tested)[:, None]
        weights[:, code, nodes] = _without_folds(np.linalg.inv(block.T), out)
        left[:, code] = np.maximum((~out).sum(axis=1), 1)
    nodes, own = problem.nodes[folds.held], folds.of[folds.held]
    sets = own * problem.class_count + np.arange(problem.class_count)[:, None]
    visits = _visits(inverse, weights.reshape(-1, len(walk)), sets, nodes)
    return Scores(visits - np.log(left)[own].T, noise=_noise(alpha)).winners()


def _without_folds(inverse: np.ndarray, out: np.ndarray) -> np.ndarray:
    """For each row of `out`, the weights w that remain when the nodes that it marks leave S.

    The full weights are w = M 1, with M the inverse of G[S, S]ᵀ. To take out a fold F, ask instead for
    M (1 − r), where r is zero outside F and is chosen so that the weights on F vanish: M[F, F] r = w[F]. The
    equations of the nodes that stay still hold, so these are their weights. That costs a solve of the fold's
    size, where starting afresh would cost one of the class's.
    """
    whole = inverse.sum(axis=1)
    # The folds' systems are padded with the identity to one size, and solved in one call.
    members = np.argsort(~out, axis=1, kind="stable")[:, : max(1, out.sum(axis=1).max())]
    real = np.take_along_axis(out, members, axis=1)
    blocks = inverse[members[:, :, None], members[:, None, :]]
    blocks = np.where(real[:, :, None] & real[:, None, :], blocks, np.eye(members.shape[1]))
    removed = np.zeros(out.shape)
    np.put_along_axis(
        removed, members, np.linalg.solve(blocks, (whole[members] * real)[..., None])[..., 0], axis=1
    )
    return np.where(out, 0, whole - removed @ inverse.T)


def _by_blocks(problem: Problem, inverse: Inverse) -> bool:
    return problem.exact or (len(problem.nodes) <= _FEW_LABELS and inverse.solver.direct)


def _blocks(problem: Problem, walk: Walk, inverse: Inverse) -> list[tuple[int, np.ndarray, np.ndarray]]:
    """Each class that has labels, with S and G[S, S]."""
    members = [(int(code), problem.nodes[problem.codes == code]) for code in np.unique(problem.codes)]
    solver = inverse.solver
    return [
        (code, nodes, solver.block(nodes).plain * np.exp(walk.log_degree[nodes]))
        for code, nodes in steps(members)
    ]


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
