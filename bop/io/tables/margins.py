"""Rows around a table that are not data: headings above the header, units under it, and totals."""

import re

import numpy as np

from bop.io import words
from bop.io.cells import is_number, number_share
from bop.io.guesses import Guesses
from bop.io.tables.grid import Grid
from bop.support.phrases import examples

TOTAL = (
    r"(?:grand|sub|column)?totals?|totaal|totale|totalgénéral|sum|summe|gesamt|gesamtergebnis|somme"
    r"|mean|average|avg|moyenne|gemiddelde|mittelwert"
)
_STATISTIC = rf"{TOTAL}|all|overall|median|min|max|minimum|maximum|sd|std|stdev|stddev|variance|count|n"
_MISSING = r"na|nan|nd|null|none|missing|unknown"
_LOOKED_AT = 50


def without_headings(grid: Grid, guesses: Guesses) -> Grid:
    """The table from its header on, and without a row of dashes right under that."""
    start = next((row for row in range(1, min(6, len(grid) - 2)) if _is_under_headings(grid, row)), 0)
    grid = grid.below(start, guesses)
    if len(grid) < 3 or grid.width < 2 or any(map(is_number, grid.cells[0])):
        return grid
    marks = [cell for cell in grid.cells[1] if cell]
    diagonal = len(marks) == 1 and abs(len(grid) - grid.width) <= 1  # A matrix's node without edges
    if diagonal or not all(re.fullmatch(r":?[-–—=]+:?", cell) for cell in marks):
        return grid
    guesses.note(f"Left out line {grid.lines[1]}, which holds only dashes.")
    return grid.rows(np.delete(np.arange(len(grid)), 1))


def _is_under_headings(grid: Grid, row: int) -> bool:
    """Whether a row is a header, below titles or below a few cells that each head several of its columns."""
    above, header, body = grid.cells[:row], grid.cells[row], grid.cells[row + 1 : 1000, :_LOOKED_AT]
    said, names, counts = above[above != ""], header[header != ""], (above != "").sum(axis=1)
    if (
        len(names) < max(3, grid.width - 1)
        or counts.max() > len(names) - 2
        or 2 * len(set(names)) <= len(names)
    ):
        return False
    if any(is_number(cell) or words.is_one_of(_MISSING, cell) for cell in (*said, *names)):
        return False
    if not {*said, *names[:_LOOKED_AT]}.isdisjoint(body[:, :4].ravel()):
        return False
    spread = counts[-1] < grid.width - (above[-1] != "")[::-1].argmax()
    over_numbers = any(
        name and number_share(cells) > 0.9 for name, cells in zip(header, body.T, strict=False)
    )
    return bool(spread or over_numbers)


def without_margins(body: Grid, guesses: Guesses, headed: bool, may_go: np.ndarray | None = None) -> Grid:
    """The rows under a header, less a row of units and rows of totals. A row stays unless it `may_go`."""
    may_go = np.ones(len(body), dtype=bool) if may_go is None else may_go
    if len(body) < 3 or not may_go.any():
        return body
    numeric = [at for at in range(body.width) if number_share(body.cells[1:200, at]) > 0.7]
    dropped = dict.fromkeys(_totals(body, numeric), "sums up the other rows")
    if headed and _holds_units(body.cells[0], numeric):
        dropped[0] = "gives the units of the columns"
    rows = sorted(row for row in dropped if may_go[row])
    for row in rows:
        cells = examples(filter(None, body.cells[row]))
        guesses.note(f"Left out line {body.lines[row]}, which {dropped[row]}: {cells}.")
    return body.rows(np.delete(np.arange(len(body)), rows)) if rows else body


def _holds_units(row: np.ndarray, numeric: list[int]) -> bool:
    """Whether words stand over every column of numbers, and are not one mark for missing values."""
    units = {row[at] for at in numeric} - {"", "?", "-", "–", "."}
    units = {unit for unit in units if unit[0] != "#" and not words.is_one_of(_MISSING, unit)}
    if not units or any(re.match(r"[-+<>~$€£]?\s*[.,]?\d(?!/)", unit) for unit in units):
        return False
    others = [cell for at, cell in enumerate(row) if at not in numeric and cell]
    return len(units) > 1 or all(words.is_one_of("|units?|text|name", cell) for cell in others)


def _totals(body: Grid, numeric: list[int]) -> list[int]:
    """Rows at either end that are named as totals, or a last one that holds the sums of the columns."""

    def label(row: int) -> str:
        cells = (cell for cell in body.cells[row, :3] if cell and not is_number(cell))
        return next(cells, "")

    last = len(body) - 1
    block: list[int] = []
    while len(block) < min(8, last - 1) and words.is_one_of(_STATISTIC, label(last - len(block))):
        block.append(last - len(block))
    # 'Max' and 'SD' may be a person and a state, so they count only after a row that is surely a total.
    while block and not words.is_one_of(TOTAL, label(block[-1])):
        block.pop()
    rows = block or ([last] if _holds_sums(body, numeric) else [])
    rows += [0] if words.is_one_of(TOTAL, label(0)) else []
    if not rows:
        return []
    # A word that other rows have too, such as the grade 'average', is a value.
    others = set(np.delete(body.cells[:, :3], rows, axis=0).ravel()) - {""}
    return [row for row in rows if not words.is_one_of(_STATISTIC, label(row)) or label(row) not in others]


def _holds_sums(body: Grid, numeric: list[int]) -> bool:
    """Whether most numbers of the last row are the sums of at least three numbers above them."""
    sums = []
    for at in numeric[:_LOOKED_AT]:
        try:
            *values, last = (float(cell.replace(",", ".")) for cell in body.cells[:, at] if cell)
        except ValueError:
            continue
        if body.cells[-1, at]:
            sums.append(np.count_nonzero(values) > 2 and last != 0 and abs(sum(values) / last - 1) < 1e-3)
    return bool(sum(sums) >= max(2, 0.75 * len(sums)))
