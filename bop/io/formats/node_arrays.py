"""Arrays with a value or a row for each node, as attributes, features or a label file."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from bop.errors import InputError
from bop.io import words
from bop.io.build.classes import from_indicators
from bop.io.cells import as_text, text_array
from bop.io.guards import check_table, parsing
from bop.io.guess.classes import judge_class, rank_classes
from bop.io.guess.column import examined
from bop.io.log import Log
from bop.io.raw import Columns
from bop.io.tables.grid import Grid
from bop.support.limits import MAX_CLASSES, MAX_NODES

_MOST_COLUMNS = 10  # A wider table of numbers is a block of features.


def by_node(array: Any, count: int) -> Any:
    """The array with a row for each of `count` nodes, or None if it has no such side."""
    if (
        array.dtype.kind not in "biufUSO"
        or array.ndim not in (1, 2)
        or count not in array.shape
        or not all(array.shape)
    ):
        return None
    array = checked_entries(array).tocsr() if sparse.issparse(array) else array
    return array.reshape(count, -1) if array.shape[0] == count else array.T


def node_columns(name: str, table: Any) -> Columns:
    """A table from `by_node` as attributes. Features, and any wide table, give none."""
    if table.shape[1] > MAX_CLASSES or (table.shape[1] > 1 and words.says(words.FEATURES, name)):
        return {}
    table = table.toarray() if sparse.issparse(table) else table
    if table.shape[1] == 1:
        return {name: as_cells(table[:, 0])}
    return {} if table.dtype.kind not in "biuf" or words.says(words.SPLIT, name) else _several(name, table)


def _several(name: str, table: np.ndarray) -> Columns:
    ones = table == 1
    named = words.says(f"{words.CLASS}|{words.WEAK_CLASS}|groups", name)
    if (ones | (table == 0)).all() and (named or ones.sum(axis=1).max() == 1):  # A column for each class
        return {name: from_indicators(ones, [str(at + 1) for at in range(table.shape[1])])}
    if table.shape[1] == 2 and words.is_one_of("xy|pos|positions?|coords?|coordinates", name):
        return {"x": as_cells(table[:, 0]), "y": as_cells(table[:, 1])}
    if table.shape[1] > _MOST_COLUMNS or table.shape[1] == len(table):
        return {}
    return {f"{name} {at + 1}": as_cells(table[:, at]) for at in range(table.shape[1])}


def as_grid(arrays: Mapping[str, Any], log: Log) -> Grid:
    """A label file of arrays as a table: one column in node order, or nodes beside their classes."""
    columns: Columns = {}
    for name, array in arrays.items():
        count = max(array.shape, default=0)
        if count <= MAX_NODES and (table := by_node(array, count)) is not None:
            columns |= node_columns("class" if len(arrays) == 1 else name, table)
    if not columns:
        raise InputError(f"The {log.file} holds no array with a class for each node.")
    if len(arrays) > 1:
        judge = partial(judge_class, rank_classes(examined(columns), required=True))
        name = log.decide("class_attribute", "Class", {name: name for name in columns}, judge) or next(
            iter(columns)
        )
        columns = {name: columns[name]}
    cells = np.column_stack(list(columns.values()))
    check_table(*cells.shape)
    return Grid(np.where(cells == "", "?", cells), np.arange(1, len(cells) + 1))


def checked_entries(matrix: Any) -> sparse.coo_array:
    """SciPy's compiled code trusts a matrix's indices, so those from a file are checked first."""
    with parsing("matrix"):
        if matrix.format in ("csr", "csc", "bsr"):
            if (np.diff(matrix.indptr.astype(np.int64)) < 0).any():
                raise ValueError("the index pointers decrease")
            matrix.check_format(full_check=True)
        if matrix.format == "dia" and (abs(matrix.offsets.astype(float)) > max(matrix.shape)).any():
            raise ValueError("a diagonal lies outside the matrix")
        return sparse.coo_array(matrix)


def as_cells(values: np.ndarray) -> np.ndarray:
    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray):  # A Matlab cell
            return plain(value.item()) if value.size == 1 else None
        return value.decode(errors="replace") if isinstance(value, bytes) else value

    with parsing("matrix"):
        return text_array(as_text(plain(value)) for value in values.tolist())
