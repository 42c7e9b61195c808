"""Read node-link JSON, as networkx, D3, Cytoscape, graphology and vis.js write it."""

import json
import re
from typing import Any

import numpy as np

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_text
from bop.io.formats.arrays import read_arrays
from bop.io.guards import MAX_CELLS, check_depth, check_table, parsing
from bop.io.guesses import Guesses
from bop.io.raw import RawGraph, columns_of, from_ids


def read_node_link(text: str, guesses: Guesses) -> RawGraph:
    content = _parse(text)
    if _is_matrix(content):
        guesses.note("Read the lists of numbers as an adjacency matrix.")
        with parsing("JSON"):
            return read_arrays({"matrix": np.array(content, dtype=float)}, guesses)
    document = _graph_object(content)
    edges = [_edge(edge) for edge in _listed(document, "edges|links")]
    nodes = _listed(document, "nodes|vertices")
    nodes = [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    if not edges and isinstance(document.get("adjacency"), list):
        edges = [
            _flat(neighbour) | {"source": node.get("id"), "target": neighbour.get("id")}
            for node, neighbours in zip(nodes, document["adjacency"], strict=False)
            for neighbour in (neighbours if isinstance(neighbours, list) else [])
            if isinstance(neighbour, dict)
        ]
    if not edges:
        raise InputError("The JSON file has no edges: it needs a list named 'edges' or 'links'.")
    edge_data, node_data = columns_of(edges), columns_of(nodes)
    if not (columns := words.find_ends(edge_data)):
        raise InputError("The edges in the JSON file have no 'source' and 'target'.")
    ends = list(zip(*(edge_data.pop(column) for column in columns), strict=True))
    named = dict.fromkeys(end for pair in ends for end in pair if end)
    id_column = words.find("id|key|name|label", node_data)
    ids = node_data.pop(id_column) if id_column else [str(at) for at in range(len(nodes))] or list(named)
    by_position = dict(zip(map(str, range(len(ids))), ids, strict=True))
    if not named.keys() <= set(ids) and named.keys() <= by_position.keys() and not _numbered(ids):
        guesses.note("Read the ends of the edges as positions in the list of nodes.")
        ends = [(by_position.get(source), by_position.get(target)) for source, target in ends]
    raw = from_ids(ids, ends, node_data=node_data, edge_data=edge_data)
    raw.ordered = bool(nodes)
    options = document.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    said = document.get(words.find("directed", document) or "", kind and kind != "undirected")
    raw.directed = None if said is None else as_text(said).lower() in ("true", "1")
    if raw.directed and "undirected" in edge_data:
        raw.set_directions(edge_data.pop("undirected") != "True")
    return raw


def _is_matrix(content: Any) -> bool:
    if not isinstance(content, list) or len(content) < 2:
        return False
    if not all(isinstance(row, list) and len(row) == len(content) for row in content):
        return False
    return len(content) > 3 or all(row[at] in ("0", "0.0") for at, row in enumerate(content))


def _numbered(ids: Any) -> bool:
    return all(name.isdigit() for name in ids)


def _parse(text: str) -> Any:
    outline = re.sub(r'"(?>(?:[^"\\]++|\\.)*)"?', "0", text)
    if outline.count(",") > MAX_CELLS // 2:
        raise InputError(f"The JSON file has more values than the limit of {MAX_CELLS // 2:,}.")
    check_table((outline.count("{") + outline.count("[")) // 2)
    marks = np.frombuffer(outline.encode(errors="replace"), dtype=np.uint8) | 32  # '[' becomes '{'.
    marks = marks[(marks == ord("{")) | (marks == ord("}"))]
    check_depth(
        int(np.where(marks == ord("{"), np.int8(1), np.int8(-1)).cumsum(dtype=np.int32).max(initial=0))
    )
    try:
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting").lower()
        raise InputError(f"The JSON is damaged or cut short on line {error.lineno}: {cause}.") from None


def _graph_object(document: Any) -> dict[str, Any]:
    """The object that lists the edges, which some tools wrap in another."""
    if isinstance(document, list):
        grouped = [item for item in document if isinstance(item, dict) and isinstance(item.get("data"), dict)]
        nodes = [item for item in grouped if "source" not in item["data"]]
        edges = [item for item in grouped if "source" in item["data"]]
        return {"nodes": nodes, "edges": edges} if grouped else {"edges": document}
    if not isinstance(document, dict):
        return {}
    if words.find("edges|links|adjacency", document):
        return {as_text(name): value for name, value in document.items()}
    lists = [value for value in document.values() if isinstance(value, list)]
    if len(lists) == len(document) > 1 and all(isinstance(end, str) for each in lists for end in each):
        pairs = [
            [node, end] for node, neighbours in document.items() for end in neighbours
        ]  # Adjacency lists
        if document.keys() & {end for _, end in pairs}:
            return {"nodes": list(dict.fromkeys([*document, *(end for _, end in pairs)])), "edges": pairs}
    inner = document.get("elements") or document.get("graph") or document.get("graphs")
    inner = inner[0] if "graphs" in document and isinstance(inner, list) and inner else inner
    return {name: document[name] for name in ("directed",) if name in document} | _graph_object(inner)


def _listed(document: dict[str, Any], names: str) -> list[Any]:
    items = document.get(words.find(names, document) or "")
    if isinstance(items, dict):  # Keyed by id
        return [{"id": name, **item} for name, item in items.items() if isinstance(item, dict)]
    return items if isinstance(items, list) else []


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name in ("position", "metadata", "attributes", "data"):
        if isinstance(record.get(name), dict):
            flat |= record[name]
    return flat | {name: value for name, value in record.items() if not isinstance(value, dict)}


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
    return _flat(edge) | ends | compound
