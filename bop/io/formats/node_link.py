"""Read node-link JSON, as networkx, D3, Cytoscape, graphology and vis.js write it."""

from typing import Any

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_text
from bop.io.formats.arrays import read_arrays
from bop.io.formats.json_tables import flat, pandas_records, parse
from bop.io.guards import parsing
from bop.io.log import Log
from bop.io.raw import RawGraph, columns_of, from_ids


def read_node_link(text: str, log: Log) -> RawGraph:
    content = parse(text)
    if _is_matrix(content):
        log.note("Read the lists of numbers as an adjacency matrix.")
        with parsing("JSON"):
            return read_arrays({"matrix": np.array(content, dtype=float)}, log)
    records = pandas_records(content)
    document = _graph_object(records if records and words.find_ends(records[0]) else content)
    listed = _listed(document, "nodes|vertices")
    nodes = [flat(node) if isinstance(node, dict) else {"id": node} for node in listed]
    edges = list(map(_edge, _listed(document, "edges|links"))) or _from_adjacency(
        nodes, document.get("adjacency")
    )
    if not edges:
        raise InputError("The JSON file has no edges: it needs a list named 'edges' or 'links'.")
    edge_data, node_data = columns_of(edges), columns_of(nodes)
    if not (columns := words.find_ends(edge_data)):
        raise InputError("The edges in the JSON file have no 'source' and 'target'.")
    ends = list(zip(*map(edge_data.pop, columns), strict=True))
    id_column = words.find("id|key|name|label", node_data)
    ids = node_data.pop(id_column) if id_column else list(map(str, range(len(nodes))))
    raw = from_ids(*_matched(ids, ends, log), node_data=node_data, edge_data=edge_data)
    raw.ordered, raw.directed = bool(nodes), _is_directed(document)
    raw.y_downward = any(
        isinstance(node, dict) and {"data", "position"} <= node.keys() for node in listed
    )  # Cytoscape
    if raw.directed and "undirected" in edge_data:
        raw.set_directions(edge_data.pop("undirected") != "True")
    return raw


def _from_adjacency(nodes: list[dict[str, Any]], adjacency: Any) -> list[dict[str, Any]]:
    return [
        flat(neighbour) | {"source": node.get("id"), "target": neighbour.get("id")}
        for node, neighbours in zip(nodes, adjacency if isinstance(adjacency, list) else [], strict=False)
        for neighbour in (neighbours if isinstance(neighbours, list) else [])
        if isinstance(neighbour, dict)
    ]


def _matched(ids: Any, ends: list[Any], log: Log) -> tuple[Any, list[Any]]:
    """The nodes' ids and the edges' ends, made to agree.

    Ends that are positions in the list of nodes, as D3's may be, become ids. If the file lists no nodes, they
    are taken from the ends.
    """
    named = dict.fromkeys(end for pair in ends for end in pair if end)
    by_position = dict(zip(map(str, range(len(ids))), ids, strict=True))
    if not named.keys() <= set(ids) and named.keys() <= by_position.keys() and not all(map(str.isdigit, ids)):
        log.note("Read the ends of the edges as positions in the list of nodes.")
        ends = [(by_position.get(source), by_position.get(target)) for source, target in ends]
    return ids if len(ids) else list(named), ends


def _is_directed(document: dict[str, Any]) -> bool | None:
    options = document.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    said = document.get(words.find("directed", document) or "", kind and kind != "undirected")
    return None if said is None else as_text(said).lower() in ("true", "1")


def _is_matrix(content: Any) -> bool:
    if not isinstance(content, list) or len(content) < 2:
        return False
    if not all(isinstance(row, list) and len(row) == len(content) for row in content):
        return False
    return len(content) > 3 or all(row[at] in ("0", "0.0") for at, row in enumerate(content))


def _graph_object(document: Any) -> dict[str, Any]:
    """The object that lists the edges, which some tools wrap in another."""
    if not isinstance(document, dict):
        return _from_list(document) if isinstance(document, list) else {}
    if words.find("edges|links|adjacency", document):
        return {as_text(name): value for name, value in document.items()}
    if listed := _from_neighbours(document):
        return listed
    inner = document.get("elements") or document.get("graph") or document.get("graphs")
    inner = inner[0] if "graphs" in document and isinstance(inner, list) and inner else inner
    return {name: document[name] for name in ("directed",) if name in document} | _graph_object(inner)


def _from_list(items: list[Any]) -> dict[str, Any]:
    """Edges, or Cytoscape's nodes and edges in one list."""
    grouped = [item for item in items if isinstance(item, dict) and isinstance(item.get("data"), dict)]
    nodes = [item for item in grouped if "source" not in item["data"]]
    return {
        "nodes": nodes,
        "edges": [item for item in grouped if "source" in item["data"]] if grouped else items,
    }


def _from_neighbours(document: dict[str, Any]) -> dict[str, Any]:
    """Adjacency lists, or nothing if the object is something else."""
    if len(document) < 2 or not all(isinstance(each, list) for each in document.values()):
        return {}
    pairs = [[node, end] for node, neighbours in document.items() for end in neighbours]
    ends = [end for _, end in pairs]
    listed = all(isinstance(end, str) for end in ends) and not document.keys().isdisjoint(ends)
    return {"nodes": list(dict.fromkeys([*document, *ends])), "edges": pairs} if listed else {}


def _listed(document: dict[str, Any], names: str) -> list[Any]:
    items = document.get(words.find(names, document) or "")
    if isinstance(items, dict):  # Keyed by id
        return [{"id": name, **item} for name, item in items.items() if isinstance(item, dict)]
    return items if isinstance(items, list) else []


def _edge(edge: Any) -> dict[str, Any]:
    if isinstance(edge, list):
        if len(edge) > 3:
            raise InputError(
                f"An edge in the JSON file lists {len(edge)} values, not two nodes and a weight."
            )
        record = dict(zip(("source", "target", "weight"), edge, strict=False))
        edge = record | {"data": record.pop("weight")} if isinstance(record.get("weight"), dict) else record
    if not isinstance(edge, dict):
        return {}
    # After a simulation D3 has replaced each end by the node itself.
    ends = {end: edge[end].get("id") for end in ("source", "target") if isinstance(edge.get(end), dict)}
    compound = {name: "a list" for name in ("weight", "value") if isinstance(edge.get(name), list)}
    return flat(edge) | ends | compound
