"""Parse XML into elements without namespaces, refusing entities and anything past the limits."""

from collections import Counter
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from bop.errors import InputError
from bop.io.guards import MAX_ROWS, check_depth, check_table
from bop.io.log import Log
from bop.support.limits import check_size

_MAX_ELEMENTS = 2 * MAX_ROWS


def parse_xml(text: str) -> Element:
    """The root element. Each <edge> gains the attribute 'line'.

    Namespaces are dropped because tools spell those of GraphML and GEXF in many ways, or forget them.
    """
    check_size(nodes=text.count("<node "))  # Before any is built; the handler below counts other spellings.
    check_table(text.count("<edge "))
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    parser.buffer_text = True
    skipped = text[: len(text) - len(text.lstrip())].count("\n")
    counts: Counter[str] = Counter()
    depth = elements = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, elements
        tag = tag.rpartition(":")[2]
        depth, elements = depth + 1, elements + 1
        counts[tag] += 1
        check_depth(depth)
        if tag == "edge":
            check_table(counts[tag])
            attributes["line"] = str(parser.CurrentLineNumber + skipped)
        elif tag == "node":
            check_size(nodes=counts[tag])
        if elements > _MAX_ELEMENTS:
            raise InputError(f"The file has more XML elements than the limit of {_MAX_ELEMENTS:,}.")
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def doctype(name: str, system: Any, public: Any, has_declarations: int) -> None:
        if has_declarations:
            raise InputError("The file declares XML entities or a document type, which are not expanded.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = builder.data, doctype
    try:
        parser.Parse(text.lstrip().encode(errors="replace"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(
            f"The XML is damaged or cut short on line {error.lineno + skipped}: {cause}."
        ) from None
    return builder.close()


def first_graph(root: Element, log: Log) -> Element:
    graphs = root.findall("graph")
    if not graphs:
        raise InputError("The file has no <graph> element, and so no nodes or edges.")
    if len(graphs) > 1:
        log.note(f"Read the first of the file's {len(graphs)} graphs.")
    return graphs[0]


def lower(element: Element, attribute: str, default: str = "") -> str:
    return element.get(attribute, default).strip().lower()
