"""Where to draw each node. A layout depends on the edges alone, never on a label."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from bop.graph import Graph
from bop.linalg.system import entry_rows
from bop.support.cache import CACHE
from bop.support.progress import part, steps

_NEIGHBOURS = 10  # In a dense graph, only each node's strongest edges pull.
_ALL_PAIRS = 1200  # Above this many nodes, each step's repulsion comes from a sample.
_FORCED_COMPONENTS = 40


def positions(graph: Graph) -> np.ndarray:
    """Nodes × 2 coordinates that fill the unit square: the graph's own if it has any, or computed ones."""
    if not len(graph):
        return np.zeros((0, 2))
    if _has_places(graph):
        return _in_unit_square(np.asarray(graph.positions))
    with part(0, 1, "Laying out the graph"):
        return CACHE.get(("layout", graph.fingerprint), lambda: _in_unit_square(_packed(graph)))


def laid_out(graph: Graph) -> Graph:
    """The graph with a position for each node: its own to scale, or else those in the unit square."""
    return graph if proportions(graph) else graph.but(positions=positions(graph), to_scale=False)


def proportions(graph: Graph) -> float | None:
    """The width over the height at which to draw the unit square, or None if it may take any shape."""
    if not (graph.to_scale and _has_places(graph)):
        return None
    width, height = _corner_and_sides(np.asarray(graph.positions))[1]
    return float(width / height)


def unit_square(graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    """The corner and the sides of the unit square, in the coordinates that `laid_out` gives."""
    return _corner_and_sides(np.asarray(graph.positions)) if proportions(graph) else (np.zeros(2), np.ones(2))


def _has_places(graph: Graph) -> bool:
    own = graph.positions
    return own is not None and bool(len(own) and np.isfinite(own).all() and np.ptp(own, axis=0).max() > 0)


def edge_ranks(links: sparse.csr_array) -> np.ndarray:
    """For each stored entry, its place among its row's entries, the strongest first; ties fall at random."""
    rows = entry_rows(links)
    order = np.random.default_rng(0).permutation(links.nnz)
    order = order[np.argsort(-links.data[order], kind="stable")]
    order = order[np.argsort(rows[order], kind="stable")]
    ranks = np.empty(links.nnz, dtype=int)
    ranks[order] = np.arange(links.nnz) - links.indptr[rows]
    return ranks


def _packed(graph: Graph) -> np.ndarray:
    """Each component in a box by its size: the largest on the left, the others in columns beside it."""
    links = graph.undirected().adjacency
    sizes = np.bincount(graph.components)
    members = np.split(np.argsort(graph.components, kind="stable"), np.cumsum(sizes)[:-1])
    height = np.sqrt(max(sizes.max(), len(graph) / 2))
    points = np.zeros((len(graph), 2))
    left = top = column = 0.0
    for rank, number in enumerate(np.lexsort((np.random.default_rng(0).random(len(sizes)), -sizes))):
        nodes = members[number]
        side = np.sqrt(len(nodes)) * (0.7 if 2 * sizes.max() > len(graph) and rank else 1)
        width = side * (1.4 if rank == 0 else 1)
        if top + side > height + 1e-9:
            left, top, column = left + column, 0, 0
        if len(nodes) > 3 and rank < _FORCED_COMPONENTS:
            box = 0.96 * (_in_unit_square(_forces(links[nodes][:, nodes])) - 0.5) * (1 if rank == 0 else 0.8)
        else:
            turn = np.arange(len(nodes)) * 2 * np.pi / len(nodes)
            box = np.column_stack([np.cos(turn), np.sin(turn)]) * (0.3 if len(nodes) > 1 else 0)
        points[nodes] = (box + 0.5) * (width, -side) + (left, -top)
        top, column = top + side, max(column, width)
    return points


def _forces(links: sparse.csr_array) -> np.ndarray:
    """A connected graph, by springs along edges and repulsion between nodes, from a distance embedding."""
    size = links.shape[0]
    random = np.random.default_rng(0)
    pulls = links.copy()
    pulls.data = np.sqrt(pulls.data / pulls.data.max())
    if np.ptp(pulls.data) > 0 and links.nnz > 3 * _NEIGHBOURS * size:
        pulls.data[edge_ranks(links) >= _NEIGHBOURS] *= 0.01
    scale = sparse.diags_array(np.maximum(pulls.sum(axis=1), 1e-30) ** -0.5)
    pulls = (scale @ pulls @ scale).astype(np.float32).tocsr()
    stiffness = np.maximum(pulls.sum(axis=1), 0.35)[:, None]
    pulls = (sparse.diags_array(stiffness[:, 0] / np.maximum(pulls.sum(axis=1), 1e-30)) @ pulls).tocsr()
    points = (_by_distance(links, random) + random.normal(0, 0.02, (size, 2))).astype(np.float32)
    rounds = 250 if size <= 20_000 else 120
    sample = size if size <= _ALL_PAIRS else int(np.clip(1_000_000 // size, 24, 500))
    softening = np.float32(0.02 / sample + 1e-5)  # Keeps the push between two nodes in one place finite.
    for turn in steps(range(rounds)):
        heat = 1 - turn / rounds
        others = points if sample == size else points[random.choice(size, sample, replace=False)]
        near = (points**2).sum(axis=1, keepdims=True) - 2 * points @ others.T
        near += (others**2).sum(axis=1) + softening
        np.maximum(near, softening / 2, out=near)  # Far from the origin, rounding can cancel the softening.
        np.reciprocal(near, out=near)
        push = (points * near.sum(axis=1, keepdims=True) - near @ others) / sample
        move = (pulls @ points + 0.25 * push) / stiffness - 1.02 * points
        length = np.linalg.norm(move, axis=1, keepdims=True)
        points += move * np.minimum(0.7, (0.2 * heat**2 + 0.003) / np.maximum(length, 1e-9))
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    # Mixing in each coordinate's rank opens up crowds and draws stragglers in.
    points = 0.65 * _in_unit_square(points) + 0.35 * points.argsort(axis=0).argsort(axis=0) / size
    return _apart(points) if size <= 5000 else points


def _by_distance(links: sparse.csr_array, random: np.random.Generator) -> np.ndarray:
    """Classical scaling of the hop counts to a few pivots, smoothed along the edges."""
    size = links.shape[0]
    pivots = random.choice(size, min(size, 30 if size <= 20_000 else 10), replace=False)
    squares = csgraph.dijkstra(links, indices=pivots, unweighted=True).T ** 2
    squares -= squares.mean(axis=1, keepdims=True)
    degree = links.sum(axis=1)[:, None]
    for _ in range(15):
        squares = (squares + links @ squares / degree) / 2
    squares -= squares.mean(axis=0)
    points = squares @ np.linalg.eigh(squares.T @ squares)[1][:, :-3:-1]
    return points / max(points.std(), 1e-12) * 0.5


def _apart(points: np.ndarray) -> np.ndarray:
    """Nudge apart the nodes that would be drawn on top of each other."""
    points = points * (1.5, 1)
    gap = min(0.06, 0.6 / np.sqrt(len(points)))
    for _ in range(40):
        u, v = KDTree(points).query_pairs(gap, output_type="ndarray").T
        away = points[u] - points[v]
        distance = np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1e-9)
        np.add.at(points, u, 0.3 * away / distance * (gap - distance))
        np.add.at(points, v, -0.3 * away / distance * (gap - distance))
    return points


def _in_unit_square(points: np.ndarray) -> np.ndarray:
    corner, sides = _corner_and_sides(points)
    return (points - corner) / sides


def _corner_and_sides(points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of the box around the points. Points on one line lie in the middle of a square."""
    span = np.ptp(points.astype(float), axis=0)
    sides = np.where(span > 0, span, span.max() or 1)
    return points.min(axis=0) - (sides - span) / 2, sides
