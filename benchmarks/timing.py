"""The paper's timing table: one classification at a fixed parameter, from an empty cache."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

import bop
from benchmarks import data
from benchmarks.measure import seconds, show
from bop.classifiers.registry import METHODS, STANDARD


def in_blocks(graph: bop.Graph, classes: int, name: str) -> bop.Graph:
    """The graph with consecutive nodes in classes of equal size, as the paper makes NG10 and NG11 of NG7."""
    labels = pd.Series(np.arange(len(graph)) * classes // len(graph), index=graph.nodes)
    return replace(graph.with_labels(labels), name=f"{name}, from {graph.name}")


def main() -> None:
    five = data.ng7()
    rows = []
    for graph in (data.newsgroups("ng1", 400, 2), in_blocks(five, 2, "ng10"), in_blocks(five, 10, "ng11")):
        labels = bop.reveal(graph, 0.1)
        times = []
        for method in map(METHODS.__getitem__, STANDARD):
            value = method.keywords(method.default)
            times.append(seconds(partial(bop.classify, graph, labels, method.name, **value), repeats=21))
        rows.append((graph.name, *(1000 * time for time in times)))
    print("Milliseconds, 10% labelled, the median of 21.")
    show(["graph", *STANDARD], rows)
