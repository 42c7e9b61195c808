"""Turn a networkx graph into a `Graph`, with what its attributes say about the edges and the nodes."""

from numbers import Real
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from bop.errors import InputError, warn
from bop.graph import Graph
from bop.graph.labels import Labels
from bop.io.cells import as_attribute, text_array
from bop.io.checks.graph import Guessed
from bop.io.guess.weight import is_distance
from bop.io.log import Log
from bop.io.planning.positions import coordinate_columns, may_be_coordinate, with_positions
from bop.support.doubts import Doubt, DoubtKind, as_warnings
from bop.support.limits import MAX_KEPT_ATTRIBUTES, check_size
from bop.support.phrases import counted, examples, shown


def guessed_in_networkx(source: nx.Graph, weight: str | bool | None, labels: Labels | str | None) -> Guessed:
    weights = [value for start, end, value in source.edges(data="weight") if start != end]
    found = [name for name in ("class", "label") if labels is None and nx.get_node_attributes(source, name)]
    return Guessed(
        weight="weight" if weight is None else None,
        rows=len(weights),
        zeros=sum(isinstance(value, Real) and value == 0 for value in weights),
        classes=next(iter(found), None),
        named=True,
        affinities=weight is None,
    )


def from_networkx(source: nx.Graph, weight: str | bool | None, cost: str | None, priced: bool) -> Graph:
    check_size(nodes=len(source))
    position = dict(zip(source, range(len(source)), strict=True))
    edges = list(source.edges(data=True))
    records = [record for *_, record in edges]
    present = _edge_attributes(records, weight, cost)
    used = "weight" if weight is None or weight is True else weight
    without = sum(used not in record for record in records) if used in present else 0
    graph = Graph.from_arcs(
        source,
        [position[u] for u, _, _ in edges],
        [position[v] for _, v, _ in edges],
        None if used is False else [record.get(used, 1) for record in records],
        costs=None if cost is None else [record.get(cost) for record in records],
        directed=source.is_directed(),
        notes=[f"Gave the weight 1 to {counted(without, 'edge')} without one."] if without else [],
        name=str(source.name) or "graph",
    )
    doubts = _unused_numbers(records, present, cost, priced) if weight is None else []
    if isinstance(weight, str) and is_distance(weight) and not priced:
        text = (
            f"Read {shown(weight)} as the strength of ties, but these look like distances. If they are, give "
            f"bop.as_graph costs={shown(weight)} and weight=False."
        )
        doubts.append(Doubt(text, kind=DoubtKind.READING))
    warn(warnings := as_warnings(doubts))
    return graph.but(warnings=warnings)


def _edge_attributes(records: list[dict[Any, Any]], *needed: Any) -> list[Any]:
    present = list(dict.fromkeys(name for record in records for name in record))
    for name in needed:
        if isinstance(name, str) and records and name not in present:
            raise InputError(
                f"No edge has the attribute {name!r}; they have {examples(present, 6) or 'none'}."
            )
    return present


def _unused_numbers(
    records: list[dict[Any, Any]], present: list[Any], cost: str | None, priced: bool
) -> list[Doubt]:
    if not (
        unused := [name for name in present if name not in ("weight", cost) and _holds_numbers(records, name)]
    ):
        return []
    first, left = shown(unused[0]), f"did not use {examples(unused)}"
    if "weight" in present:
        text = f"Took the weights from 'weight' and {left}. Pass weight='weight' to bop.as_graph if that is "
        text += f"right, or else weight={first}" + ("." if priced else f" or costs={first}.")
    else:
        text = f"Gave every edge the weight 1 and {left}. Give bop.as_graph weight={first} for affinities, "
        text += f"costs={first} for lengths, or weight=False."
    return [Doubt(text, kind=DoubtKind.UNUSED_WEIGHTS)]


def _holds_numbers(records: list[dict[Any, Any]], name: Any) -> bool:
    values = [record[name] for record in records if record.get(name) is not None]
    return bool(values) and all(isinstance(value, Real) and not isinstance(value, bool) for value in values)


def _node_attribute(source: nx.Graph, name: str | None) -> dict[Any, Any]:
    """The classes in the named attribute or, without a name, in `class` or `label`."""
    if name is None:
        labels = nx.get_node_attributes(source, "class") or nx.get_node_attributes(source, "label")
        are_names = len(labels) == len(source) and len(set(map(str, labels.values()))) == len(source) > 2
        return {} if are_names else labels
    if not (labels := nx.get_node_attributes(source, name)):
        present = dict.fromkeys(key for _, record in source.nodes(data=True) for key in record)
        raise InputError(f"No node has the attribute {name!r}; they have {examples(present, 6) or 'none'}.")
    return labels


def with_node_attributes(
    source: nx.Graph, graph: Graph, labels: Any, features: Any
) -> tuple[Graph, Any, Any]:
    """The graph with its nodes' positions and attributes, then the labels and the features.

    Either of those may have been given as the names of attributes.
    """
    records = [record for _, record in source.nodes(data=True)]
    names = list(dict.fromkeys(name for record in records for name in record))
    of_classes = (labels,) if isinstance(labels, str) else ("class", "label")
    columns = {
        name: text_array(_spelt(record.get(name)) for record in records)
        for name in names
        if isinstance(name, str) and may_be_coordinate(name)
    }
    graph = with_positions(graph, columns, of_classes, log := Log({}))
    graph = graph.but(notes=[*graph.notes, *log.notes])
    if 0 < len(names) * len(graph) <= MAX_KEPT_ATTRIBUTES:
        values = {name: np.fromiter((record.get(name) for record in records), object) for name in names}
        graph = graph.but(attributes=pd.DataFrame(values, graph.nodes, dtype=object))
    features = [features] if isinstance(features, str) else features
    if features is True:
        of_places = coordinate_columns(
            {name: cells for name, cells in columns.items() if name not in of_classes}
        )
        features = [name for name in names if name not in of_places and name not in of_classes] or names
    elif not (isinstance(features, list) and all(isinstance(name, str) for name in features)):
        return graph, _labels(source, labels), features
    table = {
        name: list(map(_node_attribute(source, name).get, source))
        for name in features
        if name not in of_classes
    }
    return graph, _labels(source, labels), pd.DataFrame(table, range(len(source))).set_axis(graph.nodes)


def _labels(source: nx.Graph, labels: Any) -> Any:
    return _node_attribute(source, labels) if labels is None or isinstance(labels, str) else labels


def _spelt(value: Any) -> str:
    """An attribute as the text that a file would hold, so that it can be read as coordinates.

    The point (1, 2) becomes '1|2'. A vector with other than two or three entries is no point, and gives ''.
    """
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    if isinstance(value, list | tuple):
        return "|".join(map(_spelt, value)) if len(value) in (2, 3) else ""
    return as_attribute(value)
