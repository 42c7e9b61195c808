"""Tables and figures that are ready for a paper."""

import re
import shutil
import subprocess

import pandas as pd
import pytest
from scipy import stats

import bop
from benchmarks import live
from bop.cli import main
from bop.evaluation.paper import stored_run

NAMES = ["50% of A&B_c #1 {x} $y$ \\z ~^", "[é] *ß* 中 <b>|</b>"]
RUNS = pd.DataFrame(
    [
        (graph, method, rate, run, base + 0.01 * run * (1 + place))
        for graph in NAMES
        for rate in (0.1, 0.5)
        for run in range(3)
        for place, (method, base) in enumerate([("BoP", 0.8), ("HF", 0.5 + rate * 0.8), (NAMES[1], 0.6)])
    ],
    columns=["graph", "method", "rate", "run", "accuracy"],
)


@pytest.fixture
def report(tmp_path, capsysbinary):
    RUNS.to_csv(tmp_path / "runs.csv", index=False)

    def report(*words):
        assert main(["report", str(tmp_path / "runs.csv"), *words]) == 0
        return capsysbinary.readouterr().out.decode()

    return report


def test_markdown_has_intervals_and_the_best_in_bold(report):
    lines = report("--format", "markdown").splitlines()
    rows = [re.split(r" (?<!\\)\| ", line[2:-2]) for line in lines if line.startswith("|")]
    low, high = stats.t.interval(0.95, 2, 81, stats.sem([80, 81, 82]))
    assert rows[0] == ["Method", "10%", "50%"] and len(rows) == 10 and {len(row) for row in rows} == {3}
    assert rows[2] == ["BoP", f"**81.0 ({low:.1f}–{high:.1f})**", f"81.0 ({low:.1f}–{high:.1f})"]
    assert rows[3][2].startswith("**92.0") and re.sub(r"\\(.)", r"\1", rows[4][0]) == NAMES[1]
    assert not re.search(r"(?<!\\)[<\[$]", "".join(lines))


@pytest.mark.parametrize("kind", ["summary", "borda"])
def test_latex_is_ascii_with_its_names_escaped_and_compiles(report, tmp_path, kind):
    text = report("--format", "latex", "--report", kind)
    assert text.isascii() and r"{[}\'{e}] {*}\ss{}{*} {[}U+4E2D] \textless{}b" in text
    if not shutil.which("pdflatex"):
        pytest.skip("Compiling needs pdflatex")
    (tmp_path / "paper.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{text}\end{{document}}")
    subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper.tex"], cwd=tmp_path, check=True
    )


def test_a_sweep_is_reported_value_by_value(tmp_path, capsysbinary):
    words = ["sweep", "polbooks", "--method", "RWWR", "--values", "0.1", "1", "--runs", "3"]
    assert main([*words, "--format", "markdown", "--figure", str(tmp_path / "f.html")]) == 0
    direct = capsysbinary.readouterr().out.decode()
    means = (
        bop.sweep(bop.load_dataset("polbooks"), "RWWR", [0.1, 1], runs=3)
        .groupby("parameter")["accuracy"]
        .mean()
    )
    assert (
        f"| RWWR, α = 0.1 | {100 * means[0.1]:.1f}" in direct and f"α = 1 | **{100 * means[1]:.1f}" in direct
    )
    assert "Political books" in (tmp_path / "f.html").read_text(encoding="utf-8")
    assert (
        main([*words, "-o", str(tmp_path / "s.csv")])
        == main(["report", str(tmp_path / "s.csv"), "--format", "markdown"])
        == 0
    )
    assert capsysbinary.readouterr().out.decode().splitlines()[2:] == direct.splitlines()[2:]


@pytest.mark.parametrize("most_runs", [2, 20])  # Two runs have intervals that widen the axis.
def test_a_panel_for_each_graph_has_its_means_and_says_what_is_off_its_axis(most_runs):
    runs = stored_run()[stored_run()["run"] < stored_run()["run"].min() + most_runs]
    figure = bop.plot(runs)
    assert len(figure.layout.annotations) == 14 and sum(trace.showlegend for trace in figure.data) == 8
    for place, (_, rows) in enumerate(runs.groupby("graph", sort=False)):
        axis, means = "" if not place else place + 1, rows.groupby(["method", "rate"])["accuracy"].mean()
        for trace in (trace for trace in figure.data if trace.yaxis == f"y{axis}"):
            assert trace.y == pytest.approx(means[trace.name].tolist())
            is_off = min(trace.y) < figure.layout[f"yaxis{axis}"].range[0]
            assert is_off == (
                trace.name in figure.layout.annotations[place].text.partition("Below the axis")[2]
            )


def test_a_plot_of_a_sweep_has_a_line_for_each_rate():
    table = bop.sweep(bop.load_dataset("karate"), values=[1e-6, 1], rates=[0.2, 0.5], runs=2)
    means = table.groupby(["rate", "parameter"])["accuracy"].mean()
    assert [trace.y for trace in bop.plot(table).data] == [
        pytest.approx(means[rate].tolist()) for rate in (0.2, 0.5)
    ]
    for bad in (table.drop(columns="run"), table[:0], None):
        with pytest.raises(bop.InputError):
            bop.plot(bad)


def test_a_figure_as_svg_and_one_that_cannot_be_written(report, tmp_path, capsysbinary, monkeypatch):
    if live.chromium_path():
        monkeypatch.setenv("BROWSER_PATH", live.chromium_path())
        report("--figure", str(tmp_path / "f.svg"))
        assert "&#60;b&#62;" in (tmp_path / "f.svg").read_text(encoding="utf-8")
    monkeypatch.setattr("bop.commands.reports.find_spec", lambda name: None)
    for name, cause in (("f.pdf", b"[figures]"), ("f.doc", b".html, .svg"), ("no/f.html", b"folder")):
        assert main(["report", str(tmp_path / "runs.csv"), "--figure", str(tmp_path / name)]) == 1
        assert cause in capsysbinary.readouterr().err
