"""The graph that uploaded files give, and how work follows its nodes into another reading."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from bop.graph import Graph
from bop.io.build.matrix import NAMED_AFTER
from bop.io.read import ReadError, Reading, reading_of
from bop.support.cache import CACHE
from bop.support.progress import part
from bop.work.model import Source, Work


def read(source: Source, as_before: bool = False) -> Reading | ReadError:
    """What the files give with their options, by today's guesses or `as_before` by those of release 1.3.0."""
    files, options = source.files, source.options
    streams = {role: io.BytesIO(file.content) for role, file in files.items()}
    for role, stream in streams.items():
        stream.name = files[role].name
    key = "reading", repr([(role, file.name, file.digest) for role, file in files.items()]), repr(options)
    try:
        with part(0, 1, "Reading the file"):
            return CACHE.get(
                (key, as_before),
                lambda: reading_of(streams["graph"], streams.get("labels"), options, as_before),
            )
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
    source = work.source
    if not source.plan:
        source = replace(
            source, options=_former_guesses(read(source, as_before=True), record) | source.options
        )
        if not isinstance(then := read(source, as_before=True), Reading):
            return replace(work, source=source)
        source = replace(source, plan=plan_of(then))
    return replace(work, source=replace(source, options=_options_for_plan(source)))


def _options_for_plan(source: Source) -> dict[str, Any]:
    """The fewest further options with which today's reader arrives at the source's plan."""
    options = source.options
    while isinstance(now := read(replace(source, options=options)), Reading):
        guessed = plan_of(now)
        # `features=True` leaves it to the reader which columns those are.
        settled = {key for key, value in options.items() if not (key == "features" and value is True)}
        changed = [
            key for key, value in source.plan.items() if key not in settled and guessed.get(key) != value
        ]
        if not changed:
            return options
        options = options | {changed[0]: source.plan[changed[0]]}
    return source.plan | source.options


def _former_guesses(now: Reading | ReadError, record: dict[str, Any]) -> dict[str, Any]:
    """What the release that saved a record without a usable plan guessed, where 1.3.0 guessed otherwise."""
    if "plan" in record:  # Release 1.3.0
        return {}
    if isinstance(now, ReadError) or "changes" not in record:
        return now.formerly
    # Only release 1.1.0, whose records have no `changes`, took a table of 0 and 1 for measurements.
    return {key: value for key, value in now.formerly.items() if key != "table"}


def counterparts(old: Source, new: Source) -> dict[str, str]:
    """For each node of the old source's graph that the new one has too, its name there."""

    def whole(**options: Any) -> list[Reading]:
        options["largest_component"] = False
        both = (read(replace(each, options=each.options | options)) for each in (old, new))
        return [each for each in both if isinstance(each, Reading)]

    if len(readings := whole()) < 2:
        return {}
    before, after = (each.graph for each in readings)
    is_same_size, numbered = len(before) == len(after), is_numbered(before) or is_numbered(after)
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


def conflicts(work: Work, graph: Graph) -> dict[str, tuple[str | None, Any]]:
    """By node: the label given by hand, or None if it is hidden, and the other one that the files give."""
    theirs = graph.labels.reindex(list(work.edits.labels)).dropna()
    pairs = {
        node: (work.edits.labels[str(node)], work.edits.renames.get(name, name))
        for node, name in theirs.items()
    }
    return {str(node): pair for node, pair in pairs.items() if pair[0] != pair[1]}


def is_numbered(graph: Graph) -> bool:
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
