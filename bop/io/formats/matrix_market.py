"""Read Matrix Market files.

pandas splits the entries. SciPy's reader would take '1,5' or an integer field's '1.5' as 1 without a word,
and keeps no line numbers.
"""

import re
from functools import partial

import numpy as np

from bop.errors import InputError
from bop.io.cells import as_numbers, as_positions
from bop.io.log import Log
from bop.io.raw import RawGraph, check_matrix, from_entries, numbered
from bop.io.tables.delimited import split
from bop.io.tables.grid import Grid
from bop.io.text import line_at


def read_matrix_market(text: str, log: Log) -> RawGraph:
    banner = set(re.findall(r"[\w-]+", text.lstrip()[:200].partition("\n")[0].lower()))
    if banner & {"complex", "hermitian", "skew-symmetric"}:
        raise InputError(
            "The matrix is complex or skew-symmetric, but weights must be real and not negative."
        )
    dense, symmetric = "array" in banner, "symmetric" in banner
    count, grid = _entries(re.sub(r"(?m)^[ \t]*+%.*", "", text), dense, symmetric)
    ids, entries = numbered(count), len(grid)
    width = 1 if dense else 3 if grid.width > 2 or "pattern" not in banner else 2
    if (odd := grid.widths != width).any():
        raise InputError(f"Line {grid.lines[odd.argmax()]} should hold {width} values.")
    if dense:
        columns, rows = np.triu_indices(count) if symmetric else np.divmod(np.arange(entries), count)
    else:
        rows, columns = (as_positions(grid.cells[:, at], grid.lines, count) for at in (0, 1))
    raw = RawGraph(ids, rows, columns, directed=False, two_way=True, lines=grid.lines)
    values = np.ones(entries)
    if width != 2:
        values = as_numbers(grid.cells[:, -1], log, partial(raw.fault, "weight"))
    keep = values != 0 if dense else slice(None)
    rows, columns, values, lines = rows[keep], columns[keep], values[keep], grid.lines[keep]
    if not symmetric:
        return from_entries(ids, rows, columns, values, lines)
    return RawGraph(
        ids, rows, columns, directed=False, two_way=True, edge_data={"weight": values}, lines=lines
    )


def _entries(text: str, dense: bool, symmetric: bool) -> tuple[int, Grid]:
    """The number of nodes, and as many rows as the line of sizes announces."""
    sizes = re.match(r"\s*+(\d{1,15})[ \t]+(\d{1,15})(?:[ \t]+(\d{1,15}))?[ \t]*(?:\n|$)", text)
    if sizes is None or not (dense or sizes[3]):
        line = line_at(text, len(text) - len(text.lstrip()))
        raise InputError(f"Line {line} should give the matrix's numbers of rows, columns and entries.")
    count = int(sizes[1])
    entries = (count * (count + 1) // 2 if symmetric else count**2) if dense else int(sizes[3])
    check_matrix(count, int(sizes[2]), 0 if dense else entries)
    grid = split(text[sizes.end() :], first_line=line_at(text, sizes.end()))
    if len(grid) != entries:
        raise InputError(f"The file announces {entries:,} entries but holds {len(grid):,}.")
    if not entries:
        raise InputError("The matrix has no entries, and so no edges.")
    return count, grid
