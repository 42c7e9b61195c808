"""The sweep over θ, a step at a time, so that a page can show what there is so far."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from bop.classification.classify import classify
from bop.classification.result import Result
from bop.classifiers.registry import METHODS, STANDARD
from bop.errors import ResolutionError
from bop.evaluation.draws import COLUMNS, Draw, at_value, in_order, tuned
from bop.evaluation.standing import can_score
from bop.evaluation.sweep import Point, classical_ranks, coarse_first, point
from bop.graph import Graph
from bop.support.defaults import RUNS
from bop.support.progress import part

Step = Callable[[], None]


@dataclass
class ManyDraws:
    """What is known of one graph over many draws. `revealed(rate, seed)` gives the labels of one draw.

    The tables are those of `bop.sweep`: BoP's by rate and θ, and each tuned method's by rate and name.
    """

    graph: Graph
    revealed: Callable[[float, int], pd.Series]
    swept: dict[tuple[float, float], pd.DataFrame] = field(default_factory=dict)
    tuned: dict[tuple[float, str], pd.DataFrame] = field(default_factory=dict)
    _draws: dict[float, list[Draw]] = field(default_factory=dict)

    def draws(self, rate: float) -> list[Draw]:
        """Those at this rate that can be judged."""
        if rate not in self._draws:
            made = (Draw.revealing(self.graph, self.revealed(rate, run), rate, run) for run in range(RUNS))
            self._draws[rate] = [draw for draw in made if draw]
        return self._draws[rate]

    def lacking(self, rates: Sequence[float], theta: float) -> list[float]:
        return [rate for rate in rates if (rate, theta) not in self.swept]

    def sweep(self, rates: Sequence[float], theta: float) -> None:
        rates = self.lacking(rates, theta)
        table = _or_empty(at_value, [draw for rate in rates for draw in self.draws(rate)], "BoP", theta)
        self.swept.update({(rate, theta): table[table["rate"] == rate] for rate in rates})

    def tune(self, rate: float, name: str) -> None:
        self.tuned[rate, name] = _or_empty(tuned, self.draws(rate), name)

    def table(self, rates: Sequence[float], thetas: Sequence[float]) -> pd.DataFrame:
        """The rows for these rates and values of θ that are at hand."""
        found = (self.swept.get((rate, theta)) for rate in rates for theta in thetas)
        filled = [table for table in found if table is not None and len(table)]
        return in_order(filled) if filled else pd.DataFrame(columns=COLUMNS)

    def tuned_at(self, rate: float) -> dict[str, pd.DataFrame]:
        """The tuned methods' tables that are at hand, by name."""
        found = {name: self.tuned.get((rate, name)) for name in STANDARD}
        return {name: table for name, table in found.items() if table is not None and len(table)}


def _or_empty(
    compute: Callable[..., pd.DataFrame], draws: list[Draw], name: str, *values: float
) -> pd.DataFrame:
    try:
        return compute(draws, METHODS[name], *values)
    except ResolutionError:
        return pd.DataFrame(columns=COLUMNS)


@dataclass
class StepwiseSweep:
    """What is known for one set of labels, which were revealed at `rate`. `many` is kept for all `rates`."""

    revealed: pd.Series
    many: ManyDraws
    rate: float
    rates: Sequence[float]
    points: dict[float, Point | None] = field(default_factory=dict)
    tuned: Result | None = None
    classical: pd.DataFrame | None = None

    def todo(self, thetas: Sequence[float], current: float) -> list[Step]:
        """The `current` θ, a coarse curve and its tuning, which shares the inverses; then all the rest."""
        graph, many = self.many.graph, self.many
        scored = can_score(graph, self.revealed)
        rates = self.rates if scored else []

        def measure(theta: float) -> None:
            if theta not in self.points:
                self.points[theta] = point(graph, self.revealed, theta)
            many.sweep(rates, theta)

        def measuring(values: Sequence[float]) -> list[Step]:
            wanted = [theta for theta in values if theta not in self.points or many.lacking(rates, theta)]
            return [partial(measure, theta) for theta in wanted]

        def tuning(names: Sequence[str]) -> list[Step]:
            wanted = [name for name in names if scored and (self.rate, name) not in many.tuned]
            return [partial(many.tune, self.rate, name) for name in wanted]

        def tune() -> None:
            self.tuned = classify(graph, self.revealed)

        def rank() -> None:
            self.classical = classical_ranks(graph)

        coarse, fine = coarse_first([theta for theta in thetas if theta != current])
        return [
            *measuring([current, *coarse]),
            *([tune] if scored and self.tuned is None else []),
            *tuning(STANDARD[:1]),
            *measuring(fine),
            *([rank] if self.classical is None else []),
            *tuning(STANDARD[1:]),
        ]

    def work(self, thetas: Sequence[float], current: float, seconds: float) -> None:
        """At least one step, and more until this time has passed."""
        todo, started = self.todo(thetas, current), time.monotonic()
        done = len(self.points) + len(self.many.tuned_at(self.rate))
        for place, step in enumerate(todo, done):
            with part(place / (done + len(todo)), (place + 1) / (done + len(todo)), "Going through every θ"):
                step()
            if time.monotonic() - started > seconds:
                return
