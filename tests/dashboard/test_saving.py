"""Saved work as the pages show it, without a browser."""

import json

from apps import box, clean, label_box, link_of, opened, press, report, said, session_of

from bop.work import store
from bop.work.edits import Edits
from bop.work.model import File, Work


def classes_of(app):
    return label_box(app).options


def new_class(app, name):
    app.text_input(key="new_class").set_value(name)
    return press(app, "Make it")


def test_any_number_of_labels_fits_a_link():
    app = opened(graph="planted", size=1000)
    edits = session_of(app).edits["planted", 1000, 3, 1]
    edits.give(map(str, range(1, 801)), "by hand")
    link = link_of(clean(app.run()))
    assert len(json.dumps(link)) < 200
    assert session_of(opened(**link)).edits["planted", 1000, 3, 1].current == edits.current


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
    edits = Edits({"a": "x", "b": "mine"})
    for old, new in (("x", "y"), ("y", "z"), ("mine", "x")):
        edits.rename(old, new, ["x"])
    assert (edits.current, edits.renames, edits.classes(["x"])) == (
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
    assert not clean(app.run()).warning and store.load(link_of(app)["work"])[0].work.labels == {"3": "mine"}


def test_missing_work_is_announced_and_its_link_is_kept():
    app = opened(graph="upload", work="gone")
    for _ in range(2):
        assert "not on this server" in said(app) and "Political books instead" in said(app)
        assert link_of(clean(app.run())) == {}, "the address is left as it came"
    assert not opened(graph="karate", work="gone", labels='{"3":"mine"}').warning


def test_a_link_to_a_bundled_graph_does_not_carry_the_upload():
    file = File("secret.csv", b"a,b\nb,c\n")
    id = store.save(Work(("upload", file.digest), {"graph": file}), None, "me", {}).id
    app = opened(graph="upload", work=id)
    assert "3 nodes" in said(app) and link_of(app)["work"] == id
    assert "work" not in link_of(clean(box(app, "Graph").set_value("karate").run()))


def test_a_file_that_was_refused_is_still_there_after_a_reload():
    app = opened("Upload")
    session_of(app).upload.receive("graph", File("odd.tsv", b"from\tto\tweight\na\tb\t1,234\n"))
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
    app = opened("Upload")
    session_of(app).upload.receive("graph", File("mine.csv", b"a,b\nb,c\n"))
    assert said(clean(app.run())).count("mine.csv**") == 1
    link = link_of(app)
    assert "mine.csv" not in said(press(app, "Delete for good")) and link_of(app)["graph"] == "polbooks"
    assert "was deleted" in said(opened(**link))
