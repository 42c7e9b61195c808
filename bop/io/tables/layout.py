"""Tell a list of edges from an adjacency matrix or adjacency lists, in a text file or a worksheet."""

import numpy as np

from bop.errors import InputError
from bop.io.cells import is_number
from bop.io.guesses import Guesses, Verdict
from bop.io.raw import Columns, RawGraph
from bop.io.tables.delimited import read_delimited
from bop.io.tables.edge_list import find_header, read_edge_list
from bop.io.tables.grid import Grid
from bop.io.tables.margins import without_headings
from bop.io.tables.matrix_table import (
    NO_EDGE,
    looks_like_matrix,
    read_matrix_table,
    split_attributes,
    with_names_first,
    without_totals,
)
from bop.io.tables.measurements import looks_measured, read_measurements
from bop.io.tables.neighbour_lists import judge_lists, judge_under_ends, read_lists
from bop.io.tables.two_mode import judge_two_mode, read_two_mode

LAYOUTS = {
    "edges": "Edge list",
    "matrix": "Adjacency matrix",
    "adjacency": "Adjacency list",
    "sif": "SIF",
    "two-mode": "Two-mode table",
    "two-mode-edges": "Two-mode edge list",
    "rows": "Table of measurements",
}


def read_table(grid: Grid, guesses: Guesses) -> RawGraph:
    if len(grid) and grid.width == 1 and any(all(mark in cell for cell in grid.cells[:, 0]) for mark in ",;"):
        guesses.note("Split the only column, whose cells each hold a whole row.")
        gaps = np.diff(grid.lines, prepend=0).tolist()
        text = "".join("\n" * gap + cell for gap, cell in zip(gaps, grid.cells[:, 0], strict=True))
        return _read_cells(read_delimited(text[1:], guesses), guesses)
    return _read_cells(grid, guesses)


def _read_cells(grid: Grid, guesses: Guesses) -> RawGraph:
    if not len(grid):
        raise InputError("The file has no edges.")
    guesses.show(grid.columns(None))
    grid = without_headings(grid, guesses)
    header = 0 if grid.headed else find_header(grid)
    lists = judge_lists(grid, guesses.suffix) if header is None else judge_under_ends(grid, header)
    whole, notes = grid, len(guesses.notes)
    attributes: Columns = {}
    grid = grid.below(grid.title_rows() if header is None else header, guesses)
    square = grid = without_totals(grid, guesses)
    if header is None:
        square, attributes = split_attributes(with_names_first(grid, guesses))
    corner_only = header is not None and len(grid) == grid.width > 3 and _names_repeat(grid)
    matrix = (header is None or corner_only) and not (lists.best != "edges" and _is_ragged(whole))
    verdict = Verdict("matrix") if matrix and looks_like_matrix(square) else lists
    if guesses.picked("neighbours") is not None or (header is None and _is_measured(grid, verdict.best)):
        verdict = Verdict("rows")
    listed = verdict.best in ("adjacency", "sif") and _is_ragged(whole)
    if header is None and guesses.picked("neighbours") is None and not listed:
        measured, verdict = verdict.best == "rows", judge_two_mode(grid, verdict)
        if measured and verdict.best == "two-mode":
            guesses.formerly["table"] = "rows"
    layout = guesses.choose("table", "The table is", verdict.best, LAYOUTS)
    if verdict.rival:
        article = "an" if LAYOUTS[layout][0] in "AE" else "a"
        reading = f"Read the table as {article} {LAYOUTS[layout].lower()}, but {verdict.reason}."
        guesses.doubt(reading, table=verdict.rival)
    if layout == "rows":
        if guesses.picked("neighbours") is None and not verdict.rival:
            guesses.doubt(
                "The table holds measurements and no edges, so each row was joined to the rows most like it.",
                table="edges",
            )
        return read_measurements(grid, guesses)
    if layout == "two-mode":
        return read_two_mode(grid, guesses)
    if layout == "two-mode-edges":
        return read_edge_list(grid, guesses, two_mode=True)
    if layout == "matrix":
        guesses.note("Read the table as an adjacency matrix.")
        raw = read_matrix_table(square, guesses)
        raw.node_data = attributes
        return raw
    if layout != "edges":
        del guesses.notes[notes:]  # A first line of one cell is a node, not a title.
        guesses.note("Read each line as a node and its neighbours.")
        return read_lists(whole, guesses, sif=layout == "sif")
    if header is None and _is_named_both_ways(grid):
        guesses.doubt("Read the table as an edge list, but it names its rows as its columns.", table="matrix")
    elif header is None and len(grid) == grid.width:
        guesses.note("Read the table as a list of edges, although it is square like a matrix.")
    return read_edge_list(grid, guesses)


def _names_repeat(grid: Grid) -> bool:
    """Whether names of the first row come again in the first column, as they do in a matrix."""
    return bool(set(grid.cells[0, 1:]) & set(grid.cells[1:, 0]))


def _is_measured(grid: Grid, otherwise: str) -> bool:
    """A table that is about square, or that names its rows as its columns, is a matrix, whole or not."""
    if otherwise not in ("edges", "matrix") or abs(len(grid) - grid.width) <= 1 or _is_named_both_ways(grid):
        return False
    if min(grid.cells.shape) < 3:
        return looks_measured(grid)
    diagonal = max(np.isin(np.diagonal(grid.cells, shift)[1:], NO_EDGE).mean() for shift in (-1, 0, 1))
    cut_short = otherwise == "matrix" and len(grid) < grid.width and diagonal > 0.8
    return not cut_short and looks_measured(grid)


def _is_named_both_ways(grid: Grid) -> bool:
    names = set(grid.cells[0, 1:])
    return len(names) > 2 and not any(map(is_number, names)) and names <= set(grid.cells[1:1000, 0])


def _is_ragged(grid: Grid) -> bool:
    """Whether rows end early, without the gaps inside them that a matrix with empty cells has."""
    if not grid.cells[0, 0] and len(grid) > grid.width + 1:  # An empty corner, but too long for a matrix
        grid = grid.rows(slice(1, None))
    return bool(grid.widths.min() < grid.width and ((grid.cells != "").sum(axis=1) == grid.widths).all())
