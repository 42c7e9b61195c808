"""The paper's experiment and its statistics."""

import hopeless
import numpy as np
import pandas as pd
import pytest
from graphs import random_graph
from scipy import stats
from shared_data import external

import bop
from bop.catalogue.datasets import paper_datasets
from bop.classifiers.base import Problem
from bop.classifiers.folds import inner_folds
from bop.classifiers.registry import METHODS, STANDARD
from bop.evaluation import paper
from bop.evaluation.protocol import evaluate_run


@pytest.mark.parametrize("rate", [0.1, 0.3, 0.9])
def test_rotations_reveal_every_node_equally_often_and_every_class_in_proportion(rate):
    graph = bop.load_dataset("polbooks")
    splits = bop.rotations(graph, rate, run=2)
    assert (sum(labels.notna() for labels in splits) == round(10 * rate)).all()
    if rate == 0.1:
        assert all(
            (abs(labels.value_counts() - graph.labels.value_counts() / 10) < 1).all() for labels in splits
        )
    assert not splits[0].equals(bop.rotations(graph, rate, run=3)[0])


def by_the_papers_rule(graph, labels, method):
    """Classify without each of ten stratified folds, at each value. The first best of the grid wins."""
    problem, method = Problem.of(graph, labels)[0], method.on(graph)
    folds, known = inner_folds(problem, 0).of, labels.dropna()
    if method.parameter is None or (known.value_counts() > 1).sum() < 2:
        return method.default

    def right(value):
        parts = [(known[folds != fold], known[folds == fold]) for fold in set(folds)]
        guesses = (
            bop.classify(graph, rest, method.name, **method.keywords(value)).labels[out.index] == out
            for rest, out in parts
        )
        return sum(each.sum() for each in guesses)

    counts = [right(value) for value in method.grid]
    assert len(known) >= 10
    return method.grid[int(np.argmax(counts))] if any(counts) else method.default


@hopeless.LOPSIDED
@hopeless.STRANDED
@pytest.mark.parametrize(
    ("graph", "rate"),
    [
        (bop.load_dataset("polbooks"), 0.1),
        (bop.load_dataset("karate"), 0.5),
        (random_graph(0, 70, 0.03, 2, classes=6, labelled=0.8), 0.3),
    ],
)
def test_the_fast_evaluation_follows_the_papers_rule_fold_by_fold(graph, rate):
    table = bop.evaluate(graph, rates=[rate], runs=1, seed=4)
    assert list(table.columns) == ["method", "rate", "run", "rotation", "parameter", "accuracy"]
    assert len(table) == 80
    splits = bop.rotations(graph, rate, 0, seed=4)
    for row in table.itertuples():
        labels = splits[row.rotation]
        value = by_the_papers_rule(graph, labels, METHODS[row.method]) if row.rotation < 3 else row.parameter
        result = bop.classify(graph, labels, row.method, **METHODS[row.method].keywords(value))
        assert row.accuracy == result.accuracy(graph.labels)
        assert row.parameter == result.parameter or (result.parameter is None and np.isnan(row.parameter))


@hopeless.LOPSIDED
@pytest.mark.parametrize("method", list(METHODS))
def test_hidden_labels_change_no_prediction(method, monkeypatch):
    graph = bop.load_dataset("polbooks")
    revealed = bop.rotations(graph, 0.3)[0]
    scrambled = graph.with_labels(
        revealed.fillna(pd.Series(np.resize(graph.classes, 105), index=graph.nodes))
    )
    assert not scrambled.labels.equals(graph.labels)
    monkeypatch.setattr("bop.evaluation.protocol.rotations", lambda *_: [revealed] * 10)
    outcomes = []
    for each in (graph, scrambled):
        bop.support.cache.CACHE.clear()
        run = evaluate_run(each, 0.3, 0, 0, [METHODS[method]])
        predicted = run.confusion[method].sum(axis=0).tolist()
        outcomes.append(
            (
                bop.classify(each, revealed, method).labels.tolist(),
                predicted,
                run.table["parameter"].fillna(0).tolist(),
            )
        )
    assert outcomes[0] == outcomes[1]


def test_a_seed_reproduces_a_run_whatever_else_is_asked_for():
    graph = bop.load_dataset("karate")
    small = bop.evaluate(graph, [0.3], 1, seed=1, methods=["rct"])
    large = bop.evaluate(graph, [0.1, 0.3], 2, seed=1, methods=["HF", "RCT"])
    pd.testing.assert_frame_equal(
        large.query("method == 'RCT' and rate == 0.3 and run == 0").reset_index(drop=True), small
    )
    assert not bop.evaluate(graph, [0.3], 1, seed=2, methods=["RCT"]).equals(small)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"rates": [0.99]}, "99% reveals all 34 labels"),
        ({"rates": [1]}, "below 1"),
        ({"rates": [0]}, "above 0"),
        ({"rates": [float("nan")]}, "above 0"),
        ({"rates": []}, "at least one"),
        ({"runs": 0}, "runs"),
        ({"methods": ["x"]}, "no method"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.evaluate(bop.load_dataset("karate"), **arguments)


def test_too_few_labels():
    with pytest.raises(bop.InputError, match=r"at least 10 labelled nodes, .* this graph has 5"):
        bop.evaluate(random_graph(0))


def results(accuracies, graph="g"):
    rows = [
        (graph, method, 0.1, run, value)
        for method, values in accuracies.items()
        for run, value in enumerate(values)
    ]
    return pd.DataFrame(rows, columns=["graph", "method", "rate", "run", "accuracy"])


def test_intervals_and_tests_are_those_of_scipy():
    a, b = np.random.default_rng(0).normal([[0.8], [0.78]], 0.02, (2, 12))
    table = results({"BoP": a, "RL": b})
    row = bop.summarise(table).iloc[0]
    assert (row.low, row.high) == pytest.approx(stats.ttest_1samp(a, 0).confidence_interval(0.95))
    expected = [stats.ttest_rel(*pair, alternative="greater").pvalue for pair in ((a, b), (b, a))]
    assert bop.t_tests(table)["p_value"].tolist() == pytest.approx(expected)


def test_win_tie_lose_and_borda():
    high, low = [0.9, 0.91, 0.92], [0.5, 0.52, 0.51]
    table = pd.concat(
        [
            results({"BoP": high, "RL": low, "HF": high}, "one"),
            results({"BoP": low, "RL": low, "HF": high}, "two"),
        ]
    )
    record = bop.win_tie_lose(table).set_index("rival")[["win", "tie", "lose"]]
    assert record.T.to_dict("list") == {"RL": [1, 1, 0], "HF": [0, 1, 1]}
    assert bop.borda(table)[["method", "points"]].to_numpy().tolist() == [
        ["HF", 5.5],
        ["BoP", 4],
        ["RL", 2.5],
    ]


def test_a_single_run_shows_nothing_significant():
    table = results({"BoP": [0.9], "RL": [0.1]})
    assert not bop.t_tests(table)["wins"].any()
    assert bop.summarise(table)["low"].isna().all()


def test_the_stored_run_is_whole():
    counts = paper.stored_run().groupby(["graph", "rate", "method"])["run"].nunique()
    assert len(counts) == 14 * 5 * 8 and (counts == 20).all()
    assert set(counts.index.get_level_values("graph")) == set(paper_datasets())
    assert (paper.borda_beside_paper().groupby("rate")[["points", "paper"]].sum() == 14 * 36).all(axis=None)


@pytest.mark.parametrize("name", ["cornell", "imdb"])
def test_the_stored_run_is_what_the_code_gives(name, monkeypatch):
    """These two have a class of six nodes, and twenty components."""
    monkeypatch.setenv("BOP_DATA_DIR", str(external("paper")))
    fresh = bop.evaluate(bop.load_dataset(name), [0.1], runs=1).groupby("method")["accuracy"].mean()
    stored = (
        paper.stored_run()
        .query("graph == @name and rate == 0.1 and run == 0")
        .set_index("method")["accuracy"]
    )
    np.testing.assert_allclose(fresh[list(STANDARD)], stored[list(STANDARD)], atol=1e-7)
