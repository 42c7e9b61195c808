"""Adjacency lists as surveys keep them: under a header, padded with marks, or packed into one cell."""

import re
from dataclasses import replace

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import is_number
from bop.io.guards import check_table
from bop.io.guesses import Guesses
from bop.io.roles.column import Column
from bop.io.tables.grid import Grid
from bop.support.phrases import examples

_LOOKED_AT = 50_000
_FILLERS = {"NA", "N/A", "NaN", "nan", "-", ".", "0", "-1", "-9", "-99"}


def split_header(grid: Grid, guess: bool, guesses: Guesses) -> tuple[list[str] | None, Grid]:
    """Unlike that of other tables, the header of lists may be shorter than the rows."""
    if not guesses.choose("header", "The first row holds", guess, {True: "Column names", False: "Data"}):
        return None, grid
    if len(grid) < 2:
        raise InputError("The file has a header but no edges.")
    guesses.note(f"Read the first row, {examples(filter(None, grid.cells[0]))}, as the header.")
    return list(grid.cells[0]), grid.rows(slice(1, None))


def has_header(grid: Grid) -> bool:
    """Whether the first row's cells occur nowhere else, and are words for nodes or stand over numbers."""
    first, rest = [cell for cell in grid.cells[0] if cell], grid.cells[1:_LOOKED_AT]
    if not len(rest) or any(map(is_number, first)) or not set(first).isdisjoint(rest.ravel()):
        return False
    numbered = all(map(is_number, rest[:200, 0]))
    named = words.is_one_of(f"{words.NODE}|{words.MEMBER}|source|ego|from", first[0]) and len(first[0]) > 1
    return numbered or (named and len(first) > 1) or _names_neighbours(grid.cells[0])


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
    body = with_whole_numbers(grid.rows(slice(1, _LOOKED_AT)))
    none, heads = {"", *filler_marks(body)}, {cell.removesuffix(".0") for cell in grid.cells[1:, 0]}
    rows = [[cell for cell in row if cell not in none] for row in body.cells[:2000, 1:].tolist()]
    listed = [cell for row in rows for cell in row]
    # Full rows of numbers are as likely to be measurements, or edges behind their own ids.
    worded = Column(re.sub(r"\d+", " ", grid.cells[0, 1]), grid.cells[0]).says(rf"(?:{words.NEIGHBOUR})s?")
    full = 5 * sum(len(row) < grid.width - 1 for row in rows) < len(rows)
    if full and not worded and all(map(is_number, listed[:200])):
        return False
    repeating = sum(len(set(row)) < len(row) for row in rows)
    among_heads = sum(cell in heads for cell in listed) >= 0.7 * len(listed)
    return among_heads and 10 * repeating <= len(rows) and 3 * len(set(listed)) >= min(len(heads), len(rows))


def with_whole_numbers(body: Grid) -> Grid:
    """pandas writes 2 as 2.0 in each column that has an empty cell."""
    pointed = [cell for cell in set(body.cells.ravel()) if "." in cell and is_number(cell)]
    if not pointed or not all(cell.endswith(".0") for cell in pointed):
        return body
    return replace(body, cells=np.frompyfunc(lambda cell: cell.removesuffix(".0"), 1, 1)(body.cells))


def filler_marks(body: Grid) -> set[str]:
    """The marks with which a survey fills the places of neighbours that were not named."""
    last = set(body.cells[:, -1]) & _FILLERS - set(body.cells[:, 0])
    return {mark for mark in last if _only_at_ends(body.cells[:, 1:] == mark, body.cells[:, 1:] == "")}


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
