"""How far each node's class leads the next, in terms that mean the same at every θ.

At a small θ all of BoP's shares are nearly equal. ln(best score / second score) / θ is not: it is a
difference of two detours, in units of cost. docs/method.md has its two limits.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats
from scipy.sparse import csgraph

from bop.classification.result import Result
from bop.classifiers.registry import uses_paths
from bop.graph import Graph
from bop.linalg import logs
from bop.support.cache import CACHE
from bop.support.phrases import power_of_ten

_TIED = 1e-12  # A gap between logarithms that rounding alone can make
_NARROW, _CLEAR = 0.1, 0.75  # The shares of the guessed nodes that a narrow lead, and a clear one, beats
_ENOUGH_TO_RANK = 5


@dataclass(frozen=True)
class Leads:
    """`order` has each node's classes, the best first, and `gaps` the logarithm of the best score over each.

    `rank` is the share of the guessed nodes with a smaller lead, or NaN if they are too few. `unit` is
    'steps', 'cost' or 'ratio' for BoP, and empty for a method whose shares speak for themselves.
    """

    order: np.ndarray
    gaps: np.ndarray
    rank: np.ndarray
    unit: str
    theta: float

    @classmethod
    def of(cls, graph: Graph, result: Result) -> "Leads":
        evidence = result._log_evidence
        order = np.argsort(-evidence, axis=1, kind="stable")
        falling = np.take_along_axis(evidence, order, axis=1)
        gaps, rank = logs.finite(falling[:, :1]) - falling, np.full(len(order), np.nan)
        guessed = ~(result.given | result.unreached).to_numpy()
        if gaps.shape[1] > 1 and guessed.sum() >= _ENOUGH_TO_RANK:
            # Single precision ties the leads that differ by rounding alone, as many do at a large θ.
            rank[guessed] = (stats.rankdata(gaps[guessed, 1].astype(np.float32)) - 0.5) / guessed.sum()
        return cls(order, gaps, rank, _unit(graph, result), result.parameter or 1.0)

    def size(self, gap: float) -> str:
        """'54 steps', 'a cost of 3.2' or 'a factor of 1.8'."""
        if self.unit == "ratio":
            digits = int(np.clip(2 - np.floor(np.log10(max(gap, _TIED))), 2, 12))
            return f"a factor of {power_of_ten(gap / np.log(10), digits)}"
        lead = gap / self.theta
        amount = f"{lead:,.0f}" if 9.95 <= lead < 1e9 else f"{lead:.2g}"
        return f"a cost of {amount}" if self.unit == "cost" else f"{amount} step{'s' * (amount != '1')}"

    def sentence(self, node: int, names: Sequence[str]) -> str:
        """For a node that is reached. `names` are the classes, as they are to be shown."""
        if len(names) < 2:
            return ""
        first, second = names[self.order[node, 0]], names[self.order[node, 1]]
        gap, rank = float(self.gaps[node, 1]), self.rank[node]
        if gap == np.inf:
            return f"Only {first} reaches this node."
        if gap < _TIED:
            return f"{first} and {second} tie."
        how = "only just " if rank < _NARROW else "clearly " if rank > _CLEAR else ""
        if not self.unit:
            return (
                f"{first} only just leads {second}, compared with the other nodes." * (rank < _NARROW).item()
            )
        return f"{first} {how}leads {second} by {'about ' * (self.unit == 'steps')}{self.size(gap)}."


def _unit(graph: Graph, result: Result) -> str:
    """An estimate's small errors would grow with 1 / θ, and so would a lead whose scores do not flatten."""
    if not uses_paths(result.method):
        return ""
    if result.estimated or not _scores_flatten(graph, result.given.to_numpy()):
        return "ratio"
    return "steps" if (graph.arc_costs == 1).all() else "cost"


def _scores_flatten(graph: Graph, labelled: np.ndarray) -> bool:
    """Whether a walk from any label is sure to come to every other: they share a part that no arc leaves."""

    def closed_parts() -> np.ndarray:
        """The number of each node's strongly connected component, or −1 if an arc leaves that."""
        parts = csgraph.connected_components(graph.adjacency, connection="strong")[1]
        starts, ends = (parts[each] for each in graph.adjacency.nonzero())
        return np.where(np.isin(parts, starts[starts != ends]), -1, parts)

    parts = CACHE.get(("closed parts", graph.fingerprint), closed_parts)[labelled]
    return bool(parts.min() == parts.max() >= 0)
