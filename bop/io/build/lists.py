"""Build a graph from rows that each list several edges: adjacency lists and Cytoscape's SIF."""

from dataclasses import replace

import numpy as np

from bop.io import words
from bop.io.build.edges import from_names
from bop.io.cells import is_among, is_number, text_array
from bop.io.guards import check_table
from bop.io.log import Log
from bop.io.plan import Plan, RowError
from bop.io.raw import RawGraph
from bop.io.tables.grid import Grid
from bop.support.phrases import examples

LIST_SEPARATORS = {",": "Comma", ";": "Semicolon", "|": "Vertical bar", " ": "Space"}


def listed(grid: Grid, plan: Plan) -> Grid:
    """The rows under any header, with a cell for the node and one for each neighbour."""
    body = grid.under(plan["header"]).without_columns(plan.get("attribute_columns", ()))
    body = unpacked(body, plan["list_separator"]) if plan.get("list_separator") else body
    return with_whole_numbers(body) if plan["header"] else body


def build_lists(grid: Grid, plan: Plan, log: Log) -> RawGraph:
    """Each row is a node and then its neighbours, with the kind of relation between them in SIF."""
    body, sif, fillers = listed(grid, plan), plan["table"] == "sif", plan.get("fillers", ())
    log.note("Read each line as a node and its neighbours.")
    heads = body.cells[:, 0]
    if all(cell.endswith(":") for cell in heads[body.widths > 1]):
        heads = text_array(cell.removesuffix(":").strip() for cell in heads)
    if sif and len(lines := body.lines[body.widths == 2]):
        raise RowError(f"Line {lines[0]} has a relation but no target.", lines[0])
    arrows = body.width > 1 and set(body.cells[:, 1]) <= {"", *words.ARROWS}
    others = body.cells[:, 2 if sif or arrows else 1 :]
    if fillers:
        log.note(f"Read {examples(fillers)} among the neighbours as none.")
    rows, columns = np.nonzero(~is_among(others, {"", *fillers}))
    check_table(len(rows))
    ends = np.column_stack([heads[rows], others[rows, columns]])
    raw = from_names(ends, Grid(ends, body.lines[rows]), log, filter(None, heads))
    for at in plan.get("attribute_columns", ()):
        by_node = dict(zip(heads, grid.under(plan["header"]).cells[:, at - 1], strict=True))
        raw.node_data[grid.cells[0, at - 1]] = text_array(by_node.get(node, "") for node in raw.ids)
    return raw


def unpacked(grid: Grid, mark: str) -> Grid:
    """Split the lists in a second column, such as 'b; c' or '[2, 3]', into a cell for each neighbour."""
    heads = set(grid.cells[:, 0])
    lists = [
        [cell] if cell in heads else [part.strip(" '\"") for part in cell.strip("[]{}").split(mark)]
        for cell in grid.cells[:, 1]
    ]
    check_table(len(grid), width := max(map(len, lists)))
    cells = np.array([parts + [""] * (width - len(parts)) for parts in lists], dtype=object)
    return replace(grid, cells=np.column_stack([grid.cells[:, 0], cells]))


def with_whole_numbers(body: Grid) -> Grid:
    """Turn 2.0 back into 2, if all decimals end so. pandas writes them in any column with an empty cell."""
    pointed = [cell for cell in set(body.cells.ravel()) if "." in cell and is_number(cell)]
    if not pointed or not all(cell.endswith(".0") for cell in pointed):
        return body
    return replace(body, cells=np.frompyfunc(lambda cell: cell.removesuffix(".0"), 1, 1)(body.cells))
