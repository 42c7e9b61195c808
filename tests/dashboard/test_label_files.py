"""The box that a label file is put in says which graph it is for."""

import pytest
from apps import change, choose, link_of, opened, press, said, session_of, upload, upload_together

from bop.catalogue.examples import example_files
from bop.dashboard.state import upload as actions
from bop.work import archive, label_files, store
from bop.work.model import DRAFT, File, Source, Work

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")

EDGES = File("g.csv", b"source,target\na,b\nb,c\nc,d\nd,e\ne,f\n")
OTHER = File("other.csv", b"source,target\na,c\nc,e\ne,q\n")
LABELS = File("l.csv", b"node,class\na,x\nb,x\ne,y\n")
TWO_COLUMNS = b"node,class,floor\na,x,low\nb,x,high\ne,y,low\nf,y,high\n"


@pytest.fixture(autouse=True)
def cookie(monkeypatch):
    monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: "me")


def give(app, role, file):
    return upload(app, role, file.name, file.content)


def classes(app):
    return session_of(app).desk.graph().classes


def stored():
    return {each.title: each.label_file for each in store.recent("me")}


@pytest.mark.parametrize(
    ("graph", "labels"),
    [
        (EDGES.content, LABELS.content),
        (b"a,b\nb,c\nc,d\n", b"a,a very long class\nb,a very long class\nc,another\nd,another\n"),
        (b"1 2\n2 3\n3 4\n4 5\n", b"1 1\n2 1\n3 1\n4 2\n5 2\n"),
        (b"0,1,0\n1,0,1\n0,1,0\n", b"left side\nleft side\nright side\n"),
        (EDGES.content, b"node,class\nnobody,x\nstranger,y\nanother stranger,y\nyet one more,x\n"),
        (b"source,target,weight\na,b,-1\nb,c,1\nc,a,2\n", b"a,x\nb,x\nc,y\n"),
        (example_files()["coauthors.graphml"], example_files()["coauthors-labels.csv"]),
    ],
)
def test_two_files_get_their_roles_in_either_order(graph, labels):
    pair = File("one", graph), File("two", labels)
    assert label_files.graph_and_labels(*pair) == label_files.graph_and_labels(*pair[::-1]) == pair


def test_the_page_says_which_is_which_and_a_swap_leaves_no_stray_work():
    one, two = File("one.csv", b"a,b\nb,c\nc,a\n"), File("two.csv", b"a,c\nb,a\nc,b\nd,a\n")
    app = upload_together(opened("Upload"), one, two)
    ((graph, labels),) = stored().items()
    assert f"Graph: {graph}" in said(app) and f"Labels: {labels}" in said(app)
    assert f"Graph: {labels}" in said(press(app, "Swap")) and stored() == {labels: graph}
    assert f"Graph: {graph}" in said(press(opened("Upload", **link_of(app)), "Swap"))


def test_a_swap_that_gives_no_graph_loses_nothing_and_can_be_swapped_back():
    app = change(upload_together(opened("Upload"), LABELS, EDGES), labels={"c": "x"})
    assert press(app, "Swap").error and not press(app, "Swap").error
    assert stored() == {"g.csv": "l.csv"} and store.recent("me")[0].labels == 1


@pytest.mark.parametrize("reloading", [False, True])
def test_a_label_file_stays_with_the_graph_whose_box_it_was_put_in(reloading):
    app = give(change(give(opened("Upload"), "graph", EDGES), labels={"a": "mine"}), "labels", LABELS)
    app = give(opened("Upload", **link_of(app)) if reloading else app, "graph", OTHER)
    assert classes(app) == [] and stored() == {"other.csv": "", "g.csv": "l.csv"}


def test_a_label_file_that_comes_late_or_with_no_graph_open_touches_nothing():
    app = give(opened("Upload"), "labels", LABELS)
    assert "l.csv was not used" in said(app) and stored() == {}
    desk = session_of(give(give(app, "graph", EDGES), "graph", OTHER)).desk
    assert actions.receive_labels(desk, EDGES, LABELS).pieces == desk.pieces


@pytest.mark.parametrize("content", [LABELS.content, b"a,x\nb,x\nc,y\nd,y\n", b"x\nx\ny\n"])
def test_labels_alone_in_the_first_box_are_told_where_to_go(content):
    app = give(opened("Upload"), "graph", EDGES)
    assert "together with their graph" not in said(app)
    assert "together with their graph" in said(upload(app, "graph", "l.csv", content))
    assert stored()["g.csv"] == ""


def test_too_many_files_are_refused_together():
    work = File("w.bopwork", archive.pack(Work(Source(("karate",))), {}))
    assert "at most one label file" in said(upload_together(opened("Upload"), EDGES, LABELS, OTHER))
    assert "saved work by itself" in said(upload_together(opened("Upload"), EDGES, work)) and stored() == {}


def test_a_label_file_that_was_saved_without_a_graph_opens_and_is_used_only_when_asked():
    id = store.save(Work(Source(DRAFT, {"labels": LABELS})), None, "me", {}).id
    app = opened("Upload", work=id)
    assert "l.csv was saved without a graph" in said(app) and classes(give(app, "graph", EDGES)) == []
    assert classes(press(opened("Upload", **link_of(app)), "Use l")) == ["x", "y"] and store.has(id)


@pytest.mark.parametrize(
    ("update", "expected"),
    [
        (TWO_COLUMNS + b"c,x,top\n", ["high", "low", "top"]),
        (TWO_COLUMNS.replace(b",", b";").replace(b"low", b"deep"), ["deep", "high"]),
        (b"node,class\na,p\nf,q\n", ["p", "q"]),
    ],
)
@pytest.mark.parametrize("together", [False, True])
def test_the_chosen_column_outlasts_an_update_with_the_same_columns(update, expected, together):
    app = upload_together(opened("Upload"), EDGES, File("l.csv", TWO_COLUMNS))
    assert classes(choose(app, class_attribute="floor", label_separator=",")) == ["high", "low"]
    new = File("l.csv", update)
    assert classes(upload_together(app, new, EDGES) if together else give(app, "labels", new)) == expected


def test_an_earlier_label_file_that_is_given_again_has_its_own_choices_back():
    first = File("l.csv", TWO_COLUMNS)
    app = choose(upload_together(opened("Upload"), EDGES, first), class_attribute="floor")
    assert classes(give(app, "labels", LABELS)) == ["x", "y"]
    assert classes(give(app, "labels", first)) == ["high", "low"]


def test_a_code_page_is_not_forced_on_an_update_in_utf8():
    text = "node,class\na,łąka\nf,las\n"
    app = upload_together(opened("Upload"), EDGES, File("l.csv", text.encode("cp1250")))
    assert classes(choose(app, label_encoding="cp1250")) == ["las", "łąka"]
    for content in ((text + "b,las\n").encode("cp1250"), text.encode()):
        assert classes(upload(app, "labels", "l.csv", content)) == ["las", "łąka"]


def test_the_chosen_column_is_carried_to_a_revision_with_its_own_label_file():
    app = choose(
        upload_together(opened("Upload"), EDGES, File("l.csv", TWO_COLUMNS)), class_attribute="floor"
    )
    upload_together(app, File("g2.csv", EDGES.content + b"a,c\n"), File("l2.csv", TWO_COLUMNS + b"c,x,top\n"))
    assert classes(press(app, "Carry the work")) == ["high", "low", "top"]


@pytest.mark.parametrize("between", [1, 7])
@pytest.mark.parametrize("new_tab", [False, True])
def test_hand_labels_stay_on_offer_past_revisions_that_did_not_take_them(between, new_tab):
    app = change(give(opened("Upload"), "graph", EDGES), labels={"c": "mine"})
    for turn in range(between):
        upload_together(app, File(f"g{turn}.csv", EDGES.content + b"a,n%d\n" % turn), LABELS)
    app = upload(opened("Upload") if new_tab else app, "graph", "last.csv", EDGES.content + b"a,d\n")
    assert "revision of g.csv. Its work is not used yet: 1 hand label" in said(app)
    press(press(app, "Carry the work over from g\\.csv"), "Carry the work")
    work = session_of(app).desk.piece().work
    assert (work.edits.labels, work.source.files["labels"]) == ({"c": "mine"}, LABELS) and not app.warning


def test_older_work_is_not_offered_beside_the_later_work_that_took_it_over():
    app = change(give(opened("Upload"), "graph", EDGES), labels={"c": "mine"})
    press(upload(app, "graph", "g2.csv", EDGES.content + b"a,c\n"), "Carry the work")
    assert said(upload(app, "graph", "g3.csv", EDGES.content + b"a,d\n")).count("revision of") == 1
