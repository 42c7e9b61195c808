"""Tell a list of edges from an adjacency matrix, in a text file or a worksheet."""

import numpy as np

from bop.errors import InputError
from bop.io.guesses import Guesses
from bop.io.raw import RawGraph
from bop.io.tables.delimited import read_delimited
from bop.io.tables.edge_list import find_header, read_edge_list
from bop.io.tables.grid import Grid
from bop.io.tables.matrix_table import looks_like_matrix, read_matrix_table, with_names_first

LAYOUTS = {"edges": "Edge list", "matrix": "Adjacency matrix"}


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
    header = find_header(grid)
    grid = grid.below(grid.title_rows() if header is None else header, guesses)
    grid = with_names_first(grid, guesses) if header is None else grid
    corner_only = header is not None and len(grid) == grid.width > 3
    guess = "matrix" if (header is None or corner_only) and looks_like_matrix(grid) else "edges"
    if guesses.choose("table", "The table is", guess, LAYOUTS) == "matrix":
        guesses.note("Read the table as an adjacency matrix.")
        return read_matrix_table(grid, guesses)
    if header is None and len(grid) == grid.width:
        guesses.note("Read the table as a list of edges, although it is square like a matrix.")
    return read_edge_list(grid, guesses)
