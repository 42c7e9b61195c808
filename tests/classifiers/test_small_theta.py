"""At a small θ the scores are almost flat, so the least error in a class's scale would give it every node."""

from functools import cache

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from shared_data import external

import bop
from benchmarks.trust import some_of_each
from bop.classifiers import bag_of_paths
from bop.classifiers.base import Problem
from bop.classifiers.folds import balanced_folds, inner_folds
from bop.evaluation.sweep import THETA_STEPS

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")

FOOTBALL = bop.load_dataset("football")


def blocks(sizes, inside, between, directed=False, seed=0):
    """A node has about `inside` edges within its class, and `between` to any node."""
    chances = np.diag(inside / np.array(sizes)) + between / sum(sizes)
    found = nx.stochastic_block_model(sizes, chances.tolist(), seed=seed, directed=directed)
    return bop.as_graph(nx.to_scipy_sparse_array(found), labels=np.repeat(range(len(sizes)), sizes))


@cache
def uneven(name):
    if name == "cora":
        return bop.read_graph(external("public/cora.gml")).largest_component()
    if name == "in two pieces":
        one, other = blocks([600, 300, 100], 6, 3), blocks([100, 100, 100], 6, 3)
        both = sparse.block_diag([one.adjacency, other.adjacency])
        return bop.as_graph(both, labels=[*one.labels, *other.labels])
    return blocks([600, 300, 100], 7, 3, directed=name == "directed")


def largest_share(result):
    return result.labels[~result.given].value_counts(normalize=True).max()


def test_the_only_class_with_two_labels_does_not_take_football():
    labels = bop.reveal(FOOTBALL, 0.12)
    assert sorted(labels.value_counts()) == [1] * 11 + [2]
    assert bop.classify(FOOTBALL, labels, theta=1e-6).accuracy(FOOTBALL.labels) > 0.8


@pytest.mark.parametrize("options", [{"theta": 1e-6}, {"theta": 1e-6, "exact": False}, {"method": "BoP+"}])
@pytest.mark.parametrize("seed", range(4))
def test_one_more_right_label_never_hands_a_class_the_graph(seed, options):
    graph = blocks([60, 50, 40, 30], 9, 1.5, directed=bool(seed % 2), seed=seed)
    labels = some_of_each(graph, 1, seed)
    for node in np.random.default_rng(seed).permutation(graph.nodes[labels.isna()])[:14]:
        labels[node] = graph.labels[node]
        assert largest_share(bop.classify(graph, labels, **options)) < 0.7


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("counts", [1, (1, 2), (1, 1, 5), (2, 3, 4)], ids=str)
def test_classes_change_little_between_the_two_least_decades(counts, exact):
    for seed in range(3):
        labels = some_of_each(FOOTBALL, counts, seed)
        least, next_ = (bop.classify(FOOTBALL, labels, theta=theta, exact=exact) for theta in (1e-6, 1e-5))
        assert (least.labels == next_.labels).mean() > 0.97
        assert least.accuracy(FOOTBALL.labels) > 0.6


@pytest.mark.parametrize("name", ["undirected", "directed", "in two pieces", "cora"])
def test_the_estimate_gives_the_exact_class_at_every_stop(name):
    graph = uneven(name)
    stops = [theta for theta in THETA_STEPS if theta <= 1]
    for theta in stops[::6] if name == "cora" else stops:
        for rate in (0.02, 0.3):
            labels = bop.reveal(graph, rate)
            rough, true = (bop.classify(graph, labels, theta=theta, exact=flag) for flag in (False, True))
            assert (rough.labels.to_numpy() == true.labels.to_numpy())[labels.isna()].mean() >= 0.98


@pytest.mark.parametrize("folds_of", [balanced_folds, lambda problem: inner_folds(problem, 0)])
@pytest.mark.parametrize("counts", [(60, 30, 10), (3, 2, 2), (4, 3, 3), (12, 5, 1)], ids=str)
@pytest.mark.parametrize("name", ["undirected", "directed"])
def test_estimated_held_out_labels_get_the_exact_class(name, counts, folds_of):
    labels = some_of_each(uneven(name), counts, 0)
    exact, estimate = (Problem.of(uneven(name), labels, flag)[0] for flag in (True, False))
    method, folds = bop.classifiers.registry.METHODS["BoP"], folds_of(exact)
    true = method.held_out(exact, 1e-6, folds)
    assert (method.held_out(estimate, 1e-6, folds) == true).mean() >= 0.98
    if folds.count >= 10:
        assert (bag_of_paths.roughly_held_out(estimate, 1e-6, folds) == true).mean() >= 0.98


def test_holding_out_a_label_of_a_pair_keeps_the_estimate_of_accuracy_true():
    labels = some_of_each(FOOTBALL, (2, 3), 0)
    true = bop.classify(FOOTBALL, labels, theta=1e-6).accuracy(FOOTBALL.labels)
    assert abs(bop.assess(FOOTBALL.with_labels(labels), method="BoP", theta=1e-6).accuracy - true) < 0.2


def test_an_explanation_adds_up_to_the_score_of_a_class_with_one_label():
    labels = bop.reveal(FOOTBALL, 0.12)
    result = bop.classify(FOOTBALL, labels, theta=1e-6)
    lone = labels.value_counts().idxmin()
    node = result.labels.index[(result.labels == lone) & ~result.given][0]
    why = bop.explain(FOOTBALL, node, labels, theta=1e-6)
    assert why.round_trips and why.label == lone == why.shares.idxmax()
    assert why.contributions["contribution"].sum() == pytest.approx(result.scores.loc[node, lone])
    assert result.scores[lone].sum() == pytest.approx(114 / 113)


@pytest.mark.parametrize("rate", [0.05, 0.5, 0.9])
def test_bop_plus_keeps_small_classes_on_a_graph_whose_walks_mix_at_once(rate):
    graph = blocks([240, 120, 40], 30, 60)
    result = bop.classify(graph, bop.reveal(graph, rate), "BoP+")
    assert largest_share(result) < 0.7 and result.accuracy(graph.labels) > 0.85
