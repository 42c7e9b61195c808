"""What each teaching graph's sentences claim, for any draw of the labels."""

from itertools import pairwise

import hopeless
import networkx as nx
import numpy as np
import pytest

import bop
from bop.catalogue.datasets import datasets
from bop.viewer.settings import Settings

SEEDS = range(12)
THETA, RATE = Settings.theta, Settings.rate / 100


def network(graph):
    return nx.relabel_nodes(nx.from_scipy_sparse_array(graph.adjacency), dict(enumerate(graph.nodes)))


def test_the_wide_bridge_leads_at_a_small_theta_and_the_short_one_at_a_large():
    graph = bop.load_dataset("bridges")
    short, wide = (graph.nodes.str.startswith(word) for word in ("short", "wide"))
    assert "θ = 0.1" in datasets()["bridges"].tip and "θ = 100" in datasets()["bridges"].tip
    low, high = (bop.betweenness(graph, theta) for theta in (0.1, 100))
    assert low[wide].min() > low[short].max() and high[short].min() > high[wide].max()
    cut = bop.betweenness(graph.edited(remove=[("short 1", "short 2")]), 100)
    assert (cut[wide] > high[wide]).all() and cut[short].max() < 1e-6
    assert sorted(map(len, nx.find_cliques(network(graph))))[-2:] == [8, 8]


@hopeless.LOPSIDED
@pytest.mark.parametrize("seed", SEEDS)
def test_a_labelled_hub_captures_the_harmonic_function_but_not_bop(seed):
    graph = bop.load_dataset("hub")
    assert nx.number_connected_components(network(graph.edited(drop=["hub"]))) == 3
    labels = bop.reveal(graph, RATE, seed)
    labels["hub"] = "north"
    assert (bop.classify(graph, labels, "HF").labels == "north").mean() > 0.9
    assert bop.classify(graph, labels, theta=THETA).accuracy(graph.labels) == 1


def test_three_edges_join_the_moons_and_without_them_one_label_each_is_enough():
    graph = bop.load_dataset("moons")
    between = [(a, b) for a, b in network(graph).edges if graph.labels[a] != graph.labels[b]]
    draws = [bop.reveal(graph, 0.01, seed) for seed in SEEDS]
    before, after = (
        [bop.classify(each, labels, theta=THETA).accuracy(graph.labels) for labels in draws]
        for each in (graph, graph.edited(remove=between))
    )
    assert all(f"{a}–{b}" in datasets()["moons"].tip for a, b in between)
    assert len(between) == 3 and set(after) == {1} and before[0] < 1 and np.mean(before) < 0.95


def test_on_the_grid_the_border_moves_with_few_labels_and_stays_with_many():
    graph = bop.load_dataset("grid")
    assert nx.is_isomorphic(network(graph), nx.grid_2d_graph(8, 12))

    def moves(rate):
        answers = [bop.classify(graph, bop.reveal(graph, rate, seed), theta=THETA).labels for seed in SEEDS]
        return [(one != other).sum() for one, other in pairwise(answers)]

    assert min(moves(0.01)) > 0 and np.mean(moves(0.01)) > 10 and np.mean(moves(0.5)) < 1
