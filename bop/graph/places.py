"""The coordinates that come with a graph: maps, and places for the nodes that have none."""

import numpy as np
from scipy import sparse

_REACH = 0.06  # How far a node is put from its neighbours, as a share of the picture
_EMPTY_QUARTER = 90  # Degrees. A map is cut elsewhere than at the date line only in a gap as wide as this.
_ROUNDS = 20  # A node that is more hops than this from any place counts as joined to none.


def projected(longitudes: np.ndarray, latitudes: np.ndarray) -> np.ndarray:
    """Degrees as points on a flat map, whose proportions are true at the middle latitude."""
    east = (longitudes + 180) % 360 - 180
    known = np.sort(east[~np.isnan(east)])
    gaps = np.diff(known, append=known[0] + 360)
    if gaps.max() > max(_EMPTY_QUARTER, gaps[-1]):  # The places lie around the date line.
        east = np.where(east <= known[gaps.argmax()], east + 360, east)
    middle = (np.nanmin(latitudes) + np.nanmax(latitudes)) / 2
    return np.column_stack([east * np.cos(np.radians(middle)), latitudes])


def completed(points: np.ndarray, adjacency: sparse.csr_array) -> np.ndarray:
    """Give a position to each node whose row is NaN: beside its neighbours, or else under the picture."""
    points, links = points.copy(), ((adjacency + adjacency.T) > 0).astype(float)
    has_place = ~np.isnan(points).any(axis=1)
    known = points[has_place] if has_place.any() else np.zeros((1, 2))
    low, span = known.min(axis=0), np.ptp(known, axis=0)
    reach = _REACH * (span.max() or 1)
    for _ in range(_ROUNDS):
        neighbours = links @ has_place
        if not len(nodes := np.flatnonzero(~has_place & (neighbours > 0))):
            break
        centres = links[nodes] @ np.where(has_place[:, None], points, 0) / neighbours[nodes, None]
        turns = 2.4 * nodes  # The golden angle, so that nodes with the same neighbours stand apart
        points[nodes] = centres + reach * np.column_stack([np.cos(turns), np.sin(turns)])
        has_place[nodes] = True
    rest = np.flatnonzero(~has_place)
    across = (np.arange(len(rest)) + 0.5) / max(len(rest), 1) * (span[0] or reach * len(rest))
    points[rest] = low + np.column_stack([across, np.full(len(rest), -2 * reach)])
    return points
