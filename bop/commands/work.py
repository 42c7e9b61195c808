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


def with_ids_guarded(words: list[str]) -> list[str]:
    """The command's words, with an apostrophe before each id that argparse would take for an option.

    That is how the CSV of `bop work list` spells an id that starts with '-', so `remove_work` takes both.
    """
    if words[:2] != ["work", "remove"]:
        return words
    guarded = words[:2]
    for word in words[2:]:
        is_option = word.partition("=")[0] in ("-h", "--help", "--", "--older-than")
        is_days = guarded[-1] == "--older-than"
        guarded.append(f"'{word}" if word.startswith("-") and not is_option and not is_days else word)
    return guarded
