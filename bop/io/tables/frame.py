"""Read a pandas table of edges by the rules for files, and give the nodes their own types back."""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import InputError, warn
from bop.graph import Graph
from bop.io.assemble import assemble
from bop.io.cells import as_text, text_array
from bop.io.guards import check_table
from bop.io.guess.evidence import Seen
from bop.io.guess.rows import holds_measurements
from bop.io.log import Log
from bop.io.planning.tables import read_edges
from bop.io.tables.grid import Grid


def read_frame(table: pd.DataFrame, skip_rows: Any = None, **keywords: Any) -> Graph:
    """The keywords are those of `read_graph`. A line is a row, counted from 1."""
    if table.empty:
        raise InputError("The table has no edges.")
    grid, originals = as_grid(table)
    given = {
        key: value if isinstance(value, bool | None) else as_text(value) for key, value in keywords.items()
    }
    log = Log({"header": True, "decimal": ".", "skip_rows": skip_rows} | given)
    first_rows = grid.under(1).head(Seen.ROWS).columns(list(grid.cells[0]))
    if log.given("source_column") is None and holds_measurements(first_rows):
        raise InputError(
            "The table holds measurements and no edges. Join its rows with bop.neighbour_graph, or name the "
            "ends with source_column and target_column."
        )
    graph = assemble(read_edges(grid, log), None, log, name="graph")
    return _with_own_types(
        graph, [originals.get(log.plan[end], []) for end in ("source_column", "target_column")]
    )


def as_grid(table: pd.DataFrame) -> tuple[Grid, dict[str, list[tuple[str, Any]]]]:
    """A DataFrame as a grid of text with a header, and what is needed to restore the values' types.

    That is, for each column, its different values as pairs of the text and the original.
    """
    check_table(*table.shape)
    names = [as_text(name) or str(name) for name in table.columns]
    cells = np.empty((len(table) + 1, len(names)), dtype=object)
    cells[0], originals = names, {}
    for at, name in enumerate(names):
        codes, values = _factorized(table.iloc[:, at])
        texts = [as_text(value) or str(value).strip() for value in values.tolist()]
        cells[1:, at] = text_array([*texts, ""])[codes]
        originals[name] = list(zip(texts, values.tolist(), strict=True))
    return Grid(cells, np.arange(len(cells))), originals


def _with_own_types(graph: Graph, ends: list[list[tuple[str, Any]]]) -> Graph:
    """Give the nodes the types that they had in the DataFrame, so that '1' is the integer 1 again.

    `ends` has the values of the source and of the target column, as pairs of the text and the original.
    """
    nodes: dict[str, Any] = {}
    for text, value in chain(*ends):
        if nodes.setdefault(text, value) != value:
            raise InputError(f"The nodes {nodes[text]!r} and {value!r} are spelt alike; use one of them.")
    index = pd.Index([nodes.get(name, name) for name in graph.nodes], tupleize_cols=False, name="node")
    if index.dtype.kind in "iuf":  # So that labels in node order follow the numbers.
        graph, index = graph.subgraph(index.argsort()), index.sort_values()
    warn(graph.warnings)
    return replace(graph, nodes=index, labels=graph.labels.set_axis(index))


def _factorized(column: pd.Series) -> tuple[np.ndarray, Any]:
    """A cell that cannot be hashed, such as a list, names nothing and counts as missing."""
    try:
        return pd.factorize(column)
    except TypeError:
        return pd.factorize(column.where(column.map(pd.api.types.is_hashable)))
