"""The cubic part of criticality: for each node j, a sum over all pairs (i, k) of z_ik φ(δ_ijk).

φ(δ) = (1 + δ) log(1 + δ) − δ is never negative, so these sums do not cancel.
"""

import numpy as np

from bop.linalg import logs
from bop.linalg.threads import in_threads
from bop.support.progress import part, steps

SMALL = 0.05  # Up to this |δ| the series is used, and what it leaves out is below 1e-9 of φ.
_SERIES = np.array([(-1) ** power / (power * (power - 1)) for power in range(2, 8)])
_TILE = 2**17  # Pairs at a time: these stay in the cache, and with fewer, threads wait for the interpreter.
_NODES = 250  # Nodes that a thread takes a tile through, before the work can be stopped.
_PER_UNIT = 128  # Integer steps in one unit of a logarithm.
_ROWS = 16  # Rows that a thread screens at a time.

FAINTEST = 1e-40
"""From here up to 1, the powers of an entry that the series takes are within the range of doubles."""


def divergence(weights: np.ndarray, change: np.ndarray, spare: np.ndarray | None = None) -> float:
    """Σ weights · φ(change), for flat arrays. `change` is overwritten, and so are the two rows of `spare`.

    Near zero φ as written cancels, and its series δ²/2 − δ³/6 + … takes over. Most terms are of that kind,
    and each power is then one dot product, with no logarithm.
    """
    square, weighted = np.empty((2, len(change))) if spare is None else spare
    np.square(change, out=square)
    large = (square > SMALL**2).nonzero()[0]
    total = 0.0
    if len(large):
        total = weights[large].dot(_as_written(change[large]))
        change[large] = square[large] = 0
    np.multiply(weights, change, out=weighted)
    moments = [weighted.dot(change), weighted.dot(square)]
    while len(moments) < len(_SERIES):
        weighted *= square
        moments += weighted.dot(change), weighted.dot(square)
    return float(total + _SERIES.dot(moments))


def divergences(z: np.ndarray, odds: np.ndarray, nodes: np.ndarray, symmetric: bool) -> np.ndarray:
    """For each j of `nodes`, Σ z_ik φ(δ) over i, k ≠ j, where δ = odds_j − (1 + odds_j) r_ik.

    r_ik = z_ij z_jk / (z_jj z_ik). The pairs are cut into tiles of rows, and a thread takes one tile through
    many nodes. On an undirected graph r_ik = r_ki, so a pair above the diagonal stands for its mirror too.
    """
    size = len(z)
    into = z.T[nodes] * ((1 + odds) / z.diagonal()[nodes])[:, None]
    starts = [0]
    while starts[-1] < size:
        starts.append(min(size, starts[-1] + max(1, _TILE // (size - symmetric * starts[-1]))))
    totals = np.zeros((len(starts) - 1, len(nodes)))
    turns = -(-len(nodes) // _NODES)

    def fill(number: int) -> None:
        tile, turn = divmod(number, turns)
        top, bottom = starts[tile : tile + 2]
        left = top if symmetric else 0
        weights = z[top:bottom, left:].copy()
        reciprocals = np.divide(-1, weights, out=np.zeros(weights.shape), where=weights > 0)
        if symmetric:
            weights[:, bottom - top :] += z[bottom:, top:bottom].T
        change, spare = np.empty(weights.shape), np.empty((2, weights.size))
        for place, j in list(enumerate(nodes.tolist()))[turn::turns]:
            np.dot(into[place, top:bottom, None], z[None, j, left:], out=change)
            change *= reciprocals
            change += odds[place]
            if top <= j < bottom:
                change[j - top] = 0
            if j >= left:
                change[:, j - left] = 0
            totals[tile, place] = divergence(weights.ravel(), change.ravel(), spare)

    in_threads(fill, len(totals) * turns)
    return totals.sum(axis=0)


def losses(z: np.ndarray, nodes: np.ndarray, symmetric: bool) -> np.ndarray:
    """For each j of `nodes`, Σ z_ik φ(−r_ik) over i, k ≠ j. Entries of z are 0, or from `FAINTEST` to 1.

    This suits nodes that few paths pass. With h_ij = z_ij / z_jj, the series' term in rᵐ is
    Σ h_ijᵐ z_ik¹⁻ᵐ z_jkᵐ, which for all j is one product of nonnegative matrices. What the series leaves out
    is then added for the few pairs whose r is not small.
    """
    into, out_of = z.T[nodes] / z.diagonal()[nodes, None], z[nodes]
    into[np.arange(len(nodes)), nodes] = out_of[np.arange(len(nodes)), nodes] = 0
    reciprocals = np.divide(1, z, out=np.zeros(z.shape), where=z > 0)
    left, middle, right, totals = into.copy(), np.ones(z.shape), out_of.copy(), np.zeros(len(nodes))
    with part(0, 0.4):
        for coefficient in steps(abs(_SERIES).tolist()):
            left *= into
            middle *= reciprocals
            right *= out_of
            totals += coefficient * np.einsum("jk,jk->j", left @ middle, right)
    with part(0.4, 1):
        return totals + _beyond_series(z, into, out_of, symmetric)


def _beyond_series(z: np.ndarray, into: np.ndarray, out_of: np.ndarray, symmetric: bool) -> np.ndarray:
    """For each row j of `into` and `out_of`, Σ z_ik (φ(−r_ik) − its series) where r_ik is not small.

    Those pairs have log z_jk − log z_ik > log SMALL − log h_ij, which is tested in 16-bit integers, with a
    margin for their rounding. A zero stands for a logarithm that fails the test.
    """

    def coarse(values: np.ndarray, zero: int) -> np.ndarray:
        return np.where(values > 0, _PER_UNIT * logs.log(values), zero).astype(np.int16, order="C")

    onward, direct, least = coarse(out_of, -16_000), coarse(z, 16_000), -3 - coarse(into.T / SMALL, -16_000)
    totals = np.zeros((-(-len(z) // _ROWS), len(into)))

    def fill(number: int) -> None:
        for i in range(number, len(z), len(totals)):
            first = i if symmetric else 0
            found = onward[:, first:] - direct[i, first:] > least[i, :, None]
            j, k = np.divmod(np.flatnonzero(found), len(z) - first)
            k += first
            change = -into[:, i][j] * out_of[j, k] / z[i][k]
            weights = (z[i] + z[:, i] * (np.arange(len(z)) > i) if symmetric else z[i])[k]
            rest = _as_written(change) - change**2 * np.polyval(_SERIES[::-1], change)
            totals[number] += np.bincount(j, weights * rest, len(into))

    in_threads(fill, len(totals))
    return totals.sum(axis=0)


def _as_written(change: np.ndarray) -> np.ndarray:
    ratio = np.maximum(1 + change, 1e-300)  # Rounding can take 1 + δ below zero.
    return ratio * np.log(ratio) + (1 - ratio)
