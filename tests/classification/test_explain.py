"""Explanations of one node, and the sweep over θ."""

from itertools import pairwise, permutations

import hopeless
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import random_graph
from scipy import stats

import bop
from bop.classifiers.registry import method_named
from bop.evaluation.known_measures import known_measures, rank_correlations
from bop.evaluation.ranking import ranks
from bop.evaluation.sweep import Sweep, point


@hopeless.STRANDED
@pytest.mark.parametrize("theta", [1e-4, 1, 100])
@pytest.mark.parametrize("seed", range(6))
def test_contributions_add_up_to_the_score(seed, theta):
    graph = random_graph(seed, nodes=12, density=0.25, decades=0.5, directed=seed % 2 == 0)
    result = bop.classify(graph, theta=theta)
    for node in graph.nodes:
        assert bop.explain(graph, node, theta=theta).label == result.labels[node]
        for label in graph.classes:
            why = bop.explain(graph, node, theta=theta, label=label)
            assert why.contributions["contribution"].sum() == pytest.approx(
                result.scores.loc[node, label], rel=1e-9, abs=1e-300
            )
            assert set(graph.labels[why.contributions.index]) <= {label}


@hopeless.ONE_CLASS
def test_each_contribution_is_its_share_of_the_pairs():
    graph = random_graph(1, nodes=12, density=0.4, decades=1, classes=1)
    z, members = bop.fundamental_matrix(graph, 0.5).to_numpy(), graph.labels.dropna().index
    node = graph.labels.index[graph.labels.isna()][0]
    pairs = {(i, k): z[i, node] * z[node, k] for i, k in permutations(members, 2)}
    shares = bop.explain(graph, node, theta=0.5).contributions["share"]
    for member in members:
        own = sum(weight for pair, weight in pairs.items() if member in pair) / 2
        assert shares[member] == pytest.approx(own / sum(pairs.values()))


@hopeless.STRANDED
@hopeless.ONE_CLASS
@pytest.mark.parametrize("seed", range(4))
def test_the_first_path_is_the_most_probable_through_the_node(seed):
    graph = random_graph(seed, nodes=15, density=0.3, decades=1, classes=1, labelled=0.3)
    w, members = bop.step_weights(graph, 0.5).to_numpy(), graph.labels.dropna().index
    lengths = nx.DiGraph([(u, v, {"weight": -np.log(w[u, v])}) for u, v in zip(*np.nonzero(w), strict=True)])
    distance = nx.floyd_warshall(lengths)
    node = graph.labels.index[graph.labels.isna()][0]
    paths = bop.explain(graph, node, theta=0.5).paths
    best = min(distance[i][node] + distance[node][k] for i, k in permutations(members, 2))
    assert sum(-np.log(w[u, v]) for u, v in pairwise(paths["path"][0])) == pytest.approx(best)
    assert all(node in path and path[0] in members and path[-1] in members for path in paths["path"])
    assert paths["share"].is_monotonic_decreasing and paths["share"].sum() <= 1


def test_the_suggested_node_has_the_smallest_margin():
    assert bop.classify(nx.path_graph(7), {0: "a", 6: "b"}, theta=1).least_sure() == 3


def test_a_sweep_lists_every_change_of_class():
    graph = bop.load_dataset("polbooks")
    revealed = bop.reveal(graph, 0.1)
    swept = Sweep.of(
        {theta: point(graph, revealed, method_named("BoP"), theta) for theta in (10.0, 0.001, 0.1)}
    )
    results = [bop.classify(graph, revealed, theta=theta) for theta in (0.001, 0.1, 10.0)]
    assert swept.accuracy.tolist() == [result.accuracy(graph.labels) for result in results]
    assert len(swept.changes()) == sum((a.labels != b.labels).sum() for a, b in pairwise(results)) > 0
    assert swept.leaders(1).index[0] in set(swept.betweenness.idxmax())
    correlations = rank_correlations(known_measures(graph), swept.betweenness)
    expected = stats.spearmanr(swept.betweenness[0.1], graph.adjacency.sum(axis=1)).statistic
    assert correlations.loc[0.1, "degree"] == pytest.approx(expected)
    assert correlations["shortest-path betweenness"].idxmax() == 10


def test_ranks_tie_rounding_and_keep_tiny_values_apart():
    values = pd.Series([1e-200, 0.3, 0, 0.1 + 0.2, 1e-100, 0, 0.300001])
    assert ranks(values).tolist() == [5, 2, 6, 2, 4, 6, 1]
    assert ranks(values, "average", scale=1).tolist() == [5.5, 2.5, 5.5, 2.5, 5.5, 5.5, 1]
