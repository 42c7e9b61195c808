"""Edge lists and matrices in text files and workbooks."""

import pandas as pd
import pytest

from bop.io.read import ReadError, inspect_graph, read_graph

PATH = "a-b:1 b-c:2.5"
NUMBERED = "1-2:1 2-3:2.5"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("\ufeffWEIGHT , Note,TARGET,Source\r1,x,b,a\r\r2.5,,c,b\r", PATH),
        ("Roads, as of May\n\nfrom,to,weight (km)\na,b,1\nfrom,to,weight (km)\nb,c,2.5\n", PATH),
        ("sep=;\na;b;1\nb;c;2,5\n", PATH),
        ("a|b|1\nb|c|2.5\n", PATH),
        ("a\t\tb\t1\nb\tc\t2.5\n", PATH),
        ("'a' 'b' 1\n'b' 'c' 2.5\n", PATH),
        ('"a,b,1"\n"b,c,2.5"\n', PATH),
        ("```csv\na,b,1\nb,c,2.5\n```\n", PATH),
        ("p,q,year,mails\na,b,1999,1\nb,c,2001,2.5\n", PATH),
        ('"","V1","V2","V3"\n"1","a","b",1\n"2","b","c",2.5\n', PATH),
        ('"from" "to" "w"\n"1" "a" "b" 1\n"4" "b" "c" 2.5\n', PATH),
        (",p,q,w\n0,1,2,1\n1,2,3,2.5\n2,3,3,1\n", NUMBERED),
        ("# source, target, weight\n1,2,1\n2,3,2.5\n", NUMBERED),
        ("1 2 1\n2\t3  2,5\n", NUMBERED),
        ("1.000000e+00 2.000000e+00 1\n2.000000e+00 3.000000e+00 2.5\n", NUMBERED),
        ("1 2 {}\n2 3 {'note': 'a, b', 'weight': np.float64(2.5)}\n", NUMBERED),
        ("1 2 1\n2 3 1\n1 3 1\n", "1-2:1 1-3:1 2-3:1"),
        ("1 2 1200000000\n2 3 1200000001\n", "1-2:1 2-3:1"),
        ("a;b;1.234,5\nb;c;2.000\n", "a-b:1234.5 b-c:2000"),
        ('a,b,"1,234.5"\nb,c,"2,000"\n', "a-b:1234.5 b-c:2000"),
        ("a pp b\nb pp c\n", "a-b:1 b-c:1"),
        ("#a,#b\n# a note\n#b,c\n", "#a-#b:1 #b-c:1"),
        ("node1,node2\nnode2,node3\n", "node1-node2:1 node2-node3:1"),
        ("node1,node2\na,b\n", "a-b:1"),
        ("Lie\u0300ge,a\nLiège,b\n", "Liège-a:1 Liège-b:1"),
        ("# Directed graph: g.txt\n# FromNodeId\tToNodeId\n0\t1\n", "0>1:1"),
        ("% asym positive\n1 2 3 1200000000\n", "1>2:3"),
        ("% bip unweighted\n% 2 1 2\n1 1 \n1 2 \n", "L1-R1:1 L1-R2:1"),
        ("Source,Target,Type\na,b,Directed\nb,c,undirected\n", "a>b:1 b>c:1 c>b:1"),
        ("name,a,b,c\na,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n", PATH),
        (",c,b,a\na,,1,\nb,2.5,,1\nc,,2.5,\n", PATH),
        ("c,b,a,\n0,1,0,a\n2.5,0,1,b\n0,2.5,0,c\n", PATH),
        ('"a" "b" "c"\n"a" NA 1 0\n"b" 1 NA 2.5\n"c" 0 2.5 NA\n', PATH),
        ("e,d,c,b,a,\n0,0,0,1,0,a\n0,0,2.5,0,1,b\n0,0,0,2.5,0,c\n0,0,0,0,0,d\n0,0,0,0,0,e\n", PATH),
        ("a,b,c\n0,1,0\n1,0,2.5\n0,2.5,0\n", PATH),
        ("a,0,1,0\nb,1,0,2.5\nc,0,2.5,0\n", PATH),
        ('"","X1","X2","X3"\n"1",0,1,0\n"2",1,0,2.5\n"3",0,2.5,0\n', NUMBERED),
        ("0,1,2\n0,1,0\n1,0,2\n0,2,0\n", "0-1:1 1-2:2"),
        ("0,3,1,2\n3,0,0,0\n1,0,0,0\n2,0,0,0\n", "1-2:3 1-3:1 1-4:2"),
        ("0 1\n0 0\n", "1>2:1"),
    ],
)
def test_table_reads_as_meant(text, expected, edges):
    assert edges(read_graph(text.encode())) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("# only a comment\n", "no edges"),
        ("a,b,1\nb,c", "Line 2: the weight .* is missing"),
        ("a,b,strong\nb,c,1\nc,a,2\n", "Line 1: .* 'strong'"),
        ("# note\n\na,b,1\nb,c,inf\n", "Line 4: .* infinite"),
        ("source,target,weight\na,b,NaN\n", "Line 2: .* not a number"),
        ("source,target,weight\na,b,1_0\n", "Line 2: .* not a number"),
        ("source,target,cost\na,b,0\n", "Line 2: the cost .* is 0"),
        ("source,target,weight\na,b,1,5\nb,c,2\n", "Line 2 has 4 cells where the header has 3"),
        ("a b\nDe Panne Gent\nb c\n", "Line 2 has 3 cells"),
        ('source,target\n"two\nlines",b\nb,\n', "Line 4 has no target"),
        ('source,target\na,b\n"b,c\n', "Line 3 opens a quote"),
        ("source,target,type\na,b,Directed\nb,c,Direct\n", "Line 3: .* 'Direct'"),
        ("this is not a graph\n", "sentence"),
        ("node,class\na,x\n", "label file"),
        (",a,b,c\na,0,1,0\nb,1,0,2\n", "square; this one is 2 × 3"),
        (",a,b,c\na,0,1,0\nb,1,0,2\nc,0,2", "Line 4 of the matrix"),
        (",a,b,c\na,0,1,0\nb,1,0,2\nd,0,2,0\n", "line 4 has 'd' where the header has 'c'"),
        ("0,1,0\n1,0,-2\n0,2,0\n", "Line 2: .* from '2' to '3' is negative"),
    ],
)
def test_bad_table_is_refused_with_cause_and_line(text, message):
    with pytest.raises(ReadError, match=message):
        read_graph(text.encode())


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b\nb,a\nb,c\n", {"directed": True}, "a>b:1 b>a:1 b>c:1"),
        ("0 1\n0 0\n", {"directed": False}, "1-2:1"),
        ("0 1\n1 0\n", {"directed": True}, "1>2:1 2>1:1"),
        ("0 1\n1 0\n", {"table": "edges"}, "0-1:1"),
        ("1 2\n2 1\n", {"table": "matrix"}, "1-2:2"),
        ("Staff,Boss\na,b\n", {"header": True}, "a-b:1"),
        ("from,to\nto,b\n", {"header": False}, "b-to:1 from-to:1"),
        ("source,target,weight\na,b,5\n", {"weight": False}, "a-b:1"),
        ("source,target,weight,n\na,b,5,7\n", {"weight": "N"}, "a-b:7"),
        ("source,target\na,b\n", {"source_column": "target", "directed": True}, "b>a:1"),
        ("x,a,b\ny,b,c\n", {"source_column": "column 2", "target_column": "column 3"}, "a-b:1 b-c:1"),
        ("a:b:2\n", {"separator": ":"}, "a-b:2"),
        ("a,b,4\n", {"weights_are_costs": True}, "a-b:0.25"),
        ("a,b\nb,c\nx,y\n", {"largest_component": True}, "a-b:1 b-c:1"),
    ],
)
def test_each_guess_can_be_overridden(text, options, expected, edges):
    assert edges(read_graph(text.encode(), **options)) == expected


def test_cost_column():
    text = b"source,target,weight,cost,km\na,b,2,7,9\n"
    assert read_graph(text).arc_costs.tolist() == [7, 7]
    assert read_graph(text, cost="km").arc_costs.tolist() == [9, 9]
    assert read_graph(text, cost=False).arc_costs.tolist() == [0.5, 0.5]
    with pytest.raises(ReadError, match="not both"):
        read_graph(text, weights_are_costs=True)


def test_ambiguous_number_asks_for_the_decimal_mark(edges):
    text = b"source\ttarget\tweight\na\tb\t1,234\n"
    with pytest.raises(ReadError, match=r"Line 2.*decimals or thousands") as refusal:
        read_graph(text)
    assert refusal.value.choices["decimal"].value is None
    assert refusal.value.preview.to_dict("list") == {"source": ["a"], "target": ["b"], "weight": ["1,234"]}
    assert [edges(read_graph(text, decimal=mark)) for mark in ".,"] == ["a-b:1234", "a-b:1.234"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encoding_is_recognised(encoding):
    assert list(read_graph("Liège,Cœur\r\n".encode(encoding)).nodes) == ["Liège", "Cœur"]


def test_other_code_page_is_asked_for():
    data = "a,b\nb,Москва\n".encode("cp1251")
    with pytest.raises(ReadError, match=r"Line 2 .* encoding") as refusal:
        read_graph(data)
    assert "cp1251" in refusal.value.choices["encoding"].options
    assert "Москва" in read_graph(data, encoding="cp1251").nodes


def test_wrong_keyword_values_are_explained():
    with pytest.raises(ReadError, match="weight can be False, 'n', but not 'm'"):
        read_graph(b"source,target,n\na,b,1\n", weight="m")
    with pytest.raises(ReadError, match="no text encoding named 'klingon'"):
        read_graph(b"a,b\n", encoding="klingon")
    with pytest.raises(TypeError, match="wieght"):
        read_graph(b"a,b\n", wieght="n")
    assert "Ignored 'sheet'" in read_graph(b"a,b\n", sheet="Edges").notes[-1]


def test_guesses_leave_notes():
    notes = " ".join(read_graph("Title\nfrom;to;n\né;b;1,5\nb;B;2\n".encode("cp1252")).notes)
    for said in ("cp1252", "'Title'", "comma", "from 'n'", "undirected", "'b' and 'B'"):
        assert said in notes


def test_workbook_with_nodes_and_edges(saved, edges):
    def write(stream):
        with pd.ExcelWriter(stream) as book:
            pd.DataFrame({"id": [1, 2], "class": ["x", "y"]}).to_excel(book, sheet_name="People", index=False)
            links = pd.DataFrame({"From": [1.0, 2.0], "To": [2, "007"], "Weight": [1, 2.5]})
            links.to_excel(book, sheet_name="Ties", index=False, startrow=2, startcol=1)

    reading = inspect_graph(saved(write), saved(write))
    assert edges(reading.graph) == "007-2:2.5 1-2:1"
    assert reading.graph.labels.dropna().to_dict() == {"1": "x", "2": "y"}
    assert [reading.choices[key].value for key in ("sheet", "label_sheet")] == ["Ties", "People"]
    assert reading.format == "Edge list (Excel)"
    advised = [
        any("'People' seems to hold classes" in note for note in graph.notes)
        for graph in (read_graph(saved(write)), reading.graph)
    ]
    assert advised == [True, False]
