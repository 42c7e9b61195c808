"""Two ways to hold nonnegative numbers, so that each formula is written once and runs in either."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bop.linalg import logs
from bop.linalg.log_product import log_product

TINY = 1e-150
"""Plain doubles below this are set to zero, so that no product is subnormal, which would slow BLAS down."""


@dataclass(frozen=True)
class Arithmetic:
    """Sums, products and quotients, which never cancel. Whoever calls `subtract` must bound its loss."""

    zero: float
    one: float
    add: Callable[[Any, Any], np.ndarray]
    subtract: Callable[[Any, Any], np.ndarray]
    multiply: Callable[[Any, Any], np.ndarray]
    divide: Callable[..., np.ndarray]
    total: Callable[..., np.ndarray]
    row_totals: Callable[[np.ndarray, np.ndarray], np.ndarray]
    matmul: Callable[..., np.ndarray]
    flush: Callable[[np.ndarray], np.ndarray]
    from_log: Callable[[np.ndarray], np.ndarray]
    to_log: Callable[[np.ndarray], np.ndarray]

    def others(self, rows: np.ndarray) -> np.ndarray:
        """For each row, the sum of all the other rows.

        An entry that is not the largest of its column is half of the column's sum at most, so subtracting it
        costs one bit at most. The largest is not subtracted: the others are summed again without it.
        """
        top, rest = rows.argmax(axis=0)[None], rows.copy()
        np.put_along_axis(rest, top, self.zero, axis=0)
        sums = self.subtract(self.total(rows, axis=0), rest)
        np.put_along_axis(sums, top, self.total(rest, axis=0)[None], axis=0)
        return sums


def _flush(x: np.ndarray) -> np.ndarray:
    if x.min(initial=1) < TINY:
        x *= x >= TINY
    return x


def _row_totals(x: np.ndarray, indptr: np.ndarray) -> np.ndarray:
    totals, filled = np.zeros(len(indptr) - 1), np.diff(indptr) > 0
    totals[filled] = np.add.reduceat(x, indptr[:-1][filled])
    return totals


PLAIN = Arithmetic(
    zero=0.0,
    one=1.0,
    add=np.add,
    subtract=lambda x, y: np.maximum(x - y, 0),
    multiply=np.multiply,
    divide=np.divide,
    total=np.sum,
    row_totals=_row_totals,
    matmul=lambda a, b, symmetric=False: a @ b,
    flush=_flush,
    from_log=lambda x: _flush(np.exp(np.maximum(x, -400.0))),
    to_log=logs.log,
)

UNFLUSHED = replace(PLAIN, flush=lambda x: x, from_log=np.exp)
"""Plain doubles over their whole range, for large graphs, where logarithms would be too slow."""

LOGARITHMIC = Arithmetic(
    zero=-np.inf,
    one=0.0,
    add=logs.add,
    subtract=logs.subtract,
    multiply=np.add,
    divide=np.subtract,
    total=logs.total,
    row_totals=logs.row_totals,
    matmul=log_product,
    flush=lambda x: x,
    from_log=lambda x: x,
    to_log=lambda x: x,
)
