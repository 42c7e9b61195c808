"""BoP+: its parts against their definitions, and the whole against what it promises."""

from dataclasses import replace

import hopeless
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.linear_model import LogisticRegression, Ridge

import bop
from benchmarks.data import worded
from benchmarks.trust import some_of_each
from bop.classifiers.base import Problem
from bop.classifiers.plus import blend, feature_views, graph_views, logistic, meshes, ridge, traits
from bop.classifiers.plus.layers import Layers
from bop.classifiers.plus.weights import USUAL_WEIGHTS, fitted
from bop.classifiers.registry import STANDARD
from bop.paths.walk import walk_on


def layers_of(name, rate=0.3, exact=None):
    graph = bop.load_dataset(name)
    return Layers.of(Problem.of(graph, bop.reveal(graph, rate), exact)[0])


def mean_accuracy(graph, method="BoP+", seeds=4, rate=0.1):
    draws = (bop.reveal(graph, rate, seed) for seed in range(seeds))
    return np.mean([bop.classify(graph, labels, method).accuracy(graph.labels) for labels in draws])


@pytest.mark.parametrize(("direct", "columns"), [(10**6, 7), (10**6, 40), (0, 40)])
def test_every_layer_of_a_regression_is_scikit_learns_without_that_fold(monkeypatch, direct, columns):
    monkeypatch.setattr(ridge, "DIRECT_LABELS", direct)
    layers = layers_of("polbooks")
    problem, rows = layers.problem, ridge.unit_rows(np.random.default_rng(0).normal(size=(105, columns)))
    expected = np.empty(layers.shape)
    for layer, shown in enumerate(layers.shown.T):
        marks = np.eye(3)[problem.codes[shown]]
        model = Ridge(0.5, fit_intercept=False).fit(rows[problem.nodes[shown]], marks - marks.mean(axis=0))
        expected[:, layer] = model.predict(rows)
    expected = layers.standardised(expected - expected.mean(axis=0), np.ones((105, 1), dtype=bool))
    np.testing.assert_allclose(ridge.regressed(layers, rows, 0.5), expected, atol=1e-9 if direct else 1e-3)


@pytest.mark.parametrize("exact", [True, False])
def test_the_paths_view_is_its_definition(exact):
    layers = layers_of("drosophila", exact=exact)
    problem = layers.problem
    both = (problem.graph.adjacency + problem.graph.adjacency.T).toarray() / 2
    exponent = np.minimum(0.04 * both[both > 0].mean() / np.where(both > 0, both, 1), 5)
    z = np.linalg.inv(np.eye(len(both)) - both / both.sum(axis=1)[:, None] * np.exp(-exponent))
    expected = np.zeros(layers.shape)
    for layer, shown in enumerate(layers.shown.T):
        for code in range(problem.class_count):
            members = problem.nodes[shown & (problem.codes == code)]
            through = z[members].sum(axis=0) * z[:, members].sum(axis=1)
            through[members] = 0
            expected[:, layer, code] = np.sqrt(through / through.sum())
    expected = layers.standardised(expected / expected.sum(axis=2, keepdims=True), layers.reached)
    np.testing.assert_allclose(graph_views.paths(layers), expected, atol=1e-5)


def test_no_other_weights_fit_better():
    random = np.random.default_rng(1)
    tried, codes, usual = (
        random.normal(size=(60, 3, 4)),
        random.integers(3, size=60),
        np.array([1, 0.5, 0, 0.2]),
    )
    tried[np.arange(60), codes, 0] += 1
    tried[np.arange(60), codes, 1] -= 1

    def value(weights):
        chances = np.exp(tried @ weights)
        return (
            np.log(chances[np.arange(60), codes] / chances.sum(axis=1)).sum() - ((weights - usual) ** 2).sum()
        )

    weights, best = fitted(tried, codes, usual)
    assert best == pytest.approx(value(weights)) and weights[1] == 0
    assert all(value(np.maximum(weights + step, 0)) <= best for step in random.normal(0, 0.05, (200, 4)))


@pytest.mark.parametrize("name", ["polbooks", "wine", "worded"])
def test_hidden_labels_change_nothing(name):
    graph = worded(240, 150) if name == "worded" else bop.load_dataset(name)
    labels = bop.reveal(graph, 0.1)
    scrambled = labels.where(labels.notna(), np.random.default_rng(0).permutation(graph.labels))
    first = bop.classify(graph, labels, "BoP+").shares
    bop.clear_cache()
    pd.testing.assert_frame_equal(
        bop.classify(graph.with_labels(scrambled), labels, "bop-plus").shares, first
    )


def test_the_order_of_nodes_and_the_unit_of_weight_change_nothing():
    graph = bop.load_dataset("drosophila")
    labels, order = bop.reveal(graph, 0.1), np.random.default_rng(0).permutation(len(graph))
    shares = bop.classify(graph, labels, "BoP+").shares
    for factor in (1e-200, 1e200):
        other = graph.subgraph(order)
        arcs = other.adjacency.tocoo()
        other = bop.Graph.from_arcs(other.nodes, arcs.row, arcs.col, arcs.data * factor, directed=True)
        np.testing.assert_allclose(
            bop.classify(other, labels, "BoP+").shares.loc[graph.nodes], shares, atol=1e-4
        )


def test_the_views_add_up_to_the_probabilities():
    graph = worded(240, 150)
    labels = some_of_each(graph, 4, 0)
    result, node = bop.classify(graph, labels, "BoP+"), labels.index[labels.isna()][5]
    views = bop.explain_plus(graph, node, labels)
    assert list(views.index[:11]) == list(USUAL_WEIGHTS)
    np.testing.assert_allclose(np.exp(views.sum()) / np.exp(views.sum()).sum(), result.shares.loc[node])
    with pytest.raises(bop.InputError, match="its class is given"):
        bop.explain_plus(graph, labels.first_valid_index(), labels)


def test_only_a_node_without_a_path_and_without_features_is_unreached():
    graph = bop.as_graph(nx.DiGraph([(1, 0), (3, 2), (4, 5)]), labels={0: "a", 2: "b"})
    assert bop.classify(graph, method="BoP+").labels.sort_index().tolist() == [*"aabb", None, None]
    features = pd.DataFrame({"colour": ["red", "red", "blue", "blue", "blue", None]})
    assert bop.classify(graph.with_features(features), method="BoP+").labels[[4, 5]].tolist() == ["b", None]


@pytest.mark.parametrize("exact", [True, False])
def test_the_far_nodes_of_a_long_chain_take_the_nearer_label(exact):
    size = 900 if exact else 6000
    result = bop.classify(nx.path_graph(size), {0: "a", size - 1: "b"}, "BoP+", exact=exact)
    assert result.accuracy(["a"] * (size // 2) + ["b"] * (size // 2)) > 0.99


@hopeless.ONE_CLASS
@pytest.mark.parametrize(
    ("source", "labels"),
    [
        (nx.empty_graph(1), {0: "a"}),
        (nx.empty_graph(3), {0: "a", 1: "b"}),
        (nx.complete_graph(5), {0: "a"}),
        (nx.complete_graph(5), {0: "a", 1: "b"}),
        (nx.star_graph(4), dict(enumerate("aabbc"))),
        (sparse.csr_array([[0, 1e-200, 0], [0, 0, 1e200], [1, 0, 0]]), {0: "a", 1: "b"}),
    ],
)
@pytest.mark.parametrize("features", [None, 0.0, 1.0, "rising"])
def test_degenerate_graphs_give_probabilities(source, labels, features):
    graph = bop.as_graph(source)
    if features is not None:
        graph = graph.with_features(
            np.arange(len(graph)) if features == "rising" else np.full(len(graph), features)
        )
    result = bop.classify(graph, labels, "BoP+")
    np.testing.assert_allclose(result.shares.sum(axis=1), ~result.unreached)
    assert result.labels[list(labels)].to_dict() == labels


def test_it_learns_that_neighbours_can_be_opposites():
    graph = bop.as_graph(
        nx.stochastic_block_model([100, 100], [[0.01, 0.15], [0.15, 0.01]], seed=0), labels="block"
    )
    assert mean_accuracy(graph) > 0.95 > 0.6 > mean_accuracy(graph, "BoP", 1)


def test_features_rescue_a_graph_that_says_nothing_and_edits_to_them_count():
    random = np.random.default_rng(0)
    classes = random.integers(2, size=300)
    graph = bop.as_graph(nx.gnp_random_graph(300, 0.03, seed=0), labels=classes)
    graph = graph.with_features(
        random.normal(size=(300, 5)) * [1, 1e6, 1, 1, 1e-6] + np.outer(classes, [0, 0, 0, 0, 5e-6])
    )
    assert mean_accuracy(graph) > 0.93
    graph.features[4] = 0.0
    assert mean_accuracy(graph) < 0.6


@hopeless.LOPSIDED
@hopeless.STRANDED
@pytest.mark.parametrize("name", ["karate", "football", "polblogs", "drosophila", "wine"])
def test_it_keeps_up_with_the_best_of_the_eight(name):
    graph = bop.load_dataset(name)
    seeds = 1 if len(graph) > 1000 else 6
    assert (
        mean_accuracy(graph, seeds=seeds) > max(mean_accuracy(graph, each, seeds) for each in STANDARD) - 0.02
    )


def test_its_confidence_is_about_its_accuracy():
    graph = bop.planted_partition(1500, 4, mixing=0.5)
    result = bop.classify(graph, bop.reveal(graph, 0.1), "BoP+")
    assert 0.5 < result.accuracy(graph.labels) < 0.97
    assert result.confidence[~result.given].mean() == pytest.approx(result.accuracy(graph.labels), abs=0.05)


def test_it_has_no_parameter_and_is_no_default():
    graph = bop.load_dataset("karate")
    with pytest.raises(bop.InputError, match="has no parameter"):
        bop.classify(graph, method="BoP+", theta=1)
    assert "BoP+" not in STANDARD
    assert set(bop.evaluate(graph, [0.5], 1, methods=["BoP", "bop-plus"])["method"]) == {"BoP", "BoP+"}


def test_lopsided_labels_are_corrected_and_even_ones_are_left_alone():
    graph = bop.planted_partition(900, 3, mixing=0.45)
    even = bop.reveal(graph, 0.06)
    lopsided = even.where(graph.labels != "class 1", bop.reveal(graph, 0.4))
    node = lopsided.index[lopsided.isna()][0]
    assert "Uneven labelling" not in bop.explain_plus(graph, node, even).index
    assert bop.explain_plus(graph, node, lopsided).loc["Uneven labelling"].idxmin() == "class 1"


def test_costs_count_where_every_weight_is_the_same():
    random = np.random.default_rng(0)
    classes = random.integers(2, size=120)
    points = random.normal(size=120) + 5 * classes
    graph = bop.as_graph(1 - np.eye(120), costs=abs(points[:, None] - points) + 0.01, labels=classes)
    assert mean_accuracy(graph, rate=0.5) > 0.95


def test_every_layer_of_the_logistic_fit_is_scikit_learns_without_that_fold(monkeypatch):
    layers = layers_of("polbooks", 0.5)
    problem, rows = layers.problem, ridge.unit_rows(np.random.default_rng(0).normal(size=(105, 5)))
    padded, expected = np.column_stack([rows, np.ones(105)]), np.empty(layers.shape)
    for layer, shown in enumerate(layers.shown.T):
        model = LogisticRegression(C=1 / 0.02, fit_intercept=False, tol=1e-10, max_iter=1000)
        model.fit(padded[problem.nodes[shown]], problem.codes[shown])
        expected[:, layer] = model.decision_function(padded)
    expected = layers.standardised(expected - expected.mean(axis=0), np.ones((105, 1), dtype=bool))
    assert np.corrcoef(logistic.log_odds(layers, rows, 0.02).ravel(), expected.ravel())[0, 1] > 0.999
    monkeypatch.setattr(logistic, "STEPS", 500)
    np.testing.assert_allclose(logistic.log_odds(layers, rows, 0.02), expected, atol=1e-4)


@pytest.mark.parametrize("columns", [20, 300])
def test_topics_are_the_principal_components(columns):
    random = np.random.default_rng(0)
    rows = random.normal(size=(200, 12)) @ random.normal(size=(12, columns)) + 3
    left, values, _ = np.linalg.svd(rows - rows.mean(axis=0), full_matrices=False)
    points, spreads = traits.topics(rows, np.ones(200, dtype=bool))
    np.testing.assert_allclose(spreads, values[:12])
    np.testing.assert_allclose(abs(points), abs(left[:, :12] * values[:12]), atol=1e-6)


def test_a_held_out_label_does_not_reach_its_own_layer():
    graph = worded(240, 150)
    problem = Problem.of(graph, bop.reveal(graph, 0.2))[0]
    layers, found = Layers.of(problem), traits.traits_of(graph, problem.feature_key)
    wrong = np.where(layers.shown[:, 1], problem.codes, (problem.codes + 1) % problem.class_count)
    layer_one = []
    for codes in (problem.codes, wrong):
        each = replace(layers, problem=replace(problem, codes=codes), shown=layers.shown[:, 1:2])
        each = replace(each, reached=layers.reached[:, 1:2])
        views = blend._views(each, found)
        taught = feature_views.self_taught(each, found, sum(views.values()), found.described[:, None])
        layer_one.append(np.stack([*views.values(), taught]))
    assert (wrong != problem.codes).any()
    np.testing.assert_allclose(*layer_one, atol=1e-9)


def test_it_learns_that_a_node_and_its_neighbours_can_point_different_ways():
    random, source = np.random.default_rng(0), nx.random_regular_graph(4, 800, seed=0)
    values = random.normal(size=(800, 4))
    edges = nx.to_scipy_sparse_array(source, range(800))
    around = edges @ values[:, 0] / 4
    graph = bop.as_graph(edges, labels=(values[:, 0] > 2 * around).astype(int), features=values)
    assert mean_accuracy(graph, seeds=2) > 0.87  # A node's own features allow 0.75.


def test_teaching_itself_helps_with_many_words_and_few_labels(monkeypatch):
    graph = worded(600, 300)

    def accuracy():
        bop.clear_cache()
        draws = (some_of_each(graph, 3, seed) for seed in range(2))
        return np.mean([bop.classify(graph, labels, "BoP+").accuracy(graph.labels) for labels in draws])

    taught = accuracy()
    monkeypatch.setattr(blend, "_MANY_TOPICS", np.inf)
    assert taught > accuracy() + 0.03
    bop.clear_cache()


@pytest.mark.parametrize("size", [4, 6, 8, 12])
def test_a_short_chain_is_split_in_the_middle(size):
    result = bop.classify(nx.path_graph(size), {0: 0, size - 1: 1}, "BoP+")
    assert result.labels.tolist() == [0] * (size // 2) + [1] * (size // 2)


@hopeless.LOPSIDED
@pytest.mark.parametrize(("count", "most"), [(1, 0.15), (5, 0.08)])
def test_it_is_unsure_of_pure_noise(count, most):
    classes = np.random.default_rng(0).integers(2, size=600)
    graph = bop.as_graph(nx.gnm_random_graph(600, 2400, seed=0), labels=classes)
    results = [bop.classify(graph, some_of_each(graph, count, seed), "BoP+") for seed in range(8)]
    assert np.mean([each.confidence[~each.given].mean() for each in results]) < 0.5 + most


def test_confidence_grows_with_the_labels():
    graph = bop.planted_partition(600, 3, mixing=0.2)
    results = [bop.classify(graph, some_of_each(graph, count, 0), "BoP+") for count in (1, 3, 20)]
    one, three, many = (each.confidence[~each.given].mean() for each in results)
    assert 0.5 < one < three < many and many > 0.95


def test_on_a_thick_mesh_iteration_gives_the_exact_paths(monkeypatch):
    monkeypatch.setattr(meshes, "FEWEST_NODES", 0)
    edges = nx.to_scipy_sparse_array(nx.grid_graph((6,) * 4)).tocoo()
    weights = 1 + (edges.row + edges.col) % 3
    graph = bop.Graph.from_arcs(range(6**4), edges.row, edges.col, weights * 1e50, directed=True)
    graph = graph.with_labels(np.arange(6**4) * 3 // 6**4)
    assert meshes.Chebyshev.if_suited(graph_views._system(walk_on(graph, symmetrised=True)))
    exact, iterated = (
        graph_views.paths(Layers.of(Problem.of(graph, bop.reveal(graph, 0.03), each)[0]))
        for each in (True, False)
    )
    np.testing.assert_allclose(iterated, exact, atol=1e-4)


def test_communities_are_trusted_only_if_the_features_bear_them_out():
    graph, random = bop.planted_partition(300, 3, 0.02), np.random.default_rng(0)
    noise, labels = random.normal(size=(300, 8)), some_of_each(graph, 1, 0)
    telling = noise + 3 * np.eye(8)[pd.factorize(graph.labels)[0]]
    against, borne_out = (
        bop.classify(graph.with_features(each), labels, "BoP+").confidence[labels.isna()].mean()
        for each in (noise, telling)
    )
    assert against + 0.1 < borne_out
