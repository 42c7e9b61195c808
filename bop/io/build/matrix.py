"""Build a graph from an adjacency matrix, a two-mode table or a table of measurements."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_names, as_numbers, is_among, is_number, text_array
from bop.io.log import Log
from bop.io.plan import Plan
from bop.io.raw import RawGraph, check_matrix, from_entries, numbered
from bop.io.tables.grid import Grid
from bop.support.limits import check_size
from bop.support.phrases import counted, shown

NOT_ON_DIAGONAL = {"x", "X", *words.NOT_AVAILABLE, *words.DASHES}
NAMED_AFTER = "Named the nodes after"
"""How the note begins that says that rows of measurements have ids of their own."""


def heads(name: str, heading: str, at: int) -> bool:
    """Whether `heading`, over the column at position `at`, stands for the node `name`.

    R rewrites headings: 'De Panne' becomes 'De.Panne', '1' becomes 'X1', and a missing one becomes 'V1'.
    """
    dotted = re.sub(r"\W", ".", name).casefold()
    return heading.casefold() in (name.casefold(), dotted, f"x{dotted}", f"v{at + 1}", str(at))


def square_part(grid: Grid, totals: Sequence[int], attributes: Sequence[int]) -> Grid:
    """The matrix without its columns of totals and attributes. Row names at the right move to the front."""
    grid = replace(grid, cells=np.vstack([grid.top, grid.cells[1:]])) if attributes else grid
    grid = grid.without_columns([*totals, *attributes])
    first, cells = grid.cells[0], grid.cells[1:]
    at_right = (
        len(grid) == grid.width > 3 and not is_number(first[-1]) and set(first[:-1]) == set(cells[:, -1])
    )
    return (
        replace(grid, cells=np.roll(grid.cells, 1, axis=1))
        if at_right and set(cells[:, 0]) - set(first)
        else grid
    )


def build_matrix(whole: Grid, plan: Plan, log: Log) -> RawGraph:
    log.note("Read the table as an adjacency matrix.")
    square = square_part(whole, plan["skip_columns"], plan["attribute_columns"])
    grid, named = square.under(plan["header"]), plan["row_names"]
    if not len(grid):
        raise InputError("The matrix has names but no rows, and so no edges.")
    log.show(grid.columns(list(square.top) if plan["header"] else None))
    top = (square.top[1:] if named else square.cells[0]) if plan["header"] else None
    side, cells = (grid.cells[:, 0], grid.cells[:, 1:]) if named else (None, grid.cells)
    if len(cells) != cells.shape[1]:
        raise InputError(
            f"An adjacency matrix must be square; this one is {len(cells):,} × {cells.shape[1]:,}. "
            "If its rows and columns are two kinds of node, set table to two-mode."
        )
    check_size(nodes=len(cells))
    _check_rows(grid)
    raw = _entries(replace(grid, cells=cells), *_names(top, side, grid.lines, log), log)
    raw.node_data = {
        whole.top[at - 1] or f"column {at}": whole.cells[-len(grid) :, at - 1]
        for at in plan["attribute_columns"]
    }
    return raw


def _entries(grid: Grid, ids: np.ndarray, order: np.ndarray, log: Log) -> RawGraph:
    cells = grid.cells
    filled = ~is_among(cells, words.ZEROS)
    np.fill_diagonal(filled, filled.diagonal() & ~is_among(cells.diagonal(), NOT_ON_DIAGONAL))
    if blank := int((cells == "").sum()):
        log.note(f"Read {counted(blank, 'empty cell')} as no edge.")
    check_matrix(len(cells), cells.shape[1], int(filled.sum()))
    rows, columns = np.nonzero(filled)
    text, entries = cells[rows, columns], RawGraph(ids, rows, order[columns], lines=grid.lines[rows])
    text[is_among(text, words.TRUE)] = "1"
    values = as_numbers(text, log, partial(entries.fault, "weight"), grid.separator)
    keep = values != 0
    return from_entries(ids, rows[keep], entries.targets[keep], values[keep], grid.lines[rows[keep]])


def _check_rows(grid: Grid) -> None:
    """Refuse a matrix with a row that ends early, unless the missing cells can be taken for zeros.

    They can in a triangular matrix, and in one that never writes out a zero and is not split by spaces.
    """
    short = np.flatnonzero(grid.widths < grid.width)
    triangle = len(short) >= len(grid) - 1 > 1
    if (
        len(short)
        and not triangle
        and (grid.separator == " " or is_among(grid.cells[:, 1:], words.ZEROS - {""}).any())
    ):
        row = short[0]
        if not (0 < row == len(grid) - 1 and grid.widths[row] == grid.width - 1 and grid.cells[-2, -2] == ""):
            held = f"{counted(grid.widths[row], 'cell')} where other lines have {grid.width}"
            raise InputError(f"Line {grid.lines[row]} of the matrix has {held}.")


def _names(
    top: np.ndarray | None, side: np.ndarray | None, lines: np.ndarray, log: Log
) -> tuple[np.ndarray, np.ndarray]:
    """The names of the rows, and for each column the row of the same name."""
    in_order, named = np.arange(len(lines)), side if side is not None else top
    ids = numbered(len(lines)) if named is None else _checked(as_names(named, log), "matrix", "node")
    if top is None or side is None:
        return ids, in_order
    across = pd.Index(as_names(top, log), dtype=object)
    order = pd.Index(ids, dtype=object).get_indexer(across)
    if order.min() >= 0 and across.is_unique:
        return ids, order
    for at, (name, heading) in enumerate(zip(ids, across, strict=True)):
        if not heads(name, heading, at):
            raise InputError(
                f"The rows and columns of a matrix need the same names, but line {lines[at]} has "
                f"{shown(name)} where the header has {shown(heading)}."
            )
    log.note("Named the nodes after the rows, since the columns are headed differently.")
    return ids, in_order


def _checked(names: np.ndarray, table: str, what: str) -> np.ndarray:
    if "" in names:
        raise InputError(
            f"{what.capitalize()} number {int((names == '').argmax()) + 1} of the {table} has no name."
        )
    if len(repeats := names[pd.Index(names, dtype=object).duplicated()]):
        raise InputError(f"The {table} names {shown(repeats[0])} twice.")
    return names


def build_two_mode(grid: Grid, plan: Plan, log: Log) -> RawGraph:
    """The rows are one kind of node, and the columns another."""
    grid = grid.without_columns(plan["skip_columns"])
    cells, lines = grid.cells, grid.lines
    side, across = numbered(len(grid)), numbered(grid.width)
    if plan["header"]:
        log.show(grid.under(1).columns(list(grid.top)))
        side = _checked(as_names(cells[1:, 0], log), "two-mode table", "row")
        across = _checked(as_names(grid.top[1:], log), "two-mode table", "column")
        cells, lines = cells[1:, 1:], lines[1:]
    log.note(
        f"Read the table as two-mode: {counted(len(side), 'row')} and {counted(len(across), 'column')} are "
        "the nodes, and each cell joins its row to its column."
    )
    if set(side) & set(across):
        log.note("The rows and the columns share names, so they are named L… and R….")
        side, across = "L" + side, "R" + across
    rows, columns = np.nonzero(~is_among(cells, words.NO))
    check_size(nodes=len(side) + len(across), edges=len(rows))
    ids, text = text_array([*side, *across]), cells[rows, columns]
    raw = RawGraph(ids, rows, columns + len(side), directed=False, two_way=True, lines=lines[rows])
    text[is_among(text, words.YES)] = "1"
    raw.edge_data["weight"] = as_numbers(text, log, partial(raw.fault, "weight"), grid.separator)
    return raw


def build_rows(grid: Grid, plan: Plan, log: Log) -> RawGraph:
    """Each row is a node and its measurements. The rows are joined later, once the class is known."""
    header, body = grid.split_header(plan["header"], plan.get("row_names", False))
    if len(body) < 2:
        raise InputError("The table needs at least two rows to join.")
    if header:
        body.check_widths(header)
    columns, ids, none = body.columns(header), numbered(len(body)), np.zeros(0, dtype=int)
    if name := plan["name_attribute"]:
        cells = columns.pop(name)
        if len(set(cells) - {""}) == len(cells):
            ids = cells
            log.note(f"{NAMED_AFTER} {shown(name)}.")
        else:
            log.note(f"Left out {shown(name)}, whose ids repeat or have gaps, and numbered the rows.")
    return RawGraph(ids, none, none, False, node_data=columns, separator=grid.separator, measured=True)
