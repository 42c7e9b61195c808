"""A little work goes into the link itself too, so that the link works on any server."""

import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from bop.graph import Graph
from bop.support.limits import MAX_CLASSES, MAX_EDITED_NODES
from bop.work.changes import Changes
from bop.work.model import Edits, Pinned, Source, Work, checked_labels

PARAMETERS = ("labels", "edits", "pinned")
_LENGTH = 6000  # As it is sent. Proxies such as nginx refuse an address of over 8 KB.


def spelt(work: Work) -> dict[str, str]:
    """All of the work or none of it, since a part would show another picture without a word."""
    if (
        work.origin[0] == "upload"
        or work.edits.renames
        or len(work.edits.labels) + len(work.pinned.labels) > _LENGTH
    ):
        return {}
    pinned = {name: part for name, part in work.pinned.record().items() if part}
    parts = zip(PARAMETERS, (work.edits.labels, work.edits.changes.record(), pinned), strict=True)
    found = {
        name: json.dumps(part, separators=(",", ":"), ensure_ascii=False) for name, part in parts if part
    }
    return found if len(urlencode(found)) <= _LENGTH else {}


def read(texts: Mapping[str, str], origin: tuple, graph: Graph) -> Work | None:
    """The work that these parameters spell out, or None if it does not fit the graph."""
    try:
        parts: list[Any] = [json.loads(texts.get(name) or "{}") for name in PARAMETERS]
        labels, changes, pinned = checked_labels(parts[0]), Changes.of(parts[1]), Pinned.of(parts[2])
    except (ValueError, RecursionError):
        return None
    classes = {*labels.values(), *pinned.labels.values(), *graph.classes} - {None}
    if len(classes) > MAX_CLASSES or not (_fits(Pinned(labels, changes), graph) and _fits(pinned, graph)):
        return None
    return Work(Source(origin), Edits(labels, changes=changes), pinned)


def _fits(part: Pinned, graph: Graph) -> bool:
    changes = part.changes
    named = {
        *part.labels,
        *changes.dropped,
        *changes.places,
        *(end for pair in changes.weights for end in pair),
    }
    size = len(graph) + len(changes.added) - len(changes.dropped)
    known = all(node in graph.nodes for node in named.difference(changes.added))
    return known and (not changes or size <= MAX_EDITED_NODES)
