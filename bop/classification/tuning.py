"""Choose a method's parameter by cross-validation on the known labels alone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bop.cache import CACHE
from bop.classification.splits import FOLDS, deal
from bop.classifiers.base import SYMBOLS, Folds, Method, Problem
from bop.errors import ResolutionError
from bop.progress import steps

ENOUGH_TESTED = 400
"""On a large graph, folds are held out only until this many labels have been tested."""


@dataclass(frozen=True)
class Tuning:
    """The chosen value, and the held-out accuracy of every value that could be tried."""

    value: float
    accuracies: dict[float, float]
    notes: tuple[str, ...]


def inner_folds(problem: Problem, seed: int) -> Folds:
    """Ten stratified folds, or one for each label if there are fewer."""
    count = min(FOLDS, len(problem.nodes))
    needed = count if problem.exact else int(np.ceil(ENOUGH_TESTED * count / len(problem.nodes)))
    return Folds(
        deal(problem.graph, problem.nodes, problem.codes, count, "inner", seed), count, min(count, needed)
    )


def can_validate(problem: Problem) -> bool:
    """Whether two classes have a label to spare. With fewer, favouring one class everywhere scores best."""
    return bool((problem.counts > 1).sum() > 1)


def held_out_accuracy(problem: Problem, method: Method, value: float, folds: Folds) -> float:
    return float((method.held_out(problem, value, folds) == problem.codes[folds.held]).mean())


def tune(problem: Problem, method: Method, seed: int = 0) -> Tuning:
    """The first value of the method's grid with the best held-out accuracy.

    Fewer than ten labels leave most of the grid tied, and then the tied value nearest the default is taken.
    """
    key = "tuning", problem.key, method.name, seed
    return CACHE.get(key, lambda: tune_each([problem], [inner_folds(problem, seed)], method)[0])


def tune_each(problems: Sequence[Problem], folds: Sequence[Folds], method: Method) -> list[Tuning]:
    """Tune on several sets of labels of one graph, value by value, so that each inverse is needed once."""
    assert method.parameter is not None
    symbol = SYMBOLS[method.parameter]
    tables: list[dict[float, float]] = [{} for _ in problems]
    for value in steps(method.grid, f"Tuning {symbol} for {method.name}"):
        for problem, its_folds, table in steps(list(zip(problems, folds, tables, strict=True))):
            if can_validate(problem):
                try:
                    table[value] = held_out_accuracy(problem, method, value, its_folds)
                except ResolutionError:
                    break
    return [_choice(method, symbol, table, f.count < FOLDS) for table, f in zip(tables, folds, strict=True)]


def _choice(method: Method, symbol: str, table: dict[float, float], few: bool) -> Tuning:
    if not any(table.values()):
        note = f"The labels are too few to tune on, so {symbol} is the default, {method.default:g}."
        return Tuning(method.default, table, (note,))
    skipped = ", ".join(f"{value:g}" for value in method.grid if value not in table)
    notes = (
        (f"Tuning skipped {symbol} = {skipped}, which cannot be resolved on this graph.",) if skipped else ()
    )
    order = sorted(table, key=lambda value: abs(np.log(value / method.default))) if few else list(table)
    return Tuning(max(order, key=table.__getitem__), table, notes)
