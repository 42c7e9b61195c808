"""The paper's experiment: stratified folds, ten rotations, and tuning nested inside each."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from numbers import Real

import numpy as np
import pandas as pd

from bop.classification.splits import known_codes, only
from bop.classification.tuning import tune_each
from bop.classifiers.base import Problem
from bop.classifiers.folds import FOLDS, deal, inner_folds
from bop.classifiers.method import Method, MethodLike
from bop.classifiers.registry import methods_named
from bop.errors import InputError, whole_number
from bop.graph import Graph
from bop.graph.labels import class_codes
from bop.io.convert import GraphLike, as_graph
from bop.support.defaults import RATES, RUNS
from bop.support.progress import steps

COLUMNS = ["method", "rate", "run", "rotation", "parameter", "accuracy"]


@dataclass(frozen=True)
class Run:
    """The ten rotations of one run at one rate.

    `seconds` is each method's time for them all. `confusion` counts, for each method, the hidden nodes by
    true class (rows) and predicted class (columns), both in sorted order, with a last column for unreached.
    """

    table: pd.DataFrame
    seconds: dict[str, float]
    confusion: dict[str, np.ndarray]


def evaluate(
    graph: GraphLike,
    rates: Iterable[float] = RATES,
    runs: int = RUNS,
    seed: int = 0,
    methods: Iterable[MethodLike] | None = None,
    *,
    exact: bool | None = None,
) -> pd.DataFrame:
    """Run the paper's protocol on the graph's labelled nodes.

    Each run deals them into ten stratified folds. At rate r, 10·r consecutive folds are revealed and the
    others tested, in each of ten rotations. Every method sees the same splits and is tuned on the revealed
    labels alone, exactly as `classify` tunes it.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    rates : iterable of float
        From 0.1, 0.2 … 0.9. For another rate, such as 0.05, give `classify` the labels from `reveal`.
    runs, seed : int
        How often to deal the folds afresh, and the seed of the deals.
    methods : iterable of str, function or Method, optional
        By default the paper's eight.
    exact : bool, optional
        False forces the large-graph estimate and True the exact method. By default size decides.

    Returns
    -------
    DataFrame
        A row for each method, rate, run and rotation, with the `parameter` that tuning chose (missing for
        a method that has none) and the `accuracy`, from 0 to 1.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section VI-B.

    Examples
    --------
    >>> import bop
    >>> graph = bop.load_dataset("karate")
    >>> evaluate(graph, rates=[0.5], runs=2, methods=["BoP", "HF"]).shape
    (40, 6)
    """
    graph, chosen = as_graph(graph), methods_named(methods)
    plan = schedule(rates, runs)
    tables = [evaluate_run(graph, *unit, seed, chosen, exact).table for unit in steps(plan, "Evaluating")]
    return collect(tables)


def schedule(rates: Iterable[float], runs: int) -> list[tuple[float, int]]:
    """Every (rate, run), a whole run first, so that early results already span the rates."""
    listed = list(rates) if isinstance(rates, Iterable) and not isinstance(rates, str) else [rates]
    checked = list(dict.fromkeys(_revealed_folds(rate) / FOLDS for rate in listed))
    if not checked:
        raise InputError("Give at least one labelling rate.")
    return [(rate, run) for run in range(whole_number(runs, "The number of runs", 1)) for rate in checked]


def collect(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join the tables of runs, in the order of rate and run."""
    return pd.concat(tables).sort_values(["rate", "run"], kind="stable").reset_index(drop=True)


def rotations(graph: GraphLike, rate: float, run: int = 0, seed: int = 0) -> list[pd.Series]:
    """The labels that are revealed in each rotation of a run. The graph's other labels are the test set.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    rate : float
        One of 0.1, 0.2 … 0.9.
    run, seed : int
        As in `evaluate`.

    Returns
    -------
    list of Series
        Ten sets of labels, each missing where a node is hidden.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section VI-B.

    Examples
    --------
    >>> import bop
    >>> graph = bop.load_dataset("karate")
    >>> int(sum(labels.count() for labels in rotations(graph, 0.1)))
    34
    """
    graph = as_graph(graph)
    require_enough_labels(graph)
    nodes, codes = known_codes(graph)
    folds = deal(
        graph, nodes, codes, FOLDS, "outer", whole_number(seed, "The seed"), whole_number(run, "The run")
    )
    return [
        only(graph.labels, nodes[(folds - first) % FOLDS < _revealed_folds(rate)]) for first in range(FOLDS)
    ]


def require_enough_labels(graph: Graph) -> None:
    """Refuse a graph with too few labels for the protocol."""
    if (count := graph.labels.count()) < FOLDS:
        raise InputError(
            f"An evaluation needs at least {FOLDS} labelled nodes, one for each fold; this graph has {count}."
        )


def evaluate_run(
    graph: Graph, rate: float, run: int, seed: int, methods: list[Method], exact: bool | None = None
) -> Run:
    """One run at one rate."""
    classes = graph.classes
    truth = class_codes(graph.labels, classes)
    posed = [Problem.of(graph, labels, exact) for labels in rotations(graph, rate, run, seed)]
    problems = [problem for problem, _ in posed]
    folds = [inner_folds(problem, 0) for problem in problems]
    # A rotation may not reveal every class. The last entry, which −1 picks, stands for unreached.
    columns = [np.array([*map(classes.index, revealed), len(classes)]) for _, revealed in posed]
    tested = [np.setdiff1d(np.flatnonzero(truth >= 0), problem.nodes) for problem in problems]
    rows, seconds, confusion = [], {}, {}
    for method in steps(methods):
        started = time.perf_counter()
        tunings = tune_each(problems, folds, method)
        counts = confusion[method.name] = np.zeros((len(classes), len(classes) + 1), dtype=int)
        for rotation, (problem, hidden) in enumerate(zip(problems, tested, strict=True)):
            tuning, scores = tunings[rotation].settled(partial(method.score, problem))
            predicted, value = columns[rotation][scores.winners()[hidden]], tuning.value
            np.add.at(counts, (truth[hidden], predicted), 1)
            accuracy = float((predicted == truth[hidden]).mean())
            rows.append((method.name, rate, run, rotation, value if method.parameter else np.nan, accuracy))
        seconds[method.name] = time.perf_counter() - started
    return Run(pd.DataFrame(rows, columns=COLUMNS), seconds, confusion)


def _revealed_folds(rate: object) -> int:
    for count in range(1, FOLDS):
        if isinstance(rate, Real) and abs(float(rate) - count / FOLDS) < 1e-9:
            return count
    said = f"A labelling rate is a whole number of the ten folds: 0.1, 0.2 … 0.9, not {rate!r}."
    if isinstance(rate, Real) and 0 < float(rate) < 1:
        said += (
            f" For this rate, average bop.classify(graph, bop.reveal(graph, {float(rate):g}, seed))"
            f".accuracy(graph.labels) over seeds, or run: bop classify GRAPH --rate {float(rate):g} --seed N"
        )
    raise InputError(said)
