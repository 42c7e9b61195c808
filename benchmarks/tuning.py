"""What tuning gains or costs each method when labels are few, against its default."""

import warnings
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

import bop
from benchmarks import data
from benchmarks.measure import show
from bop.catalogue.datasets import paper_datasets
from bop.classifiers.registry import METHODS, STANDARD

TUNED = [name for name in STANDARD if METHODS[name].parameter]
CASES: dict[str, Callable[[int], int]] = {  # The number of labels for the class in each place
    "2 a class": lambda _: 2,
    "3 a class": lambda _: 3,
    "5 a class": lambda _: 5,
    "12, 4, 2, 12 …": lambda place: (12, 4, 2)[place % 3],
    "1, then 5 a class": lambda place: 5 if place else 1,
}


def few_labels(graph: bop.Graph, count_for: Callable[[int], int], seed: int) -> pd.Series:
    """The classes take their places in a random order."""
    random, nodes = np.random.default_rng(seed), []
    for place, code in enumerate(random.permutation(len(graph.classes))):
        members = np.flatnonzero(graph.labels == graph.classes[code])
        nodes += random.permutation(members)[: count_for(place)].tolist()
    return graph.labels.iloc[nodes]


def gains(graph: bop.Graph, count_for: Callable[[int], int], draws: int) -> Iterator[list[float]]:
    """For each draw, the points by which each method's tuned accuracy is above its default's."""
    for seed in range(draws):
        labels, row = few_labels(graph, count_for, seed), []
        for name in TUNED:
            default = METHODS[name].keywords(METHODS[name].on(graph).default)
            tuned, fixed = (bop.classify(graph, labels, name, **each) for each in ({}, default))
            row.append(100 * ((tuned.accuracy(graph.labels) or 0) - (fixed.accuracy(graph.labels) or 0)))
        yield row


def report(title: str, graphs: list[bop.Graph], draws: int) -> None:
    found: dict[str, list[list[float]]] = {name: [] for name in CASES}
    for graph in graphs:
        for name, count_for in CASES.items():
            found[name] += gains(graph, count_for, draws)
    print(f"{title}: {len(graphs)} graphs, {draws} draws each")
    show(["labels", *TUNED], [(name, *np.mean(rows, axis=0).round(1)) for name, rows in found.items()])


def main() -> None:
    warnings.simplefilter("ignore", bop.InputWarning)
    report("The paper's data", data.paper(paper_datasets()), 8)
    large = [bop.planted_partition(6000, classes, mixing=0.15, seed=classes) for classes in (3, 5)]
    report("The large-graph path, on 6,000 planted nodes", large, 4)
