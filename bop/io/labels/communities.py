"""Read a label file that lists the members of a community on each line, as SNAP's do."""

from collections.abc import Container

import numpy as np

from bop.io.cells import text_array
from bop.io.guesses import Guesses
from bop.io.roles.classes import SEVERAL
from bop.io.tables.grid import Grid


def lists_communities(grid: Grid, names: Container[str]) -> bool:
    """Whether nearly all cells after the first are nodes, and far more of them than there are lines."""
    cells = grid.cells[:2000, 1:]
    cells = cells[cells != ""].tolist()
    members = {cell for cell in cells if cell in names}
    if grid.width < 3 or sum(cell in members for cell in cells) < 0.9 * len(cells):
        return False
    rows = [[cell for cell in row if cell] for row in grid.cells[:50].tolist()]
    return len(members) > 1.5 * min(len(grid), 2000) and all(len(set(row)) == len(row) for row in rows)


def as_rows(grid: Grid, names: Container[str], guesses: Guesses) -> Grid:
    """The same as a node and its class on each row. Lines that start with a word are named by it."""
    named = not any(cell in names for cell in grid.cells[:, 0])
    titles = [cell.removesuffix(":") if named else str(at + 1) for at, cell in enumerate(grid.cells[:, 0])]
    classes: dict[str, tuple[str, int]] = {}
    for title, line, row in zip(
        titles, grid.lines.tolist(), grid.cells[:, int(named) :].tolist(), strict=True
    ):
        for node in filter(None, row):
            classes[node] = title if classes.get(node, (title,))[0] == title else SEVERAL, line
    guesses.doubt("Read each line as a community, whose members share a class.", table="nodes")
    cells = np.column_stack([text_array(classes), text_array(title for title, _ in classes.values())])
    return Grid(cells, np.array([line for _, line in classes.values()]))
