"""BoP+ on the graphs on which graph neural networks are usually compared, and beside three of them.

Every method gets the same labels, and none for validation. No constant of BoP+ was chosen on these draws.
Without the extra `networks`, only BoP+ is measured.
"""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from itertools import count

import networkx as nx
import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

import bop
from benchmarks import data
from benchmarks.measure import seconds, show, verdict
from benchmarks.trust import FIRST_SEED, some_of_each
from bop.classifiers.registry import PLUS
from bop.graph.labels import class_codes

Classifier = Callable[[bop.Graph, pd.Series], np.ndarray]
"""Gives probabilities, nodes × classes."""

DRAWS: dict[str, Callable[[bop.Graph, int], pd.Series]] = {
    "1 a class": lambda graph, seed: some_of_each(graph, 1, seed),
    "5 a class": lambda graph, seed: some_of_each(graph, 5, seed),
    "10%": lambda graph, seed: bop.reveal(graph, 0.1, seed),
}
BY_AREA = ("minesweeper",)
"""Scored by the area under the ROC curve, as is usual, since one class has most of the nodes."""


def plus(graph: bop.Graph, labels: pd.Series) -> np.ndarray:
    return bop.classify(graph, labels, PLUS).shares.to_numpy()


def measured(graph: bop.Graph, chances: np.ndarray, tested: np.ndarray) -> dict[str, float]:
    """The score, and how far the mean confidence is from the accuracy, in points."""
    truth, chances = class_codes(graph.labels, graph.classes)[tested], chances[tested]
    accuracy = ((chances.argmax(axis=1) == truth) & chances.any(axis=1)).mean()
    score = roc_auc_score(truth, chances[:, 1]) if graph.name in BY_AREA else accuracy
    sure = chances.max(axis=1).mean()
    return {
        "score": 100 * score,
        "sure": 100 * sure,
        "right": 100 * accuracy,
        "off": 100 * abs(sure - accuracy),
    }


def mean_of(classifier: Classifier, graph: bop.Graph, draw: str, draws: int) -> pd.Series:
    drawn = (DRAWS[draw](graph, seed) for seed in range(FIRST_SEED, FIRST_SEED + draws))
    return pd.DataFrame(
        measured(graph, classifier(graph, labels), labels.isna().to_numpy()) for labels in drawn
    ).mean()


def on_public_split(classifiers: dict[str, Classifier], graphs: list[bop.Graph]) -> None:
    for graph in graphs:
        if graph.name == "cora" and (split := data.public_split(graph.name)):
            for name, classifier in classifiers.items():
                score = measured(graph, classifier(graph, graph.labels.where(split[0])), split[1])["score"]
                print(f"{name} on Cora's public split, from its 140 training labels: {score:.1f}", flush=True)


def alone(graphs: list[bop.Graph]) -> None:
    classes = np.random.default_rng(FIRST_SEED).integers(2, size=1000)
    noise = bop.as_graph(nx.gnm_random_graph(1000, 4000, seed=FIRST_SEED), labels=classes)
    for draw in DRAWS:
        table = pd.DataFrame({graph.name: mean_of(plus, graph, draw, 10) for graph in graphs}).T
        table.loc["mean"] = table.mean()
        table.loc["pure noise"] = mean_of(plus, noise, draw, 10)
        print(f"BoP+ with labels {draw}, the mean of ten draws", table.round(1), sep="\n", flush=True)


def compared(classifiers: dict[str, Classifier], graphs: list[bop.Graph]) -> None:
    for draw in ("5 a class", "10%"):
        rows = {
            graph.name: {name: mean_of(each, graph, draw, 3)["score"] for name, each in classifiers.items()}
            for graph in graphs
        }
        table = pd.DataFrame(rows).T
        table.loc["mean"] = table.mean()
        print(f"With labels {draw}, the mean of three draws", table.round(1), sep="\n", flush=True)


def times(gcn: Classifier, graphs: list[bop.Graph]) -> None:
    rows, seeds = [], count()

    def new_labels(graph: bop.Graph) -> None:
        plus(graph, bop.reveal(graph, 0.1, next(seeds)))

    for graph in graphs:
        unit, work = (
            seconds(partial(gcn, graph, bop.reveal(graph, 0.1)), repeats=1),
            partial(new_labels, graph),
        )
        first, later = seconds(work, repeats=3) / unit, seconds(work, work, repeats=3) / unit
        rows.append((graph.name, unit, first, verdict(first, 1), later, verdict(later, 0.2)))
    show(["graph", "GCN, seconds", "first call, in GCNs", "target", "new labels", "their target"], rows)


def main() -> None:
    graphs = data.standard()
    alone(graphs)
    if find_spec("torch_geometric") is None:
        on_public_split({PLUS: plus}, graphs)
        print("To compare with the networks, install the extra: pip install '.[networks]'")
        return
    from benchmarks.neural import NETWORKS, trained

    classifiers: dict[str, Classifier] = {PLUS: plus} | {name: partial(trained, name) for name in NETWORKS}
    on_public_split(classifiers, graphs)
    compared(classifiers, graphs)
    times(classifiers["GCN"], [data.worded(3300, 3700), *graphs])
