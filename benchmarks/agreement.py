"""The large-graph estimates, forced onto graphs that the exact method can check. 10% are labelled."""

from scipy import stats

import bop
from benchmarks import data
from benchmarks.measure import show


def main() -> None:
    rows = []
    for graph in (
        data.cora(),
        bop.load_dataset("digits"),
        bop.load_dataset("polblogs"),
        bop.planted_partition(3000, mixing=0.3, imbalance=6),
    ):
        labels = bop.reveal(graph, 0.1)
        for theta in (1e-6, 0.001, 0.1, 1):
            rough, true = (
                bop.classify(graph, labels, theta=theta, exact=flag).labels for flag in (False, True)
            )
            same = (rough.to_numpy() == true.to_numpy())[labels.isna()].mean()
            between = (bop.betweenness(graph, theta, exact=flag) for flag in (False, True))
            rows.append((graph.name, theta, f"{same:.1%}", stats.spearmanr(*between).statistic))
    show(["graph", "θ", "same class", "rank correlation of betweenness"], rows)
