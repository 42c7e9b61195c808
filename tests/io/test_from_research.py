"""Files in the shapes that published data sets have, and others of their kinds."""

import json
from pathlib import Path

import pytest

from bop.io.read import ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

FOLDER = Path(__file__).with_name("from-research")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
REFUSED = ["list-with-weights.txt"]
RING = b"source,target\n" + b"".join(b"n%d,n%d\n" % (at, (at + 1) % 30) for at in range(30))
THIRDS = {f"n{at}": "abc"[at // 10] for at in range(30)}


def read(name, **options):
    labels = CASES[name].get("labels_file")
    return inspect_graph(FOLDER / name, labels and FOLDER / labels, **options)


def lines(*rows):
    return "\n".join(rows).encode()


@pytest.mark.parametrize("name", [name for name in CASES if "nodes" in CASES[name] and name not in REFUSED])
def test_the_graph_is_the_one_that_was_meant_or_one_step_from_it(name):
    case, reading = CASES[name], read(name)
    assert "or_says" in case or reading.doubts == []
    if name == "unknown-other-mark.csv":
        reading = read(name, **reading.doubts[0].other)
    assert sorted(reading.graph.nodes) == case["nodes"] and reading.graph.edge_count == len(case["edges"])
    assert reading.graph.labels.dropna().to_dict() == case["labels"]


def test_a_refusal_names_the_true_cause():
    with pytest.raises(ReadError, match="a colon and a weight"):
        read(*REFUSED)


def test_named_neighbours_with_weights_are_refused_but_ids_with_a_colon_are_read():
    with pytest.raises(ReadError, match="'bo:2' give a neighbour"):
        inspect_graph(lines("al bo:2 cy:0.5", "bo al:2", "cy al:0.5 di:1", "di cy:1"))
    assert len(inspect_graph(lines("GO:1,GO:2", "GO:2,GO:3", "GO:3,GO:4")).graph) == 4


def test_every_candidate_for_the_class_is_named_with_its_sizes():
    reading = read("class-among-three.csv")
    assert list(reading.class_candidates) == ["batch", "polish", "quarry"]
    assert reading.class_candidates["quarry"] == {"1": 8, "2": 8, "3": 8}
    assert "'polish', 'quarry'" in reading.doubts[0].text
    assert "'type'" in read("class-named-twice.csv").doubts[0].text


def test_a_column_named_class_settles_it_and_the_others_are_still_named():
    rows = (f"{node},{'xy'[at % 2]},{name}" for at, (node, name) in enumerate(THIRDS.items()))
    graph = inspect_graph(RING, lines("node,side,class", *rows)).graph
    assert graph.warnings == [] and "Other candidates, best first: 'side'" in " ".join(graph.notes)


def test_ids_that_repeat_are_offered_as_the_class():
    nodes = [{"id": node, "site_id": name} for node, name in THIRDS.items()]
    reading = inspect_graph(json.dumps({"nodes": nodes, "edges": [["n0", "n1"]]}).encode())
    assert reading.graph.classes == [] and reading.doubts[0].other == {"class_attribute": "site_id"}


@pytest.mark.parametrize("names", ["from_party,to_party", "Group1,Group2", "source class,target class"])
@pytest.mark.parametrize("spelt", ["abc", "123"])
def test_classes_on_the_rows_of_edges(names, spelt):
    rows = (f"n{at},n{(at + 1) % 30},{spelt[at // 10]},{spelt[(at + 1) % 30 // 10]}" for at in range(30))
    graph = inspect_graph(lines(f"source,target,{names}", *rows)).graph
    assert graph.labels.to_dict() == {f"n{at}": spelt[at // 10] for at in range(30)}
    assert set(graph.adjacency.data) == {1}


@pytest.mark.parametrize(
    "content",
    [
        THIRDS,
        {"labels": THIRDS},
        list(THIRDS.items()),
        [{"id": node, "group": name} for node, name in THIRDS.items()],
        {node: {"class": name, "age": 30} for node, name in THIRDS.items()},
        {name: [node for node in THIRDS if THIRDS[node] == name] for name in "abc"},
    ],
)
def test_labels_in_json(content):
    assert inspect_graph(RING, json.dumps(content).encode()).graph.labels.to_dict() == THIRDS


@pytest.mark.parametrize("mark", ["-100", "-9", "999"])
def test_a_mark_for_unknown_is_in_doubt(mark):
    rows = (f"n{at},{mark if at % 3 else at // 10}" for at in range(30))
    assert inspect_graph(RING, lines("node,class", *rows)).doubts[0].other == {"unknown_class": mark}


def test_one_label_for_each_of_many_classes_is_no_doubt():
    rows = (f"n{at},{name}" for at, name in enumerate("abcdefghijkl"))
    assert inspect_graph(RING, lines(*rows)).doubts == []


@pytest.mark.parametrize("content", [b'"from","to"\n"a","b"\n"b",NA\n"b","c"', b"from,to\n1,2\n2,NA\n2,3"])
def test_a_missing_node_from_r_is_left_out(content):
    reading = inspect_graph(content)
    assert len(reading.graph) == 3 and reading.doubts[0].other == {"skip_rows": []}
    assert len(inspect_graph(content, skip_rows=False).graph) == 4


def test_an_unquoted_na_among_names_is_in_doubt_but_not_among_codes():
    assert inspect_graph(b"from,to\nada,ben\nben,NA\nben,cy").doubts[0].other == {"skip_rows": [3]}
    assert inspect_graph(b"from,to\nDE,FR\nFR,NA\nFR,ZA").doubts == []


@pytest.mark.parametrize("stray", ["NA", "nobody"])
def test_a_stray_word_does_not_make_the_first_edge_a_header(stray):
    reading = inspect_graph(lines("0,1", "0,2", "1,2", "2,3", "3,4", "4,0", f"4,{stray}"))
    assert reading.graph.adjacency[0, 1] == 1 and reading.formerly["header"] is True


@pytest.mark.parametrize(
    ("heading", "cells"), [("confidence", ["0.9", "0.9", "1.0"]), ("weight", "111"), ("split", ["train"] * 3)]
)
def test_one_label_for_each_class_beats_what_only_qualifies_it(heading, cells):
    rows = (f"n{10 * at},{'abc'[at]},{cell}" for at, cell in enumerate(cells))
    reading = inspect_graph(RING, lines(f"node,label,{heading}", *rows))
    assert reading.graph.classes == ["a", "b", "c"] and reading.doubts == []
    assert reading.formerly == {"class_attribute": heading}


def test_a_few_labels_that_may_be_names_are_offered_as_the_class():
    reading = inspect_graph(RING, lines("Id,Label,side", "n0,Ada,left", "n9,Ben,left", "n20,Cy,right"))
    assert reading.graph.classes == ["left", "right"]
    assert reading.doubts[0].other == {"class_attribute": "Label"}
    assert inspect_graph(RING, lines("Id,Label,class", "n0,A,x", "n9,B,x", "n20,C,x")).graph.classes == ["x"]


@pytest.mark.parametrize("row", ["{}\t{}:3 {}:1", "{}\t{}:2,{}:5", "{},{}:2;{}:5", "{}: {}:0.2, {}:3.1e-06"])
def test_neighbours_with_weights_are_refused_however_they_are_listed(row):
    with pytest.raises(ReadError, match="a neighbour, a colon and a weight"):
        inspect_graph(lines(*(row.format(*(f"n{(at + on) % 9}" for on in (0, 1, 3))) for at in range(9))))


@pytest.mark.parametrize("last", ["eli:", "eli"])
def test_a_word_without_a_colon_leaves_the_lists_as_they_are(last):
    content = lines("Classroom", "ann: bob, cem", "bob: ann, cem, dee", "cem: ann, bob", "dee: bob", last)
    assert inspect_graph(content).doubts[0].other == {"skip_rows": [1]}
    assert sorted(inspect_graph(content, skip_rows=[1]).graph.nodes) == ["ann", "bob", "cem", "dee", "eli"]
    assert len(inspect_graph(content, skip_rows=[]).graph) == 6


@pytest.mark.parametrize("classes", ["abc", "123"])
def test_a_row_that_disagrees_on_a_class_costs_only_that_node_its_class(classes):
    rows = [f"n{at},n{at + 1},{classes[at // 10]},{classes[(at + 1) // 10]}" for at in range(29)]
    rows.append(f"n0,n15,{classes[2]},{classes[1]}")
    graph = inspect_graph(lines("source,target,source_class,target_class", *rows)).graph
    assert graph.labels.isna().tolist() == [True] + [False] * 29 and set(graph.adjacency.data) == {1}
    assert "Left 1 node without a class" in graph.warnings[0]


def test_ends_that_disagree_throughout_describe_no_node():
    rows = (f"n{at},n{(at + 1) % 30},{'ab'[at % 2]},{'ab'[at % 2]}" for at in range(30))
    reading = inspect_graph(lines("source,target,source_type,target_type", *rows))
    assert reading.class_candidates == {} and reading.doubts == []


def test_numbered_classes_of_one_end_are_a_doubtful_weight():
    rows = (f"n{at},n{(at + 1) % 30},{1 + at // 10}" for at in range(30))
    assert "may hold classes" in inspect_graph(lines("source,target,source_class", *rows)).graph.warnings[0]


@pytest.mark.parametrize(("name", "values"), [("year", [7, 8, 9]), ("color", ["red", "blue", "green"])])
def test_the_only_attribute_that_groups_the_nodes_is_offered(name, values):
    nodes = [{"id": at, name: values[at // 10]} for at in range(30)]
    links = [{"source": at, "target": at + 1} for at in range(29)]
    reading = inspect_graph(json.dumps({"nodes": nodes, "links": links}).encode())
    assert reading.graph.classes == [] and reading.doubts[0].other == {"class_attribute": name}


def test_labels_as_json_lines():
    rows = (json.dumps({"id": node, "class": name}) for node, name in THIRDS.items())
    assert inspect_graph(RING, lines(*rows)).graph.labels.to_dict() == THIRDS


def test_the_ids_of_edges_are_no_weights_in_any_order():
    for ids in (range(1, 31), [1 + 7 * at % 30 for at in range(30)]):
        reading = inspect_graph(lines(*(f"n{at},n{(at + 1) % 30},{each}" for at, each in enumerate(ids))))
        assert reading.plan["weight"] is False and reading.doubts[0].other == {"weight": "column 3"}


def test_a_symmetric_matrix_stays_undirected_without_its_negative_weights():
    assert not inspect_graph(lines(",a,b,c", "a,0,-2,1", "b,-2,0,3", "c,1,3,0"), weight=False).graph.directed


def test_a_slip_in_a_table_of_ticks_keeps_the_way_to_two_modes_open():
    rows = (
        f"p{at},{at % 2},{'l' if at == 4 else at % 3 % 2},{at // 2 % 2},{at // 4 % 2}" for at in range(16)
    )
    content = lines("name,gala,quiz,hike,choir", *rows)
    assert inspect_graph(content).doubts[0].other == {"table": "two-mode"}
    with pytest.raises(ReadError, match="'p4' to 'quiz' is 'l'") as refusal:
        inspect_graph(content, table="two-mode")
    assert len(inspect_graph(content, table="two-mode", **refusal.value.remedies[0]).graph) == 15 + 4


def test_many_names_in_two_cases_are_in_doubt():
    rows = (f"NODE{at},node{(at + 1) % 9}" for at in range(9))
    assert "look alike" in inspect_graph(lines("source,target", *rows)).graph.warnings[0]
