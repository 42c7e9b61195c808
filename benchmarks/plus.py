"""What BoP+ costs, and what it costs to make a graph of a table."""

from functools import partial
from itertools import count

import numpy as np
from sklearn.neighbors import kneighbors_graph

import bop
from benchmarks import data, peers
from benchmarks.measure import peak_gigabytes, seconds, show, verdict
from bop.classifiers.registry import PLUS


def classify_cora() -> None:
    graph = data.cora_full()
    bop.classify(graph, bop.reveal(graph, 0.1), PLUS)


def on_cubes() -> list[tuple[str, float, str]]:
    rows, times = [], {}
    for side, rate in ((39, 0.1), (39, 0.001), (58, 0.1)):
        graph = data.cube(side)
        labels = bop.reveal(graph, rate)
        times[side, rate] = seconds(partial(bop.classify, graph, labels, PLUS), repeats=3)
        peer = peers.of_scikit_network(graph, labels)["scikit-network DiffusionClassifier"]
        ratio = times[side, rate] / seconds(peer)
        rows.append(
            (f"A {side}³ grid at {rate:.1%}, in runs of DiffusionClassifier", ratio, verdict(ratio, 40))
        )
    growth = times[58, 0.1] / times[39, 0.1] / (58 / 39) ** 3
    return [*rows, ("From 39³ to 58³, the growth of the time for each node", growth, verdict(growth, 1.5))]


def main() -> None:
    graph, seeds, rows = data.ng7(), count(), []
    unit = seconds(partial(np.linalg.inv, np.eye(len(graph)) + graph.adjacency.toarray()), repeats=15)

    def new_labels(rate: float) -> None:
        bop.classify(graph, bop.reveal(graph, rate, next(seeds)), PLUS)

    for rate in (0.1, 0.5, 0.9):
        ratio = seconds(partial(new_labels, rate), partial(new_labels, rate)) / unit
        rows.append((f"New labels on {graph.name} at {rate:.0%}, in inverses", ratio, verdict(ratio, 5)))
    large = data.cora_full()
    classify = partial(bop.classify, large, bop.reveal(large, 0.1))
    ratio = seconds(partial(classify, PLUS), repeats=3) / seconds(partial(classify, theta=0.1), repeats=3)
    rows.append((f"{large.name}, in runs of BoP at θ = 0.1", ratio, verdict(ratio, 3)))
    rows.append((f"{large.name}, GB at the peak", peak := peak_gigabytes(classify_cora), verdict(peak, 2)))
    rows += on_cubes()
    for columns in (8, 50):
        table = np.random.default_rng(0).normal(size=(50_000, columns))
        own, peer = (
            seconds(partial(join, table, 10), repeats=1) for join in (bop.neighbour_graph, kneighbors_graph)
        )
        rows.append((f"50,000 × {columns} joined in {own:.1f} s, in runs of scikit-learn's", own / peer, ""))
    show(["work", "cost", "target"], rows)
