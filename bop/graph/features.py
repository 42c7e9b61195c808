"""The features of nodes: from the forms in which users hold them to one table."""

import hashlib
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.graph.encoding import ColumnsByKind, column_kinds, columns_at, encoded, stored, unusable
from bop.graph.rows import aligned
from bop.support.cache import CACHE
from bop.support.doubts import Doubt, DoubtKind
from bop.support.limits import check_features
from bop.support.phrases import examples, shown

_DENSE_CELLS = 5_000_000  # A sparse matrix of up to this many cells becomes an ordinary table.


def feature_table(nodes: pd.Index, data: Any) -> tuple[pd.DataFrame, list[Doubt]]:
    """`data` with a row for each of `nodes`, and any doubt on which row is whose."""
    return aligned(nodes, as_table(data), indexed=isinstance(data, pd.DataFrame | pd.Series))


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
    table = _expanded(pd.DataFrame(data))
    if not table.shape[1]:
        raise InputError("The features have no columns.")
    thin = sum(isinstance(kind, pd.SparseDtype) for kind in table.dtypes)
    check_features(table.shape[1], len(table) * (table.shape[1] - thin))
    return table


def _expanded(table: pd.DataFrame) -> pd.DataFrame:
    """A column of vectors, such as embeddings, becomes a column for each of their entries."""
    objects = [place for place, kind in enumerate(table.dtypes) if kind == np.dtype(object)]
    found = {place: each for place in objects if (each := _entries(table.iloc[:, place])) is not None}
    if not found:
        return table
    return pd.concat([found.get(place, table.iloc[:, [place]]) for place in range(table.shape[1])], axis=1)


def _entries(column: pd.Series) -> pd.DataFrame | None:
    """A column of vectors as a table with a column for each entry, or None if it holds no vectors."""
    filled = np.array([not (pd.api.types.is_scalar(cell) and pd.isna(cell)) for cell in column], dtype=bool)
    cells = [cell.toarray() if sparse.issparse(cell) else cell for cell in column[filled]]
    if not any(
        isinstance(cell, list | tuple) or np.ndim(cell) for cell in cells if not isinstance(cell, str)
    ):
        return None
    try:
        vectors = [np.asarray(cell, dtype=float).ravel() for cell in cells]
    except (ValueError, TypeError):
        raise InputError(f"The feature {shown(column.name)} holds lists that are not all numbers.") from None
    if len(lengths := sorted({len(vector) for vector in vectors})) > 1:
        raise InputError(
            f"The feature {shown(column.name)} holds vectors of different lengths: {examples(lengths)}."
        )
    check_features(lengths[0], lengths[0] * len(column))
    entries = np.full((len(column), lengths[0]), np.nan)
    entries[filled] = vectors
    return pd.DataFrame(entries, column.index, [f"{column.name}[{place}]" for place in range(lengths[0])])


def feature_digest(table: pd.DataFrame | None) -> bytes:
    """A key that changes when any value does."""
    if table is None:
        return b""
    hashed = hashlib.sha256(repr(table.shape).encode())
    plain = np.array([isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in table.dtypes])
    hashed.update(np.ascontiguousarray(columns_at(table, plain).to_numpy(float).T).data)
    if not plain.all():
        rest = encoded(columns_at(table, ~plain))
        for part in (rest.indptr, rest.indices, rest.data):
            hashed.update(part.data)
    return hashed.digest()


def feature_doubts(table: pd.DataFrame, labels: pd.Series) -> list[Doubt]:
    """Doubts about features: text that hardly repeats, marks such as −9999, and copies of the class."""
    idle = unusable(table)
    said = f"Little can be learnt from {examples(idle)}: it is text that hardly repeats, and not numbers."
    columns = ColumnsByKind.of(table)
    marks = [Doubt(each, kind=DoubtKind.READING) for each in columns.marks_for_missing(columns.scales()[0])]
    about_idle = [Doubt(said, kind=DoubtKind.IDLE_FEATURES)] if idle else []
    return about_idle + marks + restating_doubts(table, labels)


def restating_doubts(table: pd.DataFrame, labels: pd.Series, digest: bytes | None = None) -> list[Doubt]:
    """A doubt about the columns that give the known classes away.

    Such a column has one value for each class, or flags exactly one class. Chance must not explain it: with
    n labels and shares p, a column matches by luck about once in e^(−n Σ p log p).
    With the table's `digest`, what does not depend on the labels is kept for the next call.
    """
    known = labels.notna().to_numpy()
    codes = pd.factorize(labels[known])[0]
    sizes = np.bincount(codes)
    if len(sizes) < 2:
        return []
    surprise = -sizes * np.log(sizes / len(codes))
    enough = np.log(table.shape[1]) + 4
    first = np.unique(codes, return_index=True)[1]
    if surprise[sizes > 1].sum() <= enough:
        return []
    found, rows = [], np.flatnonzero(known)
    for at in _suspects(table, rows, rows[first][codes], digest):
        values = pd.factorize(table.iloc[:, at].iloc[rows].astype(str), use_na_sentinel=False)[0]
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


def _comparable(numbers: np.ndarray) -> np.ndarray:
    """Replace NaN with infinity, so that two missing values compare as equal."""
    return np.where(np.isnan(numbers), np.inf, numbers)


def _suspects(table: pd.DataFrame, rows: np.ndarray, twins: np.ndarray, digest: bytes | None) -> list[int]:
    """Shortlist the columns that may give the class away, so that only those need the slow, exact check.

    `rows` are the labelled rows, and `twins` has, for each, the first row of the same class. A column of
    numbers is listed if every row equals its twin, unless it is the same in nearly all rows. Text is compared
    on a few pairs only.
    """
    (numeric, thin), suspect = column_kinds(table), np.zeros(table.shape[1], dtype=bool)
    some = np.flatnonzero(rows != twins)[:20]  # A few pairs rule out nearly every column.
    if (dense := numeric & ~thin).any():
        numbers = columns_at(table, dense).to_numpy(dtype=float, na_value=np.nan)
        likely = (_comparable(numbers[rows[some]]) == _comparable(numbers[twins[some]])).all(axis=0)
        own, other = (_comparable(numbers[:, likely][each]) for each in (rows, twins))
        suspect[np.flatnonzero(dense)[likely]] = (own == other).all(axis=0) & (
            (own != own[0]).sum(axis=0) > 1
        )
    if thin.any():

        def gather() -> sparse.csr_array:
            return stored(columns_at(table, thin))

        matrix = gather() if digest is None else CACHE.get(("stored", digest, thin.tobytes()), gather)
        suspect[thin] = ((matrix[rows] != matrix[twins]).sum(axis=0) == 0) & (
            (matrix[rows] != 0).sum(axis=0) > 1
        )
    if not numeric.all():
        text = columns_at(table, ~numeric)
        own, other = (
            text.iloc[each[some]].astype(str).to_numpy(object, na_value=None) for each in (rows, twins)
        )
        suspect[~numeric] = (own == other).all(axis=0)
    return np.flatnonzero(suspect).tolist()
