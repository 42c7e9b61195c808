"""Rows around a table that are not data: headings above the header, units under it, totals and footnotes."""

import re
from collections.abc import Iterable

import numpy as np

from bop.io import words
from bop.io.cells import is_number, number_share
from bop.io.guesses import Guesses
from bop.io.tables.grid import Grid
from bop.support.phrases import examples, shown

TOTAL = (
    r"(?:grand|sub|column)?totals?|totaal|totale|totalgénéral|sum|summe|gesamt|gesamtergebnis|somme"
    r"|mean|average|avg|moyenne|gemiddelde|mittelwert"
)
_STATISTIC = (
    rf"{TOTAL}|all|overall|median|min|max|minimum|maximum|sd|std|stdev|stddev|variance|count|n|σ"
    r"|se|sem|stderr|standard(?:deviation|error)|range"
)
_MISSING = r"na|nan|nd|null|none|missing|unknown"
_LOOKED_AT = 50
_MOST_SUMMARIES = 8
_LARGEST_MATRIX = 20_000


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
    if len(names) < max(3, grid.width - 1) or counts.max() >= len(names) or 2 * len(set(names)) <= len(names):
        return False
    if any(is_number(cell) or words.is_one_of(_MISSING, cell) for cell in (*said, *names)):
        return False
    again = {*said, *names[:_LOOKED_AT]}.intersection(body[:, :4].ravel())
    if not all(words.is_one_of(TOTAL, name) for name in again):  # A pivot table has totals both ways.
        return False
    spread = counts[-1] < grid.width - (above[-1] != "")[::-1].argmax()
    over_numbers = any(
        name and number_share(cells) > 0.9 for name, cells in zip(header, body.T, strict=False)
    )
    if counts.max() > len(names) - 2:  # With so few gaps, the row above is more likely the header itself.
        return bool(spread and over_numbers and above[-1, 0] and grid.width == 3)
    return bool(spread or over_numbers)


def without_margins(body: Grid, guesses: Guesses, headed: bool, may_go: np.ndarray | None = None) -> Grid:
    """The rows under a header, less a row of units and rows of totals.

    A row that `may_go` does not cover stays, unless both its name and its numbers show it to be a total.
    """
    may_go = np.ones(len(body), dtype=bool) if may_go is None else may_go
    if len(body) < 3 or not (may_go.any() or _says_statistic(_label(body.cells[-1]))):
        return body
    numeric = [at for at in range(body.width) if number_share(body.cells[1:200, at]) > 0.7]
    proven = _proven_summaries(body, numeric, may_go)
    dropped = dict.fromkeys([*proven, *_totals(body, numeric)], "sums up the other rows")
    if headed and _holds_units(body.cells[0], numeric):
        dropped[0] = "gives the units of the columns"
    rows = sorted(row for row in dropped if may_go[row] or row in proven)
    for row in rows:
        cells = examples(filter(None, body.cells[row]))
        guesses.note(f"Left out line {body.lines[row]}, which {dropped[row]}: {cells}.")
    return body.rows(np.delete(np.arange(len(body)), rows)) if rows else body


def without_footnotes(body: Grid, guesses: Guesses) -> Grid:
    """Less the last rows that hold only a sentence, of more words than any name in the first column."""
    start = len(body)
    while start > max(2, len(body) - _MOST_SUMMARIES) and not body.cells[start - 1, 1:].any():
        start -= 1
    longest = max([2, *(len(cell.split()) for cell in body.cells[: min(start, 1000), 0])])
    rows = [row for row in range(start, len(body)) if len(body.cells[row, 0].split()) > longest]
    for row in rows:
        guesses.note(f"Left out line {body.lines[row]}, a footnote: {shown(body.cells[row, 0])}.")
    return body.rows(np.delete(np.arange(len(body)), rows)) if rows else body


def _holds_units(row: np.ndarray, numeric: list[int]) -> bool:
    """Whether words stand over every column of numbers, and are not one mark for missing values."""
    units = {row[at] for at in numeric} - {"", "?", "-", "–", "."}
    units = {unit for unit in units if unit[0] != "#" and not words.is_one_of(_MISSING, unit)}
    if not units or any(re.match(r"[-+<>~$€£]?\s*[.,]?\d(?!/|0[\^⁰³⁶⁹])", unit) for unit in units):
        return False
    others = [cell for at, cell in enumerate(row) if at not in numeric and cell]
    return len(units) > 1 or all(words.is_one_of("|units?|text|name", cell) for cell in others)


def _totals(body: Grid, numeric: list[int]) -> list[int]:
    """Rows at either end that are named as totals, or a last one that holds the sums of the columns."""

    def label(row: int) -> str:
        return _label(body.cells[row])

    last = len(body) - 1
    block: list[int] = []
    while len(block) < min(_MOST_SUMMARIES, last - 1) and words.is_one_of(
        _STATISTIC, label(last - len(block))
    ):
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
    rows = [row for row in rows if not words.is_one_of(_STATISTIC, label(row)) or label(row) not in others]
    if any(words.key(label(row)) == "grandtotal" for row in rows):  # Excel heads subtotals 'North Total'.
        rows += [row for row, cells in enumerate(body.cells) if _label(cells).endswith(" Total")]
    return rows


def _label(row: np.ndarray) -> str:
    return next((cell for cell in row[:3] if cell and not is_number(cell)), "")


def _says_statistic(label: str) -> bool:
    return any(re.fullmatch(_STATISTIC, word) for word in (words.key(label), *words.parts(label)))


def _proven_summaries(body: Grid, numeric: list[int], may_go: np.ndarray) -> list[int]:
    """The last rows, from the first whose numbers are a statistic of the rows above, such as their means."""
    filled = (body.cells[: min(200, len(body) - 2)] != "").all(axis=0)
    naming = [at for at in np.flatnonzero(filled).tolist() if at not in numeric] or [0]
    rows: list[int] = []
    for row in range(len(body) - 1, max(2, len(body) - 1 - _MOST_SUMMARIES), -1):
        label = _label(body.cells[row]) or _label(body.cells[row, ::-1])
        if not (_says_statistic(label) or (may_go[row] and not body.cells[row, naming].any())):
            break
        if _is_statistic(body.cells[: row + 1], numeric, label, bool(may_go[row])):
            rows = list(range(row, len(body)))
    return rows


def _is_statistic(cells: np.ndarray, numeric: list[int], label: str, may_go: bool) -> bool:
    """Whether the last row holds one statistic of every column, or is called a total and holds a sum."""
    named, agree = _says_statistic(label), []
    if may_go and words.is_one_of("count|n", label) and str(len(cells) - 1) in cells[-1]:
        return True
    for at in numeric[:_LOOKED_AT]:
        values, last = _floats(cells[:-1, at]), _floats(cells[-1:, at])
        if last and values and len(values) > 2 and np.ptp(values):
            decimals = len(re.split("[.,]", f"{cells[-1, at]}.")[1])
            known = np.array([sum(values), np.mean(values), np.median(values), min(values), max(values)])
            close = abs(known - last[0]) <= 0.51 * 10.0**-decimals + 1e-9 * abs(known)
            agree.append(close * [last[0] > max(values), named or decimals > 0, named, named, named])
    if not agree:
        return False
    counts = np.sum(agree, axis=0)
    called_total = words.key(label) == "all" or any(re.fullmatch(TOTAL, word) for word in words.parts(label))
    if counts[0] and called_total and label not in cells[:-1, :3]:
        return True
    return bool(may_go and (counts[0] == len(agree) or counts.max() == len(agree) > 1))


def _floats(cells: Iterable[str]) -> list[float] | None:
    """The cells that are not empty, if all are finite numbers."""
    try:
        values = [float(cell.replace(",", ".")) for cell in cells if cell]
    except ValueError:
        return None
    return values if all(abs(value) < 1e100 for value in values) else None


def totals_at_edges(cells: np.ndarray, names: str = TOTAL) -> tuple[bool, bool]:
    """Whether the last row, and the last column, of a table with names both ways hold totals."""
    return _ends_in_totals(cells, names), _ends_in_totals(cells.T, names)


def _ends_in_totals(cells: np.ndarray, names: str) -> bool:
    """By one of these names, or under any other, such as 'All' or 'Degree', by the sums themselves."""
    if words.is_one_of(names, cells[-1, 0]):
        return True
    if is_number(cells[-1, 0]) or not 4 <= len(cells) <= _LARGEST_MATRIX:
        return False
    sums = []
    for column in cells.T[1:_LOOKED_AT]:
        values, last = _floats(filter(is_number, column[1:-1])), _floats(column[-1:])
        if values is None or last is None or abs(sum(values) - sum(last)) > 1e-3 * abs(sum(last)):
            return False
        sums.append(np.count_nonzero(values) > 1)
    return bool(sum(sums) >= 2) and len(set(cells[-1, 1:])) > 1


def _holds_sums(body: Grid, numeric: list[int]) -> bool:
    """Whether most numbers of the last row are the sums of at least three numbers above them."""
    sums = []
    for at in numeric[:_LOOKED_AT]:
        if body.cells[-1, at] and (column := _floats(body.cells[:, at])):
            *values, last = column
            sums.append(np.count_nonzero(values) > 2 and last != 0 and abs(sum(values) / last - 1) < 1e-3)
    return bool(sum(sums) >= max(2, 0.75 * len(sums)))
