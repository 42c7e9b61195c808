"""Inputs from Python that could give wrong classes without a word."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bop

CLUB = nx.relabel_nodes(nx.karate_club_graph(), lambda node: node + 1)
SIDES = nx.get_node_attributes(CLUB, "club")
TABLE = pd.DataFrame(
    {"member": list(CLUB), "side": [SIDES[node] if node % 3 == 0 else None for node in CLUB]}
)


def test_a_column_with_row_numbers_is_not_taken_for_labels_by_node():
    with pytest.raises(bop.InputError, match="row numbers"):
        bop.classify(CLUB, TABLE["side"])
    with pytest.warns(bop.InputWarning, match="row numbers"):
        bop.as_graph(CLUB, labels=TABLE["side"].head(20))
    padded = pd.Series([None, *TABLE["side"]])  # Row 0 is left empty, so that row 1 is node 1.
    with pytest.warns(bop.InputWarning, match="row numbers"):
        assert bop.as_graph(CLUB, labels=padded).labels[3] == SIDES[3]
    for rest in (TABLE["side"].dropna(), TABLE[["side"]].dropna()):
        with pytest.warns(bop.InputWarning, match="row numbers|count the rows"):
            bop.as_graph(CLUB, labels=rest)
    for by_node in (pd.Series({2: "a", 9: "b"}), pd.Series({2: "a", 34: "b"}, name="side")):
        assert bop.as_graph(CLUB, labels=by_node).warnings == []


def test_a_table_may_have_its_nodes_in_an_index_without_a_name():
    club = nx.karate_club_graph()
    table = pd.DataFrame.from_dict(dict(club.nodes(data=True)), orient="index")
    table["degree"] = [degree for _, degree in club.degree]
    assert bop.as_graph(club, labels=table.sample(frac=1, random_state=0)).labels.tolist() == [*table["club"]]
    with pytest.warns(bop.InputWarning, match="'degree' fits as well"):
        labels = bop.as_graph(club, labels=table.loc[[0, 33, 5, 23]]).labels
    assert labels.dropna().index.tolist() == [0, 5, 23, 33]


@pytest.mark.parametrize("table", [TABLE, TABLE.dropna(), TABLE.iloc[::-1, ::-1], TABLE.set_index("member")])
def test_a_table_of_nodes_and_classes_is_read_as_a_label_file_is(table):
    expected = bop.classify(CLUB, TABLE.set_index("member")["side"], theta=1).labels
    assert bop.classify(CLUB, table, theta=1).labels.equals(expected)


def test_such_a_table_keeps_its_types_brings_its_coordinates_and_names_strangers():
    table = pd.DataFrame({"id": [0, 1, 2, 9], "class": [7, 7, 8, 8], "x": [0, 1, 2, 3], "y": [0, 5, 0, 1]})
    with pytest.warns(bop.InputWarning, match="Left out 1 labelled node"):
        graph = bop.as_graph(nx.path_graph(3), labels=table)
    assert graph.labels.tolist() == [7, 7, 8] and graph.positions[1].tolist() == [1, 5]
    with pytest.raises(bop.InputError, match="set_index"):
        bop.as_graph(nx.path_graph("abc"), labels=pd.DataFrame({"id": ["p", "q"], "class": [1, 2]}))


@pytest.mark.parametrize("name", ["length", "dist_km"])
def test_a_length_as_the_weight_is_doubted_and_the_advice_works(name):
    roads = nx.path_graph(3)
    nx.set_edge_attributes(roads, {(0, 1): 2, (1, 2): 9}, name)
    with pytest.warns(bop.InputWarning, match=f"look like distances.*costs='{name}' and weight=False"):
        bop.as_graph(roads, weight=name)
    assert set(bop.as_graph(roads, costs=name, weight=False).arc_costs) == {2, 9}


def test_a_class_that_takes_every_node_is_doubted_however_many_labels_it_has():
    graph = bop.planted_partition(300, 2, mixing=0.3)
    first, second = (np.flatnonzero(graph.labels == name) for name in graph.classes)
    with pytest.warns(bop.InputWarning, match="70 of the 72 labels"):
        result = bop.classify(graph, graph.labels.iloc[[*first[:70], *second[:2]]], "HF")
    assert (result.labels == graph.classes[1]).sum() <= 3


def test_other_libraries_graphs_get_the_call_that_converts_them():
    with pytest.raises(bop.InputError, match=r"to_networkx\(\)"):
        bop.classify(igraph.Graph.Ring(4), [0, -1, 1, -1])
    assert len(bop.as_graph(igraph.Graph.Ring(4).to_networkx(), weight=False)) == 4
    with pytest.raises(bop.InputError, match="to_scipy_sparse_matrix"):
        bop.as_graph(type("Data", (), {"__module__": "torch_geometric.data.data"})())
