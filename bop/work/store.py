"""The store of work: snapshots that never change, in one SQLite file.

The snapshots that one browser makes of one graph form a *line*. Its first holds all labels, and each later
one only what changed, so that a click costs a few bytes. Only a line's last snapshot can be continued, and
only by its browser. Any other change starts a new line, which is why two tabs never overwrite each other.
"""

import hashlib
import json
import os
import secrets
import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import platformdirs

from bop.errors import megabytes
from bop.support.cache import CACHE
from bop.work.model import File, Work, WorkError

FORMAT = 1
DEFAULT_MEGABYTES = 2000
_PAGE = 4096
_SCHEMA = """
CREATE TABLE IF NOT EXISTS lines (
    line INTEGER PRIMARY KEY AUTOINCREMENT, browser TEXT NOT NULL, origin TEXT NOT NULL, head TEXT,
    title TEXT, labels INTEGER, link TEXT, changed REAL
);
CREATE TABLE IF NOT EXISTS snapshots (
    step INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE,
    line INTEGER NOT NULL REFERENCES lines ON DELETE CASCADE, record BLOB NOT NULL
);
CREATE TABLE IF NOT EXISTS files (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS uses (
    line INTEGER NOT NULL REFERENCES lines ON DELETE CASCADE, digest TEXT NOT NULL, PRIMARY KEY (line, digest)
);
CREATE INDEX IF NOT EXISTS by_line ON snapshots (line);
CREATE INDEX IF NOT EXISTS by_browser ON lines (browser);
"""


@dataclass(frozen=True)
class Snapshot:
    id: str
    work: Work


@dataclass(frozen=True)
class Entry:
    """The last state of one of a browser's lines. `changed` is a Unix time."""

    id: str
    origin: tuple
    title: str
    labels: int
    link: dict[str, str]
    changed: float


def path() -> Path:
    """The store's file: in `BOP_WORK_DIR`, or else in this user's data folder."""
    folder = os.environ.get("BOP_WORK_DIR") or platformdirs.user_data_dir("bop-explorer", appauthor=False)
    return Path(folder).expanduser() / "work.sqlite3"


def save(work: Work, parent: Snapshot | None, browser: str, link: dict[str, str]) -> Snapshot:
    """Keep `work`, which was made from `parent`, under a new id. All of it is kept, or nothing."""
    snapshot, record = Snapshot(secrets.token_urlsafe(16), work), work.record()
    with _connected(writing=True) as db:
        owner = _owner(browser), json.dumps(work.origin)
        query = "SELECT line FROM lines WHERE browser = ? AND origin = ? AND head = ?"
        if parent and (found := db.execute(query, (*owner, parent.id)).fetchone()):
            (line,), before = found, parent.work.labels
            record["labels"] = {
                node: name for node, name in work.labels.items() if before.get(node, 0) != name
            }
            record["dropped"] = [node for node in before if node not in work.labels]
        else:
            line = db.execute("INSERT INTO lines (browser, origin) VALUES (?, ?)", owner).lastrowid
        for file in work.files.values():
            if not db.execute("SELECT 1 FROM files WHERE digest = ?", (file.digest,)).fetchone():
                db.execute("INSERT INTO files VALUES (?, ?)", (file.digest, file.content))
            db.execute("INSERT OR IGNORE INTO uses VALUES (?, ?)", (line, file.digest))
        packed = zlib.compress(json.dumps(record).encode())
        db.execute("INSERT INTO snapshots (id, line, record) VALUES (?, ?, ?)", (snapshot.id, line, packed))
        db.execute(
            "UPDATE lines SET head = ?, title = ?, labels = ?, link = ?, changed = ? WHERE line = ?",
            (snapshot.id, json.dumps(work.title), len(work.labels), json.dumps(link), time.time(), line),
        )
    return snapshot


def load(id: str, browser: str = "") -> tuple[Snapshot, Work | None]:
    """The snapshot with this id and, for the browser that made it, the work as it was one step before."""
    with _connected() as db:
        rows = db.execute(
            "SELECT each.record, browser FROM snapshots AS last JOIN snapshots AS each USING (line) "
            "JOIN lines USING (line) WHERE last.id = ? AND each.step <= last.step ORDER BY each.step",
            (id.encode(errors="replace").decode(),),
        ).fetchall()
        if not rows:
            raise WorkError("The link's work is not on this server. It was deleted, or made on another one.")
        try:
            labels: dict[str, Any] = {}
            record: dict[str, Any] = {}
            for step, (packed, _) in enumerate(rows, start=1):
                before = (
                    {"labels": dict(labels), "renames": record.get("renames", {})}
                    if step == len(rows)
                    else {}
                )
                record = json.loads(zlib.decompress(packed))
                labels |= record["labels"]
                for node in record.get("dropped", ()):
                    del labels[node]
            digests = [entry["sha256"] for entry in record["files"].values()]
            files = {each: CACHE.get(("file", each), partial(_file, db, each)) for each in digests}
            work = Work.of(record | {"labels": labels}, files)
        except (zlib.error, ValueError, KeyError, TypeError):
            raise WorkError(f"The link's work is damaged in the store, {path()}.") from None
    own = len(rows) > 1 and rows[0][1] == _owner(browser)
    return Snapshot(id, work), replace(work, **before) if own else None


def recent(browser: str) -> list[Entry]:
    """This browser's work, the latest first."""
    with _connected() as db:
        query = "SELECT head, origin, title, labels, link, changed FROM lines WHERE browser = ?"
        rows = db.execute(query + " ORDER BY changed DESC", (_owner(browser),)).fetchall()
        return [
            Entry(id, tuple(json.loads(origin)), json.loads(title), labels, json.loads(link), changed)
            for id, origin, title, labels, link, changed in rows
        ]


def keep_link(id: str, browser: str, link: dict[str, str]) -> None:
    """Remember the settings with which this browser's work is to be reopened."""
    with _connected(writing=True) as db:
        values = json.dumps(link), id, _owner(browser)
        db.execute("UPDATE lines SET link = ? WHERE head = ? AND browser = ?", values)


def delete(id: str, browser: str) -> None:
    """Delete the line of this snapshot if it is this browser's, and the files that no other line uses."""
    with _connected(writing=True) as db:
        query = "DELETE FROM lines WHERE browser = ? AND line = (SELECT line FROM snapshots WHERE id = ?)"
        db.execute(query, (_owner(browser), id))
        db.execute("DELETE FROM files WHERE digest NOT IN (SELECT digest FROM uses)")


def _owner(browser: str) -> str:
    """Whoever can read the store still cannot pose as one of its browsers."""
    return hashlib.sha256(browser.encode()).hexdigest()


def _file(db: sqlite3.Connection, digest: str) -> File:
    file = File("", db.execute("SELECT content FROM files WHERE digest = ?", (digest,)).fetchone()[0])
    if file.digest != digest:
        raise ValueError
    return file


@contextmanager
def _connected(writing: bool = False) -> Iterator[sqlite3.Connection]:
    """One transaction. Only writing makes the file: until then an empty store in memory stands in."""
    file, limit = path(), megabytes("BOP_WORK_MB", DEFAULT_MEGABYTES)
    try:
        if writing:
            file.parent.mkdir(0o700, parents=True, exist_ok=True)
            if not file.exists():
                file.touch(0o600)
        place = file if writing or file.exists() else ":memory:"
        with closing(sqlite3.connect(place, timeout=10, isolation_level=None)) as db:
            _prepare(db, file)
            db.execute(f"PRAGMA max_page_count = {max(limit // _PAGE, 1)}")
            db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield db
            db.execute("COMMIT")
    except OSError as error:
        raise WorkError(f"The folder for work, {file.parent}, cannot be used: {error.strerror}.") from None
    except sqlite3.Error as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL:
            raise WorkError(
                f"The store of work has reached its {limit // 10**6:,} MB, or its disk is full. "
                "Delete old work on the Upload page."
            ) from None
        if isinstance(error, sqlite3.OperationalError) and "no such" not in str(error):
            raise WorkError(f"The store of work, {file}, cannot be used: {error}.") from None
        raise _damaged(file) from None
    except json.JSONDecodeError:
        raise _damaged(file) from None


def _prepare(db: sqlite3.Connection, file: Path) -> None:
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if version > FORMAT:
        raise WorkError(f"The store of work, {file}, has format {version}, from a newer version.")
    if version == 0:
        db.executescript(
            f"PRAGMA page_size = {_PAGE}; PRAGMA auto_vacuum = FULL; "
            f"BEGIN IMMEDIATE; {_SCHEMA} PRAGMA user_version = {FORMAT}; COMMIT;"
        )
    db.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;")


def _damaged(file: Path) -> WorkError:
    return WorkError(f"The store of work, {file}, is damaged. Move it aside, and a new one is started.")
