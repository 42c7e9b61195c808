"""Other files of the kinds in from-courses, and look-alikes that must not be taken for them."""

import gzip
import io
import re
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from bop.io.read import ReadError, inspect_graph, read_graph
from bop.io.table_graph import neighbour_graph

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
        ("g.R", b'structure(list(from = c("a", "b"), to = c("b", "c")))\n', "R data"),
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


CLUBS = pd.DataFrame([[1, 0, 0], [1, 1, 0], [0, 1, 1], [1, 0, 1]], list("abcd"), list("PQR"))
MEMBERSHIPS = ["aP", "bP", "bQ", "cQ", "cR", "dP", "dR"]


@pytest.mark.parametrize(("yes", "no"), [("Yes", "No"), ("Y", ""), ("1", "NA"), ("x", "-")])
def test_other_ticks_in_a_two_mode_table(yes, no):
    assert ties(read(CLUBS.map([no, yes].__getitem__).to_csv())) == plain(*MEMBERSHIPS)


def test_two_mode_tables_from_pandas_and_excel():
    crossed = pd.crosstab(*(pd.Series(side) for side in zip(*MEMBERSHIPS, strict=True)), margins=True)
    pivot = crossed.rename(index={"All": "Grand Total"}, columns={"All": "Grand Total"})
    for text in (crossed.to_csv(), "Count,Column Labels\n" + pivot.to_csv(index_label="Row Labels")):
        assert ties(read(text)) == plain(*MEMBERSHIPS)
    assert ties(read(CLUBS.set_axis([1, 2, 3], axis=1).to_csv())).keys() >= {"1a", "3d"}


@pytest.mark.parametrize(
    ("row", "column"), [("All", "All"), ("In-degree", "Out-degree"), (None, "Degree"), ("", "")]
)
def test_sums_beside_a_matrix_under_any_name(row, column):
    matrix = nx.to_pandas_adjacency(nx.Graph(map(tuple, RING)), dtype=int)
    matrix[column] = matrix.sum(axis=1)
    if row is not None:
        matrix.loc[row] = matrix.sum()
    graph = read(matrix.to_csv())
    assert ties(graph) == plain(*RING) and len(graph) == 5 and graph.warnings == []


@pytest.mark.parametrize("name", ["All", "mean"])
def test_a_last_node_with_such_a_name_stays_in_a_matrix(name):
    matrix = nx.to_pandas_adjacency(nx.relabel_nodes(nx.Graph(map(tuple, RING)), {"e": name}), dtype=int)
    assert read(matrix.to_csv()).edge_count == 6


@pytest.mark.parametrize("last", [",,8", "Total,3,8", "Total,-,8", "Total calls,,8", "All,All,8"])
def test_a_sum_under_edges(last):
    graph = read(f"from,to,calls\na,b,1\nb,c,3\nc,a,4\n{last}\n")
    assert ties(graph) == {"ab": 1, "bc": 3, "ac": 4} and len(graph) == 3


@pytest.mark.parametrize("last", ["SD,a,8", "Count Orlok,a,8", "Total,a,9"])
def test_an_edge_that_only_looks_like_a_sum(last):
    assert read(f"from,to,calls\na,b,1\nb,c,3\nc,a,4\n{last}\n").edge_count == 4


@pytest.mark.parametrize(
    "below",
    [
        {"": "mean"},
        {"Overall mean": "mean"},
        {"Median": "median"},
        {"Min": "min", "Max": "max", "Mean": "mean"},
        {"Mean": "mean", "Standard deviation": "std", "SEM": "sem"},
        {"North Total": "sum", "Grand Total": "sum"},
    ],
)
def test_statistics_under_measurements(below):
    text = "\n".join(["id,p,q,r", *MEASURED, ""])
    table = pd.read_csv(io.StringIO(text), index_col=0)
    summary = pd.DataFrame({name: table.agg(statistic) for name, statistic in below.items()}).T
    graph = read(text + summary.round(2).to_csv(header=False), neighbours=3)
    assert graph.fingerprint == read(text, neighbours=3).fingerprint and graph.warnings == []


def test_a_count_under_labels_and_a_heading_over_two_of_three_columns():
    graph = read(
        "Tie,,Strength\nGiver,Taker,Hours\na,b,1\nb,c,3\nc,a,4\n", "id,class\na,x\nb,x\nc,y\nCount,3\n"
    )
    assert ties(graph) == {"ab": 1, "bc": 3, "ac": 4} and graph.classes == ["x", "y"]


@pytest.mark.parametrize(("name", "visits"), [("patient", 1), ("Sample code number", 1), ("subject_id", 3)])
def test_the_numbers_of_patients_are_no_measurement(name, visits):
    rows = [f"{101 + at // visits * 3},{at % 7}.5,{at % 11}.25,{at % 3}.5" for at in range(45)]
    text = "\n".join([f"{name},p,q,r", *rows])
    assert list(read(text).features) == ["p", "q", "r"]
    if visits == 1:
        assert list(neighbour_graph(pd.read_csv(io.StringIO(text))).features) == ["p", "q", "r"]


@pytest.mark.parametrize(
    "text",
    [
        "from,to\n1,2\n2E+00,10\n1E+01,1\n",
        "1.00E+00 2.00E+00 1\n2.00E+00 1.00E+01 1\n1.00E+01 1.00E+00 1\n",
        "from,to\n1,2\n2,1e+01\n1e+01,1\n",
    ],
)
def test_node_numbers_with_an_exponent(text):
    graph = read(text, "id,class\n1,x\n2E+00,x\n10,y\n")
    assert graph.labels.to_dict() == {"1": "x", "2": "x", "10": "y"}
    assert graph.edge_count == 3 and graph.warnings == []


def test_names_and_rounded_ids_with_an_exponent_stay():
    assert list(read("from,to\n1E3,1000\n").nodes) == ["1E3", "1000"]
    graph = read("from,to\n1.23457E+17,783214\n")
    assert graph.nodes[0] == "1.23457E+17" and "rounded" in graph.warnings[0]


def test_a_few_times_with_a_point_are_not_silently_weights():
    times = list(zip(("9.15", "9.40", "10.05", "13.30"), RING[:4], strict=True))
    before = read("".join(f"{time},{one},{two}\n" for time, (one, two) in times))
    after = read("".join(f"{one},{two},{time}\n" for time, (one, two) in times))
    assert ties(before) == plain(*RING[:4]) and [each.other for each in before.doubts] == [
        {"weight": "column 1"}
    ]
    assert [doubt.other for doubt in after.doubts] == [{"weight": False}]
    for text in ("7.50,a,b\n10.00,b,c\n12.25,c,d\n", "a,b,9.15\nb,c,7.40\nc,d,12.05\n"):
        assert min(ties(read(text)).values()) > 7 and read(text).warnings == []


@pytest.mark.parametrize(("yes", "no"), [("x", ""), ("1", ""), ("1", "NA")])
def test_a_tick_on_some_of_all_pairs_marks_the_ties(yes, no):
    pairs = [one + two for one in "abcde" for two in "abcde" if one < two]
    rows = "".join(f"{pair[0]},{pair[1]},{yes if pair in plain(*RING) else no}\n" for pair in pairs)
    graph = read(f"from,to,knows\n{rows}")
    assert ties(graph) == plain(*RING) and graph.warnings == []


def test_a_flag_on_nearly_every_pair_is_in_doubt():
    pairs = list(nx.complete_graph(9).edges)[:-2]
    text = "from,to,knows\n" + "".join(f"{one},{two},{two == one + 1}\n" for one, two in pairs)
    (doubt,) = read(text).doubts
    assert read(text, **doubt.other).edge_count == 7


def test_a_choice_between_two_weights_does_not_hide_their_zeros():
    rows = "".join(f"{one},{two},{at % 3 * 2},{at % 2 * 5}\n" for at, (one, two) in enumerate(RING))
    assert {"weight": False} in [doubt.other for doubt in read(f"from,to,likes,replies\n{rows}").doubts]


@pytest.mark.parametrize(("node", "typed"), [("Ann", "ann"), ("7", "007"), ("Zoë Li", "Zoe_Li")])
def test_a_label_for_a_node_in_another_spelling(node, typed):
    edges = f"from,to\n{node},b\nb,c\nc,d\n"
    (warning,) = read(edges, f"id,class\n{typed},x\nb,x\nc,y\nd,y\n").warnings
    assert f"{typed!r} for {node!r}" in warning
    assert read(edges, "id,class\nother,x\nb,x\nc,y\nd,y\n").warnings == []


def test_ranks_may_not_be_the_nodes():
    edges, table = "1 2\n2 3\n3 4\n4 5\n", "rank,class\n3,x\n5,x\n1,y\n2,y\n4,y\n"
    (doubt,) = read(edges, table).doubts
    assert "".join(read(edges, table, **doubt.other).labels) == "xxyyy"


@pytest.mark.parametrize(
    "members",
    [
        {"edges.csv": EDGES, "people.csv": NODES.replace("id,class", "name,team"), "analysis.R": "plot(g)"},
        {"email.txt": EDGES.partition("\n")[2], "email-labels.txt": NODES.partition("\n")[2]},
        {"clubedges.csv": EDGES.partition("\n")[2], "clubnodes.csv": NODES.partition("\n")[2]},
    ],
)
def test_zips_with_scripts_and_other_names(members):
    graph = read_graph(zipped(members))
    assert ties(graph) == plain(*RING) and "".join(graph.labels) == "xxyyy"


def test_sums_beside_a_matrix_from_r_with_nothing_on_its_diagonal():
    text = ",X1,X2,X3,X4,All\n1,NA,1,1,0,2\n2,1,NA,1,0,2\n3,1,1,NA,1,3\n4,0,0,1,NA,1\nAll,2,2,3,1,8\n"
    assert ties(read(text)) == plain("12", "13", "23", "34")


@pytest.mark.parametrize(("tick", "blank", "rows"), [("1", "", 30), ("3", "0", 6), ("3", "0", 4)])
def test_two_mode_tables_headed_name(tick, blank, rows):
    member = np.random.default_rng(0).random((rows, 6)) < 0.3
    member[np.arange(rows), np.arange(rows) % 6] = True
    table = pd.DataFrame(np.where(member, tick, blank), [f"p{at}" for at in range(rows)], list("PQRSTU"))
    expected = {table.columns[j] + table.index[i]: int(tick) for i, j in np.argwhere(member)}
    assert ties(read(table.to_csv(index_label="Name"))) == expected


def test_a_workbook_whose_parts_have_other_names():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (["from", "to"], ["a", "b"], [None, "c"]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save(stream)
    renamed = io.BytesIO()
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(renamed, "w") as new:
        for name in old.namelist():
            pair = (
                re.sub(rb"(workbook|sheet1)\.xml", rb"\g<1>2.xml", each)
                for each in (name.encode(), old.read(name))
            )
            new.writestr(next(pair).decode(), next(pair))
    assert ties(inspect_graph(renamed.getvalue()).graph) == plain("ab", "ac")


@pytest.mark.parametrize("foot", ["Source: field survey 2019,,,,\n", "\n* measured twice\nData by our lab\n"])
@pytest.mark.parametrize("name", ["s{}", "{}.5"])
def test_footnotes_under_measurements_are_no_nodes(name, foot):
    values = np.random.default_rng(0).normal(size=(30, 3)).round(2)
    table = pd.DataFrame(values, map(name.format, range(30)), ["len", "wid", "dep"])
    text = table.assign(species=list("ab") * 15).to_csv(index_label="sample")
    graph = read(text + foot)
    assert graph.fingerprint == read(text).fingerprint and any("a footnote" in note for note in graph.notes)
    assert len(read(text + name.format(30) + ",,,,\n")) == 31


@pytest.mark.parametrize(
    ("above", "below", "doubted"),
    [("Participant code,Which group?\n", "", 1), ("", "Source,survey 2019\n", 1), ("", "lonely,x\n", 0)],
)
def test_a_heading_or_footnote_among_labels_is_doubted(above, below, doubted):
    edges = "".join(f"n{at},n{(at + 1) % 12}\n" for at in range(12))
    labels = "".join(f"n{at},{'xy'[at // 6]}\n" for at in range(12))
    graph = read_graph(edges.encode(), f"id,class\n{above}{labels}{below}".encode())
    assert ["heading or a footnote" in text for text in graph.warnings] == [True] * doubted


def test_a_node_with_neither_edges_nor_a_class_is_said_to_be_left_out():
    graph = read_graph(EDGES.encode(), f"{NODES}lonely,\n".encode())
    assert len(graph) == 5 and any("no edges and no class: 'lonely'" in note for note in graph.notes)
