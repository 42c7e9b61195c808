"""The large-graph method at θ = 0.1 with 10% labelled: against a peer, and as the graph grows."""

import tracemalloc
from functools import partial

import bop
from benchmarks import data, peers
from benchmarks.measure import peak_gigabytes, seconds, show, verdict
from bop.support.cache import CACHE

THETA = 0.1


def classify_cora() -> None:
    graph = data.cora_full()
    bop.classify(graph, bop.reveal(graph, 0.1), theta=THETA)


def against_diffusion() -> None:
    graph = data.cora_full()
    labels = bop.reveal(graph, 0.1)
    name = "scikit-network DiffusionClassifier"
    peer, ours = (
        peers.of_scikit_network(graph, labels)[name],
        partial(bop.classify, graph, labels, theta=THETA),
    )
    unit, time = seconds(peer), seconds(ours, repeats=3)
    print(f"{graph}, {len(graph.classes)} classes")
    show(
        ["method", "seconds", "ratio", "accuracy", "target"],
        [
            (name, unit, 1, peers.accuracy(graph, labels, peer()), ""),
            ("BoP", time, time / unit, f"{ours().accuracy(graph.labels):.1%}", verdict(time / unit, 12)),
        ],
    )
    peak = peak_gigabytes(classify_cora)
    print(f"BoP peaks at {peak:.2f} GB ({verdict(peak, 2)})")


def costs_at(nodes: int) -> dict[str, float]:
    graph = bop.planted_partition(nodes)
    classify = partial(bop.classify, graph, bop.reveal(graph, 0.1), theta=THETA)
    costs = {
        "Classes, seconds": seconds(classify),
        "Betweenness, seconds": seconds(partial(bop.betweenness, graph, THETA), repeats=1),
    }
    CACHE.clear()
    tracemalloc.start()
    classify()
    costs["Classes, MB allocated at the peak"] = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return costs


def main() -> None:
    against_diffusion()
    small, large = costs_at(10_000), costs_at(100_000)
    print("Planted partitions of 3 classes and mean degree 8")
    ratios = {name: large[name] / small[name] for name in small}
    show(
        ["cost", "10,000 nodes", "100,000 nodes", "ratio", "target"],
        [(name, small[name], large[name], ratio, verdict(ratio, 15)) for name, ratio in ratios.items()],
    )
