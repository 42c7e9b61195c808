"""The nearest points to each point, without an n × n matrix."""

import numpy as np
from scipy.spatial import KDTree

from bop.support.progress import steps

_TREE_COLUMNS = 10  # In more dimensions a tree prunes little, and matrix products are faster.
_BLOCK = 2_000_000  # Distances at a time.


def nearest(points: np.ndarray, count: int, among: np.ndarray | None = None) -> np.ndarray:
    """For each row, the `count` other rows at the least Euclidean distance, out of those at `among`."""
    among = np.arange(len(points)) if among is None else among
    others = points[among]
    if points.shape[1] <= _TREE_COLUMNS:
        tree = KDTree(others)
        found = [tree.query(block, count + 1, workers=-1)[1] for block in steps(_blocks(points, 5000))]
    else:
        halves = np.einsum("ij,ij->i", others, others) / 2
        # Of points that are equally far the first wins, whatever the rounding of the products.
        halves += np.arange(len(others)) * (1e-9 * halves.mean() / len(others))
        rows = max(16, _BLOCK // len(others))
        found = [_least(halves - block @ others.T, count + 1) for block in steps(_blocks(points, rows))]
    near = among[np.concatenate(found)]
    # One more than `count` was found. Drop the point itself or, if it is not among them, the farthest.
    own_last = np.argsort(near == np.arange(len(points))[:, None], axis=1, kind="stable")
    return np.take_along_axis(near, own_last[:, :count], axis=1)


def _blocks(points: np.ndarray, rows: int) -> list[np.ndarray]:
    return np.split(points, range(rows, len(points), rows))


def _least(values: np.ndarray, count: int) -> np.ndarray:
    """The places of each row's least values, in rising order."""
    places = np.argpartition(values, count - 1, axis=1)[:, :count]
    return np.take_along_axis(places, np.argsort(np.take_along_axis(values, places, axis=1)), axis=1)
