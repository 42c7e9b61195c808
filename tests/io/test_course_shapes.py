"""Other files of the kinds in from-courses, and look-alikes that must not be taken for them."""

import gzip
import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest

from bop.io.read import ReadError, inspect_graph, read_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

RING = ["ab", "bc", "cd", "de", "ea", "ac"]
EDGES = "source,target\n" + "".join(f"{one},{two}\n" for one, two in RING)
NODES = "id,class\na,x\nb,x\nc,y\nd,y\ne,y\n"


def read(text, labels=None, **options):
    return read_graph(text.encode(), labels and labels.encode(), **options)


def ties(graph):
    """Each undirected edge as its two names in order, with its weight."""
    entries = graph.adjacency.tocoo()
    arcs = zip(graph.nodes[entries.row], graph.nodes[entries.col], entries.data, strict=True)
    return {one + two: weight for one, two, weight in arcs if one < two}


def plain(*pairs):
    return {"".join(sorted(pair)): 1 for pair in pairs}


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        ",P,Q,R\na,1,0,0\nb,1,1,0\nc,0,1,1\nd,0,0,1\n",
        "member;P;Q;R\na;x;;\nb;x;x;\nc;;x;x\nd;;;x\n",
        "P Q R\na 1 0 0\nb 1 1 0\nc 0 1 1\nd 0 0 1\n",
        ",P,Q,R,Total\na,1,0,0,1\nb,1,1,0,2\nc,0,1,1,2\nd,0,0,1,1\nTotal,2,2,2,6\n",
    ],
)
def test_two_mode_table(text):
    graph = read(text)
    assert ties(graph) == plain("aP", "bP", "bQ", "cQ", "cR", "dR")
    assert [doubt.other for doubt in graph.doubts] == [{"table": "rows"}]


def test_two_mode_counts_and_a_table_without_names():
    graph = read(",P,Q,R,S\na,3,0,0,0\nb,1,2,0,0\nc,0,0,5,1\n")
    assert ties(graph) == {"Pa": 3, "Pb": 1, "Qb": 2, "Rc": 5, "Sc": 1}
    assert ties(read("1,0,1\n0,2,0\n", table="two-mode")) == {"L1R1": 1, "L1R3": 1, "L2R2": 2}


def test_bits_with_a_class_stay_measurements():
    rows = "".join(f"n{at},{','.join(f'{at:05b}')},{at % 2}\n" for at in range(24))
    assert inspect_graph(f"name,p,q,r,s,u,class\n{rows}".encode()).choices["table"].value == "rows"


def test_two_sides_that_are_numbered_alike():
    text = "user_id,movie_id\n1,1\n1,2\n2,1\n3,2\n"
    (doubt,) = read(text).doubts
    graph = read(text, **doubt.other)
    assert ties(graph) == {"L1R1": 1, "L1R2": 1, "L2R1": 1, "L3R2": 1} and graph.warnings == []
    assert read("user_id,movie_id\n1,P\n2,P\n2,Q\n").warnings == []


@pytest.mark.parametrize(
    "text",
    [
        "name,friend 1,friend 2\na,b,c\nb,c,\nc,d,\nd,e,\ne,a,\n",
        "pupil,F1,F2\na,b,c\nb,c,NA\nc,d,NA\nd,e,NA\ne,a,NA\n",
        "node,neighbours\na,b,c\nb,c\nc,d\nd,e\ne,a\n",
        "Who likes whom,,\n,,\na,b,c\nb,c\nc,d\nd,e,c\ne,a\n",
        "node neighbors\na b c e\nb c\nc d a\nd e\ne a\n",
        'node,friends\na,"b, c"\nb,c\nc,d\nd,"e, c"\ne,a\n',
        "a b\xa0c\nb c\nc d\nd\xa0e\ne a\xa0d\n",
        "a\xa0b\xa0c\nb\xa0c\nc\xa0d\nd\xa0e\ne\xa0a\n",
    ],
)
def test_adjacency_lists_under_a_header_or_with_no_break_spaces(text):
    graph = read(text)
    assert ties(graph) == plain(*RING) and len(graph) == 5 and graph.warnings == []


def test_a_no_break_space_inside_a_name():
    assert sorted(read("New\xa0York Boston\nBoston Salem\n").nodes) == ["Boston", "New\xa0York", "Salem"]
    assert sorted(read("from,to\nA\xa0B,C\nA B,D\n").nodes) == ["A B", "C", "D"]
    assert "no-break" in read("a b\xa0z c\nb c\nc a\n").warnings[0]
    assert ties(read("a b 1\xa0200\nb c 3\n")) == {"ab": 1200, "bc": 3}


def test_scores_under_numbered_questions_are_not_neighbours():
    scores = np.random.default_rng(0).integers(1, 6, (40, 6))
    rows = "".join(f"{at + 1},{','.join(map(str, row))}\n" for at, row in enumerate(scores))
    assert inspect_graph(f"id,Q1,Q2,Q3,Q4,Q5,Q6\n{rows}".encode()).choices["table"].value == "rows"


@pytest.mark.parametrize("separator", ", ")
@pytest.mark.parametrize(
    "clock", ["9:{}", "9:{}am", "9:{} PM", "09:{}:00Z", "9h{}", "[09:{}]", "2020-01-02 09:{}:00", "09{}"]
)
def test_a_time_of_day_before_the_ends(clock, separator):
    minutes = (31, 12, 55, 47, 20, 38)
    rows = (separator.join([clock.format(at), *pair]) for at, pair in zip(minutes, RING, strict=True))
    assert ties(read("\n".join(rows))) == plain(*RING)


@pytest.mark.parametrize(("name", "yes", "no"), [("tie", 1, 0), ("is_friend", 1, 0), ("knows", "yes", "no")])
def test_a_flag_on_every_pair_marks_the_ties(name, yes, no):
    pairs = [one + two for one in "abcde" for two in "abcde" if one < two]
    rows = "".join(f"{pair[0]},{pair[1]},{yes if pair in plain(*RING) else no}\n" for pair in pairs)
    graph = read(f"from,to,{name}\n{rows}")
    assert ties(graph) == plain(*RING) and graph.warnings == []


def test_ends_that_nearly_tie_raise_a_doubt():
    text = "p,q,r\nann,U,bob\nbob,V,cy\ncy,W,dee\ndee,X,ed\ned,Y,flo\nflo,Z,gus\n"
    (doubt,) = [doubt for doubt in read(text, header=True).doubts if "source_column" in doubt.other]
    assert {doubt.taken["target_column"], doubt.other["target_column"]} == {"q", "r"}


MEASURED = [f"p{at},{at % 7 + 0.5},{at * at % 11 + 0.25},{at % 3 + 1.5}" for at in range(12)]


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (["units,cm,kg,s"], []),
        ([",(cm),,"], ["Mean,3.1,4.2,2.5", "SD,1.9,3.0,0.8"]),
        ([], ["Grand Total,37,47,30"]),
        ([], [",37,47,30"]),
    ],
)
def test_units_and_totals_are_not_nodes(above, below):
    clean, graph = (
        read("\n".join(["id,p,q,r", *rows]), neighbours=3) for rows in (MEASURED, above + MEASURED + below)
    )
    assert graph.fingerprint == clean.fingerprint and graph.warnings == []
    assert sum(note.startswith("Left out line") for note in graph.notes) == len(above + below)


@pytest.mark.parametrize(
    "top", [["Sizes,Values,,", "id,p,q,r"], ["A title", ",Sizes,,", "id,p,q,r"], ["id,p,q,r", ",-,-,-"]]
)
def test_headings_and_dashes_around_the_header(top):
    clean, graph = (read("\n".join([*rows, *MEASURED]), neighbours=3) for rows in (["id,p,q,r"], top))
    assert graph.features.equals(clean.features) and graph.warnings == []


def test_one_stray_word_does_not_cost_a_column():
    rows = [f"p{at},{'about ' * (at == 0)}{at}.5,{at % 5}.25,{at % 3}.5" for at in range(20)]
    graph = read("\n".join(["id,p,q,r", *rows]), neighbours=3)
    assert list(graph.features) == ["p", "q", "r"] and "'about 0.5'" in graph.warnings[0]


def test_numbered_lists_from_pandas_under_a_title_and_above_totals():
    graph = read("Survey,,\nid,F1,F2\n1,2.0,3.0\n2,3.0,\n3,4.0,\n4,5.0,1.0\n5,1.0,\nTotal,15.0,4.0\n")
    assert ties(graph) == plain("12", "13", "23", "34", "45", "41", "51") and len(graph) == 5


def test_edges_behind_their_ids_are_not_lists():
    rows = "".join(f"{at + 1},{at % 6 + 1},{(at + 1 + at // 6) % 6 + 1}\n" for at in range(12))
    graph = read(f"id,node1,node2\n{rows}")
    assert (len(graph), graph.edge_count) == (6, 12)


def test_a_lone_header_is_in_doubt():
    assert [doubt.other for doubt in read("sample,girth,crown,shade\n").doubts] == [{"header": True}]


def test_a_last_row_named_max_is_a_node():
    assert "Max" in read("\n".join(["id,p,q,r", *MEASURED, "Max,1.5,2.5,3.5"])).nodes


def test_units_and_totals_around_edges_and_labels():
    labels = "id,class,age\na,x,3\nb,y,4\nc,y,5\nTotal,3,12\n"
    graph = read("from,to,weight\n,,kg\na,b,1\nb,c,2\nc,a,4\nTotal,,7\n", labels)
    assert ties(graph) == {"ab": 1, "bc": 2, "ac": 4} and graph.classes == ["x", "y"]


def test_named_ids_that_repeat_are_no_feature():
    rows = [f"{900 + 7 * max(at, 1)},{row.partition(',')[2]}" for at, row in enumerate(MEASURED)]
    assert list(read("\n".join(["patient_id,p,q,r", *rows])).features) == ["p", "q", "r"]


def test_a_node_table_in_row_order():
    table = "name,class\nAnn,x\nBob,x\nCy,y\nDee,y\nEd,y\nFlo,x\n"
    graph = read("6 1\n1 2\n3 2\n5 6\n", table)
    assert graph.labels.to_dict() == dict(zip("123456", "xxyyyx", strict=True))
    assert [doubt.taken for doubt in graph.doubts] == [{"label_node_column": False}]
    with pytest.raises(ReadError, match="No node of the label file"):
        read("6 1\n1 2\n3 2\n5 6\n", table.replace("name", "id"))


def test_linqs_edges_and_nodes():
    edges = "DIRECTED\tcites\nNO_FEATURES\n7\tpaper:1\t|\tpaper:2\n8\tpaper:2\t|\tpaper:3\n"
    nodes = (
        "NODE\tpaper\ncat=1,2:label\tnumeric:w-rat:0.0\tstring:summary\n"
        "1\tlabel=1\tw-rat=0.5\tsummary=w-rat\n2\tlabel=2\tsummary=\n3\tlabel=2\tw-rat=0.25\tsummary=w-rat\n"
    )
    graph = read(edges, nodes, features=["w-rat"])
    assert graph.labels.to_dict() == {"paper:1": "1", "paper:2": "2", "paper:3": "2"}
    assert graph.features["w-rat"].tolist() == [0.5, 0, 0.25]
    with pytest.raises(ReadError, match="LINQS table of nodes"):
        read(nodes)
    with pytest.raises(ReadError, match="Line 5 of the LINQS file"):
        read(edges + "9\tpaper:1\n")


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("g.RData", gzip.compress(b"RDX3\nX\n\0\0\0\3", mtime=0), "R data.*write_graph"),
        ("", gzip.compress(b"X\n\0\0\0\3\0\4", mtime=0), "R data.*write_graph"),
        ("", b"A\n3\n262913\n197888\n5\nUTF-8\n", "R data"),
        ("camp.##h", b"\5DATE:\1\0\2\0", "UCINET.*Export"),
        ("camp.##D", b"\0\0\x80?\0\0\0\0", "UCINET.*Export"),
        ("camp.zip", zipped({"camp.##h": b"\0", "camp.##d": b"\0"}), "UCINET.*Export"),
        ("", b"DL\nNR=2, NC=3\nDATA:\n1 0 1\n0 1 1\n", "UCINET.*Export"),
    ],
)
def test_other_programs_files_are_refused_by_name(name, data, said):
    with pytest.raises(ReadError, match=said):
        read_graph(data, name=name)


@pytest.mark.parametrize(
    "members",
    [
        {"g/nodes.csv": NODES, "g/edges.csv": EDGES, "g/README.md": "About", "g/gprops.csv": "a,b"},
        {"one.csv": NODES, "two.csv": EDGES},
        {"g.cites": EDGES.partition("\n")[2], "g.content": NODES.partition("\n")[2]},
    ],
)
def test_a_zip_of_edges_and_nodes(members):
    graph = read_graph(zipped(members))
    assert ties(graph) == plain(*RING) and "".join(graph.labels) == "xxyyy" and graph.warnings == []
    assert read_graph(zipped(members), b"node,class\na,p\nb,q\n").classes == ["p", "q"]


def test_zipped_nodes_need_have_no_classes():
    graph = read_graph(zipped({"edges.csv": EDGES, "nodes.csv": "Id,Label\na,A\nb,B\nc,C\nd,D\ne,E\n"}))
    assert ties(graph) == plain(*RING) and graph.classes == []


def test_a_formula_without_a_value_behind_a_namespace_prefix():
    book = openpyxl.Workbook()
    for row in (["source", "target", "weight"], ["a", "b", "=1+1"], ["b", "c", "=2+1"]):
        book.active.append(row)
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", members["xl/worksheets/sheet1.xml"])
    members["xl/worksheets/sheet1.xml"] = sheet.replace(b"xmlns=", b"xmlns:x=")
    with pytest.raises(ReadError, match=r"Line 2.*formula with no stored value"):
        read_graph(zipped(members))
