"""A store of format 1 becomes format 2 with its first save, and loses nothing if that is killed."""

import io
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import zipfile
import zlib
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from bop.catalogue.datasets import HOME
from bop.work import archive, reading, store
from bop.work.changes import Changes
from bop.work.model import Edits, File, Pinned, Source, Work

SAVED = Path(__file__).with_name("1.1.0")
EXPECTED = json.loads((SAVED / "expected.json").read_text(encoding="utf-8"))
BROWSER = EXPECTED["recent_work"]["test_cookie"]["bop_browser"]
CHANGES = Changes(("new 1",), ("3",), {("1", "2"): 0.0, ("1", "new 1"): 2.5}, {"new 1": (0.5, 0.25)})

# Saves in a copy of the store for each statement, and dies just before that one. A small page cache makes
# SQLite write to the file before it commits.
KILLED = """
import itertools, os, shutil, signal, sqlite3, sys
from bop.work import store
from bop.work.model import File, Source, Work

released, folder, connect = sys.argv[1], sys.argv[2], sqlite3.connect
file = File("big.csv", os.urandom(300_000))
for last in itertools.count():
    os.environ["BOP_WORK_DIR"] = f"{folder}/{last}"
    store.path().parent.mkdir()
    shutil.copy(released, store.path())
    if os.fork() == 0:
        def dying(*arguments, **keywords):
            db, seen = connect(*arguments, **keywords), itertools.count()
            db.execute("PRAGMA cache_size = 5")
            db.set_trace_callback(lambda _: next(seen) == last and os.kill(os.getpid(), signal.SIGKILL))
            return db
        sqlite3.connect = dying
        store.save(Work(Source(("upload", file.digest), {"graph": file})), None, "other", {})
        os._exit(0)
    if os.wait()[1] == 0:
        break
"""


def contents():
    with closing(sqlite3.connect(store.path())) as db:
        (version,) = db.execute("PRAGMA user_version").fetchone()
        ids = db.execute("SELECT id FROM snapshots").fetchall()
    return version, {id: store.load(id)[0].work for (id,) in ids}


@pytest.fixture(autouse=True)
def released_store():
    store.path().parent.mkdir()
    shutil.copy(SAVED / "dashboard.sqlite3", store.path())


def test_old_work_goes_on_with_edits():
    version, old = contents()
    entry = next(each for each in store.recent(BROWSER) if each.origin == ("karate",))
    first = store.load(entry.id)[0]
    edited = store.save(
        Work(first.work.source, replace(first.work.edits, changes=CHANGES), Pinned({"1": None})),
        first,
        BROWSER,
        {},
    )
    last = store.save(replace(edited.work, edits=Edits(changes=CHANGES)), edited, BROWSER, {})
    assert (version, entry.edited) == (1, False) and store.recent(BROWSER)[0].edited
    assert contents() == (3, old | {edited.id: edited.work, last.id: last.work})
    assert store.load(edited.id, BROWSER)[1].changes == Changes()
    assert archive.unpack(archive.pack(last.work, {}))[0] == last.work


@pytest.mark.skipif(not hasattr(os, "fork"), reason="Needs fork")
def test_a_killed_migration_loses_nothing(tmp_path, monkeypatch):
    before, folder = contents(), tmp_path / "killed"
    folder.mkdir()
    subprocess.run([sys.executable, "-c", KILLED, SAVED / "dashboard.sqlite3", folder], cwd=HOME, check=True)
    *killed, finished = sorted(folder.iterdir(), key=lambda each: int(each.name))
    assert len(killed) > 8 and any((each / "work.sqlite3-journal").exists() for each in killed)
    for each in killed:
        monkeypatch.setenv("BOP_WORK_DIR", str(each))
        assert store.recent(BROWSER) and contents() == before
    monkeypatch.setenv("BOP_WORK_DIR", str(finished))
    version, after = contents()
    assert version == 3 and len(after) == len(before[1]) + 1 and before[1].items() <= after.items()


@pytest.mark.filterwarnings("ignore::bop.InputWarning")
def test_old_work_on_a_table_of_bits_keeps_its_graph():
    text = "person,p,q,r,s,u\n" + "".join(f"n{at * 7},{','.join(f'{at:05b}')}\n" for at in range(1, 25))
    file = File("bits.csv", text.encode())
    new = Work(Source(("upload", file.digest), {"graph": file}), Edits(labels={"n7": "x"}))
    old = {
        key: each
        for key, each in new.record().items()
        if key not in ("changes", "pinned", "plan", "plan_fits")
    }
    id = store.save(new, None, BROWSER, {}).id
    today = store.load(id)[0].work, archive.unpack(archive.pack(new, {}))[0]

    with closing(sqlite3.connect(store.path())) as db, db:
        db.execute(
            "UPDATE snapshots SET record = ? WHERE id = ?", (zlib.compress(json.dumps(old).encode()), id)
        )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as members:
        members.writestr("bop-work.json", json.dumps({"format": 1, **old, "link": {}}))
        members.writestr("files/graph", text)
    then = store.load(id)[0].work, archive.unpack(packed.getvalue())[0]
    sizes = [len(reading.read(work.source).graph) for work in (*today, *then)]
    assert sizes == [29, 29, 24, 24]  # Today the five columns are nodes too.
