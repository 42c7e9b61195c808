"""The rows above adjacency lists. Any row could be a list, so a title shows only by standing apart."""

import re

from bop.io import words
from bop.io.cells import is_number
from bop.io.guesses import Guesses, Verdict
from bop.io.tables.grid import Grid
from bop.io.tables.survey_lists import has_header

_LOOKED_AT = 50_000
_MOST_TITLES = 3
_FEWEST_ROWS = 8  # Among fewer, a row that shares no node with the others is no surprise.


def without_title(grid: Grid, guesses: Guesses) -> Grid:
    """The lists from their header on, or from their first node."""
    rows = 0
    while rows < _MOST_TITLES and _starts_with_title(grid.rows(slice(rows, None))):
        rows += 1
    return grid.below(rows, guesses)


def judge_first_row(grid: Grid, sif: bool) -> Verdict:
    """Whether the first row is a header, by its words or because none of them is a node."""
    if sif or has_header(grid):
        return Verdict(not sif)
    if len(grid) <= _FEWEST_ROWS or grid.widths[0] < 2 or not _stands_apart(grid):
        return Verdict(False)
    rest = grid.cells[1:_LOOKED_AT]
    if set(rest[:, 1:].ravel()) <= {"", *(cell.removesuffix(":") for cell in grid.cells[1:, 0])}:
        return Verdict(True, False, "its names occur nowhere else, and every other node has a row")
    return Verdict(False)


def _stands_apart(grid: Grid) -> bool:
    """Whether no word of the first row comes again. A title's 'wave 1' may well have a node's number."""
    first = [cell.removesuffix(":") for cell in grid.cells[0]]
    named = {cell for cell in first if cell and not is_number(cell)}
    below = {cell.removesuffix(":") for cell in set(grid.cells[1:_LOOKED_AT].ravel())}
    return first[0] in named and named.isdisjoint(below)


def _starts_with_title(grid: Grid) -> bool:
    if len(grid) > _FEWEST_ROWS and grid.widths[0] == 1 and grid.cells[0, 0] == str(len(grid) - 1):
        return grid.cells[0, 0] not in grid.cells[1:, 1:] or grid.cells[0, 0] in grid.cells[1:, 0]  # A count
    if len(grid) <= 3 or not _stands_apart(grid):
        return False
    cells, heads = [cell for cell in grid.cells[0] if cell], grid.cells[1:200, 0].tolist()
    if grid.lines[1] - grid.lines[0] > 1 and grid.lines[-1] - grid.lines[1] == len(grid) - 2:
        return True  # Only this row has an empty line under it.
    if len(cells) == 1 and grid.widths[1] > 1 and has_header(grid.rows(slice(1, None))):
        return True
    if len(cells) > 1 and has_header(grid) and (grid.separator != " " or not _is_worded(cells[:1])):
        return False
    usual = heads[_MOST_TITLES:] or heads[-1:]
    if all(is_number(head.removesuffix(":")) for head in usual):
        return True
    longer = len(cells[0].split()) > max(len(head.split()) for head in usual) + 1
    colon = cells[0].endswith(":") and not any(head.endswith(":") for head in usual)
    return longer or colon or (_is_worded(cells) and not _is_worded(usual))


def _is_worded(cells: list[str]) -> bool:
    return any(re.fullmatch(words.TITLE, word) for cell in cells for word in words.parts(cell))
