"""Choose a method's parameter by cross-validation on the known labels alone."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import compress, count

import numpy as np

from bop.classifiers.base import Folds, Problem, Scores
from bop.classifiers.folds import FOLDS, balanced_folds, inner_folds
from bop.classifiers.method import BuiltIn, Method
from bop.errors import ResolutionError
from bop.graph.units import unit_note
from bop.support.cache import CACHE
from bop.support.phrases import number
from bop.support.progress import part, steps


@dataclass(frozen=True)
class Tuning:
    """The values to use, the best first, and the held-out accuracy of every value that could be tried."""

    ranked: tuple[float, ...]
    accuracies: dict[float, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def value(self) -> float:
        return self.ranked[0]

    def settled(self, score: Callable[[float], Scores]) -> tuple["Tuning", Scores]:
        """The scores at the best value that is not refused, and the tuning without those that are.

        Cross-validation looks at labelled nodes alone, so a value can pass it and fail at another node.
        """
        for place, value in enumerate(self.ranked):
            try:
                scores = score(value)
            except ResolutionError:
                if place == len(self.ranked) - 1:
                    raise
                continue
            if not place:
                return self, scores
            refused = self.ranked[:place]
            note = f"Took {number(value)}, since {', '.join(map(number, refused))} cannot be resolved here."
            tried = {each: accuracy for each, accuracy in self.accuracies.items() if each not in refused}
            return Tuning(self.ranked[place:], tried, (*self.notes, note)), scores
        raise AssertionError("A tuning has at least one value.")


def is_decisive(accuracies: Mapping[float, float]) -> bool:
    """Whether the labels told any two values apart. If not, the value that was taken says nothing."""
    return len(set(accuracies.values())) > 1


def can_validate(problem: Problem) -> bool:
    """Whether two classes have a label to spare. With fewer, favouring one class everywhere scores best."""
    return bool((problem.counts > 1).sum() > 1)


def held_out_accuracy(problem: Problem, method: Method, value: float, folds: Folds) -> float:
    return _accuracy(problem, method.held_out(problem, value, folds), folds)


def _accuracy(problem: Problem, winners: np.ndarray, folds: Folds) -> float:
    return int(np.count_nonzero(winners == problem.codes[folds.held])) / len(winners)


def tune(problem: Problem, method: Method, seed: int = 0) -> Tuning:
    """The value of the method's grid with the best held-out accuracy, and of those the nearest the default.

    A method that is slow on a large graph tries only the values that `_uphill` leads to.
    """
    return CACHE.get(("tuning", method.key(problem), seed), lambda: tune_each([problem], method, seed)[0])


def tune_each(
    problems: Sequence[Problem], method: Method, seed: int = 0, as_in_paper: bool = False
) -> list[Tuning]:
    """Tune on several sets of labels of one graph.

    The values that the method cannot do together are taken one by one, so that each inverse is needed once.

    `as_in_paper` takes the paper's ten folds, and gives a tie to the first value of the grid unless there are
    fewer than ten labels. With few labels, those folds teach most baselines a poor value.
    """
    if method.parameter is None or method.value is not None:
        return [Tuning((method.default if method.value is None else method.value,))] * len(problems)
    symbol, graph = method.symbol, problems[0].graph
    notes = [unit_note(symbol, method.unit(graph))] if method.unit(graph) else []
    method = method.on(graph)
    dealt = inner_folds if as_in_paper else balanced_folds
    folds = {place: dealt(each, seed) for place, each in enumerate(problems) if can_validate(each)}
    text = f"Tuning {symbol} for {method.name}"
    if isinstance(method, BuiltIn) and method.roughly and not problems[0].exact:
        with part(0, 1, text):
            return [_choice(method, symbol, *each, True, notes) for each in _climbed(problems, folds, method)]
    tables: list[dict[float, float]] = [{} for _ in problems]
    tuned = [(problems[place], its_folds, tables[place]) for place, its_folds in folds.items()]
    with part(0, 0.1, text):
        for problem, its_folds, table in steps(tuned):
            found = method.together(problem, method.grid, its_folds) if isinstance(method, BuiltIn) else {}
            for value, winners in found.items():
                table[value] = _accuracy(problem, winners, its_folds)
    with part(0.1, 1, text):
        for value in steps([value for value in method.grid if any(value not in each[2] for each in tuned)]):
            for problem, its_folds, table in steps([each for each in tuned if value not in each[2]]):
                try:
                    table[value] = held_out_accuracy(problem, method, value, its_folds)
                except ResolutionError:
                    break
    return [
        _choice(method, symbol, table, method.grid, not as_in_paper or len(problem.nodes) < FOLDS, notes)
        for table, problem in zip(tables, problems, strict=True)
    ]


def _climbed(
    problems: Sequence[Problem], folds: Mapping[int, Folds], method: BuiltIn
) -> list[tuple[dict[float, float], list[float]]]:
    """For each problem, the accuracy of the values that could be resolved, and all those that were tried."""
    assert method.roughly
    climbs: list[tuple[dict[float, float], list[float]]] = [({}, []) for _ in problems]
    tuned = [(problems[place], its_folds, climbs[place]) for place, its_folds in folds.items()]
    for turn in count():
        wanted = [_uphill(method, *climb) for *_, climb in tuned]
        if (value := next(filter(None, wanted), None)) is None:
            break
        with part(1 - 0.6**turn, 1 - 0.6 ** (turn + 1)):  # How many values it takes is not known.
            for problem, its_folds, (table, tried) in steps([*compress(tuned, (w == value for w in wanted))]):
                tried.append(value)
                with suppress(ResolutionError):
                    table[value] = _accuracy(problem, method.roughly(problem, value, its_folds), its_folds)
    return climbs


def _uphill(method: Method, table: dict[float, float], tried: list[float]) -> float | None:
    """The next value to try, or None at the end of the search.

    The search moves from the default to a better neighbour in the grid for as long as there is one. It then
    tries the least value, where accuracy can have a second peak, and the neighbours of the best of all.
    Until some value gets a label right, it goes on through the grid.
    """

    def beside(value: float) -> Sequence[float]:
        place = method.grid.index(value)
        return method.grid[max(place - 1, 0) : place + 2][::-1]

    def accuracy(value: float) -> float:
        return table.get(value, -1)

    top = method.default
    while accuracy(better := max(beside(top), key=accuracy)) > accuracy(top):
        top = better
    last = beside(max(_nearest(method), key=accuracy)) if any(table.values()) else _nearest(method)
    return next((value for value in (top, *beside(top), method.grid[0], *last) if value not in tried), None)


def _nearest(method: Method) -> list[float]:
    """The grid, by distance from the default."""
    if min(*method.grid, method.default) <= 0:
        return sorted(method.grid, key=lambda value: abs(value - method.default))
    return sorted(method.grid, key=lambda value: abs(np.log(value / method.default)))


def _choice(
    method: Method,
    symbol: str,
    table: dict[float, float],
    tried: Sequence[float],
    near: bool,
    notes: list[str],
) -> Tuning:
    """Rank the values. Ties go by the grid's order, or if `near` to the nearest to the default."""
    table, nearest = {value: table[value] for value in method.grid if value in table}, _nearest(method)
    if not any(table.values()):
        cause = "No value gets any held-out label right" if table else "The labels are too few to tune on"
        note = f"{cause}, so {symbol} is the default, {method.default:g}."
        return Tuning(tuple(dict.fromkeys([method.default, *nearest])), table, (note, *notes))
    if skipped := ", ".join(f"{value:g}" for value in sorted(tried) if value not in table):
        notes = [f"Tuning skipped {symbol} = {skipped}, which cannot be resolved on this graph.", *notes]
    order = [value for value in (nearest if near else method.grid) if value in table]
    untried = [value for value in nearest if value not in tried]
    return Tuning((*sorted(order, key=lambda value: -table[value]), *untried), table, tuple(notes))
