"""Read an adjacency matrix typed as a table, with names on its rows, its columns, both or neither."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_names, as_numbers, is_number, number_share
from bop.io.guesses import Guesses
from bop.io.raw import Columns, RawGraph, check_matrix, from_entries, numbered
from bop.io.roles.column import Column
from bop.io.tables.grid import Grid
from bop.io.tables.margins import totals_at_edges
from bop.support.limits import check_size
from bop.support.phrases import counted, shown

NO_EDGE = ("", "0", "0.0", "0.000000000000000000e+00", "FALSE", "False", "false")
_ON_DIAGONAL = ("NA", "NaN", "nan", "-", "–", "—", "x", "X")


def with_names_first(grid: Grid, guesses: Guesses) -> Grid:
    """A named matrix in the usual form, if it has a row above its header or its names at the right."""
    if min(grid.cells.shape) < 4 or set(grid.cells[1:, 0]) <= set(grid.cells[0]):
        return grid
    cells = grid.cells
    if len(grid) == grid.width + 1 and not is_number(cells[1, 0]) and set(cells[1, 1:]) == set(cells[2:, 0]):
        return grid.below(1, guesses) if looks_like_matrix(grid.rows(slice(1, None))) else grid
    if len(grid) == grid.width and not is_number(cells[0, -1]) and set(cells[0, :-1]) == set(cells[1:, -1]):
        return replace(grid, cells=np.roll(cells, 1, axis=1))
    return grid


def without_totals(grid: Grid, guesses: Guesses) -> Grid:
    """A named matrix without a last row or column of sums, as spreadsheets and R add them."""
    if min(grid.cells.shape) < 4 or not heads(grid.cells[1, 0], grid.cells[0, 1], 0):
        return grid
    if abs(len(grid) - grid.width) > 1:
        return grid
    row, column = totals_at_edges(grid.cells, "(grand)?totals?|sum")
    cells = grid.cells[: len(grid) - row, : grid.width - column]
    if not (row or column) or len(cells) != cells.shape[1]:
        return grid
    guesses.note("Left out the totals at the edge of the matrix.")
    return replace(grid, cells=cells, lines=grid.lines[: len(cells)])


def split_attributes(grid: Grid) -> tuple[Grid, Columns]:
    """A matrix that names its nodes both ways, and apart from it any columns that are headed otherwise."""
    if not 2 < len(grid) < grid.width:
        return grid, {}
    top, names = top_over_rows(grid.cells[0]), set(grid.cells[1:, 0])
    inside = np.array([True, *(heading in names for heading in top[1:])])
    if inside.sum() != len(grid) or len(names) != len(grid) - 1 or any(map(is_number, top[~inside])):
        return grid, {}
    cells = np.vstack([top, grid.cells[1:]])
    others = [Column(top[at], cells[1:, at]) for at in np.flatnonzero(~inside)]
    if all(each.numeric and not each.says(f"{words.CLASS}|{words.WEAK_CLASS}") for each in others):
        return grid, {}  # More likely a matrix that has lost its last rows.
    attributes = {top[at] or f"column {at + 1}": cells[1:, at] for at in np.flatnonzero(~inside)}
    return replace(grid, cells=cells[:, inside]), attributes


def looks_like_matrix(grid: Grid) -> bool:
    """Whether the table is a matrix, or the start of one, and not a list of edges."""
    cells = grid.cells
    rows, width = cells.shape
    if rows < 2 or width < 2:
        return width > 5 and all(map(is_number, cells[0]))
    inner = cells[1:20, 1:20].ravel()
    inner = inner[~np.isin(inner, [*NO_EDGE, *_ON_DIAGONAL, "TRUE", "True", "true"])]
    if len(inner) and number_share(inner) < 0.7:
        return False
    if _named_both_ways(grid):
        return True
    if not all(map(is_number, filter(None, cells[:50, 0]))) and all(
        map(is_number, filter(None, cells[0, 1:]))
    ):
        return width == rows + 1 > 3 or (width > 5 and rows <= width)  # Names on the rows alone.
    body = cells if all(map(is_number, filter(None, cells[0]))) else cells[1:]
    if not all(map(is_number, filter(None, body[:50, 0]))):
        return False
    if rows == width + 1 > 3 and list(cells[0]) == [str(at) for at in range(width)]:  # Headed by pandas
        return width > 4 or _is_hollow(cells[1:])
    if len(body) != width:
        return width > 5 and (len(body) < width or bool(np.isin(body[:50, :2], NO_EDGE).mean() > 0.5))
    hollow = _is_hollow(body)
    if hollow or width == 2:
        return hollow
    fractions = any(re.search(r"[.,]0*+[1-9]\d*+$", cell) for cell in body[:, :2].ravel())
    return width > 4 or fractions or bool((body == body.T).all() or np.isin(body, ("0", "1")).all())


def read_matrix_table(grid: Grid, guesses: Guesses) -> RawGraph:
    both = _named_both_ways(grid)
    words_on_top = not all(map(is_number, filter(None, grid.cells[0, 1:])))
    guess = both or len(grid) == grid.width + 1 or (words_on_top and len(grid) != grid.width - 1)
    options = {True: "Node names", False: "Data"}
    top = None
    if guesses.choose("header", "The first row holds", guess, options):
        top, grid = grid.cells[0], grid.rows(slice(1, None))
    if not len(grid):
        raise InputError("The matrix has names but no rows, and so no edges.")
    guesses.show(grid.columns(None if top is None else list(top_over_rows(top))))
    cells, side = grid.cells, None
    one_more = grid.width == len(grid) + 1 and (top is not None or grid.has_row_numbers())
    if (both and top is not None) or one_more or _words_down(grid):
        side, cells = cells[:, 0], cells[:, 1:]
        top = None if top is None else top_over_rows(top)[1:]
    if len(cells) != cells.shape[1]:
        raise InputError(
            f"An adjacency matrix must be square; this one is {len(cells):,} × {cells.shape[1]:,}. "
            "If its rows and columns are two kinds of node, set table to two-mode."
        )
    check_size(nodes=len(cells))
    _check_rows(grid)
    ids, order = _names(top, side, grid.lines, guesses)
    filled = np.ones(cells.shape, dtype=bool)
    for nothing in NO_EDGE:
        filled[filled] = cells[filled] != nothing
    np.fill_diagonal(filled, filled.diagonal() & ~np.isin(cells.diagonal(), _ON_DIAGONAL))
    if blank := int((cells == "").sum()):
        guesses.note(f"Read {counted(blank, 'empty cell')} as no edge.")
    check_matrix(len(cells), cells.shape[1], int(filled.sum()))
    rows, columns = np.nonzero(filled)
    text = cells[rows, columns]
    text[np.isin(text, ("TRUE", "True", "true"))] = "1"
    entries = RawGraph(ids, rows, order[columns], lines=grid.lines[rows])
    values = as_numbers(text, guesses, lambda at: entries.describe("weight", at), grid.separator)
    keep = values != 0
    return from_entries(ids, rows[keep], entries.targets[keep], values[keep], grid.lines[rows[keep]])


def _is_hollow(cells: np.ndarray) -> bool:
    return all(re.fullmatch(r"[0.,]*([eE]\+0+)?", cell) for cell in cells.diagonal())


def heads(name: str, heading: str, at: int) -> bool:
    """R rewrites column names: 'De Panne' becomes 'De.Panne', '1' becomes 'X1', and none becomes 'V1'."""
    dotted = re.sub(r"\W", ".", name).casefold()
    return heading.casefold() in (name.casefold(), dotted, f"x{dotted}", f"v{at + 1}", str(at))


def _words_down(grid: Grid) -> bool:
    first = grid.cells[:, 0]
    return len(set(first)) == len(first) > 1 and "" not in first and number_share(first) < 0.5


def top_over_rows(top: np.ndarray) -> np.ndarray:
    """R's write.table leaves out the corner cell, so that its header stands one cell to the left."""
    return np.roll(top, 1) if top[0] and not top[-1] else top


def _named_both_ways(grid: Grid) -> bool:
    top = top_over_rows(grid.cells[0])
    across, down = list(top[1:]), list(grid.cells[1 : grid.width + 1, 0])
    if len(set(across)) < 2 or "" in across:
        return False
    if is_number(top[0]):
        return False  # The first row and column of any symmetric matrix agree.
    if not top[0] and (len(grid) == grid.width or grid.width > 5):
        alike = any(
            heads(name, heading, at) for at, (name, heading) in enumerate(zip(down, across, strict=False))
        )
        if alike or grid.width > 5 or _is_hollow(grid.cells[1:, 1:]):
            return len(set(across)) == len(across) or across == down
    return len(grid) <= grid.width and len(down) > 1 and set(down) <= set(across)


def _check_rows(grid: Grid) -> None:
    """Empty cells may stand for zeros, but not in a matrix that is otherwise written in full."""
    short = np.flatnonzero(grid.widths < grid.width)
    triangle = len(short) >= len(grid) - 1 > 1
    if (
        len(short)
        and not triangle
        and (grid.separator == " " or np.isin(grid.cells[:, 1:], NO_EDGE[1:]).any())
    ):
        row = short[0]
        diagonal = (
            0 < row == len(grid) - 1 and grid.widths[row] == grid.width - 1 and grid.cells[-2, -2] == ""
        )
        if not diagonal:
            raise InputError(
                f"Line {grid.lines[row]} of the matrix has {counted(grid.widths[row], 'cell')} "
                f"where other lines have {grid.width}."
            )


def _names(
    top: np.ndarray | None, side: np.ndarray | None, lines: np.ndarray, guesses: Guesses
) -> tuple[np.ndarray, np.ndarray]:
    """The names of the rows, and for each column the row of the same name."""
    in_order = np.arange(len(lines))
    named = side if side is not None else top
    if named is None:
        return numbered(len(lines)), in_order
    ids = pd.Index(as_names(named, guesses), dtype=object)
    if "" in ids:
        raise InputError(f"Node number {int((ids == '').argmax()) + 1} of the matrix has no name.")
    if not ids.is_unique:
        raise InputError(f"The matrix names {shown(ids[ids.duplicated()][0])} twice.")
    if top is None or side is None:
        return ids.to_numpy(), in_order
    across = pd.Index(as_names(top, guesses), dtype=object)
    order = ids.get_indexer(across)
    if order.min() >= 0 and across.is_unique:
        return ids.to_numpy(), order
    for at, (name, heading) in enumerate(zip(ids, across, strict=True)):
        if not heads(name, heading, at):
            raise InputError(
                f"The rows and columns of a matrix need the same names, but line {lines[at]} has "
                f"{shown(name)} where the header has {shown(heading)}."
            )
    guesses.note("Named the nodes after the rows, since the columns are headed differently.")
    return ids.to_numpy(), in_order
