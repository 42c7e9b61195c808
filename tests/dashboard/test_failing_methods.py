"""A user's method fails alone: the other methods, files, graphs and cells go on."""

import io
import os
import threading
import time

import pandas as pd
import pytest
from apps import bars, charts, edge, link_of, opened, press, said

import bop
from bop.classifiers.patience import TimeLimited
from bop.dashboard import server
from bop.dashboard.panels.compare.experiment import FINISHED
from bop.support import progress

VOTE = """
import bop, numpy as np, time
def _vote(adjacency, y, steps=1):
    {}
    scores = np.equal.outer(y, np.arange(y.max() + 1)).astype(float)
    for _ in range(steps):
        scores += adjacency @ scores
    return scores
Vote = bop.Method("Vote", _vote, parameter="steps", grid=[1, 2, 3])
"""


@pytest.fixture
def plug(tmp_path, monkeypatch):
    def plug(*sources):
        paths = [tmp_path / f"plugin{at}.py" for at in range(len(sources))]
        for path, source in zip(paths, sources, strict=True):
            path.write_text(source, encoding="utf-8")
        monkeypatch.setenv("BOP_PLUGIN", os.pathsep.join(map(str, paths)))

    FINISHED.clear()
    return plug


@pytest.fixture
def files(monkeypatch):
    """By name, a function that gives each download of the last run."""
    offered = {}
    monkeypatch.setattr(
        "bop.dashboard.parts.file", lambda _, content, name, **__: offered.update({name: content})
    )
    return offered


def warnings_of(app):
    return [each.value.replace("\\", "") for each in app.warning]


def test_a_broken_file_takes_no_other_files_methods(plug):
    plug("raise KeyError(1)", VOTE.format(""), VOTE.format("pass"))
    app = opened(graph="karate", by="Vote")
    assert bars(app)["Vote"].endswith("%") and len(bars(app)) == 10
    broken, twin = warnings_of(app)
    assert "plugin0.py failed" in broken and "Two methods are named Vote" in twin


def test_a_method_that_fails_on_one_graph_stays_on_the_other_after_a_reload_too(
    plug, files, one_run_of_compare
):
    plug(VOTE.format("assert len(y) != 34, 'no clubs'"))
    link = {"view": "several", "graphs": "karate,polbooks", "methods": "BoP,HF,Vote"}
    for visit in (lambda: press(opened("Compare", **link), "Start"), lambda: opened("Compare", **link)):
        app = visit()
        (told,) = warnings_of(app)
        assert "no clubs" in told and "left out on karate, and so of the joint ranking" in told
        assert list(app.table[0].value.index) == ["BoP", "HF"]
        results = pd.read_csv(io.BytesIO(files["accuracies.csv"]())).groupby("graph")["method"].agg(set)
        assert results.to_dict() == {"karate": {"BoP", "HF"}, "polbooks": {"BoP", "HF", "Vote"}}


def test_a_method_that_fails_everywhere_is_told_of_once(plug, one_run_of_compare):
    plug(VOTE.format("1 / 0"))
    app = press(opened("Compare", view="several", graphs="karate,polbooks", methods="HF,Vote"), "Start")
    assert ["karate and polbooks." in each for each in warnings_of(app)] == [True]
    assert "None of the chosen" in said(opened("Compare", graph="karate", methods="Vote"))


@pytest.mark.parametrize(("fault", "cells"), [("steps == 2", 14), ("steps == 3 and (y >= 0).sum() > 28", 20)])
def test_a_failing_cell_leaves_the_rest_of_the_range(plug, files, monkeypatch, fault, cells):
    monkeypatch.setattr("bop.evaluation.effort.RUNS", 2)
    plug(VOTE.format(f"assert not ({fault}), 'not here'"))
    app = opened("Range of θ", graph="karate", by="Vote", rate=30)
    assert ["not here" in each for each in warnings_of(app)] == [True] and not app.error
    table = pd.read_csv(io.BytesIO(files["sweep-Vote-karate.csv"]()))
    assert len(table.groupby(["rate", "parameter"])) == cells
    assert (
        "HF" in str([line.get("name") for line in charts(app)[0]["data"]]) and "nan" not in said(app).lower()
    )


def test_a_method_that_hangs_is_named_and_left_behind(plug, monkeypatch):
    monkeypatch.setenv("BOP_PLUGIN_SECONDS", "0.5")
    plug(VOTE.format("len(y) == 34 and time.sleep(30)"))
    app = opened(graph="karate")
    (told,) = warnings_of(app)
    assert "Vote has not returned within 0.5 seconds" in told and "restart" in told
    assert [name for name, value in bars(app).items() if not value.endswith("%")] == ["Vote"]
    threads = threading.active_count()
    assert bars(opened(graph="karate", seed=1))["Vote"] == "no result" and threading.active_count() <= threads
    assert bars(opened(graph="polbooks"))["Vote"].endswith("%")


def test_waiting_for_a_method_names_it_and_holds_up_no_frames():
    seen, release = [], threading.Event()

    def slow(adjacency, y):
        release.wait(20)
        return y

    def watch(_, text):
        seen.append((text, server._is_busy()))
        release.set() if "Waiting" in text else time.sleep(0)

    with server.awaited(), progress.listen(watch):
        assert server._is_busy()
        bop.classify(
            bop.load_dataset("karate"), {"1": "a", "34": "b"}, TimeLimited.of(bop.Method("Slow", slow))
        )
        assert server._is_busy()
    assert ("Waiting for Slow (yours), for up to 30 seconds", False) in seen


def test_compares_downloads_say_that_the_graph_was_edited(files, one_run_of_compare):
    link = link_of(edge(opened(graph="karate", methods="BoP,HF"), "1", "34"))
    files.clear()
    opened("Compare", **link)
    assert files and all("-edited." in name for name in files)
    assert (
        b"karate (edited)" in files["accuracies-edited.csv"]()
        and b"(edited)" in files["accuracy-edited.tex"]()
    )


def test_a_failure_at_one_rate_does_not_count_where_that_rate_is_not_compared(plug, files):
    plug(VOTE.format("assert (y >= 0).sum() > 7, 'too few'"))
    link = {"graph": "karate", "runs": 2, "methods": "HF,Vote"}
    assert "too few" in said(opened("Compare", rates="5,55", **link))
    assert "too few" not in said(opened("Compare", rates="55", **link))
    results = pd.read_csv(io.BytesIO(next(each for name, each in files.items() if "accuracies" in name)()))
    assert results.groupby(["method", "rate"]).size().to_dict() == {("HF", 0.55): 2, ("Vote", 0.55): 2}


def test_a_result_that_fails_to_become_an_array_is_the_methods_failure(plug):
    plug(VOTE.format("return type('Tensor', (), {'__array__': lambda *_, **__: 1 / 0})()"))
    app = opened(graph="karate")
    assert "Vote returned something other than numbers" in said(app) and bars(app)["HF"].endswith("%")


def test_the_stored_run_says_which_methods_it_lacks(plug):
    plug(VOTE.format("pass"))
    assert "and not RL-script and Vote" in said(opened("Compare", view="paper", methods="BoP,RL-script,Vote"))
