"""Read networkx's edge lists, whose lines end in a dictionary: 1 2 {'weight': 2}."""

import re
from functools import lru_cache

from bop.errors import InputError
from bop.io.guards import check_table
from bop.io.guesses import Guesses
from bop.io.raw import RawGraph, columns_of
from bop.io.tables.delimited import read_delimited
from bop.io.tables.edge_list import read_edge_list

DICTIONARY = re.compile(r"[ \t,;]\{(?=['\"]|\}[ \t]*$)", re.MULTILINE)

# A pattern, not literal_eval: since NumPy 2, networkx writes values such as np.float64(0.5).
_ITEM = re.compile(r"""['"]([^'"]*+)['"]: *+(?:np\.\w+\()?+(?:'([^']*+)'|"([^"]*+)"|([^,)}]*+))""")


def read_networkx_edges(text: str, guesses: Guesses) -> RawGraph:
    check_table(text.count("\n"))
    lines = text.split("\n")
    parse = lru_cache(maxsize=10_000)(_attributes)
    records = {}
    for at, line in enumerate(lines):
        if start := DICTIONARY.search(line):
            if not line.rstrip().endswith("}"):
                raise InputError(f"Line {at + 1} opens a brace that is not closed.")
            lines[at], records[at + 1] = line[: start.start()], parse(line[start.end() :])
    grid = read_delimited("\n".join(lines), guesses)
    if not len(grid) or (grid.widths != 2).any():
        where = grid.lines[(grid.widths != 2).argmax()] if len(grid) else 1
        raise InputError(f"Line {where} should have two names, without spaces in them, before the braces.")
    raw = read_edge_list(grid, guesses)
    assert raw.lines is not None
    raw.edge_data = columns_of([records.get(line, {}) for line in raw.lines.tolist()])
    raw.complete = False
    guesses.preview = guesses.preview.iloc[:0, :0]
    return raw


def _attributes(dictionary: str) -> dict[str, str]:
    return {name: "".join(value) for name, *value in _ITEM.findall(dictionary)}
