"""The methods and rates that a link chooses, and what the pages say of a large graph or a part of it."""

import json
import shlex

import pandas as pd
import pytest
from apps import bars, charts, clean, link_of, on_screen, opened, press, said, session_of

import bop
from bop.cli import main
from bop.evaluation.effort import affordable
from bop.evaluation.paper import stored_run
from bop.evaluation.sweep import THETA_STEPS
from bop.viewer import contest
from bop.viewer.settings import Settings
from bop.work import archive


def chooser(app, label):
    return next(each for each in app.multiselect if each.label == label)


def curves(app):
    return {
        line["name"]: line
        for line in json.loads(app.get("plotly_chart")[0].proto.spec)["data"]
        if "name" in line
    }


def test_methods_limits_explores_bars_until_all_are_asked_for():
    app = opened(methods="BoP,hf")
    assert list(bars(app)) == ["BoP", "HF"] and "…" not in bars(app).values()
    assert len(bars(press(app, "Show every method"))) == 9 and "methods" not in link_of(app)
    app = opened(methods="RL,HF", node="Spin Sisters")
    assert set(bars(app)) == {"RL", "HF"} and link_of(app)["by"] == "RL"
    assert "names a method that this server lacks, so it is left out" in said(opened(methods="BoP,SVM"))


def test_compare_runs_the_chosen_methods_at_a_low_rate_and_says_what_it_means():
    app = opened("Compare", graph="football", methods="BoP,RL-script", at=2, rates="1,30", runs=2)
    expected = bop.summarise(
        bop.evaluate(bop.load_dataset("football"), [0.01, 0.02, 0.3], 2, methods=["RL-script"])
    )
    assert list(curves(app)) == ["BoP", "RL-script"] and "1% and 2% mean 12 labels" in said(app)
    assert "against the rest, at 2%" in said(app) and "can differ from Explore's bars" in said(app)
    (experiment,) = session_of(app).experiments.values()
    runs = pd.concat(run.table for run in experiment.values()).query("method == 'RL-script'")
    assert runs.groupby("rate")["accuracy"].mean().tolist() == pytest.approx(expected["accuracy"].tolist())
    assert list(curves(clean(chooser(app, "Methods").set_value(["HF"]).run()))) == ["HF"]
    assert "second method" in said(app) and link_of(app)["methods"] == "HF"
    assert link_of(clean(chooser(app, "Rates").set_value(["5%", "30%"]).run()))["at"] == "5"


def test_the_scripts_switch_adds_all_four(one_run_of_compare):
    assert sum("script" in name for name in curves(opened("Compare", graph="karate", scripts=1))) == 4


def test_the_stored_run_takes_a_choice_of_methods_and_names_a_rate_that_it_lacks():
    app = opened("Compare", view="paper", methods="BoP,RCT", at=2)
    assert "no rate of 2%" in said(app) and app.table[0].value.astype(float).sum().tolist() == [42] * 5


@pytest.mark.parametrize(
    ("link", "is_stored"),
    [
        ({}, True),
        ({"at": 30, "methods": ("BoP", "HF")}, True),
        ({"at": 2}, False),
        ({"rates": (5, 10)}, False),
        ({"methods": ("BoP", "RL-script")}, False),
    ],
)
def test_the_stored_run_stands_in_only_for_the_rates_and_methods_that_it_has(link, is_stored):
    graph = stored_run()["graph"].iloc[0]
    assert contest.is_stored(Settings(graph=graph, **link)) == is_stored


@pytest.fixture
def small_is_large(monkeypatch):
    for module in ("support.limits", "viewer.study", "evaluation.effort", "evaluation.stepwise"):
        monkeypatch.setattr(f"bop.{module}.EXACT_NODES", 320)
    monkeypatch.setattr("bop.viewer.opening.SUBGRAPH", 60)
    monkeypatch.setattr("bop.evaluation.effort._TIERS", ((20_000, 5, 2),))


@pytest.mark.parametrize("around", [{}, {"around": "1"}])
def test_range_of_theta_judges_the_whole_of_a_large_graph(small_is_large, around):
    app = opened("Range of θ", graph="planted", size=400, **around)
    mean = charts(app)[0]["data"][0]
    table = bop.sweep(bop.planted_partition(400), values=[1e-6, 1e-4, 0.01, 1, 100], runs=2)
    assert dict(zip(mean["x"], mean["y"], strict=True)) == pytest.approx(
        table.groupby("parameter")["accuracy"].mean().to_dict()
    )
    assert (
        "all 400 nodes" in said(app)
        and "5 values of θ and 2 draws" in said(app)
        and "within a point" in said(app)
    )
    assert len(on_screen(app).graph) == (60 if around else 400)
    assert ("Only the picture is of the subgraph" in said(app)) == bool(around)
    assert len(charts(app)) == 1 and "Each cell" not in said(app)
    if not around:
        assert "Each cell is the mean of 2 draws" in said(press(app, "Add the map"))
        assert len(charts(press(app, "Add the baselines"))[0]["data"]) == 4 + 7
        assert "lie between most" in said(press(app, "Add betweenness"))


def test_a_graph_that_is_too_large_gets_a_command_that_runs(small_is_large, tmp_path, monkeypatch):
    app = opened("Range of θ", graph="planted", size=900, rate=5)
    words, desk = shlex.split(app.code[0].value), session_of(app).desk
    monkeypatch.chdir(tmp_path)
    (tmp_path / words[2]).write_bytes(archive.pack(desk.piece().work, desk.settings.link()))
    assert main(words[1:]) == 0 and set(pd.read_csv("sweep.csv")["rate"]) == {0.05}


def test_a_larger_graph_gets_fewer_stops_and_draws():
    found = [
        affordable(bop.planted_partition(size), 3, THETA_STEPS) for size in (5000, 8000, 60_000, 200_000)
    ]
    assert [(len(values), runs) for values, runs in found] == [(25, 20), (9, 8), (5, 2), (9, 0)]


def test_what_is_best_on_a_subgraph_is_said_to_be_of_that_alone(small_is_large, one_run_of_compare):
    link = {"graph": "planted", "size": 400, "around": "1", "rate": 30}
    app = press(opened(**link), "Best θ")
    assert "hidden nodes of this subgraph" in said(app) and said(app).count("only a subgraph") == 2
    assert "only a subgraph" in said(opened("Compare", **link))
