"""Choose a few nodes that between them resemble as many others as possible.

Two nodes resemble each other if short walks from them end in the same places.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bop.classifiers.plus.layers import quickest
from bop.classifiers.plus.ridge import unit_rows
from bop.graph import Graph
from bop.paths.walk import walk_on
from bop.support.cache import CACHE
from bop.support.progress import steps

_MOST_REGIONS = 1000
_MOST_CELLS = 5_000_000  # Nodes × regions.
_MOST_STEPS = 30


def profiles(graph: Graph) -> np.ndarray:
    """For each node, how its walks differ from the usual ones: a row of length 1, or of zeros.

    The walks take two steps, or on a sparse graph as many as a typical node needs to see half the regions.
    """

    def compute() -> np.ndarray:
        walk = walk_on(graph, symmetrised=True)
        step = quickest(walk.transitions)
        visits = ends = (walk.transitions @ _regions(graph, walk.adjacency)).toarray()
        for _ in steps(range(_MOST_STEPS - 1), "Finding nodes that resemble each other"):
            ends = step @ ends
            visits = visits + ends
            if walk.sinks.all() or np.median((visits > 0).mean(axis=1)[~walk.sinks]) >= 0.5:
                break
        rows = unit_rows(np.sqrt(visits))
        return unit_rows((rows - rows.mean(axis=0)) * ~walk.sinks[:, None])

    return CACHE.get(("profiles", graph.fingerprint, graph.name_hashes.tobytes()), compute)


def covering(rows: np.ndarray, weights: np.ndarray, known: np.ndarray, count: int, among: int) -> list[int]:
    """`count` of the `rows`, of which the first is `among` the first so many. Ties go to the earlier row.

    Each in turn adds most to Σ weight × the likeness of a row to the nearest one that is chosen or `known`.
    """
    likeness, covered = rows @ rows.T, (rows @ known.T).max(axis=1, initial=0)
    gains = weights @ np.maximum(likeness - covered[:, None], 0)
    chosen: list[int] = []
    for _ in range(min(count, len(rows))):
        chosen.append(best := int(gains[: None if chosen else among].round(9).argmax()))
        closer = np.flatnonzero(likeness[best] > covered)
        gains -= weights[closer] @ np.clip(
            likeness[closer] - covered[closer, None], 0, (likeness[best] - covered)[closer, None]
        )
        covered[closer], gains[best] = likeness[best, closer], -np.inf
    return chosen


def _regions(graph: Graph, ties: sparse.csr_array) -> sparse.csr_array:
    """Nodes × regions. On a small graph each node is a region; on a larger one, it joins the nearest seed."""
    size = len(graph)
    order, count = np.argsort(graph.name_hashes), min(size, _MOST_REGIONS, _MOST_CELLS // size)
    region = np.argsort(order) % count
    seeds = csgraph.dijkstra(ties, True, order[:count], True, unweighted=True, min_only=True)[2]
    region = np.where(seeds < 0, region, region[seeds.clip(0)])
    return sparse.csr_array((np.ones(size), (np.arange(size), region)), (size, count))
