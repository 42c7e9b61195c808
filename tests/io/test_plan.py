"""The reader shows its plan and obeys it."""

import ast
import json
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bop
from bop.commands.arguments import LISTS, READING_OPTIONS, SWITCHES
from bop.io.read import Options, ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

READER = Path(bop.__file__).with_name("io")
SAMPLES = [
    (folder / name, case.get("labels_file") and folder / case["labels_file"])
    for folder in sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
    for name, case in json.loads((folder / "expected.json").read_text(encoding="utf-8")).items()
    if "nodes" in case and name not in ("list-with-weights.txt", "codepage-chinese.csv")
]
TOTAL = b"from,to,calls\nAsh,Elm,3\nAsh,Fir,2\nElm,Fir,1\nElm,Oak,2\nTotal,BP,8\n"


def test_a_plan_gives_the_same_graph_without_any_judge(monkeypatch):
    first = [inspect_graph(*files) for files in SAMPLES]
    for name, module in list(sys.modules.items()):
        for judge in (
            [each for each in vars(module) if each.startswith("judge_")] if "bop.io." in name else ()
        ):
            monkeypatch.setattr(module, judge, lambda *_, judge=judge, **__: pytest.fail(f"Asked {judge}"))
    assert len(SAMPLES) > 70
    for files, reading in zip(SAMPLES, first, strict=True):
        again = inspect_graph(*files, **json.loads(json.dumps(dict(reading.plan))))
        assert again.graph.fingerprint == reading.graph.fingerprint and again.plan == reading.plan
        assert again.graph.labels.equals(reading.graph.labels)
        assert [doubt for doubt in again.doubts if doubt.other] == []


def test_a_plan_is_frozen():
    with pytest.raises(TypeError):
        inspect_graph(TOTAL).plan["weight"] = False


def test_every_keyword_has_a_flag():
    flags = {*READING_OPTIONS, *SWITCHES, *LISTS, "directed", "features", "neighbours", "largest_component"}
    assert flags == Options.__annotations__.keys() - {"name"}


def test_building_asks_no_judge_and_has_no_threshold():
    """Counts up to 3 tell a pair from a triple, or a matrix from a corner."""
    for path in (READER / "build").glob("*.py"):
        tree = ast.parse(source := path.read_text(encoding="utf-8"))
        compared = [
            each for node in ast.walk(tree) if isinstance(node, ast.Compare) for each in ast.walk(node)
        ]
        numbers = {each.value for each in compared if type(getattr(each, "value", "")) in (int, float)}
        assert numbers <= {0, 1, 2, 3} and "io.guess" not in source and ".decide" not in source, path


def test_judges_record_nothing_and_name_their_thresholds():
    for path in (READER / "guess").glob("*.py"):
        tree = ast.parse(source := path.read_text(encoding="utf-8"))
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        compared = [each for node in functions for each in ast.walk(node) if isinstance(each, ast.Compare)]
        values = [getattr(each, "value", "") for node in compared for each in ast.walk(node)]
        assert {each for each in values if type(each) in (int, float)} <= {0, 1, 2, 3, 4}, path
        assert "io.log" not in source


def test_a_row_that_may_be_a_total_is_in_doubt_and_can_be_kept():
    guessed = inspect_graph(TOTAL)
    assert "Total" not in guessed.graph.nodes and guessed.doubts[0].other == {"skip_rows": []}
    kept = bop.read_graph(TOTAL, skip_rows=False)
    assert kept.adjacency[tuple(kept.locate(["Total", "BP"]))] == 8 and kept.warnings == []
    for reading in (
        inspect_graph(TOTAL, source_column="from", target_column="to"),
        inspect_graph(TOTAL.replace(b"Oak", b"BP")),
    ):
        assert "Total" in reading.graph.nodes and reading.doubts[0].other == {"skip_rows": [6]}


def test_lines_are_counted_as_in_the_file():
    content = b"# A comment\nMy title\n\nfrom,to\na,b\nb,c\nc,d\n"
    assert inspect_graph(content).plan["skip_rows"] == (2,)
    assert list(bop.read_graph(content, skip_rows=[2, 5]).nodes) == ["b", "c", "d"]
    table = pd.DataFrame({"from": list("abc"), "to": list("bcd")})
    assert list(bop.as_graph(table, skip_rows=[1]).nodes) == ["b", "c", "d"]


@pytest.mark.parametrize("lines", [[0], [7], ["x"], [1.5], True, [1, 2, 3, 4, 5, 6]])
def test_lines_that_cannot_be_skipped_are_refused(lines):
    with pytest.raises(ReadError, match=r"skip_rows takes|No row"):
        bop.read_graph(TOTAL, skip_rows=lines)


@pytest.mark.parametrize(
    ("content", "labels", "remedies"),
    [
        (b"T\nfrom,to,weight\na,b,1\nb,c,-2\nc,d,1", None, [{"weight": False}, {"skip_rows": [1, 4]}]),
        (b"from,to,weight\na,b,1\nb,c,many\nc,d,1", None, [{"weight": False}, {"skip_rows": [3]}]),
        (b"from,to\na,b\nb,\nc,d", None, [{"skip_rows": [3]}]),
        (b"from,to\na,b\nb,c,d\nc,d", None, [{"skip_rows": [3]}]),
        (b",a,b,c\na,0,1,-1\nb,1,0,1\nc,-1,1,0", None, [{"weight": False}]),
        (b"from,to\na,b", b"node,class\na,x\nb,y\na,y", [{"label_skip_rows": [4]}]),
    ],
)
def test_a_refusal_names_the_keywords_that_get_past_it(content, labels, remedies):
    with pytest.raises(ReadError) as refusal:
        bop.read_graph(content, labels)
    assert refusal.value.remedies == remedies
    for remedy in remedies:
        assert (
            f"{next(iter(remedy))}=" in str(refusal.value)
            and bop.read_graph(content, labels, **remedy).edge_count
        )


@pytest.mark.parametrize(
    ("content", "keywords", "nodes"),
    [
        (b"a,b;\nb,c;", {"repairs": False, "separator": ","}, "a b; b c;"),
        (b"#a,b\nb,c\nc,d", {"repairs": False}, "b c d"),
        (b"who,friend 1,friend 2\na,b,0\nb,a,0\nc,a,b\nd,c,0", {"fillers": False}, "a b 0 c d"),
        (
            b"a,b;c\nb,a;c\nc,a;b",
            {"table": "adjacency", "list_separator": False, "separator": ","},
            "a b;c b a;c c a;b",
        ),
        (b",a,b,x\na,0,1,7\nb,1,0,7", {"table": "matrix", "skip_columns": [4]}, "a b"),
        (b"x,y\n1,5\n2,6\n4,9", {"table": "rows", "name_attribute": "y", "neighbours": 1}, "5 6 9"),
    ],
)
def test_a_given_keyword_is_obeyed(content, keywords, nodes):
    assert list(bop.read_graph(content, **keywords).nodes) == nodes.split()


COLUMNS = {
    "calls": lambda random, rows: random.integers(1, 60, rows),
    "amount": lambda random, rows: random.integers(1000, 9000, rows),
    "share": lambda random, rows: random.random(rows).round(3),
    "year": lambda random, rows: random.integers(1990, 2020, rows),
    "kind": lambda random, rows: random.choice(["ally", "foe"], rows),
    "n": lambda random, rows: np.arange(rows) + 1,
    "timestamp": lambda random, rows: 1_500_000_000 + 500 * np.arange(rows),
}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    seed=some.integers(0, 999),
    nodes=some.sampled_from([8, 20, 150]),
    ends=some.sampled_from([("source", "target"), ("buyer", "seller")]),
    prefix=some.sampled_from(["", "p"]),
    others=some.lists(some.sampled_from(sorted(COLUMNS)), min_size=1, max_size=3, unique=True),
)
def test_the_order_of_the_rows_changes_no_role(seed, nodes, ends, prefix, others):
    random, pairs = np.random.default_rng(seed), nx.gnm_random_graph(nodes, 2 * nodes, seed).edges
    edges = pd.DataFrame([(f"{prefix}{a}", f"{prefix}{b}") for a, b in pairs], columns=ends)
    edges = edges.assign(**{name: COLUMNS[name](random, len(edges)) for name in others})
    labels = pd.DataFrame(
        {"who": [f"{prefix}{at}" for at in range(nodes)], "floor": random.integers(3, size=nodes)}
    )
    labels["age"] = random.integers(18, 70, nodes)

    def roles(edges, labels):
        plan = inspect_graph(*(each.to_csv(index=False).encode() for each in (edges, labels))).plan
        return [
            plan.get(key)
            for key in ("source_column", "target_column", "weight", "label_node_column", "class_attribute")
        ]

    first = roles(edges, labels)
    assert roles(edges.sample(frac=1, random_state=seed), labels.sample(frac=1, random_state=seed)) == first
    for name, about_nodes in zip(edges, [*labels, *labels], strict=False):
        assert roles(edges.sort_values(name), labels.sort_values(about_nodes)) == first, name


def test_the_order_of_the_rows_counts_where_nothing_else_does():
    rows = [f"a{at % 7},b{at % 5},{5000 + 37 * at}" for at in range(30)]
    assert inspect_graph("\n".join(rows).encode()).plan["weight"] is False
    named = inspect_graph("\n".join(["from,to,amount", *rows]).encode())
    assert named.plan["weight"] == "amount" and named.doubts[0].other == {"weight": False}
