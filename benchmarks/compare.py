"""What the Compare page computes for polbooks: five runs at five rates, all eight methods tuned."""

import numpy as np

import bop
from benchmarks.measure import seconds, show
from bop.classifiers.registry import methods_named

RUNS = 5


def main() -> None:
    graph = bop.load_dataset("polbooks")
    matrix = np.eye(len(graph)) + np.random.default_rng(0).random((len(graph), len(graph)))
    unit = seconds(lambda: np.linalg.inv(matrix), repeats=1001)
    time = seconds(lambda: bop.evaluate(graph, runs=RUNS), repeats=3)
    splits = len(bop.evaluate(graph, runs=RUNS, methods=["HF"]))
    values = sum(len(method.grid) for method in methods_named(None))
    print(f"{graph}: {splits} splits, each of which cross-validates {values} values on 10 folds.")
    show(
        ["work", "seconds", "inverses of that size"],
        [
            ("All splits", time, f"{time / unit:,.0f}"),
            ("One split", time / splits, f"{time / splits / unit:.0f}"),
        ],
    )
