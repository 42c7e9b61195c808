"""What a method makes of each known label when that label is hidden from it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from bop.classification.tuning import tune_each
from bop.classifiers.base import UNREACHED, Folds, Problem, Scores
from bop.classifiers.folds import FOLDS, deal
from bop.classifiers.method import BuiltIn, Method
from bop.support.cache import CACHE
from bop.support.progress import steps


def held_out_classes(problem: Problem, method: Method, value: float | None, folds: Folds) -> np.ndarray:
    """The class that each held-out label is given. A parameter left out is tuned without that label."""
    value = method.default if method.parameter is None else value
    if value is None:
        return tuned_held_out(problem, method, [folds])[0]
    if isinstance(method, BuiltIn) and method.shortcut:
        return method.held_out(problem, value, folds)
    winners = np.full(len(problem.nodes), UNREACHED)
    for fold in steps(range(folds.tested)):
        out = folds.of == fold
        winners[out] = scores_without(problem, method, value, out).winners()
    return winners[folds.held]


def tuned_held_out(problem: Problem, method: Method, deals: Sequence[Folds]) -> list[np.ndarray]:
    """`held_out_classes` with tuning, for several deals of the folds, which share each inverse."""
    winners = np.full((len(deals), len(problem.nodes)), UNREACHED)
    parts = [(row, *each) for row, folds in enumerate(deals) for each in _tuning_parts(problem, folds)]
    rests = [problem.only(~part) for _, part, _ in parts]
    tunings = tune_each(rests, method)
    by_value = sorted(zip(parts, tunings, strict=True), key=lambda pair: pair[1].value)
    for (row, part, out), tuning in steps(by_value):
        scores = tuning.settled(partial(scores_without, problem, method, out=out))[1]
        winners[row, part] = scores.winners()[part[out]]
    return [row[folds.held] for row, folds in zip(winners, deals, strict=True)]


def scores_without(problem: Problem, method: Method, value: float, out: np.ndarray) -> Scores:
    """The scores at the labels `out`, from the other labels alone."""

    def compute() -> Scores:
        scores, nodes = method.score(problem.only(~out), value), problem.nodes[out]
        noise = np.broadcast_to(scores.noise, len(problem.graph))
        return Scores(scores.evidence[:, nodes], noise=noise[nodes])

    return CACHE.get(("held out", method.key(problem), value, np.packbits(out).tobytes()), compute)


def _tuning_parts(problem: Problem, folds: Folds) -> list[tuple[np.ndarray, np.ndarray]]:
    """Split the tested folds into ten parts at most. Gives the mask of each part, and that of its fold.

    A label's parameter is tuned without its part. Tuning without its whole fold, which may be a third of
    the labels, would choose quite differently from the tuning on all of them.
    """
    parts = []
    for fold in range(folds.tested):
        out = folds.of == fold
        count = min(FOLDS // min(folds.count, FOLDS), int(out.sum()))
        of = np.full(len(out), -1)
        of[out] = deal(problem.graph, problem.nodes[out], problem.codes[out], count, "balanced", 0)
        parts += [(of == part, out) for part in range(count)]
    return parts
