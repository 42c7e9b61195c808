"""Make a graph of what a format gave: plan each attribute's role, build, and check the result."""

from typing import Any

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.graph import Graph
from bop.graph.features import feature_doubts
from bop.graph.neighbours import DEFAULT_NEIGHBOURS, neighbour_pairs
from bop.io.build.classes import SEVERAL, class_columns
from bop.io.build.labels import Nodes
from bop.io.build.weights import build_arcs
from bop.io.cells import text_array
from bop.io.checks.edges import check_failed_columns
from bop.io.checks.graph import doubts_on, guessed_in
from bop.io.guess.classes import describes_ends
from bop.io.log import Log
from bop.io.planning.features import Found, read_features
from bop.io.planning.labels import LabelFile, read_label_file
from bop.io.planning.positions import coordinate_columns, with_positions
from bop.io.planning.roles import plan_class, plan_edge_roles, plan_names, read_classes
from bop.io.raw import RawGraph
from bop.io.source import Source
from bop.io.tables.grid import Columns
from bop.support.doubts import as_warnings
from bop.support.limits import MAX_KEPT_ATTRIBUTES
from bop.support.phrases import counted, examples, shown

_NEIGHBOURS = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50)


def assemble(
    raw: RawGraph, labels: Source | None, log: Log, *, name: str, needs_classes: bool = True
) -> Graph:
    if not len(raw.sources) and not raw.measured:
        raise InputError("The file has no edges.")
    raw.end_pairs = {stem: pair for stem, pair in raw.end_pairs.items() if describes_ends(pair[2])}
    names, node_data = _names(raw, log)
    arcs = {} if raw.measured else _arcs(raw, names, log)
    end_data = {stem: pair[2] for stem, pair in raw.end_pairs.items()}
    if labels is None:
        file = _own_classes(names, node_data, end_data, log)
    else:
        file = read_label_file(labels, Nodes(names, raw.ordered, raw.ids), log, needs_classes)
    if file.added:
        log.note(f"Kept {counted(len(file.added), 'labelled node')} without edges: {examples(file.added)}.")
    of_classes = file.of_classes | class_columns(node_data)
    nodes, node_data = [*names, *file.added], file.node_data | node_data
    of_places = frozenset(() if raw.measured or log.as_before else coordinate_columns(node_data))
    found = Found(node_data, raw.blocks, of_classes, raw.separator, of_places)
    features = read_features(found, Nodes(text_array(nodes), raw.ordered), raw.measured, log)
    if raw.measured:
        arcs = _joined(features, log)
    graph = Graph.from_arcs(nodes, **arcs, notes=log.notes, name=name)
    told = len(log.notes)
    chosen = {str(log.plan.get("class_attribute"))}
    columns, of_ends = _for_all(end_data | node_data, len(nodes)), end_data.keys() - node_data.keys()
    graph = with_positions(graph, columns, chosen, log, raw.y_downward, of_ends)
    graph = graph.but(notes=graph.notes + log.notes[told:], attributes=_attributes(node_data, graph))
    graph = (
        graph.but(labels=graph.align(dict(zip(nodes, file.classes, strict=True))))
        if any(file.classes)
        else graph
    )
    if features is not None:
        features = features.set_axis(graph.nodes)
        log.add_doubts(feature_doubts(features, graph.labels))
    log.add_doubts(doubts_on(graph, guessed_in(log, raw, arcs)))
    return graph.but(warnings=as_warnings(log.doubts), features=features)


def _for_all(columns: Columns, count: int) -> Columns:
    """Pad the columns with empty cells to `count` nodes, for those that only the label file has."""
    return {
        name: cells if len(cells) == count else np.append(cells, text_array([""] * (count - len(cells))))
        for name, cells in columns.items()
    }


def _attributes(node_data: Columns, graph: Graph) -> pd.DataFrame | None:
    if not 0 < len(node_data) * len(graph) <= MAX_KEPT_ATTRIBUTES:
        return None
    table = pd.DataFrame(_for_all(node_data, len(graph)), graph.nodes, dtype=object)
    return table.mask(table.isin(("", SEVERAL)))


def _names(raw: RawGraph, log: Log) -> tuple[np.ndarray, Columns]:
    """The nodes' names, and their other attributes."""
    node_data = dict(raw.node_data)
    column = not raw.measured and plan_names(raw, log)
    names = node_data.pop(column) if isinstance(column, str) else raw.ids
    if column and (names != raw.ids).any():
        log.note(f"Named the nodes after their attribute {shown(column)}.")
    return names, node_data


def _arcs(raw: RawGraph, names: np.ndarray, log: Log) -> dict[str, Any]:
    if "edges" not in log.previews:
        ends = {"source": names[raw.sources], "target": names[raw.targets]}
        log.show(ends | {key: cells for key, cells in raw.edge_data.items() if key not in ends})
    plan_edge_roles(raw, log)
    check_failed_columns(raw, log)
    return build_arcs(raw, log.plan, log)


def _joined(features: Any, log: Log) -> dict[str, Any]:
    """Make edges for a table of measurements, by joining each row to its nearest."""
    log.previews.pop("edges", None)
    count = DEFAULT_NEIGHBOURS if log.given("neighbours") is None else log.given("neighbours")
    sources, targets = neighbour_pairs(features, count, log.notes, log.doubts)
    options = {each: str(each) for each in sorted({*_NEIGHBOURS, count})}
    log.decide("neighbours", "Neighbours of each row (k)", options, lambda: count)
    return {"sources": sources, "targets": targets}


def _own_classes(names: np.ndarray, node_data: Columns, end_data: Columns, log: Log) -> LabelFile:
    """Find the classes when there is no label file: in a node attribute, or in a pair of edge columns.

    `end_data` has what pairs such as 'source_team' and 'target_team' say about each node.
    """
    columns, chosen = end_data | node_data, None
    if columns or log.given("class_attribute"):
        log.show({"node": names}, of_nodes=True)
        chosen = plan_class(columns, log)
    if chosen is None:
        return LabelFile(np.full(len(names), None, dtype=object), [])
    column, cells = chosen
    if column in end_data:
        log.note(f"Took the classes from the columns about each edge's two ends, as {shown(column)}.")
        log.formerly["class_attribute"] = False
    elif column != "class":
        log.note(f"Took the classes from the node attribute {shown(column)}.")
    return LabelFile(read_classes(cells, column, log), [], {}, class_columns(node_data, column))
