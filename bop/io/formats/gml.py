"""Read GML with networkx, after rewriting what it refuses or misreads."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import networkx as nx

from bop.errors import InputError
from bop.io.guards import check_depth, check_table, parsing
from bop.io.log import Log
from bop.io.raw import RawGraph, columns_of, from_ids
from bop.io.text import line_at
from bop.support.limits import check_size
from bop.support.phrases import shown

_ITEM = re.compile(
    r"""\s*+(?: \#.* | (?P<close>\]) | (?P<key>[^\s"\[\]]++) \s*+
        (?: (?P<open>\[) | "(?P<quoted>(?>(?:\\"(?![ \t]*+(?:\]|$))|[^"\\]++|\\)*))"
          | (?P<bare>[^\s"\[\]]++) )
        | (?P<stray>\S++) | \Z)""",
    re.VERBOSE | re.MULTILINE,
)
_ESCAPES = {ord(mark): f"&#{ord(mark)};" for mark in '&"\n'}
_STRUCTURE = {"graph", "node", "edge", "id", "source", "target", "label", "directed", "graphics", "x", "y"}


def read_gml(text: str, log: Log) -> RawGraph:
    check_size(nodes=sum(1 for _ in re.finditer(r"(?i)\bnode\s*+\[", text)))
    check_table(sum(1 for _ in re.finditer(r"(?i)\bedge\s*+\[", text)))
    keys: dict[str, str] = {}
    with parsing("GML"):
        graph = nx.parse_gml(_mended(text, keys), label=None)
    names = {alias: name for name, alias in keys.items()}

    def record(attributes: dict[str, Any]) -> dict[str, Any]:
        values = {names[alias]: _value(value) for alias, value in attributes.items() if alias in names}
        drawn = values.pop("graphics", None)
        drawn = (
            {names[alias]: _value(value) for alias, value in drawn.items()} if isinstance(drawn, dict) else {}
        )
        return {axis: drawn[axis] for axis in "xy" if axis in drawn} | values

    edges = sorted(graph.edges(data=True), key=lambda edge: edge[2]["line"])
    said = _value(graph.graph.get(keys.get("directed")))
    return from_ids(
        map(_value, graph),
        ((_value(source), _value(target)) for source, target, _ in edges),
        (attributes["line"] for *_, attributes in edges),
        directed=None if said is None else str(said).lower() in ("1", "true"),
        node_data=columns_of([record(attributes) for _, attributes in graph.nodes(data=True)]),
        edge_data=columns_of([record(attributes) for *_, attributes in edges]),
        naming="label",
        y_downward=re.search(r'(?i)\bcreator\s+"(?:yfiles|yed|cytoscape)', text[:1000]) is not None,
    )


def _value(value: Any) -> Any:
    if isinstance(value, list):  # A key that is given several times
        return list(map(_value, value))
    return value[1:] if isinstance(value, str) else value


def _mended(text: str, keys: dict[str, str]) -> Iterator[str]:
    """The same GML in the narrow form that networkx reads without loss.

    Each value becomes a string behind a colon, so that 007, 1e-05 and "[]" stay as typed. Each key becomes
    an alias, kept in `keys`, since networkx refuses some and reserves others. The graph becomes a directed
    multigraph, which keeps repeated edges and the order of their ends, and each edge records its line.
    """
    path: list[str] = []
    declared: Counter[str] = Counter()
    wanted: dict[str, int] = {}
    line, seen = 1, 0
    for item in _ITEM.finditer(text):
        if item["stray"] or (item["close"] and not path):
            where = line_at(text, item.end())
            raise InputError(f"Line {where} of the GML file breaks off at {shown(item[0].strip())}.")
        if item["close"]:
            path.pop()
            yield "]"
        if not item["key"]:
            continue
        line, seen = line + text.count("\n", seen, item.start("key")), item.start("key")
        name = item["key"].lower() if item["key"].lower() in _STRUCTURE else item["key"]
        place = "/".join([*path[:3], name])
        if item["open"]:
            path.append(name)
            check_depth(len(path))
            opening = {"graph": "directed 1 multigraph 1", "graph/node": "", "graph/edge": f"line {line}"}
            yield f"{name} [ {opening[place]}" if place in opening else f"{_alias(name, keys)} ["
            continue
        value = _unescaped(item)
        if place == "graph/node/id":
            declared[value] += 1
            if declared[value] > 1:
                raise InputError(f"Line {line} gives a second node the id {shown(value)}.")
        elif place in ("graph/edge/source", "graph/edge/target"):
            wanted.setdefault(value, line)
        else:
            name = _alias(name, keys)
        yield f'{name} ":{value.translate(_ESCAPES)}"'
    if path:
        raise InputError(f"The GML file is cut short: it ends on line {line} with a bracket still open.")
    _check_declared(wanted, declared)


def _unescaped(item: re.Match[str]) -> str:
    value = item["bare"] or item["quoted"].replace('\\"', '"')
    return re.sub(r"&#?\w{1,10};", lambda entity: html.unescape(entity[0]), value) if "&" in value else value


def _check_declared(wanted: dict[str, int], declared: Counter[str]) -> None:
    for value, line in wanted.items():
        if value not in declared:
            raise InputError(f"Line {line} names the node {shown(value)}, which the file does not declare.")


def _alias(name: str, keys: dict[str, str]) -> str:
    return keys.setdefault(name, f"k{len(keys)}")
