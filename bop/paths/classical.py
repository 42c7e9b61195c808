"""The classical centralities that bag-of-paths betweenness is compared with.

networkx has them, and the tests check against it, but it takes minutes on the paper's dense graphs.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import spsolve_triangular

from bop.graph import Graph
from bop.linalg.dense import dense_solver
from bop.paths.walk import walk_on
from bop.support.progress import steps

_SAME_LENGTH = 1 + 1e-12
_ROUNDING = 1e-10
_BATCH = 500_000  # Sources × (nodes + arcs) at a time.


def degree(graph: Graph) -> np.ndarray:
    """The total affinity of each node's edges, in and out."""
    out = graph.adjacency.sum(axis=1)
    return out + graph.adjacency.sum(axis=0) if graph.directed else out


def shortest_path_betweenness(graph: Graph) -> np.ndarray:
    """For each node, its share of the cheapest paths, summed over ordered pairs (Brandes's recursion)."""
    size, arcs = len(graph), graph.adjacency.tocoo()
    distances = csgraph.dijkstra(sparse.csr_array((graph.arc_costs, (arcs.row, arcs.col)), shape=arcs.shape))
    useful = graph.arc_costs <= distances[arcs.row, arcs.col] * _SAME_LENGTH
    u, v, costs = arcs.row[useful], arcs.col[useful], graph.arc_costs[useful]
    values, batch = np.zeros(size), max(1, _BATCH // (size + len(u)))
    for start in steps(range(0, size, batch), "Shortest-path betweenness"):
        values += _dependencies(distances[start : start + batch], u, v, costs)
    return values


def _dependencies(distances: np.ndarray, u: np.ndarray, v: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """The part due to a few sources. With nodes by distance, each is a block of one triangular system."""
    before, after = distances[:, u], distances[:, v]
    source, arc = np.nonzero((before < after) & (before + costs <= after * _SAME_LENGTH))
    size, firsts = distances.size, np.arange(0, distances.size, distances.shape[1])
    place = np.empty(distances.shape, dtype=np.int32)
    np.put_along_axis(place, np.argsort(distances), np.arange(size).reshape(place.shape), axis=1)
    onward = sparse.csr_array(
        (np.ones(len(arc)), (place[source, u[arc]], place[source, v[arc]])), (size, size)
    )
    system, starts = sparse.eye_array(size, format="csr") - onward, np.zeros(size)
    starts[firsts] = 1
    counts = spsolve_triangular(system.T, starts, unit_diagonal=True)
    each = np.divide(1, counts, out=np.zeros(size), where=counts > 0)
    beyond = counts * spsolve_triangular(system, onward @ each, lower=False, unit_diagonal=True)
    beyond[firsts] = 0
    return beyond[place].sum(axis=0)


def current_flow_betweenness(graph: Graph) -> np.ndarray:
    """Newman's net flow of random walks through each node, summed over pairs. Direction is ignored."""
    values = np.zeros(len(graph))
    for number in np.flatnonzero(np.bincount(graph.components) > 2):
        nodes = np.flatnonzero(graph.components == number)
        piece, size = graph.subgraph(nodes).undirected(), len(nodes)
        potentials, edges = _potentials(piece), sparse.triu(piece.adjacency, format="coo")
        through = np.zeros(size)
        for start in steps(range(0, edges.nnz, 500), "Current-flow betweenness"):
            u, v, weights = (part[start : start + 500] for part in (edges.row, edges.col, edges.data))
            # Sorted, Σ |x_s − x_t| over pairs is a weighted sum.
            flow = weights * (np.sort(potentials[u] - potentials[v]) @ (2 * np.arange(size) - size + 1.0))
            through += np.bincount(u, flow, size) + np.bincount(v, flow, size)
        # A node's own pairs do not count. At a leaf that leaves only rounding error, which would break ties.
        passing = through - (size - 1)
        values[nodes] = np.where(passing > _ROUNDING * size, passing / 2, 0)
    return values


def current_flow_closeness(graph: Graph) -> np.ndarray:
    """For a connected, undirected graph: one over the sum of a node's effective resistances to all others."""
    potentials = _potentials(graph)
    own = potentials.diagonal()
    return 1 / (len(graph) * own + own.sum() - 2 * potentials.sum(axis=1))


def _potentials(graph: Graph) -> np.ndarray:
    """Row i has the voltages when a unit of current enters at node i and leaves at the last node."""
    others = np.arange(len(graph) - 1)
    return np.pad(dense_solver(walk_on(graph).among(others, 1.0)).block(others).plain, (0, 1))
