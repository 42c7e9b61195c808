"""The limits on files, and the conversion of a parser's failure into one sentence."""

from collections.abc import Iterator
from contextlib import contextmanager

from bop.errors import InputError
from bop.support.limits import MAX_EDGES, MAX_NODES

MAX_BYTES = 200 * 2**20
"""For a file, and again for what it unpacks to."""

MAX_DEPTH = 50
"""Brackets, elements or Matlab containers inside one another."""

MAX_ROWS = 2 * MAX_EDGES + MAX_NODES
"""Enough to list each edge in both directions and a loop on each node."""

MAX_COLUMNS = 20_000
MAX_CELLS = 50_000_000


def check_bytes(count: int) -> None:
    if count > MAX_BYTES:
        raise InputError(f"The file holds more than the limit of {MAX_BYTES >> 20} MB, counted unpacked.")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"The file is nested deeper than the limit of {MAX_DEPTH} levels.")


def check_table(rows: int, columns: int = 1) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"The file has more than {MAX_ROWS:,} rows; the limit is {MAX_EDGES:,} edges, "
            "each listed at most twice."
        )
    if columns > MAX_COLUMNS:
        raise InputError(f"The file has {columns:,} columns; the limit is {MAX_COLUMNS:,}.")
    if rows * columns > MAX_CELLS:
        raise InputError(f"The file has {rows * columns:,} cells; the limit is {MAX_CELLS:,}.")


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Run a library's parser, which on damaged bytes may raise any exception at all."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:150].rstrip(".") or type(error).__name__
        raise InputError(f"The {kind} file is damaged or cut short ({cause}).") from error
