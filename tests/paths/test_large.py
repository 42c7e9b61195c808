"""The large-graph method, forced onto graphs where the exact one can check it."""

import os
import subprocess
import sys
import tracemalloc
from functools import cache

import hopeless
import networkx as nx
import numpy as np
import pytest
from graphs import chain, random_graph
from scipy import sparse, stats
from shared_data import external
from threadpoolctl import threadpool_limits

import bop
from bop.classifiers.registry import BASELINES, METHODS, STANDARD
from bop.linalg.dense import DenseSolver, dense_solver
from bop.linalg.iterative import Iterative
from bop.linalg.scipy_solvers import Cholesky, Factorised
from bop.linalg.solvers import sparse_solver
from bop.linalg.system import indicator
from bop.paths.walk import walk_on
from bop.support.cache import CACHE


@cache
def real(name):
    return bop.read_graph(external("public/cora.gml")) if name == "cora" else bop.load_dataset(name)


@cache
def shape(name):
    """A graph for each kind of core."""
    if name == "mesh":
        return bop.as_graph(nx.to_scipy_sparse_array(nx.power(nx.path_graph(700), 45)))
    density = {"tree-like": 0.002, "mixed": 0.02}[name.removesuffix(" directed")]
    return random_graph(0, 900, density, decades=1, directed=name.endswith("directed"), labelled=0.1)


CORES = {
    "tree-like": DenseSolver,
    "tree-like directed": DenseSolver,
    "mixed": Iterative,
    "mixed directed": Iterative,
    "mesh": Factorised,
}


@hopeless.STRANDED
@pytest.mark.parametrize("theta", [0.001, 0.01, 0.1, 1])
@pytest.mark.parametrize("name", ["cora", "digits", "polblogs"])
def test_estimates_agree_with_the_exact_results(name, theta):
    graph = real(name)
    labels = bop.reveal(graph, 0.1)
    estimate, exact = (bop.classify(graph, labels, theta=theta, exact=flag) for flag in (False, True))
    assert estimate.estimated and not exact.estimated
    assert (estimate.labels.to_numpy() == exact.labels.to_numpy())[labels.isna()].mean() >= 0.98
    rough, true = (bop.betweenness(graph, theta, exact=flag) for flag in (False, True))
    assert rough.attrs["estimated"] and not true.attrs["estimated"]
    assert stats.spearmanr(rough, true).statistic >= 0.9
    assert rough.sum() == pytest.approx(true.sum(), rel=0.1)


@pytest.mark.parametrize("theta", [1e-6, 0.1, 3])
@pytest.mark.parametrize("name", list(CORES))
def test_each_sparse_solver_is_accurate_entry_by_entry(name, theta):
    graph = shape(name)
    system = walk_on(graph).costed(graph.arc_costs, theta)
    solver, whole = sparse_solver(system), dense_solver(system)
    assert isinstance(solver.core, CORES[name])
    sources = indicator(np.array([0, 1, 1]), np.array([3, 5, 600]), (2, len(graph)))
    for backward in (False, True):
        np.testing.assert_allclose(
            solver.solve(sources, backward).log, whole.solve(sources, backward).log, atol=1e-5
        )
    if solver.direct:
        np.testing.assert_allclose(
            solver.log_diagonal(), whole.block(np.arange(len(graph))).log.diagonal(), atol=1e-9
        )


@pytest.mark.parametrize(("slack", "core"), [(1e6, Cholesky), (1e-6, Cholesky), (1e-9, DenseSolver)])
def test_a_core_is_factorised_only_where_that_keeps_every_entry(slack, core):
    walk = walk_on(bop.as_graph(nx.barabasi_albert_graph(900, 2, seed=0)))
    system = walk.system(walk.log_affinity, np.full(900, np.log(slack)))
    solver = sparse_solver(system, solves_only=True)
    assert isinstance(solver.core, core)
    sources = indicator(np.array([0, 1, 1]), np.array([3, 5, 600]), (2, 900))
    np.testing.assert_allclose(solver.solve(sources).log, dense_solver(system).solve(sources).log, atol=1e-8)


@pytest.mark.parametrize("theta", [0.05, 0.5])
def test_a_rough_solve_keeps_two_digits_of_every_entry(theta):
    graph = bop.planted_partition(900, 3, degree=4)
    system = walk_on(graph).costed(graph.arc_costs, theta)
    sources, solver = indicator(np.arange(70), np.arange(70), (70, 900)), sparse_solver(system, rough=True)
    assert solver.core.by_chebyshev
    np.testing.assert_allclose(solver.solve(sources).log, dense_solver(system).solve(sources).log, atol=1e-2)


@pytest.mark.parametrize("theta", [1e-4, 0.1, 5])
def test_the_estimate_with_many_classes_agrees_with_the_exact_result(theta):
    graph = bop.planted_partition(1400, 70, degree=6)
    labels = bop.reveal(graph, 0.2)
    estimate, exact = (bop.classify(graph, labels, theta=theta, exact=flag).labels for flag in (False, True))
    assert (estimate == exact)[labels.isna()].mean() >= 0.98


def test_the_harmonic_function_with_many_classes():
    graph = bop.as_graph(nx.barabasi_albert_graph(900, 2, seed=0))
    labels = {node: node % 12 for node in range(0, 900, 13)}
    estimate, exact = (bop.classify(graph, labels, "HF", exact=flag) for flag in (False, True))
    np.testing.assert_allclose(estimate.scores, exact.scores, rtol=1e-10)


@hopeless.STRANDED
@hopeless.LOPSIDED
@pytest.mark.parametrize("method", BASELINES)
@pytest.mark.parametrize("name", ["tree-like directed", "mixed", "mixed directed"])
def test_baselines_and_their_tuning_on_sparse_solvers(name, method):
    graph = shape(name)
    estimate, exact = (bop.classify(graph, method=method, exact=flag) for flag in (False, True))
    assert estimate.tuning == pytest.approx(exact.tuning, abs=0.025)
    exact = bop.classify(graph, method=method, **METHODS[method].keywords(estimate.parameter))
    np.testing.assert_allclose(estimate.scores, exact.scores, rtol=1e-5, atol=1e-12)


def test_sampling_does_not_lift_the_neighbours_of_its_sources():
    """Several large components, a small one and an isolated node, each with its own total."""
    pieces = [bop.planted_partition(size, seed=size).adjacency for size in (1500, 400, 300, 30)]
    graph = bop.as_graph(sparse.block_diag([*pieces, [[0]]]))
    rough, true = (bop.betweenness(graph, 0.3, exact=flag) for flag in (False, True))
    for _, part in rough.groupby(graph.components):
        assert part.sum() == pytest.approx(true[part.index].sum(), rel=1e-3)
    # Without the cap these are 0.78 and 2.9.
    assert stats.spearmanr(rough[:1500], true[:1500]).statistic > 0.9
    assert (rough / true).max() < 2


def test_threads_change_no_number(monkeypatch):
    alone = bop.classify(shape("mixed directed"), theta=0.2, exact=False)
    CACHE.clear()
    monkeypatch.setattr("bop.linalg.iterative._THREADED", 0)
    with threadpool_limits(2):
        assert bop.classify(shape("mixed directed"), theta=0.2, exact=False).scores.equals(alone.scores)


def test_the_estimate_does_not_depend_on_the_processors_instruction_set():
    features = np.show_config("dicts")["SIMD Extensions"].get("found")
    if not features:
        pytest.skip("NumPy uses no optional instructions on this processor")
    script = (
        "import bop; graph = bop.load_dataset('digits'); "
        "print(*bop.classify(graph, bop.reveal(graph, 0.5), theta=1, exact=False).confidence)"
    )
    usual, plain = (
        np.array(subprocess.check_output([sys.executable, "-c", script], env=env).split(), dtype=float)
        for env in (os.environ, os.environ | {"NPY_DISABLE_CPU_FEATURES": " ".join(features)})
    )
    assert len(usual) == 1797
    np.testing.assert_allclose(plain, usual, rtol=1e-5)


def test_group_betweenness_is_estimated_closely():
    graph = real("digits")
    groups = [graph.nodes[graph.labels == name] for name in ("digit 1", "digit 8")]
    rough, true = (bop.group_betweenness(graph, *groups, 0.1, exact=flag) for flag in (False, True))
    assert abs(rough - true).sum() < 0.1


def test_size_switches_to_a_method_without_a_square_matrix():
    graph = bop.planted_partition(6000, 3)
    labels = bop.reveal(graph, 0.1)
    CACHE.clear()
    tracemalloc.start()
    results = [
        bop.classify(graph, labels, name, **METHODS[name].keywords(METHODS[name].default))
        for name in STANDARD
    ]
    between = bop.betweenness(graph, 0.1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 6000**2 / 4
    assert between.attrs["estimated"] and between.sum() == pytest.approx(6000 * 5999, rel=0.01)
    assert all(result.estimated and "estimate" in result.notes[0] for result in results)
    assert set(results[0].table()["source"]) == {"given", "estimated"}
    assert results[0].accuracy(graph.labels) > 0.85


def test_a_solver_that_stops_short_says_so(monkeypatch):
    monkeypatch.setattr("bop.linalg.iterative.MAX_STEPS", 3)
    with pytest.raises(bop.ResolutionError, match="stopped short"):
        bop.classify(shape("mixed"), theta=0.0123, exact=False)


def test_a_parameter_beyond_the_estimate_says_so():
    graph, labels = chain(400), {0: "a", 1: "a", 398: "b", 399: "b"}
    assert bop.classify(graph, labels, theta=1, exact=False).labels.equals(
        bop.classify(graph, labels, theta=1).labels
    )
    with pytest.raises(bop.ResolutionError, match="Lower θ"):
        bop.classify(graph, labels, theta=20, exact=False)
    with pytest.raises(bop.ResolutionError, match="Lower θ"):
        bop.betweenness(graph, 20, exact=False)
    with pytest.raises(bop.ResolutionError, match="too near singular"):
        bop.classify(graph, labels, theta=1e-14, exact=False)
    with pytest.raises(bop.ResolutionError, match="too small"):
        bop.classify(graph, labels, "RL", lam=1e-6, exact=False)


def test_limits():
    with pytest.raises(bop.InputError, match="200,001 nodes; the limit is 200,000"):
        bop.planted_partition(200_001)
    with pytest.raises(bop.InputError, match="edges; the limit is 2,000,000"):
        bop.planted_partition(200_000, degree=21)
    with pytest.raises(bop.InputError, match="exact method takes up to"):
        bop.betweenness(chain(20_000), exact=True)
    with pytest.raises(bop.InputError, match="exact method takes up to"):
        bop.path_probabilities(chain(20_000))
