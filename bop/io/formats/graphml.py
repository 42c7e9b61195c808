"""Read GraphML, as networkx, Gephi, igraph, Cytoscape and yEd write it.

networkx decodes the attributes. Its graphs are not used: they refuse mixed directions, merge edges that
share an id, skip nested graphs and leave defaults unapplied.
"""

import re
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from networkx.readwrite.graphml import GraphMLReader

from bop.errors import InputError
from bop.io.cells import text_array
from bop.io.formats.xml_tree import first_graph, lower, parse_xml
from bop.io.guards import parsing
from bop.io.log import Log
from bop.io.raw import Columns, RawGraph, columns_of, from_ids
from bop.support.phrases import examples

POSITION_SCALE = "position scale"
"""A graph attribute of our exports: the factor by which x and y were multiplied for Gephi."""


def read_graphml(text: str, log: Log) -> RawGraph:
    root = parse_xml(text)
    graph = first_graph(root, log)
    if graph.find(".//hyperedge") is not None:
        raise InputError("The file has hyperedges; only edges between two nodes can be read.")
    _declare_keys(root, log)
    nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
    with parsing("GraphML"):
        data = _attributes(root, {"node": nodes, "edge": edges, "graph": [graph]})
        if any(scale := data["graph"].get(POSITION_SCALE, [""])):
            for axis in data["node"].keys() & {"x", "y"}:
                cells = data["node"][axis]
                data["node"][axis] = text_array(
                    cell and repr(float(cell) / float(scale[0])) for cell in cells
                )
    raw = from_ids(
        (node.get("id") for node in nodes),
        ((edge.get("source"), edge.get("target")) for edge in edges),
        (int(edge.attrib["line"]) for edge in edges),
        node_data=data["node"],
        edge_data=data["edge"],
    )
    usual = str(lower(graph, "edgedefault") == "directed")
    raw.set_directions(lower(edge, "directed", usual) in ("true", "1") for edge in edges)
    return raw


def _attributes(root: Element, elements: dict[str, list[Element]]) -> dict[str, Columns]:
    """The columns for each kind of element."""
    for key in root.findall("key"):
        key.set("attr.type", "string")  # Values stay as typed, whatever type is claimed for them.
        key.set("attr.name", key.get("attr.name") or key.get("id", ""))
    for default in root.findall("key/default"):
        default.text = default.text or ""
    reader: Any = GraphMLReader()
    reader.NS_GRAPHML = reader.NS_Y = ""
    keys, defaults = reader.find_graphml_keys(root)
    drawing, data = {key.get("id") for key in root.findall("key") if key.get("yfiles.type")}, {}
    for kind, items in elements.items():
        own = {at: key for at, key in keys.items() if key["for"] in (kind, "all", None) and at not in drawing}
        declared = {key["name"]: defaults.get(at) for at, key in own.items()}
        data[kind] = columns_of([reader.decode_data_elements(keys, item) for item in items], declared)
    return data


def _declare_keys(root: Element, log: Log) -> None:
    """Neo4j and hand-written files use keys that they never declare. Such a key is its attribute's name."""
    declared = {key.get("id") for key in root.findall("key")}
    used = dict.fromkeys(data.get("key") for data in root.iter("data"))
    missing = [name for name in used if name and name not in declared]
    for name in missing:
        SubElement(root, "key", {"id": name, "for": "undeclared"})
    if missing:
        log.note(f"Took the undeclared keys {examples(missing)} as the names of attributes.")
    if coded := [name for name in missing if re.fullmatch(r"(?:d|k|key)?\d+", name)]:
        log.doubt(f"The file does not say what {examples(coded)} hold; check the weights and the classes.")
