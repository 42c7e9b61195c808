"""Tell a list of edges from an adjacency matrix, in a text file or a worksheet."""

from bop.errors import InputError
from bop.io.edge_list import find_header, read_edge_list
from bop.io.grid import Grid
from bop.io.guesses import Guesses
from bop.io.matrix_table import looks_like_matrix, read_matrix_table
from bop.io.network import Network

LAYOUTS = {"edges": "Edge list", "matrix": "Adjacency matrix"}


def read_table(grid: Grid, guesses: Guesses) -> Network:
    if not len(grid):
        raise InputError("The file has no edges.")
    guesses.show(grid.columns(None))
    header = find_header(grid)
    grid = grid.below(grid.title_rows() if header is None else header, guesses)
    corner_only = header is not None and len(grid) == grid.width > 3
    guess = "matrix" if (header is None or corner_only) and looks_like_matrix(grid) else "edges"
    if guesses.choose("table", "The table is", guess, LAYOUTS) == "matrix":
        guesses.note("Read the table as an adjacency matrix.")
        return read_matrix_table(grid, guesses)
    if header is None and len(grid) == grid.width:
        guesses.note("Read the table as a list of edges, although it is square like a matrix.")
    return read_edge_list(grid, guesses)
