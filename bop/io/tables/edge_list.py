"""Read a table with one edge a row, in the conventions of spreadsheets, Gephi, SNAP and KONECT."""

import re
from collections.abc import Iterable
from itertools import takewhile

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import (
    ERRORS,
    as_names,
    fault_of,
    is_number,
    note_lookalikes,
    number_share,
    text_array,
    with_one_kind_of_space,
    without_exponent,
    without_exponents,
    without_point_zero,
)
from bop.io.guesses import Guesses, Verdict
from bop.io.raw import Columns, RawGraph
from bop.io.roles.column import Column, Kind, examined
from bop.io.roles.ends import judge_ends
from bop.io.roles.header import judge_counts, judge_header
from bop.io.tables.grid import Grid
from bop.io.tables.margins import without_margins
from bop.support.limits import check_size
from bop.support.phrases import examples, shown

_ONE_WAY = {"directed": True, "undirected": False, "mutual": False, "": False}
_EDGE_NAME = re.compile(r"(?P<source>.{1,200}?) \([^()]++\) (?P<target>.+)")
_YES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def read_edge_list(grid: Grid, guesses: Guesses, two_mode: bool = False) -> RawGraph:
    """With `two_mode`, a name among the sources and the same name among the targets are two nodes."""
    header, body = _split_top(grid, guesses)
    columns = _with_cytoscape_ends(body.columns(header), guesses)
    guesses.show(columns)
    if not len(body):
        raise InputError("The file has a header but no edges.")
    if len(columns) < 2:
        raise InputError(
            f"An edge needs a source and a target, but line {body.lines[0]} holds only "
            f"{shown(body.cells[0, 0])}."
        )
    body.check_widths(header)
    spaced = header is None and grid.separator == " " and grid.width > 3
    if spaced and not any(map(is_number, grid.cells[0])) and not Column("", grid.cells[:, 0]).dated:
        raise InputError(
            f"Line {grid.lines[0]} reads like a sentence, not like a source, a target and a weight."
        )
    source, target = _choose_ends(columns, header, guesses)
    names = list(columns)
    kept = without_margins(body, guesses, bool(header), _lack_an_end(columns[source], columns[target]))
    if len(kept) < len(body):
        rows = np.isin(body.lines, kept.lines)
        body, columns = kept, {name: cells[rows] for name, cells in columns.items()}
    ends = np.column_stack(without_point_zero([columns.pop(source), columns.pop(target)], guesses))
    if not two_mode and "table" in guesses.choices:
        _doubt_two_sides(source, target, ends, guesses)
    raw = from_names(ends, body, guesses, two_mode=two_mode)
    raw.edge_data = {
        name: cells for name, cells in columns.items() if (cells[:100] != "").any() or (cells != "").any()
    }
    raw.leading = names[: max(names.index(source), names.index(target))]
    if header and not header[0]:
        raw.edge_data.pop("column 1", None)  # Row names
    _read_direction(raw, grid)
    if header is None and len(grid) == 1 and grid.width > 3 and not any(map(is_number, grid.cells[0])):
        guesses.doubt("Read the only row as an edge, but it looks like a header without data.", header=True)
    if header is None:
        _doubt_further_names(raw, guesses)
    elif "table" in guesses.choices:
        _doubt_further_targets(raw, (source, target), guesses)
    return raw


def from_names(
    ends: np.ndarray, rows: Grid, guesses: Guesses, others: Iterable[str] = (), two_mode: bool = False
) -> RawGraph:
    """Edges that name their two ends, one for each of `rows`. `others` are nodes that need have no edge."""
    if two_mode or _konect_kind(rows) == "bip":
        guesses.note("The two sides of this bipartite graph are numbered apart: they are named L1… and R1….")
        ends = np.where(ends == "", "", np.array(["L", "R"], dtype=object) + ends)
    codes, ids = pd.factorize(np.concatenate([ends.ravel(), text_array(others)]))
    codes = codes[: ends.size]
    check_size(nodes=len(ids))
    if faulty := [at for at, name in enumerate(ids) if not name or name in ERRORS]:
        row, end = divmod(int((codes == faulty[0]).argmax()), 2)
        line, role, name = rows.lines[row], "target" if end else "source", ids[faulty[0]]
        raise InputError(
            f"Line {line}: the {role} {fault_of(name)}." if name else f"Line {line} has no {role} node."
        )
    merged, ids = pd.factorize(
        with_one_kind_of_space(without_exponents(as_names(ids, guesses), guesses), guesses)
    )
    note_lookalikes(ids, "nodes", guesses)
    raw = RawGraph(ids, merged[codes[0::2]], merged[codes[1::2]], lines=rows.lines, separator=rows.separator)
    raw.ordered, raw.complete = False, True
    return raw


def find_header(grid: Grid) -> int | None:
    """The row, among the first, that names a source and a target column."""
    for row, cells in enumerate(grid.cells[:20]):
        ends = words.find_ends(cells)
        if ends and not any(map(is_number, cells)):
            under = grid.cells[row + 1 : row + 1000]
            sentence = (
                grid.separator == " " and len(under) and (cells != "").sum() > (under[0] != "").sum() + 1
            )
            word_graph = row > 0 and (grid.cells[:row] != "").sum(axis=1).min() == (cells != "").sum()
            if not sentence and not word_graph:
                return row
    return None


def _split_top(grid: Grid, guesses: Guesses) -> tuple[list[str] | None, Grid]:
    counts = judge_counts(grid.cells)
    if counts.best or counts.rival:
        header = grid.rows(slice(0, 1)).split_header(counts, guesses)[0]
        if header:
            guesses.note(
                f"Skipped the first row, {examples(filter(None, header))}, which counts the nodes and edges."
            )
        return None, grid.rows(slice(1, None)).trimmed() if header else grid
    named = grid.headed or find_header(grid) == 0
    header, body = grid.split_header(Verdict(True) if named else judge_header(grid.cells), guesses)
    if header is None or not named:
        reading = "an edge, not a header" if header is None else "the header"
        guesses.note(f"Read the first row, {examples(filter(None, grid.cells[0]))}, as {reading}.")
    return header, body


def _with_cytoscape_ends(columns: Columns, guesses: Guesses) -> Columns:
    """Cytoscape's edge table has no columns for the ends, but names each edge 'a (pp) b'."""
    name = words.find("name|sharedname", columns)
    if name is None or words.find_ends(columns) or not len(columns[name]):
        return columns
    found = list(takewhile(bool, map(_EDGE_NAME.fullmatch, columns[name])))
    if len(found) < len(columns[name]):
        return columns
    guesses.note(f"Took the source and the target from {shown(name)}.")
    return {end: text_array(match[end] for match in found if match) for end in ("source", "target")} | columns


def _choose_ends(columns: Columns, header: list[str] | None, guesses: Guesses) -> tuple[str, str]:
    names, seen = list(columns), examined({name: _as_judged(cells) for name, cells in columns.items()})
    if header and not header[0] and sum(not words.is_one_of(words.WEIGHT, name) for name in names) > 2:
        del seen[names[0]]  # Row names
    verdict = judge_ends(seen)
    guess, options = verdict.best, {name: name for name in names}
    source = guesses.choose("source_column", "Source column", guess[0], options)
    target = guesses.choose("target_column", "Target column", guess[source != guess[1]], options)
    if source == target and guesses.picked("source_column") is None:
        source = guesses.choose("source_column", "Source column", guess[1], options)
    if source == target:
        raise InputError(f"The source and the target cannot both be the column {shown(source)}.")
    took = f"Took {shown(source)} as the source and {shown(target)} as the target"
    if (header or [source, target] != names[:2]) and not words.find_ends([source, target]):
        if words.is_node_header([source, target]) and guesses.picked("target_column") is None:
            raise InputError(
                f"The columns {examples(names)} describe nodes, not edges; give this file as the "
                "label file, beside a file of edges."
            )
        guesses.note(f"{took}.")
    if rival := verdict.rival:
        reason = f"the columns {shown(rival[0])} and {shown(rival[1])} fit as well"
        guesses.doubt(f"{took}, but {reason}.", source_column=rival[0], target_column=rival[1])
    return source, target


def _as_judged(cells: np.ndarray) -> np.ndarray:
    """Node numbers such as 2E+00 are no measures."""
    spelt_out = any(without_exponent(cell) != cell for cell in cells[:50])
    return text_array(map(without_exponent, cells)) if spelt_out else cells


def _lack_an_end(sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """The rows that cannot be edges. The first is among them if it has words above numbered nodes."""
    lacking: np.ndarray = (sources == "") | (targets == "")
    lacking[0] |= all(not is_number(end[0]) and number_share(end[1:200]) == 1 for end in (sources, targets))
    return lacking


def _doubt_two_sides(source: str, target: str, ends: np.ndarray, guesses: Guesses) -> None:
    """User 1 and film 1 are two nodes, which an edge list would merge."""
    one, two = Column(source, ends[:, 0]), Column(target, ends[:, 1])
    members = [each.says(words.MEMBER) and not each.says(words.AFFILIATION) for each in (one, two)]
    groups = [each.says(words.AFFILIATION) and not each.says(words.MEMBER) for each in (one, two)]
    if any(members) and any(groups) and (shared := sorted(one.values & two.values)):
        guesses.doubt(
            f"Took {shown(shared[0])} in {shown(source)} and in {shown(target)} for one node, but in "
            "two-mode (bipartite) data they are two.",
            table="two-mode-edges",
        )


def _doubt_further_names(raw: RawGraph, guesses: Guesses) -> None:
    """Words beside the two ends are harmless if they are a few kinds of edge, and not if they are names."""
    for column in examined(raw.edge_data).values():
        if column.kind is Kind.TEXT and not column.numeric:
            nodes = bool(column.values & set(raw.ids))
            if raw.separator == " " and (nodes or 2 * len(column.values) > len(column.sample) > 2):
                guesses.doubt(
                    f"Left out the words in {column.name}, such as {shown(column.sample[0])}. If they "
                    f"belong to "
                    "names with a space in them, those need double quotes."
                )
            elif nodes:
                guesses.doubt(f"Left out {column.name}, although it names nodes too.", table="adjacency")


def _doubt_further_targets(raw: RawGraph, ends: tuple[str, str], guesses: Guesses) -> None:
    """After 'Friend 1' as the target, 'Friend 2' lists neighbours too, if it names nodes."""
    source, target = (re.sub(r"\d+", "#", name) for name in ends)
    for name, cells in raw.edge_data.items() if source != target else ():
        values = Column(name, cells).values if re.sub(r"\d+", "#", name) == target != name else set()
        if 2 * len(values.intersection(raw.ids)) > len(values) > 2:
            guesses.doubt(
                f"Took no edges from {shown(name)}, although it names nodes too.", table="adjacency"
            )
            return


def _konect_kind(grid: Grid) -> str | None:
    kind = re.match(r"%\s*(sym|asym|bip)\b", grid.comments[0]) if grid.comments else None
    return kind[1] if kind else None


def _read_direction(raw: RawGraph, grid: Grid) -> None:
    for word, meanings in (("type|direction", _ONE_WAY), ("directed", _YES)):
        if column := words.find(word, raw.edge_data):
            codes, said = pd.factorize(raw.edge_data[column])
            if all(value.lower() in meanings for value in said):
                raw.set_directions(np.array([meanings[value.lower()] for value in said])[codes])
                del raw.edge_data[column]
                return
            if any(value.lower() in ("directed", "undirected") for value in said):
                odd = next(at for at, value in enumerate(said) if value.lower() not in meanings)
                raise InputError(
                    f"{raw.describe('type', int((codes == odd).argmax()))} is {shown(said[odd])}, "
                    "but should be Directed or Undirected."
                )
    if kind := _konect_kind(grid):
        raw.directed = kind == "asym"
    elif snap := re.search(r"(?im)^[#%]\s*(un)?directed\b(?!\s*[:=])", "\n".join(grid.comments)):
        raw.directed = not snap[1]
