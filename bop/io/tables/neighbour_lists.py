"""Read tables in which a row lists several edges: adjacency lists, Cytoscape's SIF and igraph's LGL."""

import re

import numpy as np

from bop.errors import InputError
from bop.io.cells import is_number, text_array
from bop.io.guards import check_table
from bop.io.guesses import Guesses, Verdict
from bop.io.raw import RawGraph
from bop.io.roles.column import Column
from bop.io.roles.ends import ARROWS
from bop.io.tables import survey_lists
from bop.io.tables.edge_list import from_names
from bop.io.tables.grid import Grid
from bop.io.tables.list_titles import judge_first_row, without_title
from bop.io.tables.margins import without_margins
from bop.support.phrases import examples

_LOOKED_AT = 50_000
_NETWORKX_STAMP = re.compile(r"# GMT \w{3} \w{3} ")  # Only its adjacency lists have one.


def judge_lists(grid: Grid, suffix: str) -> Verdict:
    """'adjacency', 'sif' or 'edges'. In a list the cells after the second are nodes too, not weights."""
    if suffix in (".sif", ".adjlist"):
        return Verdict("sif" if suffix == ".sif" else "adjacency")
    if any(map(_NETWORKX_STAMP.match, grid.comments[:3])) and len(set(grid.cells[:, 0])) == len(grid):
        return Verdict("adjacency")
    if _is_survey(grid) or (
        (rows_above := grid.title_rows()) and _is_survey(grid.rows(slice(rows_above, None)))
    ):
        return Verdict("adjacency")
    if grid.width < 3 or len(grid) < 2 or Column("", grid.cells[1:, 0]).dated:
        return Verdict("edges")
    top = grid.rows(slice(0, _LOOKED_AT))
    cells, widths = top.cells, top.widths
    if grid.lacks_a_heading() and not set(cells[0, :-1]) & set(cells[1:].ravel()):
        return Verdict("edges")  # R's header, above rows with names
    ragged, heads = widths.min() < widths.max(), [cell.removesuffix(":") for cell in cells[:, 0]]
    if Column("", cells[:, 0]).like_clock and set(heads).isdisjoint(cells[:, 1:].ravel()) and not ragged:
        return Verdict("edges")
    relations, further = set(cells[:, 1]) - {""}, cells[:, 2:][cells[:, 2:] != ""].tolist()
    if ragged and 2 not in widths and len(relations) <= max(1, len(top) // 2):
        apart = not relations & {*heads, *further} and not any(map(is_number, relations))
        if apart and set(heads) & set(further):
            return Verdict("sif")
    rows = [[cell for cell in row if cell] for row in cells[:500, 1:].tolist()]
    # A node may go on in a second row, but only lists have rows of many lengths and without gaps.
    repeats = len(set(heads)) < len(heads)
    varied = len(set(widths.tolist())) > 2
    if repeats and not (varied and ((cells != "").sum(axis=1) == widths).all()):
        return Verdict("edges")
    if not further or any(len(set(row)) < len(row) for row in rows):
        return Verdict("edges")
    if all(cell.endswith(":") for cell in cells[:, 0]):
        return Verdict("adjacency")
    nodes = {*(cell.removesuffix(":") for cell in grid.cells[:, 0]), *grid.cells[:, 1]}
    share, numbers = sum(cell in nodes for cell in further) / len(further), all(map(is_number, further[:200]))
    if ragged:
        if repeats and (share < 0.9 or (numbers and 2 * len(set(further)) < min(len(further), len(nodes)))):
            return Verdict("edges")
        if share >= 0.7 or (varied and share >= 0.3):
            unsure = numbers and set(widths.tolist()) == {2, 3}
            return Verdict("adjacency", "edges" if unsure else None, "the third column may hold weights")
        return Verdict("edges")
    if share < 1 or len(top) <= grid.width:
        return Verdict("edges")
    arcs = {(row[0], cell) for row in cells.tolist() for cell in row[1:]}
    if len(top) > 4 and all(one != two and (two, one) in arcs for one, two in arcs):
        return Verdict("adjacency")
    spread = min(len(set(column)) for column in cells.T) >= max(len(top) / 3, 4)
    if not numbers or (spread and grid.width > 3):
        return Verdict("adjacency")
    return Verdict(
        "edges", "adjacency" if spread and len(top) > 12 else None, "its third column may hold nodes"
    )


def _is_survey(grid: Grid) -> bool:
    if survey_lists.is_headed_as_lists(grid) or survey_lists.unpacked(grid) is not None:
        return True
    return survey_lists.is_padded(grid) or bool(survey_lists.split_attributes(grid)[1])


def judge_under_ends(grid: Grid, header: int) -> Verdict:
    """Under 'source, target' stand edges, unless rows of many lengths go on with more nodes."""
    if grid.width < 4 or grid.widths[header] != 2:
        return Verdict("edges")
    body = grid.rows(slice(header + 1, None))
    lists = len(set(body.widths.tolist())) > 2 and judge_lists(body, "").best == "adjacency"
    return Verdict("adjacency" if lists else "edges")


def read_lists(grid: Grid, guesses: Guesses, sif: bool) -> RawGraph:
    """Each row is a node and then its neighbours, with the kind of relation between them in SIF."""
    grid = without_title(grid, guesses)
    plain = sif or guesses.picked("header") is False
    grid, attributes = (grid, {}) if plain else survey_lists.split_attributes(grid)
    described = grid.lines[1:]
    header, grid = survey_lists.split_header(grid, judge_first_row(grid, sif), guesses)
    guesses.show(grid.columns(header))
    grid = survey_lists.unpacked(grid) or grid
    if header:
        grid = survey_lists.with_whole_numbers(without_margins(grid, guesses, headed=False))
    heads = grid.cells[:, 0]
    if all(cell.endswith(":") for cell in heads):
        heads = np.array([cell[:-1].strip() for cell in heads], dtype=object)
    if sif and (grid.widths == 2).any():
        raise InputError(f"Line {grid.lines[(grid.widths == 2).argmax()]} has a relation but no target.")
    arrows = grid.width > 1 and set(grid.cells[:, 1]) <= {"", *ARROWS}
    others = grid.cells[:, 1 + (sif or arrows) :]
    fillers = survey_lists.filler_marks(grid, bool(header)) if not sif else set()
    if fillers:
        guesses.note(f"Read {examples(sorted(fillers))} among the neighbours as none.")
    rows, columns = np.nonzero(~np.isin(others, ["", *fillers]))
    check_table(len(rows))
    at_line = Grid(np.empty((len(rows), 1), dtype=object), grid.lines[rows])
    ends = np.column_stack([heads[rows], others[rows, columns]])
    raw = from_names(ends, at_line, guesses, filter(None, heads))
    for name, cells in attributes.items():
        by_node = dict(zip(heads, cells[np.isin(described, grid.lines)], strict=True))
        raw.node_data[name] = text_array(by_node.get(node, "") for node in raw.ids)
    return raw


def is_lgl(start: str, suffix: str) -> bool:
    """Whether lines '# node', comments elsewhere, are each followed by neighbours and their weights."""
    rows = [line.split() for line in start.split("\n")[:-1] or [start] if line.strip()][:500]
    marked = [row for row in rows if row[0] == "#"]
    plain = [row for row in rows if row[0] != "#"]
    if not plain or rows[0][0] != "#" or any(len(row) != 2 for row in marked):
        return False
    if not all(len(row) == 1 or (len(row) == 2 and is_number(row[1])) for row in plain):
        return False
    if suffix == ".lgl":
        return True
    undelimited = not any(re.search(r"[,;|]", row[0]) for row in plain)
    edge_like = all(len(row) == 2 and is_number(row[0]) and row[1].isdecimal() for row in plain)
    return undelimited and not edge_like and rows[: len(marked)] != marked


def read_lgl(text: str, guesses: Guesses) -> RawGraph:
    check_table(text.count("\n"))
    heads, rows, lines = [], [], []
    for line, row in enumerate(map(str.split, text.split("\n")), start=1):
        if len(row) > 2 or row == ["#"]:
            raise InputError(
                f"Line {line} of the LGL file should be '# node', or a neighbour and its weight."
            )
        if row[:1] == ["#"]:
            heads.append(row[1])
        elif row:
            rows.append([heads[-1], *row, ""][:3])
            lines.append(line)
    grid = Grid(np.array(rows, dtype=object), np.array(lines))
    raw = from_names(grid.cells[:, :2], grid, guesses, heads)
    raw.edge_data, raw.complete = {"weight": grid.cells[:, 2]}, False
    return raw
