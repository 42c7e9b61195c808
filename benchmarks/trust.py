"""The bias of the estimated accuracy, the search for rare classes and wrong labels, and suggestions.

Nothing was chosen on these draws of labels, whose seeds start at `FIRST_SEED`.
"""

import warnings
from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

import bop
from benchmarks import data
from benchmarks.measure import verdict
from bop.catalogue.datasets import paper_datasets
from bop.classification.splits import known_codes, only
from bop.classifiers.registry import PLUS, STANDARD
from bop.evaluation.standing import standing

FIRST_SEED = 100
SUGGESTED = 20


def some_of_each(graph: bop.Graph, counts: int | Sequence[int], seed: int) -> pd.Series:
    """So many labels of every class, or of each class in turn."""
    (nodes, codes), random = known_codes(graph), np.random.default_rng(seed)
    quotas = np.resize(counts, codes.max() + 1)
    picked = [random.permutation(nodes[codes == code])[:quota] for code, quota in enumerate(quotas)]
    return only(graph.labels, np.concatenate(picked))


def bias(graph: bop.Graph, method: str, counts: int | Sequence[int], seeds: Iterable[int]) -> float:
    """The mean estimate less the mean accuracy on the hidden nodes, in points."""
    gaps = []
    for seed in seeds:
        labels = some_of_each(graph, counts, seed)
        estimate, truth = (
            standing(each, labels, method).accuracy for each in (graph.with_labels(labels), graph)
        )
        assert estimate is not None and truth is not None
        gaps.append(estimate - truth)
    return 100 * float(np.mean(gaps))


def spoilt(graph: bop.Graph, seed: int, share: float = 0.1) -> tuple[pd.Series, pd.Index]:
    """30% of the labels, with `share` of them changed to another class, and the nodes of those."""
    labels, random = bop.reveal(graph, 0.3, seed), np.random.default_rng(seed)
    wrong = labels.dropna().sample(frac=share, random_state=random).index
    for node in wrong:
        others = [name for name in graph.classes if name != labels[node]]
        labels[node] = others[random.integers(len(others))]
    return labels, wrong


def detection(graph: bop.Graph, method: str, seeds: Iterable[int]) -> pd.Series:
    """The area under the ROC curve of `support`, and the precision and recall of `doubtful`."""
    areas, flagged, flipped = [], [], []
    for seed in seeds:
        labels, wrong = spoilt(graph, seed)
        table = bop.check_labels(graph, labels, method)
        flipped.append(table.index.isin(wrong))
        flagged.append(table["doubtful"].to_numpy())
        areas.append(roc_auc_score(flipped[-1], -table["support"].fillna(2)))
    flags, flips = np.concatenate(flagged), np.concatenate(flipped)
    found = (flags & flips).sum()
    return pd.Series(
        {"area": np.mean(areas), "precision": found / max(flags.sum(), 1), "recall": found / flips.sum()}
    )


def taught(graph: bop.Graph, seed: int, at_once: int | None) -> float:
    """The accuracy of BoP+ after one label a class and 20 more: `at_once` at a time, or else at random."""
    labels = some_of_each(graph, 1, seed)
    for _ in range(SUGGESTED // (at_once or SUGGESTED)):
        if at_once:
            nodes = bop.suggest(graph, labels, count=at_once)
        else:
            nodes = labels[labels.isna()].sample(SUGGESTED, random_state=seed).index
        labels[nodes] = graph.labels[nodes]
    return 100 * (bop.classify(graph, labels, PLUS).accuracy(graph.labels) or 0)


def _seeds(count: int) -> range:
    return range(FIRST_SEED, FIRST_SEED + count)


def biases() -> None:
    graphs = {
        "planted, 3 classes": bop.planted_partition(300, 3),
        "planted, 5 classes": bop.planted_partition(300, 5, mixing=0.3),
        **{name: data.newsgroups(name, *size) for name, size in data.NEWSGROUPS.items()},
    }
    for count, bound in ((3, 12), (5, 8)):
        rows = {
            name: {method: bias(graph, method, count, _seeds(10)) for method in (PLUS, *STANDARD)}
            for name, graph in graphs.items()
        }
        table = pd.DataFrame(rows).T
        table.loc["mean"] = table.mean()
        print(f"Estimate less truth at {count} labels a class, in points", table.round(1), sep="\n")
        print("The worst method's mean,", verdict(table.loc["mean"].abs().max(), bound), flush=True)


def wrong_labels() -> None:
    rows = {graph.name: detection(graph, PLUS, _seeds(3)) for graph in data.paper(paper_datasets())}
    table = pd.DataFrame(rows).T
    table.loc["mean"] = table.mean()
    print("Finding the wrong tenth of the labels", table.round(3), sep="\n")
    print("The mean area,", verdict(table.loc["mean", "area"], at_least=0.93), flush=True)


def suggestions() -> None:
    ways = {"at random": None, "one at a time": 1, "all at once": SUGGESTED}
    rows = {
        graph.name: {way: np.mean([taught(graph, seed, ways[way]) for seed in _seeds(10)]) for way in ways}
        for graph in data.paper(["ng1", "ng4", "ng7", "cornell", "washington", "imdb", "football"])
    }
    table = pd.DataFrame(rows).T
    table.loc["mean"] = means = table.mean()
    print(f"Accuracy after {SUGGESTED} more labels", table.round(1), sep="\n")
    for way, gain in (means - means["at random"]).iloc[1:].items():
        print(f"The gain {way} is {gain:.1f},", verdict(gain, at_least=3), flush=True)


def rare_classes() -> None:
    graphs = {
        "a clear community": data.rare_class(seed=FIRST_SEED),
        "a faint one": data.rare_class(0.1, 0.003, FIRST_SEED),
        "no community": bop.planted_partition(1000, 2, imbalance=19, seed=FIRST_SEED),
    }
    rows = []
    for (name, graph), draw, method in product(graphs.items(), ("5 a class", "2%"), (PLUS, "BoP")):
        rare = graph.labels == graph.labels.value_counts().idxmin()
        for seed in _seeds(10):
            labels = bop.reveal(graph, 0.02, seed) if draw == "2%" else some_of_each(graph, 5, seed)
            with warnings.catch_warnings(action="ignore", category=bop.InputWarning):
                result = bop.classify(graph, labels, method)
            right = 100 * (result.labels == graph.labels)[~result.given]
            rows.append((name, draw, method, right.mean(), right[rare].mean(), 100 * bool(result.warnings)))
    table = pd.DataFrame(rows, columns=["graph", "labels", "method", "accuracy", "rare found", "warned"])
    means = table.groupby(["graph", "labels", "method"], sort=False).mean()
    print("Classes of 950 and 50 nodes, in percent", means.round(1), sep="\n", flush=True)


def main() -> None:
    rare_classes()
    biases()
    wrong_labels()
    suggestions()
