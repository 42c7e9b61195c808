"""Join each row of a table to the rows that are most like it."""

import numpy as np
import pandas as pd

from bop.errors import InputError, whole_number
from bop.graph.encoding import condensed, encoded
from bop.graph.nearest import nearest
from bop.support.limits import check_size
from bop.support.phrases import counted
from bop.support.progress import part

DEFAULT_NEIGHBOURS = 10


def neighbour_pairs(table: pd.DataFrame, count: int, notes: list[str]) -> tuple[np.ndarray, np.ndarray]:
    """The two ends of each edge, once. A row in which every value is missing gets none."""
    count, rows = (
        whole_number(count, "The number of neighbours", 1),
        np.flatnonzero(table.notna().any(axis=1)),
    )
    check_size(nodes=len(table), edges=len(rows) * min(count, len(rows)) // 2)
    matrix = encoded(table)[rows]
    if not matrix.nnz or not (matrix.max(axis=0) != matrix.min(axis=0)).nnz:
        raise InputError("No column tells the rows apart, so no row is nearer to one than to another.")
    count = min(count, len(rows) - 1)
    with part(0, 1, "Finding each row's nearest"):
        near = rows[nearest(condensed(matrix), count)]
    notes.append(
        f"Joined each row to its {count:,} nearest, with {counted(table.shape[1], 'column')} on one scale."
    )
    if empty := len(table) - len(rows):
        notes.append(f"Left {counted(empty, 'row')} without edges, since every value is missing.")
    ends = np.repeat(rows, count), near.ravel()
    return np.divmod(np.unique(np.minimum(*ends) * len(table) + np.maximum(*ends)), len(table))
