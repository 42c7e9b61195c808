"""Read GraphML, as networkx, Gephi, igraph, Cytoscape and yEd write it.

networkx's reader does not fit: it refuses mixed directions, merges edges that share an id, skips nested
graphs and leaves defaults unapplied. Values stay as typed, whatever type the file claims for them.
"""

import re
from xml.etree.ElementTree import Element

from bop.errors import InputError
from bop.io.cells import text_array
from bop.io.formats.xml_tree import first_graph, lower, parse_xml
from bop.io.guards import parsing
from bop.io.log import Log
from bop.io.raw import Columns, RawGraph, columns_of, from_ids
from bop.support.phrases import examples

POSITION_SCALE = "position scale"
"""A graph attribute of our exports: the factor by which x and y were multiplied for Gephi."""

OUR_GRAPH = "bop-explorer"
"""The id of the graph in our exports. Their nodes' ids are the names, whatever other attributes they have."""


def read_graphml(text: str, log: Log) -> RawGraph:
    root = parse_xml(text)
    graph = first_graph(root, log)
    if graph.find(".//hyperedge") is not None:
        raise InputError("The file has hyperedges; only edges between two nodes can be read.")
    # A key belongs before the graph, but some tools put it inside.
    has_inner = graph.find(".//key") is not None and log.applies(
        "inner-keys", "Use the keys inside the graph"
    )
    keys = {key.get("id", ""): key for key in root.findall(".//key" if has_inner else "key")}
    _tell_of_undeclared_keys(root, keys, log)
    nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
    with parsing("GraphML"):
        node_data = _attributes(keys, "node", nodes)
        if any(scale := _attributes(keys, "graph", [graph]).get(POSITION_SCALE, [""])):
            for axis in node_data.keys() & {"x", "y"}:
                node_data[axis] = text_array(
                    cell and repr(float(cell) / float(scale[0])) for cell in node_data[axis]
                )
    raw = from_ids(
        (node.get("id") for node in nodes),
        ((edge.get("source"), edge.get("target")) for edge in edges),
        (int(edge.attrib["line"]) for edge in edges),
        node_data=node_data,
        edge_data=_attributes(keys, "edge", edges),
        naming="id" if graph.get("id") == OUR_GRAPH else "label if counted",
        y_downward=graph.find(".//Geometry") is not None,
    )
    usual = str(lower(graph, "edgedefault") == "directed")
    raw.set_directions(lower(edge, "directed", usual) in ("true", "1") for edge in edges)
    return raw


def _attributes(keys: dict[str, Element], kind: str, elements: list[Element]) -> Columns:
    """The columns for the nodes, the edges or the graph. An undeclared key is its attribute's name."""
    names = {at: key.get("yfiles.type") or key.get("attr.name") or at for at, key in keys.items()}
    defaults = {
        names[at]: key.findtext("default")
        for at, key in keys.items()
        if key.get("for") in (kind, "all", None) and not key.get("yfiles.type")
    }
    records = []
    for element in elements:
        record: dict[str, str | None] = {}
        for data in element.findall("data"):
            if (key := data.get("key")) is None:
                raise InputError("The GraphML file has a <data> element without a key.")
            record |= _drawn_by_yed(data) if len(data) else {names.get(key, key): data.text or ""}
        records.append(record)
    return columns_of(records, defaults)


def _drawn_by_yed(data: Element) -> dict[str, str | None]:
    """The shape, place and label that yEd keeps in elements of its own."""
    record: dict[str, str | None] = {}
    if (generic := data.find("GenericNode")) is not None:
        record["shape_type"] = generic.get("configuration")
    if (box := data.find("*/Geometry")) is not None:  # Its x and y are those of a corner.
        for axis, side in (("x", "width"), ("y", "height")):
            record[axis] = repr(float(box.get(axis, "nan")) + float(box.get(side, 0)) / 2)
    if (shape := data.find("*/Shape")) is not None:
        record["shape_type"] = shape.get("type")
    if labels := data.findall("*/NodeLabel") or data.findall("*/EdgeLabel"):
        record["label"] = labels[0].text
    return record


def _tell_of_undeclared_keys(root: Element, keys: dict[str, Element], log: Log) -> None:
    """Neo4j and hand-written files use keys that they never declare."""
    used = dict.fromkeys(data.get("key") for data in root.iter("data"))
    if missing := [name for name in used if name and name not in keys]:
        log.note(f"Took the undeclared keys {examples(missing)} as the names of attributes.")
    if coded := [name for name in missing if re.fullmatch(r"(?:d|k|key)?\d+", name)]:
        log.doubt(f"The file does not say what {examples(coded)} hold; check the weights and the classes.")
