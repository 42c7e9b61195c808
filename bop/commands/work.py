"""`bop work`: the saved work of every browser, for the owner of the server."""

import re
import time
from argparse import Namespace
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd

from bop.commands.console import say
from bop.commands.files import write
from bop.errors import InputError, positive_number
from bop.io.cells import unguarded
from bop.support.phrases import counted
from bop.work import store

_SECONDS_IN_A_DAY = 24 * 60 * 60
# A title is a visitor's file name. Control characters could steer the terminal, and surrogates are not UTF-8.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def list_work(arguments: Namespace) -> None:
    file = store.path()
    if arguments.output and Path(arguments.output).resolve() == file.resolve():
        raise InputError(f"Cannot write {arguments.output}: it is the store, which would be lost.")
    rows = [
        (
            each.id,
            _UNPRINTABLE.sub("\ufffd", each.title),
            each.labels,
            datetime.fromtimestamp(each.changed, UTC).isoformat(timespec="seconds"),
            each.size,
        )
        for each in store.summaries()
    ]
    say(f"Found {counted(len(rows), 'piece')} of work in {file}.")
    write(pd.DataFrame(rows, columns=["id", "title", "labels", "changed", "bytes"]), arguments)


def remove_work(arguments: Namespace) -> None:
    if bool(arguments.ids) == (arguments.older_than is not None):
        raise InputError("Give either ids, as bop work list shows them, or --older-than DAYS.")
    if arguments.ids:
        count = store.remove(map(unguarded, arguments.ids))
    else:
        days = positive_number(arguments.older_than, "The number of days")
        count = store.remove_changed_before(time.time() - days * _SECONDS_IN_A_DAY)
    say(f"Removed {counted(count, 'piece')} of work from {store.path()}.")
