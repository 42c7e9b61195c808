"""Which nodes to label next."""

import hopeless
import networkx as nx
import numpy as np
import pytest

import bop
from benchmarks import trust
from bop.classification.coverage import covering

BOOKS = bop.load_dataset("polbooks")


@pytest.mark.parametrize("seed", range(5))
def test_each_choice_is_the_best_by_brute_force(seed):
    random = np.random.default_rng(seed)
    rows, known, weights = random.normal(size=(30, 6)), random.normal(size=(2, 6)), random.random(30)

    def worth(chosen):
        return weights @ (rows @ np.vstack([known, rows[chosen]]).T).max(axis=1).clip(0)

    chosen = covering(rows, weights, known, 8, among=10)
    for turn, row in enumerate(chosen):
        others = set(range(30 if turn else 10)) - set(chosen[:turn])
        assert row in others
        assert worth(chosen[: turn + 1]) == pytest.approx(max(worth([*chosen[:turn], i]) for i in others))


@pytest.mark.parametrize("method", ["BoP+", "BoP", "HF"])
@pytest.mark.parametrize("seed", range(3))
def test_the_first_is_one_that_the_method_is_unsure_of(method, seed):
    labels = bop.reveal(BOOKS, 0.2, seed)
    nodes, margins = bop.suggest(BOOKS, labels, method, 1000), bop.classify(BOOKS, labels, method).margin
    assert sorted(nodes) == sorted(labels.index[labels.isna()])
    assert margins[nodes[0]] <= margins[labels.isna()].median()
    assert bop.suggest(BOOKS, labels, method, 3).equals(nodes[:3])


def test_every_group_without_a_label_gets_one_suggestion():
    nodes = bop.suggest(nx.ring_of_cliques(6, 8), {2: "a", 26: "b"}, count=4)
    assert sorted(nodes // 8) == [1, 2, 4, 5]


def test_a_part_that_no_label_reaches_comes_first_and_lone_nodes_last():
    graph = nx.disjoint_union_all([nx.barbell_graph(4, 0), nx.complete_graph(6), nx.empty_graph(20)])
    nodes = bop.suggest(graph, {0: "a", 7: "b"}, count=100)
    assert 8 <= nodes[0] < 14 and sorted(nodes[-20:]) == list(range(14, 34))


@hopeless.ONE_CLASS
def test_nothing_to_choose_from_and_nothing_to_go_by():
    assert bop.suggest(BOOKS).empty
    assert sorted(bop.suggest(nx.empty_graph(3), {0: "a"}, count=5)) == [1, 2]


def test_neither_hidden_labels_nor_the_order_of_nodes_matter():
    labels = bop.reveal(BOOKS, 0.1)
    shuffled = BOOKS.subgraph(np.random.default_rng(0).permutation(len(BOOKS))).with_labels(labels.dropna())
    assert not shuffled.nodes.equals(BOOKS.nodes)
    assert bop.suggest(shuffled, count=10).equals(bop.suggest(BOOKS, labels, count=10))


def test_a_graph_larger_than_the_sample():
    graph = nx.ring_of_cliques(10, 30)
    graph.add_edges_from((node, 300 + 8 * node + leaf) for node in range(300) for leaf in range(8))
    nodes = bop.suggest(graph, {2: "a", 152: "b"}, count=5000)
    assert sorted(nodes) == sorted(set(graph) - {2, 152})
    assert {(node if node < 300 else (node - 300) // 8) // 30 for node in nodes[:8]} == {*range(10)} - {0, 5}


@hopeless.LOPSIDED
@pytest.mark.parametrize("at_once", [1, 20])
def test_suggestions_teach_more_than_random_nodes(at_once):
    football = bop.load_dataset("football")
    assert (
        np.mean([trust.taught(football, s, at_once) - trust.taught(football, s, None) for s in range(3)]) > 3
    )
