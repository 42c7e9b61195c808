"""Read a two-mode (affiliation) table, whose rows are one kind of node and whose columns are another."""

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_names, as_numbers, is_number, text_array
from bop.io.guesses import Guesses, Verdict
from bop.io.raw import RawGraph, numbered
from bop.io.roles.column import Column
from bop.io.tables.grid import Grid
from bop.io.tables.margins import totals_at_edges
from bop.io.tables.matrix_table import NO_EDGE, heads, top_over_rows
from bop.support.limits import check_size
from bop.support.phrases import counted, shown

_SURE_TICKS = ("1", "1.0", "x", "X", "✓", "TRUE", "True", "true", "yes", "Yes", "YES")
_TICKS = (*_SURE_TICKS, "y", "Y")  # These two may also name a column.
_BLANKS = (*NO_EDGE, "no", "No", "NO", "n", "N", "NA", "-", "–", ".")
_LOOKED_AT = 500


def judge_two_mode(grid: Grid, otherwise: Verdict) -> Verdict:
    """'two-mode' if rows and columns have different names, and the cells are ticks or sparse counts.

    Yes-or-no measurements look the same, so the reading that is not taken becomes the rival.
    """
    if len(grid) < 4 or grid.width < 4:
        return otherwise
    cells = _without_totals(grid.cells)
    top, side = top_over_rows(cells[0]), cells[1:, 0]
    across, inner = top[1:], cells[1:_LOOKED_AT, 1:_LOOKED_AT].ravel()
    if not _are_two_sides(side, across) or (top[0] and is_number(top[0])):
        return otherwise
    empty, ticked = np.isin(inner, _BLANKS), np.isin(inner, _TICKS)
    only_ticks = bool((empty | ticked).all())
    counts = np.isin(inner, NO_EDGE).mean() >= 0.3 and all(
        cell.isdecimal() for cell in inner[~empty & ~ticked]
    )
    if empty.all() or not (only_ticks or counts):
        return otherwise
    if (
        len(side) == len(across)
        and not top[0]
        and empty.reshape(-1, min(len(across), _LOOKED_AT - 1)).diagonal().all()
    ):
        return otherwise  # More likely an adjacency matrix whose columns are misnamed.
    corner = Column(top[0], side)
    of_members = corner.says(f"{words.MEMBER}|rowlabels") or not (top[0] or corner.counts_rows)
    classed = any(words.is_one_of(words.TOPIC, name) for name in across)
    marks_alone = only_ticks and not inner[empty].any()  # As measurements, these would all be equal.
    if otherwise.best == "rows" and not marks_alone and (classed or not only_ticks or not of_members):
        return Verdict("rows", "two-mode", "it may be a two-mode table, whose columns are nodes too")
    if not only_ticks and otherwise.best != "matrix" and not (of_members or corner.says("names?")):
        return otherwise
    return Verdict("two-mode", "rows", "its columns may be measurements and not nodes")


def read_two_mode(grid: Grid, guesses: Guesses) -> RawGraph:
    cells, lines = _without_totals(grid.cells), grid.lines
    if cells.shape != grid.cells.shape:
        guesses.note("Left out the totals at the edge of the table.")
    named = not all(is_number(cell) for cell in cells[0]) and (cells[0] != "").sum() >= cells.shape[1] - 1
    if guesses.choose("header", "The first row holds", bool(named), {True: "Node names", False: "Data"}):
        top = top_over_rows(cells[0])
        guesses.show(Grid(cells[1:], lines[1:]).columns(list(top)))
        side, across = as_names(cells[1:, 0], guesses), as_names(top[1:], guesses)
        cells, lines = cells[1:, 1:], lines[1:]
    else:
        side, across = numbered(len(cells)), numbered(cells.shape[1])
    for names, what in ((side, "row"), (across, "column")):
        _check_names(names, what)
    guesses.note(
        f"Read the table as two-mode: {counted(len(side), 'row')} and {counted(len(across), 'column')} are "
        "the nodes, and each cell joins its row to its column."
    )
    if set(side) & set(across):
        guesses.note("The rows and the columns share names, so they are named L… and R….")
        side, across = "L" + side, "R" + across
    rows, columns = np.nonzero(~np.isin(cells, _BLANKS))
    check_size(nodes=len(side) + len(across), edges=len(rows))
    ids = text_array([*side, *across])
    raw = RawGraph(ids, rows, columns + len(side), directed=False, two_way=True, lines=lines[rows])
    text = cells[rows, columns]
    text[np.isin(text, _TICKS)] = "1"
    raw.edge_data["weight"] = as_numbers(text, guesses, lambda at: raw.describe("weight", at), grid.separator)
    return raw


def _are_two_sides(side: np.ndarray, across: np.ndarray) -> bool:
    names = [*side, *across]
    counted_from_one = list(across) == list(numbered(len(across)))
    cells_on_top = not counted_from_one and any(name in (*NO_EDGE, *_SURE_TICKS) for name in across)
    if "" in names or len(set(names)) < len(names) or cells_on_top:
        return False
    if any(
        words.is_one_of(f"{words.CLASS}|{words.WEAK_CLASS}|{words.WEIGHT}", name)
        for name in across
        if len(name) > 1
    ):
        return False
    square = len(side) == len(across)
    return not (square and all(heads(*pair, at) for at, pair in enumerate(zip(side, across, strict=True))))


def _without_totals(cells: np.ndarray) -> np.ndarray:
    row, column = totals_at_edges(cells)
    return cells[: len(cells) - row, : cells.shape[1] - column]


def _check_names(names: np.ndarray, what: str) -> None:
    seen = set()
    for at, name in enumerate(names):
        if not name:
            raise InputError(f"The two-mode table has no name for {what} number {at + 1}.")
        if name in seen:
            raise InputError(f"The two-mode table names the {what} {shown(name)} twice.")
        seen.add(name)
