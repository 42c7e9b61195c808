"""Tell the edges from the nodes in a zip file that holds a table of each."""

import re
from pathlib import PurePath

from bop.io import words

_ABOUT = re.compile(
    r"(?i)\..*|(?:readme|licen[cs]e|copying|citation|thumbs\.db|desktop\.ini).*|.*\.(?:md|pdf|docx?|html|bib|r|rmd|rproj|py|ipynb|png|jpe?g)"
)
_EDGE_WORDS = r"edges?|edgelist|links?|ties|arcs|cites|relations|relationships|adjacency"
_NODE_WORDS = r"nodes?|nodelist|vertices|labels?|class(?:es)?|attributes|content|target|clusters|communities"
_MOST_FILES = 10


def data_files(members: dict[str, bytes]) -> list[str]:
    """The members other than notes, licences, scripts and hidden files, or all if there are no others."""
    return [name for name in members if not _ABOUT.fullmatch(PurePath(name).name)] or list(members)


def edges_and_nodes(members: dict[str, bytes]) -> tuple[str, str] | None:
    """The names of the two tables, if the members leave no doubt about which they are."""
    names = data_files(members)
    if len(names) > _MOST_FILES:
        return None
    roles = {name: _by_name(name) or _by_header(members[name]) for name in names}
    edges, nodes, others = (
        [name for name in names if roles[name] == role] for role in ("edges", "nodes", "")
    )
    if len(names) == 2 and len(edges) == 1:
        nodes = nodes or others
    elif len(names) == 2 and len(nodes) == 1:
        edges = others
    return (edges[0], nodes[0]) if len(edges) == len(nodes) == 1 else None


def _by_name(name: str) -> str:
    """'edges', 'nodes' or '', going by a file's name. The last such word wins: 'edge_list_nodes' is nodes."""
    for word in reversed(words.parts(PurePath(name).name)):
        if re.fullmatch(rf"{_EDGE_WORDS}|.+edge(?:s|list)", word):
            return "edges"
        if re.fullmatch(rf"{_NODE_WORDS}|.+node(?:s|list)", word):
            return "nodes"
    return ""


def _by_header(data: bytes) -> str:
    cells = re.split(r"[,;|\t]", data[:2000].decode(errors="ignore").replace("\0", "").partition("\n")[0])
    if words.is_node_header(cells) and not words.find_ends(cells):
        return "nodes"
    return "edges" if words.find_ends(cells) or words.find_twins(cells) else ""
