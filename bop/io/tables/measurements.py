"""Read a table in which each row is a node and its measurements. `assemble` joins the rows."""

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.graph.amounts import split_amounts
from bop.io import words
from bop.io.cells import is_number, number_share
from bop.io.guesses import Guesses
from bop.io.raw import RawGraph, numbered
from bop.io.roles.column import Column, Kind, examined
from bop.io.roles.features import holds_measurements
from bop.io.tables.grid import Grid
from bop.io.tables.margins import without_footnotes, without_margins
from bop.support.phrases import shown

_FEW_GROUPS = 12


def has_header(grid: Grid) -> bool:
    """Whether words stand above a column of numbers, or the first row counts the columns as pandas does."""
    top, body = grid.cells[0, :50], grid.cells[1 + (len(grid) > 8) : 200, :50]  # The second row may be units.
    worded = any(
        cell not in ("", "?", "NA") and not is_number(cell) and number_share(body[:, at]) > 0.9
        for at, cell in enumerate(top)
    )
    return grid.headed or worded or list(top[:3]) in (["0", "1", "2"], ["", "0", "1"])


NAMED_AFTER = "Named the nodes after"
"""How the note begins that says that the rows have ids of their own."""


def looks_measured(grid: Grid) -> bool:
    start = grid.rows(slice(0, 2000))
    headed = has_header(start)
    body = without_margins(start.rows(slice(headed, None)), Guesses({}), headed)
    return holds_measurements(body.columns(list(start.cells[0]) if headed else None))


def read_measurements(grid: Grid, guesses: Guesses) -> RawGraph:
    header, body = grid.split_header(has_header(grid), guesses)
    body = without_margins(without_footnotes(body, guesses), guesses, bool(header))
    if len(body) < 2:
        raise InputError("The table needs at least two rows to join.")
    if header:
        body.check_widths(header)
    columns, ids = body.columns(header), numbered(len(body))
    unheaded = "column 1" if header and not header[0] else None
    for name, column in list(examined(columns).items())[:3]:
        if name == unheaded or _names_rows(column, guesses):
            cells = columns.pop(name)
            if len(set(cells) - {""}) == len(cells):
                ids = cells
                guesses.note(f"{NAMED_AFTER} {shown(name)}.")
            else:
                guesses.note(f"Left out {shown(name)}, whose ids repeat or have gaps, and numbered the rows.")
            break
    none = np.zeros(0, dtype=int)
    return RawGraph(ids, none, none, False, node_data=columns, separator=grid.separator, measured=True)


def _names_rows(column: Column, guesses: Guesses) -> bool:
    """Whether a column holds the ids of the rows. A few may repeat, as when a patient is seen twice."""
    named = column.kind in (Kind.IDENTIFIER, Kind.ROW_NUMBER) or words.is_one_of(words.NODE, column.name)
    first = column.place == 0 and column.kind in (Kind.TEXT, Kind.WHOLE) and not _has_a_unit(column)
    named |= first and words.is_one_of(words.CASE, column.name) and len(column.values) > _FEW_GROUPS
    long = column.integers is not None and column.unnamed and column.within(1000, np.inf)
    if column.unique:
        return named or (first and (not column.numeric or column.counts_rows or long))
    if len(set(column.sample)) < 0.8 * len(column.sample):  # Several visits each, or else groups
        return named and column.place == 0 and len(column.values) > max(_FEW_GROUPS, len(column.sample) / 5)
    if named or (first and not column.numeric):
        return True
    if not (first and long and column.within(10_000, np.inf)):
        return False
    ids = guesses.choose("row_names", "The first column holds", True, {True: "Row names", False: "Data"})
    guesses.doubt(f"Took the long numbers in {column.name} for ids, although some repeat.", row_names=False)
    return bool(ids)


def _has_a_unit(column: Column) -> bool:
    """Whether the cells are amounts in one unit, such as 5.1kg or 52 kg, and not names such as 101A."""
    cells = pd.Series(column.sample[:200], dtype=object)
    numbers, units = split_amounts(cells)
    if numbers.notna().mean() < 0.9 or units[units != ""].nunique() != 1:
        return False
    return not cells.str.fullmatch(r"\d+[^\W\d]*").all()
