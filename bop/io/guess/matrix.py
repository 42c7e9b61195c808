"""Whether a table is an adjacency matrix or a two-mode table, and where its names and totals are."""

import re
from collections.abc import Iterator

import numpy as np

from bop.io import words
from bop.io.build.matrix import NOT_ON_DIAGONAL, heads, square_part
from bop.io.cells import is_among, is_number
from bop.io.guess import margins
from bop.io.guess.column import Column, number_share
from bop.io.guess.evidence import Seen, Share
from bop.io.guess.header import has_row_numbers, is_pandas_header
from bop.io.plan import Verdict
from bop.io.raw import numbered
from bop.io.tables.grid import Grid

_WIDEST_EDGE_LIST = 5  # A table of numbers with more columns is seldom a list of edges.
_SMALLEST = 4  # Rows and columns, with the names. Smaller tables are not searched for totals or two modes.
_CORNER = 500  # The rows and columns of a two-mode table that are looked at.
_MOST_DIRTY = 0.05  # The share of a two-mode table's cells that may be slips.


def as_matrix(grid: Grid, may_skip: bool) -> Grid:
    """What would be left of the table as a matrix, to judge whether it is one."""
    lines = [line for verdict in judge_margins(grid) for line in verdict.best] if may_skip else []
    totals, grid = judge_total_column(grid), grid.without(lines)
    return square_part(grid, totals, judge_attribute_columns(grid, totals))


def judge_margins(grid: Grid, two_mode: bool = False) -> Iterator[Verdict]:
    """A last row of sums, or a row above the header of a named matrix."""
    cells = grid.cells
    if _totals(grid, two_mode)[0]:
        yield Verdict([int(grid.lines[-1])], note="Left out the totals at the edge of the table.")
    elif not two_mode and len(grid) == grid.width + 1 > _SMALLEST and set(cells[1, 1:]) == set(cells[2:, 0]):
        yield from margins.above(grid, int(not is_number(cells[1, 0]) and looks_like_matrix(grid.under(1))))


def judge_total_column(grid: Grid, two_mode: bool = False) -> list[int]:
    return [grid.width] if _totals(grid, two_mode)[1] else []


def _totals(grid: Grid, two_mode: bool) -> tuple[bool, bool]:
    """Whether the last row, and the last column, hold totals. A matrix must be square without them."""
    cells = grid.cells
    if two_mode:
        return margins.ends_in_totals(cells), margins.ends_in_totals(cells.T)
    if (
        min(cells.shape) < _SMALLEST
        or abs(len(grid) - grid.width) > 1
        or not heads(cells[1, 0], cells[0, 1], 0)
    ):
        return False, False
    row, column = (margins.ends_in_totals(each, "(grand)?totals?|sum") for each in (cells, cells.T))
    return (row, column) if len(grid) - row == grid.width - column else (False, False)


def judge_attribute_columns(grid: Grid, totals: list[int] | tuple[int, ...]) -> list[int]:
    """In a matrix that names its nodes both ways, the columns that are headed otherwise."""
    if not 2 < len(grid) < grid.width - len(totals):
        return []
    top, names = grid.top, set(grid.cells[1:, 0])
    others = [Column(top[at], grid.cells[1:, at], at) for at in range(1, grid.width) if top[at] not in names]
    if not grid.width - len(others) == len(grid) == len(names) + 1 or any(
        is_number(each.name) for each in others
    ):
        return []
    if all(each.numeric and not each.says(f"{words.CLASS}|{words.WEAK_CLASS}") for each in others):
        return []  # More likely a matrix that has lost its last rows.
    return [each.place + 1 for each in others]


def looks_like_matrix(grid: Grid) -> bool:
    """Whether the table is a matrix, or the start of one, and not a list of edges."""
    cells, (rows, width), wide = grid.cells, grid.cells.shape, grid.width > _WIDEST_EDGE_LIST
    if rows < 2 or width < 2:
        return wide and all(map(is_number, cells[0]))
    inner = cells[1 : Seen.TOP_ROWS, 1 : Seen.TOP_ROWS].ravel()
    inner = inner[~is_among(inner, words.ZEROS | words.TRUE | NOT_ON_DIAGONAL)]
    if len(inner) and number_share(inner) < Share.MOST:
        return False
    if _is_named_both_ways(grid):
        return True
    if not _are_numbers(cells[:, 0]) and _are_numbers(cells[0, 1:]):
        return width == rows + 1 > 3 or (wide and rows <= width)  # Names on the rows alone
    return _is_matrix_without_row_names(grid)


def _is_matrix_without_row_names(grid: Grid) -> bool:
    body, width = grid.cells if _are_numbers(grid.cells[0]) else grid.cells[1:], grid.width
    if not _are_numbers(body[:, 0]):
        return False
    if len(grid) == width + 1 > 3 and is_pandas_header(grid.cells[0]):
        return width >= _WIDEST_EDGE_LIST or _is_hollow(grid.cells[1:])
    if len(body) != width:
        sparse = is_among(body[: Seen.COLUMNS, :2], words.ZEROS).mean() > Share.HALF
        return width > _WIDEST_EDGE_LIST and bool(len(body) < width or sparse)
    return _is_hollow(body) or (width > 2 and _has_no_nodes_in_front(body))


def _has_no_nodes_in_front(square: np.ndarray) -> bool:
    if len(square) >= _WIDEST_EDGE_LIST or (square == square.T).all() or is_among(square, {"0", "1"}).all():
        return True
    return any(re.search(r"[.,]0*+[1-9]\d*+$", cell) for cell in square[:, :2].ravel())


def _are_numbers(cells: np.ndarray) -> bool:
    return all(map(is_number, filter(None, cells[: Seen.CELLS])))


def _is_hollow(cells: np.ndarray) -> bool:
    return all(re.fullmatch(r"[0.,]*([eE]\+0+)?", cell) for cell in cells.diagonal())


def _is_named_both_ways(grid: Grid) -> bool:
    corner, *across = grid.top
    down, wide = list(grid.cells[1 : grid.width + 1, 0]), grid.width > _WIDEST_EDGE_LIST
    # The first row and column of any symmetric matrix agree, so a number in the corner speaks against names.
    if len(set(across)) < 2 or "" in across or is_number(corner):
        return False
    if not corner and (wide or (len(grid) == grid.width and _has_like_names_or_no_loops(grid))):
        return len(set(across)) == len(across) or across == down
    return len(grid) <= grid.width and len(down) > 1 and set(down) <= set(across)


def _has_like_names_or_no_loops(grid: Grid) -> bool:
    return any(map(heads, grid.cells[1:, 0], grid.top[1:], range(grid.width))) or _is_hollow(
        grid.cells[1:, 1:]
    )


def judge_names_on_top(grid: Grid) -> bool:
    worded = not _are_numbers(grid.cells[0, 1:]) and len(grid) != grid.width - 1
    return _is_named_both_ways(grid) or len(grid) == grid.width + 1 or worded


def judge_names_in_front(grid: Grid, headed: bool) -> bool:
    body = grid.under(headed)
    first = body.cells[:, 0]
    one_more = body.width == len(body) + 1 and (headed or has_row_numbers(body))
    worded = len(set(first)) == len(first) > 1 and "" not in first and number_share(first) < Share.HALF
    return (headed and _is_named_both_ways(grid)) or one_more or worded


def judge_two_mode_header(grid: Grid) -> bool:
    return not all(map(is_number, grid.cells[0])) and bool((grid.cells[0] == "").sum() <= 1)


def two_mode_or(grid: Grid, otherwise: str) -> tuple[str, str | None]:
    """'two-mode' if rows and columns have different names, and the cells are ticks or sparse counts.

    Yes-or-no measurements look the same, so the reading that is not taken is returned too, as the rival.
    """
    if min(grid.cells.shape) < _SMALLEST:
        return otherwise, None
    row, column = _totals(grid, two_mode=True)
    grid = Grid(grid.cells[: len(grid) - row, : grid.width - column], grid.lines)
    inner = grid.cells[1:_CORNER, 1:_CORNER]
    dirty = _count_dirty(inner)
    holds = _two_mode_cells(inner, dirty)
    if not holds or not _has_two_sides(grid) or _is_misnamed_matrix(grid):
        return otherwise, None
    corner = Column(grid.top[0], grid.cells[1:, 0])
    of_members = corner.says(f"{words.MEMBER}|rowlabels") or not (corner.name or corner.counts_rows)
    if otherwise == "rows" and (dirty or _may_be_measured(grid, holds, of_members)):
        return "rows", "two-mode"
    sure = holds == "ticks" or otherwise == "matrix" or of_members or corner.says("names?")
    return ("two-mode", "rows") if sure else (otherwise, None)


def _two_mode_cells(inner: np.ndarray, dirty: int) -> str:
    """'ticks', 'counts', or '' if the cells are neither. `dirty` of them are stray."""
    if is_among(inner, words.NO).all() or dirty > _MOST_DIRTY * inner.size:
        return ""
    if (~is_among(inner, words.YES | words.NO)).sum() == dirty:
        return "ticks"
    return "counts" if is_among(inner, words.ZEROS).mean() >= Share.SOME else ""


def _count_dirty(inner: np.ndarray) -> int:
    """The cells that are neither yes, no nor a count."""
    return sum(not cell.isdecimal() for cell in inner[~is_among(inner, words.YES | words.NO)])


def _may_be_measured(grid: Grid, holds: str, of_members: bool) -> bool:
    inner = grid.cells[1:_CORNER, 1:_CORNER]
    if holds == "ticks" and not inner[is_among(inner, words.NO)].any():
        return False  # As measurements, ticks among empty cells would all be equal.
    return (
        holds != "ticks" or not of_members or any(words.is_one_of(words.TOPIC, name) for name in grid.top[1:])
    )


def _has_two_sides(grid: Grid) -> bool:
    (corner, *across), side = grid.top, grid.cells[1:, 0]
    cells_on_top = across != list(numbered(len(across))) and not (words.ZEROS | words.TICKS).isdisjoint(
        across
    )
    names = [*side, *across]
    if is_number(corner) or "" in names or len(set(names)) < len(names) or cells_on_top:
        return False
    roles = f"{words.CLASS}|{words.WEAK_CLASS}|{words.WEIGHT}"
    return not any(words.is_one_of(roles, name) for name in across if len(name) > 1)


def _is_misnamed_matrix(grid: Grid) -> bool:
    if len(grid) != grid.width:
        return False
    hollow = not grid.top[0] and is_among(grid.cells.diagonal()[1:], words.NO).all()
    return bool(hollow) or all(map(heads, grid.cells[1:, 0], grid.top[1:], range(grid.width)))
