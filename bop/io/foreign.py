"""Files of other programs that are not read: what each is, and how to get a graph out of it."""

import re
from collections.abc import Collection
from pathlib import PurePath

from bop.errors import InputError

XML_START = r"(?>(?:\s++|<\?[^>]*+>|<!--(?s:.*?)-->)*)<(?:!DOCTYPE\s++)?(?:\w+:)?"

_GEPHI = "a Gephi project; open it in Gephi and use File > Export > Graph file, as GEXF or GraphML"
_R = (
    "R data (.RData, .rda or .rds); in R, export a graph with "
    'igraph::write_graph(g, "graph.graphml", "graphml"), or a table or matrix with write.csv'
)
_FROM_UCINET = "in UCINET, use Data > Export to save it for Excel or Pajek"
_UCINET = f"a UCINET data set (.##h and .##d); {_FROM_UCINET}"
_ADVICE = "give the graph as CSV, GraphML or another listed format"

_BINARY = {
    rb"\x80[\x02-\x05]|c(?:copy_reg|networkx[\w.]*)\n|\(dp0\n": (
        f"a Python pickle, which is never loaded; {_ADVICE}"
    ),
    rb"\xd0\xcf\x11\xe0": f"an old or encrypted Office file, such as .xls; {_ADVICE}",
    rb"%PDF-": f"a PDF document; {_ADVICE}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": f"a picture; {_ADVICE}",
    rb"\x89HDF": f"an HDF5 file; {_ADVICE}",
    rb"PAR1\x15": f"a Parquet file; {_ADVICE}",
    rb"SQLite format 3": f"a database; {_ADVICE}",
    rb"RD[XAB]\d\r?\n|X\n\x00\x00|B\n[\x02\x03]\x00|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n": _R,
    rb"(?s:.{257})ustar|7z\xbc\xaf|Rar!\x1a": f"an archive that must be unpacked first; {_ADVICE}",
}
_TEXT = {
    XML_START + r"(?:html|head|body)\b": f"a web page; {_ADVICE}",
    XML_START + r"gephiFile\b": _GEPHI,
    r"\s*+<\?xml|\s*+<\w[^>\n]*+>\s*+<": f"XML other than GraphML or GEXF; {_ADVICE}",
    r"(?>(?:\s++|//.*+)*)(?:strict\s++)?(?:di)?graph\b[^\n{,;]{0,80}\s*+\{(?![}'])": (
        f"in Graphviz's DOT format; {_ADVICE}"
    ),
    r"\s*+dl[\s,]++(?:(?:n[rcm]?|format)\s*+=|n[rcm]?\s++\d++(?s:.*?)\bdata\s*+:)": (
        f"in UCINET's DL format; {_FROM_UCINET}"
    ),
    r"\s*+\*(?:node|tie) data\b": f"in the VNA format of UCINET's NetDraw; {_FROM_UCINET}",
    r'\s*+"?(?:un)?directed\b.*+\n"?NO_FEATURES': "a LINQS file that has lost its tabs; give the original",
    r"\s*+(?:[\w.]++\s*+<-\s*+)?structure\((?:list|c)\(": _R,
    r"nodedef>": f"in the GDF format; {_ADVICE}",
    r"\(tlp\b": f"in Tulip's format; {_ADVICE}",
    r"# Created by Octave": f"in Octave's text format; {_ADVICE}",
    r"\{\\rtf": f"a rich-text document; {_ADVICE}",
    r"version https://git-lfs": f"a Git LFS pointer to the data; {_ADVICE}",
}
_SUFFIXES = {".gephi": _GEPHI, ".rdata": _R, ".rda": _R, ".rds": _R, ".##h": _UCINET, ".##d": _UCINET}


def refuse_binary(data: bytes, suffix: str) -> None:
    """Refuse another program's binary file, and say what it is.

    Most are known by their first bytes. Some, such as UCINET's, have no signature, so the suffix counts too
    unless the content is plain text.
    """
    for mark, what in _BINARY.items():
        if re.match(mark, data):
            raise InputError(f"The file is {what}.")
    if suffix in _SUFFIXES and re.search(rb"[\x00-\x08]", data[:10_000]):
        raise InputError(f"The file is {_SUFFIXES[suffix]}.")


def refuse_text(start: str) -> None:
    for mark, what in _TEXT.items():
        if re.match(mark, start, re.IGNORECASE):
            raise InputError(f"The file is {what}.")


def refuse_archive(members: Collection[str]) -> None:
    """Refuse a zip file that is, by the names of its members, another program's document."""
    if "mimetype" in members or "[Content_Types].xml" in members:
        raise InputError("The file is an office document other than .xlsx; save the table as .xlsx or CSV.")
    if any(re.fullmatch(r"Project_xml|Workspace_\d+_xml", name) for name in members):
        raise InputError(f"The file is {_GEPHI}.")
    if {PurePath(name).suffix.lower() for name in members} == {".##h", ".##d"}:
        raise InputError(f"The file is {_UCINET}.")
