"""On which side of its node each name of a printed figure stands."""

from collections.abc import Sequence

import numpy as np

TEXT = 14  # Pixels
_LETTER = 0.6 * TEXT  # The mean width of one
_SIDES = {
    f"{row} {column}": (right, up)
    for row, column, right, up in [
        ("top", "center", 0, 1),
        ("bottom", "center", 0, -1),
        ("middle", "right", 1, 0),
        ("middle", "left", -1, 0),
        ("top", "right", 1, 1),
        ("top", "left", -1, 1),
        ("bottom", "right", 1, -1),
        ("bottom", "left", -1, -1),
    ]
}
USUAL_SIDE = next(iter(_SIDES))
_MAY_COVER = 20  # Square pixels of other nodes, which is about a corner
_MOST_PLACED = 300  # More names than these cannot be read wherever they stand.


def sides(
    points: np.ndarray, sizes: np.ndarray, names: Sequence[str], box: np.ndarray, keep_all: bool
) -> list[str | None]:
    """Plotly's `textposition` for each node, where its name covers least. The largest nodes choose first.

    All lengths are pixels within `box`. A node without a name gets None. So does one whose name would
    cover a node or another name, or leave the box, unless told to `keep_all`.
    """
    named = [node for node in np.argsort(-sizes, kind="stable").tolist() if names[node]]
    if len(named) > _MOST_PLACED:
        return [USUAL_SIDE if name else None for name in names]
    chosen: list[str | None] = [None] * len(names)
    directions, radii = np.array(list(_SIDES.values())), np.column_stack([sizes, sizes]) / 2
    centres, halves = np.empty((0, 2)), np.empty((0, 2))
    for node in named:
        half = np.array([_LETTER * len(names[node]), TEXT]) / 2
        places = points[node] + directions * (half + radii[node] + 2)
        is_outside = ((places < half) | (places > box - half)).any(axis=1)
        spaced = np.add(half, (_LETTER / 2, 0))  # Or 17 beside 7 would read as 177.
        clashes = _overlap(places, spaced, centres, halves) + is_outside * box.prod()
        covered = _overlap(places, half, points, radii)
        best = np.lexsort((covered, clashes))[0]
        if keep_all or (not clashes[best] and covered[best] <= _MAY_COVER):
            chosen[node] = list(_SIDES)[best]
            centres, halves = np.vstack([centres, places[best]]), np.vstack([halves, half])
    return chosen


def _overlap(places: np.ndarray, half: np.ndarray, centres: np.ndarray, halves: np.ndarray) -> np.ndarray:
    """For a rectangle at each of `places`, the area that it shares with the others. Sizes are half widths."""
    low = np.maximum(places[:, None] - half, centres - halves)
    high = np.minimum(places[:, None] + half, centres + halves)
    return np.maximum(high - low, 0).prod(axis=2).sum(axis=1)
