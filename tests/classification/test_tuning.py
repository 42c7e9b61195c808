"""Which labels are revealed, how parameters are tuned on them, and what work is reused."""

from dataclasses import replace

import hopeless
import numpy as np
import pytest

import bop
from benchmarks.tuning import few_labels, gains
from bop.classification.tuning import tune_each
from bop.classifiers.base import Problem
from bop.classifiers.folds import inner_folds
from bop.classifiers.registry import BASELINES, METHODS, STANDARD
from bop.evaluation.standing import majority_accuracy, standing
from bop.support.cache import CACHE

TUNED = [name for name in STANDARD if METHODS[name].parameter]


def test_revealed_labels_are_stratified_and_nested():
    graph = bop.load_dataset("football")
    sizes, before = graph.labels.value_counts(), set()
    for percent in range(1, 101):
        revealed = bop.reveal(graph, percent / 100, seed=3).dropna()
        counts = revealed.value_counts()[sizes.index]
        assert (counts >= 1).all()
        assert (abs(counts - np.maximum(sizes * percent / 100, 1)) <= 0.5 + 1e-9).all()
        assert before <= set(revealed.index)
        before = set(revealed.index)
    assert revealed.equals(graph.labels)
    assert not bop.reveal(graph, 0.2, seed=0).equals(bop.reveal(graph, 0.2, seed=1))


@pytest.mark.parametrize("method", TUNED)
def test_three_labels_give_a_sensible_answer(method):
    graph = bop.load_dataset("karate")
    result = bop.classify(graph, graph.labels[["1", "2", "34"]], method)
    assert result.parameter == METHODS[method].default
    assert "too few to tune" in result.notes[0]
    assert result.accuracy(graph.labels) > 0.8


@pytest.mark.parametrize("method", TUNED)
@pytest.mark.parametrize("rate", [0.1, 0.3, 0.9])
def test_tuning_takes_the_best_value_that_is_nearest_the_default(method, rate):
    graph, entry = bop.load_dataset("polbooks"), METHODS[method]
    result = bop.classify(graph, bop.reveal(graph, rate), method)
    best = [value for value, accuracy in result.tuning.items() if accuracy == max(result.tuning.values())]
    distances = {value: abs(np.log(value / entry.default)) for value in best}
    assert tuple(result.tuning) == entry.grid
    assert distances[result.parameter] == pytest.approx(min(distances.values()))


@hopeless.LOPSIDED
def test_a_users_method_is_tuned_on_folds_that_keep_the_classes_level():
    graph, seen = bop.planted_partition(90, 3), set()

    def count(adjacency, y, depth):
        seen.add(tuple(np.bincount(y[y >= 0])))
        return np.zeros(len(y))

    method = bop.Method("Count", count, "depth", [1, 2, 4, 8], default=4)
    assert bop.classify(graph, few_labels(graph, lambda _: 3, 0), method).parameter == 4
    assert seen == {(2, 2, 2), (3, 3, 3)}


@pytest.mark.parametrize("count", [2, 3, 5])
def test_with_few_labels_tuning_costs_no_method_more_than_two_points(count):
    graphs = [bop.load_dataset(name) for name in ("football", "polbooks", "wine")]
    graphs += [bop.planted_partition(240, classes, mixing=0.2, seed=classes) for classes in (2, 3, 5)]
    rows = [row for graph in graphs for row in gains(graph, lambda _: count, draws=10)]
    assert np.mean(rows, axis=0).min() > -2


def test_tuning_does_not_depend_on_the_order_of_the_file():
    graph = bop.load_dataset("football")
    labels, shuffled = (
        bop.reveal(graph, 0.4),
        graph.subgraph(np.random.default_rng(0).permutation(len(graph))),
    )
    assert bop.reveal(shuffled, 0.4)[graph.nodes].equals(labels)
    assert bop.classify(shuffled, labels).tuning == bop.classify(graph, labels).tuning


def scaled(graph, factor):
    arcs = graph.adjacency.tocoo()
    return bop.Graph.from_arcs(graph.nodes, arcs.row, arcs.col, arcs.data * factor, labels=graph.labels)


def test_tuning_skips_what_cannot_be_resolved():
    graph = bop.load_dataset("karate")
    weights = graph.adjacency.toarray()
    weights[11] *= 1e-9
    weights[:, 11] *= 1e-9
    result = bop.classify(weights, bop.reveal(graph, 0.5).to_numpy())
    assert 100 not in result.tuning and 1e-6 in result.tuning
    assert "skipped θ" in result.notes[0]


@pytest.mark.parametrize("method", ["BoP", "RL", "RNL"])
@pytest.mark.parametrize("name", ["karate", "football", "polbooks"])
def test_any_unit_of_weight_tunes_to_the_same_accuracy(name, method):
    graph = bop.load_dataset(name)
    labels = bop.reveal(graph, 0.3)
    usual = bop.classify(graph, labels, method)
    for power in range(-7, 10):
        other = scaled(graph, 10.0**power)
        result = bop.classify(other, labels, method)
        if power in (-2, -1) and not METHODS[method].unit(
            other
        ):  # The default stays, so a tie may end elsewhere.
            assert max(result.tuning.values()) == max(usual.tuning.values())
        else:
            assert result.accuracy(graph.labels) == pytest.approx(usual.accuracy(graph.labels), abs=0.02), (
                power
            )
        again = bop.classify(other, labels, method, **METHODS[method].keywords(result.parameter))
        assert again.labels.equals(result.labels)
        if abs(power) != 2:
            assert any("usual range" in note for note in result.notes) == (abs(power) > 2 and method != "RNL")


def test_the_grids_of_the_bundled_graphs_stay():
    for name in ("karate", "football", "polbooks", "polblogs", "drosophila", "digits"):
        assert all(METHODS[each].on(bop.load_dataset(name)).grid == METHODS[each].grid for each in TUNED)


def test_tuning_never_returns_a_value_that_is_refused(monkeypatch):
    graph = bop.load_dataset("football")
    labels = bop.reveal(graph, 0.3)
    best = bop.classify(graph, labels).parameter

    def score(problem, theta, real=METHODS["BoP"].score):
        if theta == best:
            raise bop.ResolutionError("Refused.")
        return real(problem, theta)

    monkeypatch.setitem(METHODS, "BoP", replace(METHODS["BoP"], function=score))
    CACHE.clear()
    result = bop.classify(graph, labels)
    assert result.parameter != best and result.tuning[result.parameter] == max(result.tuning.values())
    assert best not in bop.evaluate(graph, [0.3], 1, methods=["BoP"])["parameter"].tolist()
    CACHE.clear()


def test_the_estimate_from_known_labels_is_near_the_true_accuracy():
    graph = bop.planted_partition(600, mixing=0.35)
    partly = graph.with_labels(bop.reveal(graph, 0.5))
    for method, value in (("BoP", 0.1), ("RCT", None), ("HF", None)):
        truth = standing(graph, partly.labels, method, value).accuracy
        assert standing(partly, partly.labels, method, value).accuracy == pytest.approx(truth, abs=0.08)
    assert majority_accuracy(graph, partly.labels) == pytest.approx(1 / 3)


@pytest.fixture
def inversions(monkeypatch):
    """The size of each matrix that is inverted."""
    sizes, inverted = [], bop.linalg.dense._inverted
    monkeypatch.setattr(
        "bop.linalg.dense._inverted", lambda system, ops: sizes.append(len(system)) or inverted(system, ops)
    )
    CACHE.clear()
    return sizes


@hopeless.LOPSIDED
def test_a_new_theta_is_one_inverse_and_a_new_rate_is_none(inversions):
    graph = bop.load_dataset("polbooks")

    def explore(theta, rate, baselines):
        inversions.clear()
        labels = bop.reveal(graph, rate)
        bop.classify(graph, labels, theta=theta)
        bop.betweenness(graph, theta)
        for name in baselines:
            bop.classify(graph, labels, name)
        return list(inversions)

    assert len(explore(0.1, 0.2, BASELINES)) == 1 + 13 + 13 + 10 + 1
    assert explore(0.2, 0.2, BASELINES) == [105]
    assert explore(0.2, 0.3, ()) == []
    assert len(explore(0.2, 0.4, BASELINES)) == 1  # HF's system depends on which nodes are labelled.


@pytest.mark.parametrize(
    ("right", "tried", "chosen"),
    [
        ({0.1: 5, 1e-6: 4, 1: 4, 0.01: 4, 100: 9}, [0.1, 1e-6, 1, 0.01], 0.1),
        ({0.1: 5, 1e-6: 5, 1: 5, 0.01: 5}, [0.1, 1e-6, 1, 0.01], 0.1),
        ({0.1: 5, 1: 6, 10: 7, 100: 8}, [0.1, 1e-6, 1, 10, 100], 100),
        ({0.1: 5, 1: 4, 0.01: 6, 0.001: 6}, [0.1, 1e-6, 1, 0.01, 0.001], 0.01),
        ({0.1: 5, 1e-6: 8, 1e-5: 7}, [0.1, 1, 0.01, 1e-6, 1e-5], 1e-6),
        ({0.1: 5, 1e-6: 6, 0.01: 7}, [0.1, 1, 0.01, 0.001, 1e-6], 0.01),
        ({0.001: 5, 1e-4: 4}, [0.1, 1e-6, 0.01, 1, 0.001, 1e-4], 0.001),
    ],
)
def test_on_a_large_graph_tuning_goes_uphill_from_the_default(right, tried, chosen):
    """`right` has how many held-out labels each θ gets right. Any other θ is refused."""
    graph, asked = bop.load_dataset("karate"), []
    problem = Problem.of(graph, graph.labels, exact=False)[0]

    def roughly(problem, theta, folds):
        asked.append(theta)
        if theta not in right:
            raise bop.ResolutionError("Refused.")
        true = problem.codes[folds.held]
        return np.where(np.arange(len(true)) < right[theta], true, 1 - true)

    method = replace(METHODS["BoP"], roughly=roughly)
    tuning = tune_each([problem], method)[0]
    assert sorted(asked) == sorted(tried) and tuning.value == chosen
    assert tuning.accuracies == {theta: right[theta] / 34 for theta in tried if theta in right}
    assert set(tuning.ranked) == set(method.grid) - (set(tried) - set(right))
    assert any("skipped" in note for note in tuning.notes) == (not set(tried) <= set(right))


def test_rough_tuning_agrees_with_the_exact_classes_from_the_other_labels():
    graph = bop.load_dataset("digits")
    problem = Problem.of(graph, graph.labels, exact=False)[0]
    folds, method = inner_folds(problem, 0), METHODS["BoP"]
    held = problem.nodes[folds.held]
    exact = method.score(replace(problem.only(~folds.held), exact=True), 0.1).winners()[held]
    assert folds.tested == 3 and (method.roughly(problem, 0.1, folds) == exact).mean() > 0.99
    lies = replace(problem, codes=np.where(folds.held, 0, problem.codes))
    np.testing.assert_array_equal(method.roughly(lies, 0.1, folds), method.roughly(problem, 0.1, folds))
