"""Read a bare column of classes, which follows the order of the nodes."""

from collections.abc import Container

import numpy as np

from bop.io import words
from bop.io.cells import is_number, text_array, unguarded
from bop.io.guesses import Guesses, NamedFileError
from bop.io.labels.classes import read_classes
from bop.io.labels.numbering import whole_numbers
from bop.io.roles.classes import from_indicators
from bop.io.tables.grid import Grid
from bop.support.phrases import counted

_NO_ORDER = (
    "The {} is one column, but a list of edges puts the nodes in no order; give two columns: node and class."
)


def bare_column(grid: Grid, names: Container[str], count: int) -> Grid | None:
    """The table as one column, unless it names the nodes."""
    if grid.width == 1:
        return grid
    if len(grid) == 1 and grid.width == count > 2:
        return Grid(grid.cells.T, np.arange(1, grid.width + 1))
    if len(grid) == count > 2 and set(grid.cells[0]) == {"0", "1"} and np.isin(grid.cells, ("0", "1")).all():
        classes = from_indicators(grid.cells == "1", [str(at + 1) for at in range(grid.width)])
        return Grid(classes[:, None], grid.lines)
    if grid.separator == " " and not any(cell in names for cell in grid.cells[:200].ravel()):
        spaced = text_array(" ".join(row).strip() for row in grid.cells)  # Classes of several words
        if len(set(spaced)) < len(spaced):
            return Grid(spaced[:, None], grid.lines, text=grid.text)
    return None


def read_label_column(
    grid: Grid, names: np.ndarray, ordered: bool | None, guesses: Guesses
) -> tuple[np.ndarray, list[str]]:
    """The classes of the graph's nodes and then of those that it lacks, and the names of the latter."""
    numbers = None if ordered else whole_numbers(names)
    guesses.show({"column 1": grid.cells[:, 0]})
    added: list[str] = []
    if numbers is not None and (
        ordered is False or max(numbers) - min(numbers) + 1 == len(names) >= max(numbers)
    ):
        # A list of edges leaves out the nodes that have none, but the column counts them.
        listed = len(grid) - _is_heading(grid)
        count = max(listed, max(numbers) + (0 in numbers)) if ordered is False else len(names)
        if listed == count == max(numbers) + (0 in numbers) + 1 and grid.cells[0, 0] not in grid.cells[1:, 0]:
            count -= not is_number(grid.cells[0, 0]) or grid.cells[0, 0] == "0"
        cells = _one_for_each(grid, count if count <= 2 * len(names) else len(names), guesses)
        first = _first_number(numbers, len(cells), guesses)
        added = [str(number) for number in range(first, first + len(cells)) if number not in numbers]
        cells = cells[[int(name) - first for name in (*names, *added)]]
        guesses.note("Gave the column of classes to the nodes in the order of their numbers.")
    elif ordered is False:
        raise NamedFileError(_NO_ORDER.format(guesses.table_name))
    else:
        cells = _one_for_each(grid, len(names), guesses)
        guesses.note("Gave the column of classes to the nodes in their order.")
    classes = read_classes(text_array(map(unguarded, cells)), "the column", guesses, grid.text)
    if len(set(classes)) == len(classes) > 8:
        guesses.doubt("Every node has a class of its own, so the column may hold names and not classes.")
    return classes, added


def _first_number(numbers: set[int], count: int, guesses: Guesses) -> int:
    """The number of the node that the column starts with."""
    if max(numbers) + (0 in numbers) > count:
        raise NamedFileError(_NO_ORDER.format(guesses.table_name))
    if 0 in numbers or max(numbers) == count:
        first = int(0 not in numbers)
    else:
        first = guesses.choose("label_offset", "The column starts at node", 0, {0: "0", 1: "1"})
        guesses.doubt(
            "No edge shows whether nodes count from 0 or 1; started the column at 0.", label_offset=1
        )
    if (beyond := first + count - 1 - max(numbers)) > 0:
        guesses.doubt(
            f"The column goes on for {counted(beyond, 'node')} past the highest number in any edge."
        )
    return first


def _is_heading(grid: Grid) -> bool:
    first = grid.cells[0, 0]
    return first not in grid.cells[1:, 0] and words.is_one_of(f"{words.CLASS}|labels?", first)


def _one_for_each(grid: Grid, count: int, guesses: Guesses) -> np.ndarray:
    if len(grid) > count and grid.lines[1] > grid.lines[0] + 1 and grid.cells[0, 0] not in grid.cells[1:, 0]:
        grid = grid.below(1, guesses)
    first, rest = grid.cells[0, 0], grid.cells[1:, 0]
    spare = len(grid) == count + 1 and (not is_number(first) or first == "0")
    header, body = grid.split_header(_is_heading(grid) or (spare and first not in rest), guesses)
    start = int(grid.lines[0]) + 1 if header else 1
    end = grid.text.removesuffix("\n").count("\n") + 1 if grid.text else int(grid.lines[-1])
    if len(body) < count == end - start + 1 and not grid.comments:
        guesses.note(f"Read {counted(count - len(body), 'empty line')} as an unknown class.")
        cells = np.full(count, "", dtype=object)
        cells[body.lines - start] = body.cells[:, 0]
        return cells
    if len(body) != count:
        raise NamedFileError(
            f"The {guesses.table_name} is one column of {counted(len(body), 'value')}, but the graph "
            f"has {counted(count, 'node')}; give a class for each node, or two columns: node and class."
        )
    return body.cells[:, 0]
