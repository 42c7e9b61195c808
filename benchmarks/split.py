"""One split of the paper's protocol: ours, against a fresh solve for every fold and parameter."""

import numpy as np
import pandas as pd

import bop
from benchmarks import data, printed
from benchmarks.measure import seconds, show, verdict
from bop.classifiers.base import Problem
from bop.classifiers.folds import FOLDS, inner_folds
from bop.classifiers.method import Method
from bop.classifiers.registry import methods_named

RATE = 0.5
RUNS = 5


def afresh(graph: bop.Graph, labels: pd.Series, method: Method) -> np.ndarray:
    """Tune and classify, sharing nothing. Returns the class number of each node."""
    problem, dense = Problem.of(graph, labels)[0], graph.adjacency.toarray()
    folds = inner_folds(problem, 0).of

    def winners(keep: np.ndarray, value: float) -> np.ndarray:
        indicator = np.zeros((len(graph), problem.class_count))
        indicator[problem.nodes[keep], problem.codes[keep]] = 1
        with np.errstate(all="ignore"):
            return printed.scores(method.name, dense, indicator, value).argmax(axis=1)

    def correct(value: float) -> int:
        return sum(
            (winners(folds != fold, value)[problem.nodes] == problem.codes)[folds == fold].sum()
            for fold in range(FOLDS)
        )

    return winners(folds >= 0, max(method.grid, key=correct, default=method.default))


def main() -> None:
    graph = data.ng7()
    labels = bop.rotations(graph, RATE)[0]
    print(f"{graph}, {RATE:.0%} labelled, all eight methods tuned.")
    ours = seconds(lambda: bop.evaluate(graph, [RATE], RUNS), repeats=1) / (RUNS * FOLDS)
    theirs = seconds(lambda: [afresh(graph, labels, method) for method in methods_named(None)], repeats=1)
    show(
        ["how", "seconds per split", "times cheaper", "target"],
        [
            ("Solving afresh", theirs, 1, ""),
            (
                f"bop.evaluate, {RUNS} runs from an empty cache",
                ours,
                theirs / ours,
                verdict(theirs / ours, None, 50),
            ),
        ],
    )
