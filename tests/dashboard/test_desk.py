"""A seeded state machine does actions, reloads and restarts in any order, against a real store.

It has two tabs, and starts from an empty store or from one that a release saved.
"""

import os
import tempfile
from unittest import mock

import networkx as nx
import pytest
from hypothesis import settings
from hypothesis import strategies as some
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from released.stores import STORES, install

from bop.dashboard.state import saving, tabs, upload
from bop.dashboard.state.desk import Desk
from bop.support.cache import CACHE
from bop.viewer import opening
from bop.work import archive, label_files, store
from bop.work.model import DRAFT, File, Source
from bop.work.piece import Piece

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")

BROWSER = "me"


def edges(name, pairs, weight=1):
    return File(name, ("source,target,weight\n" + "".join(f"{a},{b},{weight}\n" for a, b in pairs)).encode())


def named_two_ways():
    graph = nx.path_graph("123456")
    nx.set_node_attributes(graph, dict(zip("123456", "654321", strict=True)), "name")
    return File("named.graphml", "".join(nx.generate_graphml(graph)).encode())


GRAPHS = [
    edges("edges.csv", ["12", "23", "34", "45", "56"]),
    edges("edges.csv", ["14", "25", "36", "13", "46"], weight=0.001),
    edges("revised.csv", ["12", "23", "34", "45", "56", "16"]),
    named_two_ways(),
    File("refused.csv", b"source,target,weight\n1,2,-1\n"),
]
LABEL_FILES = [
    File("nodes.csv", b"node,class\n1,a\n6,b\n"),
    File("nodes.csv", b"node,class\n2,c\n5,d\n"),
    File("teams.csv", b"id;team;floor\n1;hr;low\n2;hr;high\n5;it;low\n6;it;high\n"),
    File("teams.txt", "floor\tid\tteam\nlöw\t1\thr\nhigh\t2\thr\nlöw\t4\tit\nhigh\t6\tit\n".encode("utf-16")),
    File("bare.txt", "1 été\n3 été\n6 hiver\n".encode("cp1252")),
    File("strangers.csv", b"node,class\nx,a\ny,b\n"),
]
OPTIONS = [
    {"directed": True},
    {"directed": None},
    {"name_attribute": False},
    {"name_attribute": None},
    {"weight": "no such"},
    {"class_attribute": "floor"},
    {"class_attribute": None},
]
PLACES = some.integers(0, 5)


class Tab(RuleBasedStateMachine):
    """`kept` has, by its id, the last state of every piece that was not deleted, and all its label files."""

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.environment = mock.patch.dict(os.environ, BOP_WORK_DIR=self.folder.name)
        self.environment.start()
        self.desk, self.kept = Desk().with_graph(graph="karate"), {}
        self.other_tab = self.desk

    @initialize(release=some.sampled_from([None, None, None, *STORES]), place=PLACES)
    def start(self, release, place):
        if release:
            install(release, BROWSER)
            self.reopen_or_delete(place, deleting=False)
        elif place:
            self.give_two_files(GRAPHS[place % 4], LABEL_FILES[place % 3], labels_first=False)
            self.give_a_label(place, "mine")

    def teardown(self):
        self.environment.stop()
        self.folder.cleanup()

    def do(self, action, *values, may_change=(), **keywords):
        """No piece changes but the one that is in view afterwards, the waiting files, and `may_change`."""
        before = self.desk
        frozen = {origin: piece.work for origin, piece in before.pieces.items()}
        self.desk, trouble = tabs.acted(before, lambda desk: action(desk, *values, **keywords), BROWSER)
        assert not trouble and all(piece.is_saved for piece in self.desk.pieces.values())
        assert frozen == {origin: piece.work for origin, piece in before.pieces.items()}
        for origin in frozen.keys() - {self.desk.origin(), DRAFT, *may_change}:
            assert self.desk.piece(origin).work == frozen[origin]
        for origin, piece in self.desk.pieces.items():
            was = before.piece(origin)
            if piece.saved and origin != DRAFT:
                is_continued = was.saved and was.saved.id not in [each.id for each in store.recent(BROWSER)]
                files = self.kept.pop(was.saved.id, (None, set()))[1] if is_continued else set()
                files |= self.kept.get(piece.saved.id, (None, set()))[1] | {
                    piece.work.source.files.get("labels")
                }
                self.kept[piece.saved.id] = piece.work, files

    def by_hand(self, action, *values):
        origin, before = self.desk.origin(), self.desk.piece()
        self.do(action, *values)
        if self.desk.piece().work.edits != before.work.edits:
            assert self.desk.piece(origin).earlier == (*before.earlier, before.work.edits)

    def report(self, **action):
        self.by_hand(Desk.with_report, {"on": self.desk.token, **action})

    def node(self, place):
        return self.desk.graph().nodes[place % len(self.desk.graph())] if len(self.desk.graph()) else "1"

    @rule(file=some.sampled_from(GRAPHS))
    def give_a_graph_file(self, file):
        origin = ("upload", file.digest)
        self.do(saving.recalled, origin, BROWSER)
        known = self.desk.piece(origin).work
        self.do(upload.receive_graph, file)
        after = self.desk.piece(origin).work
        assert after.edits == known.edits and after.source.files.get("labels") == known.source.files.get(
            "labels"
        )
        assert not known or after.source == known.source

    @rule(
        graph=some.sampled_from(GRAPHS[:4]),
        labels=some.sampled_from(LABEL_FILES),
        labels_first=some.booleans(),
    )
    def give_two_files(self, graph, labels, labels_first):
        assert label_files.graph_and_labels(*[graph, labels][:: -1 if labels_first else 1]) == (graph, labels)
        self.do(saving.recalled, ("upload", graph.digest), BROWSER)
        self.do(upload.receive_graph, graph, labels)
        assert upload.shown(self.desk).work.source.files == {"graph": graph, "labels": labels}

    @precondition(lambda self: upload.shown_graph(self.desk))
    @rule(file=some.sampled_from(LABEL_FILES))
    def give_a_label_file(self, file):
        graph = upload.shown_graph(self.desk)
        self.do(upload.receive_labels, graph, file)
        assert upload.shown(self.desk).work.source.files == {"graph": graph, "labels": file}

    @precondition(lambda self: "graph" in upload.shown(self.desk).work.source.files)
    @rule(values=some.sampled_from(OPTIONS))
    def choose_a_reading(self, values):
        def by_position(desk):
            labels = desk.piece(desk.upload).work.edits.labels
            return [labels.get(node, 0) for node in desk.graph("upload").nodes] if desk.upload else []

        before = self.desk
        self.do(upload.choose, upload.shown(before).work.source.files["graph"], values)
        assert before.upload != self.desk.upload or by_position(self.desk) == by_position(before)

    @precondition(lambda self: self.desk.upload)
    @rule(place=PLACES)
    def go_back_to_a_label_file(self, place):
        piece = self.desk.piece(self.desk.upload)
        other = (*piece.other_labels, Source(DRAFT))[place % (len(piece.other_labels) + 1)]
        self.do(upload.use_labels_of, piece.work.source.files["graph"], other)

    @precondition(lambda self: self.desk.upload)
    @rule(place=PLACES)
    def carry_work_over(self, place):
        uploads = [piece.work for origin, piece in self.desk.pieces.items() if origin[0] == "upload"]
        own = self.desk.piece(self.desk.upload).work
        if (earlier := uploads[place % len(uploads)]) != own:
            self.do(upload.carry, earlier, own.origin)
            assert len(self.desk.piece(own.origin).work.edits.labels) >= len(own.edits.labels)

    @rule(place=PLACES, label=some.sampled_from(["a", "mine", "other", None]))
    def give_a_label(self, place, label):
        self.by_hand(Desk.with_piece_changed, self.desk.origin(), Piece.giving, [self.node(place)], label)

    @rule(old=some.sampled_from(["a", "mine"]), new=some.sampled_from(["renamed", "again"]))
    def rename_a_class(self, old, new):
        self.by_hand(
            Desk.with_piece_changed, self.desk.origin(), Piece.renaming, old, new, self.desk.graph().classes
        )

    @rule(place=PLACES)
    def delete_a_node(self, place):
        self.report(edit={"do": "delete", "node": self.node(place)})

    @rule(one=PLACES, other=PLACES, weight=some.sampled_from([0, 2]))
    def weigh_an_edge(self, one, other, weight):
        self.report(edit={"do": "edge", "from": self.node(one), "to": self.node(other), "weight": weight})

    @rule(pin=some.booleans())
    def pin(self, pin):
        self.report(pin=pin)

    @rule()
    def reset(self):
        self.by_hand(Desk.with_piece_changed, self.desk.origin(), Piece.reset)

    @rule(reloading=some.booleans())
    def undo_never_redoes(self, reloading):
        history = [*self.desk.piece().earlier, self.desk.piece().work.edits]
        for expected in history[-2:-5:-1]:
            if reloading:
                self.reload("")
            self.do(Desk.with_report, {"on": self.desk.token, "undo": True})
            assert self.desk.piece().work.edits == expected

    @rule(name=some.sampled_from(["karate", "bridges", "upload"]))
    def pick_a_graph(self, name):
        if name != "upload" or self.desk.upload:
            on_the_slider = self.desk.settings.theta / 10.0**self.desk.decades
            self.do(Desk.with_graph, graph=name)
            assert self.desk.settings.theta == pytest.approx(on_the_slider * 10.0**self.desk.decades)

    @rule(place=PLACES, deleting=some.booleans())
    def reopen_or_delete(self, place, deleting):
        if entries := store.recent(BROWSER):
            entry = entries[place % len(entries)]
            if deleting:
                self.do(saving.deleted, entry, BROWSER, may_change=[entry.origin])
                self.kept.pop(entry.id, None)
                assert [each.id for each in store.recent(BROWSER)] == [
                    each.id for each in entries if each != entry
                ]
            else:
                self.do(saving.reopened, entry, BROWSER)
                assert self.desk.piece(entry.origin).saved.id == entry.id

    @precondition(lambda self: self.desk.piece().work)
    @rule()
    def open_its_own_work_file(self):
        work = self.desk.piece().work
        self.do(saving.unpacked, File("work.bopwork", archive.pack(work, self.desk.settings.link())))
        assert self.desk.piece().work == work

    @rule(page=some.sampled_from(["", "Upload", "Compare"]), restart=some.booleans())
    def reload_or_restart(self, page, restart):
        if restart:
            CACHE.clear()
        self.reload(page)

    def reload(self, page):
        before = self.desk
        self.desk, lost = saving.restored(Desk(), before.link(page), BROWSER)
        assert not lost and not self.desk.messages and self.desk.link(page) == before.link(page)
        assert seen(self.desk.piece()) == seen(before.piece()) and self.desk.settings == before.settings
        assert page != "Upload" or upload.shown(self.desk).work == upload.shown(before).work

    @rule()
    def come_back_without_a_link(self):
        self.desk = Desk().with_graph(graph="karate")

    @rule(place=PLACES, anew=some.booleans())
    def label_in_the_other_tab(self, place, anew):
        """It may be far behind, yet the browser gets no second piece of the work that it shows."""
        desk = saving.restored(Desk(), self.desk.link(), BROWSER)[0] if anew else self.other_tab
        desk, lines = tabs.without_deleted(desk), {each.line for each in store.recent(BROWSER)}
        if not desk.piece().saved or not len(desk.graph()):
            return
        node = desk.graph().nodes[place % len(desk.graph())]
        head = store.latest(desk.piece().saved.id, BROWSER)
        latest = store.load(head)[0].work
        self.other_tab = tabs.acted(
            desk,
            lambda desk: desk.with_piece_changed(desk.origin(), Piece.giving, [node], f"tab {place}"),
            BROWSER,
        )[0]
        now = self.other_tab.piece()
        assert {each.line for each in store.recent(BROWSER)} == lines
        if now.saved != desk.piece().saved:
            assert now.work.source == latest.source
            assert {**now.work.edits.labels, node: 0} == {**latest.edits.labels, node: 0}
            self.kept[now.saved.id] = now.work, self.kept.pop(head, (None, set()))[1]
            self.desk = saving.restored(Desk(), self.other_tab.link(), BROWSER)[0]

    @invariant()
    def the_screen_shows_what_the_store_and_the_work_file_hold(self):
        desk, piece = self.desk, self.desk.piece()
        if piece.saved:
            on_screen = shown(opening.study_of(desk.graph(), desk.settings, piece))
            stranger = saving.restored(Desk(), desk.link(), "someone else")[0]
            assert shown(opening.study_of(stranger.graph(), stranger.settings, stranger.piece())) == on_screen
            assert (
                shown(opening.opened(*archive.unpack(archive.pack(piece.work, desk.settings.link()))))
                == on_screen
            )

    @invariant()
    def all_that_was_given_can_be_opened(self):
        listed = {entry.id for entry in store.recent(BROWSER)}
        for id, (work, given) in self.kept.items():
            snapshot, _, others = store.history(id, BROWSER)
            assert id in listed and snapshot.work == work
            assert given - {None} <= {each.files.get("labels") for each in (work.source, *others)}


def shown(study):
    graph = study.data
    return graph.fingerprint, list(graph.nodes), graph.labels.dropna().to_dict(), study.given


def seen(piece):
    given = [each.files["labels"] for each in piece.other_labels]
    return piece.work, piece.earlier, given, piece.classes([]), piece.before


TestTab = Tab.TestCase
TestTab.settings = settings(
    max_examples=60, stateful_step_count=40, derandomize=True, deadline=None, database=None
)
