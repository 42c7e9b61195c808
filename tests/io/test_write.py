"""The exports and the example files."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from bop import InputError
from bop.catalogue.examples import example_files
from bop.io.read import read_graph
from bop.io.write import to_csv, to_graphml


def test_csv_guards_text_and_leaves_numbers_whole():
    table = pd.DataFrame(
        {"=h": ["=1+1", "a;=1", "-1", None], "n": [-0.1 - 0.2, 1e-300, 2.0, np.nan]}, index=[5] * 4
    )
    assert to_csv(table) == "'=h,n\n'=1+1,-0.30000000000000004\n\"a;=1\",1e-300\n-1,2.0\n,\n"


def test_networkx_opens_the_graphml_with_typed_attributes():
    graph = read_graph(b"source,target,weight,cost\n<a>,b,2,3\nb,c,1,1\n")
    table = pd.DataFrame(
        {"node": ["b", "<a>"], "class": [1, 2], "score x": [0.5, np.nan], "given": [True, False]}
    )
    opened = nx.read_graphml(io.BytesIO(to_graphml(graph, table)))
    assert dict(opened.nodes(data=True)) == {
        "<a>": {"class": "2", "given": False},
        "b": {"class": "1", "score x": 0.5, "given": True},
        "c": {},
    }
    assert opened.edges["<a>", "b"] == {"weight": 2.0, "cost": 3.0}


def test_graphml_needs_a_node_column():
    with pytest.raises(InputError, match="'node'"):
        to_graphml(read_graph(b"a,b\n"), pd.DataFrame({"class": ["x"]}))


def test_examples_hold_the_same_partly_labelled_graph(edges):
    files = example_files()
    labels = files.pop("coauthors-labels.csv")
    graphs = [
        read_graph(data, labels if name.endswith(".csv") else None)
        for name, data in files.items()
        if "coauthors" in name
    ]
    assert len({edges(graph) for graph in graphs}) == 1
    for graph in graphs:
        assert (len(graph), graph.labels.count(), graph.classes) == (
            18,
            9,
            ["genetics", "optics", "robotics"],
        )
