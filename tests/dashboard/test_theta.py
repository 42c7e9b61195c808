"""What the pages say of θ: the paths on the edges, their length, and accuracy over many draws."""

import json
import re
from unittest import mock

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from apps import act, charts, clean, edge, frame_of, messages, on_screen, opened, report, said, view_of

import bop
from bop.dashboard import parts
from bop.figures.flows import MOST_STROKES
from bop.figures.style import GREY, colour
from bop.viewer import stills

POLBOOKS = bop.load_dataset("polbooks")


def strokes(look, graph):
    """A row for each marked edge."""
    rows = [
        (
            *sorted(graph.nodes[stroke["ends"][at : at + 2]]),
            stroke["width"],
            stroke["colour"].upper(),
            stroke["tone"],
        )
        for stroke in look["flows"]
        for at in range(0, len(stroke["ends"]), 2)
    ]
    return pd.DataFrame(rows, columns=["source", "target", "width", "colour", "tone"]).set_index(
        ["source", "target"]
    )


def shares_of(study):
    """Each class's flows, scaled to sum to 1, with both directions added."""
    table = bop.flows(study.data, study.revealed, study.theta)
    table = table.loc[:, table.any()]
    return (table / table.sum()).groupby(lambda arc: tuple(sorted(arc))).sum(), table.sum().mean()


def steps_said(look):
    return float(re.fullmatch(r"paths of about ([\d,.]+) steps", look["path_length"])[1].replace(",", ""))


@pytest.mark.parametrize("name", ["polbooks", "football", "drosophila"])
@pytest.mark.parametrize("theta", [1e-6, 0.1, 100])
def test_strokes_and_the_length_are_those_of_the_flows(name, theta):
    app = opened(graph=name, theta=theta, rate=20)
    study, look = on_screen(app), frame_of(app)["paint"]
    (shares, steps), drawn = shares_of(study), strokes(look, study.graph)
    assert steps_said(look) == pytest.approx(steps, rel=0.05)
    assert 0 < len(drawn) <= MOST_STROKES
    traffic = shares.max(axis=1) * shares.mean(axis=1)
    on_drawn = shares.loc[list(drawn.index)]
    coloured = (drawn["tone"] >= 0).to_numpy()
    assert [look["classes"][tone] for tone in drawn["tone"][coloured]] == on_drawn[coloured].idxmax(
        axis=1
    ).tolist()
    assert (np.diff(drawn["width"].to_numpy()[np.argsort(traffic[list(drawn.index)].to_numpy())]) >= 0).all()
    taken = on_drawn.mean(axis=1).sum()
    assert (f"Only {len(drawn):,} are marked ({taken:.0%} of all steps)" in look["flows_mean"]) == (
        taken < 0.9
    )


def test_grey_everywhere_then_territories_then_a_few_bold_routes():
    view = view_of(opened(rate=15))
    small, middle, large = (strokes(vars(view.frame(theta, 15).paint), POLBOOKS) for theta in (1e-4, 0.05, 5))
    assert len(small) == POLBOOKS.edge_count and set(small["colour"]) == {GREY}
    assert (middle["tone"] >= 0).mean() > 0.8 and set(map(colour, range(3))) < set(middle["colour"])
    assert len(large) < len(small) / 2 and large["width"].max() > 3 * small["width"].max()


def test_the_paths_follow_edits_the_pin_and_the_method_and_are_saved():
    app = opened(graph="bridges", theta=5, rate=30)
    before = frame_of(app)["paint"]
    busiest = strokes(before, on_screen(app).graph)["width"].idxmax()
    frame = frame_of(report(edge(act(app, pin=True), *busiest, 0), theta=0.1))
    assert busiest not in strokes(frame["paint"], on_screen(app).graph).index
    assert steps_said(frame["paint"]) == pytest.approx(shares_of(on_screen(app).at(0.1, 30))[1], rel=0.05)
    assert frame["pinned"]["flows"] == before["flows"] and before["path_length"] in frame["pinned"]["title"]
    saved = json.loads(stills.graph(view_of(app), 0.1, 30))
    for axis, look in (("x", before), ("x2", frame["paint"])):
        lines = [trace["line"] for trace in saved["data"] if trace.get("xaxis") == axis and "line" in trace]
        drawn, flows = lines[1 : len(look["flows"]) + 1], look["flows"]
        assert [line["color"] for line in drawn] == [each["colour"] for each in flows]
        assert np.ptp([line["width"] / each["width"] for line, each in zip(drawn, flows, strict=True)]) < 1e-9


def test_where_paths_are_not_drawn_the_legend_says_so(monkeypatch):
    dense = bop.as_graph(nx.relabel_nodes(nx.complete_graph(400), str), labels=list("ab") * 200)
    look = frame_of(opened("Betweenness", dense, paths="classes", theta=1e-6))["paint"]
    assert not look["flows"] and "spread over too many edges" in look["flows_mean"] and look["path_length"]
    monkeypatch.setattr("bop.viewer.study.EXACT_NODES", 100)
    look = frame_of(opened("Betweenness", paths="classes"))["paint"]
    assert not look["flows"] and "only on graphs of up to" in look["flows_mean"]


def test_paths_between_two_classes_take_the_short_bridge():
    app = opened("Betweenness", graph="bridges", paths="classes", theta=100)
    widths = strokes(frame_of(app)["paint"], on_screen(app).graph)["width"]
    assert "L5" not in widths.index.get_level_values(0) and ("short 1", "short 2") in widths.index
    assert frame_of(app)["paint"]["path_length"] == "paths of about 2 steps"


@pytest.fixture
def downloads():
    with mock.patch.object(parts, "download", wraps=parts.download) as download:
        yield lambda start: next(
            call.args[1:] for call in download.call_args_list[::-1] if call.args[0].startswith(start)
        )


def cells(app):
    found = re.findall(
        r'data-theta="(.*?)" data-rate="(\d+)" title="[^"]*?: ([\d.]+)%(, within)?', messages(app, "map")[-1]
    )
    return {(int(rate) / 100, float(theta)): (text, bool(best)) for theta, rate, text, best in found}


def test_the_curve_the_map_the_sentences_and_the_download_are_the_sweep(downloads):
    app = opened("Range of θ", rate=12, seed=31)
    table = bop.sweep(POLBOOKS, rates=[0.05, 0.1, 0.12, 0.2, 0.3, 0.5, 0.7, 0.9])
    pd.testing.assert_frame_equal(downloads("Every draw")[0], table)
    means = table.groupby(["rate", "parameter"])["accuracy"].mean()
    near = means >= means.groupby("rate").transform("max") - 0.01 - 1e-9
    assert cells(app) == {spot: (f"{100 * means[spot]:.1f}", near[spot]) for spot in means.index}

    mean, band, own, *baselines, _ = charts(app)[0]["data"]
    draws = table[table["rate"] == 0.12].pivot(index="run", columns="parameter", values="accuracy")
    assert mean["y"] == pytest.approx(draws.mean().tolist())
    assert band["y"] == pytest.approx([*draws.quantile(0.9), *draws.quantile(0.1)[::-1]])
    assert own["y"] == bop.sweep(POLBOOKS, rates=[0.12], runs=1, seed=31)["accuracy"].tolist()
    labels = [bop.reveal(POLBOOKS, 0.12, seed) for seed in range(20)]
    for line in baselines:
        scores = [
            bop.classify(POLBOOKS, each, line["name"].split()[0]).accuracy(POLBOOKS.labels) for each in labels
        ]
        assert line["y"] == pytest.approx([np.mean(scores)] * 2)

    named = re.search(r"Judged by the hidden labels, \*\*(.*?)\*\*", said(app))[1]
    ranges = [[float(each) for each in re.findall(r"\d[\d.e-]*", part)] for part in named.split(" or ")]
    assert [any(ends[0] <= theta <= ends[-1] for ends in ranges) for theta in draws] == near[0.12].tolist()
    tuned = [bop.classify(POLBOOKS, each) for each in labels]
    chosen = pd.Series([result.parameter for result in tuned]).value_counts()
    stated = re.search(r"takes \*\*θ = (.*?)\*\* \(in (\d+) of the 20 draws\), and gets ([\d.]+)%", said(app))
    assert (float(stated[1]), int(stated[2])) == (chosen.idxmax(), chosen.max())
    assert stated[3] == f"{100 * np.mean([result.accuracy(POLBOOKS.labels) for result in tuned]):.1f}"


def test_a_partly_labelled_graph_is_judged_by_its_own_labels(downloads, monkeypatch):
    monkeypatch.setattr("bop.evaluation.effort.RUNS", 3)
    graph = POLBOOKS.with_labels(bop.reveal(POLBOOKS, 0.25))
    app = opened("Range of θ", graph)
    expected = bop.sweep(graph, rates=[0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1], runs=3)
    pd.testing.assert_frame_equal(downloads("Every draw")[0], expected)
    assert "the very labels that it is tested on" in said(app) and len(charts(app)[0]["data"]) == 11
    assert "Judged by the hidden labels" in said(report(app, used=50)) and (1, 0.1) in cells(app)


def test_the_draws_have_the_users_flips_labels_and_edits(monkeypatch):
    monkeypatch.setattr("bop.evaluation.effort.RUNS", 1)
    link = {"wrong": 20, "rate": 30, "labels": '{"3":"mine","1":null}', "edits": '{"weights":[["1","2",0]]}'}
    app = opened("Range of θ", graph="karate", **link)
    mean, _, own, *_ = charts(app)[0]["data"]
    assert on_screen(app).editing and mean["y"] == pytest.approx(own["y"])
    mean, _, own, *_ = charts(report(app, wrong=0))[0]["data"]
    assert mean["y"] == pytest.approx(own["y"])


@pytest.mark.parametrize(
    "link", [{}, {"theta": 1e-6}, {"theta": 100, "paths": "classes"}, {"paths": "criticality"}]
)
def test_the_table_has_the_digits_to_tell_ranks_apart(link):
    (shown,) = opened("Betweenness", **link).dataframe
    table, column = shown.value, shown.value.columns[1]
    config = json.loads(shown.proto.columns)[column]["type_config"]
    spelt = f"%.{round(-np.log10(config['step']))}f" if config["format"] == "percent" else config["format"]
    assert table[column].map(spelt.__mod__).nunique() == table["rank"].nunique()


def test_one_box_searches_names_and_classes_in_any_case(downloads):
    app = opened("Betweenness", paths="classes", theta=0.5)
    assert downloads("Every node")[1] == "group-betweenness-from-conservative-to-liberal-theta-0.5"
    assert len(app.text_input) == 1 and "Find a node" not in [each.label for each in app.selectbox]
    assert set(clean(app.text_input[0].set_value("NEUTRAL").run()).dataframe[0].value["class"]) == {"neutral"}
    assert on_screen(app).selected == ()
    assert on_screen(clean(app.text_input[0].set_value(" spin sis").run())).settings.node == "Spin Sisters"
    assert len(clean(app.button[0].click().run()).dataframe[0].value) == 105 and on_screen(app).selected == ()


def test_a_tie_is_not_reported_as_a_choice():
    graph = bop.load_dataset("karate")
    tunings = [bop.classify(graph, bop.reveal(graph, 0.15, seed)).tuning for seed in range(20)]
    tied = [len(set(tuning.values())) == 1 for tuning in tunings]
    app = opened("Range of θ", graph="karate", rate=15, seed=tied.index(True))
    assert f"in {sum(tied)} of them its labels could not tell" in said(
        app
    ) and "no tuned θ is marked" in said(app)
    assert [note["text"] for note in charts(app)[0]["layout"]["annotations"]] == ["current"]


def test_hover_tells_nearly_equal_values_apart():
    hover = frame_of(opened("Betweenness", theta=1e-6))["paint"]["hover"]
    assert len({text.rpartition("Betweenness: ")[2] for text in hover}) > 90
