"""The measures against paths enumerated one by one, and against networkx."""

from collections import Counter
from itertools import pairwise, permutations

import networkx as nx
import numpy as np
import pytest
from graphs import chain, random_graph
from scipy import stats

import bop
from bop.catalogue.generators import toy_graph
from bop.paths import classical

THETA = 2.5


def all_paths(graph, theta, least=1e-13):
    """Every path that weighs at least `least`, with its weight."""
    affinity = graph.adjacency.toarray()
    stack = [((node,), 1.0) for node in range(len(graph))]
    while stack:
        path, weight = stack.pop()
        yield path, weight
        row = affinity[path[-1]]
        for node in np.flatnonzero(row):
            if (longer := weight * row[node] / row.sum() * np.exp(-theta / row[node])) >= least:
                stack.append(((*path, int(node)), longer))


@pytest.mark.parametrize("seed", range(6))
def test_measures_are_sums_over_paths(seed):
    graph = random_graph(seed, nodes=5, density=0.5, decades=0.3, directed=seed % 2 == 0)
    every, hitting, through = np.zeros((5, 5)), np.zeros((5, 5)), np.zeros((5, 5, 5))
    for path, weight in all_paths(graph, THETA):
        every[path[0], path[-1]] += weight
        hitting[path[0], path[-1]] += weight * (path.count(path[-1]) == 1)
        through[path[0], list(set(path) - {path[0], path[-1]}), path[-1]] += weight
    np.testing.assert_allclose(bop.fundamental_matrix(graph, THETA), every, atol=1e-9)
    np.testing.assert_allclose(bop.path_probabilities(graph, THETA), every / every.sum(), atol=1e-9)
    np.testing.assert_allclose(
        bop.path_probabilities(graph, THETA, hitting=True), hitting / hitting.sum(), atol=1e-9
    )
    shares = [
        through[i, :, k] / through[i, :, k].sum()
        for i, k in permutations(range(5), 2)
        if through[i, :, k].any()
    ]
    np.testing.assert_allclose(bop.betweenness(graph, THETA), np.sum(shares, axis=0), atol=1e-4)
    group = through[:2, :, 3:].sum(axis=(0, 2))
    np.testing.assert_allclose(
        bop.group_betweenness(graph, [0, 1], [3, 4], THETA), group / (group.sum() or 1), atol=1e-5
    )


def test_step_weights_invert_to_the_fundamental_matrix():
    graph = random_graph(0, decades=1)
    np.testing.assert_allclose(
        np.linalg.inv(np.eye(8) - bop.step_weights(graph, 0.3)),
        bop.fundamental_matrix(graph, 0.3),
        atol=1e-12,
    )


@pytest.mark.parametrize(
    ("sources", "targets", "cause"),
    [
        ([0], [0, 1], "overlap"),
        ([], [1], "at least one"),
        ([0], [9], "no node 9"),
        ("0", [1], "list of nodes"),
    ],
)
def test_bad_groups(sources, targets, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.group_betweenness(chain(4), sources, targets)


def test_graphs_without_edges_have_no_betweenness():
    for size in (1, 3):
        assert bop.betweenness(np.zeros((size, size))).tolist() == [0] * size


def test_changing_a_result_does_not_change_the_next():
    first = bop.betweenness(chain(4))
    kept = first.copy()
    first[:] = 0
    assert bop.betweenness(chain(4)).equals(kept)


@pytest.mark.parametrize("theta", [0.3, 1.5])
def test_sampled_paths_have_the_frequencies_of_the_closed_form(theta):
    graph, draws = toy_graph(), 4000
    drawn = bop.sample_paths(graph, "A", "H", theta, draws)
    affinity = graph.adjacency.toarray()
    with np.errstate(divide="ignore"):
        w = affinity / affinity.sum(axis=1, keepdims=True) * np.exp(-theta / affinity)
    z = np.linalg.inv(np.eye(8) - w)
    common = [(path, count) for path, count in Counter(drawn["path"]).items() if count >= 20]
    chances = [
        np.prod([w[u, v] for u, v in pairwise(graph.locate(path))]) * z[7, 7] / z[0, 7] for path, _ in common
    ]
    counts = [count for _, count in common]
    assert len(common) >= 4
    assert (
        stats.chisquare([*counts, draws - sum(counts)], draws * np.array([*chances, 1 - sum(chances)])).pvalue
        > 0.001
    )
    stated = drawn.drop_duplicates("path").set_index("path")
    np.testing.assert_allclose([stated["probability"].to_dict()[path] for path, _ in common], chances)
    assert all(path.count("H") == 1 for path in drawn["path"])


def test_paths_go_from_wandering_to_shortest():
    assert bop.sample_paths(toy_graph(), "A", "H", 1e-6, 50)["cost"].mean() > 15
    shortest = bop.sample_paths(toy_graph(), "A", "H", 100, 5)
    assert set(shortest["path"]) == {tuple("ABDFH")}
    assert shortest["cost"].tolist() == [5] * 5


def test_no_path_to_draw():
    with pytest.raises(bop.InputError, match="No path leads from 1 to 0"):
        bop.sample_paths(nx.DiGraph([(0, 1)]), 1, 0)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("decades", [0, 2])
def test_shortest_path_betweenness_is_that_of_networkx(directed, decades):
    graph = random_graph(0, nodes=40, density=0.07, decades=decades, directed=directed)
    peer = nx.from_scipy_sparse_array(graph.adjacency, create_using=nx.DiGraph)
    nx.set_edge_attributes(peer, {(u, v): 1 / w for u, v, w in peer.edges(data="weight")}, "cost")
    expected = nx.betweenness_centrality(peer, weight="cost", normalized=False)
    np.testing.assert_allclose(classical.shortest_path_betweenness(graph), list(expected.values()), atol=1e-9)


def test_current_flow_betweenness_is_that_of_networkx():
    graph = bop.load_dataset("karate")
    peer = nx.from_scipy_sparse_array(graph.adjacency)
    expected = nx.current_flow_betweenness_centrality(peer, weight="weight", normalized=False)
    np.testing.assert_allclose(
        classical.current_flow_betweenness(graph), [expected[node] for node in peer], atol=1e-8
    )
