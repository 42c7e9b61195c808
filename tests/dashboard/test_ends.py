"""Leads, the known measures, the walker's paths, and what a colour bar or a pin claims."""

import json
import re

import networkx as nx
import numpy as np
import pytest
from apps import (
    act,
    box,
    change,
    charts,
    clean,
    edge,
    frame_of,
    link_of,
    messages,
    on_screen,
    opened,
    said,
    view_of,
)

import bop
from bop.evaluation import known_measures as known
from bop.viewer import stills

SISTERS = {"graph": "polbooks", "rate": 20, "node": "Spin Sisters"}


@pytest.mark.parametrize(("theta", "lead"), [(1e-6, "54 steps"), (0.1, "6.9 steps"), (100, "1 step")])
def test_a_nodes_lead_is_in_steps_and_its_shares_stay_in_the_hover(theta, lead):
    app = opened(theta=theta, **SISTERS)
    frame = frame_of(app)
    assert f"by about {lead}." in frame["aside"] and f"{lead} behind" in frame["aside"]
    assert "only just" not in frame["aside"] and "33.3%" not in frame["aside"].split("Labelled nodes")[0]
    hover = frame["paint"]["hover"][on_screen(app).node]
    assert f"by about {lead}." in hover and "% conservative" in hover
    first, second = map(float, re.findall(r"width:(.*?)%", frame["aside"])[:2])
    assert first == 100 and second < 90


def test_a_weighted_graph_says_cost_a_baseline_keeps_shares_and_dead_ends_give_a_ratio():
    assert "by a cost of" in frame_of(opened(graph="karate", node="9"))["aside"]
    assert "Shares of the score" in frame_of(opened(by="RL", **SISTERS))["aside"]
    graph = bop.load_dataset("drosophila")
    result = bop.classify(graph, bop.reveal(graph, 0.3), theta=1e-6)
    top = np.sort(result.scores.to_numpy())[:, -2:]
    node = int(np.flatnonzero((top[:, 0] > 0) & ~result.given)[0])
    aside = frame_of(opened(graph="drosophila", rate=30, theta=1e-6, node=graph.nodes[node]))["aside"]
    assert float(re.search(r"by a factor of ([\d.e]+)\.", aside)[1]) == pytest.approx(
        top[node, 1] / top[node, 0], rel=0.05
    )
    two = bop.as_graph(nx.Graph(["ab", "bc", "xy", "yz"]), labels={"a": "left", "c": "left", "x": "right"})
    assert "Only <b>left</b> reaches this node" in said(opened(upload=two, node="b"))


def test_the_known_measures_are_those_of_networkx():
    graph = bop.load_dataset("karate")
    peer = nx.from_scipy_sparse_array(graph.adjacency)
    nx.set_edge_attributes(
        peer, {(a, b): 420 // weight for a, b, weight in peer.edges(data="weight")}, "cost"
    )
    expected = {
        known.CLOSENESS: nx.current_flow_closeness_centrality(peer, weight="weight"),
        known.CURRENT_FLOW: nx.current_flow_betweenness_centrality(peer, weight="weight"),
        known.SHORTEST_PATH: nx.betweenness_centrality(peer, weight="cost"),
    }
    table = opened("Betweenness", graph="karate").dataframe[0].value.set_index("node").loc[graph.nodes]
    for name, values in expected.items():
        np.testing.assert_allclose(table[name], [values[node] for node in peer], atol=1e-12)


def test_the_sentence_names_the_nearest_measure_and_the_scatter_the_chosen_one():
    assert "nearest to **current-flow closeness**: their rank correlation is 1.000" in said(
        opened("Betweenness", theta=1e-6)
    )
    app = opened("Betweenness", theta=100)
    assert "nearest to **shortest-path betweenness**" in said(app)
    (points, _), graph = (
        charts(clean(box(app, "Compare with").set_value(known.CLOSENESS).run()))[0]["data"],
        on_screen(app).graph,
    )
    assert points["x"] == known.known_measures(graph)[known.CLOSENESS].tolist()
    assert points["y"] == frame_of(app)["heights"] == bop.betweenness(graph, 100).tolist()
    assert link_of(app)["against"] == known.CLOSENESS


def test_a_measure_that_is_undefined_or_costly_is_left_out_with_the_reason(monkeypatch):
    app = opened("Betweenness", graph="drosophila")
    assert "are left out, because currents need an undirected graph" in said(app)
    assert box(app, "Compare with").options == ["Against degree", "Against shortest-path betweenness"]
    apart = bop.as_graph(nx.Graph(["ab", "bc", "xy", "yz"]))
    assert list(known.left_out(apart)) == [known.CLOSENESS] and "components" in known.why_left_out(apart)
    monkeypatch.setattr(known, "_MOST_WORK", 100)
    assert known.offered(bop.load_dataset("karate")) == [known.DEGREE, known.CLOSENESS]


def test_slow_measures_come_after_the_picture(monkeypatch):
    order, send, measures = [], bop.dashboard.mount.send, known.known_measures
    monkeypatch.setattr(
        "bop.dashboard.mount.send", lambda kind, content: order.append(kind) or send(kind, content)
    )
    monkeypatch.setattr(known, "known_measures", lambda graph: order.append("measures") or measures(graph))
    app = opened("Betweenness", graph="planted", size=350)
    assert order.index("view") < order.index("measures") and known.CLOSENESS in app.dataframe[0].value


def test_the_walker_goes_through_the_chosen_node_between_labels_of_its_class():
    assert "walk" not in messages(opened(), "view")[-1]["tools"]
    assert "walk" not in messages(opened(by="HF", **SISTERS), "view")[-1]["tools"]
    view = view_of(opened(theta=5, **SISTERS))
    study, direct, wandering = view.study, *(json.loads(view.walk_json(theta, 20)) for theta in (5, 1e-6))
    for path in direct["paths"]:
        assert study.node in path and set(study.revealed.iloc[[path[0], path[-1]]]) == {"conservative"}
    assert wandering["pace"] > direct["pace"] and all(direct["whole"]) and not any(wandering["whole"])
    assert max(map(len, wandering["paths"])) - 1 == 20 * wandering["pace"]


def test_a_score_can_be_read_from_its_bar():
    app = opened(graph="moons", by="RCT", alpha=0.9, rate=5, colour="score")
    look, result = frame_of(app)["paint"], on_screen(app).result
    (_, low), (_, middle), (_, high) = look["scale"]["ticks"]
    assert look["scale"]["note"] == "log scale" and high.startswith("≥")
    ends = np.log([float(text.lstrip("≤≥ ")) for text in (low, middle, high)])
    read, true = (
        np.interp(np.array(look["tone"]) / 31, [0, 0.5, 1], ends),
        result.log_scores[look["of"]].to_numpy(),
    )
    assert (abs(read - np.minimum(true, ends[-1])) < np.ptp(ends) / 31).all()


def test_a_pinned_picture_has_its_own_bar_in_the_saved_figure():
    view = view_of(opened(graph="karate", colour="betweenness", theta=10, pin="theta:0.001"))
    frame, traces = view.frame(10, 10), json.loads(stills.graph(view, 10, 10))["data"]
    bars = sorted(
        (each["marker"]["colorbar"] for each in traces if "colorbar" in each.get("marker", {})),
        key=lambda bar: bar["x"],
    )
    texts = [[text for _, text in look.scale["ticks"]] for look in (frame.pinned, frame.paint)]
    assert [bar["ticktext"] for bar in bars] == texts and texts[0] != texts[1]


def test_a_typed_pin_shares_the_links_labels_and_one_that_pin_wrote_keeps_its_own():
    study = on_screen(
        opened(rate=30, seed=4, wrong=10, labels='{"Spin Sisters":"liberal"}', pin="theta:0.001")
    )
    assert study.pinned.revealed.equals(study.revealed) and study.pinned.theta == 0.001
    assert on_screen(opened(by="RCT", alpha=0.9, pin="alpha:0.3")).pinned.chosen.value == 0.3
    link = link_of(change(act(opened(rate=30), pin=True), labels={"Spin Sisters": "liberal"}))
    pinned = on_screen(opened(**link | {"rate": "50", "wrong": "10", "by": "HF"})).pinned
    assert (pinned.rate, pinned.wrong, pinned.method, pinned.given) == (30, 0, "BoP", {})


def test_a_download_names_the_baselines_parameter():
    assert messages(opened(by="RCT", alpha=0.9), "view")[-1]["name"] == "graph-RCT-alpha-0.9"
    app = opened(by="RL")
    assert messages(app, "view")[-1]["name"] == f"graph-RL-lam-{on_screen(app).result.parameter:g}"


def test_no_mark_of_an_edge_that_was_set_by_hand_lies_along_it():
    view = view_of(edge(opened(graph="karate"), "1", "34"))
    (mark,) = [
        each for each in json.loads(stills.graph(view, 0.01, 10))["data"] if "by hand" in each.get("name", "")
    ]
    assert mark["mode"] == "markers"
    drawn = opened(graph="blank", edits='{"added":["1","2"],"weights":[["1","2",1]]}')
    assert json.loads(on_screen(drawn).scene.content)["set"] == []


def test_halos_fade_the_other_nodes_only_in_a_dispute_about_classes():
    link = {"graph": "polbooks", "theta": 0.1, "pin": "theta:0.001"}
    looks = [frame_of(opened(colour=colour, **link))["paint"] for colour in ("predicted", "betweenness")]
    assert [(bool(look["marks"]), look["dims"]) for look in looks] == [(True, True), (True, False)]


def test_a_leaf_carries_no_current_at_all():
    graph = bop.as_graph(nx.barabasi_albert_graph(60, 1, seed=0))
    measures = known.known_measures(graph)
    assert (measures["current-flow betweenness"] == 0).equals(measures["degree"] == 1)


def test_the_table_of_nodes_is_wide_enough_for_their_names():
    columns = json.loads(opened(graph="polbooks", show="nodes").dataframe[0].proto.columns)
    widest_in_chromium, padding = 291, 16
    assert columns["node"]["width"] >= widest_in_chromium + padding
