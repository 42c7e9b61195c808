"""In an edge list without a header, the columns that give the class of each end, as in 'ann red bob blue'."""

from itertools import combinations

import numpy as np
import pandas as pd

from bop.io.cells import is_number
from bop.io.guess.evidence import Seen
from bop.io.tables.grid import Grid

_WIDEST = 8
_FEWEST_REPEATS = 4  # Of a node with the same class
_NODES_FOR_A_CLASS = 2
_SLIPS = 0.1  # Of the nodes that recur. Numbers agree by chance, so they may have none.


def ends_with_classes(grid: Grid) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """Find the ways to read rows as two nodes and their classes, the likeliest first.

    Each is two pairs of columns, counted from 0: the ends, and their classes. 'ann red bob blue' gives ((0,
    2), (1, 3)), and 'ann bob red blue' gives ((0, 1), (2, 3)).
    """
    if not 4 <= grid.width <= _WIDEST:
        return []
    cells = grid.cells[: Seen.ROWS_FOR_NODES]
    readings = []
    for first in (0, 1):  # A time or an id may come before the ends.
        apart = list(combinations(range(first, grid.width - 1, 2), 2))
        apart.sort(key=lambda pair: (pair[0], -pair[1]))  # What lies between two ends describes their link.
        readings += [((one, two), (one + 1, two + 1)) for one, two in apart]
        readings += [((first, first + 1), (at, at + 1)) for at in range(first + 2, grid.width - 1)]
    fitting = [each for each in readings if _are_classes(cells[:, each[0]], cells[:, each[1]])]
    # Any column whose values never repeat fits as an end. So ends that have nodes in common are
    # preferred or, in a graph of two sides, the reading whose sources have the fewest classes.
    meeting = [each for each in fitting if set(cells[:, each[0][0]]) & set(cells[:, each[0][1]])]
    return meeting or sorted(fitting, key=lambda each: len(set(cells[:, each[1][0]])))


def _are_classes(ends: np.ndarray, said: np.ndarray) -> bool:
    """Whether the two columns `said` hold the classes of the nodes in the two columns `ends`.

    They do if there are few values, each node has the same one but for a slip, and nodes recur often enough
    for that not to be chance.
    """
    if (ends == "").any() or (said == "").any() or all(len(set(column)) == 1 for column in said.T):
        return False
    nodes, classes = pd.unique(ends.ravel()), pd.unique(said.ravel())
    are_numbers = any(map(is_number, classes))
    slips = len(set(zip(ends.flat, said.flat, strict=True))) - len(nodes)  # Second values of a node
    recurring = (pd.Series(ends.ravel()).value_counts() > 1).sum()
    if _NODES_FOR_A_CLASS * len(classes) > len(nodes) or slips > (0 if are_numbers else _SLIPS * recurring):
        return False
    if are_numbers and not (all(each.isdecimal() for each in classes) and set(said[:, 0]) & set(said[:, 1])):
        return False
    if not are_numbers and not set(classes).isdisjoint(nodes):  # As in lists of neighbours
        return False
    # A value that most cells have would agree with itself on most repeats anyway.
    rarer = (
        said.ravel() != pd.Series(said.ravel()).mode()[0] if are_numbers else np.ones(said.size, dtype=bool)
    )
    return bool(rarer.sum() - len(set(ends.ravel()[rarer])) >= _FEWEST_REPEATS)
