"""Figures and tables for a paper."""

import re
import shutil
import subprocess
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import bop
from bop.commands import execute
from bop.evaluation import tables
from bop.figures.accuracy import significance_map
from bop.figures.names import sides

CLUB = bop.load_dataset("karate")
KNOWN = bop.reveal(CLUB, 0.2)
LOW, HIGH = (bop.classify(CLUB, KNOWN, theta=theta) for theta in (0.01, 10))


def nodes_of(figure, axis="x"):
    return [trace for trace in figure.data if trace.hoverinfo == "text" and trace.xaxis == axis]


def test_several_results_share_their_layout_and_one_legend():
    figure = bop.draw(CLUB, {"<low>": LOW, "high": HIGH})
    assert [title.text for title in figure.layout.annotations] == ["<b>&lt;low&gt;</b>", "<b>high</b>"]
    left, right = (
        {point for each in nodes_of(figure, axis) for point in zip(each.x, each.y, strict=True)}
        for axis in ("x", "x2")
    )
    assert left == right and len(left) == 34
    listed = [trace.name for trace in figure.data if trace.showlegend]
    assert listed[:3] == ["Mr. Hi", "Officer", "revealed"] and len(listed) == len(set(listed))
    assert bop.draw(CLUB, [LOW, HIGH]).layout.annotations[1].text == "<b>BoP, θ = 10</b>"


def test_several_series_share_one_colour_scale_and_one_scale_of_sizes():
    values = pd.Series(np.arange(34.0), CLUB.nodes, name="rank")
    figure = bop.draw(CLUB, {"single": values, "double": 2 * values})
    (bar,) = [trace.marker.colorbar for trace in figure.data if trace.marker.colorbar.tickvals]
    (single,), (double,) = nodes_of(figure), nodes_of(figure, "x2")
    assert (
        bar.ticktext[-1] == "66"
        and single.marker.color[20] == double.marker.color[10] != double.marker.color[20]
    )
    assert single.marker.size[20] == double.marker.size[10]


def test_the_keywords_for_a_paper():
    def each(what, **keywords):
        return [value for trace in nodes_of(bop.draw(CLUB, HIGH, **keywords)) for value in what(trace)]

    assert set(each(lambda trace: trace.text if "text" in trace.mode else [], names=["1", "34"])) == {
        "",
        "1",
        "34",
    }
    assert set(each(lambda trace: [trace.mode], names=False)) == {"markers"}
    sizes, names = each(lambda trace: trace.marker.size, sizes=True), each(lambda trace: trace.text)
    assert names[np.argmax(sizes)] == bop.betweenness(CLUB, 10).idxmax()
    for only, count in (("known", KNOWN.count()), ("predicted", 34 - KNOWN.count())):
        assert sum(each(lambda trace: trace.marker.color != "#8C9096", only=only)) == count
    assert len(bop.draw(CLUB, HIGH, flows=True).data) > len(bop.draw(CLUB, HIGH).data) + 3


@pytest.mark.parametrize(
    ("result", "keywords", "cause"),
    [
        (bop.classify(CLUB, KNOWN, "HF"), {"flows": True}, "result of BoP"),
        (LOW, {"only": "some"}, "'known' or 'predicted'"),
        (LOW, {"names": ["nobody"]}, "no node"),
        (LOW, {"sizes": 3}, "a Series"),
        ({}, {}, "no result"),
    ],
)
def test_bad_keywords_are_named(result, keywords, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.draw(CLUB, result, **keywords)


def test_text_prints_at_seven_points_in_a_column_and_says_nothing_of_the_interface(monkeypatch):
    monkeypatch.setattr("bop.figures.scene.ALL_NODES", 30)
    monkeypatch.setattr("bop.figures.scene.SAMPLED_NODES", 20)
    layout = bop.draw(nx.cycle_graph(41)).layout
    assert 245 * layout.font.size / layout.width >= 7
    assert "of 41 nodes" in layout.title.text and "Find" not in layout.title.text


def runs(graphs, methods, rates):
    rows = pd.DataFrame(product(graphs, methods, rates, range(3)), columns=["graph", "method", "rate", "run"])
    return rows.assign(accuracy=np.random.default_rng(0).uniform(0.7, 1, len(rows)))


def test_latex_spells_dashes_quotes_and_greek():
    text = tables.plain_table(pd.DataFrame({"name": ["a—b “c” d’s", "βΩ ά −1 ≥ Α"]}), "latex")
    assert (
        "U+" not in text and r"a---b ``c'' d{'}s" in text and r"$\beta$$\Omega$ $\alpha$ $-$1 $\ge$ A" in text
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_latex_table_fits_an_articles_page(tmp_path):
    names = ["Zoë’s “β–γ” graph", "x" * 70, *map(str, range(12))]
    results = runs(
        names,
        ["BoP", "RNL-script", "A method of my own, with a name that is long"],
        [0.1, 0.3, 0.5, 0.7, 0.9],
    )
    parts = [tables.accuracy_tables(results, "latex")]
    parts += [
        tables.plain_table(each(results), "latex") for each in (bop.t_tests, bop.borda, bop.win_tie_lose)
    ]
    (tmp_path / "a.tex").write_text(
        "\\clearpage\n".join([r"\documentclass{article}\begin{document}", *parts, r"\end{document}"])
    )
    log = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "a"], cwd=tmp_path, capture_output=True, text=True
    )
    assert log.returncode == 0 and not re.findall(r"Overfull.*|Float too large.*", log.stdout)
    means = [f"{100 * mean:.1f}" for mean in bop.summarise(results[results["graph"] == "0"])["accuracy"]]
    assert all(mean in parts[0] for mean in means)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-8-sig"])
def test_a_report_reads_any_unicode_and_drops_the_guard_of_a_cell(tmp_path, capsys, encoding):
    (tmp_path / "runs.csv").write_text(bop.to_csv(runs(["-é"], ["BoP", "+1"], [0.1])), encoding)
    assert execute(["report", str(tmp_path / "runs.csv"), "--format", "markdown"]) == 0
    printed = capsys.readouterr().out
    assert "on -é in" in printed and "| +1 |" in printed


def test_a_series_is_written_with_its_nodes():
    assert bop.to_csv(LOW.labels).splitlines()[:2] == ["node,class", "1,Mr. Hi"]


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_figures_page_names_no_server(tmp_path, monkeypatch):
    """kaleido draws in a page of its own making, whose scripts are all that it fetches."""
    import kaleido

    pages, generate = [], kaleido.PageGenerator.generate_index
    monkeypatch.setattr(
        kaleido.PageGenerator, "generate_index", lambda *given: pages.append(generate(*given)) or pages[-1]
    )
    (tmp_path / "runs.csv").write_text(bop.to_csv(runs(["g"], ["BoP", "HF"], [0.1, 0.3])))
    assert execute(["report", str(tmp_path / "runs.csv"), "--figure", str(tmp_path / "a.svg")]) == 0
    sources = re.findall(r'src="(\w+):', "".join(pages))
    assert set(sources) == {"file"} and b"BoP" in (tmp_path / "a.svg").read_bytes()


def test_the_headings_of_every_pair_stand_upright_unless_they_are_few():
    for methods, angle in (
        (["BoP", "RL", "RNL", "RCT", "HF", "RWWR", "DW1", "DW2"], -90),
        (["BoP", "HF"], 0),
    ):
        assert significance_map(bop.t_tests(runs(["g"], methods, [0.1]))).layout.xaxis.tickangle == angle


def test_a_name_stands_where_it_covers_nothing_and_stays_in_the_panel():
    box, sizes = np.array([200, 100]), np.array([12.0, 10, 10])
    points = np.array([[100.0, 92], [100, 40], [100, 55]])  # At the top, and two above each other
    assert sides(points, sizes, ["a", "b", "c"], box, False) == [
        "bottom center",
        "bottom center",
        "middle right",
    ]
    assert sides(points, sizes, ["", "b" * 30, ""], box, False) == [None] * 3
    assert sides(points, sizes, ["", "b" * 30, ""], box, True)[1] is not None


def test_names_give_way_in_a_crowd_unless_they_were_asked_for():
    crowd = nx.relabel_nodes(nx.complete_graph(40), "Upper Something {}".format)

    def count(**options):
        return sum(bool(text) for trace in bop.draw(crowd, **options).data for text in trace.text or ())

    assert 0 < count() < 40 == count(names=True)
