"""Files in the shapes that published data sets have, and others of their kinds."""

import json
from pathlib import Path

import pytest

from bop.io.read import ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

FOLDER = Path(__file__).with_name("from-research")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
REFUSED = ["list-with-weights.txt", "measurements.arff"]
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


@pytest.mark.parametrize(("name", "cause"), [*zip(REFUSED, ["a colon and a weight", "ARFF"], strict=True)])
def test_a_refusal_names_the_true_cause(name, cause):
    with pytest.raises(ReadError, match=cause):
        read(name)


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
