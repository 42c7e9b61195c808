"""The classes and the betweenness over the whole range of θ."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bop.cache import CACHE
from bop.classification.classify import classify
from bop.errors import ResolutionError
from bop.evaluation.ranking import ranks
from bop.evaluation.standing import standing
from bop.graph import Graph
from bop.paths import classical
from bop.paths.measures import betweenness
from bop.progress import steps
from bop.units import moved, theta_decades

THETA_STEPS = (*(float(f"{digit}e{power}") for power in range(-6, 2) for digit in (1, 2, 5)), 100.0)
"""The values on the slider, which include the paper's grid."""


@dataclass(frozen=True, eq=False)
class Sweep:
    """Tables of nodes × θ. Without labels there are no classes, and without a way to score, no accuracy."""

    betweenness: pd.DataFrame
    classes: pd.DataFrame
    accuracy: pd.Series
    skipped: list[float]

    def changes(self) -> pd.DataFrame:
        """Every change of class from one θ to the next."""
        values, thetas = self.classes.to_numpy(), self.classes.columns
        step, node = np.nonzero((values[:, 1:] != values[:, :-1]).T)
        return pd.DataFrame(
            {
                "node": self.classes.index[node],
                "from class": values[node, step],
                "to class": values[node, step + 1],
                "after θ": thetas[step],
                "by θ": thetas[step + 1],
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


def sweep(graph: Graph, revealed: pd.Series, thetas: tuple[float, ...]) -> Sweep:
    """Classify and measure at each θ. A θ that cannot be resolved is skipped, and listed."""
    between, classes, accuracy = {}, {}, {}
    skipped: list[float] = []
    for theta in steps(thetas, "Going through every θ"):
        try:
            values = betweenness(graph, theta)
            if revealed.count():
                classes[theta] = classify(graph, revealed, theta=theta).labels
                accuracy[theta] = standing(graph, revealed, "BoP", theta).accuracy
            between[theta] = values
        except ResolutionError:
            if len(skipped) == len(thetas) - 1:
                raise
            skipped.append(theta)
    return Sweep(
        pd.DataFrame(between),
        pd.DataFrame(classes, dtype=object),
        pd.Series(accuracy, dtype=float).dropna(),
        skipped,
    )


def rank_correlations(graph: Graph, between: pd.DataFrame) -> pd.DataFrame:
    """θ × classical centralities: Spearman's correlation with the betweenness, where neither is constant."""

    def compute() -> dict[str, np.ndarray]:
        return {
            "degree": classical.degree(graph),
            "shortest-path betweenness": classical.shortest_path_betweenness(graph),
            "random-walk betweenness": classical.random_walk_betweenness(graph),
        }

    others = _ranks(pd.DataFrame(CACHE.get(("classical", graph.fingerprint), compute)))
    ours = _ranks(between.reset_index(drop=True))
    return pd.DataFrame({name: ours.corrwith(theirs) for name, theirs in others.items()}, dtype=float)


def _ranks(table: pd.DataFrame) -> pd.DataFrame:
    """The ranks within each column that varies."""
    ranked = table.apply(lambda column: ranks(column, "average", scale=column.max()))
    return ranked.loc[:, ranked.nunique() > 1]
