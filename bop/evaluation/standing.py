"""How well a method does on one set of revealed labels."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classification.result import Result, respelt
from bop.classification.tuning import can_validate
from bop.classifiers.base import UNREACHED, Problem
from bop.classifiers.folds import balanced_folds, testable
from bop.classifiers.method import Method, MethodLike
from bop.classifiers.registry import method_named
from bop.errors import MethodError, ResolutionError
from bop.evaluation.held_out import held_out_classes
from bop.graph import Graph
from bop.graph.labels import class_codes, digest, sort_classes
from bop.support.cache import CACHE
from bop.support.phrases import examples
from bop.support.progress import part

_Z = 1.96  # The normal quantile of a 95% interval.
_MUCH_OF_THE_TEST = 0.25  # Classes with few labels bias the estimate if they hold this share of the labels.
_MANY_MORE = 3  # Times as many labels
_FEW = 6  # Hiding one label of a class that has fewer than this takes a fifth or more of what it teaches.


@dataclass(frozen=True)
class Standing:
    """A method's accuracy, or None and the reason why there is none.

    It is the share of `scored` nodes; the share `unreached` of them had no class, and count as wrong.
    """

    method: str
    parameter: float | None
    accuracy: float | None
    reason: str = ""
    scored: int = 0
    unreached: float = 0.0

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval. It treats the nodes as independent draws, and the labels as fixed."""
        assert self.accuracy is not None
        pull = _Z**2 / self.scored
        half = math.sqrt(pull * self.accuracy * (1 - self.accuracy) + pull**2 / 4)
        return (self.accuracy + pull / 2 - half) / (1 + pull), (self.accuracy + pull / 2 + half) / (1 + pull)


@dataclass(frozen=True, eq=False)
class Trial:
    """An accuracy, and the true and predicted class of each scored node, as positions in `classes`."""

    standing: Standing
    classes: Sequence[object] = ()
    true: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=int))
    predicted: np.ndarray = field(default_factory=lambda: np.empty(0, dtype=int))
    failure: MethodError | None = None  # Of a user's own method

    @classmethod
    def of(cls, result: Result, classes: list, true: np.ndarray, predicted: np.ndarray) -> "Trial":
        right, unreached = float((predicted == true).mean()), float((predicted == UNREACHED).mean())
        found = Standing(result.method, result.parameter, right, "", len(true), unreached)
        return cls(found, classes, true.astype(np.int16), predicted.astype(np.int16))


def hidden_nodes(graph: Graph, revealed: pd.Series) -> np.ndarray:
    """True for the nodes whose class is known but not revealed."""
    return graph.labels.notna().to_numpy() & revealed.isna().to_numpy()


def can_score(graph: Graph, revealed: pd.Series) -> bool:
    """Whether there are hidden labels to score on, or enough revealed ones to cross-validate."""
    return bool(revealed.count()) and (
        bool(hidden_nodes(graph, revealed).any()) or can_validate(Problem.of(graph, revealed)[0])
    )


def roughness(graph: Graph, revealed: pd.Series) -> str:
    """Why a cross-validated accuracy is rough, in a sentence or two; or "" if it is not."""
    if hidden_nodes(graph, revealed).any() or not revealed.count():
        return ""
    problem, classes = Problem.of(graph, revealed)
    few = [name for name, count in zip(classes, problem.counts, strict=True) if 1 < count < _FEW]
    lone = [name for name, count in zip(classes, problem.counts, strict=True) if count == 1]
    sentences = []
    if few and can_validate(problem):
        # Rare classes among many labels hardly move the estimate, so then it is rough for them alone.
        in_few = problem.counts[problem.counts < _FEW].sum() - len(lone)
        mostly = in_few >= _MUCH_OF_THE_TEST * testable(problem).sum()
        effect = "this estimate is rough and tends to be too low" if mostly else "the estimate is rough there"
        if mostly and problem.counts.max() >= _MANY_MORE * problem.counts[problem.counts > 1].min():
            effect = "this estimate is rough, and may be too high since others have many more"
        sentences.append(f"{_have(few)} fewer than {_FEW} labels, so {effect}.")
    if lone:
        subject = "it" if len(lone) == 1 else "they"
        sentences.append(f"{_have(lone)} only one label, so {subject} cannot be tested.")
    return " ".join(sentences)


def majority_accuracy(graph: Graph, revealed: pd.Series) -> float:
    """The accuracy of giving every scored node the class that is commonest among them."""
    hidden = hidden_nodes(graph, revealed)
    counts = (graph.labels[hidden] if hidden.any() else revealed).value_counts()
    if not hidden.any() and counts.max() > 1:
        counts = counts[counts > 1]
    return float((counts / counts.sum()).max())


def standing(graph: Graph, revealed: pd.Series, name: MethodLike, value: float | None = None) -> Standing:
    """The accuracy on the hidden nodes or, if there are none, an estimate by cross-validation.

    A parameter that is left out is tuned; for the estimate, without the label that is tested.
    """
    return trial(graph, revealed, name, value).standing


def trial(
    graph: Graph, revealed: pd.Series, name: MethodLike, value: float | None = None, exact: bool | None = None
) -> Trial:
    """As `standing`, but with the true and the predicted class of each scored node."""
    method, problem = method_named(name), Problem.of(graph, revealed, exact)[0]
    value = method.value if value is None or not method.parameter else value

    def compute() -> Trial:
        try:
            result = classify(graph, revealed, method.at(value), exact=exact)
            if (hidden := hidden_nodes(graph, revealed)).any():
                return _on_hidden(result, graph.labels, hidden)
            return _cross_validated(result, problem, method, value)
        except ResolutionError as error:
            return Trial(Standing(method.name, value, None, str(error)))
        except MethodError as error:
            return Trial(Standing(method.name, value, None, str(error)), failure=error)

    return CACHE.get((*_key(graph, revealed), method.key(problem), value), compute)


def known_standings(graph: Graph, revealed: pd.Series, methods: Iterable[Method]) -> dict[str, Standing]:
    """The tuned accuracy of each of these methods that is already in the cache. Nothing is computed."""
    problem = Problem.of(graph, revealed)[0]
    start = _key(graph, revealed)
    found = {method.name: CACHE.peek((*start, method.key(problem), None)) for method in methods}
    return {name: entry.standing for name, entry in found.items() if entry}


def _key(graph: Graph, revealed: pd.Series) -> tuple[object, ...]:
    return "standing", digest(revealed), digest(graph.labels)


def _on_hidden(result: Result, truth: pd.Series, hidden: np.ndarray) -> Trial:
    codes, names = pd.factorize(truth[hidden])
    own = respelt(names, result.classes)
    classes = sort_classes(dict.fromkeys([*result.classes, *own]))
    true = np.array([classes.index(name) for name in own])[codes]
    return Trial.of(result, classes, true, class_codes(result.labels, classes)[hidden])


def _cross_validated(result: Result, problem: Problem, method: Method, value: float | None) -> Trial:
    if not can_validate(problem):
        return Trial(Standing(method.name, result.parameter, None))
    folds = balanced_folds(problem)
    with part(0, 1, f"Cross-validating {method.name}"):
        predicted = held_out_classes(problem, method, value, folds)
    return Trial.of(result, result.classes, problem.codes[folds.held], predicted)


def _have(classes: list) -> str:
    """'Class 'a' has', or 'Classes 'a', 'b' each have'."""
    if len(classes) == 1:
        return f"Class {examples(classes)} has"
    named = examples(classes[:4], 4) + (f" and {len(classes) - 4} more" if len(classes) > 4 else "")
    return f"Classes {named} each have"
