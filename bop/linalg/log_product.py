"""The product of two nonnegative matrices held as logarithms.

One BLAS product on rescaled factors settles every entry within e⁻⁶⁶⁰ of its row's and column's scale.
For each other entry, a pass in small integers finds the few terms that matter, and only those are summed.
"""

import numpy as np

from bop.linalg import logs
from bop.support.progress import steps

_LIFT = 345.0  # Factors then lie in [e⁻³⁵⁴, e³⁴⁵]: no product is subnormal, and no sum overflows.
_DEPTH = 699.0
_MATTERS = 40.0  # A term e⁻⁴⁰ below the largest is 4e-18 of it.
_CHUNK = 2**19  # Bytes of terms screened at a time, to stay in the processor's cache.


def log_product(a: np.ndarray, b: np.ndarray, symmetric: bool = False) -> np.ndarray:
    """log(eᵃ @ eᵇ). `symmetric` promises that the result is, which halves the work."""
    row_scale = logs.finite(a.max(axis=1, keepdims=True))
    column_scale = logs.finite(b.max(axis=0, keepdims=True))
    product = _lifted(a - row_scale) @ _lifted(b - column_scale)
    unsettled = product < np.exp(2 * _LIFT - _DEPTH + _MATTERS)
    product *= np.exp(-2 * _LIFT)
    with np.errstate(divide="ignore"):
        np.log(product, out=product)
    product += row_scale
    product += column_scale
    if unsettled.any():
        unsettled &= (a > -np.inf).astype(np.float32) @ (b > -np.inf).astype(np.float32) > 0
        if symmetric:
            unsettled = np.triu(unsettled | unsettled.T)
        _settle(product, unsettled, np.ascontiguousarray(a), np.ascontiguousarray(b.T))
        if symmetric:
            np.copyto(product.T, product, where=unsettled)
    return product


def _lifted(x: np.ndarray) -> np.ndarray:
    kept = x > -_DEPTH
    np.maximum(x, -_DEPTH, out=x)
    np.exp(x, out=x)
    x *= np.exp(_LIFT)
    x *= kept
    return x


def _settle(product: np.ndarray, wanted: np.ndarray, a: np.ndarray, b: np.ndarray) -> None:
    """Fill in the wanted entries of `product`, each from a row of `a` and a row of `b`."""
    entries = np.flatnonzero(wanted)
    if len(entries) == 0:
        return
    coarse_a, coarse_b, margin = _coarse(a, b)
    inner = a.shape[1]
    chunk = max(1, _CHUNK // (inner * coarse_a.itemsize))
    for start in steps(range(0, len(entries), chunk)):
        rows, columns = np.divmod(entries[start : start + chunk], product.shape[1])
        screen = coarse_a.take(rows, axis=0)
        screen += coarse_b.take(columns, axis=0)
        entry, j = np.divmod(np.flatnonzero(screen >= screen.max(axis=1, keepdims=True) - margin), inner)
        terms = a.take((rows * inner)[entry] + j) + b.take((columns * inner)[entry] + j)
        product[rows, columns] = logs.row_totals(terms, np.searchsorted(entry, np.arange(len(rows) + 1)))


def _coarse(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
    """Both factors rounded to integers, and how far below the largest sum a term can still matter."""
    shifted = [x - logs.finite(x.max(axis=1, keepdims=True)) for x in (a, b)]
    span = -min(x.min(where=x > -np.inf, initial=0) for x in shifted)
    kind, levels = (np.int16, 7_000) if span < 50_000 else (np.int32, 400_000_000)
    unit = max(span / levels, 0.25)
    zero = -2.2 * levels  # Below any sum of two true entries, and twice it still fits the type.
    for x in shifted:
        x /= unit
        np.maximum(x, zero, out=x)
    return shifted[0].astype(kind), shifted[1].astype(kind), int(_MATTERS / unit) + 3
