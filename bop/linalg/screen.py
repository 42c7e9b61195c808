"""Find the few terms that matter in a product of matrices of logarithms, by a pass in small integers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bop.linalg import logs
from bop.support.progress import part, steps

MATTERS = 40.0
"""A term e⁻⁴⁰ below the largest is 4e-18 of it."""

_CHUNK = 2**19  # Bytes of terms screened at a time, to stay in the processor's cache.
_TILE = 128
_LEVELS: dict[type, int] = {np.int16: 7_000, np.int32: 400_000_000}
_LEADING = 2.5  # Times the square root of a row's length.


@dataclass(frozen=True)
class Terms:
    """Entries of a product, at `rows` and `columns`. Term t is number `inner[t]` of entry `entry[t]`."""

    rows: np.ndarray
    columns: np.ndarray
    entry: np.ndarray
    inner: np.ndarray


def terms_that_matter(wanted: np.ndarray, a: np.ndarray, b: np.ndarray) -> Iterator[Terms]:
    """For each wanted (i, k), every j at which a[i, j] + b[k, j] is within `MATTERS` of its largest."""
    if not wanted.any():
        return
    left, coarse = wanted.copy(), _coarse(a, b)
    with part(0, 0.5):
        yield from _among_leading(left, *coarse)
    with part(0.5, 1):
        yield from _among_all(left, *coarse)


def _among_all(wanted: np.ndarray, a: np.ndarray, b: np.ndarray, margin: int) -> Iterator[Terms]:
    entries, inner = np.flatnonzero(wanted), a.shape[1]
    chunk = max(1, _CHUNK // (inner * a.itemsize))
    for start in steps(range(0, len(entries), 8 * chunk)):
        rows, columns = np.divmod(entries[start : start + 8 * chunk], wanted.shape[1])
        found = []
        for first in range(0, len(rows), chunk):
            screen = a.take(rows[first : first + chunk], axis=0)
            screen += b.take(columns[first : first + chunk], axis=0)
            found.append(np.flatnonzero(screen >= screen.max(axis=1, keepdims=True) - margin) + first * inner)
        yield Terms(rows, columns, *np.divmod(np.concatenate(found), inner))


def _among_leading(wanted: np.ndarray, a: np.ndarray, b: np.ndarray, margin: int) -> Iterator[Terms]:
    """Look only at the terms that have one of the largest factors of their row of `a`, or of `b`.

    The others are at most the sum of the two rows' next largest. An entry for which that is too little to
    matter is done, and is struck from `wanted`. Most are, in a graph of short paths: whatever lies on the
    way between two nodes is near one of them.
    """
    inner = a.shape[1]
    count = int(_LEADING * inner**0.5)
    tiles = [
        tile
        for i in range(0, len(a), _TILE)
        for k in range(0, len(b), _TILE)
        if wanted[tile := (slice(i, i + _TILE), slice(k, k + _TILE))].mean() * inner > 2.5 * count
    ]
    if not tiles:
        return
    (top_a, first_a, next_a), (top_b, first_b, next_b) = _leading(a, count), _leading(b, count)
    rest_a = a.copy()  # No term may be found from both sides.
    np.put_along_axis(rest_a, top_a.T, _zero(a.dtype.type), axis=1)
    for rows, columns in steps(tiles):
        ahead = np.ascontiguousarray(b[columns].T).take(top_a[:, rows], axis=0)
        ahead += first_a[:, rows, None]
        behind = np.ascontiguousarray(rest_a[rows].T).take(top_b[:, columns], axis=0)
        behind += first_b[:, columns, None]
        least = np.maximum(ahead.max(axis=0), behind.max(axis=0).T) - margin
        done = wanted[rows, columns] & (least > next_a[rows, None] + next_b[columns])
        wanted[rows, columns] &= ~done
        least[~done] = np.iinfo(least.dtype).max
        (i, k), number = np.nonzero(done), np.cumsum(done).reshape(done.shape) - 1
        place_a, entry_a = np.divmod(np.flatnonzero(ahead >= least), done.size)
        place_b, entry_b = np.divmod(np.flatnonzero(behind >= np.ascontiguousarray(least.T)), done.size)
        yield Terms(
            i + rows.start,
            k + columns.start,
            np.concatenate([number.take(entry_a), number.T.take(entry_b)]),
            np.concatenate(
                [
                    top_a[place_a, entry_a // done.shape[1] + rows.start],
                    top_b[place_b, entry_b // done.shape[0] + columns.start],
                ]
            ),
        )


def _leading(x: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where each row's largest entries are and what they are, both as count × rows, and its next largest."""
    places = np.argpartition(-x, count, axis=1)[:, : count + 1]
    values = np.take_along_axis(x, places, axis=1).T.copy()
    return places.T[:count].copy(), values[:count], values[count]


def _coarse(a: np.ndarray, b: np.ndarray) -> tuple[np.ndarray, np.ndarray, int]:
    """Both factors rounded to integers, and how far below the largest sum a term can still matter."""
    shifted = [x - logs.finite(x.max(axis=1, keepdims=True)) for x in (a, b)]
    span = -min(x.min(where=x > -np.inf, initial=0) for x in shifted)
    kind = np.int16 if span < 50_000 else np.int32
    unit = max(span / _LEVELS[kind], 0.25)
    for x in shifted:
        x /= unit
        np.maximum(x, _zero(kind), out=x)
    return shifted[0].astype(kind), shifted[1].astype(kind), int(MATTERS / unit) + 3


def _zero(kind: type) -> int:
    """What stands for log 0: below any sum of two true entries, and twice it still fits the type."""
    return int(-2.2 * _LEVELS[kind])
