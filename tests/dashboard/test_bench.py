"""Editing the graph, pinning a view and flipping labels: each sentence against the library's own answer."""

import json
import re

import networkx as nx
import numpy as np
import pytest
from apps import (
    act,
    bars,
    box,
    change,
    classes_drawn,
    clean,
    edge,
    frame_of,
    label_box,
    link_of,
    messages,
    on_screen,
    opened,
    press,
    report,
    said,
    select,
    upload,
    view_of,
)

import bop
from bop.dashboard.page import PAGES
from bop.dashboard.panels.explore import exports
from bop.dashboard.state.desk import Desk
from bop.figures import paint
from bop.viewer import opening, stills
from bop.work import archive, store
from bop.work.changes import Changes
from bop.work.model import Edits, Source, Work
from bop.work.piece import Piece

KARATE = bop.load_dataset("karate")
LABELS = bop.reveal(KARATE, 0.1)
pytestmark = pytest.mark.usefixtures("one_run_of_compare")


def classes(graph, labels=LABELS, method="BoP", theta=0.01):
    labels = labels[labels.index.isin(graph.nodes)]
    return bop.classify(graph, labels, method, theta=theta if method == "BoP" else None).labels


def differing(one, other):
    return {node for node in one.index.intersection(other.index) if one[node] != other[node]}


def marked(app, which="paint"):
    scene = on_screen(app).scene if which == "paint" else view_of(app).pinned_scene
    return {json.loads(scene.content)["names"][node] for node in frame_of(app)[which]["marks"]}


def note(app):
    return frame_of(app)["paint"]["note"]


def places(app):
    scene = json.loads(on_screen(app).scene.content)
    return dict(zip(scene["names"], zip(scene["x"], scene["y"], strict=True), strict=True))


def reproduced(app):
    names = {}
    exec(report(app, show="code").code[0].value, names)
    return names["result"].labels.tolist()


def edited_karate():
    app = opened(graph="karate")
    act(app, edit={"do": "add", "x": 0.5, "y": 1.05})
    for action in (("new 1", "5", 2), ("1", "32", 0), ("17", "34", 40)):
        edge(app, *action)
    act(app, edit={"do": "delete", "node": "3"})
    return app, KARATE.edited([("new 1", "5", 2), ("17", "34", 40)], [("1", "32")], ["3"])


def test_everything_follows_each_edit_and_no_node_moves():
    app = opened(graph="karate")
    before, first = places(app), KARATE.edited([("17", "34", 40)])
    edge(app, "34", "17", 40)
    changed = differing(classes(KARATE), classes(first))
    assert changed and marked(app) == changed
    assert note(app) == f"Edited: 1 edge drawn. Nodes that changed class: {len(changed)}."
    act(app, edit={"do": "delete", "node": "1"})
    act(app, edit={"do": "move", "node": "2", "x": 1.02, "y": 0.25})
    second = first.edited(drop=["1"])
    last, in_all = (differing(classes(each), classes(second)) for each in (first, KARATE))
    assert marked(app) == last != in_all
    assert f"class: {len(last)} with the last edit, {len(in_all)} in all." in note(app)
    assert note(app).startswith("Edited: 1 node deleted, 1 node moved, 1 edge drawn.")
    assert places(app) == {node: before[node] for node in second.nodes} | {"2": (1.02, 0.25)}
    assert classes_drawn(app) == classes(second).tolist()
    assert np.argmax(frame_of(app)["paint"]["size"]) == bop.betweenness(second, 0.01).argmax()
    hidden = second.nodes.difference(LABELS.dropna().index)
    assert bars(app)["HF"] == f"{(classes(second, method='HF') == second.labels)[hidden].mean():.1%}"


def test_an_edit_reveals_no_other_label_and_leaves_theta_alone():
    app, node = opened(graph="karate"), LABELS.first_valid_index()
    act(app, edit={"do": "delete", "node": node})
    assert on_screen(app).revealed.dropna().to_dict() == LABELS.dropna().drop(node).to_dict()
    app = opened(graph="blank")
    for x in (0.2, 0.8):
        act(app, edit={"do": "add", "x": x, "y": 0.5})
    assert on_screen(edge(app, "1", "2", 1e6)).theta == 0.01


def test_undo_and_reset_cover_labels_and_edits_in_their_order():
    app = opened(graph="karate", node="3")
    states = [classes_drawn(app)]
    states.append(classes_drawn(edge(app, "17", "34", 40)))
    states.append(classes_drawn(label_box(app).set_value("Officer").run()))
    states.append(classes_drawn(act(app, edit={"do": "delete", "node": "3"})))
    assert len(set(map(tuple, states))) == 4 and not app.warning
    assert classes_drawn(press(app, "Reset")) == states[0] and "edited" not in said(app) + note(app).lower()
    assert [classes_drawn(act(app, undo=True)) for _ in states] == states[::-1]
    act(app, edit={"do": "add", "x": 0, "y": 0})
    select(app, ["new 1"])
    assert not press(clean(app.run()), "Undo").warning and on_screen(app).selected == ()


def test_edits_travel_in_the_link_the_store_the_file_the_code_and_the_exports():
    app, expected = edited_karate()
    link, study, drawn = link_of(app), on_screen(app), places(app)
    work = store.load(link["work"])[0].work
    for again in (
        opened(**{name: text for name, text in link.items() if name != "work"}),
        opened(graph="karate", work=link["work"]),
        upload(opened("Upload"), "graph", "k.bopwork", archive.pack(work, {})),
    ):
        assert on_screen(again).graph.fingerprint == expected.fingerprint and places(again) == drawn
        assert not again.warning
    assert opening.opened(work, {}).result.labels.equals(classes(expected))
    assert reproduced(app) == classes(expected).tolist() and "graph.edited(" in app.code[0].value
    assert "edited by hand (1 node added, 1 node deleted, 2 edges drawn, 1 edge cut)" in app.code[1].value
    assert exports.table(study)["node"].tolist() == expected.nodes.tolist()
    figure = json.loads(stills.graph(view_of(app), 0.01, 10))
    assert "edited" in figure["layout"]["title"]["text"]
    assert {"cut edge", "edge set by hand"} <= {trace.get("name") for trace in figure["data"]}


@pytest.mark.parametrize("page", [page for page in PAGES if page not in ("How it works", "Upload")])
def test_every_page_shows_the_edited_graph_and_says_so(page):
    app = opened(page, graph="karate", edits='{"dropped":["3"],"weights":[["1","2",0]]}')
    assert "33 nodes · 67 edges · 2 classes · **edited**" in said(app) and not app.error


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("edits", ["{}", '{"added":["1"]}', '{"added":["1","2"],"dropped":["1","2"]}'])
def test_a_canvas_without_edges_gets_a_sentence_and_no_error(edits, page):
    app = opened(page, graph="blank", edits=edits, pin="theta:1")
    assert not app.error and not app.warning
    if page not in ("How it works", "Upload"):
        assert re.search("has no (edges|nodes)", note(app) if page == "Explore" else said(app))


def test_a_graph_is_drawn_and_classified_from_a_blank_canvas():
    app = opened(graph="blank")
    for x in range(5):
        act(app, edit={"do": "add", "x": x / 4, "y": 0.5})
    for a, b in ("12", "23", "34"):
        edge(app, a, b)
    assert "No label is revealed yet" in said(app)
    change(app, labels={"1": "x", "4": "y"})
    assert classes_drawn(clean(app.run())) == [*"xxyy", None] == reproduced(app)
    assert "The graph is in 2 pieces, and no path leads from a label to 1 node." in note(app)
    assert marked(edge(app, "2", "4", 50)) == {"2"}


@pytest.mark.parametrize("link", [{}, {"undirected": 1}, {"around": "1", "wrong": 20}])
def test_the_code_reproduces_an_edited_directed_graph(link):
    graph = bop.load_dataset("drosophila")
    a, b = graph.nodes[[graph.hub, graph.adjacency[[graph.hub]].indices[0]]]
    app = edge(
        edge(opened(graph="drosophila", undirected=link.get("undirected", 0)), a, b, 0),
        b,
        graph.nodes[-1],
        99,
    )
    report(app, **{name: a if name == "around" else value for name, value in link.items()})
    edited = on_screen(app).graph
    assert edited.adjacency[tuple(edited.locate([a, b]))] == 0 and reproduced(app) == classes_drawn(app)


def test_a_dense_graph_keeps_its_choice_of_edges_and_draws_those_set_by_hand():
    dense = bop.as_graph(nx.relabel_nodes(nx.gnp_random_graph(80, 0.8, 1), str))

    def drawn(app):
        scene = json.loads(on_screen(app).scene.content)
        return set(zip(scene["from"], scene["to"], strict=True))

    app = opened(upload=dense, node="0")
    before = drawn(app)
    other = next(node for node in dense.adjacency[[0]].indices.tolist() if (0, node) not in before)
    assert messages(app, "view")[-1]["bench"]["weights"][str(other)] == 1
    act(app, edit={"do": "edge", "from": "0", "to": str(other), "weight": 5, "keep": True})
    assert on_screen(app).editing is None
    assert drawn(edge(app, "0", str(other), 3)) == before | {(0, other)}
    assert f"Drawing {len(before) + 1} of {dense.edge_count:,} edges" in on_screen(app).scene.caption


def test_a_late_report_does_nothing_to_the_next_graph():
    karate = Desk().with_graph(graph="karate")
    football, add = karate.with_graph(graph="football"), {"do": "add", "x": 0, "y": 0}
    football = football.with_report({"on": football.token, "edit": add})
    assert football.piece().work.edits.changes.added == ("new 1",)
    for late in ({"edit": add}, {"undo": True}, {"pin": True}):
        assert football.with_report({"on": karate.token, **late}) == football
        assert football.with_report({"on": football.token, **late}) != football


def test_what_cannot_be_edited_is_refused():
    full, add = Desk().with_graph(graph="planted", size=1000), {"do": "add", "x": 0, "y": 0}
    for desk, edit, cause in (
        (full, add, "1,000 nodes at most"),
        (full, {"do": "edge", "from": "1", "to": "2", "weight": -1}, "A weight must be"),
        (full.with_graph(graph="digits"), add, "this one has 1,797"),
    ):
        after = desk.with_report({"on": desk.token, "edit": edit})
        assert cause in after.messages[0][1] and not after.pieces
    app = opened(graph="karate", edits='{"weights":[["1","nobody",1]]}')
    assert "do not fit this graph" in said(app) and on_screen(app).editing is None


def test_changes_that_do_not_fit_a_revised_file_are_left_out():
    changes = Changes(("e",), ("gone",), {("a", "b"): 0, ("a", "c"): 0, ("e", "a"): 2, ("gone", "c"): 1})
    edited = changes.applied(bop.Graph.from_arcs("abce", [0, 1], [1, 2]))
    assert sorted(nx.from_scipy_sparse_array(edited.adjacency).edges(data="weight")) == [(0, 3, 2), (1, 2, 1)]


@pytest.mark.parametrize("change", [{"theta": 5}, {"by": "DW1"}, {"seed": 3}, {"rate": 50, "wrong": 30}])
def test_the_pinned_view_stays_and_the_disagreement_is_counted(change):
    graph = bop.load_dataset("polbooks")
    app = act(opened(), pin=True)
    assert note(app) == "The two agree on every node." and not marked(app)
    old, settings = (
        bop.reveal(graph, 0.1),
        {"theta": 0.01, "by": "BoP", "seed": 0, "rate": 10, "wrong": 0} | change,
    )
    new = bop.reveal(graph, settings["rate"] / 100, settings["seed"], wrong=settings["wrong"] / 100)
    then, now = classes(graph, old), classes(graph, new, settings["by"], settings["theta"])
    app = opened(**link_of(report(app, **change)))
    look, nodes = frame_of(app)["pinned"], differing(then, now)
    assert [look["classes"][tone] for tone in look["tone"]] == then.tolist() and classes_drawn(
        app
    ) == now.tolist()
    assert marked(app) == marked(app, "pinned") == nodes
    scored = [node for node in nodes if old[node] is None and new[node] is None]
    right = [(each[scored] == graph.labels[scored]).sum() for each in (then, now)]
    assert (
        f"on {len(nodes)} nodes: the pinned view is right on {right[0]}, the current one on {right[1]}"
        in note(app)
    )
    assert sum(map(int, re.findall(r"\d+", note(app))[1:])) == len(nodes)
    assert look["title"].removeprefix("Pinned") != frame_of(app)["paint"]["title"].removeprefix("Now")


def test_a_pin_keeps_its_graph_and_its_labels_until_the_graph_is_switched():
    app, expected = edited_karate()
    press(act(app, pin=True), "Reset")
    link = link_of(app)
    for again in (
        app,
        opened(**link | {"work": ""}),
        opened(graph="karate", pin=link["pin"], work=link["work"]),
    ):
        assert on_screen(again).pinned.graph.fingerprint == expected.fingerprint
        assert marked(again) == differing(classes(KARATE), classes(expected)) != set()
        assert (
            "edited" in frame_of(again)["pinned"]["title"]
            and "edited" not in frame_of(again)["paint"]["title"]
        )
    figure = json.loads(stills.graph(view_of(app), 0.01, 10))
    assert len(figure["layout"]["annotations"]) == 2 and {trace.get("xaxis") for trace in figure["data"]} == {
        "x",
        None,
        "x2",
    }
    clean(box(app, "Graph").set_value("football").run())
    assert not {"pin", "pinned"} & set(link_of(app)) and frame_of(app)["pinned"] is None
    assert "pin, 'graph:karate', is not valid" in said(opened(pin="graph:karate"))


def test_renaming_a_class_makes_no_disagreement():
    piece = Piece(Work(Source(("karate",)), Edits(labels={"3": "mine", "9": "Officer"}))).pinning(True)
    for step in (
        lambda piece: piece.renaming("mine", "ours", KARATE.classes),
        lambda piece: piece.renaming("Officer", "John", KARATE.classes),
        Piece.undone,
        Piece.undone,
    ):
        piece = step(piece)
        study = opening.study_of(KARATE, opening.Settings(graph="karate").with_pin(), piece)
        assert study.result.labels.equals(study.pinned.result.labels)


def test_flipped_labels_are_marked_and_those_that_the_check_finds_are_counted():
    graph = bop.load_dataset("football")
    app = opened(graph="football", rate=70, show="labels")
    clean(next(each for each in app.slider if each.label == "Wrong labels").set_value(10).run())
    labels = bop.reveal(graph, 0.7, wrong=0.1)
    flipped = labels.notna() & (labels != graph.labels)
    checked = bop.check_labels(graph, labels, "BoP", theta=0.01)
    doubted = set(checked.index[checked["doubtful"]])
    assert (np.array(frame_of(app)["paint"]["shape"]) == paint.FLIPPED).tolist() == flipped.tolist()
    assert marked(app) == doubted != set()
    assert f"finds **{flipped[list(doubted)].sum()} of the {flipped.sum()} flipped labels**" in said(app)
    node = flipped.idxmax()
    assert f"by a deliberate flip, where the data has <b>{graph.labels[node]}</b>" in said(
        report(app, node=node)
    )
    assert reproduced(app) == classes_drawn(app) and f"{flipped.sum()} flipped" in app.code[1].value


def test_the_picture_is_summed_up_in_words():
    summary, found = frame_of(opened(graph="karate"))["paint"]["summary"], classes(KARATE)
    assert summary.startswith("A graph of 34 nodes and 78 edges. θ = 0.01.")
    assert all(f"{count} {name}" in summary for name, count in found.value_counts().items())
    assert f"{((found == KARATE.labels) & LABELS.isna()).sum()} correct" in summary


def test_a_pinned_planted_graph_keeps_its_mixing_and_goes_with_its_nodes():
    app = report(act(opened(graph="planted", size=30), pin=True), mixing=0.6)
    assert on_screen(app).pinned.graph.fingerprint == bop.planted_partition(30).fingerprint
    assert "mixing 0.2" in frame_of(app)["pinned"]["title"]
    clean(next(each for each in app.slider if each.label == "Classes").set_value(2).run())
    assert on_screen(app).pinned is None


def test_two_arcs_are_one_edit_when_direction_is_ignored():
    graph = bop.Graph.from_arcs("abc", [0, 1, 1], [1, 0, 2], directed=True)
    assert note(edge(opened(upload=graph, undirected=1), "a", "b", 0)).startswith("Edited: 1 edge cut.")
    assert note(edge(opened(upload=graph, undirected=1), "a", "c")) == "Edited: 1 edge drawn."
    app = edge(opened(upload=graph), "a", "b", 0)
    assert (note(app), note(report(app, undirected=1))) == ("Edited: 1 arc cut.", "")


def test_the_page_says_what_an_edit_does_to_a_graphs_own_costs():
    app = opened(upload=bop.Graph.from_arcs("abcd", [0, 1, 2], [1, 2, 3], [1, 2, 9], costs=[3, 4, 5]))
    assert messages(app, "view")[-1]["bench"]["usual"] == 2
    assert (
        "leaves the cost as it is" in note(edge(app, "a", "b", 7)) and on_screen(app).graph.costs[0, 1] == 3
    )


def test_the_slider_for_wrong_labels_says_when_it_can_flip_none():
    assert "Flipped: 0 of 12 labels. Raise the labelling rate" in said(opened(graph="football", wrong=50))
    assert "Raise the labelling" not in said(opened(graph="karate", wrong=20, rate=50))
    corrected = said(press(opened(graph="moons", rate=50, wrong=10, show="labels"), "Make it"))
    assert "Flipped: 4 of 50 labels." in corrected and "Raise the labelling" not in corrected


def test_pinning_does_not_offer_this_tabs_own_work():
    app = act(opened(graph="hub", labels='{"hub":"north"}'), pin=True)
    assert not [button for button in app.button if button.label.startswith("Reopen")]
