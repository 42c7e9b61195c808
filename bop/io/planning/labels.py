"""Plan how a label file gives classes to the nodes of a graph, and have them assigned."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.build.classes import class_columns
from bop.io.build.labels import Nodes, as_column, as_members, assign, column_cells, whole_numbers
from bop.io.cells import text_array, unguarded
from bop.io.checks import labels as checks
from bop.io.detect import read_grid
from bop.io.guess import labels as guess
from bop.io.guess import margins
from bop.io.log import Log
from bop.io.plan import Verdict
from bop.io.planning.roles import plan_class, read_classes
from bop.io.planning.tables import plan_header
from bop.io.source import Source, Unpacked, load
from bop.io.tables.grid import Columns, Grid
from bop.support.phrases import counted, examples, shown

_TABLES = {"nodes": "A node", "classes": "A class alone", "communities": "A community"}
_OFFSETS = {0: "As in the graph", -1: "One higher than the graph's", 1: "One lower than the graph's"}


@dataclass(frozen=True)
class LabelFile:
    """The classes of the graph's nodes and then of `added`, the labelled nodes that the graph lacks."""

    classes: np.ndarray
    added: list[str]
    node_data: Columns = field(default_factory=dict)
    of_classes: frozenset[str] = frozenset()  # The columns of `node_data` that tell the classes.


def read_label_file(
    source: Source | Unpacked | Grid, nodes: Nodes, log: Log, required: bool = True
) -> LabelFile:
    """A table of nodes that merely came with the edges is not `required` to have classes."""
    log = replace(log, file=log.file or "label file")
    with log.refusing():
        grid = source if isinstance(source, Grid) else read_grid(load(source), log)
        if not len(grid):
            raise InputError(f"The {log.file} has no rows.")
        grid = log.skip_given(grid)
        table = log.decide("table", "A line holds", _TABLES, partial(guess.judge_label_table, grid, nodes))
        if table == "communities":
            return _by_name(
                ["node", "class"], as_members(grid, nodes), replace(nodes, ordered=None), log, required
            )
        if table == "classes" or grid.width == 1:
            return _in_order(as_column(grid), nodes, log)
        grid = log.skip(
            grid,
            lambda grid: () if any(cell in nodes for cell in grid.cells[0]) else margins.judge_headings(grid),
        )
        if log.as_before or not grid.headed:
            grid = log.skip(grid, partial(guess.judge_title, nodes=nodes))
        header, body = plan_header(grid, log, partial(guess.judge_header, nodes=nodes))
        if not len(body):
            raise InputError(f"The {log.file} has a header but no rows.")
        body = log.skip(
            body, lambda body: margins.judge_summaries(body, bool(header), nodes.locate(body.cells[:, 0]) < 0)
        )
        checks.check_table(header, body, log)
        return _by_name(header, body, nodes, log, required)


def _in_order(grid: Grid, nodes: Nodes, log: Log) -> LabelFile:
    """Give a bare column of classes to the nodes, in their order.

    A list of edges puts its nodes in no order, so there they must be numbered, and the numbers give it.
    """
    grid = log.skip(grid, partial(guess.judge_column_title, nodes=nodes))
    log.show(grid.columns(None))
    names, numbers = nodes.names, None if nodes.ordered else nodes.numbers
    if (
        numbers
        and nodes.ordered is None
        and not max(numbers) - min(numbers) + 1 == len(names) >= max(numbers)
    ):
        numbers = None
    if nodes.ordered is False and not numbers:
        raise checks.no_order(log)
    headed = plan_header(grid, log, partial(guess.judge_column_header, nodes=nodes))[0] is not None
    needed = max(numbers) + (0 in numbers) if numbers else len(names)
    cells = column_cells(grid, headed, needed, log)
    added: list[str] = []
    checks.check_length(len(cells), needed, nodes, log)
    order = "the order of their numbers" if numbers else "their order"
    if numbers:
        first = _plan_first_number(numbers, len(cells), log)
        added = [str(number) for number in range(first, first + len(cells)) if number not in numbers]
        cells = cells[[int(name) - first for name in (*names, *added)]]
    log.note(f"Gave the column of classes to the nodes in {order}.")
    classes = read_classes(text_array(map(unguarded, cells)), "the column", log, grid.text)
    checks.check_column(classes, log)
    return LabelFile(classes, added)


def _plan_first_number(numbers: set[int], count: int, log: Log) -> int:
    """The number of the node that a bare column starts with."""
    first = int(0 not in numbers)
    if first and max(numbers) < count:
        verdict = Verdict(0, 1, "No edge shows whether nodes count from 0 or 1; started the column at 0.")
        first = log.decide("label_offset", "The column starts at node", {0: "0", 1: "1"}, lambda: verdict)
    if (beyond := first + count - 1 - max(numbers)) > 0:
        log.doubt(f"The column goes on for {counted(beyond, 'node')} past the highest number in any edge.")
    return first


def _by_name(header: list[str] | None, body: Grid, nodes: Nodes, log: Log, required: bool) -> LabelFile:
    node, typed, body = _plan_nodes(header, body, nodes, log)
    where, count = nodes.locate(typed), len(nodes.names)
    checks.check_matches(typed, where, nodes, log)
    columns = _other_columns(header, body, node, typed, count, log)
    chosen = plan_class(columns, log, required, few_rows=2 * len(body) <= count)
    classes, added = np.full(count, None, dtype=object), list[str]()
    if chosen:
        if len(columns) > 1:
            nodes_from = f"the nodes from {shown(node)} and " if node else ""
            log.note(f"Took {nodes_from}the classes from {shown(chosen[0])}.")
        by_row = read_classes(text_array(map(unguarded, chosen[1])), chosen[0], log, body.text)
        checks.check_strangers(typed, where, by_row, body.lines, log)
        classes, added = assign(typed, where, by_row, body.lines, count)
    rows = np.full(count, -1)
    rows[where[where >= 0]] = np.flatnonzero(where >= 0)
    lacking = {unguarded(typed[at]): at for at in np.flatnonzero(where < 0).tolist()}
    rows = np.append(rows, [lacking[name] for name in added]).astype(int)
    node_data = {name: np.append(cells, "")[rows] for name, cells in columns.items()}
    return LabelFile(classes, added, node_data, class_columns(columns, chosen[0] if chosen else False))


def _plan_nodes(
    header: list[str] | None, body: Grid, nodes: Nodes, log: Log
) -> tuple[str | bool, np.ndarray, Grid]:
    """The column of nodes or False, each row's node as the graph spells it, and the rows that have one."""
    log.show(columns := body.columns(header))
    by_row = nodes.by_row(len(body)) if log.plan["label_table"] == "nodes" else None
    options: dict[str | bool, str] = {name: name for name in columns}
    options |= {} if by_row is None else {False: "None: rows in node order"}
    judge = partial(guess.judge_node_column, columns, nodes, by_row)
    node = log.decide("label_node_column", "Node column (label file)", options, judge)
    if node is False and by_row is not None:
        log.note(f"Gave its rows to the nodes in their order: {examples(by_row[:3])} and so on.")
        return False, by_row, body
    if words.DATABASE_NULL not in nodes and not log.as_before:
        body = log.skip(body, partial(margins.judge_nulls, names=columns[node][:, None]))
        columns = body.columns(header)
    if "NA" not in nodes:
        body = log.skip(body, partial(margins.judge_unnamed, names=columns[node][:, None]))
        log.show(body.columns(header))
    typed = nodes.respelt(body.columns(header)[node], log)
    if len(nodes.spellings) == 1 and nodes.numbers and whole_numbers(typed):
        judge = partial(guess.judge_offset, typed, nodes)
        if offset := log.decide("label_offset", "The label file's node numbers are", _OFFSETS, judge):
            typed = text_array(str(int(cell) + offset) for cell in typed)
    return node, typed, body


def _other_columns(
    header: list[str] | None, body: Grid, node: str | bool, typed: np.ndarray, count: int, log: Log
) -> Columns:
    """The label file's columns that may hold classes or attributes.

    Left out are the column of nodes, row names, and a 'Label' that only names the nodes, as Gephi's does.
    """
    columns = {name: cells for name, cells in body.columns(header).items() if name != node}
    if header and not header[0] and len(columns) > 1:
        columns.pop("column 1", None)
    label = words.find("label|name", columns)
    if label and label.casefold() != str(log.given("class_attribute")).casefold():
        unique = len(set(columns[label])) == len(body) and (len(columns) > 1 or len(body) >= count > 2)
        # A few labels that all differ may be one of each class, which `rank_classes` weighs.
        unique &= words.key(label) == "name" or 2 * len(body) > count
        if unique or (columns[label] == typed).all():
            del columns[label]
    return columns
