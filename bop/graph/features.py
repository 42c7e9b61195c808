"""The features of nodes: from the forms in which users hold them to one table."""

import hashlib
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.graph.encoding import encoded, unusable
from bop.support.doubts import Doubt, DoubtKind
from bop.support.limits import check_features
from bop.support.phrases import counted, examples, shown

_DENSE_CELLS = 5_000_000  # A sparse matrix of up to this many cells becomes an ordinary table.


def feature_table(nodes: pd.Index, data: Any) -> pd.DataFrame:
    """`data` with a row for each of `nodes`. A table's index names its nodes, unless it only counts rows."""
    table = as_table(data)
    by_name = table.index.isin(nodes)
    if isinstance(data, pd.DataFrame | pd.Series) and not _in_node_order(table, nodes, by_name):
        if not by_name.any():
            raise InputError(
                f"No row of the features is a node: their index has {examples(table.index.tolist())} "
                f"and the graph has {examples(nodes.tolist())}."
            )
        if not table.index.is_unique:
            raise InputError(
                f"The features have two rows for {shown(table.index[table.index.duplicated()][0])}."
            )
        return table.reindex(nodes)
    if len(table) != len(nodes):
        raise InputError(
            f"The features have {counted(len(table), 'row')}, but the graph has "
            f"{counted(len(nodes), 'node')}."
        )
    return table.set_axis(nodes).copy()


def as_table(data: Any) -> pd.DataFrame:
    """A DataFrame, a Series, or a dense or sparse matrix as a DataFrame within the limits."""
    if sparse.issparse(data) and data.ndim == 2 and data.dtype.kind in "biuf":
        check_features(data.shape[1], data.nnz)
        if data.shape[0] * data.shape[1] <= _DENSE_CELLS:
            return as_table(data.toarray())
        matrix = sparse.csc_matrix(data, dtype=float)
        # DataFrame.sparse.from_spmatrix would show the zeros as missing.
        return pd.DataFrame(
            {at: pd.arrays.SparseArray.from_spmatrix(matrix[:, at]) for at in range(matrix.shape[1])}
        )
    if isinstance(data, list | tuple | np.ndarray):
        try:
            data = pd.DataFrame(data).infer_objects()
        except (ValueError, TypeError):
            raise InputError("Features need two dimensions: a row for each node.") from None
    if not isinstance(data, pd.DataFrame | pd.Series):
        raise InputError(f"Features must be a table, an array or a sparse matrix, not {type(data).__name__}.")
    table = pd.DataFrame(data)
    if not table.shape[1]:
        raise InputError("The features have no columns.")
    thin = sum(isinstance(kind, pd.SparseDtype) for kind in table.dtypes)
    check_features(table.shape[1], len(table) * (table.shape[1] - thin))
    return table


def feature_digest(table: pd.DataFrame | None) -> bytes:
    """A key that changes when any value does."""
    if table is None:
        return b""
    hashed = hashlib.sha256(repr(table.shape).encode())
    plain = np.array([isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in table.dtypes])
    hashed.update(
        np.ascontiguousarray((table if plain.all() else table.loc[:, plain]).to_numpy(float).T).data
    )
    if not plain.all():
        rest = encoded(table.loc[:, ~plain])
        for part in (rest.indptr, rest.indices, rest.data):
            hashed.update(part.data)
    return hashed.digest()


def feature_doubts(table: pd.DataFrame, labels: pd.Series) -> list[Doubt]:
    """Doubts about the columns that can tell nothing, and on those that tell too much."""
    idle = unusable(table)
    said = f"Little can be learnt from {examples(idle)}: it is text that hardly repeats, and not numbers."
    return [Doubt(said, kind=DoubtKind.IDLE_FEATURES)] * bool(idle) + restating_doubts(table, labels)


def restating_doubts(table: pd.DataFrame, labels: pd.Series) -> list[Doubt]:
    """A doubt about the columns that give the known classes away.

    Such a column has one value for each class, or flags exactly one class. Chance must not explain it: with
    n labels and shares p, a column matches by luck about once in e^(−n Σ p log p).
    """
    known = labels.notna().to_numpy()
    codes = pd.factorize(labels[known])[0]
    sizes = np.bincount(codes)
    if len(sizes) < 2:
        return []
    surprise = -sizes * np.log(sizes / len(codes))
    enough = np.log(table.shape[1]) + 4
    first = np.unique(codes, return_index=True)[1]
    found = []
    rows = table[known]
    for at in _constant_in(rows, np.flatnonzero(codes == sizes.argmax())[:20]):
        values = pd.factorize(rows.iloc[:, at].astype(str), use_na_sentinel=False)[0]
        marked = np.bincount(values[first])[values[first]] == 1
        if (values == values[first][codes]).all() and surprise[marked & (sizes > 1)].sum() > enough:
            found.append(table.columns[at])
    if not found:
        return []
    subject = f"The feature {shown(found[0])} only restates" if len(found) == 1 else ""
    said = (
        f"{subject or f'The features {examples(found)} only restate'} the class, so that accuracy with "
        "features means little. Name the other columns as the features."
    )
    return [Doubt(said, kind=DoubtKind.RESTATING_FEATURES)]


def _constant_in(table: pd.DataFrame, rows: np.ndarray) -> list[int]:
    """The columns that hold one value in these rows, and another somewhere else."""
    cells = table.iloc[rows].to_numpy(dtype=object, na_value=None)
    same = np.flatnonzero((cells == cells[0]).all(axis=0))
    if all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in table.dtypes):
        differing = (table.to_numpy()[:, same] != table.to_numpy()[rows[0], same]).sum(axis=0)
        return same[differing > 1].tolist()
    return same.tolist()


def _in_node_order(table: pd.DataFrame, nodes: pd.Index, by_name: np.ndarray) -> bool:
    counts = table.index.equals(pd.RangeIndex(len(table)))
    return counts and not by_name.all()
