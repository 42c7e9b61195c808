"""Several tabs on one piece of work, and actions that fail."""

import pytest
from apps import (
    act,
    change,
    choose,
    clean,
    link_of,
    on_screen,
    opened,
    press,
    report,
    said,
    session_of,
    upload,
    upload_together,
)

from bop.dashboard.state.desk import Desk
from bop.dashboard.state.upload import with_draft_updated
from bop.work import store
from bop.work.model import DRAFT, File, Source, Work
from bop.work.piece import Piece

EDGES = b"source,target\na,b\nb,c\nc,d\nd,e\n"


@pytest.fixture(autouse=True)
def browser(monkeypatch):
    def become(name):
        monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: name)

    become("me")
    return become


def label(app, node, name="x"):
    state = session_of(app)
    state.do(Desk.with_piece_changed, state.desk.origin(), Piece.giving, [node], name)
    return clean(app.run())


def toasts(app):
    return " ".join(each.value for each in app.toast).replace("\\", "")


def two_tabs(name="g.csv", content=EDGES):
    link = link_of(upload(opened("Upload"), "graph", name, content))
    return opened(**link), opened(**link)


def test_two_tabs_that_label_in_turn_stay_on_one_piece():
    one, other = two_tabs()
    for turn, (app, node) in enumerate(zip([one, other] * 2, "abcd", strict=True)):
        assert list(on_screen(label(app, node)).given) == list("abcd"[: turn + 1])
        assert ("caught up" in toasts(app)) == (turn > 0)
    assert [each.labels for each in store.recent("me")] == [4]
    assert list(on_screen(act(other, undo=True)).given) == list("abc")


def test_an_older_link_shows_its_state_and_offers_the_newer_one():
    app = two_tabs()[0]
    first = link_of(label(app, "a"))
    label(app, "b")
    old = report(opened(**first), theta=5)
    assert list(on_screen(old).given) == ["a"] and not toasts(old)
    assert list(on_screen(press(old, "Reopen your 2 labels")).given) == ["a", "b"]


def test_a_newer_state_without_hand_labels_is_offered_too():
    app = upload(opened("Upload"), "graph", "g.csv", EDGES)
    first = link_of(app)
    upload(app, "labels", "l.csv", b"node,class\na,x\ne,y\n")
    assert on_screen(press(opened(**first), "Reopen your later work")).revealed.count() == 2


def test_someone_elses_link_opens_a_copy_that_outlasts_the_original(browser):
    teacher = two_tabs()[0]
    link = link_of(label(teacher, "a"))
    label(teacher, "b")
    browser("student")
    student, idle = opened(**link), opened(**link)
    assert list(on_screen(label(student, "c")).given) == ["a", "c"] and not toasts(student)
    store.delete(link["work"], "me")
    assert list(on_screen(clean(idle.run())).given) == ["a"]
    assert [each.labels for each in store.recent("student")] == [2]


def test_pieces_that_are_stored_apart_stay_apart():
    one, other = (label(opened(graph="karate"), node) for node in "12")
    assert list(on_screen(label(one, "3")).given) == ["1", "3"]
    assert list(on_screen(label(other, "4")).given) == ["2", "4"] and len(store.recent("me")) == 2
    assert not any(each.in_lesson for each in store.recent("me"))


@pytest.mark.parametrize(
    "then", [lambda app: clean(app.run()), lambda app: label(app, "3")], ids=["a run", "a label"]
)
@pytest.mark.parametrize("graph", ["upload", "karate"])
def test_work_that_one_tab_deletes_is_closed_in_the_other(graph, then):
    app = label(two_tabs()[0], "a") if graph == "upload" else label(opened(graph="karate"), "1")
    press(opened("Upload"), "Delete for good")
    assert "was deleted outside this tab" in said(then(app)) and on_screen(app).given == {}
    assert store.recent("me") == [] and not {"work", "labels"} & link_of(app).keys()


def test_a_store_that_was_moved_aside_deletes_nothing():
    app = label(two_tabs()[0], "a")
    store.path().unlink()
    assert list(on_screen(opened(**link_of(label(clean(app.run()), "b")))).given) == ["a", "b"]


def test_a_label_is_not_given_to_another_node_that_now_has_the_name():
    nodes = "".join(f'node [ id {id} label "{3 - id}" ]\n' for id in range(4))
    edges = "".join(f"edge [ source {a} target {b} ]\n" for a, b in ("01", "23", "13"))
    gml = f"graph [\n{nodes}{edges}]"
    behind = two_tabs("g.gml", gml.encode())[0]
    choose(opened("Upload", **link_of(behind)), name_attribute=False)
    assert "other names, so do that again" in said(label(behind, "0")) and on_screen(behind).given == {}
    assert on_screen(label(behind, "0")).given == {"0": "x"} and len(store.recent("me")) == 1


def test_taking_the_files_labels_in_a_tab_that_is_behind_keeps_the_other_tabs_labels():
    app = upload(
        upload(opened("Upload"), "graph", "g.csv", EDGES), "labels", "l.csv", b"node,class\na,x\ne,y\n"
    )
    label(opened(**link_of(change(app, labels={"a": "y"}))), "c")
    assert session_of(press(app, "Use the files' labels")).desk.piece().work.edits.labels == {"c": "x"}


@pytest.mark.parametrize(("error", "cause"), [(KeyError, "a KeyError"), (MemoryError, "not enough memory")])
def test_an_action_that_raises_is_dropped_and_the_rest_are_done(error, cause):
    def fails(desk):
        raise error

    app = label(opened(graph="karate"), "1")
    state = session_of(app)
    state.waiting += [fails, lambda desk: desk.put(rate=30)]
    state.catch_up([{"number": 1, "settings": None}, {"number": 2, "settings": {"theta": "5"}}], {})
    assert said(clean(app.run())).count("could not be done") == 2 and cause in said(app)
    assert (link_of(app)["rate"], link_of(app)["theta"], on_screen(app).given) == ("30", "5", {"1": "x"})
    assert "could not be done" not in said(clean(app.run())) and state.heard == 2


@pytest.mark.parametrize("is_a_link", [False, True])
def test_two_tabs_that_begin_side_by_side_stay_on_one_piece(is_a_link, browser):
    browser("teacher")
    link = link_of(label(opened(graph="karate"), "9")) if is_a_link else {"graph": "karate"}
    browser("me")
    one, other = opened(**link), opened(**link)
    label(one, "1")
    assert {"1", "2"} <= on_screen(label(other, "2")).given.keys() and "caught up" in toasts(other)
    assert [each.labels for each in store.recent("me")] == [2 + is_a_link]


def test_a_tab_does_not_join_work_that_began_from_another_state(browser):
    browser("teacher")
    link = link_of(label(opened(graph="karate"), "9"))
    browser("me")
    one, other = opened(**link), opened(graph="karate")
    label(one, "1")
    assert list(on_screen(label(other, "2")).given) == ["2"] and len(store.recent("me")) == 2


@pytest.mark.parametrize("old", ["Officer", "x"])
def test_a_class_that_another_tab_has_renamed_does_not_come_back(old):
    app = label(opened(graph="karate"), "1", "x")
    behind, state = opened(**link_of(app)), session_of(app)
    state.do(Desk.with_piece_changed, state.desk.origin(), Piece.renaming, old, "new", ["Mr. Hi", "Officer"])
    assert "another name, so do that again" in said(label(behind, "2", old))
    assert old not in on_screen(behind).classes and list(on_screen(label(behind, "2", "new")).given) == [
        "1",
        "2",
    ]


def test_a_label_file_that_a_tab_gives_again_replaces_the_other_tabs():
    first = "labels", "l.csv", b"node,class\na,x\ne,y\n"
    app = upload(upload(opened("Upload"), "graph", "g.csv", EDGES), *first)
    behind = opened("Upload", **link_of(app))
    upload(app, "labels", "two.csv", b"node,class\nb,x\nd,y\n")
    upload(behind, *first)
    assert [each.label_file for each in store.recent("me")] == ["l.csv"]


@pytest.mark.parametrize("refused_first", [True, False])
def test_mending_a_refused_label_file_keeps_what_another_tab_has_chosen(refused_first):
    app = upload(opened("Upload"), "graph", "g.csv", EDGES)
    behind = opened("Upload", **link_of(app))
    steps = [
        lambda: choose(app, directed=True),
        lambda: upload(behind, "labels", "bad.csv", b"node,class\nq,x\nr,y\n"),
    ]
    for step in steps[::-1] if refused_first else steps:
        step()
    assert "bad.csv" in said(behind) and behind.error
    upload(behind, "labels", "good.csv", b"node,class\na,x\ne,y\n")
    graph = on_screen(opened(**link_of(behind))).graph
    assert graph.directed and graph.classes == ["x", "y"] and len(store.recent("me")) == 1


def test_taking_back_a_refused_choice_keeps_another_tabs_label_file():
    app = upload(opened("Upload"), "graph", "g.csv", EDGES)
    behind = choose(opened("Upload", **link_of(app)), weight="absent")
    assert behind.error
    upload(app, "labels", "l.csv", b"node,class\na,x\ne,y\n")
    choose(behind, weight=None, directed=True)
    graph = on_screen(opened(**link_of(behind))).graph
    assert graph.directed and graph.classes == ["x", "y"] and len(store.recent("me")) == 1


def test_taking_back_a_refused_choice_changes_nothing_of_another_tabs():
    app = upload(opened("Upload"), "graph", "g.csv", EDGES)
    behind = choose(opened("Upload", **link_of(app)), weight="absent")
    choose(app, directed=True)
    assert not choose(behind, weight=None).error
    (entry,) = store.recent("me")
    assert store.load(entry.id)[0].work.source.options == {"directed": True}


def test_a_swap_keeps_what_another_tab_has_done_meanwhile():
    tree = File("tree.csv", b"bob,ann\ncy,ann\ndee,bob\neve,bob\nfay,cy\ngus,cy\nhal,dee\nida,gus\n")
    app = upload_together(opened("Upload"), tree, File("teams.csv", b"bob,red\ndee,red\ncy,blue\ngus,blue\n"))
    link = link_of(label(opened(**link_of(app)), "ann", "red"))
    press(app, "Swap the two files")
    assert on_screen(opened(**link)).given == {"ann": "red"}


def test_the_chosen_class_column_outlasts_removing_its_file():
    rows = b"node,team,office\na,x,p\nb,x,q\nd,y,p\ne,y,q\n"
    app = upload(upload(opened("Upload"), "graph", "g.csv", EDGES), "labels", "l.csv", rows)
    press(choose(app, class_attribute="office"), "Remove")
    assert session_of(upload(app, "labels", "new.csv", rows + b"c,y,q\n")).desk.graph().classes == ["p", "q"]


@pytest.mark.parametrize("first", [0, 1])
def test_numbered_classes_of_numbered_nodes_look_like_labels_too(first):
    rows = "".join(f"{node + first} {(node > 8) + first}\n" for node in range(20)).encode()
    assert "looks like labels" in said(upload(opened("Upload"), "graph", "l.txt", rows))
    tree = "".join(f"{node} {node // 2}\n" for node in range(2, 20)).encode()
    assert "looks like labels" not in said(upload(opened("Upload"), "graph", "t.txt", tree))


@pytest.mark.parametrize(
    ("files", "options", "label_file", "expected"),
    [
        ({}, {"weight": "absent"}, "now", {"weight": "absent", "header": True, "class_attribute": "team"}),
        ({"labels": File("bad", b"?")}, {"directed": True}, "bad", {"directed": False, "header": True}),
        ({"graph": File("h.csv", b"?")}, {"directed": True}, "then", {"directed": True}),
    ],
    ids=["a refused choice, and one taken back", "a refused label file", "another graph"],
)
def test_a_draft_keeps_its_own_difference_and_follows_the_rest(files, options, label_file, expected):
    def source(origin, name, options, files=()):
        given = {"graph": File("g.csv", EDGES), "labels": File(name, name.encode()), **dict(files)}
        return Source(origin, given, options)

    then = source(("upload", "g"), "then", {"directed": True})
    now = source(("upload", "g"), "now", {"directed": False, "header": True, "class_attribute": "team"})
    desk = Desk().with_piece(Piece(Work(source(DRAFT, "then", options, files))))
    draft = with_draft_updated(desk, then, now).piece(DRAFT).work.source
    assert (draft.files["labels"].name, draft.options) == (label_file, expected)
