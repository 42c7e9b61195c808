"""What the lines of a label file hold, and how they name the nodes."""

from collections.abc import Iterator

import numpy as np

from bop.io import words
from bop.io.build.labels import Nodes, whole_numbers
from bop.io.cells import is_among, is_number
from bop.io.guess import margins
from bop.io.guess.column import Column, Kind, examined, number_share
from bop.io.guess.evidence import ForNodeColumn, Rows, Seen, Share
from bop.io.guess.header import first_row, is_pandas_header, lacks_a_heading
from bop.io.plan import Verdict
from bop.io.tables.grid import Columns, Grid
from bop.support.phrases import examples, shown

_FIRST_COLUMNS = 20  # The column of nodes is among these.
_MEMBERS_FOR_EACH_LINE = 1.5


def judge_label_table(grid: Grid, nodes: Nodes) -> Verdict:
    """What a line holds: 'classes' for a class alone, 'communities', or 'nodes'."""
    if grid.width == 1 or _holds_classes_alone(grid, nodes):
        return Verdict("classes")
    cells = grid.cells[: Seen.ROWS, 1:]
    cells = cells[cells != ""].tolist()
    members = {cell for cell in cells if cell in nodes}
    if grid.width < 3 or sum(map(members.__contains__, cells)) < Share.NEARLY_ALL * len(cells):
        return Verdict("nodes")
    rows = (row[row != ""] for row in grid.cells[: Seen.COLUMNS])
    if len(members) > _MEMBERS_FOR_EACH_LINE * min(len(grid), Seen.ROWS) and all(
        len(set(row)) == len(row) for row in rows
    ):
        return Verdict("communities", "nodes", "Read each line as a community, whose members share a class.")
    return Verdict("nodes")


def _holds_classes_alone(grid: Grid, nodes: Nodes) -> bool:
    """Whether a file of several columns gives only classes, in node order, and names no nodes.

    It may be one row of classes, one-hot rows, or classes such as 'New York' that a space has split.
    """
    if len(grid) == 1 and grid.width == len(nodes.names) > 2:
        return True
    if len(grid) == len(nodes.names) > 2 and set(grid.cells[0]) == {"0", "1"}:
        return bool(is_among(grid.cells, {"0", "1"}).all())
    nameless = grid.separator == " " and not any(cell in nodes for cell in grid.cells[: Seen.CELLS].ravel())
    return nameless and len(set(map(tuple, grid.cells))) < len(grid)


def judge_column_title(grid: Grid, nodes: Nodes) -> Iterator[Verdict]:
    """Find a title above a bare column of classes.

    The first line is one if the column has too many rows, its text never recurs, and an empty line follows.
    """
    spare = len(grid) > _expected_rows(grid, nodes) and grid.cells[0, 0] not in grid.cells[1:, 0]
    return margins.above(grid, int(spare and grid.lines[1] > grid.lines[0] + 1))


def judge_column_header(grid: Grid, nodes: Nodes) -> bool:
    return _is_heading(grid) or (len(grid) == _expected_rows(grid, nodes) + 1 and _may_be_heading(grid))


def _expected_rows(grid: Grid, nodes: Nodes) -> int:
    """How many classes a bare column should have: one for each node.

    A list of edges omits nodes without edges. So if its nodes are numbered, the column is expected to reach
    the highest number, and may go further.
    """
    if nodes.ordered is not False or nodes.numbers is None:
        return len(nodes.names)
    listed, needed = len(grid) - _is_heading(grid), max(nodes.numbers) + (0 in nodes.numbers)
    return needed if listed == needed + 1 and _may_be_heading(grid) else max(listed, needed)


def _is_heading(grid: Grid) -> bool:
    return grid.cells[0, 0] not in grid.cells[1:, 0] and words.is_one_of(
        words.CLASS_OR_LABEL, grid.cells[0, 0]
    )


def _may_be_heading(grid: Grid) -> bool:
    first = grid.cells[0, 0]
    return first not in grid.cells[1:, 0] and (not is_number(first) or first == "0")  # pandas heads it 0.


def judge_title(grid: Grid, nodes: Nodes) -> Iterator[Verdict]:
    start = next(
        (row for row, cells in enumerate(grid.cells[: Seen.TOP_ROWS]) if words.is_node_header(cells)), None
    )
    if start is None and (lacks_a_heading(grid) or any(cell in nodes for cell in grid.cells[0])):
        start = 0
    return margins.above(grid, margins.title_rows(grid) if start is None else start)


def judge_header(grid: Grid, nodes: Nodes) -> Verdict:
    if grid.headed or words.is_node_header(grid.cells[0]):
        return Verdict(True)
    return first_row(grid, True, note="the header") if _is_header(grid, nodes) else Verdict(False)


def _is_header(grid: Grid, nodes: Nodes) -> bool:
    first, rest = grid.cells[0], grid.cells[1:]
    if is_pandas_header(first) and len(rest):
        complete = "0" not in nodes and set(nodes.names) <= set(rest[:, 0])
        return complete or "0" in rest[:, 0] or not all(map(number_share, rest.T))
    if _heads_row_names(grid):
        return True
    if nodes.locate(first[:1])[0] >= 0:
        return False
    named = words.find(f"{words.NODE}|{words.CLASS}", first) is not None
    return named or all(
        not is_number(cell) and cell not in rest[:, at] for at, cell in enumerate(first) if cell
    )


def _heads_row_names(grid: Grid) -> bool:
    """R and pandas leave the heading of row names empty, and R reads it back as X."""
    first = grid.cells[0]
    read_back = first[0] == "X" and grid.width > 2 and number_share(grid.cells[1:, 0]) == 1
    return read_back or (not first[0] and bool(first[1:].all()))


def judge_node_column(columns: Columns, nodes: Nodes, by_row: np.ndarray | None) -> Verdict:
    """Choose the label file's column of nodes: the one that names most of them.

    The verdict is False if no column names them and the rows can follow the nodes' order instead. `by_row`
    has each row's node in that case, or is None if the rows do not fit.
    """
    seen = list(examined(columns).values())[:_FIRST_COLUMNS]
    matches = {each.name: nodes.matches(each.cells) for each in seen}
    best = Verdict.of({each.name: _score(each, matches[each.name], seen) for each in seen}).best
    if by_row is None or len(by_row) > 2 * len(nodes.names):
        return Verdict(best)
    if _names_no_nodes(Column(best, columns[best]), matches[best], seen, nodes.numbers is not None):
        doubt = (
            f"No column names the nodes, so gave its rows to the nodes in their order: {examples(by_row[:3])}"
        )
        return Verdict(False, best, f"{doubt} and so on.")
    if words.ends_with(words.RANK, best) and (columns[best] != by_row).any():
        doubt = f"Took the nodes from {shown(best)}, but it may rank rows that follow the order of the nodes."
        return Verdict(best, False, doubt)
    return Verdict(best)


def _score(column: Column, matches: int, table: list[Column]) -> float:
    first, share = table[0], matches / len(column.cells)
    named = words.is_one_of(words.NODE, column.name) or (column.kind is Kind.IDENTIFIER and column.unique)
    score = share * (1 + ForNodeColumn.NAMED_AS_NODE_BONUS if named else 1)
    if column is first:
        score += ForNodeColumn.FIRST + (
            ForNodeColumn.ROW_NAMES * share if _starts_with_row_names(table) else 0
        )
    elif column.numeric and not named:
        # Classes, features and row numbers match numbered nodes by chance, so numbers need more.
        score = score if column.unique and (matches > Rows.MANY or _starts_with_no_nodes(table)) else 0
    return score + (ForNodeColumn.NAMED_AS_CLASS if words.is_one_of(words.CLASS, column.name) else 0)


def _starts_with_row_names(table: list[Column]) -> bool:
    untitled = table[0].name == "column 1" and all(each.name != "column 2" for each in table)
    return len(table) > 2 and table[0].numeric and (untitled or table[0].name in ("X", "...1", "Unnamed: 0"))


def _starts_with_no_nodes(table: list[Column]) -> bool:
    first, rows = table[0], len(table[0].cells)
    classes = not first.unnamed and rows >= Rows.FEW and 2 * first.distinct <= rows + 1
    return not first.numeric or classes or _starts_with_row_names(table)


def _names_no_nodes(best: Column, matches: int, table: list[Column], numbered: bool) -> bool:
    """Whether even the `best` column, which names `matches` different nodes, is something else."""
    rows = len(best.cells)
    if rows < Rows.FEW or matches >= (Share.HALF if best.unique or best.unnamed else Share.LARGE) * rows:
        return False
    return not any(_holds_ids(column, numbered) for column in table)


def _holds_ids(column: Column, numbered: bool) -> bool:
    """Whether a column is meant to name the nodes, however badly it matches them.

    If so, the mismatch is reported and the rows are not matched by order. The signs are a heading such as
    'node', or values that all differ and are not measures. If the graph's nodes are `numbered`, the values
    count only under no heading or one like 'user_id', since a column of names may be just an attribute.
    """
    as_node = words.is_one_of(words.NODE, column.name) and not words.is_one_of("label|name", column.name)
    names = (not numbered or column.unnamed) and column.kind is not Kind.MEASURE
    return as_node or (column.unique and (column.kind is Kind.IDENTIFIER or names))


def judge_offset(typed: np.ndarray, nodes: Nodes) -> Verdict:
    """What to add to the label file's node numbers if one file counts from 0 and the other from 1.

    The sign is a range that is off by one, such as labels for 0 … 33 and nodes 1 … 34. The shift is made if
    it gives every node a row, or if the labels have a node 0 that the graph cannot have. Otherwise it only
    raises a doubt.
    """
    labelled, numbers = whole_numbers(typed) or set(), nodes.numbers or set()
    offset = 1 if 0 in labelled else -1
    moved = {number + offset for number in labelled}
    sticks_out = (0 in labelled) != (0 in numbers) and offset * (max(numbers) - max(labelled)) > 0
    if not sticks_out or not (moved <= numbers or moved >= numbers):
        return Verdict(0)
    own, graphs = (0, 1) if offset == 1 else (1, 0)
    starts = f"from {own} and the graph's from {graphs}"
    said = f"Its nodes are numbered {starts}, so its {own} is the node '{graphs}'."
    if nodes.ordered is not False and offset == 1 and moved <= numbers:
        return Verdict(offset, note=said)
    if moved >= numbers:
        return Verdict(offset, 0, said, said)
    return Verdict(0, offset, f"Took its node numbers as they are, but they may count {starts}.")
