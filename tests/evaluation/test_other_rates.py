"""Rates that the paper's ten folds cannot give."""

import hopeless
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bop
from bop.cli import main
from bop.evaluation.statistics import leads
from bop.figures.accuracy import gap_bars, rate_curves

FOOTBALL, BOOKS = bop.load_dataset("football"), bop.load_dataset("polbooks")


@hopeless.LOPSIDED
@pytest.mark.parametrize("rate", [0.01, 0.05, 0.25])
def test_a_run_is_the_draw_that_reveal_makes_tuned_as_classify_does(rate):
    table = bop.evaluate(BOOKS, [rate], runs=2, seed=3)
    assert len(table) == 16
    for row in table.itertuples():
        labels = bop.reveal(BOOKS, rate, 3 + row.run)
        result = bop.classify(BOOKS, labels, row.method)
        assert (row.accuracy, row.labels) == (result.accuracy(BOOKS.labels), labels.count())
        assert row.parameter == result.parameter or (result.parameter is None and np.isnan(row.parameter))
        assert bop.rotations(BOOKS, rate, row.run, 3)[0].equals(labels)


def test_other_rates_beside_them_change_nothing_at_the_papers():
    alone, mixed = (bop.evaluate(BOOKS, rates, 2, methods=["RCT"]) for rates in ([0.3], [0.02, 3 * 0.1]))
    assert "labels" not in alone and mixed["labels"].unique().tolist() == [3, 31.5]
    pd.testing.assert_frame_equal(mixed[mixed["rate"] == 0.3].reset_index(drop=True)[alone.columns], alone)


def test_every_summary_and_the_figure_say_how_many_labels_a_rate_means():
    table = bop.evaluate(FOOTBALL, [0.01, 0.05, 0.3], 3, methods=["BoP", "HF"])
    for summary in (bop.summarise, bop.t_tests, bop.borda, bop.win_tie_lose):
        assert dict(summary(table)[["rate", "labels"]].to_numpy()) == {0.01: 12, 0.05: 12, 0.3: 34.5}
    both = pd.concat([table.assign(graph="a"), table.assign(graph="b", labels=7)])
    assert "labels" not in bop.borda(both) and set(bop.summarise(both).query("graph == 'b'")["labels"]) == {7}
    for figure in (bop.plot(table), rate_curves(bop.summarise(table))):
        assert figure.layout.xaxis.ticktext == ("1%<br>(12)", "5%<br>(12)", "30%<br>(34)")
        assert [(shape.x0, shape.label.text) for shape in figure.layout.shapes] == [(1.5, "protocol changes")]
    assert not bop.plot(table[table["rate"] == 0.3]).layout.shapes


def test_the_commands_take_them_and_the_journal_resumes_them(tmp_path, capsys, monkeypatch):
    out = tmp_path / "runs.csv"
    words = [
        "evaluate",
        "football",
        "--rates",
        "1%,2%,0.3",
        "--runs",
        "2",
        "--methods",
        "BoP,HF",
        "-o",
        str(out),
    ]
    with monkeypatch.context() as patch:
        patch.setattr("pathlib.Path.unlink", lambda *_, **__: None)  # As if it had been interrupted
        assert main(words) == 0
    first = out.read_bytes()
    assert main(words) == 0 and out.read_bytes() == first
    said = capsys.readouterr().err
    assert "Resuming with 6 of 6" in said and "1% and 2% mean 12 labels; 30% means 34.5." in said
    assert main(["report", str(out), "--format", "markdown"]) == 0
    assert "| 1% (12 labels) | 2% (12 labels) | 30% (34.5 labels) |" in capsys.readouterr().out


def test_the_chart_of_leads_has_scipys_intervals_and_no_room_for_a_hopeless_rival():
    draws = np.random.default_rng(0).normal([[0.9], [0.89], [0.87], [0.91], [0.2]], 0.01, (5, 8))
    table = pd.DataFrame(draws.T, columns=["BoP", "RL", "HF", "RCT", "DW1"]).rename_axis("run").reset_index()
    table = table.melt("run", var_name="method", value_name="accuracy").assign(rate=0.1)
    found, tests = leads(table, "BoP"), bop.t_tests(table).query("method == 'BoP'").set_index("rival")
    assert tuple(found.loc["RL", ["low", "high"]]) == pytest.approx(
        stats.ttest_rel(*draws[:2]).confidence_interval(0.9)
    )
    assert (found["low"] > 0).to_dict() == tests["wins"].to_dict()
    figure = gap_bars(found, "BoP", tested=True)
    low, high = figure.layout.xaxis.range
    assert low < 100 * found["low"].min() and 100 * found.loc["HF", "high"] < high < 6
    assert "+70*" in figure.data[0].y[-1] and "off the axis" in figure.data[0].text[-1]


@pytest.mark.parametrize("worst", [0.0, 0.9])
def test_accuracy_axes_stay_within_0_and_100_percent(worst):
    table = pd.DataFrame({"method": ["BoP", "DW1"] * 2, "rate": [0.1, 0.1, 0.3, 0.3], "run": 0})
    table["accuracy"] = [1, worst, 1, worst + 0.01]
    for figure in (bop.plot(table), rate_curves(bop.summarise(table))):
        for axis in figure.select_yaxes():
            low, high = axis.range or (axis.autorangeoptions.clipmin, axis.autorangeoptions.clipmax)
            assert 0 <= low < high <= 1
