"""Check the nodes and edges that a table gave."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import ERRORS, NO_VALUE, fault_of, is_number, is_whole
from bop.io.guess.column import Column, Kind, examined
from bop.io.guess.evidence import Rows, Seen, Share
from bop.io.log import Log
from bop.io.plan import RowError
from bop.io.raw import RawGraph
from bop.io.tables.grid import Grid
from bop.support.phrases import examples, shown

_TWO_TYPES = re.compile(r"[^\W\d_]+(?:[-_>]+[^\W\d_]+){1,2}")  # Such as 'a-p' or 'author_writes_paper'
_EDGES_START = re.compile(r"(?i)\n#++[ \t]*+(?:edges|links|arcs)?:?[ \t]*+\n\s*+[^\s#%]")
_PART_THEM = "Save the nodes as a label file, and the rest as the edges."
_MOST_LINES = 50  # That a remedy lists


def check_edges(raw: RawGraph, grid: Grid, log: Log) -> None:
    if not raw.ordered:
        check_lookalikes(raw.ids, "nodes", log)
    if "source_column" not in (plan := log.plan):
        return
    source, target = plan["source_column"], plan["target_column"]
    if log.given("target_column") is None:
        _refuse_other_tables(grid.without(plan["skip_rows"]), source, target, raw, log)
    if not plan["header"]:
        _check_further_names(raw, log)
    if plan.get("table") == "edges":
        _check_two_sides(raw, source, target, log)
        _check_ids_by_type(raw, log)
        _check_further_targets(raw, source, target, log)


def check_lookalikes(names: Iterable[str], what: str, log: Log) -> None:
    """Point out the first two names that may be one name typed in two ways."""
    seen: dict[str, str] = {}
    pairs = []
    for name in names:
        plain = name if name.isascii() else unicodedata.normalize("NFKC", name)
        if (other := seen.setdefault(plain.casefold().removesuffix(".0").rstrip("."), name)) != name:
            pairs.append((other, name))
    if pairs:
        # Among nodes that are single letters, the case is meant.
        meant = what == "nodes" and all(len(name) == 1 and not is_number(name) for _, name in pairs)
        said = f"Kept {' and '.join(map(shown, pairs[0]))} as different {what}, although they look alike."
        (log.note if meant else log.doubt)(said)


def _refuse_other_tables(grid: Grid, source: str, target: str, raw: RawGraph, log: Log) -> None:
    if words.is_node_header([source, target]) and not words.find_ends([source, target]):
        if line := next((at for at, row in _first_rows(grid) if words.find_ends(row)), None):
            raise InputError(
                f"The table holds nodes above its edges, which start on line {line}. {_PART_THEM}"
            )
        raise InputError(
            f"The columns {examples(log.choices['source_column'].options)} describe nodes, not edges; give "
            "this file as the label file, beside a file of edges."
        )
    if not log.as_before:
        _refuse_one_end(source, target, raw)
    spaced = not log.plan["header"] and not raw.end_pairs and grid.separator == " " and grid.width > 3
    if spaced and not any(map(is_number, grid.cells[0])) and not Column("", grid.cells[:, 0]).dated:
        raise InputError(
            f"Line {grid.lines[0]} reads like a sentence, not like a source, a target and a weight."
        )


def _first_rows(grid: Grid) -> Iterator[tuple[int, np.ndarray]]:
    return zip(grid.lines[: Seen.ROWS_FOR_NODES].tolist(), grid.cells, strict=False)


def check_sections(text: str, log: Log) -> None:
    """Warn if a comment such as '# edges', or the lone '#' of a .tgf file, parts a table in two."""
    first_row = re.search(r"(?m)^[ \t]*+[^\s#%]", text)
    if first_row and (mark := _EDGES_START.search(text, first_row.end())):
        line = text.count("\n", 0, mark.start()) + 2
        log.doubt(f"Read every row as an edge, but those above line {line} seem to list nodes. {_PART_THEM}")


def _refuse_one_end(source: str, target: str, raw: RawGraph) -> None:
    """Refuse a table in which one of the two supposed ends is the edges' weight or direction."""
    for end, other, nodes in ((source, target, raw.targets), (target, source, raw.sources)):
        is_weight = words.is_one_of(f"{words.WEIGHT}|{words.COST}", other) and words.key(other) != "value"
        is_direction = all(words.is_one_of("(un)?directed", name) for name in raw.ids[nodes[: Seen.ROWS]])
        is_an_end = words.is_one_of(f"{words.SOURCE}|{words.TARGET}|{words.NODE}", end)
        if is_an_end and len(other) > 1 and (is_weight or is_direction):
            raise InputError(
                f"The table has only one column of nodes, {shown(end)}, beside {shown(other)}. An edge needs "
                "both a source and a target."
            )


def refuse_nodes_above_edges(body: Grid, ends: np.ndarray, log: Log) -> None:
    """Refuse a table that lists nodes and then edges, as Neo4j's do: its first rows lack both ends."""
    endless = (ends == "").all(axis=1) & ~np.isin(body.lines, log.plan["skip_rows"])
    if (count := int(endless.sum())) > 1 and endless[:count].all() and not endless.all():
        lines = body.lines[:count].tolist()
        raise RowError(
            f"The table holds both nodes and edges, as Neo4j's exports do: lines {lines[0]} to {lines[-1]} "
            f"have no ends. {_PART_THEM}",
            remedy={"skip_rows": sorted([*log.plan["skip_rows"], *lines])} if count <= _MOST_LINES else None,
        )


def _check_ids_by_type(raw: RawGraph, log: Log) -> None:
    """Warn if nodes of different types share ids, so that author 1 and paper 1 were merged into one node."""
    if not raw.edge_data or not all(map(is_whole, raw.ids)):
        return
    nodes = np.append(raw.sources[: Seen.ROWS_FOR_NODES], raw.targets[: Seen.ROWS_FOR_NODES])
    for names, types in _types_of_ends(raw):
        counts = pd.Series(types).groupby(nodes).nunique()
        if len(set(types)) <= Rows.ENOUGH and (counts > 1).mean() >= Share.SOME:
            return log.doubt(
                f"The ids seem to start again for each type of node in {names}, as in two-mode data, so "
                f"different nodes were merged, such as those numbered {raw.ids[counts.idxmax()]}. "
                "If the types are numbered apart, put each node's type in front of its id."
            )


def _types_of_ends(raw: RawGraph) -> Iterator[tuple[str, np.ndarray]]:
    """Find the columns that may give the type of each end: a pair like 'source_type', or cells like 'a-p'.

    Yields their names, for a message, and the types: those of the first rows' sources, then of their targets.
    """
    first = {name: cells[: Seen.ROWS_FOR_NODES] for name, cells in raw.edge_data.items()}
    for stem, (one, two, _) in raw.end_pairs.items():
        if words.says("type|kind", stem):
            yield examples([one, two]), np.append(first[one], first[two])
    for name, cells in first.items():
        if all(map(_TWO_TYPES.fullmatch, distinct := set(cells))):
            pairs = {cell: re.split("[-_>]+", cell) for cell in distinct}
            # The same few words on both sides tell 'a-p' and 'p-a' from 'works_with' and 'lives_near'.
            sides = [{pair[end] for pair in pairs.values()} for end in (0, -1)]
            if sides[0] & sides[1] or all(len(word) == 1 for word in sides[0] | sides[1]):
                yield shown(name), np.array([pairs[cell][end] for end in (0, -1) for cell in cells])


def _check_two_sides(raw: RawGraph, source: str, target: str, log: Log) -> None:
    """Warn if columns such as 'user' and 'film' share an id, since user 1 and film 1 were then merged."""
    kinds = {
        (words.says(words.MEMBER, name), words.says(words.AFFILIATION, name)) for name in (source, target)
    }
    if kinds == {(True, False), (False, True)} and (shared := set(raw.sources) & set(raw.targets)):
        log.doubt(
            f"Took {shown(min(raw.ids[list(shared)]))} in {shown(source)} and in {shown(target)} for one "
            "node, but in two-mode (bipartite) data they are two.",
            table="two-mode-edges",
        )


def _check_further_names(raw: RawGraph, log: Log) -> None:
    """In a table without a header, warn if an unused column of words seems to hold names of nodes.

    They may be further neighbours, or parts of names that a space has split. A few words that repeat, such as
    kinds of edge, raise no doubt.
    """
    for column in examined(raw.edge_data).values():
        if (
            column.name not in raw.of_ends
            and not is_number(column.cells[0])
            and column.kind is Kind.TEXT
            and not column.numeric
        ):
            nodes = not column.values.isdisjoint(raw.ids)
            if raw.separator == " " and (nodes or 2 * column.distinct > column.count > 2):
                log.doubt(
                    f"Left out the words in {column.name}, such as {shown(column.sample[0])}. If they belong "
                    "to names with a space in them, those need double quotes."
                )
            elif nodes and "table" in log.plan:
                log.doubt(f"Left out {column.name}, although it names nodes too.", table="adjacency")


def _check_further_targets(raw: RawGraph, source: str, target: str, log: Log) -> None:
    """Warn if the target is a column such as 'Friend 1', and an unused 'Friend 2' names nodes as well."""
    source, target = (re.sub(r"\d+", "#", name) for name in (source, target))
    for name, cells in raw.edge_data.items() if source != target else ():
        values = Column(name, cells).values if re.sub(r"\d+", "#", name) == target != name else set()
        if 2 * len(values.intersection(raw.ids)) > len(values) > 2:
            return log.doubt(
                f"Took no edges from {shown(name)}, although it names nodes too.", table="adjacency"
            )


def check_failed_columns(raw: RawGraph, log: Log) -> None:
    """A column of nothing but a spreadsheet's errors may have been the weights."""
    for name, cells in (
        raw.edge_data.items() if not log.plan.get("weight") and log.given("weight") is None else ()
    ):
        if cells[0] in ERRORS - {NO_VALUE} and not Column(name, cells).sample:
            log.doubt(f"Gave every edge the weight 1, but {shown(name)} {fault_of(cells[0])}.")
