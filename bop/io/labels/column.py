"""Read a bare column of classes, which follows the order of the nodes."""

from collections.abc import Container

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import is_number, text_array, unguarded
from bop.io.guesses import Guesses
from bop.io.labels.classes import read_classes
from bop.io.tables.grid import Grid
from bop.phrases import counted


def bare_column(grid: Grid, names: Container[str], count: int) -> Grid | None:
    """The table as one column, unless it names the nodes."""
    if grid.width == 1:
        return grid
    if len(grid) == 1 and grid.width == count > 2:
        return Grid(grid.cells.T, np.arange(1, grid.width + 1))
    if grid.separator == " " and not any(cell in names for cell in grid.cells[:200].ravel()):
        spaced = text_array(" ".join(row).strip() for row in grid.cells)  # Classes of several words
        if len(set(spaced)) < len(spaced):
            return Grid(spaced[:, None], grid.lines, text=grid.text)
    return None


def read_label_column(grid: Grid, names: np.ndarray, ordered: bool | None, guesses: Guesses) -> np.ndarray:
    cells = _one_for_each(grid, len(names), guesses)
    numbered = set(names) in ({str(at + first) for at in range(len(names))} for first in (0, 1))
    if numbered and not ordered:
        guesses.note("Gave the column of classes to the nodes in the order of their numbers.")
        cells = cells[names.astype(int) - names.astype(int).min()]
    elif ordered is False:
        raise InputError(
            "The label file is one column, but a list of edges puts the nodes in no order; "
            "give two columns: node and class."
        )
    else:
        guesses.note("Gave the column of classes to the nodes in their order.")
    return read_classes(text_array(map(unguarded, cells)), "the column", guesses, grid.text)


def _one_for_each(grid: Grid, count: int, guesses: Guesses) -> np.ndarray:
    if len(grid) > count and grid.lines[1] > grid.lines[0] + 1 and grid.cells[0, 0] not in grid.cells[1:, 0]:
        grid = grid.below(1, guesses)
    first, rest = grid.cells[0, 0], grid.cells[1:, 0]
    spare = len(grid) == count + 1 and (not is_number(first) or first == "0")
    named = words.is_one_of(f"{words.CLASS}|labels?", first)
    header, body = grid.split_header(first not in rest and (named or spare), guesses)
    start = int(grid.lines[0]) + 1 if header else 1
    end = grid.text.removesuffix("\n").count("\n") + 1 if grid.text else int(grid.lines[-1])
    if len(body) < count == end - start + 1 and not grid.comments:
        guesses.note(f"Read {counted(count - len(body), 'empty line')} as an unknown class.")
        cells = np.full(count, "", dtype=object)
        cells[body.lines - start] = body.cells[:, 0]
        return cells
    if len(body) != count:
        raise InputError(
            f"The label file is one column of {counted(len(body), 'value')}, but the graph has "
            f"{counted(count, 'node')}; give a class for each node, or two columns: node and class."
        )
    return body.cells[:, 0]
