"""Find the adjacency matrix and the node attributes among a file's named arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_text, text_array
from bop.io.guards import parsing
from bop.io.guesses import Guesses
from bop.io.raw import RawGraph, check_matrix, from_entries, numbered
from bop.limits import MAX_CLASSES, check_size
from bop.phrases import examples, shown

_MATRIX = "docr|a|adj|adjacency|adjmatrix|network|w|graph|matrix"


def read_arrays(arrays: Mapping[str, Any], guesses: Guesses) -> RawGraph:
    matrices = {name: array for name, array in arrays.items() if array.ndim == 2 and min(array.shape) > 1}
    matrices = {name: array for name, array in matrices.items() if array.dtype.kind in "biufc"}
    square = {name: array for name, array in matrices.items() if array.shape[0] == array.shape[1]}
    if not square:
        held = [f"{name} ({' × '.join(map(str, array.shape))})" for name, array in arrays.items()]
        raise InputError(
            f"The file has no square matrix of numbers; it holds {examples(held, 5) or 'nothing'}."
        )
    name = words.find(_MATRIX, square) or max(square, key=lambda name: square[name].shape[0])
    if len(square) > 1:
        name = guesses.choose("variable", "Adjacency matrix", name, {name: name for name in square})
        guesses.note(f"Took {shown(name)} as the adjacency matrix, of {len(square)} square matrices.")
    raw = _from_matrix(square[name])
    for other, array in arrays.items():
        if other != name:
            raw.node_data |= _node_columns(other, array, len(raw.ids))
    return raw


def _from_matrix(matrix: Any) -> RawGraph:
    if matrix.dtype.kind == "c":
        raise InputError("The matrix holds complex numbers, but weights must be real.")
    count = matrix.shape[0]
    check_size(nodes=count)
    if sparse.issparse(matrix):
        entries = checked_entries(matrix)
        check_matrix(count, count, entries.nnz)
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        check_matrix(count, count, int(np.count_nonzero(matrix)))
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    with np.errstate(all="ignore"):
        return from_entries(numbered(count), rows, columns, values.astype(float))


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


def _node_columns(name: str, array: Any, count: int) -> dict[str, np.ndarray]:
    if array.dtype.kind not in "biufUSO" or array.ndim not in (1, 2) or count not in array.shape:
        return {}
    if array.ndim == 2 and min(array.shape) > MAX_CLASSES:
        return {}
    array = checked_entries(array).toarray() if sparse.issparse(array) else array
    table = array.reshape(count, -1) if array.shape[0] == count else array.T
    if table.shape[1] == 1:
        return {name: _text(table[:, 0])}
    if table.dtype.kind not in "biuf" or table.shape[1] == 0:
        return {}
    ones = table == 1
    if (ones | (table == 0)).all() and ones.sum(axis=1).max() == 1:  # A column for each class
        return {name: np.where(ones.any(axis=1), _text(ones.argmax(axis=1) + 1), "")}
    if table.shape[1] == 2 and words.is_one_of("xy|pos|positions?|coords?|coordinates", name):
        return {"x": _text(table[:, 0]), "y": _text(table[:, 1])}
    if table.shape[1] > 10 or table.shape[1] == count:
        return {}
    return {f"{name} {at + 1}": _text(table[:, at]) for at in range(table.shape[1])}


def _text(values: np.ndarray) -> np.ndarray:
    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray):  # A Matlab cell
            return plain(value.item()) if value.size == 1 else None
        return value.decode(errors="replace") if isinstance(value, bytes) else value

    with parsing("matrix"):
        return text_array(as_text(plain(value)) for value in values.tolist())
