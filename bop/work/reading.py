"""The graph that uploaded files give, and what earlier work brings to a revised file."""

import io
from dataclasses import dataclass, replace
from typing import Any

from bop.graph import Graph
from bop.io.read import LabelOptions, ReadError, Reading, inspect_graph
from bop.support.cache import CACHE
from bop.support.limits import MAX_EDITED_NODES
from bop.support.progress import part
from bop.work.changes import Changes
from bop.work.model import File, Work

_SHARED_NODES = 0.5  # A graph that has this share of another's nodes is taken for a revision of it.


def read(files: dict[str, File], options: dict[str, Any]) -> Reading | ReadError:
    streams = {role: _named(file) for role, file in files.items()}
    key = "reading", repr([(role, file.name, file.digest) for role, file in files.items()]), repr(options)
    try:
        with part(0, 1, "Reading the file"):
            return CACHE.get(key, lambda: inspect_graph(streams["graph"], streams.get("labels"), **options))
    except ReadError as error:
        return error.with_traceback(None)


def as_saved(work: Work, record: dict[str, Any]) -> Work:
    """Work from a record of format 1, which has no `changes`, keeps the reading that gave its graph."""
    if "changes" in record or work.origin[0] != "upload" or "table" in work.options:
        return work
    now = read(work.files, work.options)
    return replace(work, options=now.formerly | work.options) if isinstance(now, Reading) else work


@dataclass(frozen=True)
class Carried:
    """`work` is on the revised file. `gone` has the nodes whose hand labels cannot come along, and `refusal`
    says why the label file or the overridden guesses cannot.
    """

    work: Work
    gone: list[str]
    refusal: str


def carried(earlier: Work, new: Work) -> Carried | None:
    """The earlier work on the new file, or None if that is another graph. What the new work has, it keeps."""
    files, options = earlier.files | new.files, earlier.options | new.options
    if "labels" in new.files:  # Guesses about one label file say nothing of another.
        options = {key: each for key, each in options.items() if key in new.options or not _of_labels(key)}
    before, refusal = read(earlier.files, earlier.options), ""
    for tried in ((files, options), (files, new.options), (new.files, new.options)):
        if isinstance(now := read(*tried), Reading):
            break
        refusal = refusal or str(now)
    if not isinstance(before, Reading) or not isinstance(now, Reading):
        return None
    if before.graph.nodes.isin(now.graph.nodes).mean() < _SHARED_NODES:
        return None
    fits = len(now.graph) <= MAX_EDITED_NODES
    changes = new.changes or (earlier.changes if fits else Changes())
    if earlier.changes and not fits:
        refusal = refusal or f"Changes by hand need a graph of at most {MAX_EDITED_NODES:,} nodes."
    kept = {*now.graph.nodes, *changes.added}
    labels = {node: label for node, label in earlier.labels.items() if node in kept}
    work = replace(new, files=tried[0], options=tried[1], labels=labels | new.labels, changes=changes)
    gone = [node for node in earlier.labels if node not in labels]
    return Carried(replace(work, renames=earlier.renames | new.renames), gone, refusal)


def conflicts(work: Work, graph: Graph) -> dict[str, tuple[str | None, Any]]:
    """By node: the label given by hand, or None if it is hidden, and the other one that the files give."""
    theirs = graph.labels.reindex(list(work.labels)).dropna()
    pairs = {node: (work.labels[str(node)], work.renames.get(name, name)) for node, name in theirs.items()}
    return {str(node): pair for node, pair in pairs.items() if pair[0] != pair[1]}


def _of_labels(keyword: str) -> bool:
    return keyword in LabelOptions.__annotations__


def _named(file: File) -> io.BytesIO:
    stream = io.BytesIO(file.content)
    stream.name = file.name
    return stream
