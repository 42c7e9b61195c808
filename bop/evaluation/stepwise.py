"""The sweep over θ, a step at a time, so that a page can show what there is so far."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import pandas as pd

from bop.classification.classify import classify
from bop.classification.result import Result
from bop.classifiers.registry import BASELINES
from bop.evaluation.standing import Standing, can_score, standing
from bop.evaluation.sweep import Point, classical_ranks, coarse_first, point, theta_steps
from bop.graph import Graph
from bop.support.progress import part


@dataclass
class StepwiseSweep:
    """What is known for one graph and one set of labels."""

    graph: Graph
    revealed: pd.Series
    points: dict[float, Point | None] = field(default_factory=dict)
    tuned: Result | None = None
    baselines: dict[str, Standing] = field(default_factory=dict)
    classical: pd.DataFrame | None = None

    def todo(self, current: float) -> list[Callable[[], None]]:
        """The `current` θ, a coarse curve and its tuning, which shares the inverses; then all the rest."""
        graph, revealed = self.graph, self.revealed

        def measure(theta: float) -> None:
            self.points[theta] = point(graph, revealed, theta)

        def tune() -> None:
            self.tuned = classify(graph, revealed)

        def compare(name: str) -> None:
            self.baselines[name] = standing(graph, revealed, name)

        def rank() -> None:
            self.classical = classical_ranks(graph)

        coarse, fine = coarse_first([theta for theta in theta_steps(graph) if theta != current])
        scored = can_score(graph, revealed)
        return [
            *(partial(measure, theta) for theta in (current, *coarse) if theta not in self.points),
            *([tune] if scored and self.tuned is None else []),
            *(partial(compare, name) for name in BASELINES if scored and name not in self.baselines),
            *(partial(measure, theta) for theta in fine if theta not in self.points),
            *([rank] if self.classical is None else []),
        ]

    def work(self, current: float, seconds: float) -> None:
        """At least one step, and more until this time has passed."""
        todo, started = self.todo(current), time.monotonic()
        done = len(self.points) + len(self.baselines)
        for place, step in enumerate(todo, done):
            with part(place / (done + len(todo)), (place + 1) / (done + len(todo)), "Going through every θ"):
                step()
            if time.monotonic() - started > seconds:
                return
