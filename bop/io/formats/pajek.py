"""Read Pajek's .net files, section by section.

networkx is not used: it merges vertices that share a label, and misreads a second section of arcs,
lists of neighbours and files without vertex lines.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bop.errors import InputError
from bop.io.cells import as_positions, is_number
from bop.io.guards import check_table
from bop.io.log import Log
from bop.io.raw import Columns, RawGraph, numbered
from bop.io.tables.delimited import split
from bop.io.tables.grid import Grid

_SECTION = re.compile(r"^[ \t]*+\*(\w+)(.*)", re.MULTILINE)
_MAX_SECTIONS = 1_000

Arcs = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]
"""Sources, targets, weights and lines."""


def read_pajek(text: str, log: Log) -> RawGraph:
    ids, first_mode, node_data, found, partition = None, 0, {}, [], None
    for kind, rest, line, grid in _sections(text):
        if kind == "vertices" and ids is None:
            ids, first_mode = _numbers(rest, line)
            node_data = _vertices(grid, ids)
        elif kind in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
            found += _edges(kind, grid, line, ids, first_mode)
        elif kind == "network" and found:
            log.note("Read the first of the file's networks.")
            break
        elif kind == "partition":
            partition = "class" if "class" not in node_data else rest.strip()
        elif kind == "vertices" and partition and ids is not None and len(grid) == len(ids):
            node_data[partition], partition = grid.cells[:, 0], None
    return _joined(ids, node_data, found)


def _sections(text: str) -> Iterator[tuple[str, str, int, Grid]]:
    """Each section's kind, the rest of its first line, that line's number, and its rows."""
    check_table(text.count("\n"))
    before, *parts = _SECTION.split(re.sub(r"(?m)^[ \t]*+[%#].*", "", text), maxsplit=_MAX_SECTIONS + 1)
    if len(parts) > 3 * _MAX_SECTIONS:
        raise InputError(f"The Pajek file has more sections than the limit of {_MAX_SECTIONS:,}.")
    line = before.count("\n") + 1
    for kind, rest, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        yield kind.lower(), rest, line, split(body, first_line=line)
        line += body.count("\n")


def _numbers(rest: str, line: int) -> tuple[np.ndarray, int]:
    """The vertices' numbers, and how many of them form the first side of a two-mode network."""
    if not (count := re.match(r"\s*(\d{1,15})\b[ \t]*(\d{0,15})", rest)):
        raise InputError(f"Line {line} should give the number of vertices after *Vertices.")
    return numbered(int(count[1])), int(count[2] or 0)


def _edges(
    kind: str, grid: Grid, line: int, ids: np.ndarray | None, first_mode: int
) -> list[tuple[np.ndarray, ...]]:
    """The section's arcs, and for each whether it leads one way only."""
    if ids is None:
        raise InputError(f"Line {line} starts the edges before any *Vertices line.")
    if not len(grid):
        return []
    if kind == "matrix" and first_mode and grid.cells.shape == (first_mode, len(ids) - first_mode):
        kind, grid = "edges", _two_mode_edges(grid)
    arcs = _arcs(kind, grid, len(ids))
    two_way = kind.startswith("edges") or (kind == "matrix" and (grid.cells == grid.cells.T).all())
    return [(*arcs, np.full(len(arcs[0]), not two_way))]


def _joined(ids: np.ndarray | None, node_data: Columns, found: list[tuple[np.ndarray, ...]]) -> RawGraph:
    if ids is None or not sum(len(arcs[0]) for arcs in found):
        raise InputError("The Pajek file has no edges.")
    sources, targets, weights, lines, one_way = map(np.concatenate, zip(*found, strict=True))
    raw = RawGraph(ids, sources, targets, node_data=node_data, lines=lines, naming="label")
    raw.edge_data = {"weight": weights} if (weights != "").any() else {}
    raw.set_directions(one_way)
    return raw


def _vertices(grid: Grid, ids: np.ndarray) -> Columns:
    if not len(grid) or grid.width < 2:
        return {}
    where = as_positions(grid.cells[:, 0], grid.lines, len(ids))
    if (repeats := np.bincount(where)[where] > 1).any():
        raise InputError(f"Line {grid.lines[repeats][-1]} describes a vertex for the second time.")
    data = {"label": ids.copy()}
    named = grid.cells[:, 1] != ""
    data["label"][where[named]] = grid.cells[named, 1]
    if grid.width > 3 and len(grid) == len(ids):
        data |= {axis: grid.cells[np.argsort(where), at] for at, axis in ((2, "x"), (3, "y"))}
    return data


def _two_mode_edges(grid: Grid) -> Grid:
    """A matrix from the first nodes, on its rows, to the others, as lines of edges."""
    rows, columns = np.nonzero(grid.cells != "0")
    ends = np.column_stack([rows + 1, len(grid) + columns + 1]).astype(str).astype(object)
    return Grid(np.column_stack([ends, grid.cells[rows, columns]]), grid.lines[rows])


def _arcs(kind: str, grid: Grid, count: int) -> Arcs:
    if kind == "matrix":
        if grid.cells.shape != (count, count) or (grid.cells == "").any():
            raise InputError(f"The matrix from line {grid.lines[0]} on should be {count:,} × {count:,}.")
        entries = grid.cells != "0"
        rows, columns = np.nonzero(np.triu(entries) if (grid.cells == grid.cells.T).all() else entries)
        return rows, columns, grid.cells[rows, columns], grid.lines[rows]
    if kind.endswith("list"):
        rows, columns = np.nonzero(grid.cells[:, 1:] != "")
        pairs = np.column_stack([grid.cells[rows, 0], grid.cells[rows, columns + 1]])
        grid = replace(grid, cells=pairs, lines=grid.lines[rows])
    elif grid.cells[0, 0].endswith(":"):  # The number of a relation
        grid = replace(grid, cells=grid.cells[:, 1:])
    cells = np.full((len(grid), 4), "", dtype=object)
    cells[:, : grid.width] = grid.cells[:, :4]
    # Drawing options, such as 'c Blue', and times in brackets may stand where the weight would.
    for row in np.flatnonzero(cells[:, 2] != ""):
        if not is_number(cells[row, 2]) and (cells[row, 3] or cells[row, 2].startswith("[")):
            cells[row, 2] = ""
    ends = as_positions(cells[:, :2].ravel(), np.repeat(grid.lines, 2), count)
    return ends[0::2], ends[1::2], cells[:, 2], grid.lines
