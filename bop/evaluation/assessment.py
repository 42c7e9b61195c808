"""How far to trust a method's classes: its accuracy in all and for each class, with what to beware of."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bop.classification.classify import classify, given_value
from bop.classifiers.base import UNREACHED
from bop.classifiers.method import MethodLike
from bop.classifiers.registry import PLUS, method_named
from bop.errors import InputError, ResolutionError
from bop.evaluation.standing import Trial, roughness, trial
from bop.graph import Graph
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph
from bop.support.phrases import counted, examples

TOO_FEW = "There are too few labels to test on. Label at least two nodes in each of two classes."
_ENOUGH_TESTED = 5  # A class with no node right gets a warning only if this many were tested.


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """How well a method does on nodes whose class it was not told.

    Attributes
    ----------
    method : str
    parameter : float or None
        The θ, λ or α that `classify` uses with all the labels, or None for a method that has none.
    accuracy : float
        The share of tested nodes that got their own class. An unreached node counts as wrong.
    interval : (float, float)
        Wilson's 95% interval for it. It does not allow for the cost of learning from fewer labels.
    macro_f1 : float
        The mean of `per_class["f1"]`, in which a rare class counts as much as a common one.
    per_class : DataFrame
        A row for each class that was tested: how many nodes were `tested`, `precision`, `recall` and `f1`.
        A class that was never predicted has precision 0.
    warnings : list of str
        What to bear in mind when reading these figures.
    """

    method: str
    parameter: float | None
    accuracy: float
    interval: tuple[float, float]
    macro_f1: float
    per_class: pd.DataFrame
    warnings: list[str]

    def __repr__(self) -> str:
        return f"<Assessment of {self.method}: {self.summary}>"

    @property
    def summary(self) -> str:
        """The figures in one line."""
        (low, high), tested = self.interval, counted(int(self.per_class["tested"].sum()), "node")
        return (
            f"accuracy {self.accuracy:.1%} on {tested} (95% interval {low:.1%} to {high:.1%}), "
            f"macro-F1 {self.macro_f1:.2f}"
        )


def assess(
    graph: GraphLike,
    labels: Labels | str | None = None,
    method: MethodLike = PLUS,
    *,
    theta: float | None = None,
    lam: float | None = None,
    alpha: float | None = None,
    exact: bool | None = None,
) -> Assessment:
    """Estimate how often a method is right, by hiding some of the known labels in turn.

    With few labels the estimate tends to be too low, since the method learns from fewer still. It speaks for
    the other nodes only as far as they are like the labelled ones.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    labels : dict, Series, array, list or str, optional
        As for `classify`. No other label plays a part.
    method : str, function or Method
        As for `classify`, but BoP+ by default.
    theta, lam, alpha : float, optional
        The method's parameter. Left out, it is tuned afresh without each group of hidden labels.
    exact : bool, optional
        As for `classify`.

    Returns
    -------
    Assessment

    Raises
    ------
    InputError
        Unless two classes have two labels each, or if the method or its parameter is not valid.

    Examples
    --------
    >>> import networkx as nx
    >>> found = assess(nx.barbell_graph(4, 0), {0: "a", 1: "a", 2: "a", 5: "b", 6: "b", 7: "b"})
    >>> found.accuracy, found.per_class["tested"].to_dict()
    (1.0, {'a': 3, 'b': 3})
    """
    graph, chosen = as_graph(graph, labels=labels), method_named(method)
    value = given_value(chosen, {"theta": theta, "lam": lam, "alpha": alpha})
    chosen = chosen.at(value) if chosen.parameter else chosen
    result = classify(graph, None, chosen, exact=exact)
    tried = trial(graph, graph.labels, chosen, exact=exact)
    if tried.failure:
        raise tried.failure
    if tried.standing.accuracy is None:
        raise ResolutionError(tried.standing.reason) if tried.standing.reason else InputError(TOO_FEW)
    return _assessment(tried, [roughness(graph, graph.labels), *result.warnings])


def assessment_of(
    graph: Graph, revealed: pd.Series, name: MethodLike, value: float | None = None
) -> Assessment | None:
    """The assessment of the very nodes that `standing` scores, or None if it scores none."""
    if not revealed.count() or (tried := trial(graph, revealed, name, value)).standing.accuracy is None:
        return None
    return _assessment(tried, [roughness(graph, revealed)])


def _assessment(tried: Trial, warnings: list[str]) -> Assessment:
    found, table = tried.standing, _per_class(tried)
    assert found.accuracy is not None
    warnings = [each for each in (*warnings, *_weaknesses(tried, table)) if each]
    macro_f1 = float(table["f1"].mean())
    return Assessment(
        found.method, found.parameter, found.accuracy, found.interval, macro_f1, table, warnings
    )


def _per_class(tried: Trial) -> pd.DataFrame:
    tested, chosen, right = (
        np.bincount(codes[codes != UNREACHED], minlength=len(tried.classes))
        for codes in (tried.true, tried.predicted, tried.true[tried.true == tried.predicted])
    )
    columns = {
        "tested": tested,
        "precision": right / np.maximum(chosen, 1),
        "recall": right / np.maximum(tested, 1),
        "f1": 2 * right / np.maximum(tested + chosen, 1),
    }
    return pd.DataFrame(columns, pd.Index(tried.classes, tupleize_cols=False, name="class"))[tested > 0]


def _weaknesses(tried: Trial, table: pd.DataFrame) -> list[str]:
    name, sentences = tried.standing.method, []
    if unreached := int((tried.predicted == UNREACHED).sum()):
        sentences.append(
            f"The method gives no class to {counted(unreached, 'tested node')}, counted as wrong."
        )
    if len(table) > 1 and (tried.true == tried.predicted).sum() <= table["tested"].max():
        sentences.append(f"{name} does no better here than giving every node the commonest class.")
    if len(missed := table.index[(table["recall"] == 0) & (table["tested"] >= _ENOUGH_TESTED)]):
        sentences.append(f"{name} gets every tested node of {examples(missed)} wrong.")
    return sentences
