"""Whether a table lists edges or neighbours, or is a matrix, a two-mode table or one of measurements."""

import re

import numpy as np

from bop.io import words
from bop.io.cells import is_among, is_number
from bop.io.guess import lists, margins, matrix, rows
from bop.io.guess.evidence import Seen, Share
from bop.io.guess.header import find_header
from bop.io.plan import Verdict
from bop.io.tables.grid import Grid

LAYOUTS = {
    "edges": "Edge list",
    "matrix": "Adjacency matrix",
    "adjacency": "Adjacency list",
    "sif": "SIF",
    "two-mode": "Two-mode table",
    "two-mode-edges": "Two-mode edge list",
    "rows": "Table of measurements",
}
# Why the second layout may be meant, when the first was taken
_DOUBTS = {
    ("adjacency", "edges"): "the third column may hold weights",
    ("edges", "adjacency"): "its third column may hold nodes",
    ("edges", "matrix"): "it names its rows as its columns",
    ("rows", "two-mode"): "it may be a two-mode table, whose columns are nodes too",
    ("two-mode", "rows"): "its columns may be measurements and not nodes",
}
_LISTED = re.compile(r"[^\s,;|]+")  # One entry of a list that stands in a single cell
_WEIGHTED = re.compile(r"([^:]+):[\d.]+(?:[eE][-+]?\d+)?")
JOINED = "The table holds measurements and no edges, so each row was joined to the rows most like it."


def judge_layout(whole: Grid, suffix: str, may_skip: bool) -> Verdict:
    """Choose which of `LAYOUTS` a table has. Unless it `may_skip` lines, none is taken for a title."""
    header = find_header(whole)
    if header is not None and (may_skip or not header):
        return Verdict(_under_ends(whole, header))
    grid = whole.without(whole.lines[: margins.title_rows(whole) if may_skip else 0])
    best, rival = lists.layout(whole, suffix)
    if best != "edges" and _is_ragged(whole):
        return _verdict(best, rival)
    if matrix.looks_like_matrix(matrix.as_matrix(grid, may_skip)):
        best, rival = "matrix", None
    if _is_measured(grid, best):
        best, rival = "rows", None
    if (found := matrix.two_mode_or(grid, best))[1]:
        return _verdict(*found, formerly="rows" if best == "rows" != found[0] else None)
    return _judge_edges(grid, rival) if best == "edges" else _verdict(best, rival)


def _verdict(best: str, rival: str | None, formerly: str | None = None) -> Verdict:
    if rival is None:
        return Verdict(best, "edges", JOINED) if best == "rows" else Verdict(best)
    layout = f"{'an' if LAYOUTS[best][0] in 'AE' else 'a'} {LAYOUTS[best].lower()}"
    return Verdict(best, rival, f"Read the table as {layout}, but {_DOUBTS[best, rival]}.", formerly=formerly)


def _judge_edges(grid: Grid, rival: str | None) -> Verdict:
    if len(grid) == grid.width and not rival and not _names_rows_as_columns(grid):
        return Verdict(
            "edges", note="Read the table as a list of edges, although it is square like a matrix."
        )
    return _verdict("edges", "matrix" if _names_rows_as_columns(grid) else rival)


def _under_ends(whole: Grid, header: int) -> str:
    """The layout of a table whose row `header` names a source and a target.

    It is a list of edges, unless it is a square matrix, or its rows have many lengths and go on with more
    nodes, as adjacency lists do.
    """
    grid = whole.under(header)
    if len(grid) == grid.width > 3 and set(grid.cells[0, 1:]) & set(grid.cells[1:, 0]):
        return "matrix" if matrix.looks_like_matrix(grid) else "edges"  # 'from' and 'to' may be a corner.
    if grid.width < 4 or grid.head(1).widths[0] != 2 or len(set(grid.widths[1:].tolist())) < 3:
        return "edges"
    return "adjacency" if lists.layout(grid.under(1), "")[0] == "adjacency" else "edges"


def _is_measured(grid: Grid, otherwise: str) -> bool:
    """Whether a table that would `otherwise` be read as edges or a matrix holds measurements instead.

    Never if it is about square or names its rows as its columns, for then it is a matrix or part of one.
    """
    if (
        otherwise not in ("edges", "matrix")
        or abs(len(grid) - grid.width) <= 1
        or _names_rows_as_columns(grid)
    ):
        return False
    if otherwise == "matrix" and 3 <= len(grid) < grid.width:
        zeros = max(is_among(np.diagonal(grid.cells, shift)[1:], words.ZEROS).mean() for shift in (-1, 0, 1))
        if zeros > Share.LARGE:
            return False  # A matrix that was cut short
    return rows.looks_measured(grid)


def _names_rows_as_columns(grid: Grid) -> bool:
    names = set(grid.cells[0, 1:])
    return len(names) > 2 and not any(map(is_number, names)) and names <= set(grid.cells[1 : Seen.ROWS, 0])


def _is_ragged(grid: Grid) -> bool:
    """Whether rows end early, without the gaps inside them that a matrix with empty cells has."""
    if not grid.cells[0, 0] and len(grid) > grid.width + 1:  # An empty corner, but too long for a matrix
        grid = grid.under(1)
    return bool(grid.widths.min() < grid.width) and not grid.has_gaps


def obstacle(grid: Grid) -> str:
    """Why a table should be read in none of the layouts, or ''."""
    if "@" in grid.text and re.search(r"(?im)^[ \t]*+@attribute\s", grid.text):
        return "The file is in Weka's ARFF format, which starts with @relation and takes no separator."
    lines = [list(filter(None, row)) for row in grid.cells[: Seen.CELLS].tolist()]
    pair = _weighted_neighbour(lines) or _weighted_neighbour(
        [_LISTED.findall(" ".join(row)) for row in lines]
    )
    return pair and (
        f"Cells such as '{pair}' give a neighbour, a colon and a weight, which is not read; "
        "write a source, a target and a weight on each line."
    )


def _weighted_neighbour(lines: list[list[str]]) -> str:
    """A cell such as 'bob:0.5', if most cells after the first of each line are like it, or else ''."""
    cells = [cell for line in lines for cell in line[1:]]
    heads, ragged = {line[0].removesuffix(":") for line in lines if line}, len(set(map(len, lines))) > 2
    pairs = list(filter(None, map(_WEIGHTED.fullmatch, cells)))
    weighted = [pair[0] for pair in pairs if pair[1] in heads or (pair[1].isdecimal() and ragged)]
    is_usual = len(pairs) >= Share.MOST * len(cells) and len(weighted) > Share.SOME * len(pairs)
    return weighted[0] if is_usual else ""
