"""The sweep over θ, a step at a time, so that a page can show what there is so far."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from bop.classification.classify import classify
from bop.classification.result import Result
from bop.classifiers.method import Method
from bop.classifiers.registry import METHODS
from bop.errors import MethodError, ResolutionError
from bop.evaluation.draws import COLUMNS, Draw, at_value, in_order, tuned
from bop.evaluation.known_measures import known_measures
from bop.evaluation.standing import can_score
from bop.evaluation.sweep import Point, coarse_first, point
from bop.graph import Graph
from bop.support.defaults import RUNS
from bop.support.limits import EXACT_NODES
from bop.support.progress import part

Step = Callable[[], None]
EXTRAS = ("baselines", "map", "betweenness")
"""The parts of a sweep that can wait."""


@dataclass
class ManyDraws:
    """What is known of one graph over many draws. `revealed(rate, seed)` gives the labels of one draw.

    The tables are those of `bop.sweep`: by method, rate and value, and for tuned methods by rate and name.
    `failures` has the first error of each of a user's methods. The cell that it was in is left empty.
    """

    graph: Graph
    revealed: Callable[[float, int], pd.Series]
    runs: int = RUNS
    swept: dict[tuple[str, float, float], pd.DataFrame] = field(default_factory=dict)
    tuned: dict[tuple[float, str], pd.DataFrame] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    _draws: dict[float, list[Draw]] = field(default_factory=dict)

    def draws(self, rate: float) -> list[Draw]:
        """The draws at this rate, without those that have no labels to test on."""
        if rate not in self._draws:
            made = (
                Draw.revealing(self.graph, self.revealed(rate, run), rate, run) for run in range(self.runs)
            )
            self._draws[rate] = [draw for draw in made if draw]
        return self._draws[rate]

    def lacking(self, method: Method, rates: Sequence[float], value: float) -> list[float]:
        return [rate for rate in rates if (method.name, rate, value) not in self.swept]

    def sweep(self, method: Method, rates: Sequence[float], value: float) -> None:
        rates = self.lacking(method, rates, value)
        # A built-in method shares its work between the rates. A user's may fail at one rate alone.
        for some in [[rate] for rate in rates] if method.author == "user" else [rates]:
            table = self._or_empty(
                at_value, [draw for rate in some for draw in self.draws(rate)], method, value
            )
            self.swept.update({(method.name, rate, value): table[table["rate"] == rate] for rate in some})

    def tune(self, rate: float, method: Method) -> None:
        self.tuned[rate, method.name] = self._or_empty(tuned, self.draws(rate), method)

    def table(self, method: Method, rates: Sequence[float], values: Sequence[float]) -> pd.DataFrame:
        """The rows for these rates and values that have been computed so far."""
        found = (self.swept.get((method.name, rate, value)) for rate in rates for value in values)
        filled = [table for table in found if table is not None and len(table)]
        return in_order(filled) if filled else pd.DataFrame(columns=COLUMNS)

    def tuned_at(self, rate: float) -> dict[str, pd.DataFrame]:
        """The tuned methods' tables that are at hand, by name."""
        return {name: table for (at, name), table in self.tuned.items() if at == rate and len(table)}

    @contextmanager
    def going_on(self) -> Iterator[None]:
        """Go on past a value that cannot be resolved, and past a user's method that fails."""
        try:
            yield
        except MethodError as error:
            self.failures.setdefault(error.method, str(error))
        except ResolutionError:
            pass

    def _or_empty(self, compute: Callable[..., pd.DataFrame], *values: object) -> pd.DataFrame:
        with self.going_on():
            return compute(*values)
        return pd.DataFrame(columns=COLUMNS)


@dataclass
class StepwiseSweep:
    """What is known of one method with the labels that were revealed at `rate`.

    `rivals` are the methods to set beside it. Of the `EXTRAS`, only those that are `asked` for are computed.
    """

    method: Method
    revealed: pd.Series
    many: ManyDraws
    rate: float
    all_rates: Sequence[float]
    rivals: Sequence[str]
    asked: set[str] = field(default_factory=lambda: set(EXTRAS))
    points: dict[float, Point | None] = field(default_factory=dict)
    tuned: Result | None = None
    classical: pd.DataFrame | None = None
    _has_tried_tuning: bool = False
    _done: int = 0  # Steps, for the progress

    @property
    def rates(self) -> Sequence[float]:
        return self.all_rates if "map" in self.asked else [self.rate]

    def ask(self, extra: str) -> None:
        self.asked.add(extra)
        if extra == "betweenness":  # The points are made again, this time with it.
            self.points.clear()

    def todo(self, values: Sequence[float], current: float) -> list[Step]:
        """The steps left, in order: the `current` value, a coarse curve, its tuning, and the rest.

        On a large graph a step is slow. So this draw's curve comes first there, and then the mean of all.
        """
        graph, many, method = self.many.graph, self.many, self.method
        scored, with_betweenness = can_score(graph, self.revealed), "betweenness" in self.asked
        rates = self.rates if scored else []

        def measure(value: float, rates: Sequence[float]) -> None:
            if value not in self.points:
                found = None
                with many.going_on():
                    found = point(graph, self.revealed, method, value, with_betweenness)
                self.points[value] = found
            many.sweep(method, rates, value)

        def measuring(some: Sequence[float], rates: Sequence[float]) -> list[Step]:
            wanted = [each for each in some if each not in self.points or many.lacking(method, rates, each)]
            return [partial(measure, value, rates) for value in wanted]

        def tuning(methods: Sequence[Method]) -> list[Step]:
            wanted = [each for each in methods if scored and (self.rate, each.name) not in many.tuned]
            return [partial(many.tune, self.rate, each) for each in wanted]

        def tune() -> None:
            with many.going_on():
                self.tuned = classify(graph, self.revealed, method)
            self._has_tried_tuning = True

        def rank() -> None:
            self.classical = known_measures(graph)

        coarse, fine = coarse_first([value for value in values if value != current])
        first, later = [*[current] * (current in values), *coarse], fine
        if is_large := len(graph) > EXACT_NODES:
            first, later = first + later, []
        return [
            *(measuring(first, []) if is_large else []),
            *measuring([each for each in first if not is_large or many.lacking(method, rates, each)], rates),
            *([tune] if scored and not self._has_tried_tuning else []),
            *tuning([method]),
            *measuring(later, rates),
            *([rank] if self.classical is None and method.uses_paths and with_betweenness else []),
            *tuning([METHODS[name] for name in self.rivals if "baselines" in self.asked]),
        ]

    def work(self, values: Sequence[float], current: float, seconds: float) -> None:
        """Do one step, and then more until this time has passed.

        If the rest would take less than as long again, it is done too: drawing the page twice costs more.
        """
        todo, started = self.todo(values, current), time.monotonic()
        for count, step in enumerate(todo, 1):
            total = self._done + len(todo)
            with part(self._done / total, (self._done + 1) / total, f"Going through {self.method.symbol}"):
                step()
            self._done, todo = self._done + 1, todo[1:]
            taken = time.monotonic() - started
            if taken > seconds and taken / count * len(todo) >= seconds:
                return
