"""How well a method does on one set of revealed labels."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from bop.cache import CACHE
from bop.classification.classify import classify
from bop.classification.tuning import can_validate, held_out_accuracy, tune_each
from bop.classifiers.base import Method, Problem
from bop.classifiers.folds import inner_folds
from bop.classifiers.registry import method_named
from bop.errors import ResolutionError
from bop.graph import Graph
from bop.labels import digest
from bop.progress import part

_FOLD_SEED = 1  # Other folds than those on which the parameter is tuned.


@dataclass(frozen=True)
class Standing:
    """A method's accuracy, or None and the reason why there is none."""

    method: str
    parameter: float | None
    accuracy: float | None
    reason: str = ""


def hidden_nodes(graph: Graph, revealed: pd.Series) -> np.ndarray:
    """True for the nodes whose class is known but not revealed."""
    return graph.labels.notna().to_numpy() & revealed.isna().to_numpy()


def can_score(graph: Graph, revealed: pd.Series) -> bool:
    """Whether there are hidden labels to score on, or enough revealed ones to cross-validate."""
    return bool(revealed.count()) and (
        bool(hidden_nodes(graph, revealed).any()) or can_validate(Problem.of(graph, revealed)[0])
    )


def is_rough(graph: Graph, revealed: pd.Series) -> bool:
    """Whether accuracy is cross-validated, and holding a label out can leave its class without a pair."""
    return not hidden_nodes(graph, revealed).any() and bool((revealed.value_counts() < 3).any())


def majority_accuracy(graph: Graph, revealed: pd.Series) -> float:
    """The accuracy of giving every scored node the class that is commonest among them."""
    hidden = hidden_nodes(graph, revealed)
    return float((graph.labels[hidden] if hidden.any() else revealed).value_counts(normalize=True).max())


def standing(graph: Graph, revealed: pd.Series, name: str, value: float | None = None) -> Standing:
    """The accuracy on the hidden nodes or, if there are none, an estimate by cross-validation.

    A parameter that is left out is tuned; for the estimate, afresh inside each fold.
    """
    method, problem = method_named(name), Problem.of(graph, revealed)[0]

    def compute() -> Standing:
        try:
            result = classify(graph, revealed, name, **method.keywords(value))
            accuracy = result.accuracy(graph.labels)
            if accuracy is None and can_validate(problem):
                with part(0, 1, f"Cross-validating {name}"):
                    accuracy = _cross_validated(problem, method, value)
        except ResolutionError as error:
            return Standing(name, value, None, str(error))
        return Standing(name, result.parameter, accuracy)

    return CACHE.get(
        ("standing", method.key(problem), digest(revealed), digest(graph.labels), value), compute
    )


def _cross_validated(problem: Problem, method: Method, value: float | None) -> float:
    folds = inner_folds(problem, _FOLD_SEED)
    if value is not None or method.parameter is None:
        return held_out_accuracy(problem, method, value or method.default, folds)
    rests = [problem.only(folds.of != fold) for fold in range(folds.tested)]
    right = 0
    for fold, tuning in enumerate(tune_each(rests, [inner_folds(rest, 0) for rest in rests], method)):
        held = problem.only(folds.of == fold)
        scores = tuning.settled(partial(method.score, rests[fold]))[1]
        right += (scores.winners()[held.nodes] == held.codes).sum()
    return float(right / folds.held.sum())
