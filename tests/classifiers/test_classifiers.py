"""One contract for every method, their formulas, and the cases that the paper leaves open."""

import hopeless
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import chain, random_graph
from scipy import sparse

import bop
from bop.classifiers.base import Problem
from bop.classifiers.folds import balanced_folds, inner_folds
from bop.classifiers.registry import BASELINES, METHODS, STANDARD

every_method = pytest.mark.parametrize("method", list(METHODS))
standard_methods = pytest.mark.parametrize("method", STANDARD)


def fixed(method, value=None):
    entry = METHODS[method]
    return entry.keywords(value or entry.default)


def by_formula(graph, method, value):
    """The baselines' definitions, in dense NumPy."""
    a = graph.adjacency.toarray()
    y = np.array([graph.labels == name for name in graph.classes], dtype=float).T
    eye, p = np.eye(len(a)), a / np.maximum(a.sum(axis=1, keepdims=True), 1e-300)
    both = (a + a.T) / 2
    degree = both.sum(axis=1)
    laplacian, root = np.diag(degree) - both, np.diag(np.where(degree > 0, degree, 1) ** -0.5)
    solve, known = np.linalg.solve, np.diag(y.sum(axis=1))

    def where_reached(matrix):
        """A component without a label gets the identity for its block, and so scores of zero."""
        unreached = ~np.isin(graph.components, graph.components[y.any(axis=1)])
        return solve(np.where(unreached[:, None], eye, matrix), y)

    return {
        "RL": lambda: solve(eye + value * laplacian, y),
        "RNL": lambda: solve(eye + value * root @ laplacian @ root, y),
        "RL-script": lambda: where_reached(known + value * laplacian),
        "RNL-script": lambda: where_reached(known + value * np.sqrt(np.outer(degree, degree)) * laplacian),
        "RCT": lambda: solve(np.diag(np.where(degree > 0, degree, 1)) - value * both, y),
        "RWWR": lambda: (1 - value) * solve(eye - value * p.T, y / y.sum(axis=0)),
        "DW2": lambda: np.transpose(
            [solve(eye - value * p.T * (1 - c), value * p.T @ c / c.sum()) for c in y.T]
        ),
        "DW2-script": lambda: np.transpose(
            [solve(eye - value * p.T * c, value * p @ c / c.sum()) for c in y.T]
        ),
    }[method]()


@hopeless.STRANDED
@pytest.mark.parametrize(
    "method", ["RL", "RNL", "RCT", "RWWR", "DW2", "DW2-script", "RL-script", "RNL-script"]
)
@pytest.mark.parametrize("seed", range(6))
def test_scores_follow_the_formulas_on_every_node(method, seed):
    graph = random_graph(seed, nodes=90, density=0.025, decades=2, directed=seed % 2 == 0, labelled=0.3)
    result = bop.classify(graph, method=method, **fixed(method, 0.7))
    np.testing.assert_allclose(result.scores, by_formula(graph, method, 0.7), rtol=1e-8, atol=1e-12)


def test_harmonic_function_is_that_of_networkx():
    graph = bop.load_dataset("football")
    labels = bop.reveal(graph, 0.2)
    peer = nx.from_scipy_sparse_array(graph.adjacency)
    nx.set_node_attributes(peer, labels.reset_index(drop=True).dropna().to_dict(), "label")
    expected = nx.algorithms.node_classification.harmonic_function(peer, max_iter=2000)
    assert bop.classify(graph, labels, "HF").labels.tolist() == expected


def test_restart_scores_are_personalised_pagerank():
    graph = bop.load_dataset("karate")
    labels = bop.reveal(graph, 0.2)
    scores = bop.classify(graph, labels, "RWWR", alpha=0.85).scores
    for name in graph.classes:
        restart = dict.fromkeys(np.flatnonzero(labels == name), 1)
        expected = nx.pagerank(
            nx.from_scipy_sparse_array(graph.adjacency), 0.85, restart, tol=1e-13, max_iter=1000
        )
        np.testing.assert_allclose(scores[name], list(expected.values()), rtol=1e-8)


@hopeless.LOPSIDED
@hopeless.STRANDED
@every_method
@pytest.mark.parametrize("seed", range(4))
def test_renumbering_nodes_and_renaming_classes_changes_nothing_but_ties(method, seed):
    graph = random_graph(seed, nodes=40, density=0.08, decades=1, directed=seed % 2 == 0, labelled=0.4)
    renamed = {"c0": "z", "c1": "y", "c2": "x"}
    other = graph.subgraph(np.random.default_rng(seed).permutation(40))
    one = bop.classify(graph, method=method, **fixed(method))
    two = bop.classify(other, graph.labels.map(renamed), method, **fixed(method))
    np.testing.assert_allclose(two.scores.loc[graph.nodes, list("zyx")], one.scores, rtol=1e-6, atol=1e-12)
    clear = one.margin > 1e-6
    assert clear.sum() > 20
    assert two.labels[graph.nodes[clear]].tolist() == one.labels[clear].map(renamed).tolist()
    assert two.unreached[graph.nodes].tolist() == one.unreached.tolist()


@pytest.mark.parametrize("method", [*STANDARD, "RL-script", "RNL-script"])
def test_components_isolated_nodes_and_single_labels(method):
    graph = nx.Graph([("a", "b"), ("c", "d"), ("e", "f")])
    graph.add_nodes_from(["alone", "labelled alone"])
    result = bop.classify(graph, {"a": "y", "c": "z", "labelled alone": "x"}, method)
    assert result.labels.tolist() == ["y", "y", "z", "z", None, None, None, "x"]
    assert result.classes == ["x", "y", "z"]
    assert "Left 3 nodes without a class" in result.notes[-1]
    assert result.confidence.tolist() == [1, 1, 1, 1, 0, 0, 0, 1]
    truth = pd.Series({"b": "y", "e": "x"})
    assert result.accuracy(truth) == 0.5


@standard_methods
def test_an_exact_tie_goes_to_the_first_class(method):
    for labels in ({0: "a", 6: "b"}, {0: "b", 6: "a"}):
        assert bop.classify(chain(7), labels, method, **fixed(method)).labels[3] == "a"


@every_method
def test_a_label_is_kept_against_all_its_neighbours(method):
    labels = dict.fromkeys(range(1, 5), "rim") | {0: "hub"}
    assert bop.classify(nx.star_graph(5), labels, method).labels[0] == "hub"


@every_method
def test_graphs_with_one_node_or_nothing_to_predict(method):
    assert bop.classify(np.zeros((1, 1)), {0: "a"}, method).labels.tolist() == ["a"]
    assert bop.classify(chain(2), {0: "a", 1: "b"}, method).labels.tolist() == ["a", "b"]


@pytest.mark.parametrize(
    ("method", "value"), [("RL", 1e-6), ("RNL", 1e-6), ("RCT", 0.1), ("RWWR", 0.1), ("DW2", 0.1), ("BoP", 1)]
)
@pytest.mark.parametrize("size", [700, 1400])
def test_underflow_far_from_the_labels_is_not_taken_for_unreached(method, value, size):
    result = bop.classify(chain(size), {0: "a", size - 1: "b"}, method, **fixed(method, value))
    assert result.labels.tolist() == ["a"] * (size // 2) + ["b"] * (size // 2)
    assert result.scores.iloc[size // 2].max() == 0


@hopeless.STRANDED
@pytest.mark.parametrize("method", BASELINES)
def test_the_reduced_solver_of_a_mid_sized_graph_is_the_whole_inverse(monkeypatch, method):
    graph = random_graph(7, nodes=300, density=0.006, decades=2, labelled=0.2)
    whole = bop.classify(graph, method=method, **fixed(method))
    bop.support.cache.CACHE.clear()
    monkeypatch.setattr("bop.linalg.solvers.WHOLE_INVERSE", 10)
    np.testing.assert_allclose(
        bop.classify(graph, method=method, **fixed(method)).scores, whole.scores, rtol=1e-7, atol=1e-13
    )


@hopeless.STRANDED
@hopeless.LOPSIDED
@standard_methods
@pytest.mark.parametrize("seed", range(4))
def test_the_shortcut_for_folds_equals_classifying_without_each(method, seed):
    graph = random_graph(
        seed, nodes=60, density=0.05, decades=seed, directed=seed % 2 == 0, classes=5, labelled=0.4
    )
    problem, classes = Problem.of(graph, graph.labels)
    folds, entry = inner_folds(problem, 0), METHODS[method]
    for value in entry.grid[::2] + entry.grid[-1:] or [1.0]:
        expected = np.empty(len(problem.nodes), dtype=object)
        for fold in range(folds.count):
            out = folds.of == fold
            labels = graph.labels.iloc[problem.nodes[~out]]
            expected[out] = bop.classify(graph, labels, method, **fixed(method, value)).labels.to_numpy()[
                problem.nodes[out]
            ]
        assert [[*classes, None][code] for code in entry.held_out(problem, value, folds)] == expected.tolist()


@pytest.mark.parametrize("method", ["RL-script", "RNL-script"])
@pytest.mark.parametrize("folds_of", [inner_folds, balanced_folds])
@pytest.mark.parametrize("seed", range(4))
def test_one_eigendecomposition_gives_the_classes_of_a_solve_for_each_fold_and_lambda(method, folds_of, seed):
    graph = random_graph(seed, 80, 0.02 * (1 + seed), decades=1, directed=seed == 2, classes=4, labelled=0.4)
    problem, entry = Problem.of(graph, graph.labels)[0], METHODS[method]
    folds = folds_of(problem, 0)
    found = entry.together(problem, entry.grid, folds)
    assert tuple(found) == entry.grid == METHODS["RL"].grid
    for value, winners in found.items():
        np.testing.assert_array_equal(winners, entry.held_out(problem, value, folds))


def test_any_kind_of_graph_and_of_labels():
    club = nx.karate_club_graph()
    expected = bop.classify(club, {0: "a", 33: "b"}, theta=1).scores
    matrix = nx.to_numpy_array(club)
    for graph in (matrix, matrix.astype(np.uint8), sparse.csr_matrix(matrix), sparse.coo_array(matrix)):
        pd.testing.assert_frame_equal(
            bop.classify(graph, pd.Series({0: "a", 33: "b"}), "bop", theta=1).scores,
            expected,
            check_index_type=False,
        )
    assert bop.classify(club, {0: 10, 33: 9}, theta=1).classes == [9, 10]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"labels": {}}, "No node has a class"),
        ({"labels": {9: "a"}}, "no node 9"),
        ({"labels": ["a", "b"]}, "2 values for 3 nodes"),
        ({"method": "SVM"}, "no method 'SVM'"),
        ({"method": "RL", "theta": 1}, "RL takes lam"),
        ({"method": "HF", "alpha": 0.5}, "HF has no parameter"),
        ({"method": "RCT", "alpha": 1.5}, "at most 1"),
        ({"method": "RNL", "lam": 0}, "λ must be"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_arguments(arguments, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.classify(chain(3), **{"labels": {0: "a"}} | arguments)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.ones((2, 3)), "square"),
        (-np.ones((2, 2)), "negative"),
        (np.full((2, 2), np.nan), "finite"),
        ("karate", "load_dataset"),
    ],
)
def test_bad_graphs(matrix, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.betweenness(matrix)


@pytest.mark.parametrize(
    ("method", "value"), [("RL", {"lam": 1e14}), ("RNL", {"lam": 1e14}), ("RCT", {"alpha": 1 - 1e-14})]
)
def test_smoothing_beyond_the_precision_of_doubles_is_refused(method, value):
    with pytest.raises(bop.ResolutionError, match="rounding error"):
        bop.classify(nx.karate_club_graph(), {0: "a", 33: "b"}, method, **value)


def test_accuracy_takes_a_mapping_and_refuses_other_nodes():
    result = bop.classify(nx.path_graph(4), {0: "a", 3: "b"}, theta=1)
    assert result.accuracy({1: "a", 2: "a"}) == 0.5
    with pytest.raises(bop.InputError, match="no node '1'"):
        result.accuracy({"1": "a"})
