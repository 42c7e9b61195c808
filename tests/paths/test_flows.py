"""Flows against sums over paths, taken one by one or length by length in high precision."""

from itertools import pairwise, permutations, product

import networkx as nx
import numpy as np
import pytest
from graphs import chain, random_graph
from oracle import Oracle, mp

import bop
from bop.paths.flows import class_flows, group_flow


def weights_of(graph, theta):
    affinity, arcs = graph.adjacency.toarray(), zip(*graph.adjacency.nonzero(), strict=True)
    exact = {arc: mp.mpf(affinity[arc]) for arc in arcs}
    return {arc: a / mp.fsum(affinity[arc[0]]) * mp.exp(-mp.mpf(theta) / a) for arc, a in exact.items()}


def path_by_path(weights, pairs, longest):
    """Lists every path of up to `longest` steps."""
    passages, total = dict.fromkeys(weights, mp.mpf(0)), mp.mpf(0)
    paths = [((start,), mp.mpf(1)) for start in {start for start, _ in pairs}]
    for _ in range(longest):
        paths = [
            ((*path, v), weight * w)
            for path, weight in paths
            for (u, v), w in weights.items()
            if u == path[-1]
        ]
        for path, weight in paths:
            if len(path) > 2 and (path[0], path[-1]) in pairs:
                total += weight
                for arc in pairwise(path):
                    passages[arc] += weight
    return np.array([float(each / total) if total else 0.0 for each in passages.values()])


def by_the_inverse(graph, theta, pairs):
    """All passages, less those of the paths of one step. Only high precision can afford that difference."""
    with mp.workdps(1500):
        weights, z = weights_of(graph, theta), Oracle(graph, theta).z
        total = mp.fsum(z[i][k] - (i == k) - weights.get((i, k), 0) for i, k in pairs)
        if total < mp.mpf(10) ** -1400:
            return np.zeros(len(weights))
        through = {(u, v): mp.fsum(z[i][u] * z[v][k] for i, k in pairs) for u, v in weights}
        return np.array([float(w * (through[arc] - (arc in pairs)) / total) for arc, w in weights.items()])


def expected(graph, summed):
    columns = []
    for name in graph.classes:
        nodes = np.flatnonzero(graph.labels == name).tolist()
        between = summed(set(permutations(nodes, 2)))
        columns.append(between if between.any() else summed({(node, node) for node in nodes}))
    return np.column_stack(columns)


@pytest.mark.parametrize("theta", [6, 30, 400])
@pytest.mark.parametrize("seed", range(6))
def test_against_every_path(seed, theta):
    graph = random_graph(seed, 6, 0.4, directed=bool(seed % 2), classes=2)
    weights = weights_of(graph, theta)
    truth = expected(graph, lambda pairs: path_by_path(weights, pairs, 7))
    np.testing.assert_allclose(bop.flows(graph, theta=theta), truth, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("theta", [1e-6, 0.2, 5, 100])
@pytest.mark.parametrize("seed", range(10))
def test_entry_by_entry_at_every_theta(seed, theta):
    graph = random_graph(seed, 8, 0.3, decades=1, directed=bool(seed % 2))
    truth = expected(graph, lambda pairs: by_the_inverse(graph, theta, pairs))
    np.testing.assert_allclose(bop.flows(graph, theta=theta), truth, rtol=1e-8, atol=1e-290)


@pytest.mark.parametrize("theta", [1e-6, 0.5, 100])
@pytest.mark.parametrize("seed", range(4))
def test_between_two_groups_and_on_some_arcs(seed, theta):
    graph = random_graph(seed, 8, 0.4, decades=1, directed=bool(seed % 2))
    truth = by_the_inverse(graph, theta, set(product([0, 1, 2], [5, 6])))
    arcs = np.arange(len(truth))[::-2]
    flow = group_flow(graph, theta, np.array([0, 1, 2]), np.array([5, 6]), arcs)
    np.testing.assert_allclose(flow.on_arcs, truth[arcs], rtol=1e-8, atol=1e-290)
    assert flow.steps == pytest.approx(truth.sum())


@pytest.mark.parametrize("theta", [1e-6, 0.05, 100])
def test_a_classs_flows_add_up_to_its_mean_number_of_steps(theta):
    graph = bop.load_dataset("polbooks")
    labels = bop.reveal(graph, 0.1)
    table = bop.flows(graph, labels, theta)
    found = class_flows(graph, theta, [np.flatnonzero(labels == name) for name in table.columns])
    np.testing.assert_allclose(table.sum(), [flow.steps for flow in found], rtol=1e-9)
    assert [flow.round_trips for flow in found] == [name == "neutral" for name in table.columns]
    assert table.index.names == ["source", "target"] and len(table) == 2 * graph.edge_count


def test_one_long_route_survives_underflow():
    table = bop.flows(chain(300), {0: "a", 299: "a"}, theta=100)
    np.testing.assert_allclose(table["a"], 0.5)


def test_a_class_without_a_path_has_no_flow():
    graph = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "d")])
    table = bop.flows(graph, {"a": "far", "c": "far", "d": "sink"}, theta=1)
    assert table["far"].tolist() == pytest.approx([1, 1, 0]) and not table["sink"].any()
    assert bop.flows(nx.empty_graph(3), {0: "a"}, theta=1).shape == (0, 1)


def test_theta_is_tuned_unless_given_and_bad_input_is_named():
    graph = bop.load_dataset("karate")
    labels = bop.reveal(graph, 0.4)
    assert bop.flows(graph, labels).attrs["theta"] == bop.classify(graph, labels).parameter
    with pytest.raises(bop.InputError, match="θ"):
        bop.flows(graph, labels, theta=0)
    with pytest.raises(bop.InputError, match="No node has a class"):
        bop.flows(graph.unlabelled, theta=1)
