"""A sparse matrix of nonnegative numbers in either arithmetic. SciPy's own can only hold plain doubles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC, Arithmetic
from bop.linalg.system import entry_rows

_CHUNK = 2**15  # Terms summed at a time, to stay in the processor's cache.


@dataclass(frozen=True)
class SparseRows:
    """`stored` holds the values as `ops` does, so that a stored 0 may be the logarithm of 1.

    SciPy is therefore only asked to move logarithms about, and never to add or multiply them.
    """

    stored: sparse.csr_array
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
        indptr = np.searchsorted(rows[order[starts]], np.arange(shape[0] + 1))
        return cls(sparse.csr_array((totals, columns[order[starts]], indptr), shape=shape), ops)

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def rows(self) -> np.ndarray:
        return entry_rows(self.stored)

    @property
    def columns(self) -> np.ndarray:
        return self.stored.indices

    @property
    def values(self) -> np.ndarray:
        return self.stored.data

    @property
    def indptr(self) -> np.ndarray:
        return self.stored.indptr

    @property
    def shape(self) -> tuple[int, int]:
        return self.stored.shape

    @cached_property
    def transposed(self) -> "SparseRows":
        return SparseRows(self.stored.T.tocsr(), self.ops)

    def totals(self) -> np.ndarray:
        """The sum of each row."""
        return self.ops.row_totals(self.values, self.indptr)

    def over(self, divisors: np.ndarray) -> "SparseRows":
        """With each row divided by its own divisor."""
        values = self.ops.flush(self.ops.divide(self.values, np.repeat(divisors, np.diff(self.indptr))))
        return self._holding(values, self.columns, self.indptr)

    def block(self, rows: np.ndarray, columns: np.ndarray) -> "SparseRows":
        return SparseRows(self.stored[rows][:, columns], self.ops)

    def with_columns_at(self, places: np.ndarray) -> "SparseRows":
        return self._holding(self.values, places.astype(self.columns.dtype)[self.columns], self.indptr)

    def without_loops(self) -> "SparseRows":
        loops = np.flatnonzero(entry_rows(self.stored) == self.columns)
        indptr = self.indptr - np.searchsorted(loops, self.indptr).astype(self.indptr.dtype)
        return self._holding(np.delete(self.values, loops), np.delete(self.columns, loops), indptr)

    def plus_product(self, first: "SparseRows", second: "SparseRows") -> "SparseRows":
        """self + firstᵀ @ second."""
        if self.ops is not LOGARITHMIC:
            total = self.stored + first.stored.T.tocsr() @ second.stored
            return self._holding(self.ops.flush(total.data), total.indices, total.indptr)
        a, b = pairs_by_row(first.rows, second.stored)
        return self.of(
            np.concatenate([self.rows, first.columns[a]]),
            np.concatenate([self.columns, second.columns[b]]),
            np.concatenate([self.values, first.values[a] + second.values[b]]),
            self.shape,
            self.ops,
        )

    def times(self, dense: np.ndarray) -> np.ndarray:
        """self @ dense."""
        if self.ops is not LOGARITHMIC:
            return self.stored @ dense
        product = np.full((self.shape[0], dense.shape[1]), -np.inf)
        self._sum_logarithms(dense, product, onto=False)
        return product

    def add_product(self, dense: np.ndarray, out: np.ndarray) -> None:
        """out += self @ dense."""
        if self.ops is not LOGARITHMIC:
            out += self.stored @ dense
        else:
            self._sum_logarithms(dense, out, onto=True)

    def _holding(self, values: np.ndarray, columns: np.ndarray, indptr: np.ndarray) -> "SparseRows":
        return SparseRows(sparse.csr_array((values, columns, indptr), shape=self.shape), self.ops)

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


def pairs_by_row(rows: np.ndarray, other: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Every entry of `rows` with every stored entry of `other` in that row."""
    starts, counts = other.indptr[rows], np.diff(other.indptr)[rows]
    first = np.repeat(np.arange(len(rows)), counts)
    return first, np.arange(len(first)) + (starts - np.cumsum(counts) + counts)[first]
