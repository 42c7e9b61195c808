"""Read a pandas table of nodes and classes by the rules for label files."""

from dataclasses import replace

import numpy as np
import pandas as pd

from bop.errors import InputError, warn
from bop.graph import Graph
from bop.graph.labels import may_have_row_numbers
from bop.io import words
from bop.io.build.labels import Nodes
from bop.io.cells import as_text, text_array
from bop.io.guess.evidence import Rows
from bop.io.log import Log
from bop.io.plan import ReadError
from bop.io.planning.labels import read_label_file
from bop.io.planning.positions import with_positions
from bop.io.tables.frame import as_grid
from bop.support.doubts import Doubt, DoubtKind, as_warnings
from bop.support.phrases import counted, examples, shown

_NODE_HEADING = "id|nodes?|vertex"
_ADVICE = (
    "To say which is which, give a Series: table.set_index(nodes)[classes], with the names of those columns."
)


def _is_by_index(table: pd.DataFrame, nodes: pd.Index) -> tuple[bool, str]:
    """Whether the index may name the nodes, and any doubt. Unnamed whole numbers may only count rows."""
    index = table.index
    if index.name is not None or index.dtype.kind not in "iu":
        return True, ""
    names = [as_text(node) for node in nodes]

    def names_nodes(values: pd.Series | pd.Index) -> bool:
        return values.is_unique and set(map(as_text, values)) <= set(names)

    columns = list(table.items())
    rivals = [name for name, values in columns if columns[1:] and names_nodes(values)]
    has_heading = columns[1:] and any(words.ends_with(_NODE_HEADING, str(name)) for name in table)
    if has_heading or (columns[1:] and not names_nodes(index)):
        return False, ""
    if rivals and (rivals[0] == columns[0][0] or len(table) > Rows.MANY):
        return False, ""
    if rivals:
        return True, f"Took the nodes from the index, but the column {shown(str(rivals[0]))} fits as well."
    is_one_off = may_have_row_numbers(columns[0][1], nodes) and names_nodes(index)
    return True, "Took the index for the nodes, but it may count the rows from 0." * is_one_off


def with_label_frame(graph: Graph, table: pd.DataFrame) -> Graph:
    """The graph with the table's classes, in their own types, and its coordinates if the graph has none."""
    if table.empty:
        raise InputError("The table of labels is empty.")
    is_by_index, doubt = _is_by_index(table, graph.nodes)
    grid, originals = as_grid(table.reset_index(allow_duplicates=True) if is_by_index else table)
    log = Log({"label_header": True, "label_table": "nodes", "label_skip_rows": False}, "table of labels")
    if doubt:
        log.doubt(f"{doubt} {_ADVICE}")
    try:
        file = read_label_file(
            grid, Nodes(text_array(as_text(node) or str(node) for node in graph.nodes), None), log
        )
    except ReadError as error:  # Its keywords are those of `read_graph`.
        raise InputError(f"{error.cause} {_ADVICE}") from None
    own = dict(originals.get(log.plan.get("class_attribute", ""), ()))
    classes = np.fromiter((own.get(name, name) for name in file.classes[: len(graph)]), dtype=object)
    doubts = [
        replace(each, text=f"{each.text} {_ADVICE}", taken={}, other={}) if each.other else each
        for each in log.doubts
    ]
    if file.added:
        lacking = counted(len(file.added), "labelled node")
        said = f"Left out {lacking} that the graph does not have: {examples(file.added)}."
        doubts.append(Doubt(said, kind=DoubtKind.READING))
    warn(warnings := as_warnings(doubts))
    if graph.positions is None:
        columns = {name: cells[: len(graph)] for name, cells in file.node_data.items()}
        graph = with_positions(graph, columns, file.of_classes, log)
    graph = graph.with_labels(pd.Series(classes, graph.nodes, dtype=object))
    return graph.but(notes=[*graph.notes, *log.notes], warnings=[*graph.warnings, *warnings])
