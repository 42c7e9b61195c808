"""The views that the nodes' features give."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bop.classifiers.plus.layers import Layers, Matrix, times
from bop.classifiers.plus.ridge import unit_rows
from bop.graph import Graph
from bop.graph.encoding import condensed, encoded
from bop.graph.features import feature_digest
from bop.graph.nearest import nearest
from bop.paths.walk import walk_on
from bop.support.cache import CACHE
from bop.support.progress import part

_ALIKE = 10
_CANDIDATES = 5000  # Lookalikes are sought among this many nodes at most, so that the time stays linear.
_ROUNDS = 3
_SHARPNESS = 2


@dataclass(frozen=True)
class Traits:
    """What the views need of a graph's features, whatever its labels."""

    described: np.ndarray  # Whether a node has any feature.
    own: Matrix
    nearby: Matrix
    alike: sparse.csr_array  # A walk between nodes with similar features.


def traits_of(graph: Graph) -> Traits | None:
    """None unless the features tell some nodes apart."""

    def compute() -> Traits | None:
        table = encoded(graph.features)
        described = np.diff(table.indptr) > 0
        if described.sum() < 2:
            return None
        if table.data.min() < 0:  # Beside a constant, centred measures keep their size in a row of length 1.
            table = sparse.hstack([table, sparse.csr_array(described[:, None] * 1.0)], format="csr")
        rarity = np.maximum((table * table).sum(axis=0), 1e-300) ** -0.2
        own = unit_rows(sparse.csr_array(table @ sparse.diags_array(rarity)))
        dense = own if isinstance(own, np.ndarray) else condensed(own)
        step = walk_on(graph, symmetrised=True).transitions
        nearby = dense + step @ (dense + step @ dense)
        some = nearby.any(axis=1)
        nearby[some] -= nearby[some].mean(axis=0)
        with part(0, 1, "Finding nodes with similar features"):
            return Traits(described, own, unit_rows(nearby), _alike(graph, dense, np.flatnonzero(described)))

    if graph.features is None:
        return None
    key = "traits", graph.fingerprint, graph.name_hashes.tobytes(), feature_digest(graph.features)
    return CACHE.get(key, compute)


def lookalikes(layers: Layers, traits: Traits, start: np.ndarray) -> np.ndarray:
    """What the nodes with the most similar features are believed to be, refined from `start`."""
    view, covered = np.zeros(layers.shape), traits.described[:, None]
    for _ in range(_ROUNDS):
        around = times(traits.alike, layers.beliefs(_SHARPNESS * layers.standardised(start + view, covered)))
        view = layers.standardised(around - around.sum(axis=0) / covered.sum(), covered)
    return view


def _alike(graph: Graph, points: np.ndarray, nodes: np.ndarray) -> sparse.csr_array:
    nodes = nodes[np.argsort(graph.name_hashes[nodes])]  # So that the order of a file's rows settles no tie.
    count = min(_ALIKE, len(nodes) - 1)
    near = nodes[nearest(points[nodes], count, np.arange(min(len(nodes), _CANDIDATES)))]
    arcs = sparse.csr_array((np.ones(near.size), (np.repeat(nodes, count), near.ravel())), (len(graph),) * 2)
    both = arcs + arcs.T
    return sparse.diags_array(1 / np.maximum(both.sum(axis=1), 1)) @ both
