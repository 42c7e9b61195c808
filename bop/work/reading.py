"""The graph that uploaded files give, and how work follows its nodes into another reading or a revision."""

import io
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from bop.graph import Graph
from bop.io.build.matrix import NAMED_AFTER
from bop.io.read import LabelOptions, ReadError, Reading, inspect_graph
from bop.support.cache import CACHE
from bop.support.limits import MAX_EDITED_NODES
from bop.support.progress import part
from bop.work.changes import Changes
from bop.work.model import File, Work

_SHARED = 0.5  # A graph with this share of another's named nodes, or of its edges, is taken for a revision.


def read(files: dict[str, File], options: dict[str, Any]) -> Reading | ReadError:
    streams = {role: io.BytesIO(file.content) for role, file in files.items()}
    for role, stream in streams.items():
        stream.name = files[role].name
    key = "reading", repr([(role, file.name, file.digest) for role, file in files.items()]), repr(options)
    try:
        with part(0, 1, "Reading the file"):
            return CACHE.get(key, lambda: inspect_graph(streams["graph"], streams.get("labels"), **options))
    except ReadError as error:
        return error.with_traceback(None)


def plan_of(reading: Reading) -> dict[str, Any]:
    """The reading's plan as JSON has it."""
    return {key: list(value) if isinstance(value, tuple) else value for key, value in reading.plan.items()}


def as_saved(work: Work, record: dict[str, Any]) -> Work:
    """The work with the options that give the graph that was saved, whatever would be guessed today.

    Only guesses that have changed become options, so that the others stay open to doubt.
    """
    if work.origin[0] != "upload":
        return work
    options, now = work.options, read(work.files, work.options)
    if not work.plan:
        options = _former_guesses(now, is_format_1="changes" not in record) | options
        now = read(work.files, options)
        return replace(work, options=options, plan=plan_of(now) if isinstance(now, Reading) else {})
    while isinstance(now, Reading):
        guessed = plan_of(now)
        changed = [
            key for key, value in work.plan.items() if key not in options and guessed.get(key) != value
        ]
        if not changed:
            return replace(work, options=options)
        options = options | {changed[0]: work.plan[changed[0]]}
        now = read(work.files, options)
    return replace(work, options=work.plan | work.options)


def _former_guesses(now: Reading | ReadError, is_format_1: bool) -> dict[str, Any]:
    """Only release 1.1.0, which saved format 1, took a table of 0 and 1 for measurements."""
    if isinstance(now, ReadError) or is_format_1:
        return now.formerly
    return {key: value for key, value in now.formerly.items() if key != "table"}


def with_labels_of(work: Work, source: Work) -> Work:
    """The work with the other's label file, or none, and with the other's choices on how to read that."""
    files = {
        role: each.files[role] for role, each in (("graph", work), ("labels", source)) if role in each.files
    }
    options = {key: each for key, each in work.options.items() if key not in LabelOptions.__annotations__}
    options |= {key: each for key, each in source.options.items() if key in LabelOptions.__annotations__}
    return replace(work, files=files, options=options)


def counterparts(old: Work, new: Work) -> dict[str, str]:
    """For each node of the old work's graph that the new one has too, its name there."""

    def whole(**options: Any) -> list[Reading]:
        both = (
            read(each.files, each.options | {"largest_component": False} | options) for each in (old, new)
        )
        return [each for each in both if isinstance(each, Reading)]

    if len(readings := whole()) < 2:
        return {}
    before, after = (each.graph for each in readings)
    is_same_size, numbered = len(before) == len(after), _is_numbered(before) or _is_numbered(after)
    namings = {getattr(each.choices.get("name_attribute"), "value", False) for each in readings}
    keys: list[Any] = [before.nodes, after.nodes]
    are_rows = all("neighbours" in each.choices for each in readings)  # Of measurements
    if are_rows and old.origin == new.origin and is_same_size:
        keys = [range(len(before))] * 2
    elif are_rows:
        keys = _rows(before, after) if numbered else keys
    elif len(namings) > 1 and len(by_ids := whole(name_attribute=False)) == 2:
        keys = [each.graph.nodes for each in by_ids]
    elif old.origin == new.origin:
        if before.fingerprint == after.fingerprint and not before.nodes.isin(after.nodes).all():
            keys = [range(len(before))] * 2
    elif numbered and re.search("(?i)matrix|matlab", readings[1].format) and _may_have_moved(before, after):
        return {}  # Its nodes have only positions, and nothing tells which row has gone where.
    names = dict(zip(keys[1], after.nodes, strict=False))
    return {name: names[key] for name, key in zip(before.nodes, keys[0], strict=False) if key in names}


@dataclass(frozen=True)
class Carried:
    """`work` is on the revised file. `gone` has the nodes whose hand labels cannot come along, and `refusal`
    says what else cannot, and why.
    """

    work: Work
    gone: list[str]
    refusal: str


def carried(earlier: Work, new: Work) -> Carried | None:
    """The earlier work on the new file, or None if that is another graph. What the new work has, it keeps."""
    lasting = {key: value for key, value in earlier.options.items() if key != "skip_rows"}  # Lines move.
    chosen = replace(new, options=lasting | new.options)
    labels = new if "labels" in new.files else earlier
    before, refusal = read(earlier.files, earlier.options), ""
    for work in (
        with_labels_of(chosen, labels),
        with_labels_of(new, labels),
        with_labels_of(chosen, new),
        new,
    ):
        if not isinstance(now := read(work.files, work.options), Reading):
            refusal = refusal or str(now)
            continue
        names = counterparts(earlier, work)
        if work.files == new.files or not _is_numbered(now.graph) or all(a == b for a, b in names.items()):
            break
        refusal = refusal or "Its label file goes by the rows' numbers, and those have changed."
    if not isinstance(before, Reading) or not isinstance(now, Reading):
        return None
    if not _is_revision(before.graph, now.graph, names):
        if names or earlier.title != new.title or not _is_numbered(now.graph):
            return None
        return Carried(new, [], "Its nodes have only positions, which cannot be matched with the old ones.")
    fits = len(now.graph) <= MAX_EDITED_NODES
    if earlier.changes and not fits:
        refusal = refusal or f"Changes by hand need a graph of at most {MAX_EDITED_NODES:,} nodes."
    names |= {node: node for node in earlier.changes.added if fits and not new.changes}
    kept = {names[node]: label for node, label in earlier.labels.items() if node in names}
    changes = new.changes or (earlier.changes.following(names.get) if fits else Changes())
    work = replace(work, labels=kept | new.labels, renames=earlier.renames | new.renames, changes=changes)
    return Carried(work, [node for node in earlier.labels if node not in names], refusal)


def conflicts(work: Work, graph: Graph) -> dict[str, tuple[str | None, Any]]:
    """By node: the label given by hand, or None if it is hidden, and the other one that the files give."""
    theirs = graph.labels.reindex(list(work.labels)).dropna()
    pairs = {node: (work.labels[str(node)], work.renames.get(name, name)) for node, name in theirs.items()}
    return {str(node): pair for node, pair in pairs.items() if pair[0] != pair[1]}


def _is_numbered(graph: Graph) -> bool:
    """Whether the names only count the nodes, from 0 or from 1."""
    return any(graph.nodes.isin(map(str, range(first, first + len(graph)))).all() for first in (0, 1))


def _may_have_moved(before: Graph, after: Graph) -> bool:
    """Whether two matrices differ in size, or in a way that another order of the rows would explain."""
    if len(before) != len(after):
        return True
    old, new = (graph.adjacency > 0 for graph in (before, after))
    was, now = (each.sum(axis=0) + each.sum(axis=1) for each in (old, new))
    in_any_order, in_place = abs(np.sort(was) - np.sort(now)).sum(), abs(was - now).sum()
    return bool((old != new).nnz and 2 * in_any_order <= in_place)


def _rows(before: Graph, after: Graph) -> list[Any]:
    """Keys for the rows of two tables: their ids, unless they have none or have been numbered anew."""
    old, new = (
        dict(zip(keys, graph.nodes, strict=True))
        for keys, graph in zip(_contents(before, after), (before, after), strict=True)
    )
    have_ids = all(any(note.startswith(NAMED_AFTER) for note in graph.notes) for graph in (before, after))
    if have_ids and all(new.get(key, name) == name for key, name in old.items()):
        return [before.nodes, after.nodes]
    return [old, new]


def _contents(before: Graph, after: Graph) -> list[Any]:
    """For each row of two tables, a digest of its values in their shared columns, and which copy it is."""
    assert before.features is not None and after.features is not None
    shared, keys = before.features.columns.intersection(after.features.columns), []
    for table in (before.features, after.features):
        table = table[shared] if len(shared) else table
        table = table.astype(
            dict.fromkeys(table.select_dtypes("number"), float)
        )  # So that 1 and 1.0 are alike
        digests = pd.util.hash_pandas_object(table, index=False)
        keys.append(zip(digests, digests.groupby(digests).cumcount(), strict=True))
    return keys


def _is_revision(before: Graph, after: Graph, names: dict[str, str]) -> bool:
    """Any two graphs may number their nodes alike, so shared numbers are no evidence; shared edges are."""
    kept = {old: new for old, new in names.items() if old in before.nodes and new in after.nodes}
    if len(kept) < _SHARED * len(before):
        return False
    if not before.nodes.str.fullmatch(r"\w?\d+").all():
        return True
    ends = (graph.locate(list(nodes)) for graph, nodes in ((before, kept), (after, kept.values())))
    old, new = (graph.adjacency[at][:, at] > 0 for graph, at in zip((before, after), ends, strict=True))
    return bool(old.multiply(new + new.T).nnz >= _SHARED * old.nnz)
