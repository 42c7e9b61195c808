"""Find the lines around a table that are not data: titles, units, totals and footnotes.

The `best` of each verdict here is a list of the numbers of the lines to leave out.
"""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from bop.io import words
from bop.io.cells import is_number, is_whole
from bop.io.guess.column import number_share
from bop.io.guess.evidence import Rows, Seen, Share
from bop.io.guess.header import find_header
from bop.io.plan import Verdict
from bop.io.tables.grid import Grid
from bop.support.phrases import counted, examples, shown

_MISSING = "|".join([*filter(None, map(words.key, words.MISSING)), "nd", "missing", "unknown"])
_MOST_HEADINGS, _MOST_SUMMARIES = 5, 8  # Rows
_ROUNDING = 1e-3  # How far a total may be from the sum, as a share of it.
_HALF_A_DIGIT = 0.51  # How far a rounded number may be from the true one, in units of its last digit.
_LARGEST_NUMBER = 1e100


def above(grid: Grid, row: int) -> Iterator[Verdict]:
    """The lines before this row, as a title."""
    if row:
        title = (" " if grid.separator == " " else ", ").join(filter(None, grid.cells[0]))
        note = f"Skipped {counted(row, 'line')} above the table, starting with {shown(title)}."
        yield Verdict(grid.lines[:row].tolist(), note=note)


def judge_title(grid: Grid) -> Iterator[Verdict]:
    header = find_header(grid)
    return above(grid, title_rows(grid) if header is None else header)


def title_rows(grid: Grid) -> int:
    """How many of the first rows hold a title: one cell, or words above a table of numbers."""
    counts = (grid.cells[: Seen.COLUMNS] != "").sum(axis=1)
    usual = np.bincount(counts[len(counts) // 2 :]).argmax()
    numeric = grid.separator == " " and all(map(is_number, grid.cells[len(counts) - 1, :usual]))
    for row, count in enumerate(counts):
        worded = not all(map(is_number, filter(None, grid.cells[row])))
        if not ((count == 1 and usual > 1) or (numeric and worded and count not in (usual, usual - 1))):
            return row
    return 0


def judge_headings(grid: Grid) -> Iterator[Verdict]:
    """Headings that span several columns of the header, and a row of dashes right under it."""
    rows = range(1, min(_MOST_HEADINGS + 1, len(grid) - 2))
    start = next((row for row in rows if _is_header(grid, row) and _is_spanned(grid, row)), 0)
    yield from above(grid, start)
    grid = grid.without(grid.lines[:start])
    if len(grid) < 3 or grid.width < 2 or any(map(is_number, grid.cells[0])):
        return
    marks = [cell for cell in grid.cells[1] if cell]
    diagonal = len(marks) == 1 and abs(len(grid) - grid.width) <= 1  # A matrix's node without edges
    if not diagonal and all(re.fullmatch(r":?[-–—=]+:?", cell) for cell in marks):
        yield Verdict([int(grid.lines[1])], note=f"Left out line {grid.lines[1]}, which holds only dashes.")


def _is_header(grid: Grid, row: int) -> bool:
    """Whether this row could be the header, under a title or under headings that span several columns.

    It must be nearly full of words, most of them different. Neither they nor the words above may recur in the
    first columns below, as the names of nodes would.
    """
    upper, header = grid.cells[:row], grid.cells[row]
    said, names = upper[upper != ""], header[header != ""]
    if len(names) < max(3, grid.width - 1) or 2 * len(set(names)) <= len(names):
        return False
    if any(is_number(cell) or words.is_one_of(_MISSING, cell) for cell in (*said, *names)):
        return False
    again = {*said, *names[: Seen.COLUMNS]}.intersection(grid.cells[row + 1 : Seen.ROWS, :4].ravel())
    return all(words.is_one_of(words.TOTAL, name) for name in again)  # A pivot table has totals both ways.


def _is_spanned(grid: Grid, row: int) -> bool:
    """Whether the rows above this one have so few cells that each heads several columns, or is a title."""
    header, body = grid.cells[row], grid.cells[row + 1 : Seen.ROWS, : Seen.COLUMNS]
    filled = grid.cells[:row] != ""
    gaps = (header != "").sum() - filled.sum(axis=1).max()
    spread = grid.rows([row - 1]).has_gaps
    over_numbers = any(
        name and number_share(cells) > Share.NEARLY_ALL for name, cells in zip(header, body.T, strict=False)
    )
    if gaps < 2:  # With so few gaps, the row above is more likely the header itself.
        return bool(gaps == 1 and spread and over_numbers and filled[-1, 0] and grid.width == 3)
    return spread or over_numbers


def judge_repeats(grid: Grid) -> Iterator[Verdict]:
    """The header again, as where several files were joined."""
    again = 1 + np.flatnonzero(grid.cells[1:, 0] == grid.cells[0, 0])
    again = again[(grid.cells[again] == grid.cells[0]).all(axis=1)]
    if len(again) and not any(map(is_number, grid.cells[0])):
        yield Verdict(
            grid.lines[again].tolist(), note=f"Skipped {counted(len(again), 'repeat')} of the header."
        )


def judge_footnotes(body: Grid) -> Iterator[Verdict]:
    """The last rows that hold only a sentence, of more words than any name in the first column."""
    start = len(body)
    while start > max(2, len(body) - _MOST_SUMMARIES) and not body.cells[start - 1, 1:].any():
        start -= 1
    longest = max([2, *(len(cell.split()) for cell in body.cells[: min(start, Seen.ROWS), 0])])
    for line, cell in zip(body.lines[start:].tolist(), body.cells[start:, 0], strict=True):
        if len(cell.split()) > longest:
            yield Verdict([line], note=f"Left out line {line}, a footnote: {shown(cell)}.")


def judge_unnamed(body: Grid, names: np.ndarray) -> Iterator[Verdict]:
    """Rows with R's NA in place of a node. Where R quotes names, it would quote one named NA."""
    missing = (names == "NA").any(axis=1) if "NA" in body.text else np.zeros(0, dtype=bool)
    if missing.any() and not missing.all() and '"NA"' not in body.text:
        others = names[~missing].ravel()
        quoted = body.text.lstrip().startswith('"') and all(
            f'"{name}"' in body.text for name in others[: Rows.FEW]
        )
        repeated = names.shape[1] == 1 and missing.sum() > 1  # A table of nodes lists each once.
        lines = body.lines[missing].tolist()
        if quoted or repeated or all(map(is_whole, others)):
            doubt = f"Left out {counted(len(lines), 'line')} with NA, R's mark for a missing node."
            yield Verdict(lines, [], doubt, formerly=[])
        elif all(name[:1].isalpha() and not name.isupper() for name in others[: Seen.CELLS]):  # No codes
            yield Verdict([], lines, "Kept 'NA' as a node, but it may be R's mark for a missing one.")


def judge_nulls(body: Grid, names: np.ndarray) -> Iterator[Verdict]:
    """Rows with a database's mark for a missing value in place of a node."""
    missing = (
        (names == words.DATABASE_NULL).any(axis=1) if words.DATABASE_NULL in body.text else np.zeros(0, bool)
    )
    if missing.any() and not missing.all():
        lines = body.lines[missing].tolist()
        yield Verdict(
            lines,
            [],
            f"Left out {counted(len(lines), 'line')} with \\N, a database's mark for a missing node.",
        )


def judge_summaries(
    body: Grid, headed: bool, may_go: np.ndarray | None = None, ends_given: bool = False
) -> Iterator[Verdict]:
    """Find the rows that are not data: units under the header, and totals or other statistics.

    `may_go` marks the rows that are safe to drop, such as those that lack an end; by default all are. Any
    other row is dropped only if both its name and its numbers show it to be a total. Even then it stays, with
    a doubt, if it names a node of another row or the user has named the ends.
    """
    may_go = np.ones(len(body), dtype=bool) if may_go is None else may_go
    if len(body) < 3 or not (may_go.any() or words.says(words.STATISTIC, _label(body.cells[-1]))):
        return
    numeric = [at for at in range(body.width) if number_share(body.cells[1 : Seen.CELLS, at]) > Share.MOST]
    proven = _proven_summaries(body, numeric, may_go)
    reasons = dict.fromkeys([*proven, *_totals(body, numeric)], "sums up the other rows")
    if headed and _holds_units(body.cells[0], numeric):
        reasons[0] = "gives the units of the columns"
    for row, reason in sorted(reasons.items()):
        line, cells = int(body.lines[row]), examples(filter(None, body.cells[row]))
        if may_go[row]:
            yield Verdict([line], note=f"Left out line {line}, which {reason}: {cells}.")
        elif row in proven:
            yield _judge_full_total(body, row, ends_given)


def _judge_full_total(body: Grid, row: int, ends_given: bool) -> Verdict:
    line, cells = int(body.lines[row]), examples(filter(None, body.cells[row]))
    names = {cell for cell in body.cells[row] if not is_number(cell)} - words.MISSING
    names = {name for name in names if not words.says(words.STATISTIC, name)}
    said = f"Left out line {line}, which sums up the other rows: {cells}."
    if not names:
        return Verdict([line], note=said)
    if ends_given or not names.isdisjoint(body.cells[:row].ravel()):
        return Verdict(
            [], [line], f"Kept line {line}, but it may sum up the other rows: {cells}.", formerly=[line]
        )
    return Verdict([line], [], said, said)


def _holds_units(row: np.ndarray, numeric: list[int]) -> bool:
    """Whether a row gives units, such as 'kg' and 'cm', over the `numeric` columns.

    Marks for a missing value, and cells that start like a number, are not units. A single unit counts only if
    the other columns' cells are empty or say something like 'unit'.
    """
    units = {row[at] for at in numeric} - words.MISSING
    units = {unit for unit in units if unit[0] != "#" and not words.is_one_of(_MISSING, unit)}
    if not units or any(re.match(r"[-+<>~$€£]?\s*[.,]?\d(?!/|0[\^⁰³⁶⁹])", unit) for unit in units):
        return False
    return len(units) > 1 or all(
        words.is_one_of("|units?|text|name", cell) for cell in np.delete(row, numeric)
    )


def _totals(body: Grid, numeric: list[int]) -> list[int]:
    """Rows at either end that are named as totals, or a last one that holds the sums of the columns."""
    rows = _named_totals(body) or ([len(body) - 1] if _holds_sums(body, numeric) else [])
    if words.is_one_of(words.TOTAL, _label(body.cells[0])):
        rows.append(0)
    labels = {row: _label(body.cells[row]) for row in rows}
    # A word that other rows have too, such as the grade 'average', is a value.
    others = set(np.delete(body.cells[:, :3], rows, axis=0).ravel()) if rows else set()
    rows = [
        row for row in rows if not words.is_one_of(words.STATISTIC, labels[row]) or labels[row] not in others
    ]
    if "grandtotal" in (words.key(labels[row]) for row in rows):  # Excel heads subtotals 'North Total'.
        rows += [row for row, cells in enumerate(body.cells) if _label(cells).endswith(" Total")]
    return rows


def _named_totals(body: Grid) -> list[int]:
    """The last rows, if they are named as statistics, from the first that is surely one, such as 'Total'.

    'Max' and 'SD' may be a person and a state, so they count only below such a row.
    """
    rows: list[int] = []
    for row in range(len(body) - 1, max(1, len(body) - 1 - _MOST_SUMMARIES), -1):
        if not words.is_one_of(words.STATISTIC, label := _label(body.cells[row])):
            break
        rows = list(range(row, len(body))) if words.is_one_of(words.TOTAL, label) else rows
    return rows


def _label(row: np.ndarray) -> str:
    return next((cell for cell in row[:3] if cell and not is_number(cell)), "")


def _proven_summaries(body: Grid, numeric: list[int], may_go: np.ndarray) -> list[int]:
    """The last rows, if their numbers prove them to be a summary, such as the sums or means of the rest.

    Going up from the end, it tries each row that is named as a statistic, or has no name and `may_go`. The
    highest whose numbers fit is returned, with all rows under it.
    """
    filled = (body.cells[: min(Seen.CELLS, len(body) - 2)] != "").all(axis=0)
    naming = [at for at in np.flatnonzero(filled).tolist() if at not in numeric] or [0]
    rows: list[int] = []
    for row in range(len(body) - 1, max(2, len(body) - 1 - _MOST_SUMMARIES), -1):
        label = _label(body.cells[row]) or _label(body.cells[row, ::-1])
        if not (words.says(words.STATISTIC, label) or (may_go[row] and not body.cells[row, naming].any())):
            break
        if _is_statistic(body.cells[: row + 1], numeric, label, bool(may_go[row])):
            rows = list(range(row, len(body)))
    return rows


def _is_statistic(cells: np.ndarray, numeric: list[int], label: str, may_go: bool) -> bool:
    """Whether the last row holds one statistic of every column, or is called a total and holds a sum."""
    if may_go and words.is_one_of("count|n", label) and str(len(cells) - 1) in cells[-1]:
        return True
    named = words.says(words.STATISTIC, label)
    found = (_statistics_matched(cells[:, at], named) for at in numeric[: Seen.COLUMNS])
    if not (matches := [each for each in found if each is not None]):
        return False
    counts = np.sum(matches, axis=0)
    called_total = words.key(label) == "all" or words.says(words.TOTAL, label)
    if counts[0] and called_total and label not in cells[:-1, :3]:
        return True
    return bool(may_go and (counts[0] == len(matches) or counts.max() == len(matches) > 1))


def _statistics_matched(column: np.ndarray, named: bool) -> np.ndarray | None:
    """Which statistics of a column its last cell equals, allowing for rounding; None if it cannot be told.

    The five flags are for the sum, mean, median, least and greatest. Unless the row is `named` as a
    statistic, only a sum or a mean with decimals counts, since the others easily match by chance.
    """
    values, last = _floats(column[:-1]), _floats(column[-1:])
    if not last or not values or len(values) < 3 or not np.ptp(values):
        return None
    decimals = len(re.split("[.,]", f"{column[-1]}.")[1])
    known = np.array([sum(values), np.mean(values), np.median(values), min(values), max(values)])
    close = np.isclose(last[0], known, rtol=1e-9, atol=_HALF_A_DIGIT * 10.0**-decimals)
    return close & [last[0] > max(values), named or decimals > 0, named, named, named]


def _floats(cells: Iterable[str]) -> list[float] | None:
    """The cells that are not empty, if all are finite numbers."""
    try:
        values = [float(cell.replace(",", ".")) for cell in cells if cell]
    except ValueError:
        return None
    return values if all(abs(value) < _LARGEST_NUMBER for value in values) else None


def _holds_sums(body: Grid, numeric: list[int]) -> bool:
    """Whether most numbers of the last row are the sums of at least three numbers above them."""
    sums = []
    for at in numeric[: Seen.COLUMNS]:
        if body.cells[-1, at] and (column := _floats(body.cells[:, at])):
            *values, last = column
            sums.append(np.count_nonzero(values) > 2 and abs(sum(values) - last) < _ROUNDING * abs(last))
    return bool(sum(sums) >= max(2, Share.MOST * len(sums)))


def ends_in_totals(cells: np.ndarray, names: str = words.TOTAL) -> bool:
    """Whether the last row of a table with names both ways has one of these names, or holds the sums."""
    if words.is_one_of(names, cells[-1, 0]):
        return True
    if is_number(cells[-1, 0]) or not 4 <= len(cells) <= Seen.ROWS_FOR_NODES:
        return False
    sums = []
    for column in cells.T[1 : Seen.COLUMNS]:
        values, last = _floats(filter(is_number, column[1:-1])), _floats(column[-1:])
        if values is None or last is None or abs(sum(values) - sum(last)) > _ROUNDING * abs(sum(last)):
            return False
        sums.append(np.count_nonzero(values) > 1)
    return bool(sum(sums) >= 2) and len(set(cells[-1, 1:])) > 1
