"""A method's accuracy over many draws of the labels, for each value of its parameter."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

import numpy as np
import pandas as pd

from bop.classification.splits import Queue, checked_rate
from bop.classification.tuning import can_validate, is_decisive, tune_each
from bop.classifiers.base import Folds, Problem
from bop.classifiers.folds import balanced_folds
from bop.classifiers.method import Method, MethodLike
from bop.classifiers.registry import method_named
from bop.errors import InputError, ResolutionError, warn, whole_number
from bop.evaluation.assessment import TOO_FEW
from bop.evaluation.held_out import held_out_classes, tuned_held_out
from bop.evaluation.standing import hidden_nodes
from bop.evaluation.sweep import theta_steps
from bop.graph import Graph
from bop.graph.labels import class_codes
from bop.io.convert import GraphLike, as_graph
from bop.support.defaults import RUNS
from bop.support.phrases import number
from bop.support.progress import part, steps

COLUMNS = ["method", "rate", "run", "parameter", "accuracy"]
_UNSEEN = -2  # The class of a hidden node, if no revealed label has it. No prediction equals this.


@dataclass(frozen=True, eq=False)
class Draw:
    """One set of revealed labels, and the `true` classes that it is judged by.

    Those belong to the `hidden` nodes or, if no label is hidden, to the labels that `folds` hold out.
    """

    rate: float
    run: int
    problem: Problem
    true: np.ndarray
    hidden: np.ndarray
    folds: Folds | None = None

    @classmethod
    def revealing(cls, graph: Graph, revealed: pd.Series, rate: float, run: int) -> "Draw | None":
        """As `of`, for any labels: some may be wrong, or of classes that the graph's own labels lack."""
        if not revealed.count():
            return None
        problem, classes = Problem.of(graph, revealed)
        hidden = np.flatnonzero(hidden_nodes(graph, revealed))
        true = class_codes(graph.labels, classes)[hidden]
        return cls.of(problem, hidden, np.where(true < 0, _UNSEEN, true), rate, run, seed=run)

    @classmethod
    def of(
        cls, problem: Problem, hidden: np.ndarray, true: np.ndarray, rate: float, run: int, seed: int
    ) -> "Draw | None":
        """None if there is nothing to judge by. `seed` deals the folds."""
        if len(hidden):
            return cls(rate, run, problem, true, hidden)
        if not can_validate(problem):
            return None
        folds = balanced_folds(problem, seed)
        return cls(rate, run, problem, problem.codes[folds.held], hidden, folds)

    def accuracy(self, predicted: np.ndarray) -> float:
        return np.count_nonzero(predicted == self.true) / len(self.true)

    def row(self, method: Method, value: float, predicted: np.ndarray) -> tuple:
        parameter = value if method.parameter else np.nan
        return method.name, self.rate, self.run, parameter, self.accuracy(predicted)


def sweep(
    graph: GraphLike,
    method: MethodLike = "BoP",
    values: Iterable[float] | None = None,
    rates: Iterable[float] = (0.1,),
    runs: int = RUNS,
    seed: int = 0,
) -> pd.DataFrame:
    """A method's accuracy at each value of its parameter, over many draws of the labels.

    Run r reveals the labels of `reveal(graph, rate, seed + r)` and is judged on the hidden ones. So the best
    value here has seen the hidden labels; `classify` tunes without them.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes. It may be partly labelled.
    method : str, function or Method
        As for `classify`.
    values : iterable of float, optional
        Of θ, λ or α. By default the stops of the slider for θ, and the tuning grid for the others.
    rates : iterable of float
        The shares of the labels to reveal, above 0 and at most 1. A rate that hides no label is judged as
        `assess` does, with the folds dealt afresh in each run.
    runs, seed : int
        How many draws to make at each rate, and the seed of the first.

    Returns
    -------
    DataFrame
        A row for each `rate`, `run` and `parameter`, with the `method` and its `accuracy`, from 0 to 1. The
        parameter is missing for a method that has none. A value that cannot be resolved on this graph is
        left out, with a warning.

    Raises
    ------
    InputError
        If the labels are too few to test on, or an argument is not valid.

    Examples
    --------
    >>> import bop
    >>> table = sweep(bop.load_dataset("karate"), values=[0.001, 10], rates=[0.2], runs=5)
    >>> table.groupby("parameter")["accuracy"].mean().idxmax().item()
    0.001
    """
    graph, chosen = as_graph(graph), method_named(method)
    tried, seed = _values(graph, chosen, values), whole_number(seed, "The seed")
    shares = _listed([checked_rate(rate) for rate in _each(rates)], "labelling rate")
    draws = list(_drawn(graph, shares, whole_number(runs, "The number of runs", 1), seed))
    tables, refused = [], {}
    for value in steps(tried, f"Sweeping {chosen.name}"):
        try:
            tables.append(at_value(draws, chosen, value))
        except ResolutionError as error:
            refused[value] = error
    if not tables:
        raise refused[tried[0]]
    if refused:
        left_out = f"{chosen.symbol} = {', '.join(map(number, refused))}"
        warn([f"Left out {left_out}, which cannot be resolved on this graph."])
    return in_order(tables)


def _drawn(graph: Graph, rates: list[float], runs: int, seed: int) -> Iterator[Draw]:
    """The draws that `reveal` makes, without a Series for each."""
    whole = Problem.of(graph, graph.labels)[0]
    for run in range(runs):
        queue = Queue.of(graph, whole.nodes, whole.codes, seed + run)
        in_node_order = np.argsort(queue.nodes)
        for rate in rates:
            shown = queue.shown(rate)[in_node_order]
            hidden = whole.only(~shown)
            if (
                draw := Draw.of(whole.only(shown), hidden.nodes, hidden.codes, rate, run, seed + run)
            ) is None:
                raise InputError(TOO_FEW)
            yield draw


def in_order(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(tables).sort_values(["rate", "run", "parameter"], kind="stable", ignore_index=True)


def at_value(draws: Sequence[Draw], method: Method, value: float) -> pd.DataFrame:
    """The table of `sweep` for one value. The draws of one run share their work, if the method can."""
    rows = []
    on_hidden = sorted((draw for draw in draws if not draw.folds), key=lambda draw: (draw.run, draw.rate))
    runs = [list(run) for _, run in groupby(on_hidden, lambda draw: draw.run)]
    share = len(on_hidden) / max(len(draws), 1)
    with part(0, share):
        for run in steps(runs):
            for draw, winners in zip(run, method.winners([each.problem for each in run], value), strict=True):
                rows.append(draw.row(method, value, winners[draw.hidden]))
    with part(share, 1):
        for place, draw in enumerate(steps([draw for draw in draws if draw.folds])):
            assert draw.folds
            if not place:  # A value that is refused with all labels is not tested with fewer.
                method.score(draw.problem, value)
            rows.append(draw.row(method, value, held_out_classes(draw.problem, method, value, draw.folds)))
    return pd.DataFrame(rows, columns=COLUMNS)


def tuned(draws: Sequence[Draw], method: Method) -> pd.DataFrame:
    """The table of `sweep` for draws at one rate, each at the value that `classify` would choose.

    The further column `decisive` says whether a draw's labels told any two values apart.
    """
    if method.parameter is None:
        return at_value(draws, method, method.default).assign(decisive=False)
    rows, on_hidden = [], [draw for draw in draws if not draw.folds]
    if on_hidden:
        pairs = zip(on_hidden, tune_each([draw.problem for draw in on_hidden], method), strict=True)
        # In the order of their values, so that each inverse is needed once.
        for draw, tuning in steps(sorted(pairs, key=lambda pair: pair[1].value)):
            tuning, scores = tuning.settled(partial(method.score, draw.problem))
            row = draw.row(method, tuning.value, scores.winners()[draw.hidden])
            rows.append((*row, is_decisive(tuning.accuracies)))
    for _, group in groupby((draw for draw in draws if draw.folds), lambda draw: draw.problem.key):
        alike = list(group)  # With no label hidden, draws differ only in their folds.
        problem, deals = alike[0].problem, [draw.folds for draw in alike if draw.folds]
        tuning = tune_each([problem], method)[0].settled(partial(method.score, problem))[0]
        for draw, predicted in zip(alike, tuned_held_out(problem, method, deals), strict=True):
            rows.append((*draw.row(method, tuning.value, predicted), is_decisive(tuning.accuracies)))
    return in_order([pd.DataFrame(rows, columns=[*COLUMNS, "decisive"])])


def _values(graph: Graph, method: Method, values: Iterable[float] | None) -> list[float]:
    if method.parameter is None:
        if values is not None:
            raise InputError(f"{method.name} has no parameter, so it takes no values.")
        return [method.default]
    if values is None and method.value is not None:
        return [method.value]
    if values is None:
        return list(theta_steps(graph) if method.uses_paths else method.on(graph).grid)
    return _listed([method.checked(value) for value in _each(values)], f"value of {method.symbol}")


def _each(values: object) -> Iterable[object]:
    """A single number stands for a list of one."""
    values = values.ravel().tolist() if isinstance(values, np.ndarray) else values
    return values if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _listed(numbers: list[float], what: str) -> list[float]:
    if not numbers:
        raise InputError(f"Give at least one {what}.")
    return sorted(set(numbers))
