"""Every row of a sweep is what one draw gives by itself."""

import hopeless
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import random_graph

import bop
from bop.classifiers.registry import METHODS, STANDARD
from bop.cli import main
from bop.evaluation import best_theta
from bop.evaluation.draws import Draw, at_value, tuned
from bop.evaluation.standing import standing
from bop.evaluation.sweep import THETA_STEPS

POLBOOKS = bop.load_dataset("polbooks")


def one_by_one(graph, table, seed=0):
    return [
        bop.classify(
            graph,
            bop.reveal(graph, row.rate, seed + row.run),
            row.method,
            **METHODS[row.method].keywords(row.parameter),
        ).accuracy(graph.labels)
        for row in table.itertuples()
    ]


@hopeless.LOPSIDED
@hopeless.STRANDED
@pytest.mark.parametrize("name", ["football", "drosophila", "grid"])
def test_bop_at_both_ends_of_both_sliders(name):
    graph = bop.load_dataset(name)
    table = bop.sweep(graph, values=[100, 1e-6, 0.1], rates=[0.01, 0.12, 0.5, 0.9], runs=2, seed=7)
    assert list(table) == ["method", "rate", "run", "parameter", "accuracy"] and len(table) == 24
    assert table["accuracy"].tolist() == one_by_one(graph, table, seed=7)


@hopeless.LOPSIDED
@hopeless.STRANDED
@pytest.mark.parametrize("seed", range(6))
def test_partly_labelled_graphs_with_sinks_islands_and_wide_weights(seed):
    graph = random_graph(seed, 40, 0.05, decades=3, directed=bool(seed % 2), labelled=0.7)
    table = bop.sweep(graph, values=[1e-5, 1, 50], rates=[0.1, 0.3, 0.6], runs=2)
    assert table["accuracy"].tolist() == one_by_one(graph, table)


@hopeless.LOPSIDED
@pytest.mark.parametrize("name", [*STANDARD[1:], "BoP+"])
def test_every_other_method(name):
    table = bop.sweep(POLBOOKS, name, runs=2)
    assert len(table) == 2 * max(len(METHODS[name].grid), 1)
    assert table["accuracy"].tolist() == one_by_one(POLBOOKS, table)


def test_the_defaults_are_the_sliders_stops_and_twenty_draws_at_a_tenth():
    table = bop.sweep(POLBOOKS)
    assert table["parameter"].unique().tolist() == list(THETA_STEPS)
    assert (table["run"].unique().tolist(), set(table["rate"])) == (list(range(20)), {0.1})


def test_a_rate_of_one_is_judged_as_assess_does_with_fresh_folds():
    graph = POLBOOKS.with_labels(bop.reveal(POLBOOKS, 0.3))
    table = bop.sweep(graph, values=[1], rates=[1], runs=8)
    assert table["accuracy"][0] == bop.assess(graph, method="BoP", theta=1).accuracy
    assert table["accuracy"].nunique() > 1
    assert bop.sweep(graph, values=[1], rates=[1], runs=1, seed=5)["accuracy"][0] == table["accuracy"][5]


@hopeless.LOPSIDED
@pytest.mark.parametrize("name", STANDARD)
@pytest.mark.parametrize("rate", [0.2, 1])
def test_tuned_draws_are_explores_bars(name, rate):
    graph = POLBOOKS.with_labels(bop.reveal(POLBOOKS, 0.4))
    labels = [bop.reveal(graph, rate, run) for run in range(3)]
    table = tuned([Draw.revealing(graph, each, rate, run) for run, each in enumerate(labels)], METHODS[name])
    for row, each in list(zip(table.itertuples(), labels, strict=True))[: 1 if rate == 1 else None]:
        found = standing(graph, each, name)
        assert row.accuracy == found.accuracy and found.parameter in (None, row.parameter)


def test_draws_with_flipped_labels_need_not_grow_from_each_other():
    labels = {rate: bop.reveal(POLBOOKS, rate, wrong=0.3) for rate in (0.1, 0.3, 0.7)}
    table = at_value(
        [Draw.revealing(POLBOOKS, each, rate, 0) for rate, each in labels.items()], METHODS["BoP"], 1
    )
    assert table["accuracy"].tolist() == [
        standing(POLBOOKS, each, "BoP", 1).accuracy for each in labels.values()
    ]


def test_a_value_that_cannot_be_resolved_is_left_out_with_a_warning():
    with pytest.warns(bop.InputWarning, match="Left out θ = 1e12"):
        assert bop.sweep(POLBOOKS, values=[1, 1e12], runs=1)["parameter"].tolist() == [1]
    for theta, rate in ((1e-16, 0.1), (1e12, 1)):
        with pytest.raises(bop.ResolutionError):
            bop.sweep(POLBOOKS, values=[theta], rates=[rate], runs=1)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"rates": [10]}, "at most 1"),
        ({"values": np.array(-1.0)}, "θ"),
        ({"rates": []}, "at least one labelling rate"),
        ({"values": []}, "at least one value of θ"),
        ({"values": [0]}, "θ"),
        ({"method": "HF", "values": [1]}, "no parameter"),
        ({"method": "RCT", "values": [2]}, "α must be"),
        ({"runs": 0}, "runs"),
        ({"graph": nx.path_graph(4)}, "No node has a class"),
        ({"graph": bop.as_graph(nx.path_graph(4), labels={0: "a", 3: "b"})}, "too few labels"),
    ],
)
def test_bad_input_is_named(keywords, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.sweep(**{"graph": POLBOOKS} | keywords)


def test_the_command_writes_the_same_table(tmp_path, capsys):
    words = ["sweep", "polbooks", "--rates", "10%", "0.5", "--values", "1e-3,2", "--runs", "3", "--seed", "4"]
    assert main([*words, "-o", str(tmp_path / "out.csv")]) == 0
    expected = bop.sweep(POLBOOKS, values=[1e-3, 2], rates=[0.1, 0.5], runs=3, seed=4)
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "out.csv"), expected)
    assert main(["sweep", "karate", "--values", "1", "1e12", "--runs", "1"]) == 0
    assert "warning: Left out θ = 1e12" in capsys.readouterr().err
    assert main(["sweep", "karate", "--values", "many"]) == 1


def test_the_sentences_name_every_run_of_good_values():
    thetas = [0.001, 0.01, 0.1, 1.0, 10.0]
    accuracy = pd.Series([0.80, 0.81, 0.7999, 0.5, 0.805], thetas)
    assert "**θ from 0.001 to 0.01 or θ = 10** is within a point" in best_theta.best_range(accuracy, True)
    assert "no other θ" in best_theta.best_range(pd.Series(np.arange(5) / 10, thetas), True)
    assert "**every θ**" in best_theta.best_range(pd.Series(0.5, thetas), True)
    moving = pd.DataFrame([accuracy.tolist(), [0, 0, 0.9, 0.9, 0]], [0.05, 0.9], thetas)
    assert best_theta.trend(moving).endswith(", and θ from 0.1 to 1 at 90%.")
    assert best_theta.trend(moving.clip(upper=0.8).replace(0, 0.1)).startswith("At every rate, θ = 0.1 is")
