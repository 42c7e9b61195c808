"""The product of two nonnegative matrices held as logarithms.

One BLAS product on rescaled factors settles every entry within e⁻⁶⁶⁰ of its row's and column's scale.
For each other entry, `screen.py` finds the few terms that matter, and only those are summed.
"""

import numpy as np

from bop.linalg import logs
from bop.linalg.screen import MATTERS, terms_that_matter

_LIFT = 345.0  # Factors then lie in [e⁻³⁵⁴, e³⁴⁵]: no product is subnormal, and no sum overflows.
_DEPTH = 699.0


def log_product(a: np.ndarray, b: np.ndarray, symmetric: bool = False) -> np.ndarray:
    """log(eᵃ @ eᵇ). `symmetric` promises that the result is, which halves the work."""
    return _product(a, b, symmetric, None)


def log_product_and_shares(a: np.ndarray, b: np.ndarray, symmetric: bool) -> tuple[np.ndarray, np.ndarray]:
    """`log_product` with a diagonal of zeros, and for each j its terms' shares of the entries, summed.

    Shares below e^−MATTERS may be left out. `symmetric` promises that b is aᵀ.
    """
    shares = np.zeros(len(b))
    return _product(a, b, symmetric, shares), shares


def _product(a: np.ndarray, b: np.ndarray, symmetric: bool, shares: np.ndarray | None) -> np.ndarray:
    row_scale = logs.finite(a.max(axis=1, keepdims=True))
    column_scale = logs.finite(b.max(axis=0, keepdims=True))
    left = _lifted(a - row_scale)
    right = left.T if symmetric and shares is not None else _lifted(b - column_scale)
    product = left @ right
    if shares is not None:
        np.fill_diagonal(product, 0)
    unsettled = product < np.exp(2 * _LIFT - _DEPTH + MATTERS)
    if symmetric:
        unsettled = unsettled | unsettled.T
    if shares is not None:
        reciprocals = np.divide(np.exp(_LIFT), product, out=np.zeros(product.shape), where=~unsettled)
        shares += np.einsum("ij,ij->j", left, reciprocals @ right.T * np.exp(-_LIFT))
        np.fill_diagonal(unsettled, False)
    del left, right
    product *= np.exp(-2 * _LIFT)
    with np.errstate(divide="ignore"):
        np.log(product, out=product)
    product += row_scale
    product += column_scale
    if unsettled.any():
        unsettled &= _has_terms(a > -np.inf, b > -np.inf)
        _settle(product, unsettled, np.ascontiguousarray(a), np.ascontiguousarray(b.T), symmetric, shares)
    return product


def _lifted(x: np.ndarray) -> np.ndarray:
    kept = x > -_DEPTH
    np.maximum(x, -_DEPTH, out=x)
    np.exp(x, out=x)
    x *= np.exp(_LIFT)
    x *= kept
    return x


def _has_terms(a: np.ndarray, b: np.ndarray) -> np.ndarray | bool:
    """The product of two masks. A row and a column that are both over half full must meet."""
    if a.sum(axis=1).min() + b.sum(axis=0).min() > len(b):
        return True
    return a.astype(np.float32) @ b.astype(np.float32) > 0


def _settle(
    product: np.ndarray,
    wanted: np.ndarray,
    a: np.ndarray,
    b: np.ndarray,
    symmetric: bool,
    shares: np.ndarray | None,
) -> None:
    """Fill in the wanted entries of `product`, each from a row of `a` and a row of `b`."""
    length = a.shape[1]
    for found in terms_that_matter(np.triu(wanted) if symmetric else wanted, a, b):
        rows, columns, entry, j = found.rows, found.columns, found.entry, found.inner
        terms = a.take((rows * length)[entry] + j) + b.take((columns * length)[entry] + j)
        largest = np.full(len(rows), -np.inf)
        np.maximum.at(largest, entry, terms)
        terms = logs.relative(terms - largest[entry])
        totals = np.bincount(entry, terms, len(rows))
        product[rows, columns] = values = largest + np.log(totals)
        if symmetric:
            product[columns, rows] = values
        if shares is not None:
            shares += np.bincount(j, terms / totals[entry], length) * (2 if symmetric else 1)
