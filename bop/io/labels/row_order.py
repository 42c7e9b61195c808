"""A table of nodes that has no column for them, because its rows follow their order."""

import numpy as np

from bop.io import words
from bop.io.cells import text_array
from bop.io.labels.numbering import whole_numbers
from bop.io.roles.column import Column, Kind


def nodes_by_row(names: np.ndarray, rows: int, ordered: bool) -> np.ndarray | None:
    """The node of each row, if the graph has an order and as many nodes. Numbered nodes go by number."""
    numbers = None if ordered else whole_numbers(names)
    if numbers is None:
        return names if ordered and rows == len(names) else None
    first = int(0 not in numbers)
    if max(numbers) - first + 1 != rows or rows > 2 * len(names):  # Nodes without edges have rows too.
        return None
    return text_array(map(str, range(first, first + rows)))


def names_no_nodes(best: Column, matches: int, table: list[Column], names: np.ndarray) -> bool:
    """Whether even the `best` column, which names `matches` different nodes, is something else."""
    rows = len(best.cells)
    if rows < 5 or matches >= (0.5 if best.unique or best.unnamed else 0.8) * rows:
        return False
    # A column of ids that fits badly is a fault to report, and so are names for a graph that has its own.
    numbered = whole_numbers(names) is not None
    for column in table:
        as_node = words.is_one_of(words.NODE, column.name) and not words.is_one_of("label|name", column.name)
        ids = as_node or (column.kind is Kind.IDENTIFIER and column.unique)
        if ids or (column.unique and (not numbered or column.unnamed) and column.kind is not Kind.MEASURE):
            return False
    return True
