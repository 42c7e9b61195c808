"""Adjacency lists under titles and headers, padded, or beside other columns."""

import networkx as nx
import pytest

from bop.io.read import read_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

GRAPH = nx.compose(nx.cycle_graph(10), nx.Graph([(0, 3), (0, 5), (0, 7), (2, 6), (3, 8)]))
NAMES = ["Ann", "Bob", "Cem", "Dana", "Eli", "Fay", "Gus", "Hana", "Ivo", "Jan"]
NUMBERS = [str(at + 1) for at in GRAPH]
either_names = pytest.mark.parametrize("names", [NAMES, NUMBERS], ids=["words", "numbers"])


def lists(names, filler=None):
    rows = [[names[node], *(names[other] for other in GRAPH[node])] for node in GRAPH]
    return rows if filler is None else [row + [filler] * (6 - len(row)) for row in rows]


def read(rows, separator=",", **options):
    return read_graph("".join(separator.join(row) + "\n" for row in rows).encode(), **options)


def is_right(graph, names):
    found = {frozenset(graph.nodes[list(ends)]) for ends in zip(*graph.adjacency.nonzero(), strict=True)}
    wanted = {frozenset((names[one], names[two])) for one, two in GRAPH.edges}
    return found == wanted and sorted(graph.nodes) == sorted(names)


@either_names
@pytest.mark.parametrize("separator", ", \t")
@pytest.mark.parametrize(
    "title", ["Friendships", "Adjacency list, wave 1", "Table 2: who names whom\nSource: own survey", "10"]
)
def test_a_title_is_no_node(title, separator, names):
    graph = read([[title], *lists(names)], separator)
    assert is_right(graph, names) and graph.warnings == []


def test_one_word_above_lists_is_a_node_and_may_be_a_title():
    graph = read([["Zed"], *lists(NAMES)])
    assert len(graph) == 11 and [doubt.other for doubt in graph.doubts] == [{"skip_rows": [1]}]
    assert read([["Zed"], *lists(NAMES), ["Yan"], ["Xu"], ["Wim"]]).warnings == []


def test_a_header_in_unknown_words_is_in_doubt():
    rows = [["Kind", "erster", "zweiter"], *lists(NAMES)]
    graph = read(rows)
    assert is_right(graph, NAMES) and len(read(rows, **graph.doubts[0].other)) == 13


@either_names
@pytest.mark.parametrize("separator", ", \t")
@pytest.mark.parametrize("header", [["source", "target"], ["Student", *(f"Friend{at}" for at in range(5))]])
def test_headers_that_other_tables_have_too(header, separator, names):
    graph = read([header, *lists(names)], separator)
    assert is_right(graph, names) and graph.warnings == []


@either_names
@pytest.mark.parametrize(
    ("header", "filler"),
    [
        ("", "NA"),
        ("V1,V2,V3,V4,V5,V6", "NA"),
        ("0,1,2,3,4,5", ""),
        (",0,1,2,3,4", ""),
        ("Name,F1,F2,F3,F4,F5", "none"),
        ("Name,F1,F2,F3,F4,F5", "999"),
    ],
)
def test_padded_lists(header, filler, names):
    rows = lists(names, filler)
    if header.startswith("0") and names is NUMBERS:  # pandas writes floats in the columns with gaps.
        rows = [[*row[:3], *(cell and f"{cell}.0" for cell in row[3:])] for row in rows]
    graph = read([[header], *rows])
    assert is_right(graph, names) and graph.warnings == []


@either_names
@pytest.mark.parametrize("packed", [False, True])
def test_columns_beside_the_lists_describe_the_nodes(packed, names):
    header = ["Name", "Class", *(["Friends"] if packed else [f"Friend {at}" for at in range(5)])]
    rows = [
        [head, "xy"[at > 4], *(["; ".join(filter(None, rest))] if packed else rest)]
        for at, (head, *rest) in enumerate(lists(names, ""))
    ]
    graph = read([header, *rows])
    assert is_right(graph, names) and "".join(graph.labels[names]) == "xxxxxyyyyy" and graph.warnings == []


@either_names
@pytest.mark.parametrize(("mark", "separator"), [(":", ", "), (":", " "), (" ->", " ")])
@pytest.mark.parametrize("title", ["", "Friends in class 4B"])
def test_lists_behind_a_colon_or_an_arrow(title, mark, separator, names):
    later = ([names[other] for other in GRAPH[node] if other > node] for node in GRAPH)
    rows = [[f"{head}{mark} {separator.join(rest)}"] for head, rest in zip(names, later, strict=True)]
    graph = read([[title], *rows])
    assert is_right(graph, names) and graph.warnings == []


@either_names
@pytest.mark.parametrize("title", ["Spring", "Friendship survey\nSpring\n"])
def test_a_title_above_the_header_of_padded_lists(title, names):
    graph = read([[title], ["Name", *(f"Friend {at}" for at in range(5))], *lists(names, "NA")])
    assert is_right(graph, names) and graph.warnings == []


def test_edges_with_a_second_column_of_friends_are_in_doubt():
    rows = [[NAMES[at % 4], NAMES[at], NAMES[at - 1]] for at in range(4, 10)]
    (doubt,) = read([["Name", "Friend 1", "Friend 2"], *rows], source_column="Name").doubts
    assert doubt.other == {"table": "adjacency"}
