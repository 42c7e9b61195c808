"""What will be refused is refused before the slow part of the work, and nothing else is."""

import networkx as nx
import numpy as np
import pytest
from graphs import chain, random_graph

import bop
from bop.linalg.dense import _least_depth, logarithmic_solver
from bop.paths.estimate import SparseBag
from bop.paths.walk import walk_on

MESH = bop.as_graph(nx.to_scipy_sparse_array(nx.grid_2d_graph(8, 60)))


def never(*_, **__):
    pytest.fail("The slow part was started.")


def is_refused(work):
    bop.clear_cache()
    try:
        work()
    except bop.ResolutionError:
        return True
    return False


@pytest.mark.parametrize("theta", [8.5, 20])
def test_sampled_betweenness_is_refused_before_its_landmarks(monkeypatch, theta):
    """At 8.5 no weight is lost yet, but one source's weights span too much."""
    monkeypatch.setattr("bop.paths.sampled.log_diagonal", never)
    with pytest.raises(bop.ResolutionError, match="Lower θ"):
        bop.betweenness(MESH, theta, exact=False)


def test_the_probe_refuses_nothing_that_would_have_been_given(monkeypatch):
    def refusals():
        return [is_refused(lambda t=theta: bop.betweenness(MESH, t, exact=False)) for theta in thetas]

    thetas = np.arange(7.6, 8.5, 0.2)
    with_probe = refusals()
    monkeypatch.setattr("bop.paths.sampled._PROBES", 0)
    assert with_probe == refusals() and set(with_probe) == {False, True}


def test_group_betweenness_is_refused_before_its_landmarks(monkeypatch):
    monkeypatch.setattr("bop.paths.measures.log_diagonal", never)
    with pytest.raises(bop.ResolutionError, match="Lower θ"):
        bop.group_betweenness(MESH, [0], [479], 30, exact=False)


@pytest.mark.parametrize("theta", [1e-6, 1, 100])
@pytest.mark.parametrize("directed", [False, True])
def test_the_bounds_on_the_diagonal_hold(directed, theta):
    graph = random_graph(0, nodes=30, density=0.1, decades=3, directed=directed)
    own = np.diag(bop.fundamental_matrix(graph, theta, log=True)) - walk_on(graph).log_degree
    least, most = SparseBag.of(graph, theta).diagonal_bounds()
    assert (least <= own + 1e-12).all() and (own <= most + 1e-12).all()


def test_weights_beyond_logarithms_are_refused_before_the_inverse(monkeypatch):
    monkeypatch.setattr("bop.linalg.dense._inverted", never)
    with pytest.raises(bop.ResolutionError, match="Lower θ"):
        bop.betweenness(chain(50), 1e8)


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_on_the_depth_holds(monkeypatch, seed):
    graph = random_graph(seed, nodes=30, density=0.1, decades=3, directed=seed % 2 > 0)
    system = walk_on(graph).costed(graph.arc_costs, 1e9)
    bound = _least_depth(system)
    monkeypatch.setattr("bop.linalg.dense.DEEPEST", np.inf)
    values = logarithmic_solver(system).values
    assert 0 < bound <= -values[values > -np.inf].min()


@pytest.mark.parametrize(("theta", "advice"), [(1e-11, "Raise θ"), (400, "Lower θ")])
def test_criticality_is_refused_before_its_sums(monkeypatch, theta, advice):
    monkeypatch.setattr("bop.paths.criticality._in_component", never)
    with pytest.raises(bop.ResolutionError, match=advice):
        bop.criticality(bop.planted_partition(700, degree=12), theta)
