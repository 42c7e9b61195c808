"""All seven baselines, each tuned, on the full Cora graph with 10% labelled."""

from functools import partial

import bop
from benchmarks import data, peers
from benchmarks.measure import seconds, show, verdict
from bop.classifiers.registry import BASELINES


def main() -> None:
    graph = data.cora_full()
    labels = bop.reveal(graph, 0.1)
    name = "scikit-network DiffusionClassifier"
    unit = seconds(peers.of_scikit_network(graph, labels)[name], repeats=9)
    # The cache starts empty and is then kept, as on the Explore page.
    times = {
        method: seconds(partial(bop.classify, graph, labels, method), before=lambda: None, repeats=1)
        for method in BASELINES
    }
    total = sum(times.values())
    print(f"{graph}, {len(graph.classes)} classes")
    show(
        ["method", "seconds", "ratio", "target"],
        [
            (name, unit, 1, ""),
            *((method, time, time / unit, "") for method, time in times.items()),
            ("All seven", total, total / unit, verdict(total / unit, 150)),
        ],
    )
