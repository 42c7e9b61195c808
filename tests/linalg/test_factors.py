"""The sparse factors give what the dense inverse and the 80-digit oracle give."""

import networkx as nx
import numpy as np
import pytest
from graphs import chain, random_graph
from oracle import Oracle

import bop
from bop.paths.bag import bag_of


@pytest.fixture
def on_small_graphs(monkeypatch):
    monkeypatch.setattr("bop.linalg.factors.FEWEST_NODES", 0)
    monkeypatch.setattr("bop.linalg.factors.SMALLEST_CORE", 3)
    monkeypatch.setattr("bop.linalg.factors.SPARSE_COST", 0.1)
    monkeypatch.setattr("bop.paths.between._SOURCES", 4)


@pytest.mark.usefixtures("on_small_graphs")
@pytest.mark.parametrize("theta", [1e-12, 1, 100])
@pytest.mark.parametrize("seed", range(6))
def test_even_the_least_betweenness_keeps_its_digits(seed, theta):
    graph = random_graph(seed, nodes=9, density=0.15 + seed % 3 / 10, decades=3, directed=seed % 2 > 0)
    assert bag_of(graph, theta).solver.factors.substitution.rounds
    expected = Oracle(graph, theta).betweenness()[0]
    np.testing.assert_allclose(bop.betweenness(graph, theta), expected, rtol=1e-9, atol=1e-300)


@pytest.mark.parametrize(("theta", "logarithmic"), [(1e-7, False), (1, False), (60, True)])
@pytest.mark.parametrize("directed", [False, True])
def test_factors_agree_with_the_dense_inverse(monkeypatch, directed, theta, logarithmic):
    """Hubs, leaves, loops, sinks and several components, at a size that gets factors by itself."""
    shape = nx.disjoint_union(nx.dual_barabasi_albert_graph(600, 1, 2, 0.5, seed=0), nx.path_graph(9))
    shape.add_edges_from([(0, 0), (599, 599), (700, 700)])
    random, arcs = np.random.default_rng(0), nx.to_numpy_array(shape)
    arcs *= random.uniform(0.5, 2, arcs.shape) * (random.random(arcs.shape) < 0.85)
    graph = bop.as_graph(arcs if directed else arcs + arcs.T)
    sparse = bag_of(graph, theta)
    bop.clear_cache()
    monkeypatch.setattr("bop.linalg.factors.FEWEST_NODES", 1000)
    dense = bag_of(graph, theta)
    assert sparse.solver.factors and not dense.solver.factors and sparse.logarithmic == logarithmic
    np.testing.assert_allclose(sparse.log_fundamental(), dense.log_fundamental(), rtol=1e-14, atol=1e-12)
    np.testing.assert_allclose(sparse.betweenness(), dense.betweenness(), rtol=1e-11, atol=1e-300)


@pytest.mark.parametrize("theta", [1e-3, 1, 100])
def test_a_tie_by_symmetry_stays_a_tie(theta):
    graph = chain(701)
    result = bop.classify(graph, {0: "b", 5: "b", 695: "a", 700: "a"}, theta=theta)
    assert bag_of(graph, theta).solver.factors
    assert result.labels[350] == "a" and "Decided 1 node by an exact tie" in result.notes[0]


def test_a_graph_without_edges():
    assert not bop.betweenness(nx.empty_graph(700)).any()
