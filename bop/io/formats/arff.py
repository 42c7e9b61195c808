"""Read Weka's ARFF as a table, through SciPy.

SciPy refuses accents, and trips over quotes, so it gets all such text percent-encoded. It also refuses
strings, so their columns go around it.
"""

import io
import re
from urllib.parse import quote, unquote

import numpy as np
from scipy.io import arff

from bop.errors import InputError
from bop.io.cells import as_text
from bop.io.guards import check_table, parsing
from bop.io.log import Log
from bop.io.tables.grid import Grid
from bop.support.phrases import counted

_START = re.compile(r"(?i)(?>(?:\s++|%.*+)*)@(?:relation|attribute)\s")
_AWKWARD = re.compile(r"""%.*|(?<![^\s,{])(['"])((?>(?:(?!\1)[^\\\n]|\\.)*))\1|[^\x00-\x7f]+|['"]""")
_DECLARATION = re.compile(r"(?i)\s*@attribute\s+([^\s{]+)\s*(.*)")


def is_arff(text: str, log: Log) -> bool:
    """Whether to read the text as ARFF: it starts like one, and the caller has not asked for plain text.

    Giving a separator asks for plain text, and so does work that was saved by earlier releases.
    """
    return _START.match(text) is not None and log.given("separator") is None and not log.as_before


def read_arff(text: str, log: Log) -> Grid:
    """The names of the attributes are the table's header, on the line that says @data."""
    lines = [line.strip() for line in _AWKWARD.sub(_encoded, text).split("\n")]
    start = next((at for at, line in enumerate(lines) if line.lower() == "@data"), len(lines))
    declared = [each.groups() for each in map(_DECLARATION.match, lines[:start]) if each]
    rows = {
        at + 1: _cells(line, at + 1, len(declared)) for at, line in enumerate(lines) if line and at > start
    }
    if not rows or any(kind.lower().startswith("relational") for _, kind in declared):
        raise InputError("An ARFF file needs rows under a line that says @data, and no relational attribute.")
    check_table(len(rows), len(declared))
    cells = np.array([[name for name, _ in declared], *rows.values()], dtype=object)
    if typed := [at for at, (_, kind) in enumerate(declared) if not re.match("(?i)string|date", kind)]:
        cells[1:, typed] = _loaded([declared[at][1] for at in typed], cells[1:, typed])
    if declared[-1][1].startswith("{"):
        log.found["last_nominal"] = unquote(declared[-1][0]).strip()
    skipped = log.given("skip_rows")
    is_headed = not (isinstance(skipped, list | tuple) and start + 1 in skipped)
    decoded = np.frompyfunc(lambda cell: "" if cell == "?" else unquote(cell).strip(), 1, 1)(cells)
    return Grid(decoded, np.array([start + 1, *rows]), headed=is_headed)


def _encoded(found: re.Match[str]) -> str:
    """Rewrite a match of `_AWKWARD` for SciPy: drop a comment, and percent-encode anything else."""
    if found[1]:
        return quote(re.sub(r"\\(.)", r"\1", found[2])) or "?"
    return "" if found[0].startswith("%") else quote(found[0])


def _cells(row: str, line: int, count: int) -> list[str]:
    if row.startswith("{"):
        raise InputError(f"Line {line} is in ARFF's sparse form, which is not read; save the table as CSV.")
    cells = re.split(r"\s*,\s*" if "," in row or count == 1 else r"\s+", row.removesuffix(","))
    if len(cells) != count:
        has = counted(len(cells), "value")
        raise InputError(f"Line {line} has {has}, but the ARFF file declares {counted(count, 'attribute')}.")
    return cells


def _loaded(kinds: list[str], cells: np.ndarray) -> list[list[str]]:
    """The numbers and nominal values, once SciPy has checked them against their declarations."""
    tight = (re.sub(r"\s*([{,])\s*|\s*(})", r"\1\2", kind) for kind in kinds)
    head = [f"@attribute a{at} {kind}" for at, kind in enumerate(tight)]
    text = "\n".join(["@relation table", *head, "@data", *map(",".join, cells)])
    with parsing("ARFF"):
        try:
            data, _ = arff.loadarff(io.StringIO(text))
        except ValueError as error:  # Its message quotes the value as SciPy got it.
            raise ValueError(unquote(str(error))) from None
    return [
        [each.decode() if isinstance(each, bytes) else as_text(each) for each in row] for row in data.tolist()
    ]
