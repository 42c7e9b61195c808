"""The store of work, and work as a file."""

import io
import json
import random
import shutil
import sqlite3
import subprocess
import sys
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

from bop import InputError
from bop.catalogue.datasets import HOME
from bop.work import archive, reading, store
from bop.work.model import Edits, File, Source, Work

SAVED = Path(__file__).parents[1] / "released" / "1.1.0"
EDGES = File("liège.csv", b"from,to,km\na,b,2\nb,c,3\n")
FILES = {"graph": EDGES, "labels": File("sides.csv", b"node,class\na,x\n")}
PLAN = reading.plan_of(reading.read(Source((), FILES, {"directed": True})))
WORK = Work(
    Source(("upload", EDGES.digest), FILES, {"directed": True}, PLAN),
    Edits({"c": "ÿ", "a": None}, {"x": "west"}),
)


def labelled(labels):
    return replace(WORK, edits=replace(WORK.edits, labels=labels))


def test_every_snapshot_stays_as_it_was_made():
    draw, parent, made = random.Random(0), None, []
    for _ in range(60):
        labels = {
            str(node): draw.choice(["a", "b", None]) for node in draw.sample(range(9), draw.randrange(9))
        }
        parent = draw.choice([parent] * 8 + made[-3:])
        made.append(parent := store.save(labelled(labels), parent, draw.choice("mmmmt"), {}))
    assert [store.load(each.id)[0] for each in made] == made


def test_a_browser_lists_and_deletes_its_own_work_alone():
    first = store.save(WORK, None, "teacher", {"theta": "1"})
    second = store.save(labelled({}), first, "teacher", {"theta": "2"})
    copy = store.save(labelled({"b": "x"}), second, "student", {})
    assert [(each.id, each.link) for each in store.recent("teacher")] == [(second.id, {"theta": "2"})]
    assert (store.load(second.id, "teacher")[1], store.load(second.id, "student")[1]) == (WORK.edits, None)
    store.delete(first.id, "student")
    assert store.load(first.id)[0] == first
    store.delete(second.id, "teacher")
    assert store.recent("teacher") == [] and store.load(copy.id)[0] == copy
    store.delete(copy.id, "student")
    assert EDGES.content not in store.path().read_bytes() and store.path().stat().st_mode & 0o077 == 0


def test_work_reopens_with_the_settings_that_its_own_browser_last_kept():
    first = store.save(WORK, None, "teacher", {"theta": "1"})
    last = store.save(labelled({}), first, "teacher", {"theta": "1"})
    store.keep_link(last.id, "teacher", {"theta": "2"})
    store.keep_link(last.id, "student", {"theta": "3"})
    store.keep_link(first.id, "teacher", {"theta": "4"})
    assert [each.link for each in store.recent("teacher")] == [{"theta": "2"}]


@pytest.mark.parametrize("id", ["nothing", "../work.sqlite3", "' OR 1=1 --", "%", "\0", "\ud800"])
def test_an_unknown_id(id):
    store.save(WORK, None, "me", {})
    with pytest.raises(InputError, match="not on this server"):
        store.load(id)


def test_a_full_store_refuses_and_loses_nothing(monkeypatch):
    monkeypatch.setenv("BOP_WORK_MB", "1")
    large = [Work(Source(("draft",), {"graph": File("large", bytes([each]) * 600_000)})) for each in range(2)]
    kept = [store.save(each, None, "me", {}) for each in (WORK, large[0])]
    with pytest.raises(InputError, match=r"reached its 1 MB.*bop work remove"):
        store.save(large[1], None, "me", {})
    assert [store.load(each.id)[0] for each in kept] == kept and store.path().stat().st_size <= 10**6
    store.delete(kept[1].id, "me")
    assert store.save(large[1], None, "me", {}).work == large[1]


def test_a_damaged_store_or_a_newer_one_is_left_alone():
    id = store.save(WORK, None, "me", {}).id
    with sqlite3.connect(store.path()) as db:
        db.execute("UPDATE snapshots SET record = 'x'")
    with pytest.raises(InputError, match="damaged"):
        store.load(id)
    db.execute("DROP TABLE snapshots")
    with pytest.raises(InputError, match="Move it aside"):
        store.load(id)
    db.execute(f"PRAGMA user_version = {store.FORMAT + 1}")
    db.close()
    with pytest.raises(InputError, match="newer version"):
        store.save(WORK, None, "me", {})
    store.path().write_bytes(b"not a database" * 99)
    with pytest.raises(InputError, match="damaged"):
        store.save(WORK, None, "me", {})
    assert store.path().read_bytes() == b"not a database" * 99


def test_what_was_saved_outlasts_a_kill_in_mid_write():
    code = """if True:
        from bop.work import model, store
        last = None
        for step in range(10_000):
            labels = dict.fromkeys(map(str, range(2000)), str(step))
            work = model.Work(model.Source(("karate",)), model.Edits(labels))
            print((last := store.save(work, last, "me", {})).id, flush=True)
    """
    with subprocess.Popen([sys.executable, "-c", code], cwd=HOME, stdout=subprocess.PIPE, text=True) as saver:
        ids = [saver.stdout.readline().strip() for _ in range(20)]
        saver.kill()
    assert [set(store.load(id)[0].work.edits.labels.values()) for id in ids] == [
        {str(step)} for step in range(20)
    ]
    assert len(set(store.load(store.recent("me")[0].id)[0].work.edits.labels.values())) == 1


def test_format_1_of_the_store_and_of_the_file():
    store.path().parent.mkdir()
    shutil.copy(SAVED / "work.sqlite3", store.path())
    (entry,) = store.recent("teacher")
    assert (entry.title, entry.link, store.load(entry.id)[0].work) == ("liège.csv", {"theta": "2"}, WORK)
    for content in ((SAVED / "work.bopwork").read_bytes(), archive.pack(WORK, {"theta": "2"})):
        assert archive.unpack(content) == (WORK, {"theta": "2"})


def repacked(members=(), **changes):
    with zipfile.ZipFile(io.BytesIO(archive.pack(WORK, {}))) as old:
        contents = {name: old.read(name) for name in old.namelist()}
    contents["bop-work.json"] = json.dumps(json.loads(contents["bop-work.json"]) | changes)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for name, content in (contents | dict(members)).items():
            new.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (repacked(format=archive.FORMAT + 1), "newer version"),
        (repacked(changes={"weights": [["a", "a", 1]]}), "changes to the graph"),
        (repacked(changes={"weights": [["a", "b", -1]]}), "changes to the graph"),
        (repacked(changes={"places": {"a": [0, float("nan")]}}), "changes to the graph"),
        (repacked(changes={"later": []}), "changes to the graph"),
        (repacked(pinned={"labels": {"a": 1}}), "labels are not valid"),
        (repacked(labels={"a": 1}), "labels are not valid"),
        (repacked(options={"name": "x"}), "reading option"),
        (repacked(options={"features": "on-the-server.csv"}), "features are not valid"),
        (repacked(origin=["nowhere"]), "does not have"),
        (repacked(link=[]), "settings"),
        (repacked({"files/graph": b"other"}), "missing or changed"),
        (repacked({"bop-work.json": b"[" * 100_000}), "damaged"),
        (repacked({"files/graph": bytes(2**21)}), "limit of 1 MB"),
        (repacked()[:-30], "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_work_file_is_refused_with_its_cause(content, cause, monkeypatch):
    monkeypatch.setattr("bop.io.guards.MAX_BYTES", 2**20)
    with pytest.raises(InputError, match=cause):
        archive.unpack(content)


@pytest.mark.parametrize("features", [True, False, ["age", "height.csv"]])
def test_a_work_file_may_name_columns_as_features(features):
    assert archive.unpack(repacked(options={"features": features}, plan={}))[0].source.options == {
        "features": features
    }
