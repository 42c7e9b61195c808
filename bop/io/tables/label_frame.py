"""Read a pandas table of nodes and classes by the rules for label files."""

from dataclasses import replace

import numpy as np
import pandas as pd

from bop.errors import InputError, warn
from bop.graph import Graph
from bop.io.build.labels import Nodes
from bop.io.cells import as_text, text_array
from bop.io.log import Log
from bop.io.plan import ReadError
from bop.io.planning.labels import read_label_file
from bop.io.planning.positions import with_positions
from bop.io.tables.frame import as_grid
from bop.support.doubts import Doubt, DoubtKind, as_warnings
from bop.support.phrases import counted, examples

_ADVICE = (
    "To say which is which, give a Series: table.set_index(nodes)[classes], with the names of those columns."
)


def with_label_frame(graph: Graph, table: pd.DataFrame) -> Graph:
    """The graph with the table's classes, in their own types, and its coordinates if the graph has none."""
    if table.empty:
        raise InputError("The table of labels is empty.")
    counts_rows = table.index.name is None and table.index.dtype.kind in "iu" and table.shape[1] > 1
    grid, originals = as_grid(table if counts_rows else table.reset_index(allow_duplicates=True))
    log = Log({"label_header": True, "label_table": "nodes", "label_skip_rows": False}, "table of labels")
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
