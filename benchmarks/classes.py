"""BoP at both limits at once: 200,000 nodes in 200 classes, at θ = 0.1 with 10% labelled."""

from functools import partial

import bop
from benchmarks.fairness import silence
from benchmarks.measure import show, verdict


def main() -> None:
    graph = bop.planted_partition(200_000, 200)
    row = silence("BoP", partial(bop.classify, graph, bop.reveal(graph, 0.1), theta=0.1))
    show(
        ["work", "seconds", "longest silence", "its target", "time's target"], [(*row, verdict(row[1], 300))]
    )
