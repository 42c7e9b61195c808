"""What a classification returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import warn
from bop.graph.labels import Labels, is_by_position, label_series, typed
from bop.io.build.classes import KNOWN
from bop.linalg import logs
from bop.support.doubts import Doubt, DoubtKind, as_doubts, as_warnings
from bop.support.phrases import examples, spelling


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The classes that one method gives to the nodes of a graph.

    Attributes
    ----------
    labels : Series
        The class of each node, missing where the node is unreached. See also `to_numpy`.
    log_scores : DataFrame
        Nodes × sorted classes: the natural logarithm of `scores`, which does not underflow.
    shares : DataFrame
        The scores of each node scaled to sum to 1, or all zero where it is unreached. A node that was
        decided by round trips has their shares.
    given : Series
        True for the nodes whose class was given.
    parameter : float or None
        The θ, λ or α that was used, or None for a method that has none.
    known : Series
        The graph's own labels, hidden ones too. They play no part in the result, and go into `table`.
    tuning : dict
        The held-out accuracy of each value that was tried; empty if the parameter was given.
    estimated : bool
        Whether the large-graph method was used in place of the exact one.
    notes : list of str
        What a reader of the result should know, the graph's own notes last.
    warnings : list of str
        What may have been misunderstood in the graph or the labels. `doubts` gives the same as objects.
    """

    method: str
    parameter: float | None
    labels: pd.Series
    log_scores: pd.DataFrame
    given: pd.Series
    estimated: bool
    tuning: dict[float, float]
    notes: list[str]
    warnings: list[str] = field(default_factory=list)
    known: pd.Series | None = None
    _log_evidence: np.ndarray = field(kw_only=True)

    def __repr__(self) -> str:
        setting = "" if self.parameter is None else f" at {self.parameter:g}"
        kind = "estimate" if self.estimated else "exact"
        size = f"{len(self.labels)} nodes, {len(self.classes)} classes"
        return f"<Result of {self.method}{setting}, {kind}: {size}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"warnings": []} | state)  # A pickle from 1.0.0 has none.

    def _repr_html_(self) -> str:
        """For notebooks: the size of each class, the warnings and notes, and the first nodes."""
        table = self.table()
        sizes = pd.crosstab(table["class"].fillna("none").astype(str), table["source"])
        said = [*(f"Warning: {each}" for each in self.warnings), *self.notes]
        return (
            f"<p><b>{escape(repr(self)[1:-1])}</b></p>{sizes.rename_axis(columns=None).to_html()}"
            f"<ul>{''.join(f'<li>{escape(each)}</li>' for each in said)}</ul>"
            + table.to_html(index=False, max_rows=8, max_cols=10, float_format="{:.3g}".format)
        )

    @property
    def classes(self) -> list:
        return list(self.log_scores.columns)

    @property
    def doubts(self) -> list[Doubt]:
        """Each of `warnings` as an object, with its `kind`, its `text` and the keywords that settle it."""
        return as_doubts(self.warnings)

    @cached_property
    def scores(self) -> pd.DataFrame:
        return np.exp(self.log_scores)

    @cached_property
    def shares(self) -> pd.DataFrame:
        shares = np.exp(logs.normalised(self._log_evidence, axis=1))
        return pd.DataFrame(shares, index=self.log_scores.index, columns=self.log_scores.columns)

    @property
    def unreached(self) -> pd.Series:
        """True for the nodes that the method leaves without a class. `notes` says why."""
        return self.labels.isna().rename("unreached")

    @property
    def confidence(self) -> pd.Series:
        """The winning class's share: 1 where the class was given, and 0 where the node is unreached.

        Only for BoP+ is it a probability. Other methods' shares are often near 1 / classes even when right.
        """
        return self.shares.max(axis=1).mask(self.given, 1.0).rename("confidence")

    @property
    def margin(self) -> pd.Series:
        """The winning class's share less the next one's; 1 where the class was given."""
        top = np.sort(np.pad(self.shares.to_numpy(), ((0, 0), (1, 0))), axis=1)[:, -2:]
        return pd.Series(top[:, 1] - top[:, 0], index=self.labels.index, name="margin").mask(self.given, 1.0)

    def least_sure(self) -> int | None:
        """The position of the predicted node with the smallest margin; failing that, of an unreached one.

        Returns
        -------
        int or None

        Examples
        --------
        >>> import bop, networkx as nx
        >>> bop.classify(nx.path_graph(5), {0: "a", 4: "b"}).least_sure()
        2
        """
        doubt = self.margin.mask(self.unreached, 2).mask(self.given, np.inf).to_numpy()
        return None if self.given.all() else int(doubt.argmin())

    def accuracy(self, truth: Labels) -> float | None:
        """The share of hidden nodes that got their true class. An unreached node counts as wrong.

        Parameters
        ----------
        truth : dict, Series, array or list
            Classes by node, or in node order. Those that are spelt alike, such as 1 and "1", match.

        Returns
        -------
        float or None
            None if every node in `truth` was given.

        Examples
        --------
        >>> import bop, networkx as nx
        >>> bop.classify(nx.path_graph(4), {0: "1", 3: "2"}).accuracy([1, 1, 1, 2])
        0.5
        """
        spelt = {spelling(name) for name in self.classes}
        if is_by_position(truth) and "-1" in spelt and np.shape(truth) == self.labels.shape:  # type: ignore[arg-type]
            truth = pd.Series(list(truth), self.labels.index)
        truth = label_series(self.labels.index, truth)
        hidden = truth.notna().to_numpy() & ~self.given.to_numpy()
        if not hidden.any():
            return None
        codes, names = pd.factorize(truth[hidden])
        own = respelt(names, self.classes)
        if not set(own) & set(self.classes) and len(own) > 1:
            said = f"No true class ({examples(own)}) is among those predicted ({examples(self.classes)})."
            warn(as_warnings([Doubt(said, kind=DoubtKind.NO_CLASS_IN_COMMON)]))
        return float((self.labels.to_numpy(dtype=object)[hidden] == np.fromiter(own, object)[codes]).mean())

    def to_numpy(self, unreached: Any = -1) -> np.ndarray:
        """The classes as an array without missing values, which `sklearn.metrics` refuses.

        Parameters
        ----------
        unreached : optional
            What stands for an unreached node. Among classes that are text, it is text too.

        Returns
        -------
        ndarray

        Examples
        --------
        >>> import bop, networkx as nx
        >>> bop.classify(nx.empty_graph(3), {0: 4, 2: 5}).to_numpy()
        array([ 4, -1,  5])
        """
        filler = str(unreached) if all(isinstance(name, str) for name in self.classes) else unreached
        return typed(self.labels.astype(object).mask(self.unreached, filler)).to_numpy()

    def table(self, betweenness: pd.Series | None = None) -> pd.DataFrame:
        """One row for each node.

        Parameters
        ----------
        betweenness : Series, optional
            Becomes a column.

        Returns
        -------
        DataFrame
            The columns are node, class, source (given, predicted, estimated or unreached), confidence, each
            class's score, what was passed in, and the known class, hidden or not.

        Examples
        --------
        >>> import bop, networkx as nx
        >>> bop.classify(nx.path_graph(4), {0: "a", 3: "b"}).table()["source"].tolist()
        ['given', 'predicted', 'predicted', 'given']
        """
        spell = str if len(set(map(str, self.classes))) == len(self.classes) else repr
        predicted = "estimated" if self.estimated else "predicted"
        columns = {
            "node": self.labels.index.to_series(),
            "class": self.labels,
            "source": np.select([self.given, self.unreached], ["given", "unreached"], predicted),
            "confidence": self.confidence,
            **{f"score {spell(name)}": column for name, column in self.scores.items()},
            **({} if betweenness is None else {"betweenness": betweenness}),
            KNOWN: self.labels.astype(object).where(self.given, self.known).fillna(np.nan),
        }
        return pd.DataFrame(columns).reset_index(drop=True)


def respelt(names: Iterable[Any], classes: list) -> list:
    """Each name as the one of `classes` that is spelt alike, such as 1 for "1", if there is one."""
    spelt = {spelling(name): name for name in classes}
    return [name if name in classes else spelt.get(spelling(name), name) for name in names]
