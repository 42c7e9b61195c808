"""Saved work where two things meet: a link and a store, a draft and a graph, a revision and its past."""

from dataclasses import replace

import networkx as nx
import pytest
from apps import link_of, on_screen, opened, said, session_of, upload

from bop.dashboard.state import saving, tabs
from bop.dashboard.state import upload as actions
from bop.dashboard.state.desk import Desk
from bop.work import revisions, store
from bop.work.model import DRAFT, Edits, File, Source, Work
from bop.work.piece import Piece

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")

EDGES = File("edges.csv", b"source,target\nash,bay\nbay,elm\nelm,fir\n")


def labelled(desk, node, label="x"):
    return tabs.acted(
        desk, lambda desk: desk.with_piece_changed(desk.origin(), Piece.giving, [node], label), "me"
    )[0]


def work_on(file, **labels):
    return Work(Source(("upload", file.digest), {"graph": file}), Edits(labels))


def test_only_compares_link_carries_the_work_on_the_other_graphs():
    desk = labelled(Desk().with_graph(graph="karate"), "1").with_graph(graph="football").put(view="several")
    assert desk.link("Compare")["work"] == desk.piece(("karate",)).saved.id
    assert not any("work" in desk.link(page) for page in ("", "Betweenness", "Upload"))


def test_a_link_with_its_work_in_the_store_and_spelt_out_keeps_its_history():
    desk = labelled(labelled(Desk().with_graph(graph="karate"), "1"), "2")
    piece = saving.restored(Desk(), desk.link(), "me")[0].piece()
    assert "labels" in desk.link() and piece.saved and piece.undone().work.edits.labels == {"1": "x"}


def test_an_action_on_work_that_was_just_deleted_does_not_bring_it_back():
    desk = labelled(Desk().with_graph(graph="karate"), "1")
    store.delete(desk.piece().saved.id, "me")
    assert not labelled(desk, "2").piece().work and store.recent("me") == []


def test_reopening_work_puts_a_refused_file_away_and_reopening_that_file_shows_it():
    desk = tabs.acted(Desk(), lambda desk: actions.receive_graph(desk, EDGES), "me")[0]
    desk = tabs.acted(desk, lambda desk: actions.receive_graph(desk, File("bad.csv", b"one\n")), "me")[0]
    entries = {entry.origin == DRAFT: entry for entry in store.recent("me")}
    assert actions.shown_graph(saving.reopened(desk, entries[False], "me")) == EDGES
    again = saving.reopened(replace(desk, pieces={desk.upload: desk.piece()}), entries[True], "me")
    assert actions.shown_graph(again).name == "bad.csv" and again.settings.graph == "upload"


def test_work_whose_file_no_longer_reads_is_no_ones_past():
    assert revisions.carried(work_on(File("edges.csv", b"one\n"), one="x"), work_on(EDGES)) is None


def test_labels_alone_carry_over_to_a_graph_too_large_to_edit_without_a_refusal():
    text = "\n".join(f"tree {a},tree {b}" for a, b in nx.path_graph(1002).edges)
    old, new = (
        File("edges.csv", f"source,target\n{text}{more}".encode()) for more in ("", "\ntree 0,tree 9")
    )
    carried = revisions.carried(work_on(old, **{"tree 3": "x"}), work_on(new))
    assert (carried.work.edits.labels, carried.refusal) == ({"tree 3": "x"}, "")


def test_a_file_that_takes_the_work_is_said_to_look_like_a_revision():
    app = upload(opened("Upload"), "graph", EDGES.name, EDGES.content)
    session_of(app).do(Desk.with_piece_changed, session_of(app).desk.origin(), Piece.giving, ["ash"], "x")
    assert "This looks like a revision" in said(
        upload(app, "graph", "more.csv", EDGES.content + b"fir,oak\n")
    )


def test_a_typed_pin_keeps_the_labels_that_the_link_pins():
    study = on_screen(
        opened(graph="karate", pin="theta:1", labels='{"2":"now"}', pinned='{"labels":{"3":"then"}}')
    )
    assert (study.given, study.pinned.given) == ({"2": "now"}, {"3": "then"})
    assert "pinned" not in link_of(opened(graph="karate", pin="theta:1", labels='{"2":"now"}'))
