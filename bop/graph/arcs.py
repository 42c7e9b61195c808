"""Arcs on their way to becoming a graph's matrix: checked, merged and mirrored, with a note on each step."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.support.phrases import counted


@dataclass(frozen=True)
class Arcs:
    """Parallel arrays of arcs on their way to becoming a matrix."""

    size: int
    sources: np.ndarray
    targets: np.ndarray
    weights: np.ndarray
    costs: np.ndarray | None

    @classmethod
    def checked(cls, nodes: pd.Index, sources: Any, targets: Any, weights: Any, costs: Any) -> "Arcs":
        sources, targets = np.asarray(sources, dtype=np.int64), np.asarray(targets, dtype=np.int64)
        try:
            weights = np.ones(len(sources)) if weights is None else np.asarray(weights, dtype=float)
            costs = None if costs is None else np.asarray(costs, dtype=float)
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(f"Weights and costs must be numbers: {error}.") from None
        if any(part.shape != sources.shape for part in (targets, weights, costs) if part is not None):
            raise InputError("Sources, targets, weights and costs must have one value for each arc.")
        if any(((ends < 0) | (ends >= len(nodes))).any() for ends in (sources, targets)):
            raise InputError(f"The ends of arcs must be positions from 0 to {len(nodes) - 1}.")
        faults = [
            (weights < 0, weights, "a negative weight"),
            (~np.isfinite(weights), weights, "a weight that is not a finite number"),
        ]
        if costs is not None:
            unusable = ~(np.isfinite(costs) & (costs > 0)) & (weights > 0) & (sources != targets)
            faults.append((unusable, costs, "a cost that is not a finite number above 0"))
        for bad, values, fault in faults:
            if bad.any():
                at = bad.argmax()
                source, target = nodes[[sources[at], targets[at]]].tolist()
                raise InputError(f"The edge from {source!r} to {target!r} has {fault} ({values[at]:g}).")
        if weights.max(initial=0) > 1e250:
            raise InputError(f"A weight of {weights.max():g} is too large to add up; rescale the weights.")
        return cls(len(nodes), sources, targets, weights, costs)

    @classmethod
    def of(cls, nodes: pd.Index, adjacency: sparse.csr_array, costs: Any = None) -> "Arcs":
        """The arcs of a matrix, each with its entry in the matrix `costs` if there is one."""
        arcs = adjacency.tocoo()
        if costs is not None:
            table = sparse.csr_array(costs) if sparse.issparse(costs) else np.asarray(costs)
            costs = table[arcs.row, arcs.col] if arcs.nnz else np.zeros(0)
        return cls.checked(nodes, arcs.row, arcs.col, arcs.data, costs).without_loops_and_zeros([])

    def take(self, keep: np.ndarray) -> "Arcs":
        costs = None if self.costs is None else self.costs[keep]
        return Arcs(self.size, self.sources[keep], self.targets[keep], self.weights[keep], costs)

    def without_loops_and_zeros(self, notes: list[str]) -> "Arcs":
        loops = self.sources == self.targets
        zeros = (self.weights == 0) & ~loops
        if loops.any():
            notes.append(f"Dropped {counted(loops.sum(), 'loop')} and kept the nodes.")
        if zeros.any():
            notes.append(f"Dropped {counted(zeros.sum(), 'edge')} of weight zero and kept the nodes.")
        return self.take(~(loops | zeros))

    def with_repeats_added(self, notes: list[str]) -> "Arcs":
        keys, first, arc = np.unique(
            self.sources * self.size + self.targets, return_index=True, return_inverse=True
        )
        if len(keys) == len(arc):
            return self.take(first)
        repeats = counted(len(arc) - len(keys), "repeated edge")
        notes.append(f"Added up the weights of {repeats}{self._on_costs}.")
        return replace(self.take(first), weights=np.bincount(arc, self.weights), costs=self._least_costs(arc))

    def mirrored(self, notes: list[str]) -> "Arcs":
        """Both directions of every pair, with the larger of its weights and the least of its costs."""
        pairs = np.minimum(self.sources, self.targets) * self.size + np.maximum(self.sources, self.targets)
        keys, pair = np.unique(pairs, return_inverse=True)
        weights, costs = np.zeros(len(keys)), self._least_costs(pair)
        np.maximum.at(weights, pair, self.weights)
        if twice := len(pairs) - len(keys):
            listed = f"{counted(twice, 'pair')} listed in both directions"
            notes.append(f"Took the larger weight for {listed}{self._on_costs}.")
        low, high = np.divmod(keys, self.size)
        return Arcs(
            self.size,
            np.concatenate([low, high]),
            np.concatenate([high, low]),
            np.tile(weights, 2),
            None if costs is None else np.tile(costs, 2),
        )

    @property
    def _on_costs(self) -> str:
        return "" if self.costs is None else ", and kept the least cost of each"

    def _least_costs(self, merged: np.ndarray) -> np.ndarray | None:
        """The cost of each merged arc: the least of its parts, since a path would take the cheapest.

        `merged` gives, for each arc, the number of the arc that it becomes.
        """
        if self.costs is None:
            return None
        least = np.full(merged.max(initial=-1) + 1, np.inf)
        np.minimum.at(least, merged, self.costs)
        return least

    def matrix(self, values: np.ndarray) -> sparse.csr_array:
        ends = (self.sources.astype(np.int32), self.targets.astype(np.int32))
        return sparse.csr_array((values, ends), shape=(self.size, self.size))
