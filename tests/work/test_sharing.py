"""Many threads and processes on one store."""

import os
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

from bop.catalogue.datasets import HOME
from bop.work import store
from bop.work.model import Edits, Source, Work, WorkError

WORK = Work(Source(("karate",)), Edits(labels={"1": "x"}))
CROWD = """if True:
    import sys
    from concurrent.futures import ThreadPoolExecutor
    from bop.work import model, store

    def student(number):
        browser, last = f"{sys.argv[1]} {number}", None
        assert store.recent(browser) == []
        for step in range(5):
            work = model.Work(model.Source(("karate",)), model.Edits({str(step): browser}))
            last = store.save(work, last, browser, {})
            assert store.load(last.id)[0] == last

    print("ready", flush=True)
    sys.stdin.read()
    with ThreadPoolExecutor(10) as threads:
        list(threads.map(student, range(10)))
"""


@pytest.fixture
def outsider():
    """Another program's connection, which never waits."""
    store.save(WORK, None, "me", {})
    with closing(sqlite3.connect(store.path(), timeout=0, isolation_level=None)) as db:
        yield db


def test_three_processes_of_ten_threads_make_one_store_and_lose_nothing():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with ExitStack() as stack:
        servers = [
            stack.enter_context(subprocess.Popen([sys.executable, "-c", CROWD, name], cwd=HOME, **pipes))
            for name in "abc"
        ]
        for server in servers:
            server.stdout.readline()
        for server in servers:
            server.stdin.close()
    assert [server.returncode for server in servers] == [0, 0, 0]
    for browser in (f"{name} {number}" for name in "abc" for number in range(10)):
        (entry,) = store.recent(browser)
        assert store.load(entry.id)[0].work.edits.labels == {"4": browser}


def test_the_writers_of_one_process_never_find_the_store_locked():
    def write(number):
        with store._connected(writing=True, patience=0) as db:
            db.execute("INSERT INTO files VALUES (?, '')", (number,))
            time.sleep(0.02)  # A slow disk: together they take far longer than SQLite would wait.

    with ThreadPoolExecutor(30) as threads:
        list(threads.map(write, range(30)))
    with store._connected() as db:
        assert db.execute("SELECT count(*) FROM files").fetchone() == (30,)


@pytest.mark.parametrize(
    ("held", "call"),
    [
        ("BEGIN EXCLUSIVE", lambda: store.recent("me")),
        ("BEGIN IMMEDIATE", lambda: store.save(WORK, None, "me", {})),
        ("BEGIN; SELECT * FROM lines", lambda: store.save(WORK, None, "me", {})),
    ],
    ids=["a reader for a writer", "a writer for a writer", "a commit for a reader"],
)
def test_a_call_waits_for_another_program(outsider, held, call):
    outsider.executescript(held)
    with ThreadPoolExecutor(1) as thread:
        waiting = thread.submit(call)
        time.sleep(3 * store._ONE_TRY)
        outsider.rollback()
        assert waiting.result()


def test_a_long_wait_goes_on_while_others_write_and_ends_when_nobody_does(outsider):
    tries, hour = [], 3600

    def step():
        tries.append(time.time())
        if len(tries) == 5:
            os.utime(store.path(), (0, 0))
        outsider.execute("BEGIN IMMEDIATE")

    with store._connected(writing=True), pytest.raises(sqlite3.OperationalError):
        store._retry_while_busy(step, store.path(), asked=time.time() - 2 * hour, patience=hour)
    assert len(tries) == 5


def test_a_store_that_stays_locked_is_not_called_damaged(outsider):
    outsider.execute("BEGIN IMMEDIATE")
    with pytest.raises(WorkError, match="cannot be used"), store._connected(writing=True, patience=0):
        pass
    outsider.rollback()
    assert store.load(store.save(WORK, None, "me", {}).id)[0].work == WORK


@pytest.mark.parametrize(("writing", "refused"), [(True, "BEGIN IMMEDIATE"), (False, "BEGIN EXCLUSIVE")])
def test_a_transaction_has_its_lock_before_its_first_statement(outsider, writing, refused):
    """Otherwise a save that has read its line could be refused when it comes to write."""
    with store._connected(writing), pytest.raises(sqlite3.OperationalError) as caught:
        outsider.execute(refused)
    assert caught.value.sqlite_errorcode == sqlite3.SQLITE_BUSY


def test_a_reader_leaves_a_new_file_to_its_first_writer():
    store.path().parent.mkdir()
    store.path().touch()
    assert store.recent("me") == [] and store.path().read_bytes() == b""
