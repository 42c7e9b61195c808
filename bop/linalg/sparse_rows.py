"""A sparse matrix of nonnegative numbers in either arithmetic. SciPy's own can only hold plain doubles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from bop.linalg import logs
from bop.linalg.arithmetic import PLAIN, Arithmetic

_CHUNK = 2**15  # Terms summed at a time, to stay in the processor's cache.


@dataclass(frozen=True)
class SparseRows:
    """The entry at `rows[e]`, `columns[e]` is `values[e]`, in order of row and then of column."""

    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray
    shape: tuple[int, int]
    ops: Arithmetic

    @classmethod
    def of(
        cls,
        rows: np.ndarray,
        columns: np.ndarray,
        values: np.ndarray,
        shape: tuple[int, int],
        ops: Arithmetic,
    ) -> "SparseRows":
        """From entries in any order. Those at one place are added."""
        places = rows.astype(np.int64) * shape[1] + columns
        order = np.argsort(places, kind="stable")
        starts = np.flatnonzero(np.diff(places[order], prepend=-1))
        totals = ops.flush(ops.row_totals(values[order], np.append(starts, len(order))))
        return cls(rows[order[starts]], columns[order[starts]], totals, shape, ops)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def indptr(self) -> np.ndarray:
        return np.searchsorted(self.rows, np.arange(self.shape[0] + 1))

    @cached_property
    def stored(self) -> sparse.csr_array:
        """The values as they are held, logarithms or not, in SciPy's layout."""
        return sparse.csr_array((self.values, self.columns, self.indptr), shape=self.shape)

    @cached_property
    def transposed(self) -> "SparseRows":
        return self.of(self.columns, self.rows, self.values, (self.shape[1], self.shape[0]), self.ops)

    def totals(self) -> np.ndarray:
        """The sum of each row."""
        return self.ops.row_totals(self.values, self.indptr)

    def over(self, divisors: np.ndarray) -> "SparseRows":
        """With each row divided by its own divisor."""
        values = self.ops.flush(self.ops.divide(self.values, divisors[self.rows]))
        return SparseRows(self.rows, self.columns, values, self.shape, self.ops)

    def block(self, rows: np.ndarray, columns: np.ndarray) -> "SparseRows":
        """The rows and the columns that two masks choose."""
        inside = rows[self.rows] & columns[self.columns]
        new_rows, new_columns = np.cumsum(rows) - 1, np.cumsum(columns) - 1
        ends = new_rows[self.rows[inside]], new_columns[self.columns[inside]]
        return SparseRows(*ends, self.values[inside], (int(rows.sum()), int(columns.sum())), self.ops)

    def times(self, dense: np.ndarray) -> np.ndarray:
        """self @ dense."""
        if self.ops is PLAIN:
            return self.stored @ dense
        product = np.full((self.shape[0], dense.shape[1]), -np.inf)
        self._sum_logarithms(dense, product, onto=False)
        return product

    def add_product(self, dense: np.ndarray, out: np.ndarray) -> None:
        """out += self @ dense."""
        if self.ops is PLAIN:
            out += self.stored @ dense
        else:
            self._sum_logarithms(dense, out, onto=True)

    def _sum_logarithms(self, dense: np.ndarray, out: np.ndarray, onto: bool) -> None:
        for rows, columns, values in self._by_length:
            step = max(1, _CHUNK // (len(columns) * dense.shape[1]))
            for start in range(0, len(rows), step):
                some = slice(start, start + step)
                terms = dense[columns[:, some]]
                terms += values[:, some, None]
                if onto:
                    terms = np.concatenate([terms, out[rows[some]][None]])
                out[rows[some]] = logs.total(terms, axis=0) if len(terms) > 1 else terms[0]

    @cached_property
    def _by_length(self) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Rows of about one length, with their columns and logarithms as padded tables of places × rows."""
        lengths = np.diff(self.indptr)
        kinds, tables = np.ceil(3 * logs.log(lengths)), []
        for kind in np.unique(kinds[lengths > 0]):
            rows = np.flatnonzero(kinds == kind)
            places = np.arange(lengths[rows].max())[:, None]
            entries = self.indptr[rows] + np.minimum(places, lengths[rows] - 1)
            values = np.where(places < lengths[rows], self.values[entries], -np.inf)
            tables.append((rows, self.columns[entries], values))
        return tables
