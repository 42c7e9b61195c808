"""The cubic part of criticality: for each node j, a sum over all pairs (i, k) of z_ik φ(δ_ijk).

φ(δ) = (1 + δ) log(1 + δ) − δ is never negative, so these sums do not cancel.
"""

import numpy as np

from bop.linalg.threads import in_threads

_SMALL = 0.05  # Up to this |δ| the series is used, and what it leaves out is below 1e-9 of φ.
_SERIES = np.array([(-1) ** power / (power * (power - 1)) for power in range(2, 8)])
_TILE = 2**15  # Pairs worked on at a time, to stay in the processor's cache.


def divergence(weights: np.ndarray, change: np.ndarray, spare: np.ndarray | None = None) -> float:
    """Σ weights · φ(change), for flat arrays. `change` is overwritten, and so are the two rows of `spare`.

    Near zero φ as written cancels, and its series δ²/2 − δ³/6 + … takes over. Most terms are of that kind,
    and each power is then one dot product, with no logarithm.
    """
    square, weighted = np.empty((2, len(change))) if spare is None else spare
    np.square(change, out=square)
    large = (square > _SMALL**2).nonzero()[0]
    total = 0.0
    if len(large):
        ratio = np.maximum(1 + change[large], 1e-300)  # Rounding can take 1 + δ below zero.
        total = weights[large].dot(ratio * np.log(ratio) + (1 - ratio))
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
    all the nodes. On an undirected graph r_ik = r_ki, so a pair above the diagonal stands for its mirror too.
    """
    size = len(z)
    into = z.T[nodes] * ((1 + odds) / z.diagonal()[nodes])[:, None]
    starts = [0]
    while starts[-1] < size:
        starts.append(min(size, starts[-1] + max(1, _TILE // (size - symmetric * starts[-1]))))
    totals = np.zeros((len(starts) - 1, len(nodes)))

    def fill(tile: int) -> None:
        top, bottom = starts[tile : tile + 2]
        left = top if symmetric else 0
        weights = z[top:bottom, left:].copy()
        reciprocals = np.divide(-1, weights, out=np.zeros(weights.shape), where=weights > 0)
        if symmetric:
            weights[:, bottom - top :] += z[bottom:, top:bottom].T
        change, spare = np.empty(weights.shape), np.empty((2, weights.size))
        for place, j in enumerate(nodes.tolist()):
            np.dot(into[place, top:bottom, None], z[None, j, left:], out=change)
            change *= reciprocals
            change += odds[place]
            if top <= j < bottom:
                change[j - top] = 0
            if j >= left:
                change[:, j - left] = 0
            totals[tile, place] = divergence(weights.ravel(), change.ravel(), spare)

    in_threads(fill, len(totals))
    return totals.sum(axis=0)
