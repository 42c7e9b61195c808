"""Read a table in which each row is a node and its measurements. `assemble` joins the rows."""

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import is_number, number_share
from bop.io.guesses import Guesses
from bop.io.raw import RawGraph, numbered
from bop.io.roles.column import Column, Kind, examined
from bop.io.roles.features import holds_measurements
from bop.io.tables.grid import Grid
from bop.support.phrases import shown


def has_header(grid: Grid) -> bool:
    """Whether words stand above a column of numbers, or the first row counts the columns as pandas does."""
    top, body = grid.cells[0, :50], grid.cells[1:200, :50]
    worded = any(
        cell not in ("", "?", "NA") and not is_number(cell) and number_share(body[:, at]) > 0.9
        for at, cell in enumerate(top)
    )
    return grid.headed or worded or list(top[:3]) in (["0", "1", "2"], ["", "0", "1"])


def looks_measured(grid: Grid) -> bool:
    start = grid.rows(slice(0, 2000))
    headed = has_header(start)
    return holds_measurements(
        start.rows(slice(headed, None)).columns(list(start.cells[0]) if headed else None)
    )


def read_measurements(grid: Grid, guesses: Guesses) -> RawGraph:
    header, body = grid.split_header(has_header(grid), guesses)
    if len(body) < 2:
        raise InputError("The table needs at least two rows to join.")
    if header:
        body.check_widths(header)
    columns, ids = body.columns(header), numbered(len(body))
    unheaded = "column 1" if header and not header[0] else None
    for name, column in list(examined(columns).items())[:3]:
        if name == unheaded or _names_rows(column):
            cells = columns.pop(name)
            if len(set(cells) - {""}) == len(cells):
                ids = cells
                guesses.note(f"Named the nodes after {shown(name)}.")
            break
    none = np.zeros(0, dtype=int)
    return RawGraph(ids, none, none, False, node_data=columns, separator=grid.separator, measured=True)


def _names_rows(column: Column) -> bool:
    named = column.kind in (Kind.IDENTIFIER, Kind.ROW_NUMBER) or words.is_one_of(words.NODE, column.name)
    first = column.place == 0 and column.kind in (Kind.TEXT, Kind.WHOLE)
    long = column.integers is not None and column.unnamed and column.within(1000, np.inf)
    return column.unique and (named or (first and (not column.numeric or column.counts_rows or long)))
