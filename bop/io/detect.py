"""Recognise a file's format from its content and hand it to that format's reader."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from bop.errors import InputError
from bop.io import foreign
from bop.io.checks.edges import check_sections
from bop.io.formats import linqs
from bop.io.formats.arff import is_arff, read_arff
from bop.io.formats.arrays import read_arrays
from bop.io.formats.gexf import read_gexf
from bop.io.formats.gml import read_gml
from bop.io.formats.graphml import read_graphml
from bop.io.formats.json_tables import read_json_labels
from bop.io.formats.line_lists import (
    DICTIONARY,
    is_lgl,
    is_multiline,
    read_lgl,
    read_multiline,
    read_networkx_edges,
)
from bop.io.formats.matlab import read_matlab
from bop.io.formats.matrix_market import read_matrix_market
from bop.io.formats.node_arrays import as_grid
from bop.io.formats.node_link import read_node_link
from bop.io.formats.npz import read_npz
from bop.io.formats.pajek import read_pajek
from bop.io.guess.layout import LAYOUTS
from bop.io.log import Log
from bop.io.planning.tables import read_table
from bop.io.raw import RawGraph
from bop.io.source import Unpacked
from bop.io.tables.delimited import read_delimited
from bop.io.tables.excel import read_excel
from bop.io.tables.grid import Grid
from bop.io.tables.oversize import check_edge_count
from bop.io.text import decode

_START = 100_000  # The characters that show a file's format.
_COMMENTS = r"(?>(?:\s++|[%#].*+)*)"

_TEXT_FORMATS: dict[str, tuple[str, Callable[[str, Log], RawGraph]]] = {
    "GraphML": (foreign.XML_START + r"graphml\b", read_graphml),
    "GEXF": (foreign.XML_START + r"gexf\b", read_gexf),
    "Matrix Market": (r"\s*+%+ ?MatrixMarket", read_matrix_market),
    "Pajek": (_COMMENTS + r"\*(?:vertices|network|arcs|edges)\b", read_pajek),
    "GML": (r"""(?>(?:\s++|#.*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\w.]++))*)graph\s*+\[""", read_gml),
    "LINQS": (linqs.EDGES, linqs.read_linqs_edges),
    "Node-link JSON": (
        r"""(?:(?:#|//).*+\n)*\s*+\{\s*+"|\s*+(?:\{\s*+(?:\}|$)|\[\s*+(?:[{\[]|\]\s*+$))""",
        read_node_link,
    ),
}
_ROWS_OF_JSON = r"""\[(?:\s*+(?:"[^"\n]*+"|-?[\d.]++)\s*+,?){2,}+\][ \t]*+\n\s*+\["""  # As in ["ann", "bob"]
_SUFFIXES = {".gml": "GML", ".graphml": "GraphML", ".gexf": "GEXF", ".json": "JSON", ".xlsx": "Excel"}
_SUFFIXES |= {".mat": "Matlab", ".npz": "NumPy", ".net": "Pajek", ".mtx": "Matrix Market", ".xml": "XML"}

_MATLAB = (
    rb"MATLAB \d\.\d MAT",
    rb".{124}(?:\x00\x01IM|\x01\x00MI)",
    # Version 4 starts with five integers, in either byte order: type, rows, columns, complex, name length.
    rb"[\x00-\x34]\x00{3}(?:...\x00){2}[\x00\x01]\x00{3}.\x00{3}\w",
    rb"\x00\x00[\x03\x04].(?:\x00...){2}\x00{3}[\x00\x01]\x00{3}.\w",
)


def read_raw(file: Unpacked, log: Log) -> tuple[str, RawGraph]:
    """The name of the file's format, and its content."""
    if _is_workbook(file):
        return _table(read_excel(file.members or {}, log), "Excel", file, log)
    if (arrays := named_arrays(file, log)) is not None:
        return "Matlab" if _is_matlab(file) else "NumPy or SciPy matrix", read_arrays(arrays, log)
    text = _text(file, log)
    start = text[:_START]
    if is_arff(start, log):
        return _table(read_arff(text, log), "ARFF", replace(file, name="table.arff"), log)
    for name, (mark, reader) in _TEXT_FORMATS.items():
        if re.match(mark, start, re.IGNORECASE):
            return name, reader(text, log)
    if re.match(_COMMENTS + _ROWS_OF_JSON, start) and log.given("separator") is None and not log.as_before:
        return "Node-link JSON", read_node_link(text, log)
    if re.match(linqs.NODES, start):
        raise InputError("The file is a LINQS table of nodes; give it as the label file, beside the edges.")
    _check_is_table(file, start)
    if is_multiline(_first_rows(start)):
        return "Adjacency list (networkx)", read_multiline(text, log)
    if DICTIONARY.search(_first_rows(start)[0]):
        return "Edge list (networkx)", read_networkx_edges(text, log)
    if is_lgl(start, file.suffix):
        return "LGL", read_lgl(text, log)
    check_edge_count(text, log)
    found = _table(read_delimited(text, log), "text", file, log)
    if log.plan["table"] == "edges":
        check_sections(text, log)
    return found


def read_grid(file: Unpacked, log: Log) -> Grid:
    """The cells of a file that must be a table."""
    if _is_workbook(file):
        return read_excel(file.members or {}, log)
    if (arrays := named_arrays(file, log)) is not None:
        return as_grid(arrays, log)
    text = _text(file, log)
    if is_arff(text[:_START], log):
        return read_arff(text, log)
    text = re.sub(r"(?i)\A\s*+\*vertices[ \t]+\d+(?=\s+\d+[ \t]*\n)", "", text)  # Pajek's .clu
    if re.match(linqs.NODES, text):
        return linqs.read_linqs_nodes(text)
    if re.match(_TEXT_FORMATS["Node-link JSON"][0], text) or (
        file.suffix == ".json" and text.lstrip().startswith("[")
    ):
        return read_json_labels(text, log)
    if any(re.match(mark, text[:_START], re.IGNORECASE) for mark, _ in _TEXT_FORMATS.values()):
        raise InputError(
            f"The {log.file} must be a table of nodes and classes, as text, .xlsx, JSON or an array."
        )
    _check_is_table(file, text[:_START])
    return read_delimited(text, log)


def named_arrays(file: Unpacked, log: Log) -> dict[str, Any] | None:
    """The arrays of a Matlab or NumPy file, or None for any other."""
    if _is_workbook(file):
        return None
    if file.members is not None or file.data.startswith(b"\x93NUMPY"):
        return read_npz(file.members or {"matrix.npy": file.data}, log)
    return read_matlab(file.data, log) if _is_matlab(file) else None


def _table(grid: Grid, kind: str, file: Unpacked, log: Log) -> tuple[str, RawGraph]:
    raw = read_table(grid, file.suffix, log)
    return f"{LAYOUTS[log.plan['table']]} ({kind})", raw


def _is_workbook(file: Unpacked) -> bool:
    return any(name.startswith("xl/") for name in file.members or ())


def _is_matlab(file: Unpacked) -> bool:
    return any(re.match(mark, file.data, re.DOTALL) for mark in _MATLAB)


def _text(file: Unpacked, log: Log) -> str:
    foreign.refuse_binary(file.data, file.suffix)
    return decode(file.data, log)


def _first_rows(start: str) -> list[str]:
    return re.findall(r"(?m)^[ \t]*+[^\s#%].*", start)[:10] or [""]


def _check_is_table(file: Unpacked, start: str) -> None:
    foreign.refuse_text(start)
    if file.suffix in _SUFFIXES:
        rows = _first_rows(start)
        delimited = any(all(mark in row for row in rows) for mark in ",;\t")
        if len(rows) < 2 or not (delimited or all(re.fullmatch(r"[-+\d.eE\s]+", row) for row in rows[1:])):
            raise InputError(
                f"The file's name ends in {file.suffix}, but it is not {_SUFFIXES[file.suffix]}."
            )
