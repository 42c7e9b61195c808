"""Find the adjacency matrix or the list of edges, and the node attributes among a file's named arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from bop.errors import InputError
from bop.io import words
from bop.io.formats.node_arrays import as_cells, by_node, checked_entries, node_columns
from bop.io.guards import check_table
from bop.io.guess.evidence import ForArray
from bop.io.guess.weight import is_distance
from bop.io.log import Log
from bop.io.plan import Verdict
from bop.io.raw import RawGraph, check_matrix, from_entries, numbered
from bop.support.limits import check_size
from bop.support.phrases import counted, examples, shown

_MATRIX = "docr|a|adj|adjacency|adjmatrix|network|w|graph|matrix"
_EDGES = "edges|edgeindex|edgelist|links|arcs|pairs|e"


def read_arrays(arrays: Mapping[str, Any], log: Log) -> RawGraph:
    listed = _edge_tables(arrays)
    square = {name: array for name, array in arrays.items() if _is_square(array) and name not in listed}
    if not square and not listed:
        held = examples(
            [f"{name} ({' × '.join(map(str, array.shape))})" for name, array in arrays.items()], 5
        )
        raise InputError(
            f"The file has no square matrix of numbers and no list of edges; it holds {held or 'nothing'}."
        )
    name = _choose_variable(listed, square, log)
    others = {
        other: array for other, array in arrays.items() if other not in (name, *name.split(" and "), *listed)
    }
    raw = _from_edges(listed[name], others, log) if name in listed else _from_matrix(square[name])
    if name in square and is_distance(name):
        raw.edge_data = {name: raw.edge_data["weight"]}
    _describe_nodes(raw, others)
    return raw


def _is_square(array: Any) -> bool:
    return array.ndim == 2 and array.shape[0] == array.shape[1] > 1 and array.dtype.kind in "biufc"


def _choose_variable(listed: Mapping[str, Any], square: Mapping[str, Any], log: Log) -> str:
    """A matrix that is named like one comes first, then a list of edges, and then the largest matrix."""
    scores = {name: ForArray.EDGES - words.rank(_EDGES, name) for name in listed}
    for name, matrix in square.items():
        scores[name] = ForArray.LARGEST * (matrix.shape[0] == max(each.shape[0] for each in square.values()))
        if words.is_one_of(_MATRIX, name):
            scores[name] = ForArray.NAMED_MATRIX - words.rank(_MATRIX, name)
    if len(scores) == 1:
        return next(iter(scores))
    verdict = Verdict.of(scores).explained("the adjacency matrix")
    name = log.decide("variable", "Adjacency matrix", {name: name for name in scores}, lambda: verdict)
    log.note(f"Took {shown(name)} as the adjacency matrix, of {len(scores)} that could be.")
    return name


def _describe_nodes(raw: RawGraph, arrays: Mapping[str, Any]) -> None:
    for name, array in arrays.items():
        if name not in raw.edge_data and (table := by_node(array, len(raw.ids))) is not None:
            raw.node_data |= (columns := node_columns(name, table))
            if not columns and table.dtype.kind in "biuf" and not _is_square(array):
                raw.blocks[name] = table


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


def _edge_tables(arrays: Mapping[str, Any]) -> dict[str, np.ndarray]:
    """The arrays that list edges, each as a row for an edge: two node numbers, and perhaps a weight."""
    vectors = {
        name: array.ravel()
        for name, array in arrays.items()
        if _is_dense(array) and array.size == max(array.shape)
    }
    tables = {name: array for name, array in arrays.items() if _is_dense(array) and array.ndim == 2}
    pair = words.find_ends(vectors) or words.find_twins(vectors)
    if pair and len(vectors[pair[0]]) == len(vectors[pair[1]]):
        tables[" and ".join(pair)] = np.column_stack([vectors[name] for name in pair])
    found = {name: _as_edges(name, table, arrays) for name, table in tables.items()}
    return {name: table for name, table in found.items() if table is not None}


def _as_edges(name: str, table: np.ndarray, arrays: Mapping[str, Any]) -> np.ndarray | None:
    flip = len(table) == 2 and (table.shape[1] != 2 or words.key(name) == "edgeindex")
    table = table.T if flip or (len(table) == 3 < table.shape[1]) else table
    named, alone = words.is_one_of(_EDGES, name) or name not in arrays, len(arrays) == 1
    if (
        table.shape[1] not in (2, 3)
        or not len(table)
        or not (named or (alone and len(table) != table.shape[1]))
    ):
        return None
    ends = table[:, :2].astype(float)
    return table if ((ends >= 0) & (ends < 2**53) & (ends == np.floor(ends))).all() else None


def _is_dense(array: Any) -> bool:
    return isinstance(array, np.ndarray) and array.dtype.kind in "iuf" and array.ndim in (1, 2)


def _node_count(numbers: np.ndarray, edges: int, others: Mapping[str, Any]) -> int:
    """The number of nodes, going by the file's other arrays, such as its labels; 0 if none shows it.

    `numbers` are the sorted nodes that the edges name. The shortest length that covers them all wins. An
    array with as many rows as there are `edges` may describe those instead, so it comes last.
    """
    lengths = []
    for name, array in others.items():
        if words.is_one_of("numnodes(list)?|nnodes", name) and array.size == 1 and array.dtype.kind in "iu":
            lengths.append(int(array.item()))
        elif array.ndim:
            length = array.shape[0] if array.shape[0] > 1 else max(array.shape)
            of_nodes = words.is_one_of(f"{words.CLASS}|{words.FEATURES}|y|node.+", name)
            if length != edges or of_nodes or length <= numbers[-1] + 1:
                lengths.append(length)
    enough = [length for length in lengths if length >= numbers[-1] + (numbers[0] == 0)]
    return min(enough, key=lambda length: (length == edges, length), default=0)


def _from_edges(table: np.ndarray, others: Mapping[str, Any], log: Log) -> RawGraph:
    """A raw graph from an array with a row for each edge. The nodes are named by their numbers.

    If another array has a row for each node, the nodes without edges are included too.
    """
    check_table(len(table))
    ends = table[:, :2].astype(np.int64)
    numbers = np.unique(ends)
    if count := _node_count(numbers, len(table), others):
        check_size(nodes=count)
        numbers = np.arange(count) + (numbers[-1] == count)
    check_size(nodes=len(numbers))
    log.note(f"Read the array as a list of {counted(len(table), 'edge')}.")
    sources, targets = np.searchsorted(numbers, ends).T
    raw = RawGraph(as_cells(numbers), sources, targets, ordered=False)
    raw.edge_data = {"column 3": as_cells(table[:, 2])} if table.shape[1] == 3 else {}
    for name, array in others.items():
        of_edges = len(table) != len(numbers) or words.says(f"edge|{words.WEIGHT}", name)
        if of_edges and _is_dense(array) and array.size == max(array.shape) == len(table):
            raw.edge_data[name] = as_cells(array.ravel())
    return raw
