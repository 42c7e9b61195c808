"""Sums of nonnegative numbers that are held as logarithms. Zero is −inf."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

_NEGLIGIBLE = -60.0
"""A term this far below the largest is 1e-26 of it, which no sum would notice."""


def log(values: ArrayLike) -> np.ndarray:
    """The logarithm, −inf at zero."""
    with np.errstate(divide="ignore"):
        return np.log(values)


def relative(gaps: np.ndarray) -> np.ndarray:
    """exp(gaps), for terms at or below the largest of a sum. `exp` is slow, so the negligible skip it."""
    matters = gaps > _NEGLIGIBLE
    if 2 * np.count_nonzero(matters) > gaps.size:
        return np.exp(np.fmax(gaps, _NEGLIGIBLE)) * matters
    terms, where = np.zeros(gaps.shape), np.flatnonzero(matters)
    terms.reshape(-1)[where] = np.exp(gaps.reshape(-1)[where])
    return terms


def add(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """`numpy.logaddexp`, from functions that NumPy vectorises."""
    high = np.maximum(x, y)
    with np.errstate(invalid="ignore"):
        gaps = np.minimum(x, y) - high
    matters = gaps > _NEGLIGIBLE
    if 2 * np.count_nonzero(matters) > gaps.size:
        return high + np.log1p(np.exp(np.fmax(gaps, _NEGLIGIBLE))) * matters
    high[matters] += np.log1p(np.exp(gaps[matters]))
    return high


def subtract(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """log(eˣ − eʸ), or −inf where y ≥ x."""
    with np.errstate(invalid="ignore"):
        return x + log(-np.expm1(np.fmin(y - x, 0)))


def total(x: np.ndarray, axis: int | None = None) -> np.ndarray:
    """log Σ eˣ along an axis."""
    high = x.max(axis=axis, keepdims=True, initial=-np.inf)
    return log(relative(x - finite(high)).sum(axis=axis)) + high.squeeze(axis)


def row_totals(x: np.ndarray, indptr: np.ndarray) -> np.ndarray:
    """log Σ eˣ over each row of a compressed sparse matrix."""
    counts = np.diff(indptr)
    starts = indptr[:-1][counts > 0]
    totals = np.full(len(counts), -np.inf)
    if len(starts):
        high = np.maximum.reduceat(x, starts)
        terms = relative(x - np.repeat(finite(high), counts[counts > 0]))
        totals[counts > 0] = high + log(np.add.reduceat(terms, starts))
    return totals


def times(matrix: sparse.csr_array, x: np.ndarray) -> np.ndarray:
    """log(matrix @ eˣ), for a matrix of plain numbers."""
    return row_totals(log(matrix.data) + x[matrix.indices], matrix.indptr)


def normalised(x: np.ndarray, axis: int | None = None) -> np.ndarray:
    """Scale to sum to 1 along an axis. What is all zero stays so."""
    shifted = x - finite(x.max(axis=axis, keepdims=True, initial=-np.inf))
    sums = finite(total(shifted, axis))
    return shifted - (sums if axis is None else np.expand_dims(sums, axis))


def finite(x: np.ndarray) -> np.ndarray:
    """`x` with 0 in place of −inf: a shift that is safe to subtract."""
    return np.where(x > -np.inf, x, 0.0)
