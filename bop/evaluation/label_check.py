"""Which known labels look wrong: those that the other labels speak against."""

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classification.tuning import can_validate
from bop.classifiers.base import UNREACHED, Problem
from bop.classifiers.folds import balanced_folds, testable
from bop.classifiers.method import Method, MethodLike
from bop.classifiers.registry import PLUS, method_named
from bop.evaluation.doubtful import doubtful
from bop.evaluation.held_out import scores_without
from bop.graph.labels import Labels
from bop.io.convert import GraphLike, as_graph
from bop.linalg import logs
from bop.support.progress import steps


def check_labels(
    graph: GraphLike,
    labels: Labels | str | None = None,
    method: MethodLike = PLUS,
    *,
    theta: float | None = None,
    lam: float | None = None,
    alpha: float | None = None,
    exact: bool | None = None,
) -> pd.DataFrame:
    """Hide each known label in turn, and see how well the others support it.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    labels : dict, Series, array, list or str, optional
        As for `classify`.
    method : str, function or Method
        As for `classify`, but BoP+ by default.
    theta, lam, alpha : float, optional
        The method's parameter. Left out, it is the one that `classify` chooses, so that all labels are
        judged on one scale.
    exact : bool, optional
        As for `classify`.

    Returns
    -------
    DataFrame
        A row for each labelled node, the least supported first. `label` is its class, `suggested` the class
        that it gets when hidden, and `support` the share of the scores that its own class then has. Only for
        BoP+ is that a probability; other methods' shares often stay near 1 / classes. `doubtful` marks the
        labels that are worth a second look. A label cannot be tested if it is its class's only one, if no
        other reaches it, or unless two classes have two labels: it then comes last, is not doubtful, and
        has neither `suggested` nor `support`.

    Raises
    ------
    InputError
        If no node is labelled, or the method or its parameter is not valid.

    Examples
    --------
    >>> import networkx as nx
    >>> table = check_labels(nx.barbell_graph(8, 0), list("aabaaaaabbbbbbbb"))
    >>> table.loc[table["doubtful"], "suggested"].to_dict()
    {2: 'a'}
    """
    graph, chosen = as_graph(graph, labels=labels), method_named(method)
    result = classify(graph, None, chosen, theta=theta, lam=lam, alpha=alpha, exact=exact)
    problem, classes = Problem.of(graph, graph.labels, exact)
    value = chosen.default if result.parameter is None else result.parameter
    log_shares, winners = _held_out(problem, chosen, value)
    tested = winners != UNREACHED
    own = np.where(tested, log_shares[np.arange(len(winners)), problem.codes], np.nan)
    flags = np.zeros(len(winners), dtype=bool)
    flags[tested] = doubtful(log_shares[tested], problem.codes[tested], winners[tested])
    names, nodes = np.fromiter([*classes, None], object), graph.nodes[problem.nodes].rename("node")
    columns = {
        "label": pd.Series(names[problem.codes], nodes, dtype=object),
        "suggested": pd.Series(names[winners], nodes, dtype=object),
        "support": np.exp(own),
        "doubtful": flags,
    }
    return pd.DataFrame(columns).iloc[np.lexsort((graph.name_hashes[problem.nodes], ~flags, own))]


def _held_out(problem: Problem, method: Method, value: float) -> tuple[np.ndarray, np.ndarray]:
    """The logarithms of each label's shares when it is hidden, labels × classes, and the class it gets."""
    log_shares = np.full((len(problem.nodes), problem.class_count), -np.inf)
    winners = np.full(len(problem.nodes), UNREACHED)
    if can_validate(problem):
        folds = balanced_folds(problem).of
        for fold in steps(np.unique(folds[testable(problem)]).tolist(), f"Checking with {method.name}"):
            out = folds == fold
            scores = scores_without(problem, method, value, out)
            log_shares[out], winners[out] = logs.normalised(scores.log.T, axis=1), scores.winners()
    return log_shares, winners
