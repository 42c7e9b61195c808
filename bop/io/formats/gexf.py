"""Read GEXF of any version.

networkx's reader does not fit: it refuses mixed directions and most dynamic graphs, merges edges that share
an id and leaves defaults unapplied.
"""

from xml.etree.ElementTree import Element

from bop.errors import InputError
from bop.io.formats.xml_tree import first_graph, lower, parse_xml
from bop.io.log import Log
from bop.io.raw import Columns, RawGraph, columns_of, from_ids
from bop.support.phrases import shown


def read_gexf(text: str, log: Log) -> RawGraph:
    graph = first_graph(parse_xml(text), log)
    if lower(graph, "mode") == "dynamic":
        log.note("Ignored the times in this dynamic graph; an attribute has the last value listed.")
    nodes, edges = list(graph.iter("node")), list(graph.iter("edge"))
    raw = from_ids(
        (node.get("id") for node in nodes),
        ((edge.get("source"), edge.get("target")) for edge in edges),
        (int(edge.attrib["line"]) for edge in edges),
        node_data=_attributes(graph, "node", nodes),
        edge_data=_attributes(graph, "edge", edges),
    )
    usual = lower(graph, "defaultedgetype")
    raw.set_directions(lower(edge, "type", usual) == "directed" for edge in edges)
    return raw


def _attributes(graph: Element, kind: str, elements: list[Element]) -> Columns:
    titles, declared = {"weight": "weight"}, {}
    for attribute in graph.findall(f"attributes[@class='{kind}']/attribute"):
        title = titles[attribute.get("id", "")] = attribute.get("title") or attribute.get("id", "")
        declared[title] = attribute.findtext("default")
    records = []
    for element in elements:
        record = {name: text for name, text in element.attrib.items() if name in ("label", "weight")}
        if (position := element.find("position")) is not None:
            record |= {axis: position.get(axis, "") for axis in "xy"}
        for value in element.findall("attvalues/attvalue"):
            if (key := value.get("for") or value.get("id", "")) not in titles:  # GEXF 1.0 says id.
                raise InputError(
                    f"The GEXF file has a value for the attribute {shown(key)}, which it does not declare."
                )
            record[titles[key]] = value.get("value", "")
        records.append(record)
    return columns_of(records, declared)
