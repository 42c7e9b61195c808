"""Files in the shapes that courses and research groups hand out."""

import json
from pathlib import Path

import pytest

from bop.io.read import ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

FOLDER = Path(__file__).with_name("from-courses")
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
# The reader cannot know better here. Only a check of the finished graph can raise the doubt.
DOUBTFUL = {
    "class-is-a-count.json",
    "class-constant-beside-names.csv",
    "class-one-of-many.csv",
    "weight-often-zero.tsv",
}
READ = [name for name, case in CASES.items() if "nodes" in case and name not in DOUBTFUL]


def read(name, **options):
    labels = CASES[name].get("labels_file")
    return inspect_graph(FOLDER / name, labels and FOLDER / labels, **options)


@pytest.mark.parametrize("name", READ)
def test_the_graph_is_the_one_that_was_meant(name):
    case, graph = CASES[name], read(name).graph
    assert (sorted(graph.nodes), graph.directed) == (case["nodes"], case["directed"])
    assert graph.labels.dropna().to_dict() == case["labels"]
    assert graph.edge_count == len(case["edges"])
    for source, target, weight in case["edges"]:
        assert graph.adjacency[tuple(graph.locate([source, target]))] == weight
    assert "or_says" in case or graph.warnings == []


@pytest.mark.parametrize("name", READ)
def test_confirming_the_guesses_gives_the_same_graph_without_doubts(name):
    first = read(name)
    again = read(name, **{key: choice.value for key, choice in first.choices.items()}).graph
    assert again.fingerprint == first.graph.fingerprint and again.labels.equals(first.graph.labels)
    assert again.warnings == []


def test_a_gephi_project_is_refused_with_the_way_out():
    with pytest.raises(ReadError, match=r"Gephi project.*Export"):
        inspect_graph((FOLDER / "project.gephi").read_bytes())


@pytest.mark.parametrize("name", sorted(DOUBTFUL))
def test_a_doubtful_guess_gets_a_warning_that_names_another_reading(name):
    (doubt,) = read(name).doubts
    assert doubt.other and any(
        word in doubt.text for word in CASES[name].get("says") or CASES[name]["or_says"]
    )
