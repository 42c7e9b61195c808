"""Match the rows of a label file to the nodes of a graph."""

import unicodedata
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from bop.io import cells as spelling
from bop.io.build.classes import SEVERAL, from_indicators
from bop.io.cells import ERRORS, is_among, is_whole, text_array, unguarded
from bop.io.log import Log
from bop.io.plan import RowError
from bop.io.tables.grid import Grid
from bop.support.phrases import counted, shown


def whole_numbers(cells: np.ndarray) -> set[int] | None:
    """The numbers, if every cell is one in its plain form. 007 is a name."""
    plain = len(cells) and all(is_whole(cell) and cell == str(int(cell)) for cell in cells)
    return set(map(int, cells)) if plain else None


@dataclass(frozen=True, eq=False)
class Nodes:
    """A graph's nodes, which a label file may call by their `names` or by their `ids`.

    `ordered` is whether the graph's file put them in an order, or None if that is not known.
    """

    names: np.ndarray
    ordered: bool | None
    ids: np.ndarray | None = None

    @cached_property
    def numbers(self) -> set[int] | None:
        return whole_numbers(self.names)

    @cached_property
    def spellings(self) -> list[dict[str, int]]:
        """The position of each name, and of each id, as it is and as it may be typed."""
        found = []
        for names in (self.names,) if self.ids is None or self.ids is self.names else (self.names, self.ids):
            plain = {
                spelling.without_exponent(spelling.plain_spaces(name)): at for at, name in enumerate(names)
            }
            composed = {unicodedata.normalize("NFC", name): at for at, name in enumerate(names)}
            found.append(plain | composed | {name: at for at, name in enumerate(names)})
        return found

    def __contains__(self, cell: str) -> bool:
        return any(cell in positions for positions in self.spellings)

    def locate(self, cells: np.ndarray) -> np.ndarray:
        """The position in the graph of each cell's node, or -1."""
        codes, distinct = pd.factorize(cells)
        found = (np.array([_position(cell, each) for cell in distinct], dtype=int) for each in self.spellings)
        return max(found, key=_count_found)[codes]

    def respelt(self, cells: np.ndarray, log: Log) -> np.ndarray:
        """A column of nodes without the decoration that tools add, such as quotes or a final '.0'."""
        cells = spelling.as_names(cells, log)
        return cells if cells[0] in self.spellings[0] else spelling.without_point_zero([cells], log)[0]

    def matches(self, cells: np.ndarray) -> int:
        """How many different nodes a column names."""
        return _count_found(self.locate(self.respelt(cells, Log({}))))

    def by_row(self, rows: int) -> np.ndarray | None:
        """The node of each row of a table without names, or None if the rows do not fit the nodes."""
        if self.ordered or self.numbers is None:
            return self.names if self.ordered and rows == len(self.names) else None
        first = int(0 not in self.numbers)  # Nodes without edges have rows too.
        return (
            text_array(map(str, range(first, first + rows)))
            if max(self.numbers) - first + 1 == rows
            else None
        )


def _position(cell: str, positions: dict[str, int]) -> int:
    if cell in positions and not cell.startswith("'"):
        return positions[cell]
    composed, plain = unicodedata.normalize("NFC", cell), spelling.plain_spaces(cell)
    spellings = unguarded(cell), cell, composed, f"{cell}.0", plain, spelling.without_exponent(cell)
    return next((positions[name] for name in spellings if name in positions), -1)


def _count_found(where: np.ndarray) -> int:
    return len(np.unique(where[where >= 0]))


def as_column(grid: Grid) -> Grid:
    """Classes without nodes as one column: from one row, from one-hot rows, or from several words each."""
    if grid.width == 1:
        return grid
    if len(grid) == 1:
        return Grid(grid.cells.T, np.arange(1, grid.width + 1))
    if is_among(grid.cells, {"0", "1"}).all():
        return Grid(
            from_indicators(grid.cells == "1", [str(at + 1) for at in range(grid.width)])[:, None], grid.lines
        )
    return replace(grid, cells=text_array(" ".join(row).strip() for row in grid.cells)[:, None])


def column_cells(grid: Grid, headed: bool, needed: int, log: Log) -> np.ndarray:
    """The classes of a bare column. Empty lines count as unknown ones if that gives the `needed` number."""
    body, start = grid.under(headed), int(grid.lines[0]) + 1 if headed else 1
    end = grid.text.removesuffix("\n").count("\n") + 1 if grid.text else int(grid.lines[-1])
    if not len(body) < needed == end - start + 1 or grid.comments:
        return body.cells[:, 0]
    log.note(f"Read {counted(needed - len(body), 'empty line')} as an unknown class.")
    cells = np.full(needed, "", dtype=object)
    cells[body.lines - start] = body.cells[:, 0]
    return cells


def as_members(grid: Grid, nodes: Nodes) -> Grid:
    """Turn lines of communities into rows of a node and its class. A first word names its line."""
    named = not any(cell in nodes for cell in grid.cells[:, 0])
    classes: dict[str, tuple[str, int]] = {}
    for at, (line, row) in enumerate(zip(grid.lines.tolist(), grid.cells.tolist(), strict=True)):
        title = row.pop(0).removesuffix(":") if named else str(at + 1)
        for node in filter(None, row):
            classes[node] = title if classes.get(node, (title,))[0] == title else SEVERAL, line
    cells = np.column_stack([text_array(classes), text_array(title for title, _ in classes.values())])
    return Grid(cells, np.array([line for _, line in classes.values()]))


def assign(
    typed: np.ndarray, where: np.ndarray, classes: np.ndarray, lines: np.ndarray, count: int
) -> tuple[np.ndarray, list[str]]:
    """Give each row's class to its node, and refuse a node that gets two different ones.

    `typed` is each row's node, and `where` its position among the graph's `count` nodes, or -1. Returns the
    classes and the labelled nodes that the graph lacks, whose classes come last.
    """
    given: dict[int, str] = {}
    added: dict[str, int] = {}
    for name, at, value, line in zip(typed, where.tolist(), classes, lines, strict=True):
        if value is None:
            continue
        if not name or name in ERRORS:
            fault = f": the node {spelling.fault_of(name)}" if name else " has a class but no node"
            raise RowError(f"Line {line}{fault}.", line)
        at = at if at >= 0 else added.setdefault(unguarded(name), count + len(added))
        if given.setdefault(at, value) != value:
            fault = (
                f"the class {shown(value)}, but it already has {shown(given[at])}, and cannot have several"
            )
            raise RowError(f"Line {line} gives {shown(name)} {fault}.", line)
    return text_array(map(given.get, range(count + len(added)))), list(added)
