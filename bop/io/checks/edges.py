"""Check the nodes and edges that a table gave."""

import re
import unicodedata
from collections.abc import Iterable

from bop.errors import InputError
from bop.io import words
from bop.io.cells import ERRORS, NO_VALUE, fault_of, is_number
from bop.io.guess.column import Column, Kind, examined
from bop.io.log import Log
from bop.io.raw import RawGraph
from bop.io.tables.grid import Grid
from bop.support.phrases import examples, shown


def check_edges(raw: RawGraph, grid: Grid, log: Log) -> None:
    if not raw.ordered:
        check_lookalikes(raw.ids, "nodes", log)
    if "source_column" not in (plan := log.plan):
        return
    source, target = plan["source_column"], plan["target_column"]
    if log.given("target_column") is None:
        _refuse_other_tables(grid.without(plan["skip_rows"]), source, target, log)
    if not plan["header"]:
        _check_further_names(raw, log)
    if plan.get("table") == "edges":
        _check_two_sides(raw, source, target, log)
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


def _refuse_other_tables(grid: Grid, source: str, target: str, log: Log) -> None:
    if words.is_node_header([source, target]) and not words.find_ends([source, target]):
        raise InputError(
            f"The columns {examples(log.choices['source_column'].options)} describe nodes, not edges; give "
            "this file as the label file, beside a file of edges."
        )
    spaced = not log.plan["header"] and grid.separator == " " and grid.width > 3
    if spaced and not any(map(is_number, grid.cells[0])) and not Column("", grid.cells[:, 0]).dated:
        raise InputError(
            f"Line {grid.lines[0]} reads like a sentence, not like a source, a target and a weight."
        )


def _check_two_sides(raw: RawGraph, source: str, target: str, log: Log) -> None:
    """User 1 and film 1 are two nodes, which an edge list would merge."""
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
    """Words beside the two ends are harmless if they are a few kinds of edge, and not if they are names."""
    for column in examined(raw.edge_data).values():
        if not is_number(column.cells[0]) and column.kind is Kind.TEXT and not column.numeric:
            nodes = not column.values.isdisjoint(raw.ids)
            if raw.separator == " " and (nodes or 2 * column.distinct > column.count > 2):
                log.doubt(
                    f"Left out the words in {column.name}, such as {shown(column.sample[0])}. If they belong "
                    "to names with a space in them, those need double quotes."
                )
            elif nodes and "table" in log.plan:
                log.doubt(f"Left out {column.name}, although it names nodes too.", table="adjacency")


def _check_further_targets(raw: RawGraph, source: str, target: str, log: Log) -> None:
    """After 'Friend 1' as the target, 'Friend 2' lists neighbours too, if it names nodes."""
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
