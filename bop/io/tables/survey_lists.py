"""Adjacency lists as surveys keep them: under a header, padded with marks, or packed into one cell."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import is_number
from bop.io.guards import check_table
from bop.io.guesses import Guesses, Verdict
from bop.io.raw import Columns
from bop.io.roles.column import Column
from bop.io.tables.grid import Grid
from bop.support.phrases import examples

_LOOKED_AT = 50_000
_FILLERS = {"NA", "N/A", "NaN", "nan", "-", ".", "0", "-1", "-9", "-99"}


def split_header(grid: Grid, verdict: Verdict, guesses: Guesses) -> tuple[list[str] | None, Grid]:
    """Unlike that of other tables, the header of lists may be shorter than the rows."""
    headed = guesses.choose(
        "header", "The first row holds", verdict.best, {True: "Column names", False: "Data"}
    )
    if verdict.rival is not None:
        row = examples(filter(None, grid.cells[0]))
        guesses.doubt(f"Read the first row, {row}, as a header, since {verdict.reason}.", header=False)
    if not headed:
        return None, grid
    if len(grid) < 2:
        raise InputError("The file has a header but no edges.")
    guesses.note(f"Read the first row, {examples(filter(None, grid.cells[0]))}, as the header.")
    return list(grid.cells[0]), grid.rows(slice(1, None))


def has_header(grid: Grid) -> bool:
    """Whether the first row's cells occur nowhere else, and are words for nodes or stand over numbers."""
    first, rest = [cell for cell in grid.cells[0] if cell], grid.cells[1:_LOOKED_AT]
    if _numbers_columns(grid):
        return True
    if not len(rest) or any(map(is_number, first)) or not set(first).isdisjoint(rest.ravel()):
        return False
    numbered = all(map(is_number, rest[:200, 0]))
    named = words.is_one_of(f"{words.NODE}|{words.MEMBER}|source|ego|from", first[0]) and len(first[0]) > 1
    return numbered or (named and len(first) > 1) or _names_neighbours(grid.cells[0])


def _numbers_columns(grid: Grid) -> bool:
    """Whether the first row is 0, 1, 2 as pandas writes it, or V1, V2, V3 as R does, and cannot be a list."""
    first, rest = list(grid.cells[0]), grid.cells[1:_LOOKED_AT]
    counted = list(map(str, range(grid.width + 1)))
    if not len(rest) or grid.width < 3:
        return False
    if first == counted[:-1]:
        floats = any(cell.endswith(".0") for cell in rest[:, -1])
        return "0" in rest[:, 0] or floats or not any(map(is_number, rest[:, 0]))
    from_r = any(first == [letter + at for at in counted[1:]] for letter in "VX")
    return first == ["", *counted[:-2]] or (from_r and set(first).isdisjoint(rest.ravel()))


def _names_neighbours(header: np.ndarray) -> bool:
    """Whether the headings after the first are 'neighbours', or a series such as 'Friend 1', 'Friend 2'."""
    names = [name for name in header[1:] if name]
    if len(names) == 1:
        return Column(names[0], header).says(words.NEIGHBOURS)
    stems = {re.sub(r"\d+", "#", name) for name in names}
    return len(stems) == 1 and "#" in min(stems) != re.sub(r"\d+", "#", header[0]) and len(min(stems)) > 1


def is_headed_as_lists(grid: Grid) -> bool:
    """Whether such a header stands over nodes. Scores from 1 to 5 under Q1 … Q8 are too few to be nodes."""
    if len(grid) < 4 or grid.width < 3 or not _names_neighbours(grid.cells[0]) or not has_header(grid):
        return False
    rows = _listed(grid.rows(slice(1, None)), headed=True)
    listed = [cell for row in rows for cell in row]
    # Full rows of numbers are as likely to be measurements, or edges behind their own ids.
    worded = Column(re.sub(r"\d+", " ", grid.cells[0, 1]), grid.cells[0]).says(rf"(?:{words.NEIGHBOUR})s?")
    full = 5 * sum(len(row) < grid.width - 1 for row in rows) < len(rows)
    if full and not worded and all(map(is_number, listed[:200])):
        return False
    return _name_heads(rows, grid.cells[1:, 0], 0.7)


def is_padded(grid: Grid) -> bool:
    """Whether lists of many lengths are filled up to one, as R and pandas write them, under any header."""
    if len(grid) < 6 or grid.width < 4:
        return False
    headed = has_header(grid)
    body = grid.rows(slice(headed, None))
    top = body.rows(slice(0, 2000))
    if len(set(top.cells[:, 0])) < len(top) or not (_numbers_columns(grid) or filler_marks(top, False)):
        return False
    ended = np.isin(top.cells[:, 1:], ["", *filler_marks(top, headed)])
    rows = _listed(body, headed)
    varied = len(set(map(len, rows))) > 2 and bool((ended[:, :-1] <= ended[:, 1:]).all())
    return varied and _name_heads(rows, body.cells[:, 0], 0.9)


def _listed(body: Grid, headed: bool) -> list[list[str]]:
    """The neighbours on each of the first rows."""
    top = with_whole_numbers(body.rows(slice(0, 2000)))
    none = {"", *filler_marks(top, headed)} - set(body.cells[:, 0])
    return [[cell for cell in row if cell not in none] for row in top.cells[:, 1:].tolist()]


def _name_heads(rows: list[list[str]], first_column: np.ndarray, share: float) -> bool:
    """Whether this share of the cells are nodes with rows, of which many are named, and each once a row."""
    heads, listed = {cell.removesuffix(".0") for cell in first_column}, [cell for row in rows for cell in row]
    repeating = sum(len(set(row)) < len(row) for row in rows)
    among_heads = sum(cell in heads for cell in listed) >= share * len(listed)
    return among_heads and 10 * repeating <= len(rows) and 3 * len(set(listed)) >= min(len(heads), len(rows))


def split_attributes(grid: Grid) -> tuple[Grid, Columns]:
    """Lists under 'Friend 1', 'Friend 2' or 'Friends', and apart from them the columns about each node."""
    top = grid.cells[0]
    listing = [
        at
        for at, name in enumerate(top[:200])
        if at and Column(re.sub(r"\d+", " ", name), top).says(rf"(?:{words.NEIGHBOUR})s?")
    ]
    others = [at for at in range(1, grid.width) if at not in listing]
    if not listing or not others or not top[others].all() or len(set(grid.cells[:, 0])) < len(grid):
        return grid, {}
    lists = replace(grid, cells=grid.cells[:, [0, *listing]])
    if not (is_headed_as_lists(lists) or (_names_neighbours(lists.cells[0]) and unpacked(lists))):
        return grid, {}
    return lists, {top[at]: grid.cells[1:, at] for at in others}


def with_whole_numbers(body: Grid) -> Grid:
    """pandas writes 2 as 2.0 in each column that has an empty cell."""
    pointed = [cell for cell in set(body.cells.ravel()) if "." in cell and is_number(cell)]
    if not pointed or not all(cell.endswith(".0") for cell in pointed):
        return body
    return replace(body, cells=np.frompyfunc(lambda cell: cell.removesuffix(".0"), 1, 1)(body.cells))


def filler_marks(body: Grid, headed: bool) -> set[str]:
    """The marks with which a survey fills the places of neighbours that were not named.

    No list names a neighbour twice, so whatever ends several rows twice over is such a mark.
    """
    last = body.cells[:, -1]
    twice = Counter(last[last == body.cells[:, -2]].tolist() if body.width > 2 else ())
    marks = {mark for mark, rows in twice.items() if mark and rows > 1} | (
        set(last) & _FILLERS if headed else set()
    )
    return {
        mark
        for mark in marks - set(body.cells[:, 0])
        if _only_at_ends(body.cells[:, 1:] == mark, body.cells[:, 1:] == "")
    }


def _only_at_ends(marked: np.ndarray, empty: np.ndarray) -> bool:
    return bool((~marked[:, :-1] | marked[:, 1:] | empty[:, 1:]).all())


def unpacked(grid: Grid) -> Grid | None:
    """Two columns, of which the second has lists such as 'b; c' or '[2, 3]', with a cell for each node."""
    if (
        grid.width != 2
        or len(grid) < 3
        or not any(re.search(r"[,;| ]", cell) for cell in grid.cells[1:200, 1])
    ):
        return None
    heads = set(grid.cells[:, 0])
    if len(heads) < len(grid):
        return None
    for mark in ",;| ":
        lists = [
            [cell] if cell in heads else [part.strip(" '\"") for part in cell.strip("[]{}").split(mark)]
            for cell in grid.cells[:, 1]
        ]
        listed = [part for parts in lists[1:] if len(parts) > 1 for part in parts if part]
        if listed and sum(part in heads for part in listed) >= 0.8 * len(listed):
            width = max(map(len, lists))
            check_table(len(grid), width)
            cells = np.array([parts + [""] * (width - len(parts)) for parts in lists], dtype=object)
            return replace(grid, cells=np.column_stack([grid.cells[:, 0], cells]))
    return None
