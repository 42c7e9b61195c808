"""Read GEXF of any version.

networkx decodes the attributes. Its graphs are not used: they refuse mixed directions and most dynamic
graphs, merge edges that share an id and leave defaults unapplied.
"""

from typing import Any
from xml.etree.ElementTree import Element

from networkx.readwrite.gexf import GEXFReader

from bop.io.formats.xml_tree import first_graph, lower, parse_xml
from bop.io.guards import parsing
from bop.io.log import Log
from bop.io.raw import Columns, RawGraph, columns_of, from_ids


def read_gexf(text: str, log: Log) -> RawGraph:
    graph = first_graph(parse_xml(text), log)
    if lower(graph, "mode") == "dynamic":
        log.note("Ignored the times in this dynamic graph; an attribute has the last value listed.")
    for value in graph.iter("attvalue"):
        value.set("for", value.get("for") or value.get("id", ""))  # GEXF 1.0 says id.
    nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
    with parsing("GEXF"):
        node_data, edge_data = _attributes(graph, "node", nodes), _attributes(graph, "edge", edges)
    raw = from_ids(
        (node.get("id") for node in nodes),
        ((edge.get("source"), edge.get("target")) for edge in edges),
        (int(edge.attrib["line"]) for edge in edges),
        node_data=node_data,
        edge_data=edge_data,
    )
    usual = lower(graph, "defaultedgetype")
    raw.set_directions(lower(edge, "type", usual) == "directed" for edge in edges)
    return raw


def _attributes(graph: Element, kind: str, elements: list[Element]) -> Columns:
    reader: Any = GEXFReader()
    reader.NS_GEXF = ""
    keys = {"weight": {"title": "weight", "type": "string", "mode": None}}
    declared = {}
    for attribute in graph.findall(f"attributes[@class='{kind}']/attribute"):
        title = attribute.get("title") or attribute.get("id", "")
        keys[attribute.get("id", "")] = {"title": title, "type": "string", "mode": None}
        declared[title] = attribute.findtext("default")
    records = []
    for element in elements:
        record = {name: text for name, text in element.attrib.items() if name in ("label", "weight")}
        if (position := element.find("position")) is not None:
            record |= {axis: position.get(axis, "") for axis in "xy"}
        records.append(record | reader.decode_attr_elements(keys, element))
    return columns_of(records, declared)
