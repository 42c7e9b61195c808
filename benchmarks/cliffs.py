"""Ordinary requests that are at risk of costing far more than their neighbours. 10% are labelled."""

import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import bop
from benchmarks import data
from benchmarks.measure import seconds, show, verdict
from bop.classification.tuning import tune_each
from bop.classifiers.base import Problem
from bop.classifiers.registry import METHODS

Row = tuple[str, float, float, str, str]


def row(work: str, time: float, unit: float, of: str, at_most: float | None = None) -> Row:
    return work, time, time / unit, of, verdict(time / unit, at_most)


def inverse_seconds(size: int) -> float:
    return seconds(
        partial(np.linalg.inv, size * np.eye(size) - np.random.default_rng(0).random((size, size)))
    )


def python_seconds(*words: str, repeats: int) -> float:
    run = partial(subprocess.run, [sys.executable, *words], check=True, capture_output=True)
    return seconds(run, repeats=repeats)


def tuned_theta() -> list[Row]:
    """Also prints the accuracy beside that of tuning on the whole grid, with each fold held out in turn."""
    graph, rows, accuracies = data.cora_full(), [], []
    for seed in range(3):
        labels = bop.reveal(graph, 0.1, seed)
        unit = seconds(partial(bop.classify, graph, labels, theta=0.1), repeats=1)
        time = seconds(partial(bop.classify, graph, labels), repeats=1)
        rows.append(row(f"Tuned θ on {graph.name}, seed {seed}", time, unit, "one θ", 3))
        ours, problem = bop.classify(graph, labels), Problem.of(graph, labels)[0]
        best = tune_each([problem], replace(METHODS["BoP"], roughly=None))[0].value
        own, whole = (
            100 * (each.accuracy(graph.labels) or 0)
            for each in (ours, bop.classify(graph, labels, theta=best))
        )
        accuracies.append(
            (seed, ours.parameter, f"{own:.2f}", best, f"{whole:.2f}", verdict(whole - own, 0.5))
        )
    show(["seed", "θ", "accuracy, %", "the whole grid's θ", "its accuracy", "points lost"], accuracies)
    return rows


def steep_theta() -> list[Row]:
    graph = data.newsgroups("ng8", 999, 5)
    labels = bop.reveal(graph, 0.1)
    time = seconds(lambda: (bop.classify(graph, labels, theta=100), bop.betweenness(graph, 100)))
    return [row(f"θ = 100 on {graph.name}", time, inverse_seconds(len(graph)), "an inverse", 20)]


def command() -> list[Row]:
    unit = python_seconds("-c", "import numpy", repeats=15)
    rows = [row("bop --help", python_seconds("-m", "bop", "--help", repeats=15), unit, "import numpy", 2)]
    graph = bop.planted_partition(12_000)
    with tempfile.TemporaryDirectory() as folder:
        edges, labels = Path(folder, "edges.txt"), Path(folder, "labels.csv")
        np.savetxt(edges, np.transpose(graph.adjacency.nonzero()), fmt="%d")
        bop.reveal(graph, 0.1).reset_index(drop=True).dropna().rename("class").rename_axis("node").to_csv(
            labels
        )
        words = "-m", "bop", "classify", str(edges), "--labels", str(labels)
        whole, less = (python_seconds(*words, *flag, repeats=3) for flag in ([], ["--no-betweenness"]))
    return [*rows, row("bop classify --no-betweenness, 12,000 nodes", less, whole, "without the flag")]


def refusal() -> list[Row]:
    graph = bop.as_graph(nx.to_scipy_sparse_array(nx.grid_2d_graph(447, 447)))

    def refused() -> None:
        try:
            bop.betweenness(graph, 1)
        except bop.ResolutionError:
            return
        raise RuntimeError("The betweenness was not refused.")

    unit = seconds(partial(bop.betweenness, graph, 0.1), repeats=1)
    return [row("Refusing betweenness at θ = 1, 447 × 447 mesh", seconds(refused), unit, "giving it at 0.1")]


def main() -> None:
    parts = tuned_theta, steep_theta, command, refusal
    show(["work", "seconds", "ratio", "to", "target"], [each for part in parts for each in part()])
