"""The quirks of graph formats, as the tools that write them have them."""

import io

import numpy as np
import pytest
import scipy.io
from scipy import sparse

from bop.io.read import ReadError, inspect_graph, read_graph

GML = """Creator "igraph" Version 1
Graph [ # a comment
  node [ id 0 label 007 my-group "x" graphics [ x 1 y 2e0 fill "#FF0000" ] ]
  node [ id 1 label "Li&egrave;ge &amp; [co]" my-group "x" graphics [ x 3 y 4 ] ]
  node [ id 2 label "two
lines" my-group "y" graphics [ x 5 y 6 ] ]
  edge [ source 0 target 1 key 0 weight 1e-05 ] edge [ source 0 target 1 key 0 weight 1e-05 ]
  edge [ source 1 target 2 weight 3 ] edge [ source 2 target 1 weight 2 ]
]"""
YED = """<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
<key for="node" id="d0" yfiles.type="nodegraphics"/>
<key for="node" id="d1" attr.name="team"><default>x</default></key>
<key for="edge" id="d2" attr.name="weight" attr.type="int"><default>4</default></key>
<graph edgedefault="directed">
<node id="n0"><data key="d0"><y:ShapeNode><y:Geometry x="1" y="2"/><y:NodeLabel>a</y:NodeLabel>
</y:ShapeNode></data></node>
<node id="n1"><data key="d0"><y:ShapeNode><y:Geometry x="3" y="4"/><y:NodeLabel>b</y:NodeLabel>
</y:ShapeNode></data></node>
<node id="n2"><data key="d1">y</data><data key="d0"><y:ShapeNode><y:Geometry x="5" y="6"/>
<y:NodeLabel>c</y:NodeLabel></y:ShapeNode></data></node>
<edge id="e" source="n0" target="n1"><data key="d2">1.5</data></edge>
<edge id="e" source="n1" target="n2" directed="false"/>
</graph></graphml>"""
GEXF = """<gexf version="1.3"><graph mode="dynamic" defaultedgetype="directed">
<attributes class="node"><attribute id="m" title="Modularity Class" type="integer"/></attributes><nodes>
<node id="0" label="a" start="2001-01-01"><viz:position x="1" y="2"/>
<attvalues><attvalue for="m" value="0"/></attvalues></node>
<node id="1" label="b"><viz:position x="3" y="4"/><attvalues><attvalue for="m" value="0"/></attvalues></node>
<node id="2" label="c"><viz:position x="5" y="6"/><attvalues><attvalue for="m" value="1"/></attvalues></node>
</nodes><edges><edge source="0" target="1" weight="2"/><edge source="1" target="2" type="mutual"/></edges>
</graph></gexf>"""
PAJEK = """% a project
*Network roads
*vertices 3
1 "a b" 1 2 0.5 ic Red
3 c 5 6
2 "C:\\b" 3 4
*Arcs
1 2 2 c Blue
*Edgeslist
2 3
*Partition teams
*Vertices 3
1
1
2
"""
D3 = """{"nodes": [{"name": "a", "group": 1, "x": 1, "y": 2}, {"name": "b", "group": 1, "x": 3, "y": 4},
{"name": "c", "group": 2, "x": 5, "y": 6}], "links": [{"source": 0, "target": 2, "value": 3}]}"""


@pytest.mark.parametrize(
    ("text", "kind", "expected", "classes"),
    [
        (GML, "GML", "007-Liège & [co]:2e-05 Liège & [co]-two\nlines:3", "xxy"),
        (YED, "GraphML", "a>b:1.5 b>c:4 c>b:4", "xxy"),
        (GEXF, "GEXF", "a>b:2 b>c:1 c>b:1", "001"),
        (PAJEK, "Pajek", "C:\\b>c:1 a b>C:\\b:2 c>C:\\b:1", "112"),
        (D3, "Node-link JSON", "a-c:3", "112"),
    ],
    ids=["gml", "yed", "gexf", "pajek", "d3"],
)
def test_names_weights_classes_and_positions(text, kind, expected, classes, edges):
    reading = inspect_graph(text.encode(), name="misleading.csv")
    assert (reading.format, edges(reading.graph)) == (kind, expected)
    assert reading.graph.labels.tolist() == list(classes)
    assert reading.graph.positions.tolist() == [
        [x, -y if text == YED else y] for x, y in [[1, 2], [3, 4], [5, 6]]
    ]
    assert reading.graph.name == "misleading"


def test_names_and_classes_can_be_chosen():
    graph = read_graph(YED.encode(), name_attribute=False, class_attribute="label")
    assert graph.labels.to_dict() == {"n0": "a", "n1": "b", "n2": "c"}
    assert read_graph(YED.encode(), class_attribute=False).classes == []


def test_repeated_labels_are_offered_as_classes():
    graph = read_graph(b'*Vertices 3\n1 "x"\n2 "x"\n3 "y"\n*Edges\n1 2\n')
    assert graph.labels.to_dict() == {"1": "x", "2": "x", "3": "y"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("*Vertices 2\n*Matrix\n0 2\n2 0\n", "1-2:2"),
        ("*Vertices 3\n*Arcs\n*Edges\n1 2 c Blue\n2 3 2\n", "1-2:1 2-3:2"),
        ("*Vertices 3\n*Arcslist\n1 2 3\n", "1>2:1 1>3:1"),
        ("%MatrixMarket matrix coordinate pattern symmetric\n% note\n3 3 1\n3 1", "1-3:1"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 1.5\n", "1>2:1.5"),
        ('[{"from": "a", "to": 7, "weight": "2"}]', "7-a:2"),
        ('[["a", "b"], ["b", "c", 2]]', "a-b:1 b-c:2"),
        ("[[0, 2], [2, 0]]", "1-2:2"),
        ('{"graph": {"directed": true, "nodes": {"a": {}, "b": {}}, "edges": [["a", "b"]]}}', "a>b:1"),
        ('{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [["a", "b", {"weight": 2}]]}', "a-b:2"),
    ],
)
def test_dialect(text, expected, edges):
    assert edges(read_graph(text.encode())) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GML[:-1], "cut short: it ends on line 8"),
        (GML.replace("weight 3", "weight -3"), "Line 8: .* negative"),
        (GML.replace("target 2", "target 9"), "Line 8 names the node '9'"),
        (GML.replace("id 2", "id 1"), "Line 5 gives a second node the id '1'"),
        (YED[:-30], "cut short on line 13"),
        (YED.replace(">1.5<", ">strong<"), "Line 12: .* 'strong'"),
        (GEXF.replace('target="2"', 'target="9"'), "line 7 names the node '9'"),
        (PAJEK.replace("1 2 2", "1 4 2"), "Line 8 names the node '4'"),
        (D3[:-5], "cut short on line 2"),
        ('{"a": 1}', "no edges"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n", "announces 2 entries but holds 1"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n", "square"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -1\n", "Line 3: .* negative"),
        ("<!DOCTYPE html><html></html>", "web page"),
        ("digraph G { a -> b }", "DOT"),
        ("%PDF-1.7", "PDF"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_file_is_refused_with_cause_and_line(text, message):
    with pytest.raises(ReadError, match=message):
        read_graph(text.encode())


def test_words_in_a_file_named_gml_are_not_an_edge():
    with pytest.raises(ReadError, match="not GML"):
        read_graph(b"Not Found\n", name="graph.gml")


def test_matlab_variables(saved, edges):
    small = np.array([[0, 200, 0], [200, 0, 100], [0, 100, 0]], dtype=np.uint8)
    variables = {"D": np.triu(small), "Docr": small, "classeo": np.array([[1.0], [np.nan], [2.0]])}
    data = saved(lambda stream: scipy.io.savemat(stream, variables))
    graph = read_graph(data)
    assert edges(graph) == "1-2:200 2-3:100"
    assert graph.labels.tolist() == ["1", None, "2"]
    assert edges(read_graph(data, variable="D")) == "1>2:200 2>3:100"


def test_matlab_struct_and_one_column_for_each_class(saved):
    group = sparse.csc_array(np.array([[0.0, 1], [1, 0], [0, 0]]))
    problem = {"A": sparse.csc_array(1 - np.eye(3)), "group": group, "title": "a triangle"}
    graph = read_graph(saved(lambda stream: scipy.io.savemat(stream, {"Problem": problem})))
    assert (graph.edge_count, graph.labels.tolist()) == (3, ["2", "1", None])


def test_npz_of_graph_benchmarks(saved):
    matrix = sparse.csr_array(1 - np.eye(3))
    parts = {f"adj_{part}": getattr(matrix, part) for part in ("data", "indices", "indptr", "shape")}
    graph = read_graph(saved(lambda stream: np.savez(stream, labels=[0, 0, 1], meta={"a": 1}, **parts)))
    assert (graph.edge_count, graph.labels.tolist()) == (3, ["0", "0", "1"])
    assert "Skipped 'meta', which holds pickled objects." in graph.notes


def test_file_object_is_read_from_its_start_each_time():
    upload = io.BytesIO(b"a,b\n")
    upload.name = "folder/roads.csv.gz"
    assert [read_graph(upload).name for _ in range(2)] == ["roads", "roads"]
