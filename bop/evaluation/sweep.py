"""The classes and the betweenness over the whole range of θ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classifiers.method import Method
from bop.errors import ResolutionError
from bop.evaluation.ranking import ranks
from bop.evaluation.standing import standing
from bop.graph import Graph
from bop.graph.units import moved, theta_decades
from bop.paths.measures import betweenness

THETA_STEPS = (*(float(f"{digit}e{power}") for power in range(-6, 2) for digit in (1, 2, 5)), 100.0)
"""The values on the slider, which include the paper's grid."""


@dataclass(frozen=True, eq=False)
class Point:
    """One θ of a sweep."""

    betweenness: pd.Series
    classes: pd.Series | None = None
    accuracy: float | None = None


@dataclass(frozen=True, eq=False)
class Sweep:
    """Tables of nodes × θ. Without labels there are no classes, and without a way to score, no accuracy."""

    betweenness: pd.DataFrame
    classes: pd.DataFrame
    accuracy: pd.Series
    skipped: list[float]

    @classmethod
    def of(cls, points: Mapping[float, Point | None]) -> "Sweep":
        found = {theta: each for theta in sorted(points) if (each := points[theta])}
        return cls(
            pd.DataFrame({theta: each.betweenness for theta, each in found.items()}),
            pd.DataFrame(
                {theta: each.classes for theta, each in found.items() if each.classes is not None},
                dtype=object,
            ),
            pd.Series({theta: each.accuracy for theta, each in found.items()}, dtype=float).dropna(),
            sorted(points.keys() - found.keys()),
        )

    def changes(self, symbol: str = "θ") -> pd.DataFrame:
        """Every change of class from one θ to the next."""
        values, thetas = self.classes.to_numpy(), self.classes.columns
        step, node = np.nonzero((values[:, 1:] != values[:, :-1]).T)
        return pd.DataFrame(
            {
                "node": self.classes.index[node],
                "from class": values[node, step],
                "to class": values[node, step + 1],
                f"after {symbol}": thetas[step],
                f"by {symbol}": thetas[step + 1],
            }
        )

    def leaders(self, count: int) -> pd.DataFrame:
        """The betweenness of the nodes that rank highest at some θ, as a share of the total at each θ."""
        best = self.betweenness.apply(ranks, tied="average").min(axis=1).to_numpy()
        shares = self.betweenness / self.betweenness.sum().replace(0, 1)
        return shares.iloc[np.lexsort((-shares.mean(axis=1).to_numpy(), best))[:count]]


def theta_steps(graph: Graph, *also: float) -> tuple[float, ...]:
    """The slider's values in the unit of this graph's costs, with `also` among them."""
    decades = theta_decades(graph)
    return tuple(sorted({*(moved(theta, decades) for theta in THETA_STEPS), *also}))


def coarse_first(thetas: Sequence[float]) -> tuple[list[float], list[float]]:
    """The powers of ten, in an order that soon spans their range, and then the other values."""
    decades = [theta for theta in thetas if is_decade(theta)]
    order = sorted(range(len(decades)), key=lambda at: (at % 8 > 0, at % 4 > 0, at % 2))
    return [decades[at] for at in order], [theta for theta in thetas if theta not in decades]


def is_decade(theta: float) -> bool:
    return f"{theta:e}".startswith("1.000000")


def point(
    graph: Graph, revealed: pd.Series, method: Method, value: float, with_betweenness: bool = True
) -> Point | None:
    """The results at one value, or None if it cannot be resolved. Only θ changes the betweenness."""
    try:
        between = (
            betweenness(graph, value) if with_betweenness and method.uses_paths else pd.Series(dtype=float)
        )
        if not revealed.count():
            return Point(between)
        classes = classify(graph, revealed, method.at(value)).labels
    except ResolutionError:
        return None
    return Point(between, classes, standing(graph, revealed, method, value).accuracy)
