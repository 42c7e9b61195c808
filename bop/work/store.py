"""The store of work: snapshots that never change, in one SQLite file.

The snapshots that one browser makes of one graph form a *line*. Its first holds all labels, and each later
one only what changed, so that a click costs a few bytes. Only a line's last snapshot can be continued, and
only by its browser. A tab that is behind must catch up first, and another browser's change starts a new line.

The tables:

- `snapshots`: a state's `id`, its `line`, and its record of docs/work.md, compressed with zlib. After a
  line's first, `labels` has only those that changed, `dropped` lists the nodes that lost theirs, and
  `changes` or `pinned` is null if it is as before. `steps` is 1 for a step that Undo takes back, −1 for an
  Undo, and 0 for any other change; records before format 3 may lack it. `lesson` is true in a line that was
  begun in a step of the lesson.
- `lines`: a digest of the browser's cookie, the last snapshot and the last settings.
- `files` and `uses`: an upload by its SHA-256, and each line that needs it.
"""

import hashlib
import json
import os
import secrets
import sqlite3
import threading
import time
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import platformdirs

from bop.errors import megabytes
from bop.support.cache import CACHE
from bop.support.phrases import examples
from bop.work.model import Edits, File, Source, Work, WorkError, with_other_labels
from bop.work.reading import as_saved

FORMAT = 3
DEFAULT_MEGABYTES = 2000
_CARRIED = ("changes", "pinned")
_PAGE = 4096
_PATIENCE = 10  # Seconds for which the store may stay locked and unchanged before a caller gives up.
_ONE_TRY = 0.1  # Seconds. SQLite polls ever more slowly, so a longer try would lose to each newcomer.
# SQLite keeps no queue: those who wait poll, and in a crowd some never find the file free. So the writers
# of one process queue here, and only the first of them polls, against readers and other processes.
_WRITERS_TURN = threading.Lock()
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
    """`line` is None unless the snapshot belongs to the browser that asked for it."""

    id: str
    work: Work
    line: int | None = field(default=None, compare=False)
    in_lesson: bool = False


class Overtaken(WorkError):
    """Another tab has continued or deleted the line since this one last looked."""

    def __init__(self, origin: tuple) -> None:
        super().__init__("Another tab has changed this work meanwhile.")
        self.origin = origin


@dataclass(frozen=True)
class Entry:
    """The last state of one of a browser's lines, which are numbered as begun. `changed` is a Unix time."""

    id: str
    line: int
    origin: tuple
    title: str
    labels: int
    link: dict[str, str]
    changed: float
    edited: bool
    label_file: str
    in_lesson: bool


@dataclass(frozen=True)
class Summary:
    """A line as the server's owner sees it. `size` is the bytes of its snapshots and of the files it uses."""

    id: str
    title: str
    labels: int
    changed: float
    size: int


def path() -> Path:
    """The store's file: in `BOP_WORK_DIR`, or else in this user's data folder."""
    folder = os.environ.get("BOP_WORK_DIR") or platformdirs.user_data_dir("bop-explorer", appauthor=False)
    return Path(folder).expanduser() / "work.sqlite3"


def save(
    work: Work,
    parent: Snapshot | None,
    browser: str,
    link: dict[str, str],
    steps: int = 1,
    start: Work | None = None,
    in_lesson: bool = False,
    may_branch: bool = True,
) -> Snapshot:
    """Keep `work`, which is so many `steps` on from `parent`, under a new id. All of it is kept, or nothing.

    If it begins a new line, the state `start` goes before it, to go back to, and `in_lesson` marks the line.
    Unless it `may_branch`, it raises `Overtaken` for a parent of the browser's own that is no longer last.
    """
    with _connected(writing=True) as db:
        # Earlier formats have the same tables, so a store moves on with its first new record.
        db.execute(f"PRAGMA user_version = {FORMAT}")
        line, head = (parent and _own_line(db, parent.id, browser)) or (None, None)
        if parent and head == parent.id:
            start, in_lesson = parent.work, parent.in_lesson
        elif not may_branch and (head or (parent and parent.line and _was_deleted(db, parent.line))):
            raise Overtaken(work.origin)
        else:
            owner = _owner(browser), json.dumps(work.origin)
            line = db.execute("INSERT INTO lines (browser, origin) VALUES (?, ?)", owner).lastrowid
            if start is not None:
                _append(db, line, start, None, {"steps": 1})
        marks = {"steps": min(steps, 1)} | ({"lesson": True} if in_lesson else {})
        id = _append(db, line, work, start, marks)
        db.execute(
            "UPDATE lines SET head = ?, title = ?, labels = ?, link = ?, changed = ? WHERE line = ?",
            (id, json.dumps(work.title), len(work.edits.labels), json.dumps(link), time.time(), line),
        )
    return Snapshot(id, work, line, in_lesson)


def _append(
    db: sqlite3.Connection, line: object, work: Work, before: Work | None, marks: Mapping[str, Any]
) -> str:
    id, record = secrets.token_urlsafe(16), {**work.record(), **marks}
    if before is not None:
        now, then, last = work.edits.labels, before.edits.labels, before.record()
        record["labels"] = {node: name for node, name in now.items() if then.get(node, 0) != name}
        record["dropped"] = [node for node in then if node not in now]
        # The plan is always written whole: that of `before` may have been worked out on opening it.
        is_there = {"changes": bool(work.edits.changes), "pinned": bool(work.pinned)}
        record |= {part: None for part in _CARRIED if is_there[part] and record[part] == last[part]}
    for file in work.source.files.values():
        if not db.execute("SELECT 1 FROM files WHERE digest = ?", (file.digest,)).fetchone():
            db.execute("INSERT INTO files VALUES (?, ?)", (file.digest, file.content))
        db.execute("INSERT OR IGNORE INTO uses VALUES (?, ?)", (line, file.digest))
    packed = zlib.compress(json.dumps(record).encode())
    db.execute("INSERT INTO snapshots (id, line, record) VALUES (?, ?, ?)", (id, line, packed))
    return id


def load(id: str, browser: str = "") -> tuple[Snapshot, Edits | None]:
    """The snapshot with this id and, for the browser that made it, the edits to which Undo goes back."""
    snapshot, earlier, _ = history(id, browser)
    return snapshot, earlier[-1] if earlier else None


def has(id: str) -> bool:
    with _connected() as db:
        return bool(db.execute("SELECT 1 FROM snapshots WHERE id = ?", (id,)).fetchone())


def was_deleted(line: int) -> bool:
    """Whether this store once had the line, and has it no more. No number is ever given to a second line."""
    with _connected() as db:
        return _was_deleted(db, line)


def _was_deleted(db: sqlite3.Connection, line: int) -> bool:
    begun = db.execute("SELECT 1 FROM sqlite_sequence WHERE name = 'lines' AND seq >= ?", (line,)).fetchone()
    return bool(begun) and not db.execute("SELECT 1 FROM lines WHERE line = ?", (line,)).fetchone()


def latest(id: str, browser: str) -> str | None:
    """The id of the last snapshot in this one's line, if the store has that line for this browser."""
    with _connected() as db:
        found = _own_line(db, id, browser)
    return found and found[1]


def _own_line(db: sqlite3.Connection, id: str, browser: str) -> Any:
    query = "SELECT line, head FROM lines JOIN snapshots USING (line) WHERE id = ? AND browser = ?"
    return db.execute(query, (id, _owner(browser))).fetchone()


def history(id: str, browser: str) -> tuple[Snapshot, tuple[Edits, ...], tuple[Source, ...]]:
    """The snapshot with this id and, for its own browser, the `earlier` and `other_labels` of a `Piece`."""
    with _connected() as db:
        rows = db.execute(
            "SELECT each.record, browser, line FROM snapshots AS last JOIN snapshots AS each USING (line) "
            "JOIN lines USING (line) WHERE last.id = ? AND each.step <= last.step ORDER BY each.step",
            (id.encode(errors="replace").decode(),),
        ).fetchall()
        if not rows:
            raise WorkError("The link's work is not on this server. It was deleted, or made on another one.")
        is_own, line = rows[0][1] == _owner(browser), rows[0][2]
        try:
            records = list(_replayed(row[0] for row in rows))
            records = records if is_own else records[-1:]
            digests = {entry["sha256"] for record in records for entry in record["files"].values()}
            files = {each: CACHE.get(("file", each), partial(_file, db, each)) for each in digests}
            states = [Work.of(record, files) for record in records]
        except (zlib.error, ValueError, KeyError, TypeError):
            raise WorkError(f"The link's work is damaged in the store, {path()}.") from None
    stack: list[Edits] = []
    for state, record in zip(states, records, strict=True):
        # Without `steps`, a state that is the same as the last one, or the one before, takes its place.
        lately = stack[:-3:-1]
        steps = record.get("steps", -lately.index(state.edits) if state.edits in lately else 1)
        stack[max(len(stack) + steps - 1, 0) :] = [state.edits]
    work = as_saved(states[-1], records[-1])
    snapshot = Snapshot(id, work, line if is_own else None, records[-1].get("lesson") is True)
    return snapshot, tuple(stack[:-1]), with_other_labels((each.source for each in states), work.source)


def _replayed(packed: Iterable[bytes]) -> Iterator[dict[str, Any]]:
    """A line's records, each made whole from the one before."""
    last: dict[str, Any] = {"labels": {}}
    for record in map(json.loads, map(zlib.decompress, packed)):
        record |= {part: last[part] for part in _CARRIED if part in record and record[part] is None}
        last = record | {"labels": last["labels"] | record["labels"]}
        for node in record.get("dropped", ()):
            del last["labels"][node]
        yield last


def recent(browser: str) -> list[Entry]:
    """This browser's work, the latest first."""
    with _connected() as db:
        rows = db.execute(
            "SELECT head, lines.line, origin, title, labels, link, changed, record FROM lines "
            "LEFT JOIN snapshots ON id = head WHERE browser = ? ORDER BY changed DESC",
            (_owner(browser),),
        ).fetchall()
        return [
            Entry(
                id,
                line,
                tuple(json.loads(origin)),
                json.loads(title),
                labels,
                json.loads(link),
                at,
                *_about(packed),
            )
            for id, line, origin, title, labels, link, at, packed in rows
        ]


def keep_link(id: str, browser: str, link: dict[str, str]) -> None:
    """Remember the settings with which this browser's work is to be reopened."""
    with _connected(writing=True) as db:
        values = json.dumps(link), id, _owner(browser)
        db.execute("UPDATE lines SET link = ? WHERE head = ? AND browser = ?", values)


def delete(id: str, browser: str) -> list[str]:
    """Delete the line of this snapshot if it is this browser's. Returns the ids that then open nothing."""
    with _connected(writing=True) as db:
        return _delete(
            db, "browser = ? AND line = (SELECT line FROM snapshots WHERE id = ?)", _owner(browser), id
        )


def summaries() -> list[Summary]:
    """Every browser's work, the latest first. For the server's owner alone: an id opens its work."""
    with _connected() as db:
        rows = db.execute(
            "SELECT head, title, labels, changed, "
            "(SELECT total(length(record)) FROM snapshots WHERE line = lines.line) + "
            "(SELECT total(length(content)) FROM uses JOIN files USING (digest) WHERE line = lines.line) "
            "FROM lines ORDER BY changed DESC"
        ).fetchall()
        return [
            Summary(id, json.loads(title), labels, changed, int(size))
            for id, title, labels, changed, size in rows
        ]


def remove(ids: Iterable[str]) -> int:
    """Delete the lines of these snapshots, whoever made them, and count them. An unknown id stops it all."""
    with _connected(writing=_exists()) as db:
        query = "SELECT line FROM snapshots WHERE id = ?"
        lines = {id: db.execute(query, (id.encode(errors="replace").decode(),)).fetchone() for id in ids}
        if unknown := [id for id, line in lines.items() if line is None]:
            raise WorkError(f"No work in {path()} has the id {examples(unknown)}, so nothing was removed.")
        return sum(bool(_delete(db, "line = ?", *line)) for line in lines.values())


def remove_changed_before(moment: float) -> int:
    """Delete every line that was last changed before this Unix time, and count them."""
    with _connected(writing=_exists()) as db:
        (count,) = db.execute("SELECT count(*) FROM lines WHERE changed < ?", (moment,)).fetchone()
        _delete(db, "changed < ?", moment)
    return count


def _delete(db: sqlite3.Connection, condition: str, *values: object) -> list[str]:
    """Delete these lines, and the files that no other line uses. Returns the ids of their snapshots."""
    query = f"SELECT id FROM snapshots WHERE line IN (SELECT line FROM lines WHERE {condition})"
    ids = [id for (id,) in db.execute(query, values)]
    db.execute(f"DELETE FROM lines WHERE {condition}", values)
    db.execute("DELETE FROM files WHERE digest NOT IN (SELECT digest FROM uses)")
    return ids


def _about(packed: bytes) -> tuple[bool, str, bool]:
    """Whether a record's graph is edited, the name of its label file, and whether it is the lesson's."""
    try:
        record = json.loads(zlib.decompress(packed))
        label_file = record["files"].get("labels", {}).get("name", "")
        return record.get("changes", {}) != {}, label_file, record.get("lesson") is True
    except (zlib.error, ValueError, TypeError, KeyError, AttributeError):
        return False, "", False  # Opening it will say that it is damaged.


def _owner(browser: str) -> str:
    """Whoever can read the store still cannot pose as one of its browsers."""
    return hashlib.sha256(browser.encode()).hexdigest()


def _file(db: sqlite3.Connection, digest: str) -> File:
    file = File("", db.execute("SELECT content FROM files WHERE digest = ?", (digest,)).fetchone()[0])
    if file.digest != digest:
        raise ValueError
    return file


@contextmanager
def _connected(writing: bool = False, patience: float = _PATIENCE) -> Iterator[sqlite3.Connection]:
    """One transaction. Only writing makes the file: until then an empty store in memory stands in."""
    file, limit = path(), megabytes("BOP_WORK_MB", DEFAULT_MEGABYTES)
    patiently = partial(_retry_while_busy, file=file, asked=time.time(), patience=patience)
    try:
        if writing and not file.exists():
            _create(file)
        place = file if writing or _exists() else ":memory:"
        with (
            closing(sqlite3.connect(place, timeout=_ONE_TRY, isolation_level=None)) as db,
            _writers_turn(db) if writing else nullcontext(),
        ):
            patiently(lambda: _begin(db, file, limit, writing))
            yield db
            patiently(lambda: db.execute("COMMIT"))
    except OSError as error:
        raise WorkError(f"The folder for work, {file.parent}, cannot be used: {error.strerror}.") from None
    except sqlite3.Error as error:
        if _code(error) == sqlite3.SQLITE_FULL:
            raise WorkError(
                f"The store of work has reached its {limit // 10**6:,} MB, or its disk is full. "
                "Delete old work on the Upload page. The server's owner can remove anyone's with the "
                "command 'bop work remove'."
            ) from None
        # Our statements are fixed, so the general SQLITE_ERROR means that a table or a column is missing.
        if isinstance(error, sqlite3.OperationalError) and _code(error) != sqlite3.SQLITE_ERROR:
            raise WorkError(f"The store of work, {file}, cannot be used: {error}.") from None
        raise _damaged(file) from None
    except json.JSONDecodeError:
        raise _damaged(file) from None


@contextmanager
def _writers_turn(db: sqlite3.Connection) -> Iterator[None]:
    with _WRITERS_TURN:
        try:
            yield
        finally:
            db.rollback()  # A writer that failed frees the file before the next one's turn.


def _create(file: Path) -> None:
    """Closing a file drops all of this process's locks on it, so no other writer may have begun by then."""
    file.parent.mkdir(0o700, parents=True, exist_ok=True)
    with _WRITERS_TURN, suppress(FileExistsError):
        file.touch(0o600, exist_ok=False)


def _exists() -> bool:
    """An empty file is a store that its first writer is about to set up."""
    return path().exists() and path().stat().st_size > 0


def _begin(db: sqlite3.Connection, file: Path, limit: int, writing: bool) -> None:
    """Start a transaction and take its lock, so that no later statement but COMMIT can find the file busy."""
    db.rollback()  # An earlier try may have got half way.
    (version,) = db.execute("PRAGMA user_version").fetchone()
    if version > FORMAT:
        raise WorkError(f"The store of work, {file}, has format {version}, from a newer version.")
    if version == 0:
        db.executescript(
            f"PRAGMA page_size = {_PAGE}; PRAGMA auto_vacuum = FULL; "
            f"BEGIN; {_SCHEMA} PRAGMA user_version = {FORMAT}; COMMIT;"
        )
    # The last statement also reads the file, which takes the lock that a reader's plain BEGIN puts off.
    db.executescript(
        "PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; "
        f"{'BEGIN IMMEDIATE' if writing else 'BEGIN'}; PRAGMA max_page_count = {max(limit // _PAGE, 1)};"
    )


def _retry_while_busy(step: Callable[[], object], file: Path, asked: float, patience: float) -> None:
    """Try `step` until it gets its lock, or nobody has written to `file` for `patience` seconds of waiting.

    A store that keeps changing is only crowded, and our turn will come. The wait counts from the time
    `asked`, so that writers who queue behind a stuck program give up together and not one after another.
    """
    while True:
        try:
            step()
            return
        except sqlite3.OperationalError as error:
            if _code(error) != sqlite3.SQLITE_BUSY:
                raise
            if time.time() - max(asked, file.stat().st_mtime) > patience:
                raise
            time.sleep(0.001)  # Where waiting could deadlock, SQLite refuses at once.


def _code(error: sqlite3.Error) -> int:
    """SQLite's primary result code. An error of Python's own, as for text that is not UTF-8, has none."""
    return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF


def _damaged(file: Path) -> WorkError:
    return WorkError(f"The store of work, {file}, is damaged. Move it aside, and a new one is started.")
