"""The features of nodes: from the forms in which users hold them to one table, and from that to numbers."""

import hashlib
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.limits import MAX_CATEGORIES, check_features
from bop.phrases import counted, examples, shown

_DENSE_CELLS = 5_000_000  # A sparse matrix of up to this many cells becomes an ordinary table.
_CONDENSED_CELLS = 25_000_000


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


def encoded(table: pd.DataFrame) -> sparse.csr_array:
    """The features as numbers on one scale, whatever each column's unit.

    Counts and flags, which are never negative and mostly zero, are divided by their largest value. Other
    numbers are centred and divided by two standard deviations, which is the spread of a flag. Text becomes a
    flag for each category that occurs twice. A missing or infinite value gives zeros.
    """
    numeric = np.array([_is_numeric(kind) for kind in table.dtypes])
    thin = np.array([isinstance(kind, pd.SparseDtype) for kind in table.dtypes]) & numeric
    parts = [_scaled(table.loc[:, numeric & ~thin].to_numpy(dtype=float, na_value=np.nan))]
    if thin.any():
        parts.append(_scaled_sparse(table.loc[:, thin]))
    parts += [_categories(table.iloc[:, at]) for at in np.flatnonzero(~numeric)]
    matrix = sparse.csr_array(sparse.hstack(parts, format="csr"))
    matrix.eliminate_zeros()
    return matrix


def condensed(matrix: sparse.csr_array) -> np.ndarray:
    """The matrix as a dense one. If that is too large, columns are added up at random and with random signs,
    which keeps distances about as they are.
    """
    rows, columns = matrix.shape
    width = max(_CONDENSED_CELLS // rows, 64)
    if columns <= width:
        return matrix.toarray()
    random = np.random.default_rng(0)
    entries = random.choice([-1.0, 1.0], columns), (np.arange(columns), random.permutation(columns) % width)
    return (matrix @ sparse.csr_array(entries, shape=(columns, width))).toarray()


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


def restating_doubts(table: pd.DataFrame, labels: pd.Series) -> list[str]:
    """A warning on the columns that give the known classes away.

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
        values = pd.factorize(rows.iloc[:, at].astype(str))[0]
        marked = np.bincount(values[first])[values[first]] == 1
        if (values == values[first][codes]).all() and surprise[marked & (sizes > 1)].sum() > enough:
            found.append(table.columns[at])
    if not found:
        return []
    subject = f"The feature {shown(found[0])} only restates" if len(found) == 1 else ""
    return [
        f"{subject or f'The features {examples(found)} only restate'} the class, so that accuracy with "
        "features means little. Name the other columns as the features."
    ]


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


def _is_numeric(kind: Any) -> bool:
    return pd.api.types.is_numeric_dtype(kind) and not pd.api.types.is_complex_dtype(kind)


def _scaled(values: np.ndarray) -> sparse.csr_array:
    present = np.isfinite(values)
    values = np.where(present, values, 0.0)
    values /= np.maximum(abs(values).max(axis=0, initial=0), 1e-300)
    counts = np.maximum(present.sum(axis=0), 1)
    thin = (values >= 0).all(axis=0) & (2 * np.count_nonzero(values, axis=0) <= counts)
    centred = (values[:, ~thin] - values[:, ~thin].sum(axis=0) / counts[~thin]) * present[:, ~thin]
    spread = np.sqrt((centred**2).sum(axis=0) / counts[~thin])
    values[:, ~thin] = np.divide(centred, 2 * spread, out=np.zeros_like(centred), where=spread > 1e-14)
    return sparse.csr_array(values)


def _scaled_sparse(table: pd.DataFrame) -> sparse.csr_array:
    """What is not stored counts as zero, so these columns are never centred."""
    columns = [table.iloc[:, at].array for at in range(table.shape[1])]
    values = [np.nan_to_num(each.sp_values.astype(float), posinf=0, neginf=0) for each in columns]
    entries = (
        np.concatenate([each / max(abs(each).max(initial=0), 1e-300) for each in values]),
        np.concatenate([each.sp_index.to_int_index().indices for each in columns]),
        np.cumsum([0, *map(len, values)]),
    )
    return sparse.csc_array(entries, shape=table.shape).tocsr()


def _categories(column: pd.Series) -> sparse.csr_array:
    if column.dtype.kind in "mM":
        return _scaled(
            ((column - column.min()) / pd.Timedelta(days=1)).to_numpy(float, na_value=np.nan)[:, None]
        )
    if (
        column.dtype == object
        and _is_numeric((numbers := column.dropna().infer_objects()).dtype)
        and len(numbers)
    ):
        return _scaled(column.to_numpy(dtype=float, na_value=np.nan)[:, None])
    codes = pd.factorize(column.astype(str).where(column.notna()), sort=True)[0]
    counts = np.bincount(codes[codes >= 0])
    commonest = np.argsort(-counts, kind="stable")[: min((counts > 1).sum(), MAX_CATEGORIES)]
    rows = np.flatnonzero(np.isin(codes, commonest))
    return sparse.csr_array(
        (np.ones(len(rows)), (rows, np.searchsorted(np.sort(commonest), codes[rows]))),
        shape=(len(column), len(commonest)),
    )
