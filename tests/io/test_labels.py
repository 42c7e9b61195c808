"""Label files."""

import numpy as np
import pytest

from bop import InputWarning, as_graph
from bop.io.read import ReadError, read_graph, read_labels

EDGES = b"source,target\nb,a\nb,c\n"
MATRIX = b"0,1,0\n1,0,2\n0,2,0\n"


def known(graph):
    return " ".join(f"{node}={value}" for node, value in sorted(graph.labels.dropna().items()))


@pytest.mark.parametrize(
    ("graph", "labels", "expected"),
    [
        (EDGES, "a,x\nb,?\nc,\n", "a=x"),
        (EDGES, "Teams\n\nCLASS;Node\nx;a\ny;b\n", "a=x b=y"),
        (EDGES, "person\tteam\na\tx\nb\ty\n", "a=x b=y"),
        (EDGES, "x a\ny b\nx c\n", "a=x b=y c=x"),
        (EDGES, "node,label\na,x\nb,y\n", "a=x b=y"),
        (EDGES, "Id,Label,team\na,Al,x\nb,Bo,y\n", "a=x b=y"),
        (EDGES, "Id,Label,modularity_class\n0,a,1\n1,b,0\n", "a=1 b=0"),
        (EDGES, '"","node","class"\n"1","a","x"\n"2","b",NA\n', "a=x"),
        (EDGES, "z,x\na,x\n", "a=x z=x"),
        (MATRIX, "1\n1\n2\n", "1=1 2=1 3=2"),
        (MATRIX, "*Vertices 3\n1\n1\n2\n", "1=1 2=1 3=2"),
        (MATRIX, "1,1,2\n", "1=1 2=1 3=2"),
        (MATRIX, "class\nx\n\ny\n", "1=x 3=y"),
        (MATRIX, "big one\nsmall one\nbig one\n", "1=big one 2=small one 3=big one"),
        (MATRIX, ",0\n0,p\n1,q\n2,p\n", "1=p 2=q 3=p"),
        (b"2 1\n1 0\n", "x\ny\nz\n", "0=x 1=y 2=z"),
        (b'*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "1 x\n2 y\n", "a=x b=y"),
    ],
)
def test_label_file_reads_as_meant(graph, labels, expected):
    assert known(read_graph(graph, labels.encode())) == expected


@pytest.mark.parametrize(
    ("graph", "labels", "message"),
    [
        (EDGES, "node,class\nA,x\nB,y\n", "label file has 'A', 'B' and the graph has 'b', 'a', 'c'"),
        (MATRIX, "7,1\n8,2\n9,3\n", "No node of the label file"),
        (EDGES, "a,x\na,y\n", "line 2 gives 'a' the class 'y', but it already has 'x'"),
        (EDGES, "x\ny\nx\n", "no order"),
        (MATRIX, "1\n2\n", "2 values, but the graph has 3 nodes"),
        (EDGES, EDGES.decode(), "lists edges"),
        (EDGES, "Id,Label\na,a\nb,b\n", "looks like a class"),
        (EDGES, "graph [ ]", "must be a table"),
        (
            EDGES,
            "node,class\na,x\n" + "".join(f"n{at},c{at}\n" for at in range(200)),
            "201 different classes",
        ),
    ],
    ids=lambda value: value[:20],
)
def test_bad_label_file_is_refused(graph, labels, message):
    with pytest.raises(ReadError, match=message):
        read_graph(graph, labels.encode())


def test_unclear_class_column_can_be_chosen():
    labels = b"id,town,job\na,Gent,cook\nb,Mons,vet\n"
    with pytest.raises(ReadError) as refusal:
        read_graph(EDGES, labels)
    assert list(refusal.value.choices["class_attribute"].options) == [False, "town", "job"]
    assert known(read_graph(EDGES, labels, class_attribute="job", unknown_class="vet")) == "a=cook"


def test_node_table_gives_positions():
    graph = read_graph(EDGES, b"id,x,y,class\na,1,2,p\nc,5,6,q\nb,3,4,\n")
    assert graph.positions.tolist() == [[3, 4], [1, 2], [5, 6]]


def test_read_labels_keeps_to_the_nodes_of_the_graph():
    graph = as_graph(1 - np.eye(3))
    labels = read_labels(b"node,class\n2,x\n9,y\n", graph)
    assert graph.with_labels(labels).labels.to_dict() == {0: None, 1: None, 2: "x"}
    assert "'9'" in labels.attrs["notes"][-1]


def test_a_class_that_may_mean_unknown_is_kept_under_a_warning():
    labels = b"node,class\na,EU\nb,NA\n"
    with pytest.warns(InputWarning, match="'NA'"):
        assert known(read_graph(EDGES, labels)) == "a=EU b=NA"
