"""A table of features as numbers on one scale."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.support.limits import MAX_CATEGORIES

UNIT_SIGNS = "%$€£¥ "
"""What may stand around an amount."""

_CONDENSED_CELLS = 25_000_000
_FEW_VALUES = 12  # Text with no more values than this is categories, even if they are spelt as numbers.


def encoded(table: pd.DataFrame) -> sparse.csr_array:
    """The features as numbers on one scale, whatever each column's unit.

    Counts and flags, which are never negative and mostly zero, are divided by their largest value. Other
    numbers are centred and divided by two standard deviations, which is the spread of a flag. Dates and
    amounts such as 12% are numbers. Other text becomes a
    flag for each category that occurs twice. A missing or infinite value gives zeros.
    """
    numeric = np.array([_is_numeric(kind) for kind in table.dtypes])
    thin = np.array([_stores_nonzeros(kind) for kind in table.dtypes]) & numeric
    parts = [_scaled(table.loc[:, numeric & ~thin].to_numpy(dtype=float, na_value=np.nan))]
    if thin.any():
        parts.append(_scaled_sparse(table.loc[:, thin]))
    parts += [_of_text(table.iloc[:, at]) for at in np.flatnonzero(~numeric)]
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


def unusable(table: pd.DataFrame) -> list[Hashable]:
    """The columns of text in which most values are too rare to become a category."""
    worded = [table.iloc[:, at] for at, kind in enumerate(table.dtypes) if not _is_numeric(kind)]
    return [
        each.name
        for each in worded
        if 2 * _of_text(each).nnz < each.count() > _FEW_VALUES and _amounts(each) is None
    ]


def _stores_nonzeros(kind: Any) -> bool:
    """pandas turns a sparse matrix into columns whose zeros read as missing."""
    return isinstance(kind, pd.SparseDtype) and (pd.isna(kind.fill_value) or kind.fill_value == 0)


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


def _of_text(column: pd.Series) -> sparse.csr_array:
    if (amounts := _amounts(column)) is not None:
        return _scaled(amounts[:, None])
    codes = pd.factorize(column.astype(str).where(column.notna()), sort=True)[0]
    counts = np.bincount(codes[codes >= 0])
    commonest = np.sort(np.argsort(-counts, kind="stable")[: min((counts > 1).sum(), MAX_CATEGORIES)])
    rows = np.flatnonzero(np.isin(codes, commonest))
    entries = np.ones(len(rows)), (rows, np.searchsorted(commonest, codes[rows]))
    return sparse.csr_array(entries, shape=(len(column), len(commonest)))


def _amounts(column: pd.Series) -> np.ndarray | None:
    """The column as numbers, if it holds times, or many values that are nearly all amounts or ISO dates."""
    if column.dtype.kind in "mM":
        return ((column - column.min()) / pd.Timedelta(days=1)).to_numpy(float, na_value=np.nan)
    if column.dtype == object and column.count() and _is_numeric(column.dropna().infer_objects().dtype):
        return column.to_numpy(dtype=float, na_value=np.nan)
    text = column.astype(str).where(column.notna())
    if isinstance(column.dtype, pd.CategoricalDtype) or text.nunique() <= _FEW_VALUES:
        return None
    numbers = pd.to_numeric(text.str.strip(UNIT_SIGNS), errors="coerce")
    if numbers.count() >= 0.9 * text.count():
        return numbers.to_numpy(float, na_value=np.nan)
    dates = pd.to_datetime(text, errors="coerce", format="ISO8601", utc=True)
    return _amounts(dates) if dates.count() >= 0.9 * text.count() else None
