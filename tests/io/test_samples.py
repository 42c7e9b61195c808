"""Files as people save them, and files that others published."""

import json
from pathlib import Path

import numpy as np
import pytest
from shared_data import external

from bop.io.read import ReadError, inspect_graph, read_graph

INPUTS = Path(__file__).parent / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))
READABLE = [name for name, case in EXPECTED.items() if "nodes" in case]


def files(name):
    labels = EXPECTED[name].get("labels_file")
    return INPUTS / name, labels and INPUTS / labels


@pytest.mark.parametrize("named", [True, False], ids=["path", "bytes"])
@pytest.mark.parametrize("name", READABLE)
def test_sample_gives_the_expected_graph(name, named):
    case = EXPECTED[name]
    graph = read_graph(*(path if named or not path else path.read_bytes() for path in files(name)))
    assert sorted(graph.nodes) == case["nodes"]
    assert graph.warnings == []
    assert graph.directed == case["directed"]
    assert graph.labels.dropna().to_dict() == case["labels"]
    expected = np.zeros((len(graph), len(graph)))
    for source, target, weight in case["edges"]:
        expected[tuple(graph.locate([source, target]))] = weight
    assert np.array_equal(graph.adjacency.toarray(), expected if graph.directed else expected + expected.T)


@pytest.mark.parametrize("name", READABLE)
def test_passing_the_guesses_back_changes_nothing(name):
    first = inspect_graph(*files(name))
    assert all(choice.value in choice.options for choice in first.choices.values())
    again = inspect_graph(*files(name), **{key: choice.value for key, choice in first.choices.items()})
    assert again.graph.fingerprint == first.graph.fingerprint
    assert again.graph.labels.equals(first.graph.labels) and again.graph.warnings == []
    assert again.choices == first.choices
    assert len(first.preview) > 0


@pytest.mark.parametrize("name", [name for name in EXPECTED if name not in READABLE])
def test_bad_sample_is_refused_with_its_cause(name):
    with pytest.raises(ReadError) as refusal:
        read_graph(INPUTS / name)
    assert all(word in str(refusal.value) for word in EXPECTED[name]["error_mentions"])


@pytest.mark.parametrize(
    ("name", "labels", "counts"),
    [
        ("football.gml", None, (115, 613, 12)),
        ("football_edges.csv", "football_nodes.csv", (115, 613, 12)),
        ("football.gml", "football_nodes.csv", (115, 613, 12)),
        ("polblogs.gml", None, (1490, 19_022, 2)),
        ("cora.gml", None, (2708, 5278, 7)),
        ("zachary.net", None, (34, 78, 2)),
        ("sp_data_school_day_1_g.gexf", None, (236, 5899, 11)),
        ("eu-core.edges", "eu-core.clusters", (1005, 16_064, 42)),
        ("out.asoiaf", None, (796, 2823, 0)),
        ("news_2cl_1_Docr.csv", "news_2cl_1_classeo.csv", (400, 33_854, 2)),
        ("cora_full.edges", "cora_full.clusters", (23_166, 89_157, 70)),
    ],
)
def test_published_file(name, labels, counts):
    graph = read_graph(external(f"public/{name}"), labels and external(f"public/{labels}"))
    assert (len(graph), graph.edge_count, len(graph.classes)) == counts
    assert graph.directed == (name == "polblogs.gml")
    assert (graph.positions is not None) == name.endswith(".gexf")


@pytest.mark.parametrize(
    ("name", "nodes", "classes"),
    [
        *((f"news_2cl_{at}", nodes, 2) for at, nodes in enumerate((400, 398, 399), start=1)),
        *((f"news_3cl_{at}", nodes, 3) for at, nodes in enumerate((600, 598, 595), start=1)),
        *((f"news_5cl_{at}", nodes, 5) for at, nodes in enumerate((998, 999, 997), start=1)),
        ("mycornell_cocite", 346, 6),
        ("mytexas_cocite", 334, 6),
        ("mywashington_cocite", 434, 6),
        ("mywisconsin_cocite", 348, 6),
        ("myimdb", 1169, 2),
    ],
)
def test_data_set_of_the_paper(name, nodes, classes):
    graph = read_graph(external(f"paper/{name}.mat"))
    assert list(graph.nodes) == [str(at + 1) for at in range(nodes)]
    assert graph.classes == [str(at + 1) for at in range(classes)]
    assert not graph.directed
    assert graph.labels.notna().all()
