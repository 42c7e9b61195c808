import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import bop


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_edits_agree_with_networkx(seed, directed):
    random, expected = np.random.default_rng(seed), nx.gnp_random_graph(9, 0.4, seed, directed)
    nx.set_edge_attributes(expected, {edge: random.uniform(1, 3) for edge in expected.edges}, "weight")
    graph = bop.as_graph(expected, labels={0: "x", 5: "y"})
    before = graph.fingerprint, graph.adjacency.toarray()
    remove = [edge for edge in expected.edges if random.random() < 0.3]
    drop = random.choice(9, 2, replace=False).tolist()
    add = [(*random.choice(12, 2, replace=False).tolist(), random.uniform(1, 3)) for _ in range(6)]
    edited = graph.edited(add, remove, drop, nodes=["alone"])
    expected.remove_edges_from(remove)
    expected.remove_nodes_from(drop)
    expected.add_node("alone")
    expected.add_weighted_edges_from(add)
    assert list(edited.nodes) == list(expected) and edited.directed == directed
    np.testing.assert_array_equal(edited.adjacency.toarray(), nx.to_numpy_array(expected))
    assert edited.labels.dropna().to_dict() == {n: c for n, c in {0: "x", 5: "y"}.items() if n not in drop}
    np.testing.assert_allclose(bop.betweenness(edited, 1), bop.betweenness(expected, 1))
    assert graph.fingerprint == before[0] and (graph.adjacency.toarray() == before[1]).all()


def test_a_number_finds_the_node_that_is_spelt_like_it():
    edited = bop.load_dataset("karate").edited(add=[(1, 34)], drop=[2.0])
    assert len(edited) == 33 and edited.adjacency[0, 32] == 1


def test_nodes_keep_their_places_and_a_new_one_lies_near_its_neighbour():
    graph = bop.load_dataset("polbooks")
    edited = graph.edited(add=[("new", graph.nodes[7])], drop=graph.nodes[:1])
    np.testing.assert_array_equal(edited.positions[:-1], graph.positions[1:])
    assert 0 < np.linalg.norm(edited.positions[-1] - graph.positions[7]) < 0.1 * np.ptp(graph.positions)


def test_own_costs_stay_and_a_new_edge_gets_their_median():
    graph = bop.Graph.from_arcs("abcd", [0, 1, 2], [1, 2, 3], costs=[2, 5, 90])
    edited = graph.edited(add=[("a", "b", 7), ("a", "d")])
    assert (edited.adjacency[0, 1], edited.costs[0, 1], edited.costs[3, 0]) == (7, 2, 5)
    assert "median of the costs, 5" in edited.notes[-1]


@pytest.mark.parametrize("kind", ["mixed", "sparse"])
def test_a_new_node_has_no_features_and_is_still_classified(kind):
    graph, random = bop.load_dataset("karate"), np.random.default_rng(0)
    mixed = {"age": random.integers(9, size=34), "paid": random.random(34) < 0.5, "town": ["a", "b"] * 17}
    words = sparse.csr_array((random.random((34, 40)) < 0.2).astype(float))
    graph = graph.with_features(pd.DataFrame(mixed, graph.nodes) if kind == "mixed" else words)
    edited = graph.edited(add=[("new", "1"), ("new", "2")])
    result = bop.classify(edited, method="BoP+")
    assert edited.features.shape == (35, graph.features.shape[1])
    assert result.labels["new"] == "Mr. Hi" and np.isfinite(result.shares.loc["new"]).all()


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"remove": [("a", "c")]}, "no edge from 'a' to 'c'"),
        ({"remove": [("a", "z")]}, "no node 'z'"),
        ({"drop": ["z"]}, "no node 'z'"),
        ({"drop": "ab"}, "takes a list"),
        ({"add": ("a", "c")}, r"is \(a, b\) or"),
        ({"add": [("a", "a")]}, "to itself"),
        ({"add": [("a", "c", 0)]}, "above 0"),
        ({"add": [("a", "c", np.nan)]}, "above 0"),
        ({"add": [("a", None)]}, "cannot be named"),
        ({"nodes": ["a"]}, "already"),
    ],
)
def test_an_edit_that_makes_no_sense_names_its_cause(keywords, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.Graph.from_arcs("abc", [0, 1], [1, 2]).edited(**keywords)


def test_a_graph_without_nodes_is_refused_until_it_gets_some():
    empty = bop.Graph.from_arcs("ab", [0], [1]).edited(drop=["a", "b"])
    with pytest.raises(bop.InputError, match="no nodes"):
        bop.betweenness(empty, 1)
    assert empty.edited(add=[("x", "y")]).edge_count == 1


@pytest.mark.parametrize("seed", range(4))
def test_wrong_labels_are_the_share_asked_for_and_only_grow(seed):
    graph = bop.load_dataset("football")
    right, before = bop.reveal(graph, 0.5, seed), set()
    for share in (0.1, 0.3, 1):
        labels = bop.reveal(graph, 0.5, seed, wrong=share)
        flipped = set(labels.index[labels.notna() & (labels != graph.labels)])
        assert labels.notna().equals(right.notna()) and flipped > before
        assert len(flipped) == min(int(share * right.count() + 0.5), right.count() - 12)
        assert set(labels[labels == graph.labels]) == set(graph.classes) == set(labels.dropna())
        before = flipped
    with pytest.raises(bop.InputError, match="from 0 to 1"):
        bop.reveal(graph, 0.5, wrong=10)
