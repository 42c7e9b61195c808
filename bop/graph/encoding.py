"""A table of features as numbers on one scale."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.graph.amounts import split_amounts
from bop.graph.scales import Scale
from bop.support.limits import MAX_CATEGORIES
from bop.support.phrases import examples, spelling
from bop.support.progress import pulse

_CONDENSED_CELLS = 25_000_000
_FEW_VALUES = 12  # Text with no more values than this is categories, even if they are spelt as numbers.


@dataclass(frozen=True)
class ColumnsByKind:
    """A table's columns, sorted by how they are encoded.

    `numbers` are the dense numeric columns, with their `names`. `thin` are the sparse ones. `flags` has, for
    each column of text, its name and a column of 0 and 1 for each category.
    """

    names: list[Hashable]
    numbers: np.ndarray
    thin: sparse.csr_array
    flags: list[tuple[Hashable, sparse.csr_array]]

    @classmethod
    def of(cls, table: pd.DataFrame) -> "ColumnsByKind":
        numeric, thin = column_kinds(table)
        names, flags = list(table.columns[numeric & ~thin]), []
        numbers = [columns_at(table, numeric & ~thin).to_numpy(dtype=float, na_value=np.nan)]
        for name, column in table.loc[:, ~numeric].items():
            if (amounts := _amounts(column)) is None:
                flags.append((name, _flags(column)))
            else:
                names.append(name)
                numbers.append(amounts[:, None])
        return cls(names, np.hstack(numbers), stored(columns_at(table, thin)), flags)

    def matrix(self, scale: Scale, thin_units: np.ndarray) -> sparse.csr_array:
        """All the columns, scaled, as one matrix. Sparse ones are not centred, so their zeros stay zeros."""
        thin = self.thin.copy()
        thin.data /= thin_units[thin.indices]
        parts = [scale.applied_sparsely(self.numbers), thin, *(each for _, each in self.flags)]
        pulse()
        filled = [each for each in parts if each.shape[1]]
        matrix = sparse.csr_array(filled[0] if len(filled) == 1 else sparse.hstack(parts, format="csr"))
        matrix.eliminate_zeros()
        return matrix

    def scales(self, equalise: bool = True) -> tuple[Scale, np.ndarray]:
        """The arguments of `matrix` that put these columns on one scale, or that leave each as it is."""
        units = np.full(self.thin.shape[1], 0.0 if equalise else 1.0)
        if equalise:
            np.maximum.at(units, self.thin.indices, abs(self.thin.data))
        return Scale.of(self.numbers, equalise), np.where(units > 0, units, np.inf)

    def marks_for_missing(self, scale: Scale) -> Iterator[str]:
        """A sentence on each value, such as −9999, that this scale takes for a missing one."""
        for mark in np.unique(scale.marks[np.isfinite(scale.marks)]):
            names = [self.names[at] for at in np.flatnonzero((scale.marks == mark).any(axis=0))]
            yield (
                f"Took {spelling(mark)} in {examples(names)} for a missing value, since it lies far from the "
                "rest. If that is right, leave those cells empty."
            )


def encoded(table: pd.DataFrame) -> sparse.csr_array:
    """The features as numbers on one scale, whatever each column's unit.

    Counts and flags, which are never negative and mostly zero, are divided by their largest value. Other
    numbers are centred and divided by two standard deviations, which is the spread of a flag; values that
    lie far out play no part in either. Dates and amounts such as 12% are numbers. Other text becomes a flag
    for each category that occurs twice. A missing or infinite value, or a mark such as −9999, gives zeros.
    """
    columns = ColumnsByKind.of(table)
    return columns.matrix(*columns.scales())


def column_kinds(table: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Which columns hold numbers, and which of those store only their nonzeros."""
    kinds = table.dtypes.tolist()
    numeric = np.array([_is_numeric(kind) for kind in kinds], dtype=bool)
    return numeric, numeric & np.array([_stores_nonzeros(kind) for kind in kinds], dtype=bool)


def columns_at(table: pd.DataFrame, mask: np.ndarray) -> pd.DataFrame:
    """The columns in `mask`. If that is all of them, pandas' slow selection of sparse columns is skipped."""
    return table if mask.all() else table.loc[:, mask]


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
        if 2 * _flags(each).nnz < each.count() > _FEW_VALUES and _amounts(each) is None
    ]


def unread_amounts(column: pd.Series) -> list[str]:
    """The cells that cannot be read in a column of amounts, such as '3 lb' or 'heavy' among '52 kg'.

    They are no amounts, or are not in the commonest unit. A column that is not mostly amounts gives none.
    """
    if _is_numeric(column.dtype) or column.dtype.kind in "mM":
        return []
    text = column.astype(str).where(column.notna())
    if isinstance(column.dtype, pd.CategoricalDtype) or text.nunique() <= _FEW_VALUES:
        return []
    _, units = split_amounts(text)
    # Street addresses start with a number too, but have many "units".
    if units.value_counts().head(3).sum() < 0.7 * text.count():
        return []
    return sorted(set(text[text.notna() & ~_in_one_unit(units)]))


def _in_one_unit(units: pd.Series) -> pd.Series:
    return units.isin(["", *units[units != ""].mode()[:1]])


def _stores_nonzeros(kind: Any) -> bool:
    """Whether a dtype is sparse and leaves out zeros. pandas may mark those as NaN, so that counts too."""
    return isinstance(kind, pd.SparseDtype) and (pd.isna(kind.fill_value) or kind.fill_value == 0)


def _is_numeric(kind: Any) -> bool:
    if isinstance(kind, np.dtype | pd.SparseDtype):  # A shortcut: pandas' own check is slow.
        return kind.kind in "biuf"
    return pd.api.types.is_numeric_dtype(kind) and not pd.api.types.is_complex_dtype(kind)


def stored(table: pd.DataFrame) -> sparse.csr_array:
    """The finite values in a table of sparse columns."""
    if not table.shape[1]:
        return sparse.csr_array(table.shape)
    columns = [column.array for _, column in table.items()]
    values = [each.sp_values for each in columns]
    entries = (
        np.nan_to_num(np.concatenate(values, dtype=float), posinf=0, neginf=0),
        np.concatenate([each.sp_index.to_int_index().indices for each in columns]),
        np.cumsum([0, *map(len, values)]),
    )
    return sparse.csc_array(entries, shape=table.shape).tocsr()


def _flags(column: pd.Series) -> sparse.csr_array:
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
    numbers, units = split_amounts(text)
    numbers = numbers.where(_in_one_unit(units))
    if numbers.count() >= 0.9 * text.count():
        return numbers.to_numpy(float, na_value=np.nan)
    dates = pd.to_datetime(text, errors="coerce", format="ISO8601", utc=True)
    return _amounts(dates) if dates.count() >= 0.9 * text.count() else None
