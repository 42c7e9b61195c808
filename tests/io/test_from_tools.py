"""Files in the shapes that R, pandas, Excel, Cytoscape and graph-learning benchmarks write."""

import json
from pathlib import Path

import pytest

from bop.io.read import ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

FOLDER = Path(__file__).with_name("from-tools")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def read(name, **options):
    labels = CASES[name].get("labels_file")
    return inspect_graph(FOLDER / name, labels and FOLDER / labels, **options)


@pytest.mark.parametrize("name", [name for name in CASES if "nodes" in CASES[name]])
def test_the_graph_is_the_one_that_was_meant(name):
    case, graph = CASES[name], read(name).graph
    assert (sorted(graph.nodes), graph.directed) == (case["nodes"], case["directed"])
    assert graph.labels.dropna().to_dict() == case["labels"]
    assert graph.edge_count == len(case["edges"])
    for source, target, weight in case["edges"]:
        assert graph.adjacency[tuple(graph.locate([source, target]))] == weight
    assert "or_says" in case or graph.warnings == []


@pytest.mark.parametrize("name", [name for name in CASES if "says" in CASES[name]])
def test_what_cannot_be_read_is_said(name):
    try:
        said = " ".join(read(name).graph.warnings)
    except ReadError as error:
        said = str(error)
    assert any(word in said.lower() for word in CASES[name]["says"])
