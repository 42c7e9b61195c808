"""Write results as CSV for spreadsheets and as GraphML for Gephi."""

import re
import sys
from collections.abc import Iterator
from numbers import Number
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.graph import Graph
from bop.io.build.classes import KNOWN
from bop.io.cells import FORMULA, as_text
from bop.io.convert import GraphLike, as_graph
from bop.io.formats.graphml import OUR_GRAPH, POSITION_SCALE

_PLAIN_NUMBER = re.compile(r"-\d+(?:\.\d+)?")
_EXACT_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.\d+)?(?:e[-+]\d\d)?")
_NEEDS_QUOTES = re.compile(r'[",;|\t\n\r]|^(?:[#%\s{\[<*]|//)')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_ESCAPES = {ord(mark): f"&#{ord(mark)};" for mark in '&<>"\t\n\r'}
_TYPES = {"boolean": "boolean", "integer": "long", "floating": "double", "mixed-integer-float": "double"}


def to_csv(table: pd.DataFrame | pd.Series) -> str:
    """The table's columns, without its index, with numbers in full precision and missing values empty.

    Text that a spreadsheet would run as a formula gets an apostrophe in front, which the reader of label
    files takes off again.

    Parameters
    ----------
    table : DataFrame or Series
        Such as `Result.table()`. A Series, such as `Result.labels`, gets its index as a first column.

    Returns
    -------
    str
        For Excel, save it with the encoding `utf-8-sig`.

    Examples
    --------
    >>> to_csv(pd.DataFrame({"node": ["a", "=b"], "score": [0.5, None]})).split()
    ['node,score', 'a,0.5', "'=b,"]
    """
    if isinstance(table, pd.Series):
        table = table.rename("value" if table.name is None else table.name).reset_index(allow_duplicates=True)
    if not isinstance(table, pd.DataFrame):
        raise InputError(
            f"to_csv takes a DataFrame or a Series, not {type(table).__name__}. A result has .table()."
        )
    columns = [[_cell(name), *map(_cell, _values(column))] for name, column in table.items()]
    return "".join((",".join(row) or '""') + "\n" for row in zip(*columns, strict=True))


def for_spreadsheets(table: pd.DataFrame) -> bytes:
    """`to_csv` as a file. Without a byte-order mark, Excel would take its accents for a Windows code page."""
    text = to_csv(table)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def to_graphml(graph: GraphLike, table: pd.DataFrame | None = None) -> bytes:
    """The graph with its weights, costs, positions and node attributes, and the columns of `table` as more.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    table : DataFrame, optional
        Names its rows in a `node` column. Unless it has a `class` column, the graph's labels are written.
        Beside predictions they are written as `known class`. An attribute of the graph's that has the name of
        one of these, and other values, gets ' (original)' added.

    Returns
    -------
    bytes
        A GraphML file.

    Examples
    --------
    >>> import bop
    >>> graph = bop.load_dataset("karate")
    >>> bop.read_graph(to_graphml(graph)).edge_count
    78
    """
    graph = as_graph(graph)
    attributes = {"class": graph.labels.reset_index(drop=True)}
    scale = 1.0
    if graph.positions is not None:
        scale = _scale_for_gephi(graph.positions)
        attributes |= {axis: pd.Series(graph.positions[:, at] * scale) for at, axis in enumerate("xy")}
    if table is not None:
        if "node" not in table or not table["node"].is_unique:
            raise InputError("The table needs a column 'node' that names each node at most once.")
        rows = table.drop(columns="node").astype(object).set_axis(graph.locate(table["node"]))
        attributes |= {str(name): column for name, column in rows.reindex(range(len(graph))).items()}
        if "class" in table and "source" in table:
            known = attributes.get(KNOWN, pd.Series(None, range(len(graph)), dtype=object))
            known = known.mask(attributes["source"] == "given", attributes["class"])
            attributes[KNOWN] = known.where(known.notna(), graph.labels.to_numpy(dtype=object))
    return "\n".join(_graphml_lines(graph, attributes | _own_attributes(graph, attributes), scale)).encode()


def _own_attributes(graph: Graph, ours: dict[str, pd.Series]) -> dict[str, pd.Series]:
    """The attributes that came with the graph, to be written beside `ours`.

    One whose name is taken gets ' (original)' added, or is left out if its values are the same too.
    """
    own = {}
    for label, column in () if graph.attributes is None else graph.attributes.items():
        name, values = str(label), _typed(column.reset_index(drop=True))
        if name in ours and list(map(as_text, _values(ours[name]))) == list(map(as_text, _values(values))):
            continue
        while name in ours or name in own:
            name += " (original)"
        own[name] = values
    return own


def _typed(column: pd.Series) -> pd.Series:
    """Text as numbers, unless that would lose something, as with '007'. A list is joined by commas."""
    known = column.dropna()
    are_numbers = all(isinstance(cell, str) and _EXACT_NUMBER.fullmatch(cell) for cell in known)
    if are_numbers and len(set(map(float, known))) == len(set(known)):  # Versions 1.1 and 1.10 would merge.
        kind = int if all(cell.lstrip("-").isdecimal() for cell in known) else float
        return pd.Series([kind(cell) for cell in known], known.index, object).reindex(column.index)
    lists = known[[isinstance(cell, list | tuple | np.ndarray) for cell in known]]
    return column.mask(column.index.isin(lists.index), lists.map(lambda cell: ",".join(map(str, cell))))


def _scale_for_gephi(positions: np.ndarray) -> float:
    """The factor that spreads small positions over about 1,000 units, or 1 if they are wide enough.

    Gephi draws nodes 10 units wide and rescales nothing. The factor is a power of two, so that reading the
    file back undoes it exactly.
    """
    extent = float(np.ptp(positions, axis=0).max())
    return 2.0 ** round(np.log2(1000 / extent)) if 1e-100 < extent < 300 else 1.0


def _values(column: pd.Series) -> list[Any]:
    return [None if missing else value for value, missing in zip(column.tolist(), column.isna(), strict=True)]


def _cell(value: Any) -> str:
    if value is None or isinstance(value, Number):
        return "" if value is None else str(value)
    text = str(value)
    if FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _xml(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, float) and np.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    if isinstance(value, float) and abs(value) < sys.float_info.min:
        return "0.0"  # igraph refuses a whole file for one subnormal number.
    return _NOT_XML.sub("\ufffd", str(value)).translate(_XML_ESCAPES)


def _graphml_lines(graph: Graph, attributes: dict[str, pd.Series], scale: float) -> Iterator[str]:
    ids = [_xml(str(node)) for node in graph.nodes]
    if len(set(ids)) < len(ids):
        raise InputError("Two nodes have names that are the same as text, so GraphML cannot tell them apart.")
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    # Gephi knows positions and weights by the id of their key.
    keys = [name if name in ("x", "y") else f"d{at}" for at, name in enumerate(attributes)]
    for key, (name, column) in zip(keys, attributes.items(), strict=True):
        kind = (
            "string"
            if name in ("class", KNOWN)
            else _TYPES.get(pd.api.types.infer_dtype(column.dropna()), "string")
        )
        yield f'<key id="{key}" for="node" attr.name="{_xml(name)}" attr.type="{kind}"/>'
    for name in ("weight",) if graph.costs is None else ("weight", "cost"):
        yield f'<key id="{name}" for="edge" attr.name="{name}" attr.type="double"/>'
    if scale != 1:
        yield f'<key id="scale" for="graph" attr.name="{POSITION_SCALE}" attr.type="double"/>'
    yield f'<graph id="{OUR_GRAPH}" edgedefault="{"directed" if graph.directed else "undirected"}">'
    if scale != 1:
        yield f'<data key="scale">{scale}</data>'
    for node, *values in zip(ids, *map(_values, attributes.values()), strict=True):
        pairs = zip(keys, values, strict=True)
        data = "".join(f'<data key="{key}">{_xml(value)}</data>' for key, value in pairs if value is not None)
        yield f'<node id="{node}">{data}</node>'
    yield from _edge_lines(graph, ids)
    yield "</graph>\n</graphml>\n"


def _edge_lines(graph: Graph, ids: list[str]) -> Iterator[str]:
    arcs = sparse.coo_array(graph.adjacency)
    keep = slice(None) if graph.directed else arcs.row < arcs.col
    parts = (part[keep].tolist() for part in (arcs.row, arcs.col, arcs.data, graph.arc_costs))
    for source, target, weight, cost in zip(*parts, strict=True):
        data = f'<data key="weight">{weight}</data>'
        data += "" if graph.costs is None else f'<data key="cost">{cost}</data>'
        yield f'<edge source="{ids[source]}" target="{ids[target]}">{data}</edge>'
