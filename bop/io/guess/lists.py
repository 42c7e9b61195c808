"""Whether a table lists each node's neighbours, and how: under a title, padded with marks, or packed."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain

import numpy as np

from bop.io import words
from bop.io.build.lists import LIST_SEPARATORS, unpacked, with_whole_numbers
from bop.io.cells import is_among, is_number
from bop.io.guess import margins
from bop.io.guess.column import Column
from bop.io.guess.evidence import Rows, Seen, Share
from bop.io.guess.header import first_row, is_pandas_header, lacks_a_heading
from bop.io.plan import Verdict
from bop.io.tables.grid import Grid
from bop.support.phrases import shown

_NETWORKX_STAMP = re.compile(r"# GMT \w{3} \w{3} ")  # Only its adjacency lists have one.
_SUFFIXES = {".sif": "sif", ".adjlist": "adjacency"}
_FILLERS = {"N/A", "0", "-1", "-9", "-99", *words.NOT_AVAILABLE, *words.DASHES}
_MOST_TITLES = 3
_MOST_REPEATING = 0.1  # The share of lists that may name a neighbour twice.


def layout(grid: Grid, suffix: str) -> tuple[str, str | None]:
    """'adjacency', 'sif' or 'edges', and any rival. In a list the cells after the second are nodes too."""
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix], None
    stamped = any(map(_NETWORKX_STAMP.match, grid.comments[:3])) and len(set(grid.cells[:, 0])) == len(grid)
    titles = margins.title_rows(grid)
    if stamped or _is_survey(grid) or (titles and _is_survey(grid.under(titles))):
        return "adjacency", None
    top = grid.head(Seen.ROWS_FOR_NODES)
    if grid.width < 3 or len(grid) < 2 or _is_led_by_times_or_row_names(top):
        return "edges", None
    if _is_sif(top):
        return "sif", None
    return _layout_by_nodes(grid, top) if _could_list(top) else ("edges", None)


def _heads(grid: Grid) -> list[str]:
    return [cell.removesuffix(":") for cell in grid.cells[:, 0]]


def _further(grid: Grid) -> list[str]:
    """The filled cells after the second column."""
    return grid.cells[:, 2:][grid.cells[:, 2:] != ""].tolist()


def _is_led_by_times_or_row_names(top: Grid) -> bool:
    cells = top.cells
    if Column("", cells[1:, 0]).dated or (
        lacks_a_heading(top) and set(cells[0, :-1]).isdisjoint(cells[1:].ravel())
    ):
        return True
    even = top.widths.min() == top.widths.max()
    return even and Column("", cells[:, 0]).like_clock and set(cells[:, 0]).isdisjoint(cells[:, 1:].ravel())


def _is_sif(top: Grid) -> bool:
    """Whether rows of several lengths have one of a few relations between a node and its targets."""
    relations = set(top.cells[:, 1]) - {""}
    if top.widths.min() == top.widths.max() or 2 in top.widths or len(relations) > max(1, len(top) // 2):
        return False
    heads, further = set(_heads(top)), set(_further(top))
    return not relations & (heads | further) and not any(map(is_number, relations)) and bool(heads & further)


def _could_list(top: Grid) -> bool:
    """Whether the rows could be adjacency lists: some go past two cells, and none repeats a neighbour.

    A node may start several rows only if the rows have at least three lengths and no gaps.
    """
    if len(set(top.cells[:, 0])) < len(top) and (len(set(top.widths.tolist())) < 3 or top.has_gaps):
        return False
    rows = ([cell for cell in row if cell] for row in top.cells[: Seen.ROWS, 1:].tolist())
    return bool(_further(top)) and all(len(set(row)) == len(row) for row in rows)


def _layout_by_nodes(grid: Grid, top: Grid) -> tuple[str, str | None]:
    """Choose between adjacency lists and edges, by how many cells after the second column name nodes."""
    if all(cell.endswith(":") for cell in top.cells[:, 0]):
        return "adjacency", None
    nodes, further, widths = {*_heads(grid), *grid.cells[:, 1]}, _further(top), set(top.widths.tolist())
    share, numbers = sum(map(nodes.__contains__, further)) / len(further), all(map(is_number, further))
    if len(widths) == 1:
        return _layout_of_even_rows(top, numbers) if share == 1 and len(top) > top.width else ("edges", None)
    like_weights = numbers and 2 * len(set(further)) < min(len(further), len(nodes))
    if len(set(_heads(top))) < len(top) and (share < Share.NEARLY_ALL or like_weights):
        return "edges", None
    return _layout_of_ragged_rows(widths, share, numbers)


def _layout_of_ragged_rows(widths: set[int], share: float, numbers: bool) -> tuple[str, str | None]:
    if share < (Share.SOME if len(widths) > 2 else Share.MOST):
        return "edges", None
    return "adjacency", "edges" if numbers and widths == {2, 3} else None


def _layout_of_even_rows(top: Grid, numbers: bool) -> tuple[str, str | None]:
    """Choose between adjacency lists and edges, for rows of one length in which every cell names a node.

    With numbered nodes that may be chance: in '1 2 3', the 3 may be a weight. Lists then need more evidence:
    every link is returned, or there are over three columns and each has many values.
    """
    arcs = {(row[0], cell) for row in top.cells.tolist() for cell in row[1:]}
    mutual = len(top) >= Rows.FEW and all(one != two and (two, one) in arcs for one, two in arcs)
    spread = min(len(set(column)) for column in top.cells.T) >= max(len(top) / 3, 4)
    if mutual or not numbers or (spread and top.width > 3):
        return "adjacency", None
    return "edges", "adjacency" if spread and len(top) > Rows.ENOUGH else None


def _is_survey(grid: Grid) -> bool:
    listed = _is_headed_as_lists(grid) or judge_list_separator(grid) or _is_padded(grid)
    return bool(listed or judge_attribute_columns(grid))


def _has_header(grid: Grid) -> bool:
    """Whether the first row's cells occur nowhere else, and are words for nodes or stand over numbers."""
    first, rest = [cell for cell in grid.cells[0] if cell], grid.cells[1 : Seen.ROWS_FOR_NODES]
    if _numbers_columns(grid):
        return True
    if not len(rest) or any(map(is_number, first)) or not set(first).isdisjoint(rest.ravel()):
        return False
    named = words.is_one_of(f"{words.NODE}|{words.MEMBER}|source|ego|from", first[0]) and len(first) > 1
    return named or all(map(is_number, rest[: Seen.CELLS, 0])) or _names_neighbours(grid.cells[0])


def _numbers_columns(grid: Grid) -> bool:
    """Whether the first row is 0, 1, 2 as pandas writes it, or V1, V2, V3 as R does, and cannot be a list."""
    first, rest = grid.cells[0], grid.cells[1 : Seen.ROWS_FOR_NODES]
    if not len(rest) or grid.width < 3:
        return False
    if is_pandas_header(first):
        floats = any(cell.endswith(".0") for cell in rest[:, -1])
        return "0" in rest[:, 0] or floats or not any(map(is_number, rest[:, 0]))
    from_r = any(list(first) == [f"{letter}{at + 1}" for at in range(grid.width)] for letter in "VX")
    return (not first[0] and is_pandas_header(first[1:])) or (from_r and set(first).isdisjoint(rest.ravel()))


def _names_neighbours(header: np.ndarray) -> bool:
    """Whether the headings after the first are 'neighbours', or a series such as 'Friend 1', 'Friend 2'."""
    names = [name for name in header[1:] if name]
    if len(names) == 1:
        return words.says(words.NEIGHBOURS, names[0])
    stems = {re.sub(r"\d+", "#", name) for name in names}
    return len(stems) == 1 and "#" in min(stems) != re.sub(r"\d+", "#", header[0]) and len(min(stems)) > 1


def _is_neighbour(heading: str) -> bool:
    return words.says(rf"(?:{words.NEIGHBOUR})s?", re.sub(r"\d+", " ", heading))


def _is_headed_as_lists(grid: Grid) -> bool:
    """Whether the table is adjacency lists under a header such as 'Name, Friend 1, Friend 2'.

    The cells must name many of the rows' nodes, which rules out scores from 1 to 5 under Q1 … Q8.
    """
    if len(grid) < 4 or grid.width < 3 or not _names_neighbours(grid.cells[0]) or not _has_header(grid):
        return False
    rows = _listed(grid.under(1), headed=True)
    # Full rows of numbers are as likely to be measurements, or edges behind their own ids.
    full = sum(len(row) < grid.width - 1 for row in rows) < Share.FEW * len(rows)
    if full and not _is_neighbour(grid.cells[0, 1]) and all(map(is_number, chain(*rows))):
        return False
    return _are_neighbours(rows, grid.cells[1:, 0], Share.MOST)


def _is_padded(grid: Grid) -> bool:
    """Whether lists of many lengths are filled up to one, as R and pandas write them, under any header."""
    if len(grid) <= Rows.FEW or grid.width < 4:
        return False
    headed = _has_header(grid)
    body = grid.under(headed)
    top = body.head(Seen.ROWS)
    if len(set(top.cells[:, 0])) < len(top) or not (_numbers_columns(grid) or judge_fillers(top, False)):
        return False
    ended, rows = is_among(top.cells[:, 1:], {"", *judge_fillers(top, headed)}), _listed(body, headed)
    varied = len(set(map(len, rows))) > 2 and bool((ended[:, :-1] <= ended[:, 1:]).all())
    return varied and _are_neighbours(rows, body.cells[:, 0], Share.NEARLY_ALL)


def _listed(body: Grid, headed: bool) -> list[list[str]]:
    """The neighbours on each of the first rows."""
    top = with_whole_numbers(body.head(Seen.ROWS))
    none = {"", *judge_fillers(top, headed)} - set(body.cells[:, 0])
    return [[cell for cell in row if cell not in none] for row in top.cells[:, 1:].tolist()]


def _are_neighbours(rows: list[list[str]], first_column: np.ndarray, share: float) -> bool:
    """Whether `rows` look like lists of neighbours, given the nodes in the table's `first_column`.

    At least this `share` of their cells must be among those nodes, few rows may repeat a cell, and there must
    be at least one different cell for every three nodes.
    """
    heads, listed = {cell.removesuffix(".0") for cell in first_column}, list(chain(*rows))
    repeating = sum(len(set(row)) < len(row) for row in rows) > _MOST_REPEATING * len(rows)
    among_heads = sum(cell in heads for cell in listed) >= share * len(listed)
    return among_heads and not repeating and 3 * len(set(listed)) >= min(len(heads), len(rows))


def judge_attribute_columns(grid: Grid) -> list[int]:
    """Beside lists under 'Friend 1', 'Friend 2' or 'Friends', the columns that are about each node."""
    top = grid.cells[0]
    others = [at + 1 for at in range(1, grid.width) if not _is_neighbour(top[at])]
    if not 0 < len(others) < grid.width - 1 or not all(top[at - 1] for at in others):
        return []
    lists = grid.without_columns(others)
    listed = _is_headed_as_lists(lists) or (_names_neighbours(lists.cells[0]) and judge_list_separator(lists))
    return others if listed and len(set(grid.cells[:, 0])) == len(grid) else []


def judge_fillers(body: Grid, headed: bool) -> list[str]:
    """The marks with which a survey fills the places of neighbours that were not named.

    No list names a neighbour twice, so whatever ends several rows twice over is such a mark.
    """
    last, listed = body.cells[:, -1], body.cells[:, 1:]
    twice = Counter(last[last == body.cells[:, -2]].tolist() if body.width > 2 else ())
    marks = {mark for mark, rows in twice.items() if mark and rows > 1} | (
        set(last) & _FILLERS if headed else set()
    )
    return [
        mark
        for mark in sorted(marks - set(body.cells[:, 0]))
        if ((listed[:, :-1] != mark) | is_among(listed[:, 1:], {mark, ""})).all()  # No node comes after it.
    ]


def judge_list_separator(grid: Grid) -> str | bool:
    """The mark between the nodes in a second column of lists such as 'b; c' or '[2, 3]', or False."""
    if grid.width != 2 or len(grid) < 3 or not re.search(r"[,;| ]", "".join(grid.cells[1 : Seen.CELLS, 1])):
        return False
    heads = set(grid.cells[:, 0])
    for mark in LIST_SEPARATORS if len(heads) == len(grid) else ():
        parts = unpacked(grid, mark).cells[1:, 1:]
        parts = parts[(parts[:, 1:] != "").any(axis=1)]
        if len(parts) and is_among(parts[parts != ""], heads).mean() >= Share.LARGE:
            return mark
    return False


def judge_title(grid: Grid) -> Iterator[Verdict]:
    """The rows above the lists. Any row could be a list, so a title shows only by standing apart."""
    rows = 0
    while rows < _MOST_TITLES and _starts_with_title(grid.under(rows)):
        rows += 1
    return margins.above(grid, rows)


def judge_lone_word(grid: Grid) -> Iterator[Verdict]:
    """A first row of one word may be a title, if nearly every other node has a neighbour."""
    if len(grid) > 3 and grid.widths[0] == 1 and _stands_apart(grid):
        named, heads = set(grid.cells[1:, 1:].ravel()), _heads(grid.rows(grid.widths == 1))
        if sum(head not in named for head in heads[1:]) <= Share.FEW * len(grid):
            doubt = f"Read {shown(grid.cells[0, 0])} as a node without edges, but it may be a title."
            yield Verdict([], [int(grid.lines[0])], doubt)


def judge_header(grid: Grid) -> Verdict:
    """Whether the first row is a header, by its words or because none of them is a node."""
    if _has_header(grid):
        return first_row(grid, True, note="the header")
    if len(grid) <= Rows.TINY_FILE or grid.widths[0] < 2 or not _stands_apart(grid):
        return Verdict(False)
    if set(grid.cells[1 : Seen.ROWS_FOR_NODES, 1:].ravel()) <= {"", *_heads(grid)[1:]}:
        return first_row(
            grid, True, "its names occur nowhere else, and every other node has a row", "the header"
        )
    return Verdict(False)


def _stands_apart(grid: Grid) -> bool:
    """Whether the first row starts with a word, and none of its words comes again, as with a title.

    Numbers are ignored, since the 1 of 'wave 1' may also be a node.
    """
    first = [cell.removesuffix(":") for cell in grid.cells[0]]
    named = {cell for cell in first if cell and not is_number(cell)}
    below = {cell.removesuffix(":") for cell in set(grid.cells[1 : Seen.ROWS_FOR_NODES].ravel())}
    return first[0] in named and named.isdisjoint(below)


def _starts_with_title(grid: Grid) -> bool:
    first = grid.cells[0, 0]
    if len(grid) > Rows.TINY_FILE and grid.widths[0] == 1 and first == str(len(grid) - 1):
        return first not in grid.cells[1:, 1:] or first in grid.cells[1:, 0]  # A count of the lists
    if len(grid) <= 3 or not _stands_apart(grid):
        return False
    if grid.lines[1] - grid.lines[0] > 1 and grid.lines[-1] - grid.lines[1] == len(grid) - 2:
        return True  # Only this row has an empty line under it.
    return _is_worded_as_title(grid, [cell for cell in grid.cells[0] if cell])


def _is_worded_as_title(grid: Grid, cells: list[str]) -> bool:
    if len(cells) == 1 and grid.widths[1] > 1 and _has_header(grid.under(1)):
        return True
    if len(cells) > 1 and _has_header(grid) and (grid.separator != " " or not _has_title_word(cells[:1])):
        return False
    heads = grid.cells[1 : Seen.CELLS, 0].tolist()
    return _is_unlike_heads(cells, heads[_MOST_TITLES:] or heads[-1:])


def _is_unlike_heads(cells: list[str], heads: list[str]) -> bool:
    numbered = all(is_number(head.removesuffix(":")) for head in heads)
    longer = len(cells[0].split()) > max(len(head.split()) for head in heads) + 1
    colon = cells[0].endswith(":") and not any(head.endswith(":") for head in heads)
    return numbered or longer or colon or (_has_title_word(cells) and not _has_title_word(heads))


def _has_title_word(cells: list[str]) -> bool:
    return any(words.says(words.TITLE, cell) for cell in cells)
