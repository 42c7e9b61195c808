"""Compare says the same of one graph and of several."""

import json
import re

import pandas as pd
import pytest
from apps import opened, press, said

import bop
from bop.dashboard.panels.compare.experiment import FINISHED
from bop.evaluation.statistics import leads
from bop.figures.accuracy import gap_bars, significance_map

BOOKS = bop.load_dataset("polbooks")


@pytest.fixture(autouse=True)
def two_runs(monkeypatch):
    FINISHED.clear()
    monkeypatch.setattr("bop.dashboard.panels.compare.experiment._plan", lambda: [(0.1, 0), (0.1, 1)])


def test_it_leads_with_the_chosen_method_and_folds_the_grid_away():
    app = opened("Compare", by="RWWR")
    means = bop.evaluate(BOOKS, [0.1], 2).groupby("method")["accuracy"].mean()
    (bars,) = json.loads(app.get("plotly_chart")[1].proto.spec)["data"]
    assert {
        name: float(gap) for name, gap in re.findall(r"(\w+) <b>([-+\d.]+)", " ".join(bars["y"]))
    } == pytest.approx(
        (100 * (means["RWWR"] - means.drop("RWWR"))).to_dict(),
        abs=0.051,
        rel=0.01,  # As rounded in the label
    )
    assert "RWWR against the rest" in said(app) and len(app.main.expander[0].get("plotly_chart")) == 1


def test_no_win_is_counted_on_a_partly_labelled_graph():
    partly = BOOKS.with_labels(bop.reveal(BOOKS, 0.5))
    app = press(opened("Compare", partly, view="several", graphs="upload,karate"), "Start")
    assert {sum(map(int, cell.split("/"))) for cell in app.table[1].value["10%"]} == {1}
    assert app.table[0].value["10%"].astype(float).sum() == 2 * 36 and "Over 1 graph." in said(app)
    assert "No win is counted" in said(opened("Compare", partly, view="several", graphs="upload"))


def test_no_ranking_until_every_graph_has_run_and_an_empty_one_is_named():
    opened("Compare", graph="karate")
    app = opened("Compare", view="several", graphs="karate,hub,blank")
    assert (
        not app.table
        and "once all 2 graphs have finished" in said(app)
        and "Blank canvas is left out" in said(app)
    )
    assert press(app, "Go on").table


def test_a_starred_gap_is_never_shown_as_zero():
    runs = pd.DataFrame({"method": ["BoP", "HF"] * 3, "rate": 0.1, "run": [0, 0, 1, 1, 2, 2]})
    tests = bop.t_tests(runs := runs.assign(accuracy=[0.80020, 0.8, 0.70021, 0.7, 0.90019, 0.9]))
    assert gap_bars(leads(runs, "BoP"), "BoP", True).data[0].y == ("HF <b>+0.02*</b> ",)
    assert significance_map(tests).data[0].text.tolist() == [["", "+0.02*"], ["-0.02*", ""]]
