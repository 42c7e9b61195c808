"""Classify the nodes of a graph from some of its labels."""

import numpy as np
import pandas as pd

from bop.classification.checks import explained, result_doubts, why_unreached
from bop.classification.result import Result
from bop.classification.tuning import Tuning, tune
from bop.classification.views import plus_warnings
from bop.classifiers.base import SYMBOLS, Problem, Scores
from bop.classifiers.method import BuiltIn, Method, MethodLike
from bop.classifiers.registry import PLUS, method_named
from bop.errors import InputError, ResolutionError, warn, whole_number
from bop.graph import Graph
from bop.graph.labels import Labels, typed
from bop.io.convert import GraphLike, as_graph
from bop.support.cache import CACHE
from bop.support.doubts import as_warnings
from bop.support.memory import check_memory
from bop.support.phrases import counted
from bop.support.progress import part

_BYTES_FOR_A_SCORE = 100  # At the peak, for each node and class: about a dozen tables of doubles.


def classify(
    graph: GraphLike,
    labels: Labels | str | None = None,
    method: MethodLike = "BoP",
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
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    labels : dict, Series, DataFrame, array, list or str, optional
        Classes by node; a table of nodes and classes; classes in node order, with −1 for unknown; or the name
        of a node attribute of a networkx graph. By default the graph's own.
    method : str, function or Method
        BoP, RL, RNL, RCT, HF, RWWR, DW1 or DW2 of the paper [1]_, in any letter case; or our own BoP+, also
        spelt "bop-plus", which uses `graph.features` too and whose `shares` are probabilities; or one of
        your own, as `Method` describes.
    theta, lam, alpha : float, optional
        The method's parameter. Left out, it is tuned by cross-validation on `labels`, with folds that take
        a label from every class at once; a tie goes to the value nearest the default. BoP's large-graph
        estimate tries only part of the grid, and stops at a θ that its neighbours there do not beat.
    exact : bool, optional
        False forces the large-graph estimate and True the exact method. By default size decides.
    seed : int
        Of the folds that tuning uses.

    Returns
    -------
    Result
        Each node's class and scores, with notes and warnings.

    Raises
    ------
    InputError
        If no node is labelled, or the method or its parameter is not valid.

    Warns
    -----
    InputWarning
        If direction leaves many nodes without a class, one class takes nearly every node, a class with many
        labels gets none, only one class is known, or the classes are tuples.

    References
    ----------
    .. [1] B. Lebichot, I. Kivimäki, K. Françoisse and M. Saerens, "Semi-Supervised Classification through
       the Bag-of-Paths Group Betweenness", arXiv:1210.4276.

    Examples
    --------
    >>> import networkx as nx
    >>> classify(nx.path_graph(4), {0: "left", 3: "right"}, theta=1).labels.tolist()
    ['left', 'left', 'right', 'right']
    >>> classify(nx.path_graph(4), [0, -1, -1, 1]).labels.to_numpy()
    array([0, 0, 1, 1])
    """
    whole = as_graph(graph, labels=labels) if not isinstance(graph, Graph) else graph
    graph, chosen, seed = (
        as_graph(whole, labels=labels if whole is graph else None),
        method_named(method),
        whole_number(seed, "The seed"),
    )
    value = given_value(chosen, {"theta": theta, "lam": lam, "alpha": alpha})
    problem, classes = Problem.of(graph, graph.labels, exact)

    def score(value: float) -> Scores:
        with part(0, 1, f"Classifying with {chosen.name}"):
            return CACHE.get(("scores", chosen.key(problem), value), lambda: chosen.score(problem, value))

    check_memory(_BYTES_FOR_A_SCORE * len(graph) * len(classes), f"{chosen.name} with {len(classes)} classes")
    try:
        tuning, scores = (tune(problem, chosen, seed) if value is None else Tuning((value,))).settled(score)
    except ResolutionError as error:
        raise explained(error, problem, chosen, given=value is not None and bool(chosen.parameter)) from None
    winners = scores.winners()
    winners[problem.nodes] = problem.codes
    warnings = plus_warnings(graph, problem, scores, classes) if chosen.name == PLUS else []
    sizes_doubted = bool(scores.oversized or scores.undersized)
    warnings += as_warnings(result_doubts(problem, chosen, winners, classes, sizes_doubted))
    warn(warnings)
    given, estimated = graph.labels.notna(), isinstance(chosen, BuiltIn) and not problem.exact
    names = pd.Index(classes, tupleize_cols=False, name="class")
    with_unreached = np.append(names.to_numpy(dtype=object), np.array([None]))
    return Result(
        method=chosen.name,
        parameter=None if chosen.parameter is None else tuning.value,
        labels=typed(pd.Series(with_unreached[winners], index=graph.nodes, dtype=object, name="class")),
        log_scores=pd.DataFrame(scores.log.T, index=graph.nodes, columns=names, copy=True),
        given=given.rename("given"),
        estimated=estimated,
        tuning=dict(tuning.accuracies),
        notes=[*tuning.notes, *_notes(problem, scores, winners, chosen, estimated), *graph.notes],
        warnings=[*graph.warnings, *warnings],
        known=whole.labels.astype(object),
        _log_evidence=scores.evidence.T,
    )


def _notes(
    problem: Problem, scores: Scores, winners: np.ndarray, method: Method, estimated: bool
) -> list[str]:
    notes = ["This is an estimate, from the large-graph method."] if estimated else []
    leaders = np.delete(scores.leaders().sum(axis=0), problem.nodes)
    if unreached := int((leaders == 0).sum()):
        why = why_unreached(problem, method, winners)
        notes.append(f"Left {counted(unreached, 'node')} without a class, because {why}.")
    if tied := int((leaders > 1).sum()):
        notes.append(f"Decided {counted(tied, 'node')} by an exact tie, for the first class in sorted order.")
    if problem.graph.features is not None and not method.uses_features:
        unused = counted(problem.graph.features.shape[1], "feature")
        notes.append(f"{method.name} does not use the graph's {unused}; BoP+ does.")
    return notes


def given_value(method: Method, values: dict[str, float | None]) -> float | None:
    """The parameter to use, or None if it is to be tuned."""
    for name, value in values.items():
        if value is not None and name != method.parameter:
            symbol = f" ({method.symbol})" if method.parameter in SYMBOLS else ""
            takes = f"takes {method.parameter}{symbol}" if method.parameter else "has no parameter"
            raise InputError(f"{method.name} {takes}, so {name} does not apply.")
    if method.parameter is None:
        return method.default
    value = values.get(method.parameter)
    return method.value if value is None else method.checked(value)
