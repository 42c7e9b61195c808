"""BoP+ against the paper's methods and other libraries, on the same labels.

No constant of BoP+ was chosen on these draws of labels. The other libraries get the graph without direction.
For every method, a node with no path to a label counts as wrong.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
from sklearn import datasets
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import scale
from sklearn.semi_supervised import LabelSpreading

import bop
from benchmarks import data, peers
from bop.catalogue.datasets import paper_datasets
from bop.classification.splits import known_codes, only
from bop.classifiers.registry import PLUS, STANDARD
from bop.graph.encoding import encoded

FIRST_SEED = 100
TUNED_ON = ("karate", "football", "polbooks", "polblogs", "drosophila", "digits")

Draw = Callable[[bop.Graph, int], pd.Series]


def share(rate: float) -> Draw:
    return lambda graph, seed: bop.reveal(graph, rate, seed)


def lopsided(graph: bop.Graph, seed: int) -> pd.Series:
    """A tenth of the labels, with one class four times as likely to be picked, and one of each at least."""
    (nodes, codes), random = known_codes(graph), np.random.default_rng(seed)
    odds = np.where(codes == seed % (codes.max() + 1), 4, 1)
    picked = random.choice(len(nodes), len(nodes) // 10, replace=False, p=odds / odds.sum())
    lacking = [random.choice(np.flatnonzero(codes == code)) for code in set(codes) - set(codes[picked])]
    return only(graph.labels, nodes[[*picked, *lacking]])


def draws(graph: bop.Graph, draw: Draw, most: int = 20) -> Iterator[pd.Series]:
    count = 20 if len(graph) < 300 else 5 if len(graph) < 5000 else 1
    return (draw(graph, seed) for seed in range(FIRST_SEED, FIRST_SEED + min(count, most)))


def scored(graph: bop.Graph, labels: pd.Series, predicted: np.ndarray) -> float:
    right = (predicted == graph.labels.to_numpy()) & graph.joined_to(labels.notna().to_numpy())
    return 100 * right[labels.isna() & graph.labels.notna()].mean()


def ours(graph: bop.Graph, labels: pd.Series, method: str) -> float:
    return 100 * (bop.classify(graph, labels, method).accuracy(graph.labels) or 0)


def all_methods(
    graph: bop.Graph, draw: Draw, methods: tuple[str, ...], most: int = 20, but: str = ""
) -> pd.Series:
    graph, rows = graph.with_features(None), []
    for labels in draws(graph, draw, most):
        others = peers.of_scikit_network(graph.undirected(), labels) | peers.of_graphlearning(
            graph.undirected(), labels
        )
        rows.append(
            {name: ours(graph, labels, name) for name in methods}
            | {name.split()[1]: scored(graph, labels, peer()) for name, peer in others.items() if name != but}
        )
    return pd.DataFrame(rows).mean()


def calibration(graph: bop.Graph) -> float:
    """The gap between confidence and accuracy, over five bins of equal width, each weighed by its nodes."""
    gaps = []
    for labels in draws(graph, share(0.1)):
        result = bop.classify(graph, labels, PLUS)
        guessed = ~result.given & ~result.unreached
        sure, right = result.confidence[guessed], (result.labels == graph.labels)[guessed]
        gaps.append(abs(np.bincount(np.minimum(5 * sure, 4).astype(int), sure - right)).sum() / len(sure))
    return 100 * float(np.mean(gaps))


def on_the_papers() -> None:
    graphs = [data.newsgroups(name, 400, 3) for name in paper_datasets()]
    cases = {"2%": share(0.02), "10%": share(0.1), "50%": share(0.5), "lopsided": lopsided}
    each = {
        name: pd.DataFrame(
            {
                graph.name: all_methods(graph, draw, (PLUS, "BoP", "RCT"), 3 if name == "50%" else 5)
                for graph in graphs
            }
        ).T
        for name, draw in cases.items()
    }
    _print(
        "The mean over the paper's sets", pd.DataFrame({name: table.mean() for name, table in each.items()})
    )
    best = {
        graph.name: max(
            np.mean([ours(graph, labels, name) for labels in draws(graph, share(0.1), 5)])
            for name in STANDARD
        )
        for graph in graphs
    }
    _print("Each at 10%", each["10%"].assign(eight=best))
    print(
        "The gap between BoP+'s confidence and its accuracy at 10%: "
        f"{np.mean(list(map(calibration, graphs))):.1f}"
    )


def on_others() -> None:
    groups = {
        "Graphs that the constants were chosen on": [
            *map(bop.load_dataset, TUNED_ON),
            *data.with_features(),
            *data.cornell_links(),
        ],
        "Graphs that they were not": data.unseen(),
    }
    for title, graphs in groups.items():
        table = pd.DataFrame(
            {graph.name: all_methods(graph, share(0.1), (PLUS, *STANDARD), but=peers.MBO) for graph in graphs}
        ).T
        table.insert(3, "eight", table[list(STANDARD)].max(axis=1))
        _print(f"{title}, at 10%, without features", table.drop(columns=list(set(STANDARD) - {"BoP", "RCT"})))


def features_alone(graph: bop.Graph, labels: pd.Series) -> float:
    table, known = encoded(graph.features), labels.notna().to_numpy()
    predicted = (
        LogisticRegression(C=10, max_iter=1000)
        .fit(table[known], labels[known].tolist())
        .predict(table[~known])
    )
    return 100 * (predicted == graph.labels[~known]).mean()


def on_features() -> None:
    rows = {
        graph.name: pd.DataFrame(
            {
                PLUS: ours(graph, labels, PLUS),
                "graph alone": ours(graph.with_features(None), labels, PLUS),
                "features alone": features_alone(graph, labels),
                "BoP": ours(graph, labels, "BoP"),
            }
            for labels in draws(graph, share(0.1))
        ).mean()
        for graph in data.with_features()
    }
    if rows:
        _print(
            "With features, at 10%; alone, they go to a logistic regression", _with_mean(pd.DataFrame(rows).T)
        )


def on_tables() -> None:
    loaders = {
        name: getattr(datasets, f"load_{name}") for name in ("iris", "wine", "breast_cancer", "digits")
    }
    tables = {name: load(return_X_y=True) for name, load in loaders.items()}
    tables["two moons"] = datasets.make_moons(500, noise=0.15, random_state=0)
    rows: dict[str, dict[str, float]] = {name: {} for name in tables}
    for name, (table, classes) in tables.items():
        graph = bop.neighbour_graph(table, labels=classes)
        for rate in (0.02, 0.1):
            drawn = list(draws(graph, share(rate)))
            rows[name][f"BoP+ {rate:.0%}"] = float(np.mean([ours(graph, labels, PLUS) for labels in drawn]))
            for kernel in ("rbf", "knn"):
                spread = partial(LabelSpreading(kernel).fit, scale(table))
                rows[name][f"{kernel} {rate:.0%}"] = float(
                    np.mean(
                        [
                            scored(graph, each, spread(each.fillna(-1).astype(int)).transduction_)
                            for each in drawn
                        ]
                    )
                )
    _print("Tables, against LabelSpreading with each kernel", _with_mean(pd.DataFrame(rows).T))


def _with_mean(table: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([table, table.mean().to_frame("mean").T])


def _print(title: str, table: pd.DataFrame) -> None:
    print(f"\n{title}\n{table.round(1).to_string()}", flush=True)


def main() -> None:
    warnings.simplefilter("ignore")  # The other libraries' own.
    for part in (on_features, on_tables, on_the_papers, on_others):
        part()
