"""The stores that releases saved."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from bop.work import store

HERE = Path(__file__).parent
STORES = {
    "1.1.0": HERE / "1.1.0" / "dashboard.sqlite3",
    **{name: HERE / name / "work.sqlite3" for name in ("1.2.0", "1.3.0", "1.3.0/continued")},
}


def install(release, browser=None):
    """Make it this test's store. If a `browser` is given, all its work becomes that one's own."""
    store.path().parent.mkdir(exist_ok=True)
    shutil.copyfile(STORES[release], store.path())
    if browser:
        with closing(sqlite3.connect(store.path())) as db, db:
            db.execute("UPDATE lines SET browser = ?", (store._owner(browser),))
