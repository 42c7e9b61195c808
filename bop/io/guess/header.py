"""Whether the first row of a table is data, a header or a line of counts."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from bop.io import words
from bop.io.cells import is_number, is_whole
from bop.io.guess.column import Column, number_share
from bop.io.guess.evidence import Rows, Seen, Share
from bop.io.plan import Verdict
from bop.io.tables.grid import Grid
from bop.support.phrases import examples

_ROLE_WORDS = "|".join([words.SOURCE, words.TARGET, words.NODE, words.WEIGHT, words.COST])
_has_digit = re.compile(r"\d").search


def find_header(grid: Grid) -> int | None:
    """The row, among the first, that names a source and a target column."""
    if grid.headed:
        return 0
    filled = (grid.cells[: Seen.TOP_ROWS + 1] != "").sum(axis=1)
    for row, cells in enumerate(grid.cells[: Seen.TOP_ROWS]):
        if not any(map(is_number, cells)) and words.find_ends(cells):
            sentence = grid.separator == " " and row + 1 < len(grid) and filled[row] > filled[row + 1] + 1
            among_words = row > 0 and filled[:row].min() == filled[row]  # An edge from 'from' to 'to'
            if not sentence and not among_words:
                return row
    return None


def first_row(grid: Grid, headed: bool, reason: str = "", note: str = "") -> Verdict:
    """The verdict that the first row is, or is not, a header.

    A `reason` is a sign that it is one. Giving it adds a doubt, whichever way the verdict goes.
    """
    row = f"Read the first row, {examples(filter(None, grid.cells[0]))}, as"
    reading = "a header, since" if headed else "data, although"
    return Verdict(headed, not headed, reason and f"{row} {reading} {reason}.", note and f"{row} {note}.")


def judge_edge_header(grid: Grid) -> Verdict:
    if counts := _judge_counts(grid):
        return counts
    if find_header(grid) == 0:
        return Verdict(True)
    headed, reason = _differs_from_edges(grid.cells[0], grid.cells[1:])
    if len(grid) == 1 and grid.width > 3 and not headed and not any(map(is_number, grid.cells[0])):
        reason = "it looks like a header without data"
    verdict = first_row(grid, headed, reason, "the header" if headed else "an edge, not a header")
    if is_pandas_header(grid.cells[0]) and not all(map(str.isdecimal, grid.cells[: Seen.CELLS + 1, :2].flat)):
        return replace(verdict, formerly=None if headed else True)  # Before 1.3.0 a word made it one.
    return verdict


def _differs_from_edges(first: np.ndarray, rest: np.ndarray) -> tuple[bool, str]:
    """Whether the first row of an edge list is a header, and the reason for any doubt, or ''.

    A header is unlike the rows under it, as words over numbers are. An edge is spelt like them, and usually
    has a node that comes again.
    """
    if len(rest) and len(first) > 2 and not first[0] and first[1:].all():
        return True, ""
    recurs = any(name and (rest[:, :4] == name).any() for name in first[:2])
    if is_pandas_header(first) and len(rest):
        return _judge_pandas_header(first, rest, recurs)
    if recurs:
        return False, ""
    named = words.find_twins(first) or words.find(words.WEIGHT, first[2:]) or words.is_node_header(first)
    if named or _stands_over_numbers(first, rest):
        return True, ""
    return _judge_lone_first_row(first, rest) if len(rest) >= 3 else (False, "")


def is_pandas_header(first: np.ndarray) -> bool:
    return list(first) == [str(at) for at in range(len(first))]


def _stands_over_numbers(first: np.ndarray, rest: np.ndarray) -> bool:
    for name, column in zip(first[: Seen.COLUMNS], rest[: Seen.CELLS].T, strict=False):
        if name and not is_number(name) and number_share(column) > Share.NEARLY_ALL:
            return True
        if name and len(rest) > 3 and not _has_digit(name) and all(map(_has_digit, column)):
            return True
    return False


def _judge_lone_first_row(first: np.ndarray, rest: np.ndarray) -> tuple[bool, str]:
    """Whether a first row whose two names never come again is a header, and the reason for any doubt.

    It may also be an edge that touches no other. That is likelier if it is spelt like the rows under it, or
    if many of those touch no other either.
    """
    nodes = rest[: Seen.CELLS, :2].ravel()
    if all(map(is_number, first[:2])) and not number_share(nodes):
        return True, "no node below it is a number"
    if any(map(is_number, first)) or (rest[:, 2:] == first[2:]).any():
        return False, ""
    styles = set(map(_style, nodes))
    unlike = len(rest) >= Rows.FEW and len(styles) == 1 and styles.isdisjoint(map(_style, first[:2]))
    if unlike or any(words.is_one_of(_ROLE_WORDS, name) for name in first if len(name) > 2):
        return True, ""
    if _has_lone_edges(rest):
        return False, ""
    return not _are_codes_like(first[:2], nodes), "its names occur nowhere else"


def _judge_counts(grid: Grid) -> Verdict | None:
    """Whether the first row gives the numbers of nodes and edges, as in Matrix Market."""
    first, rest = [cell for cell in grid.cells[0] if cell], grid.cells[1:]
    if len(rest) < 3 or not 2 <= len(first) <= 3 or not all(map(is_whole, first)):
        return None
    numbers = [int(cell) for cell in first]
    if len(rest) not in (numbers[1], numbers[-1], 2 * numbers[1]):
        return None
    return _judge_node_count(grid, max(numbers[:-1]) if len(rest) == numbers[-1] else numbers[0])


def _judge_node_count(grid: Grid, stated: int) -> Verdict | None:
    names, ends = set(grid.cells[1:, :2].ravel().tolist()), set(grid.cells[0, :2])
    highest = max(map(int, filter(is_whole, names)), default=len(names))
    if stated < highest and stated != len(names):
        return None
    if stated in (len(names), highest, highest + 1) and (not ends & names or len(grid) > Rows.MANY + 1):
        return Verdict(True)
    return first_row(grid, not ends <= names, "it could give the numbers of nodes and edges")


def _judge_pandas_header(first: np.ndarray, rest: np.ndarray, recurs: bool) -> tuple[bool, str]:
    """Whether a first row of 0, 1 or 0, 1, 2 is a header, and the reason for any doubt.

    pandas heads unnamed columns so, but 0 to 1 is also the commonest first edge. `recurs` is whether 0 or 1
    comes again below.
    """
    top, reason = rest[: Seen.CELLS], "pandas heads columns with these numbers"
    fractions = len(first) > 2 and all("." in cell for cell in top[:, 2])
    numbered = all(np.mean(list(map(str.isdecimal, end))) > Share.MOST for end in top.T[:2])
    if fractions or len(first) > 3 or not numbered:
        return True, ""
    if not recurs and len(rest) >= 3 and not _has_lone_edges(rest):
        return True, reason
    pairs = rest[: Seen.ROWS_FOR_NODES, :2]
    if (rest[:, :2] == first[:2]).all(axis=1).sum() == 1 and len(set(map(tuple, pairs))) == len(pairs) > 2:
        return True, f"{reason}, and no other edge is listed twice"
    return False, ""


def _has_lone_edges(rows: np.ndarray) -> bool:
    """Whether it is common for an edge to touch no other, as a header would if it were taken for one."""
    pairs = rows[: Seen.ROWS_FOR_NODES, :2].tolist()
    seen = Counter(name for pair in pairs for name in pair)
    return sum(all(seen[name] == 1 for name in pair) for pair in pairs) > Share.FEW * len(pairs)


def _style(name: str) -> tuple[bool, bool]:
    """A name's style, to tell 'user_id' from 'Alice': whether it starts in lower case, and has a '_'."""
    return name[:1].islower(), "_" in name


def _are_codes_like(names: np.ndarray, nodes: np.ndarray) -> bool:
    """Whether the names are codes, such as 'Ab12', with letters and digits where some node has them."""

    def shape(name: str) -> str:
        return re.sub(
            r"\d+", "9", re.sub(r"[^\W\d]", lambda letter: "A" if letter[0].isupper() else "a", name)
        )

    shapes = set(map(shape, nodes))
    return all(shape(name) in shapes and (len(name) < 3 or _has_digit(name)) for name in names)


def lacks_a_heading(grid: Grid) -> bool:
    """Whether the first row is one cell shorter than most others, whose first cells all differ."""
    rest = grid.cells[1 : Seen.ROWS]
    return (
        grid.is_one_heading_short
        and (rest[:, -1] != "").mean() > Share.HALF
        and len(set(rest[:, 0])) == len(rest)
    )


def judge_row_names(grid: Grid, of_labels: bool) -> Verdict:
    """Whether the first column holds row names, when the header is one cell short.

    R's write.table gives row names no heading. The other reading is that the last column lacks its heading.
    """
    body = grid.under(1)
    if not lacks_a_heading(grid):
        return Verdict(False)
    if of_labels or has_row_numbers(body):
        return Verdict(True)
    return _judge_row_names_of_edges(grid, body) if grid.width > 2 else Verdict(False)


def _judge_row_names_of_edges(grid: Grid, body: Grid) -> Verdict:
    first, second, third = (Column("", body.cells[:, at]) for at in range(3))
    from_r = grid.text.lstrip().startswith('"') and f'\n"{body.cells[0, 0]}"' in grid.text
    numbers = first.integers is not None
    before_ends = numbers and (not second.numeric or words.is_one_of(words.WEIGHT, grid.cells[0, -2]))
    if from_r or before_ends:
        return Verdict(True)
    lead = second.overlap(third) - first.overlap(second)
    named = lead > 0 or (lead == 0 and numbers)
    doubt = f"The header is one cell short; read the first column as {'row names' if named else 'data'}."
    return Verdict(named, not named, doubt if abs(lead) < Share.SOME else "")


def has_row_numbers(grid: Grid) -> bool:
    """Whether the first column counts the rows. Those that R has quoted may have gaps."""
    first = grid.cells[: Seen.ROWS, 0]
    if not all(map(is_whole, first)):
        return False
    quoted = f'\n"{first[0]}"' in grid.text
    return bool((np.diff(first.astype(int)) > 0).all()) if quoted else Column("", first).counts_rows
