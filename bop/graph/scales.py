"""Columns of numbers on one scale, which no stray value can stretch."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass

import numpy as np
from scipy import sparse

from bop.support.progress import pulse

_NINES = np.array([10.0**digits - less for digits in range(2, 10) for less in (1, 0.1, 0.01)])
_MARKS = np.concatenate([-_NINES, _NINES[_NINES > 100]])  # 99 is too often a real count.
_REACH = 10  # A value is far out beyond this many times the range of the column's middle 80%.
_BLOCK = 500_000  # Cells at a time, which bounds the working copies.
_UNRELATED = 2e-3  # A correlation that rounding explains, and chance hardly ever.
_FEWEST = 10  # Fewer values than this have no middle to judge by.


@dataclass(frozen=True)
class Scale:
    """How each column of a matrix is scaled. New rows can be put on the same scale.

    `marks` has two rows: the values below and above the others that stand for "missing", or NaN. `low` and
    `high` bound the values that are not far out; like `centre` and `spread`, they count in `unit`s. `fill` is
    the result for a missing value.
    """

    marks: np.ndarray
    unit: np.ndarray
    low: np.ndarray
    high: np.ndarray
    centre: np.ndarray
    spread: np.ndarray
    fill: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, equalise: bool = True) -> "Scale":
        """The scale that `encoded` describes. Without `equalise` it only fills the gaps."""
        bounded = equalise and not are_components(values)
        parts = [astuple(cls._of_block(block, equalise, bounded)) for block in _blocks(values, axis=1)]
        return cls(*map(np.hstack, zip(*parts, strict=True)))

    @classmethod
    def _of_block(cls, values: np.ndarray, equalise: bool, bounded: bool) -> "Scale":
        marks = _marks_in(values)
        # Sums of sorted values round alike in any order of rows or of memory. Missing values come last.
        values = np.sort(np.asfortranarray(_blanked(values, marks)), axis=0)
        counts = np.isfinite(values).sum(axis=0)
        unit = np.fmax.reduce(abs(values), axis=0, initial=0)
        unit[unit == 0] = np.inf  # An empty or all-zero column then scales to 0 in new rows too.
        values /= unit
        thin = ~(values < 0).any(axis=0) & (2 * (values > 0).sum(axis=0) <= counts)
        low, high = _bounds(values, counts, ~thin & bounded)
        values[(values < low) | (values > high)] = np.nan
        counts = np.maximum(np.isfinite(values).sum(axis=0), 1)
        centre = np.where(thin, 0, np.nansum(values, axis=0) / counts)
        zeros = np.zeros_like(unit)
        if not equalise:
            return cls(marks, zeros + 1, low, high, zeros, zeros + 1, centre * np.nan_to_num(unit))
        spread = 2 * np.sqrt(np.nansum((values - centre) ** 2, axis=0) / counts)
        spread[spread <= 2e-14 * abs(centre)] = np.inf  # A constant, but for rounding.
        return cls(marks, unit, low, high, centre, np.where(thin, 1, spread), zeros)

    def applied(self, values: np.ndarray) -> np.ndarray:
        """These rows on the scale, which is logarithmic past the bounds."""
        values = _blanked(values, self.marks) / self.unit
        bounded = np.clip(values, self.low, self.high)
        beyond = (values - bounded) / self.spread
        scaled = (bounded - self.centre) / self.spread + np.sign(beyond) * np.log1p(abs(beyond))
        return np.where(np.isnan(scaled), self.fill, scaled)

    def applied_sparsely(self, values: np.ndarray) -> sparse.csr_array:
        """The same for many rows, a block of them at a time."""
        # The blocks go straight into their places: `sparse.vstack` would take seconds that cannot be stopped.
        entries, columns = np.empty(values.size), np.empty(values.size, dtype=np.int32)
        ends = [0]
        for block in _blocks(values, axis=0):
            rows, start = sparse.csr_array(self.applied(block)), ends[-1]
            ends += (start + rows.indptr[1:].astype(int)).tolist()
            entries[start : ends[-1]], columns[start : ends[-1]] = rows.data, rows.indices
        indptr = np.array(ends, dtype=columns.dtype)
        return sparse.csr_array((entries[: ends[-1]], columns[: ends[-1]], indptr), shape=values.shape)

    def far_out(self, values: np.ndarray) -> np.ndarray:
        """Whether each column has a value past the bounds."""
        blocks = (_blanked(block, self.marks) / self.unit for block in _blocks(values, axis=0))
        return np.any([((block < self.low) | (block > self.high)).any(axis=0) for block in blocks], axis=0)


def are_components(values: np.ndarray) -> bool:
    """Whether the columns are principal components: centred, ever narrower, each uncorrelated with the next.

    A stray value would spoil all that. So their long tails are their own, and a spread that left the tails
    out would magnify the noise that fills the last components.
    """
    if len(values) < _FEWEST or values.shape[1] < 3:
        return False
    with np.errstate(all="ignore"):  # Missing and enormous values fail the comparisons.
        sizes = np.sqrt(np.einsum("ij,ij->j", values, values))
        loose = _UNRELATED * np.maximum(sizes, _UNRELATED * sizes[0])
        centred = abs(values.sum(axis=0)) < loose * np.sqrt(len(values))
        unrelated = abs(np.einsum("ij,ij->j", values[:, :-1], values[:, 1:])) <= loose[1:] * sizes[:-1]
        falling = (np.diff(sizes) <= loose[1:]).all() and sizes[-1] < 0.99 * sizes[0]
    return bool(centred.all() and unrelated.all() and falling)


def _blocks(values: np.ndarray, axis: int) -> Iterator[np.ndarray]:
    for block in np.array_split(values, max(1, min(values.size // _BLOCK, values.shape[axis])), axis=axis):
        pulse()
        yield block


def _blanked(values: np.ndarray, marks: np.ndarray) -> np.ndarray:
    return np.where(np.isfinite(values) & (values != marks[0]) & (values != marks[1]), values, np.nan)


def _marks_in(values: np.ndarray) -> np.ndarray:
    """Find each column's stand-ins for a missing value, such as −9999, as `Scale.marks` holds them.

    The least or greatest value is one if it is all nines, and the gap between it and the other values is
    wider than their whole range.
    """
    finite = np.where(np.isfinite(values), values, np.nan)
    ends = np.array([extreme.reduce(finite, axis=0, initial=np.nan) for extreme in (np.fmin, np.fmax)])
    marks = np.full(ends.shape, np.nan)
    nines = (abs(ends[..., None] - _MARKS) < 1e-4).any(axis=2) & (np.sign(ends) == [[-1], [1]])
    for at in np.flatnonzero(nines.any(axis=0)):
        rest = finite[np.isfinite(finite[:, at]) & ~np.isin(finite[:, at], ends[nines[:, at], at]), at]
        if len(rest) and (width := np.ptp(rest)):
            apart = abs(ends[:, at] - [rest.min(), rest.max()]) > width
            marks[:, at] = np.where(nines[:, at] & apart, ends[:, at], np.nan)
    return marks


def _bounds(ordered: np.ndarray, counts: np.ndarray, wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    tenth, columns = counts // 10, np.arange(len(counts))
    low, high = ordered[tenth, columns], ordered[counts - 1 - tenth, columns]
    judged = wanted & (counts >= _FEWEST) & (high > low)
    reach = _REACH * (high - low)
    return np.where(judged, low - reach, -np.inf), np.where(judged, high + reach, np.inf)
