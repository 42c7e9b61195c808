"""Read networkx's lists, whose lines end in a dictionary as in 1 2 {'weight': 2}, and igraph's LGL."""

import re
from functools import lru_cache

import numpy as np

from bop.errors import InputError
from bop.io.build.edges import from_names
from bop.io.cells import is_number
from bop.io.guards import check_table
from bop.io.log import Log
from bop.io.planning.tables import read_edges
from bop.io.raw import RawGraph, columns_of
from bop.io.tables.delimited import read_delimited
from bop.io.tables.grid import Grid

DICTIONARY = re.compile(r"[ \t,;]\{(?=['\"]|\}[ \t]*$)", re.MULTILINE)

_LGL = re.compile(r"(?=#)(?>#[ \t]++\S++\n|[^#\s]\S*+(?:[ \t]++[-+]?[\d.,]++(?:[eE][-+]?\d++)?)?\n)+")
_HEAD = re.compile(r"(\S++) \d++\s*+")
_NEIGHBOUR = re.compile(r"(\S++) \{(.*)\}\s*+")

# A pattern, not literal_eval: since NumPy 2, networkx writes values such as np.float64(0.5).
_ITEM = re.compile(r"""['"]([^'"]*+)['"]: *+(?>(?:np\.\w+\()?)(?:'([^']*+)'|"([^"]*+)"|([^,)}]*+))""")


def read_networkx_edges(text: str, log: Log) -> RawGraph:
    check_table(text.count("\n"))
    lines = text.split("\n")
    parse = lru_cache(maxsize=10_000)(_attributes)
    records = {}
    for at, line in enumerate(lines):
        if start := DICTIONARY.search(line):
            if not line.rstrip().endswith("}"):
                raise InputError(f"Line {at + 1} opens a brace that is not closed.")
            lines[at], records[at + 1] = line[: start.start()], parse(line[start.end() :])
    grid = read_delimited("\n".join(lines), log)
    if not len(grid) or (grid.widths != 2).any():
        where = grid.lines[(grid.widths != 2).argmax()] if len(grid) else 1
        raise InputError(f"Line {where} should have two names, without spaces in them, before the braces.")
    raw = read_edges(grid, log)
    assert raw.lines is not None
    raw.edge_data = columns_of([records.get(line, {}) for line in raw.lines.tolist()])
    raw.complete = False
    del log.previews["edges"]  # It would lack the attributes.
    return raw


def is_multiline(rows: list[str]) -> bool:
    """Whether first rows are those of `write_multiline_adjlist`: a node and a count, or a neighbour."""
    neighbours = [row for row in rows if not _HEAD.fullmatch(row)]
    return 0 < len(neighbours) < len(rows) and all(map(_NEIGHBOUR.fullmatch, neighbours))


def read_multiline(text: str, log: Log) -> RawGraph:
    check_table(text.count("\n"))
    heads, ends, lines, records = [], [], [], []
    for line, row in enumerate(text.split("\n"), start=1):
        if not row.strip() or row.startswith("#"):
            continue
        if head := _HEAD.fullmatch(row):
            heads.append(head[1])
        elif heads and (neighbour := _NEIGHBOUR.fullmatch(row)):
            ends.append((heads[-1], neighbour[1]))
            lines.append(line)
            records.append(_attributes(neighbour[2]))
        else:
            raise InputError(
                f"Line {line} should be a node and its degree, or a neighbour and its attributes."
            )
    grid = Grid(np.array(ends, dtype=object), np.array(lines))
    raw = from_names(grid.cells, grid, log, heads)
    raw.edge_data, raw.complete = columns_of(records), False
    return raw


def _attributes(dictionary: str) -> dict[str, str]:
    return {name: "".join(value) for name, *value in _ITEM.findall(dictionary)}


def is_lgl(start: str, suffix: str) -> bool:
    """Whether text is in LGL format: a line '# node', then a line for each neighbour, perhaps with a weight.

    Other formats use '#' for comments. So without the suffix .lgl, such lines must also stand between the
    other rows, and those must not look like a list of edges.
    """
    lines = "".join(f"{line}\n" for line in map(str.strip, start.split("\n")[:-1] or [start]) if line)
    plain = [line.split() for line in lines.splitlines() if line[0] != "#"]
    if not plain or not _LGL.fullmatch(lines):
        return False
    edge_like = all(len(row) == 2 and is_number(row[0]) and row[1].isdecimal() for row in plain)
    interleaved = re.search(r"(?m)^[^#].*\n#", lines) and not re.search(r"(?m)^[^#\s]*[,;|]", lines)
    return suffix == ".lgl" or bool(interleaved and not edge_like)


def read_lgl(text: str, log: Log) -> RawGraph:
    check_table(text.count("\n"))
    heads, rows, lines = [], [], []
    for line, row in enumerate(map(str.split, text.split("\n")), start=1):
        if len(row) > 2 or row == ["#"]:
            raise InputError(
                f"Line {line} of the LGL file should be '# node', or a neighbour and its weight."
            )
        if row[:1] == ["#"]:
            heads.append(row[1])
        elif row:
            rows.append([heads[-1], *row, ""][:3])
            lines.append(line)
    grid = Grid(np.array(rows, dtype=object), np.array(lines))
    raw = from_names(grid.cells[:, :2], grid, log, heads)
    raw.edge_data, raw.complete = {"weight": grid.cells[:, 2]}, False
    return raw
