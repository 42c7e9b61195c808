"""`bop work`."""

import csv
import io
import sqlite3
import time
from contextlib import closing
from dataclasses import replace

import pytest

from bop.cli import main
from bop.work import store
from bop.work.model import Edits, File, Source, Work

SHARED, OWN = File("edges.csv", b"a,b\n" * 1000), File("sides.csv", b"node,class\na,private\n")
WORK = Work(Source(("upload", SHARED.digest), {"graph": SHARED}), Edits(labels={"a": "x", "b": "y"}))


def with_files(**files):
    return replace(WORK, source=replace(WORK.source, files=WORK.source.files | files))


def saved(work=WORK, **columns):
    """The id of new work, with other values in its row of `lines`."""
    id = store.save(work, None, "gone", {}).id
    with closing(sqlite3.connect(store.path())) as db, db:
        for name, value in columns.items():
            db.execute(f"UPDATE lines SET {name} = ? WHERE line = (SELECT max(line) FROM lines)", (value,))
        db.execute("UPDATE snapshots SET id = ? WHERE id = ?", (columns.get("head", id), id))
    return columns.get("head", id)


def left():
    return {each.id for each in store.summaries()}


@pytest.fixture
def listed(capsys):
    def listed():
        assert main(["work", "list"]) == 0
        return list(csv.DictReader(io.StringIO(capsys.readouterr().out)))

    return listed


def test_the_list_has_every_browsers_work_the_latest_first(listed):
    saved(head="old", changed=86400)
    store.save(Work(Source(("karate",)), Edits(labels={"1": "x"})), None, "another", {})
    new, old = listed()
    assert 4000 < int(old.pop("bytes")) < 4500 and 0 < int(new["bytes"]) < 500 and new["labels"] == "1"
    assert old == {"id": "old", "title": "edges.csv", "labels": "2", "changed": "1970-01-02T00:00:00+00:00"}


@pytest.mark.parametrize(
    ("name", "shown"),
    [("=1+1", "'=1+1"), ('liège, "2"', 'liège, "2"'), ("a\x1b[2J\n\ud800", "a\ufffd[2J\ufffd\ufffd")],
    ids=["formula", "quotes", "controls"],
)
def test_a_title_stays_text(listed, name, shown):
    saved(with_files(graph=File(name, SHARED.content)))
    assert [row["title"] for row in listed()] == [shown]


def test_the_list_goes_to_a_file_but_not_over_the_store(tmp_path):
    id = saved()
    assert main(["work", "list", "-o", str(tmp_path / "list.csv")]) == 0
    assert id in (tmp_path / "list.csv").read_text()
    assert main(["work", "list", "-o", str(store.path())]) == 1 and left() == {id}


def test_removing_takes_the_whole_line_and_the_files_that_it_alone_uses(capsys):
    first = store.save(with_files(labels=OWN), None, "gone", {})
    last, other = store.save(WORK, first, "gone", {}), saved()
    assert main(["work", "remove", first.id, last.id]) == 0
    assert "Removed 1 piece of work" in capsys.readouterr().err
    content = store.path().read_bytes()
    assert left() == {other} and OWN.content not in content and b"a,b\n" * 100 in content


@pytest.mark.parametrize("id", ["-hXq3", "--o", "-o_7", "-12"])
def test_an_id_may_start_with_a_dash(listed, id):
    kept = saved()
    for words in (lambda: [id], lambda: ["--", id], lambda: [listed()[0]["id"]]):
        saved(head=id)
        assert main(["work", "remove", *words()]) == 0 and left() == {kept}


@pytest.mark.parametrize("words", [["--older-than", "30"], ["--older-than=30"]])
def test_removing_by_age(words):
    saved(with_files(labels=OWN), changed=time.time() - 31 * 86400)
    kept = saved(changed=time.time() - 29 * 86400)
    assert main(["work", "remove", *words]) == 0
    assert left() == {kept} and OWN.content not in store.path().read_bytes()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["known", "nothing", "-never"], "the id 'nothing', '-never', so nothing was removed"),
        (["known", "\udcff"], "nothing was removed"),
        ([], "either ids"),
        (["known", "--older-than", "1"], "either ids"),
        (["--older-than", "-1"], "above 0"),
        (["--older-than", "nan"], "above 0"),
    ],
)
def test_bad_input_gets_one_message_and_removes_nothing(capsys, words, cause):
    saved(head="known", changed=0)
    assert main(["work", "remove", *words]) == 1
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message and left() == {"known"}


def test_no_store_is_made_by_looking_for_one(listed):
    assert listed() == []
    assert (main(["work", "remove", "x"]), main(["work", "remove", "--older-than", "1"])) == (1, 0)
    assert not store.path().parent.exists()
