"""The work behind a move of each slider, in units of one `numpy.linalg.inv` of the same size."""

from functools import partial
from itertools import count

import numpy as np
import pandas as pd

import bop
from benchmarks import data, peers, printed
from benchmarks.measure import seconds, show, verdict
from bop.classifiers.registry import STANDARD


def main() -> None:
    graph = data.ng7()
    labels, seeds = bop.reveal(graph, 0.1), count(1)
    dense, indicator = graph.adjacency.toarray(), pd.get_dummies(labels).to_numpy(dtype=float)
    matrix = np.eye(len(graph)) - 0.5 * printed.transitions(dense)
    unit = seconds(lambda: np.linalg.inv(matrix), repeats=15)
    print(f"{graph}, 10% labelled. One inverse takes {unit:.3f} s.")

    def row(
        name: str, time: float, predicted: np.ndarray | None = None, target: float | None = None
    ) -> tuple:
        accuracy = "" if predicted is None else peers.accuracy(graph, labels, predicted)
        return name, time / unit, accuracy, verdict(time / unit, target)

    def ours(theta: float, known: pd.Series = labels) -> np.ndarray:
        result = bop.classify(graph, known, theta=theta)
        bop.betweenness(graph, theta)
        return result.labels.to_numpy()

    def as_printed(theta: float) -> np.ndarray:
        with np.errstate(all="ignore"):
            z = printed.fundamental(dense, theta)
            printed.betweenness(z)
            return np.array(graph.classes)[printed.class_scores(z, indicator).argmax(axis=1)]

    def new_rate(rate: float, theta: float = 0.1) -> None:
        ours(theta, bop.reveal(graph, rate, next(seeds)))

    def all_tuned(rate: float) -> None:
        known = bop.reveal(graph, rate, next(seeds))
        for name in STANDARD:
            bop.classify(graph, known, name)

    rows = []
    for theta, target in ((1e-6, 3), (0.1, 3), (1, 3), (10, 20), (100, 20)):
        for name, work, limit in (("", ours, target), (", as printed", as_printed, None)):
            time = seconds(partial(work, theta), repeats=5 if theta < 10 else 3)
            rows.append(row(f"New θ = {theta:g}{name}", time, work(theta), limit))
    rows.append(row("A θ seen before", seconds(partial(ours, 0.1), partial(ours, 0.1)), target=0.3))
    for name, move, most in (
        ("BoP", new_rate, 0.3),
        ("BoP at θ = 100", partial(new_rate, theta=100), 0.3),
        ("all eight tuned", all_tuned, 10),
    ):
        for rate in (0.1, 0.5, 0.9):
            time = seconds(partial(move, rate), partial(move, rate))
            rows.append(row(f"New rate {rate:.0%}, {name}", time, target=most))
    for name, peer in (peers.of_networkx(graph, labels) | peers.of_scikit_network(graph, labels)).items():
        rows.append(row(name, seconds(peer, repeats=3), peer()))
    show(["work", "inverses", "accuracy", "target"], rows)
