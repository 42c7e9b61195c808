"""The pages, run without a browser."""

import json
import re
from unittest import mock

import hopeless
import networkx as nx
import numpy as np
import pytest
from apps import (
    bars,
    box,
    charts,
    classes_drawn,
    clean,
    frame_of,
    label_box,
    link_of,
    messages,
    on_screen,
    opened,
    press,
    report,
    said,
    view_of,
)
from scipy.stats import binomtest

import bop
from bop.catalogue.datasets import datasets
from bop.classifiers.registry import STANDARD
from bop.dashboard import mount
from bop.dashboard.page import PAGES
from bop.dashboard.panels.compare.experiment import FINISHED
from bop.evaluation.sweep import THETA_STEPS
from bop.figures import paint
from bop.support.cache import CACHE

RATED = ("Explore", "Range of θ")
BUNDLED = [name for name, entry in datasets().items() if not entry.file]
pytestmark = pytest.mark.usefixtures("one_run_of_compare")


def named(graph, labels=None):
    return bop.as_graph(nx.relabel_nodes(graph, str), labels=labels)


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize(
    "graph",
    [*BUNDLED, "planted"],
)
def test_every_page_on_every_bundled_graph(graph, page, monkeypatch):
    if graph in ("digits", "polblogs"):
        monkeypatch.setattr("bop.evaluation.sweep.THETA_STEPS", (1e-6, 1.0))
    monkeypatch.setattr("bop.evaluation.effort.RUNS", 2)
    app = opened(page, graph=graph)
    assert not app.error
    if (graph, page) == ("drosophila", "Explore"):  # Following its arcs, BoP leaves a class with no node.
        assert ["gives the class" in each.value for each in app.warning] == [True]
    else:
        assert not app.warning
    assert bool(messages(app, "view")) == (page not in ("Compare", "Upload"))
    assert len(bars(app)) == 9 * (page == "Explore") and "…" not in bars(app).values()
    assert len(charts(app)) == {"Range of θ": 3, "Betweenness": 1}.get(page, 0)
    assert app.get("plotly_chart") or page not in ("Compare", "How it works")


@pytest.mark.parametrize("page", ["Explore", "Betweenness", "Range of θ", "Compare"])
@pytest.mark.parametrize(
    ("graph", "labelled"),
    [
        (named(nx.empty_graph(1), {"0": "a"}), 1),
        (named(nx.empty_graph(12), {str(node): "ab"[node % 2] for node in range(12)}), 12),
        (named(nx.cycle_graph(12)), 0),
        (named(nx.path_graph(12, nx.DiGraph), {"3": "a", "8": "b"}), 2),
        (named(nx.complete_graph(12), {str(node): "a" for node in range(12)}), 12),
    ],
)
def test_degenerate_graphs_get_a_picture_unless_labels_are_too_few_to_compare(graph, labelled, page):
    app = opened(page, graph, node="0")
    if page == "Compare" and labelled < 10:
        assert len(app.error) == 1 and f"one for each fold; this graph has {labelled}." in said(app)
    else:
        assert not app.error
        assert app.get("plotly_chart") if page == "Compare" else len(on_screen(app).scene.nodes) == len(graph)
    assert "nan" not in said(app).lower().split()


def test_explore_shows_the_librarys_numbers():
    app = opened(graph="football", theta=2, rate=30, seed=5)
    graph = bop.load_dataset("football")
    labels = bop.reveal(graph, 0.3, 5)
    results = [
        bop.classify(graph, labels, name, theta=2 if name == "BoP" else None) for name in (*STANDARD, "BoP+")
    ]
    assert classes_drawn(app) == results[0].labels.tolist()
    assert np.argmax(frame_of(app)["paint"]["size"]) == bop.betweenness(graph, 2).argmax()
    assert bars(app) == {result.method: f"{result.accuracy(graph.labels):.1%}" for result in results}


def test_sliders_change_colours_and_the_link_but_move_no_node():
    app = opened()
    before = classes_drawn(app)
    scene, palette = on_screen(app).scene.content, frame_of(app)["paint"]["palette"]
    report(app, theta=10)
    assert classes_drawn(app) != before
    report(app, rate=40)
    assert frame_of(app)["paint"]["shape"].count(paint.REVEALED) == 42
    assert (on_screen(app).scene.content, frame_of(app)["paint"]["palette"]) == (scene, palette)
    reached = classes_drawn(app)
    app = opened(**link_of(app))
    assert classes_drawn(app) == reached


def test_best_theta_moves_the_slider_to_the_tuned_value():
    graph = bop.load_dataset("polbooks")
    app = press(opened(rate=50, theta=0.005), "Best θ")
    assert messages(app, "sliders")[-1]["theta"] == bop.classify(graph, bop.reveal(graph, 0.5)).parameter


@pytest.mark.parametrize("colour", ["true", "HF", "BoP+"])
def test_other_colourings(colour):
    graph = bop.load_dataset("polbooks")
    app = opened(colour=colour)
    expected = graph if colour == "true" else bop.classify(graph, bop.reveal(graph, 0.1), colour)
    assert classes_drawn(app) == expected.labels.tolist()


def test_ignoring_direction_is_suggested_and_reaches_more_nodes():
    app = opened(graph="drosophila")
    unreached = classes_drawn(app).count(None)
    assert f"{unreached} nodes" in said(app)
    press(app, "Ignore direction")
    assert classes_drawn(app).count(None) == 0


@pytest.mark.parametrize(
    "link",
    [
        {"theta": "-1"},
        {"theta": "nan"},
        {"graph": "x"},
        {"rate": "0"},
        {"node": "?"},
        {"labels": "[1"},
        {"graph": "upload"},
    ],
)
def test_a_bad_link_gets_one_warning_and_a_picture(link):
    app = opened(**link)
    assert len(app.warning) == 1 and classes_drawn(app)


def test_a_data_set_that_cannot_be_fetched_leaves_the_picker():
    app = opened(graph="ng1")
    assert "news_2cl_1.mat" in said(app) and len(app.error) == 1
    assert not clean(box(app, "Graph").set_value("karate").run()).error


def test_labelling_hiding_undo_and_reset():
    app = press(opened(graph="karate"), "Suggest a node")
    (node,) = on_screen(app).selected
    start = classes_drawn(app)
    other = next(name for name in set(start) if name != start[node])
    clean(label_box(app).set_value(other).run())
    assert classes_drawn(app)[node] == other and frame_of(app)["paint"]["shape"][node] == paint.REVEALED
    assert classes_drawn(opened(**link_of(app)))[node] == other
    press(app, "Hide label")
    assert classes_drawn(app) == start
    press(app, "Undo")
    assert classes_drawn(app)[node] == other
    press(app, "Reset")
    assert classes_drawn(app) == start


def test_a_partly_labelled_graph_uses_every_label_and_estimates_accuracy():
    club = bop.load_dataset("karate")
    app = opened(upload=club.with_labels(bop.reveal(club, 0.5)))
    assert frame_of(app)["paint"]["shape"].count(paint.REVEALED) == 18
    assert "estimated from 18 labels" in said(app)


def test_few_labels_get_a_warning_that_names_the_classes():
    club = bop.load_dataset("karate").with_labels({"1": "a", "2": "a", "33": "b", "34": "b"})
    (warning,) = opened(upload=club).warning
    assert all(words in warning.value.replace("\\", "") for words in ("rough", "'a'", "'b'"))


def test_the_betweenness_table():
    graph = bop.load_dataset("polbooks")
    first, second = graph.classes[:2]
    table = (
        opened("Betweenness", paths="classes", theta=1, **{"from": first, "to": second}).dataframe[0].value
    )
    groups = [graph.nodes[graph.labels == name] for name in (first, second)]
    table = table.set_index("node").loc[graph.nodes]
    np.testing.assert_array_equal(table["betweenness"], bop.betweenness(graph, 1))
    np.testing.assert_array_equal(table["group betweenness"], bop.group_betweenness(graph, *groups, 1))
    found = opened("Betweenness", search="bush").dataframe[0].value["node"]
    assert set(found) == {node for node in graph.nodes if "Bush" in node}


@pytest.mark.parametrize("theta", [1e-6, 0.01, 1, 100])
def test_nodes_that_mirror_each_other_share_a_rank(theta):
    tree = named(nx.balanced_tree(3, 2))
    ranks = opened("Betweenness", upload=tree, theta=theta).dataframe[0].value.set_index("node")["rank"]
    assert [ranks[list(level)].nunique() for level in (tree.nodes[1:4], tree.nodes[4:])] == [1, 1]
    assert ranks.nunique() == 3 and ranks.min() == 1


@pytest.mark.parametrize("quick", [300, 0])
def test_the_theta_page_ends_with_every_step(monkeypatch, quick):
    monkeypatch.setattr("bop.viewer.view.QUICK_NODES", quick)
    graph = bop.load_dataset("polbooks")
    with mock.patch.object(mount, "show", wraps=mount.show) as show:
        mean, _, curve, *baselines, _ = charts(opened("Range of θ"))[0]["data"]
    expected = [
        bop.classify(graph, bop.reveal(graph, 0.1), theta=theta).accuracy(graph.labels)
        for theta in THETA_STEPS
    ]
    assert curve["x"] == list(THETA_STEPS) and curve["y"] == expected
    assert mean["x"] == curve["x"] and len(baselines) == 7
    first, last = (show.call_args_list[at].args[0].frame(0.01, 10).paint for at in (0, -1))
    assert bool(first.sized_by) == bool(quick) and last.sized_by


@pytest.mark.parametrize("page", ["Explore", "Betweenness", "Range of θ", "How it works"])
def test_a_fetched_frame_is_what_the_page_would_draw(page):
    view = view_of(opened(page, graph="football", node="Texas"))
    fetched = json.loads(view.frame_json(2.0, view.study.rate and (37 if page in RATED else view.study.rate)))
    CACHE.clear()
    app = opened(page, graph="football", node="Texas", theta=2, **({"rate": 37} if page in RATED else {}))
    assert fetched == json.loads(messages(app, "view")[-1]["frame"])
    assert view_of(app).key == view.key != view_of(opened(page, graph="karate", start="B")).key


@hopeless.LOPSIDED
@hopeless.STRANDED
def test_the_bars_show_the_unreached_and_the_interval():
    graph = bop.load_dataset("drosophila")
    result = bop.classify(graph, bop.reveal(graph, 0.1), theta=0.01)
    hidden = ~result.given
    interval = binomtest(int((result.labels == graph.labels)[hidden].sum()), int(hidden.sum())).proportion_ci(
        method="wilson"
    )
    text = said(opened(graph="drosophila"))
    assert f"{result.unreached[hidden].mean():.0%} unreached" in text
    assert f"left:{interval.low:.2%};width:{interval.high - interval.low:.2%}" in text
    assert "DW1 usually" not in text and "DW1 usually" in said(opened())


def test_bop_plus_explains_a_node_and_its_views_add_up():
    graph = bop.load_dataset("polbooks")
    top = bop.classify(graph, bop.reveal(graph, 0.1), "BoP+").shares.loc["Bush at War"].nlargest(2)
    text = said(opened(node="Bush at War", by="BoP+"))
    lead, parts = np.log(top.iloc[0] / top.iloc[1]), re.findall(r"<span>([-+]\d\.\d\d)</span>", text)
    assert f"{top.iloc[0]:.1%}" in text and f"lead of <b>{lead:.2f}</b>" in text
    assert len(parts) == 6 and sum(map(float, parts)) == pytest.approx(lead, abs=0.03)


def test_compare_adds_bop_plus_as_ours():
    assert "BoP+ (ours)" in opened("Compare", graph="karate", plus=1).dataframe[0].value["method"].tolist()


def test_criticality_is_listed_or_offered_on_a_subgraph(monkeypatch):
    graph = bop.load_dataset("karate")
    table = opened("Betweenness", graph="karate", paths="criticality", theta=1).dataframe[0].value
    np.testing.assert_array_equal(
        table.set_index("node").loc[graph.nodes, "criticality"], bop.criticality(graph, 1)
    )
    monkeypatch.setattr("bop.viewer.centrality.MAX_CRITICALITY_NODES", 100)
    monkeypatch.setattr("bop.viewer.opening.SUBGRAPH", 50)
    app = press(opened("Betweenness", paths="criticality"), "Use up to 50 nodes")
    assert len(app.dataframe[0].value["criticality"]) == 50


def test_numeric_classes_are_shown_in_order_and_ties_are_not_changed():
    app = opened(upload=named(nx.path_graph(5), {"0": "2", "4": "10"}))
    assert frame_of(app)["paint"]["classes"] == ["2", "10"] and classes_drawn(app)[2] == "10"


def test_compare_shows_stored_results_without_the_data():
    for link in ({"view": "paper"}, {"graph": "ng1"}):
        app = opened("Compare", **link)
        assert "Stored result" in said(app) and app.get("plotly_chart") and not app.error


def test_compare_on_several_graphs():
    FINISHED.clear()
    app = press(opened("Compare", view="several", graphs="karate,polbooks"), "Start")
    assert app.table[0].value["10%"].astype(float).sum() == 2 * 36


def test_a_large_graph_is_estimated_sampled_and_offers_a_subgraph(monkeypatch):
    for name in (
        "support.limits.EXACT_NODES",
        "viewer.study.EXACT_NODES",
        "figures.scene.ALL_NODES",
    ):
        monkeypatch.setattr(f"bop.{name}", 300)
    for name in ("figures.scene.SAMPLED_NODES", "viewer.opening.SUBGRAPH"):
        monkeypatch.setattr(f"bop.{name}", 100)
    link = {"graph": "planted", "size": 401}
    app = opened(**link)
    assert "classes are estimates" in said(app) and "…" not in bars(app).values()
    assert (
        len(on_screen(app).scene.nodes) == 100
        and frame_of(app)["paint"]["sized_by"] == "estimated betweenness"
    )
    assert len(opened("Betweenness", **link).dataframe[0].value) == 401
    app = opened(node=on_screen(app).graph.nodes[0], **link)
    assert len(on_screen(press(app, "Use up to 100 nodes")).graph) == 100


def test_the_slider_follows_the_unit_of_the_weights():
    club = bop.load_dataset("karate")
    app = opened(graph="karate")
    usual = classes_drawn(app)
    heavy = bop.Graph.from_arcs(club.nodes, *club.adjacency.nonzero(), club.adjacency.data * 1000)
    app = opened(upload=heavy.with_labels(club.labels))
    slider = messages(app, "sliders")[-1]
    assert (slider["theta"], slider["stops"][-1]["text"]) == (10, "1e5") and "multiplied by 1000" in said(app)
    assert classes_drawn(app) == usual
    assert link_of(box(app, "Graph").set_value("karate").run())["theta"] == "0.01"
    assert on_screen(opened(upload=heavy, theta=2)).theta == 2


def test_a_graphs_warnings_are_amber():
    doubtful = bop.load_dataset("karate").but(warnings=["Perhaps not"])
    assert [each.value for each in opened(upload=doubtful).warning] == ["Perhaps not See the Upload page\\."]
