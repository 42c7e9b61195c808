"""`classify` checks its own result."""

import networkx as nx
import numpy as np
import pytest

import bop
from bop.sklearn import BagOfPathsClassifier
from bop.support.doubts import DoubtKind


def doubted(*arguments, **keywords):
    with pytest.warns(bop.InputWarning):
        result = bop.classify(*arguments, **keywords)
    return result, {doubt.kind: doubt.text for doubt in result.doubts}


def test_direction_that_strands_nodes_is_named_and_the_remedy_works():
    tree = bop.as_graph(nx.balanced_tree(2, 3, create_using=nx.DiGraph))
    result, doubts = doubted(tree, {1: "a", 2: "b"})
    assert result.unreached.sum() == 13 and "13 nodes" in doubts[DoubtKind.STRANDED]
    assert "no label reaches" not in " ".join(result.notes)
    assert not bop.classify(tree.undirected(), {1: "a", 2: "b"}).unreached.any()


def test_nodes_apart_from_every_label_are_no_matter_of_direction():
    result = bop.classify(nx.DiGraph([(0, 1), (1, 0), (2, 3)]), {0: "a", 1: "b"})
    assert result.warnings == [] and "no label reaches them" in " ".join(result.notes)


@pytest.mark.parametrize(("classes", "said"), [("ab", "'a' 90 of the 90"), ("abc", "'c' none of the 90")])
def test_a_lopsided_result(classes, said):
    def partial_to_some(adjacency, y):
        return np.arange(len(y)) % (len(classes) - 1)

    labels = {at: classes[at % len(classes)] for at in range(30)}
    assert said in doubted(nx.path_graph(120), labels, partial_to_some)[1][DoubtKind.LOPSIDED]


def test_a_rare_class_that_bop_plus_loses():
    graph = bop.as_graph(nx.gnp_random_graph(600, 0.02, seed=0), labels=[0] * 570 + [1] * 30)
    result, doubts = doubted(graph, bop.reveal(graph, 0.2), "BoP+")
    assert (result.labels[~result.given] == 1).sum() < 6 and DoubtKind.LOPSIDED in doubts


def test_one_known_class():
    assert DoubtKind.ONE_CLASS_KNOWN in doubted(nx.path_graph(4), {0: "a"})[1]
    with pytest.warns(bop.InputWarning, match="−1 means unknown"):
        BagOfPathsClassifier("precomputed").fit(nx.path_graph(4), [-1, -1, 1, 1])


def test_marks_and_tuples_among_the_classes():
    assert DoubtKind.PLACEHOLDER_CLASS in doubted(nx.path_graph(5), [0, -100, -100, -100, 1])[1]
    assert DoubtKind.TUPLE_CLASSES in doubted(nx.path_graph(2), [(0, "a"), (1, "b")])[1]


@pytest.mark.parametrize("name", ["karate", "polbooks", "football"])
@pytest.mark.parametrize("method", ["BoP", "HF", "BoP+"])
def test_ordinary_results_are_quiet(name, method):
    graph = bop.load_dataset(name)
    for rate in (0.1, 0.5):
        assert bop.classify(graph, bop.reveal(graph, rate), method).warnings == []


@pytest.mark.filterwarnings("ignore::bop.InputWarning")
def test_the_note_on_unreached_nodes_counts_each_cause():
    arcs = nx.DiGraph(["ab", "bc", "ca", "xy", "yz", "zx", "ad", "pq"])
    notes = bop.classify(arcs, {"a": 1, "b": 1, "x": 2, "y": 2}, theta=1).notes
    assert any("3 nodes without a class" in note and "through 1 of them to a label" in note for note in notes)
    arcs.remove_nodes_from("pq")
    assert any(
        "through them to a label" in note for note in bop.classify(arcs, {"a": 1, "x": 2}, theta=1).notes
    )


def second_class_for_one_in(nodes):
    def mostly_first(adjacency, y):
        return np.where(y >= 0, y, np.arange(len(y)) % nodes == 0)

    return mostly_first


def test_a_class_with_most_nodes_but_not_nearly_all_is_not_doubted():
    result = bop.classify(nx.cycle_graph(200), {1: "a", 2: "a", 3: "b", 4: "b"}, second_class_for_one_in(10))
    assert result.warnings == [] and (result.labels == "b").sum() == 22


def test_a_class_with_nearly_all_nodes_is_doubted_unless_it_has_nearly_all_labels():
    ring, method = nx.cycle_graph(500), second_class_for_one_in(25)
    even, doubts = doubted(ring, {1: "a", 24: "b"}, method)
    assert len(even.warnings) == 1 and "'a' 478 of the 498" in doubts[DoubtKind.LOPSIDED]
    uneven = bop.classify(ring, {**dict.fromkeys(range(1, 20), "a"), 24: "b"}, method)
    assert uneven.warnings == []
    assert [(each.labels[~each.given] == "b").sum() for each in (even, uneven)] == [20, 20]
