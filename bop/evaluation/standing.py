"""How well a method does on one set of revealed labels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classification.tuning import can_validate, tune_each
from bop.classifiers.base import UNREACHED, Method, Problem
from bop.classifiers.folds import inner_folds
from bop.classifiers.registry import method_named
from bop.errors import ResolutionError
from bop.graph import Graph
from bop.graph.labels import digest
from bop.support.cache import CACHE
from bop.support.progress import part

_FOLD_SEED = 1  # Other folds than those on which the parameter is tuned.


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
        pull = 1.96**2 / self.scored
        half = math.sqrt(pull * self.accuracy * (1 - self.accuracy) + pull**2 / 4)
        return (self.accuracy + pull / 2 - half) / (1 + pull), (self.accuracy + pull / 2 + half) / (1 + pull)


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
            result, hidden = (
                classify(graph, revealed, name, **method.keywords(value)),
                hidden_nodes(graph, revealed),
            )
            if hidden.any():
                accuracy, unreached = result.accuracy(graph.labels), float(result.unreached[hidden].mean())
                return Standing(name, result.parameter, accuracy, "", int(hidden.sum()), unreached)
            if not can_validate(problem):
                return Standing(name, result.parameter, None)
            with part(0, 1, f"Cross-validating {name}"):
                winners, codes = _cross_validated(problem, method, value)
        except ResolutionError as error:
            return Standing(name, value, None, str(error))
        right, unreached = float((winners == codes).mean()), float((winners == UNREACHED).mean())
        return Standing(name, result.parameter, right, "", len(codes), unreached)

    return CACHE.get((*_key(graph, revealed), method.key(problem), value), compute)


def known_standings(graph: Graph, revealed: pd.Series, names: Sequence[str]) -> dict[str, Standing]:
    """Those of these methods, tuned, whose standing is at hand."""
    problem = Problem.of(graph, revealed)[0]
    start = _key(graph, revealed)
    found = {name: CACHE.peek((*start, method_named(name).key(problem), None)) for name in names}
    return {name: entry for name, entry in found.items() if entry}


def _key(graph: Graph, revealed: pd.Series) -> tuple[object, ...]:
    return "standing", digest(revealed), digest(graph.labels)


def _cross_validated(problem: Problem, method: Method, value: float | None) -> tuple[np.ndarray, np.ndarray]:
    """The classes that the held-out labels are given, and their own."""
    folds = inner_folds(problem, _FOLD_SEED)
    if value is not None or method.parameter is None:
        return method.held_out(problem, value or method.default, folds), problem.codes[folds.held]
    rests = [problem.only(folds.of != fold) for fold in range(folds.tested)]
    winners = np.empty(len(problem.nodes), dtype=int)
    for fold, tuning in enumerate(tune_each(rests, [inner_folds(rest, 0) for rest in rests], method)):
        scores, out = tuning.settled(partial(method.score, rests[fold]))[1], folds.of == fold
        winners[out] = scores.winners()[problem.nodes[out]]
    return winners[folds.held], problem.codes[folds.held]
