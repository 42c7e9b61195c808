"""The part of a large graph to draw. Like a layout, it depends on the edges alone."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bop.graph import Graph
from bop.support.progress import pulse

_PATCH = 25  # About how many nodes grow around each seed.
_FEW_REGIONS = 0.25  # If only this share of the regions can grow, each may add several nodes at a time.


def connected_sample(graph: Graph, count: int) -> np.ndarray:
    """Up to `count` nodes that keep the graph's shape: they reach into all its regions, and hang together.

    Nodes drawn at random share few edges. So a skeleton comes first: the shortest routes from random seeds to
    the hub of their component. Then each seed's region in turn adds its node with most edges into the sample.
    """
    links = sparse.csr_array((graph.adjacency + graph.adjacency.T) > 0, dtype=float)
    degree, order = np.diff(links.indptr), np.argsort(graph.name_hashes)
    by_degree = order[np.argsort(-degree[order], kind="stable")]
    hubs = by_degree[np.unique(graph.components[by_degree], return_index=True)[1]]
    seeds = order[np.argsort(degree[order] == 0, kind="stable")][: max(count // _PATCH, 1)]
    towards = csgraph.dijkstra(links, True, hubs, True, unweighted=True, min_only=True)[1]
    region = csgraph.dijkstra(links, True, seeds, True, unweighted=True, min_only=True)[2]
    inside, taken = np.zeros(len(graph), dtype=bool), 0
    for node in seeds.tolist():
        while node >= 0 and not inside[node] and taken < count:
            inside[node], taken, node = True, taken + 1, towards[node]
    while taken < count:
        pulse()
        # Dividing by the root of the degree keeps a few hubs' crowds from taking every place.
        pull = links @ inside / np.sqrt(np.maximum(degree, 1)) * ~inside
        near = order[pull[order] > 0]
        near = near[np.argsort(-pull[near], kind="stable")]
        joining = near[np.unique(region[near], return_index=True)[1]]
        if len(joining) < _FEW_REGIONS * len(seeds):  # As around a star's hub, or once a component is used up
            joining = (near if len(near) else order[~inside[order]])[: len(seeds)]
        inside[joining[: count - taken]], taken = True, taken + len(joining)
    return np.flatnonzero(inside)
