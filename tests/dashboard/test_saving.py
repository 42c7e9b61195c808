"""Saved work as the pages show it, without a browser."""

import json
import re
import sqlite3
import zlib
from contextlib import closing
from unittest import mock

import pytest
from apps import (
    act,
    box,
    change,
    choose,
    clean,
    edge,
    frame_of,
    label_box,
    link_of,
    on_screen,
    opened,
    press,
    report,
    said,
    upload,
)

from bop.cli import main
from bop.dashboard.panels.compare.experiment import FINISHED
from bop.work import archive, store
from bop.work.model import Edits, File, Source, Work
from bop.work.piece import Piece


def classes_of(app):
    return label_box(app).options


def new_class(app, name):
    app.text_input(key="new_class").set_value(name)
    return press(app, "Make it")


def test_any_number_of_labels_fits_a_link():
    labels = dict.fromkeys(map(str, range(1, 801)), "by hand")
    link = link_of(change(opened(graph="planted", size=1000), labels=labels))
    assert len(json.dumps(link)) < 200
    assert on_screen(opened(**link)).given == labels


def test_a_new_class_is_deliberate_and_goes_with_its_last_node():
    app = new_class(opened(graph="karate", node="3"), " officer ")
    assert classes_of(app) == ["Mr. Hi", "Officer"] and "Revealed as <b>Officer" in said(app)
    assert classes_of(new_class(app, "third")) == ["Mr. Hi", "Officer", "third"]
    assert classes_of(press(app, "Undo")) == ["Mr. Hi", "Officer"]


def test_a_renamed_class_keeps_its_place_and_its_link():
    app = new_class(opened(graph="karate", node="3"), "Mr. Hi")
    app.text_input(key="rename_to").set_value("Teacher")
    again = opened(**link_of(press(app, "Rename")))
    assert classes_of(again) == ["Teacher", "Officer"] and "Revealed as <b>Teacher</b>." in said(again)
    assert classes_of(press(app, "Undo")) == ["Mr. Hi", "Officer"]


def test_renaming_twice_and_back():
    piece = Piece(Work(Source(()), Edits(labels={"a": "x", "b": "mine"})))
    for old, new in (("x", "y"), ("y", "z"), ("mine", "x")):
        piece = piece.renaming(old, new, ["x"])
    assert (piece.work.edits.labels, piece.work.edits.renames, piece.classes(["x"])) == (
        {"a": "z", "b": "x"},
        {"x": "z"},
        ["z", "x"],
    )


def test_work_goes_on_in_memory_when_the_store_fails_and_is_saved_once_it_can_be():
    store.path().parent.write_text("A file stands where the folder should.")
    app = new_class(opened(graph="karate", node="3"), "mine")
    assert "is not saved" in said(app) and "Revealed as <b>mine" in said(app)
    assert "Download the work" in [each.proto.label for each in app.get("download_button")]
    store.path().parent.unlink()
    assert not clean(app.run()).warning and store.load(link_of(app)["work"])[0].work.edits.labels == {
        "3": "mine"
    }


def test_missing_work_is_announced_and_its_link_is_kept():
    app = opened(graph="upload", work="gone")
    for _ in range(2):
        assert "not on this server" in said(app) and "Political books instead" in said(app)
        assert link_of(clean(app.run())) == {}, "the address is left as it came"
    assert not opened(graph="karate", work="gone", labels='{"3":"mine"}').warning


def test_a_link_to_a_bundled_graph_does_not_carry_the_upload():
    file = File("secret.csv", b"a,b\nb,c\n")
    id = store.save(Work(Source(("upload", file.digest), {"graph": file})), None, "me", {}).id
    app = opened(graph="upload", work=id)
    assert "3 nodes" in said(app) and link_of(app)["work"] == id
    assert "work" not in link_of(clean(box(app, "Graph").set_value("karate").run()))


def test_a_file_that_was_refused_is_still_there_after_a_reload():
    app = upload(opened("Upload"), "graph", "odd.tsv", b"from\tto\tweight\na\tb\t1,234\n")
    again = opened("Upload", **link_of(clean(app.run())))
    assert "decimals or thousands" in said(again)
    mark = next(each for each in again.selectbox if each.label == "Decimal mark")
    assert "weight is 1.234" in said(opened("Upload", **link_of(clean(mark.set_value(",").run()))))


def test_without_a_cookie_the_page_says_that_it_cannot_list_work():
    assert "recent work cannot be listed" in said(opened("Upload"))


def test_work_is_reopened_with_the_settings_that_it_was_left_in(monkeypatch):
    monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: "me")
    report(new_class(opened(graph="karate", node="3"), "mine"), theta=5)
    assert link_of(press(opened("Upload"), "Reopen"))["theta"] == "5"


def test_deleting_open_work_closes_it(monkeypatch):
    monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: "me")
    app = upload(opened("Upload"), "graph", "mine.csv", b"a,b\nb,c\n")
    assert said(app).count("mine.csv**") == 1
    link = link_of(app)
    assert "mine.csv" not in said(press(app, "Delete for good")) and link_of(app)["graph"] == "polbooks"
    assert "was deleted" in said(opened(**link))


@pytest.fixture
def cookie(monkeypatch):
    monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: "me")


def rows(app):
    return [each.value.replace("\\", "") for each in app.markdown if re.match(r"\*\*.*\*\* · ", each.value)]


def test_the_menu_lists_every_upload_and_no_two_rows_of_work_read_alike(cookie):
    app = upload(
        upload(opened("Upload"), "graph", "g.csv", b"a,b\nb,c\n"), "graph", "g.csv", b"a,b\nb,c\nc,d\n"
    )
    link = link_of(app)
    work = store.load(link["work"])[0].work
    store.save(work, None, "me", {})  # A second piece on one file, as a copy of someone's link is
    for size in (30, 60):
        change(opened(graph="planted", size=size), labels={"1": "x"})
    app = opened("Upload")
    assert len(set(rows(app))) == len(rows(app)) == 5
    assert (
        len({caption for caption in box(app, "Graph").options if caption.startswith("Uploaded: g.csv")}) == 2
    )
    app = opened()
    app = clean(box(app, "Graph").set_value(("upload", File("", b"a,b\nb,c\n").digest)).run())
    assert on_screen(app).graph.nodes.tolist() == ["a", "b", "c"]


def test_upload_offers_an_example():
    app = press(opened("Upload"), "Try an example")
    assert "18 nodes" in said(app) and "3 classes" in said(app) and not app.warning


def test_hand_labels_on_nodes_that_a_reading_lacks_are_named_and_come_back():
    app = change(upload(opened("Upload"), "graph", "g.csv", b"from,to\na,b\nb,c\nx,y\n"), labels={"x": "far"})
    assert "lacks 1 hand-labelled node: 'x'" in said(choose(app, largest_component=True))
    assert not choose(app, largest_component=None).warning and on_screen(opened(**link_of(app))).given == {
        "x": "far"
    }


def test_old_snapshots_without_steps_never_redo():
    last = None
    for labels in ({"1": "x"}, {"1": "x", "2": "y"}, {"1": "x"}):
        last = store.save(Work(Source(("karate",)), Edits(labels=labels)), last, "me", {})
    with closing(sqlite3.connect(store.path())) as db, db:
        for id, packed in db.execute("SELECT id, record FROM snapshots").fetchall():
            record = {
                key: each for key, each in json.loads(zlib.decompress(packed)).items() if key != "steps"
            }
            db.execute(
                "UPDATE snapshots SET record = ? WHERE id = ?",
                (zlib.compress(json.dumps(record).encode()), id),
            )
    assert store.history(last.id, "me")[1] == ()


def test_the_effect_of_the_last_edit_is_the_same_after_a_reload(cookie):
    app = edge(edge(opened(graph="bridges", theta=100), "L2", "R2"), "L1", "short 1", 0)
    note = frame_of(act(change(app, labels={"L5": "left"}), pin=False))["paint"]["note"]
    assert "with the last edit" in note and frame_of(opened(**link_of(app)))["paint"]["note"] == note


@pytest.mark.parametrize(
    ("origin", "link"),
    [((5, 3, 1), {}), ((200, 99, 1), {}), ((200, 3, 0), {}), ((200, 3, 1), {"mixing": "7"})],
)
def test_a_work_file_whose_planted_graph_is_out_of_range_is_refused(origin, link, tmp_path, capsys):
    content = archive.pack(Work(Source(("planted", *origin)), Edits(labels={"1": "x"})), link)
    app = upload(opened("Upload"), "graph", "odd.bopwork", content)
    assert "out of range" in said(app) and link_of(app)["graph"] == "polbooks" and not store.summaries()
    (tmp_path / "odd.bopwork").write_bytes(content)
    assert (
        main(["classify", str(tmp_path / "odd.bopwork")]) == 1 and "out of range" in capsys.readouterr().err
    )


def test_finished_runs_survive_a_reload(one_run_of_compare):
    FINISHED.clear()
    link = link_of(press(opened("Compare", view="several", graphs="karate,hub"), "Start"))
    with mock.patch("bop.dashboard.panels.compare.experiment.evaluate_run") as evaluate:
        again = opened("Compare", **link)
    assert again.table and not evaluate.called and "Start" not in [each.label for each in again.button]


def test_several_graphs_offers_saved_work_that_is_not_open(cookie, one_run_of_compare):
    edge(opened(graph="karate"), "1", "2", 0)
    app = opened("Compare", view="several", graphs="karate")
    assert "compared without your edited graph" in said(app)
    assert "Karate club: Edited: 1 edge cut." in said(
        press(app, "Use that work")
    ) and "without your" not in said(app)


def test_check_labels_says_what_the_rate_kept_from_it():
    app = opened(graph="karate", show="labels")
    assert "Not checked:** 30 labels" in said(app) and "of the 4 labels" in said(app)
    assert "Not checked" not in said(press(app, "Reveal and check all")) and "of the 34 labels" in said(app)


def test_a_suggestion_can_be_skipped_and_does_not_come_back():
    app, seen = press(opened(graph="karate"), "Suggest a node"), []
    for _ in range(3):
        seen.append(link_of(app)["node"])
        press(app, "Skip")
    seen.append(link_of(app)["node"])
    app = press(change(app, labels={seen[-1]: "Officer"}), "Suggest a node")
    assert len({*seen, link_of(app)["node"]}) == 5


def test_reproduce_says_what_it_needs():
    app = upload(upload(opened("Upload"), "graph", "g.csv", b"a,b\nb,c\n"), "labels", "l.csv", b"a,x\nc,y\n")
    text = said(opened(**link_of(app), show="code"))
    assert "pip install ." in text and "the folder that holds g.csv and l.csv" in text
