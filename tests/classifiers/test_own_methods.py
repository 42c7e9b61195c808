"""A user's function goes wherever a method's name does."""

import html
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from apps import bars, classes_drawn, frame_of, link_of, opened, report, said

import bop
from bop.catalogue.datasets import HOME
from bop.cli import main

KARATE = bop.load_dataset("karate")
LABELS = bop.reveal(KARATE, 0.4)
MANUAL = re.findall(r"(?s)```python\n(.*?)```", (HOME / "docs/own-methods.md").read_text(encoding="utf-8"))
NEARBY = """
def nearby(adjacency, y):
    return adjacency @ np.equal.outer(y, np.arange(y.max() + 1))

def helper(values):
    return values
"""
BROKEN = "\ndef broken(adjacency, y):\n    return 1 / 0\n"


def defined(code):
    exec(code, names := {})
    return names


VOTE, nearby = (defined(MANUAL[0] + NEARBY)[name] for name in ("Vote", "nearby"))


@pytest.fixture
def plugin(tmp_path):
    def write(code, name="mine.py"):
        (tmp_path / name).write_text(code, encoding="utf-8")
        return str(tmp_path / name)

    return write


def test_a_function_that_computes_a_baseline_gets_that_baselines_numbers_everywhere():
    def commute(adjacency, y, damping):
        matrix = np.diag(adjacency.sum(axis=1)) - damping * adjacency.toarray()
        return np.linalg.solve(matrix, np.equal.outer(y, np.arange(y.max() + 1)))

    mine = bop.Method("Commute", commute, "damping", np.arange(1, 10) / 10, default=0.8)
    own, theirs = bop.classify(KARATE, LABELS, mine), bop.classify(KARATE, LABELS, "RCT")
    assert own.parameter == theirs.parameter and own.tuning.items() < theirs.tuning.items()
    np.testing.assert_allclose(own.scores, theirs.scores)
    assert (
        bop.assess(KARATE, LABELS, mine.at(0.5)).accuracy
        == bop.assess(KARATE, LABELS, "RCT", alpha=0.5).accuracy
    )
    pd.testing.assert_frame_equal(
        bop.check_labels(KARATE, LABELS, mine.at(0.5)), bop.check_labels(KARATE, LABELS, "RCT", alpha=0.5)
    )
    assert bop.suggest(KARATE, LABELS, mine.at(0.5)).equals(bop.suggest(KARATE, LABELS, "RCT", alpha=0.5))
    swept = (bop.sweep(KARATE, each, [0.2, 0.9], [0.2, 1], runs=2)["accuracy"] for each in (mine, "RCT"))
    assert next(swept).equals(next(swept))
    runs = bop.evaluate(KARATE, [0.5], 1, methods=[mine, nearby, "HF"])
    assert runs["method"].unique().tolist() == ["Commute", "nearby", "HF"]


def test_the_manuals_examples():
    assert len(MANUAL[0].splitlines()) == 10
    result = bop.classify(KARATE, LABELS, VOTE)
    assert result.accuracy(KARATE.labels) > 0.8 and type(result.parameter) is int
    pytest.importorskip("sknetwork")
    assert bop.classify(KARATE, LABELS, defined(MANUAL[1])["diffusion"]).accuracy(KARATE.labels) > 0.8


def test_it_sees_no_hidden_label_and_cannot_spoil_the_graph():
    seen, before = [], (KARATE.adjacency.copy(), bop.classify(KARATE, LABELS, "HF").labels)

    def vandal(adjacency, y):
        seen.append(y.copy())
        adjacency.data[:], adjacency.indices[:], y[:] = 0, 0, 0
        return y

    bop.assess(KARATE, LABELS, vandal)
    assert all(set(np.flatnonzero(y >= 0)) <= set(np.flatnonzero(LABELS.notna())) for y in seen)
    assert min((y >= 0).sum() for y in seen) < LABELS.count() and (KARATE.adjacency != before[0]).nnz == 0
    assert bop.classify(KARATE, LABELS, "HF").labels.equals(before[1])


def test_a_change_to_the_function_or_to_what_it_reads_gives_new_results():
    names = defined(MANUAL[0] + NEARBY + "sign = 1\ndef mine(a, y):\n    return sign * nearby(a, y)")
    method = bop.Method("Mine", names["mine"])
    right = bop.assess(KARATE, method=method).accuracy
    names["sign"] = -1
    assert right > 0.9 and bop.assess(KARATE, method=method).accuracy < 0.2


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (lambda y: y[1:], r"the shape \(33,\)"),
        (lambda y: np.ones((2, len(y))), r"the shape \(2, 34\)"),
        (lambda y: None, "nothing"),
        (lambda y: np.full((len(y), 2), np.nan), "NaN"),
        (lambda y: y + 5, "the class [456]"),
        (lambda y: y / 2, "the class -?0.5"),
        (lambda y: ["a"] * len(y), "other than numbers"),
        (lambda y: {}["key"], "failed with KeyError: 'key'"),
    ],
)
def test_a_fault_is_named_with_its_method(answer, cause):
    method = bop.Method("Mine", lambda adjacency, y: answer(y))
    for call in (bop.classify, bop.assess, bop.check_labels):
        with pytest.raises(bop.MethodError, match=f"The method Mine .*{cause}") as caught:
            call(KARATE, LABELS, method)
    assert isinstance(caught.value.__cause__, KeyError) == ("KeyError" in cause)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("hf", nearby), "Two methods are named hf"),
        (("", nearby), "needs a name"),
        (("Mine", 3), "needs a function"),
        (("Mine", nearby, "steps"), "both"),
        (("Mine", nearby, None, [1]), "both"),
        (("Mine", nearby, "steps", ["many"]), "finite number"),
    ],
)
def test_a_bad_method_is_refused(arguments, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.classify(KARATE, LABELS, bop.Method(*arguments))


def test_a_grid_may_hold_zero_and_a_hidden_class_leaves_no_gap():
    def strict(adjacency, y, least):
        assert set(y) - {-1} == set(range(y.max() + 1))
        return np.maximum(nearby(adjacency, y) - least, 0)

    labels = LABELS.copy()
    labels["12"] = "A lone class"
    result = bop.classify(KARATE, labels, bop.Method("Strict", strict, "least", [50, 0, -1]))
    assert result.parameter == 0 and not result.estimated


def test_the_commands_load_a_plugin_and_workers_do_too(plugin, tmp_path, capsys):
    file, out = plugin(MANUAL[0] + NEARBY), tmp_path / "runs.csv"
    # In a process of its own: workers import `__main__`, which Streamlit's AppTest leaves as a page.
    words = ["evaluate", "karate", "--plugin", file, "--rates", "0.5", "--runs", "2", "--jobs", "2"]
    subprocess.run([sys.executable, "-m", "bop", *words, "-o", out], check=True)
    runs = pd.read_csv(out)
    assert runs["method"].unique().tolist()[8:] == ["Vote", "nearby"]
    expected = bop.evaluate(KARATE, [0.5], 2, methods=[VOTE])["accuracy"]
    assert runs.query("method == 'Vote'")["accuracy"].tolist() == pytest.approx(expected.tolist())
    for command in ("classify", "check", "sweep"):
        assert main([command, "karate", "--plugin", file, "--method", "vote"]) == 0
    assert "chose steps = " in capsys.readouterr().err
    for code, cause in (
        ("x = (", "failed with SyntaxError"),
        ("x = 1", "has no bop.Method"),
        (BROKEN, "ZeroDivision"),
    ):
        file = plugin(code, f"{cause[:3]}.py")
        assert main(["classify", "karate", "--rate", "0.5", "--plugin", file, "--method", "broken"]) == 1
        assert cause in capsys.readouterr().err


def test_a_journal_is_not_resumed_after_an_edit(plugin, monkeypatch):
    from bop.evaluation.batch import Batch

    keys = []
    for place, code in enumerate([NEARBY, NEARBY, NEARBY.replace("adjacency @", "-adjacency @")]):
        monkeypatch.setenv("BOP_PLUGIN", plugin(code, f"copy{place}.py"))
        keys.append(Batch({"karate": KARATE}, [], 0, ["nearby"]).key("karate"))
    assert keys[0] == keys[1] != keys[2]


def test_it_gets_a_bar_and_a_failing_one_holds_up_no_other(plugin, monkeypatch, one_run_of_compare):
    name = '<i>"My" vote --></i>'
    monkeypatch.setenv("BOP_PLUGIN", plugin(MANUAL[0].replace('"Vote"', repr(name)) + BROKEN))
    app = opened(graph="karate", rate=40, by=name)
    expected = bop.classify(KARATE, LABELS, VOTE)
    assert classes_drawn(app) == expected.labels.tolist() and name not in frame_of(app)["bars"]
    assert bars(app)[html.escape(name)] == f"{expected.accuracy(KARATE.labels):.1%}" and len(bars(app)) == 11
    assert bars(app)["broken"] == "no result" and said(app).count("yours, not the paper's") >= 2
    for state in (app, report(app, by="broken", node="3")):
        assert [
            "broken failed with ZeroDivisionError" in each.value.replace("\\", "") for each in state.warning
        ] == [True]
    app = opened("Compare", graph="karate")
    assert app.dataframe[0].value["method"].tolist()[8:] == [f"{name} (yours)"] and len(app.warning) == 1


def test_a_link_to_a_method_that_the_server_lacks_and_a_broken_plugin(plugin, monkeypatch):
    app = opened(graph="karate", by="Vote")
    assert "not a method that this server has" in said(app) and "by" not in link_of(app)
    monkeypatch.setenv("BOP_PLUGIN", plugin("import nothing_of_the_kind"))
    app = opened(graph="karate")
    assert "failed with ModuleNotFoundError" in said(app) and len(bars(app)) == 9


def test_the_web_page_opens_on_it():
    from viewer.test_export import tables_of

    graph = KARATE.with_labels(LABELS)
    look = tables_of(bop.to_html(graph, method=VOTE))["frames"]["Vote|tuned|100"]["paint"]
    assert "Vote (yours)" in look["title"]
    assert [look["classes"][tone] for tone in look["tone"]] == bop.classify(
        graph, method=VOTE
    ).labels.tolist()
    assert bop.to_html(graph, method=nearby).startswith("<!doctype html>")
