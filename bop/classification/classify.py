"""Classify the nodes of a graph from some of its labels."""

import numpy as np
import pandas as pd

from bop.cache import CACHE
from bop.classification.result import Result
from bop.classification.tuning import Tuning, tune
from bop.classifiers.base import SYMBOLS, UNREACHED, Method, Problem
from bop.classifiers.registry import method_named
from bop.convert import GraphLike, as_graph
from bop.errors import InputError, whole_number
from bop.graph import Labels, counted
from bop.progress import part


def classify(
    graph: GraphLike,
    labels: Labels | None = None,
    method: str = "BoP",
    *,
    theta: float | None = None,
    lam: float | None = None,
    alpha: float | None = None,
    exact: bool | None = None,
    seed: int = 0,
) -> Result:
    """Give every node a class, from the known labels and the graph's structure.

    Parameters
    ----------
    labels : classes by node; by default the graph's own
    method : BoP, RL, RNL, RCT, HF, RWWR, DW1 or DW2, in any letter case
    theta, lam, alpha : the method's parameter. Left out, it is tuned by cross-validation on `labels`.
    exact : False forces the large-graph estimate and True the exact method; by default size decides
    seed : of the folds that tuning uses

    Raises
    ------
    InputError
        If no node is labelled, or the method or its parameter is not valid.

    Examples
    --------
    >>> import networkx as nx
    >>> classify(nx.path_graph(4), {0: "left", 3: "right"}, theta=1).labels.tolist()
    ['left', 'left', 'right', 'right']
    """
    graph, chosen, seed = as_graph(graph), method_named(method), whole_number(seed, "The seed")
    value = _given_value(chosen, {"theta": theta, "lam": lam, "alpha": alpha})
    problem, classes = Problem.of(graph, graph.labels if labels is None else graph.align(labels), exact)
    tuning = tune(problem, chosen, seed) if value is None else Tuning(value, {}, ())
    with part(0, 1, f"Classifying with {chosen.name}"):
        key = "scores", problem.key, chosen.name, tuning.value
        scores = CACHE.get(key, lambda: chosen.score(problem, tuning.value))
    winners = scores.winners()
    winners[problem.nodes] = problem.codes
    given = np.zeros(len(graph), dtype=bool)
    given[problem.nodes] = True
    names = pd.Index(classes, tupleize_cols=False, name="class")
    with_unreached = np.append(names.to_numpy(dtype=object), np.array([None]))
    notes = list(tuning.notes)
    if not problem.exact:
        notes.append("This is an estimate, from the large-graph method.")
    if unreached := int((winners == UNREACHED).sum()):
        notes.append(f"Left {counted(unreached, 'node')} without a class, because no label reaches them.")
    return Result(
        method=chosen.name,
        parameter=None if chosen.parameter is None else tuning.value,
        labels=pd.Series(with_unreached[winners], index=graph.nodes, dtype=object, name="class"),
        log_scores=pd.DataFrame(scores.log.T, index=graph.nodes, columns=names, copy=True),
        given=pd.Series(given, index=graph.nodes, name="given"),
        estimated=not problem.exact,
        tuning=dict(tuning.accuracies),
        notes=notes,
        _log_evidence=scores.evidence.T,
    )


def _given_value(method: Method, values: dict[str, float | None]) -> float | None:
    """The parameter to use, or None if it is to be tuned."""
    for name, value in values.items():
        if value is not None and name != method.parameter:
            takes = (
                f"takes {method.parameter} ({SYMBOLS[method.parameter]})"
                if method.parameter
                else "has no parameter"
            )
            raise InputError(f"{method.name} {takes}, so {name} does not apply.")
    if method.parameter is None:
        return method.default
    return None if values[method.parameter] is None else method.checked(values[method.parameter])
