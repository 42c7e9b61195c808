"""Build a graph from a table with one edge a row, as spreadsheets, Gephi, SNAP and KONECT write it."""

import re
from collections.abc import Iterable
from itertools import takewhile

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import cells as spelling
from bop.io import gephi, words
from bop.io.build.classes import SEVERAL
from bop.io.cells import ERRORS, is_whole, text_array
from bop.io.log import Log
from bop.io.plan import Plan, RowError
from bop.io.raw import RawGraph
from bop.io.tables.grid import Columns, Grid
from bop.support.limits import check_size
from bop.support.phrases import examples, shown

_ONE_WAY = {"directed": True, "undirected": False, "mutual": False, "": False}
_YES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_EDGE_NAME = re.compile(r"(?P<source>.{1,200}?) \([^()]++\) (?P<target>.+)")


def edge_columns(grid: Grid, plan: Plan, log: Log) -> tuple[list[str] | None, Grid, Columns]:
    """The header, the rows under it, and their columns by name."""
    header, body = grid.split_header(plan["header"], plan.get("row_names", False))
    counts = list(filter(None, header or ()))
    if len(counts) in (2, 3) and all(map(is_whole, counts)) and "0" not in counts and grid.lines[0]:
        log.note(f"Skipped the first row, {examples(counts)}, which counts the nodes and edges.")
        header, body = None, body.trimmed()
    columns = _with_cytoscape_ends(body.columns(header), log)
    log.show(columns)
    if not len(body):
        raise InputError("The file has a header but no edges.")
    if len(columns) < 2:
        held = f"line {body.lines[0]} holds only {shown(body.cells[0, 0])}"
        raise InputError(f"An edge needs a source and a target, but {held}.")
    return header, body, columns


def build_edges(grid: Grid, plan: Plan, log: Log) -> RawGraph:
    header, body, columns = edge_columns(grid, plan, log)
    body.check_widths(header)
    names, source, target = list(columns), plan["source_column"], plan["target_column"]
    if source == target or not {source, target} <= columns.keys():
        raise InputError(f"The source and the target must be two columns, not {examples([source, target])}.")
    ends = np.column_stack(spelling.without_point_zero([columns.pop(source), columns.pop(target)], log))
    raw = from_names(ends, body, log, two_mode=plan.get("table") == "two-mode-edges")
    if header and not header[0]:
        columns.pop("column 1", None)  # Row names
    raw.edge_data = {name: cells for name, cells in columns.items() if any(cells)}
    raw.leading = names[: max(names.index(source), names.index(target))]
    _read_direction(raw, grid)
    if not log.as_before:
        _read_translated_direction(raw)
    pairs = words.find_end_pairs(raw.edge_data, source, target) if header else _unnamed_pair(plan, raw)
    _read_end_data(raw, pairs)
    return raw


def from_names(
    ends: np.ndarray, rows: Grid, log: Log, others: Iterable[str] = (), two_mode: bool = False
) -> RawGraph:
    """Edges that name their two ends, one for each of `rows`. `others` are nodes that need have no edge.

    With `two_mode`, a name among the sources and the same name among the targets are two nodes.
    """
    if two_mode or _konect_kind(rows) == "bip":
        log.note("The two sides of this bipartite graph are numbered apart: they are named L1… and R1….")
        ends = np.where(ends == "", "", np.array(["L", "R"], dtype=object) + ends)
    codes, ids = pd.factorize(np.concatenate([ends.ravel(), text_array(others)]))
    codes = codes[: ends.size]
    check_size(nodes=len(ids))
    if faulty := [at for at, name in enumerate(ids) if not name or name in ERRORS]:
        row, end = divmod(int((codes == faulty[0]).argmax()), 2)
        line, role, name = rows.lines[row], "target" if end else "source", ids[faulty[0]]
        fault = f": the {role} {spelling.fault_of(name)}" if name else f" has no {role} node"
        raise RowError(f"Line {line}{fault}.", line)
    for respell in (spelling.as_names, spelling.without_exponents, spelling.with_one_kind_of_space):
        ids = respell(ids, log)
    merged, ids = pd.factorize(ids)
    raw = RawGraph(ids, merged[codes[0::2]], merged[codes[1::2]], lines=rows.lines, separator=rows.separator)
    raw.ordered, raw.complete = False, True
    return raw


def _with_cytoscape_ends(columns: Columns, log: Log) -> Columns:
    """Cytoscape's edge table has no columns for the ends, but names each edge 'a (pp) b'."""
    name = words.find("name|sharedname", columns)
    if name is None or words.find_ends(columns) or not len(columns[name]):
        return columns
    found = list(takewhile(bool, map(_EDGE_NAME.fullmatch, columns[name])))
    if len(found) < len(columns[name]):
        return columns
    log.note(f"Took the source and the target from {shown(name)}.")
    return {end: text_array(match[end] for match in found if match) for end in ("source", "target")} | columns


def _unnamed_pair(plan: Plan, raw: RawGraph) -> dict[str, tuple[str, str]]:
    """`words.find_end_pairs` for a table without a header: the plan numbers the ends' two class columns."""
    numbers = plan.get("attribute_columns", ())
    names = [name for at in numbers if (name := f"column {at}") in raw.edge_data]
    return {f"columns {numbers[0]} and {numbers[1]}": (names[0], names[1])} if len(names) == 2 else {}


def _read_end_data(raw: RawGraph, pairs: dict[str, tuple[str, str]]) -> None:
    """What two columns such as 'source_team' and 'target_team' say about each node. They may disagree."""
    for stem, (one, two) in pairs.items():
        nodes, said = np.append(raw.sources, raw.targets), np.append(raw.edge_data[one], raw.edge_data[two])
        nodes, said = nodes[said != ""], said[said != ""]
        values = np.full(len(raw.ids), "", dtype=object)
        values[nodes] = said
        values[nodes[values[nodes] != said]] = SEVERAL
        raw.end_pairs[stem] = one, two, values


def _konect_kind(grid: Grid) -> str | None:
    kind = re.match(r"%\s*(sym|asym|bip)\b", grid.comments[0]) if grid.comments else None
    return kind[1] if kind else None


def _read_direction(raw: RawGraph, grid: Grid) -> None:
    for word, meanings in (("type|direction", _ONE_WAY), ("directed", _YES)):
        if column := words.find(word, raw.edge_data):
            codes, said = pd.factorize(raw.edge_data[column])
            odd = [at for at, value in enumerate(said) if value.lower() not in meanings]
            if not odd:
                del raw.edge_data[column]
                return raw.set_directions(np.array([meanings[value.lower()] for value in said])[codes])
            if any(value.lower() in ("directed", "undirected") for value in said):
                fault = f"is {shown(said[odd[0]])}, but should be Directed or Undirected"
                raise raw.fault("type", int((codes == odd[0]).argmax()), fault)
    if kind := _konect_kind(grid):
        raw.directed = kind == "asym"
    elif snap := re.search(r"(?im)^[#%]\s*(un)?directed\b(?!\s*[:=])", "\n".join(grid.comments)):
        raw.directed = not snap[1]


def _read_translated_direction(raw: RawGraph) -> None:
    """Gephi's column 'Type', in another language."""
    if raw.directed is None and (column := gephi.direction(raw.edge_data)):
        codes, said = pd.factorize(raw.edge_data[column])
        if len(said) <= 2 and None not in (meanings := list(map(gephi.is_one_way, said))):
            del raw.edge_data[column]
            raw.set_directions(np.array(meanings)[codes])
