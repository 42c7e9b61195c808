"""What a classification returns."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from bop.graph import Labels, label_series
from bop.linalg import logs


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The classes that one method gives to the nodes of a graph.

    Attributes
    ----------
    labels : the class of each node, missing where the node is unreached
    log_scores : nodes × sorted classes; the natural logarithm of `scores`, which does not underflow
    shares : the scores of each node scaled to sum to 1, or all zero where it is unreached. A node that
        was decided by round trips has their shares.
    given : True for the nodes whose class was given
    parameter : the θ, λ or α that was used, or None for a method that has none
    tuning : the held-out accuracy of each value that was tried; empty if the parameter was given
    estimated : whether the large-graph method was used in place of the exact one
    notes : what a reader of the result should know, as sentences
    """

    method: str
    parameter: float | None
    labels: pd.Series
    log_scores: pd.DataFrame
    given: pd.Series
    estimated: bool
    tuning: dict[float, float]
    notes: list[str]
    _log_evidence: np.ndarray = field(kw_only=True)

    def __repr__(self) -> str:
        setting = "" if self.parameter is None else f" at {self.parameter:g}"
        kind = "estimate" if self.estimated else "exact"
        size = f"{len(self.labels)} nodes, {len(self.classes)} classes"
        return f"<Result of {self.method}{setting}, {kind}: {size}>"

    @property
    def classes(self) -> list:
        return list(self.log_scores.columns)

    @cached_property
    def scores(self) -> pd.DataFrame:
        return np.exp(self.log_scores)

    @cached_property
    def shares(self) -> pd.DataFrame:
        shares = np.exp(logs.normalised(self._log_evidence, axis=1))
        return pd.DataFrame(shares, index=self.log_scores.index, columns=self.log_scores.columns)

    @property
    def unreached(self) -> pd.Series:
        """True for the nodes that no label reaches."""
        return self.labels.isna().rename("unreached")

    @property
    def confidence(self) -> pd.Series:
        """The winning class's share: 1 where the class was given, and 0 where the node is unreached."""
        return self.shares.max(axis=1).mask(self.given, 1.0).rename("confidence")

    @property
    def margin(self) -> pd.Series:
        """The winning class's share less the next one's; 1 where the class was given."""
        top = np.sort(np.pad(self.shares.to_numpy(), ((0, 0), (1, 0))), axis=1)[:, -2:]
        return pd.Series(top[:, 1] - top[:, 0], index=self.labels.index, name="margin").mask(self.given, 1.0)

    def least_sure(self) -> int | None:
        """The position of the predicted node with the smallest margin; failing that, of an unreached one."""
        doubt = self.margin.mask(self.unreached, 2).mask(self.given, np.inf).to_numpy()
        return None if self.given.all() else int(doubt.argmin())

    def accuracy(self, truth: Labels) -> float | None:
        """The share of hidden nodes that got their class in `truth`; None if there are no such nodes.

        An unreached node counts as wrong.
        """
        truth = label_series(self.labels.index, truth)
        hidden = truth.notna().to_numpy() & ~self.given.to_numpy()
        if not hidden.any():
            return None
        return float((self.labels.to_numpy()[hidden] == truth.to_numpy(dtype=object)[hidden]).mean())

    def table(self, betweenness: pd.Series | None = None) -> pd.DataFrame:
        """One row for each node: node, class, source, confidence, each class's score, and betweenness."""
        predicted = "estimated" if self.estimated else "predicted"
        columns = {
            "node": self.labels.index.to_series(),
            "class": self.labels,
            "source": np.select([self.given, self.unreached], ["given", "unreached"], predicted),
            "confidence": self.confidence,
            **{f"score {name}": column for name, column in self.scores.items()},
            **({} if betweenness is None else {"betweenness": betweenness}),
        }
        return pd.DataFrame(columns).reset_index(drop=True)
