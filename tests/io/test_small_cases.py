"""Tiny and borderline tables, on which a rule that suits larger ones must hold back."""

import pytest

import bop
from bop.io.guess.encoding import garbled
from bop.io.read import ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

CHAIN = b"source,target\na,b\nb,c\nc,d\n"


def test_lists_of_uneven_length_may_start_with_ids_that_look_like_times():
    reading = inspect_graph(b"0915 11 12 13\n0930 12\n1045 11 13\n1100 13 14 15 11\n1130 15 14\n1200 14\n")
    assert reading.plan["table"] == "adjacency" and reading.graph.edge_count == 13


def test_one_row_is_no_total_of_another():
    assert len(bop.read_graph(b"source,target,weight\na,b,2\nTotal,x,2\n")) == 4
    with pytest.raises(ReadError, match="Line 3 has no target"):
        bop.read_graph(b"source,target,weight\na,b,2\nTotal,,2\n")
    with pytest.raises(ReadError, match="Line 2 has no source"):
        bop.read_graph(b"source,target,weight\n,,kg\na,b,2\n")


def test_a_wrong_keyword_is_told_what_it_can_be():
    with pytest.raises(ReadError, match="source_column can be 'source', 'target', but not 'from'"):
        bop.read_graph(CHAIN, source_column="from")


def test_half_width_kana_are_a_sign_of_another_encoding():
    assert garbled("桃花".encode("gb18030").decode("cp932")) and not garbled("さっぽろ")


def test_a_few_rows_that_name_other_nodes_are_not_dealt_out_in_order():
    with pytest.raises(ReadError):
        bop.read_graph(b"0 1 0\n1 0 1\n0 1 0\n", b"town,side\nx,p\nx,p\ny,q\n")


def test_a_row_of_units_does_not_hide_the_header_of_a_short_table():
    rows = "".join(f"{at}.5,{at % 3}.25,{at % 4}.75\n" for at in range(9))
    graph = bop.read_graph(f"width,height,mass\ncm,cm,kg\n{rows}".encode(), table="rows", neighbours=2)
    assert len(graph) == 9 and list(graph.features) == ["width", "height", "mass"]


def test_a_column_of_classes_for_a_matrix_has_one_for_each_row_and_no_more():
    graph = bop.read_graph(b",2,5,9\n2,0,1,0\n5,1,0,1\n9,0,1,0\n", b"side\np\np\nq\n")
    assert graph.labels.to_dict() == {"2": "p", "5": "p", "9": "q"}


def test_labels_that_name_the_nodes_are_no_classes_beside_another_column():
    reading = inspect_graph(CHAIN, b"Id,Label,side\na,Ann,p\nb,Bob,p\nc,Cy,q\n")
    assert "Label" not in reading.choices["class_attribute"].options and reading.graph.classes == ["p", "q"]
    assert bop.read_graph(CHAIN, b"Id,Label\na,p\nb,q\nc,r\n").classes == ["p", "q", "r"]


def test_row_names_are_no_classes_unless_nothing_else_is_there():
    reading = inspect_graph(CHAIN, b",node,side\n1,a,p\n2,b,p\n3,c,q\n")
    assert list(reading.choices["class_attribute"].options) == [False, "side"]
    assert bop.read_graph(CHAIN, b",node\np,a\np,b\nq,c\n", label_header=True).classes == ["p", "q"]
