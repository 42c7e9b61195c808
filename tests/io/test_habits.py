"""The library as users of networkx, pandas and scikit-learn meet it."""

import copy
import pickle
import warnings
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn import metrics

import bop
from bop.linalg import threads

PATH = nx.path_graph(4)


def warned(work):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        outcome = work()
    assert all(each.category is bop.InputWarning and each.filename == __file__ for each in caught)
    return outcome, [str(each.message) for each in caught]


@pytest.mark.parametrize("unknown", [-1, -1.0, "-1", "?", "unknown"])
def test_a_mark_for_unknown_stays_a_class_under_one_warning(unknown):
    result, said = warned(lambda: bop.classify(PATH, pd.Series([0, unknown, unknown, 1])))
    assert unknown in result.classes and result.warnings == said and len(said) == 1
    graph, said = warned(lambda: bop.as_graph(PATH, labels=pd.Series([0, unknown, unknown, 1])))
    assert bop.classify(graph, bop.reveal(graph, 0.5)).warnings == graph.warnings == said
    assert bop.classify(graph, {0: 0, 3: 1}).warnings == []


def test_plus_and_minus_one_are_classes():
    assert bop.classify(PATH, pd.Series({0: -1, 3: 1})).labels.tolist() == [-1, -1, 1, 1]
    assert "Series or a dict" in warned(lambda: bop.classify(PATH, np.array([-1, -1, 1, 1])))[1][0]


@pytest.mark.parametrize(
    "labels",
    [
        [5, -1, -1, 7],
        (5, None, None, 7),
        np.array([5, -1, -1, 7]),
        np.array([[5], [-1], [-1], [7]]),
        np.array([5, np.nan, -1, 7]),
        np.ma.masked_equal([5, 0, 0, 7], 0),
        pd.Categorical([5, None, None, 7]),
    ],
)
def test_labels_in_node_order_go_straight_into_scikit_learn(labels):
    result = bop.classify(PATH, labels)
    assert metrics.accuracy_score([5, 5, 5, 7], result.labels) == result.accuracy([5, 5, 5, 7]) + 0.25 == 0.75


def test_other_classes_and_unreached_nodes_in_scikit_learn():
    for one, two in (("a", "b"), (True, False), (3, 4)):
        graph = bop.as_graph(PATH, labels=[one, one, two, two])
        result = bop.classify(graph, {0: one, 3: two})
        assert metrics.accuracy_score([one, one, two, two], result.labels) == 1
    assert metrics.f1_score(graph.labels, result.labels, average="macro") == 1
    for one, two in (("a", "b"), (3, 4)):
        result = bop.classify(nx.empty_graph(3), [one, -1, two])
        assert metrics.accuracy_score([one, one, two], result.to_numpy()) == 2 / 3


def test_a_graphs_whole_number_labels_can_be_blanked_out():
    graph = bop.as_graph(PATH, labels=[0, 0, 1, 1])
    known = graph.labels.copy()
    known[[1, 2]] = None
    assert list(bop.classify(graph, known).table().columns[4:6]) == ["score 0", "score 1"]


def test_labels_by_attribute():
    club = nx.karate_club_graph()
    for node in range(1, 33):
        del club.nodes[node]["club"]
    assert bop.classify(club, "club").labels.equals(bop.classify(club, {0: "Mr. Hi", 33: "Officer"}).labels)
    with pytest.raises(bop.InputError, match="they have 'club'"):
        bop.classify(club, "team")


def test_a_weight_under_another_name():
    calls = nx.Graph([(0, 1, {"calls": 5, "note": "x"}), (1, 2, {"calls": 2})])
    result, said = warned(lambda: bop.classify(calls, {0: "a", 2: "b"}))
    assert result.warnings == said and "weight='calls'" in said[0] and "note" not in said[0]
    assert bop.as_graph(calls, weight="calls").adjacency.toarray()[1].tolist() == [5, 0, 2]
    assert bop.as_graph(calls, weight=False).warnings == bop.as_graph(calls, costs="calls").warnings == []
    with pytest.raises(bop.InputError, match="they have 'calls'"):
        bop.as_graph(calls, weight="cals")


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_parallel_edges_keep_the_shortest_route(kind):
    roads = kind([(0, 1, {"km": 100}), (0, 1, {"km": 1}), (1, 0, {"km": 7}), (1, 2, {"km": 3})])
    graph = bop.as_graph(roads, costs="km")
    assert graph.costs[0, 1] == graph.undirected().costs[1, 0] == nx.dijkstra_path_length(roads, 0, 1, "km")
    assert any("least cost" in note for note in bop.classify(graph, {0: "a", 2: "b"}).notes)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))])
def test_editing_a_copy_changes_its_results_alone(duplicate):
    graph = bop.load_dataset("karate")
    expected = bop.betweenness(graph, 1), bop.betweenness(graph, 0.5), bop.betweenness(graph, 0.25)
    bop.clear_cache()
    other = duplicate(graph)
    assert other.fingerprint == graph.fingerprint
    for values in expected:  # Doubling the weights is halving θ.
        np.testing.assert_allclose(bop.betweenness(other, 1), values)
        other.adjacency.data *= 2
    assert other.fingerprint != graph.fingerprint and bop.betweenness(graph, 1).equals(expected[0])
    other.adjacency[0, 1] = 99
    assert warned(lambda: bop.as_graph(other))[0].directed


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
def test_swapping_a_graphs_arrays_poisons_nothing():
    graph, halved = bop.load_dataset("karate"), bop.betweenness(bop.load_dataset("karate"), 0.35)
    bop.clear_cache()
    bop.betweenness(graph, 3)
    graph.adjacency.data = graph.adjacency.data * 2
    np.testing.assert_allclose(bop.betweenness(graph, 0.7), halved)
    assert bop.betweenness(bop.load_dataset("karate"), 0.35).equals(halved)
    assert replace(graph, name="other").fingerprint == graph.fingerprint


def test_accuracy_matches_classes_that_are_spelt_alike():
    result = bop.classify(PATH, {0: "1", 3: "2"})
    assert result.accuracy({1: 1, 2: 2.0}) == bop.classify(PATH, {0: 1, 3: 2}).accuracy({1: "1", 2: "2"}) == 1
    assert "No true class" in warned(lambda: result.accuracy({1: "x", 2: "y"}))[1][0]
    assert bop.classify(PATH, {0: -1, 3: 1}).accuracy(np.array([-1, -1, -1, 1])) == 0.5


def test_ties_are_counted():
    assert "Decided 1 node by an exact tie" in bop.classify(nx.path_graph(5), {0: 0, 4: 1}, theta=1).notes[0]
    assert bop.classify(PATH, {0: 0, 3: 1}, theta=1).notes == []


def test_a_table_of_edges():
    club = nx.karate_club_graph()
    table = nx.to_pandas_edgelist(club).sample(frac=1, random_state=0)
    for each in (table, table.set_axis(["a", "b", "n"], axis=1), table.astype({"target": float})):
        graph = bop.as_graph(each)
        assert list(graph.nodes) == list(club) and graph.fingerprint == bop.as_graph(club).fingerprint
    table = pd.DataFrame({"km": [2, 4], "to": ["b", "c"], "from": ["a", "b"]})
    graph = bop.as_graph(table, costs="km", directed=True)
    assert graph.costs.toarray().tolist() == [[0, 2, 0], [0, 0, 4], [0, 0, 0]]
    with pytest.raises(bop.InputError, match="no target"):
        bop.as_graph(pd.DataFrame({"source": ["a", "b"], "target": ["b", None]}))


def test_a_notebook_shows_names_as_text():
    graph = bop.as_graph(nx.path_graph(["<b>", "x", "y", "z"]), labels=["<i>", "<i>", "<i>", "b"])
    result = bop.classify(graph, {"<b>": "<i>", "z": "b"})
    assert "&lt;i&gt;" in result._repr_html_() and "<i>" not in result._repr_html_()
    figure = bop.draw(graph, result)
    assert [trace.name for trace in figure.data if trace.showlegend][:2] == ["&lt;i&gt;", "b"]
    symbols = [symbol for trace in figure.data if trace.hovertext for symbol in trace.marker.symbol]
    assert symbols == ["square", "circle", "x", "square"]
    assert bop.draw(graph, bop.betweenness(graph)).data[-1].marker.colorbar.title.text == "betweenness"
    with pytest.raises(bop.InputError, match="this graph"):
        bop.draw(PATH, result)


def test_solves_use_the_processors_where_no_blas_is_seen(monkeypatch):
    sizes, pool = [], threads.ThreadPoolExecutor
    monkeypatch.setattr(threads, "_blas", lambda: threads.ThreadpoolController().select(user_api="none"))
    monkeypatch.setattr(threads, "ThreadPoolExecutor", lambda count: sizes.append(count) or pool(count))
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(6), raising=False)
    threads.in_threads(lambda _: None, 3)
    assert sizes == [6]
