"""The paper's experiment: stratified folds, ten rotations, and tuning nested inside each.

Its folds give only rates in tenths. At any other rate we add a protocol of our own, with one draw a run.
"""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial
from numbers import Real

import numpy as np
import pandas as pd

from bop.classification.splits import Queue, known_codes, only, reveal
from bop.classification.tuning import tune_each
from bop.classifiers.base import Problem
from bop.classifiers.folds import FOLDS, deal
from bop.classifiers.method import Method, MethodLike
from bop.classifiers.registry import methods_named
from bop.errors import InputError, MethodError, whole_number
from bop.graph import Graph
from bop.graph.labels import class_codes
from bop.io.convert import GraphLike, as_graph
from bop.support.defaults import RATES, RUNS
from bop.support.phrases import percent
from bop.support.progress import steps

COLUMNS = ["method", "rate", "run", "rotation", "parameter", "accuracy"]


@dataclass(frozen=True)
class Run:
    """The rotations of one run at one rate.

    `seconds` is each method's time for them all. `confusion` counts, for each method, the hidden nodes by
    true class (rows) and predicted class (columns), both in sorted order, with a last column for unreached.
    """

    table: pd.DataFrame
    seconds: dict[str, float]
    confusion: dict[str, np.ndarray]
    failures: dict[str, str] = field(default_factory=dict)  # Why each of a user's methods is left out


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
    labels alone, as the paper tunes: by ten stratified folds, and with ten labels or more the first best
    value of the grid wins. `classify` uses folds that are fairer to few labels, so it can choose otherwise.

    A rate that is no whole number of tenths is our addition. Run r then has one rotation, which reveals the
    labels of `reveal(graph, rate, seed + r)` and tunes exactly as `classify` does.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    rates : iterable of float
        Above 0 and below 1.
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
        a method that has none) and the `accuracy`, from 0 to 1. If some rate is not in tenths, a further
        column gives the mean number of `labels` that each rate reveals.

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
    check_rates(graph, {rate for rate, _ in plan})
    tables = [evaluate_run(graph, *unit, seed, chosen, exact).table for unit in steps(plan, "Evaluating")]
    return collect(tables, graph)


def schedule(rates: Iterable[float], runs: int) -> list[tuple[float, int]]:
    """Every (rate, run), a whole run first, so that early results already span the rates."""
    listed = list(rates) if isinstance(rates, Iterable) and not isinstance(rates, str) else [rates]
    checked = list(dict.fromkeys(map(_checked_rate, listed)))
    if not checked:
        raise InputError("Give at least one labelling rate.")
    return [(rate, run) for run in range(whole_number(runs, "The number of runs", 1)) for rate in checked]


def collect(tables: Iterable[pd.DataFrame], graph: Graph) -> pd.DataFrame:
    """Join the tables of runs on this graph, in the order of rate and run."""
    table = pd.concat(tables).sort_values(["rate", "run"], kind="stable").reset_index(drop=True)
    rates = table["rate"].unique().tolist()
    if all(map(in_tenths, rates)):
        return table
    return table.assign(labels=table["rate"].map({rate: labels_at(graph, rate) for rate in rates}))


def in_tenths(rate: float) -> bool:
    """Whether the paper's folds give this rate."""
    return any(abs(rate - count / FOLDS) < 1e-9 for count in range(1, FOLDS))


def labels_at(graph: Graph, rate: float) -> float:
    """How many labels a rate reveals: in every draw, or on average over the paper's rotations."""
    if in_tenths(rate):
        return round(rate * int(graph.labels.count()), 1)
    return float(Queue.of(graph, *known_codes(graph), 0).shown(rate).sum())


def rotations(graph: GraphLike, rate: float, run: int = 0, seed: int = 0) -> list[pd.Series]:
    """The labels that are revealed in each rotation of a run. The graph's other labels are the test set.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    rate : float
        Above 0 and below 1.
    run, seed : int
        As in `evaluate`.

    Returns
    -------
    list of Series
        Ten sets of labels, or one if the rate is not in tenths. Each is missing where a node is hidden.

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
    graph, rate = as_graph(graph), _checked_rate(rate)
    seed, run = whole_number(seed, "The seed"), whole_number(run, "The run")
    check_rates(graph, [rate])
    if not in_tenths(rate):
        return [reveal(graph, rate, seed + run)]
    nodes, codes = known_codes(graph)
    folds = deal(graph, nodes, codes, FOLDS, "outer", seed, run)
    return [
        only(graph.labels, nodes[(folds - first) % FOLDS < round(FOLDS * rate)]) for first in range(FOLDS)
    ]


def check_rates(graph: Graph, rates: Iterable[float]) -> None:
    """Refuse a graph with too few labels for these rates."""
    count = graph.labels.count()
    for rate in sorted(rates):
        if count < FOLDS and (in_tenths(rate) or not count):
            raise InputError(
                f"An evaluation needs at least {FOLDS} labelled nodes, one for each fold; "
                f"this graph has {count}."
            )
        if labels_at(graph, rate) == count:
            raise InputError(
                f"A rate of {percent(rate)} reveals all {count:,} labels, so none is left to test on."
            )


def evaluate_run(
    graph: Graph,
    rate: float,
    run: int,
    seed: int,
    methods: list[Method],
    exact: bool | None = None,
    failures: dict[str, str] | None = None,
) -> Run:
    """One run at one rate. Given the `failures` so far, it skips those methods, and goes on past new ones."""
    classes = graph.classes
    truth = class_codes(graph.labels, classes)
    posed = [Problem.of(graph, labels, exact) for labels in rotations(graph, rate, run, seed)]
    problems = [problem for problem, _ in posed]
    # A rotation may not reveal every class. The last entry, which −1 picks, stands for unreached.
    columns = [np.array([*map(classes.index, revealed), len(classes)]) for _, revealed in posed]
    tested = [np.setdiff1d(np.flatnonzero(truth >= 0), problem.nodes) for problem in problems]

    def evaluated(method: Method) -> tuple[list[tuple], np.ndarray]:
        tunings, rows = tune_each(problems, method, as_in_paper=in_tenths(rate)), []
        counts = np.zeros((len(classes), len(classes) + 1), dtype=int)
        for rotation, (problem, hidden) in enumerate(zip(problems, tested, strict=True)):
            tuning, scores = tunings[rotation].settled(partial(method.score, problem))
            predicted, value = columns[rotation][scores.winners()[hidden]], tuning.value
            np.add.at(counts, (truth[hidden], predicted), 1)
            accuracy = float((predicted == truth[hidden]).mean())
            rows.append((method.name, rate, run, rotation, value if method.parameter else np.nan, accuracy))
        return rows, counts

    table, seconds, confusion, failed = [], {}, {}, {}
    for method in steps([method for method in methods if method.name not in (failures or {})]):
        started = time.perf_counter()
        try:
            rows, confusion[method.name] = evaluated(method)
        except MethodError as error:
            if failures is None:
                raise
            failed[method.name] = str(error)
        else:
            table += rows
            seconds[method.name] = time.perf_counter() - started
    return Run(pd.DataFrame(table, columns=COLUMNS), seconds, confusion, failed)


def _checked_rate(rate: object) -> float:
    """Without the last digits that arithmetic such as 3 * 0.1 leaves, so that equal rates are equal."""
    if not isinstance(rate, Real) or not 0 < (share := float(f"{float(rate):.12g}")) < 1:
        raise InputError(f"A labelling rate is a share of the labels, above 0 and below 1, not {rate!r}.")
    return round(share, 1) if in_tenths(share) else share
