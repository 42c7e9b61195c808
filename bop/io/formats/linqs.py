"""Read the .tab files of the LINQS group, such as Pubmed-Diabetes: one of edges and one of nodes.

The first line gives the kind of file, the second declares the attributes, and rows have `name=value` cells.
"""

import re

import numpy as np

from bop.errors import InputError
from bop.io.build.edges import from_names
from bop.io.guards import check_table
from bop.io.log import Log
from bop.io.raw import Columns, RawGraph
from bop.io.tables.grid import Grid

_DECLARATIONS = r"\t[^\t\n]++\t*+\n(?:NO_FEATURES|(?:numeric|string|(?:multi)?cat=[^\t\n:]*+):)"
EDGES = rf"\s*+(?:UN)?DIRECTED{_DECLARATIONS}"
NODES = rf"\s*+NODE{_DECLARATIONS}"

_Rows = dict[int, list[str]]  # The cells of each line, by its number.


def read_linqs_edges(text: str, log: Log) -> RawGraph:
    title, defaults, rows = _parts(text)
    directed, ends, values = title[0].upper() == "DIRECTED", [], {}
    for line, cells in rows.items():
        named = [cell for cell in cells[1:] if cell != "|" and cell.partition("=")[0] not in defaults]
        if len(named) != 2:
            raise InputError(f"Line {line} of the LINQS file should hold an edge's id and its two ends.")
        ends.append(named)
        values[line] = [cell for cell in cells[1:] if cell != "|" and cell not in named]
    if not ends:
        raise InputError("The file has no edges.")
    grid = Grid(np.array(ends, dtype=object), np.array(list(rows)))
    raw = from_names(grid.cells, grid, log)
    raw.directed, raw.edge_data, raw.complete = directed, _attributes(values, defaults), False
    return raw


def read_linqs_nodes(text: str) -> Grid:
    """The nodes as a table with a header. They are named as in the edges: 'paper:12'."""
    title, defaults, rows = _parts(text)
    columns = _attributes({line: cells[1:] for line, cells in rows.items()}, defaults)
    ids = np.array([f"{title[1]}:{cells[0]}" for cells in rows.values()], dtype=object)
    cells = np.vstack([np.array(["id", *columns], dtype=object), np.column_stack([ids, *columns.values()])])
    return Grid(cells, np.array([2, *rows]), "\t", headed=True)


def _parts(text: str) -> tuple[list[str], dict[str, str], _Rows]:
    """The first line, each attribute's default, and the rows."""
    check_table(text.count("\n"))
    title, declared, *rows = (
        list(filter(None, map(str.strip, line.split("\t")))) for line in text.lstrip().split("\n")
    )
    first = text.count("\n", 0, len(text) - len(text.lstrip())) + 3
    found = (re.fullmatch(r"[^:]+:([^:]+)(?::(.*))?", cell) for cell in declared)
    defaults = {match[1]: match[2] or "" for match in found if match}
    return title, defaults, {line: cells for line, cells in enumerate(rows, start=first) if cells}


def _attributes(rows: _Rows, defaults: dict[str, str]) -> Columns:
    check_table(len(rows), len(defaults))
    columns = {name: np.full(len(rows), default, dtype=object) for name, default in defaults.items()}
    for at, (line, cells) in enumerate(rows.items()):
        for name, _, value in (cell.partition("=") for cell in cells):
            if name not in columns:
                raise InputError(f"Line {line} of the LINQS file has a cell that line 2 does not declare.")
            columns[name][at] = value
    return columns
