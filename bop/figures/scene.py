"""The part of the graph view that sliders do not change: which nodes and edges are drawn, and where."""

import hashlib
import json
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bop.figures.layout import edge_ranks, positions
from bop.figures.sample import connected_sample
from bop.graph import Graph
from bop.graph.features import feature_digest
from bop.support.cache import CACHE

ALL_NODES = 5000
SAMPLED_NODES = 3000
MOST_EDGES = 15_000
NEIGHBOURHOOD = 150
_ARROWS = 300  # Direction is drawn up to this many nodes.
_NAMED = 40  # And names up to this many.


@dataclass(frozen=True, eq=False)
class Scene:
    """`nodes` are positions in the graph. `key` changes with the edges; `place` only when nodes move."""

    key: str
    place: str
    nodes: np.ndarray
    points: np.ndarray
    content: str  # JSON for the browser
    caption: str


def scene_of(graph: Graph, around: int | None = None, costs: bool = False) -> Scene:
    """The whole graph if it fits. Otherwise a sample, or the neighbourhood of the node `around`."""
    around = around if len(graph) > ALL_NODES else None
    own = b"" if graph.positions is None else graph.positions.tobytes()
    own += feature_digest(graph.features) if _has_images(graph) else b""
    key = hashlib.sha256(
        repr((graph.fingerprint, around, costs)).encode() + graph.name_hashes.tobytes() + own
    )
    return CACHE.get(("scene", key.digest()), lambda: _scene(graph, around, costs, key.hexdigest()[:16]))


def _scene(graph: Graph, around: int | None, costs: bool, key: str) -> Scene:
    nodes, said = np.arange(len(graph)), []
    if around is not None:
        nodes = graph.around(around, NEIGHBOURHOOD)
        said.append(f"Showing the {len(nodes):,} nodes nearest the selected one; clear it for the overview.")
    elif len(graph) > ALL_NODES:
        nodes = connected_sample(graph, SAMPLED_NODES)
        said.append(
            f"Showing {len(nodes):,} of {len(graph):,} nodes, picked to hang together. Find a node to see "
            "its neighbourhood."
        )
    drawn = graph if len(nodes) == len(graph) else graph.subgraph(nodes)
    points = positions(drawn)
    edges = _strongest(drawn)
    if edges.nnz < drawn.edge_count:
        kind = "each node's strongest" if np.ptp(drawn.adjacency.data) > 0 else "a sample"
        said.append(f"Drawing {edges.nnz:,} of {graph.edge_count:,} edges, {kind}; the results use them all.")
    elif drawn is not graph:
        said.append(f"Drawing the {edges.nnz:,} edges among them, of {graph.edge_count:,}.")
    content = {
        "ids": nodes.tolist(),
        "names": [str(name) for name in drawn.nodes],
        "x": points[:, 0].round(4).tolist(),
        "y": points[:, 1].round(4).tolist(),
        "from": edges.row.tolist(),
        "to": edges.col.tolist(),
        "arrows": graph.directed and len(nodes) <= _ARROWS,
        "named": len(nodes) <= _NAMED,
        "costs": [f"{cost:.3g}" for cost in 1 / edges.data] if costs else None,
        "images": _images(drawn) if _has_images(graph) else None,
    }
    place = hashlib.sha256(points.tobytes()).hexdigest()[:16]
    return Scene(key, place, nodes, points, json.dumps(content, separators=(",", ":")), " ".join(said))


def _has_images(graph: Graph) -> bool:
    """Whether the features are the pixels of a small square picture, row by row."""
    table = graph.features
    if table is None or not 16 <= table.shape[1] <= 1024 or np.sqrt(table.shape[1]) % 1:
        return False
    return all(str(name).startswith("pixel") and kind.kind in "iuf" for name, kind in table.dtypes.items())


def _images(graph: Graph) -> list[str]:
    """A digit from 0 to 9 for the darkness of each pixel."""
    assert graph.features is not None
    pixels = np.nan_to_num(graph.features.to_numpy(dtype=float), posinf=0).clip(0)
    digits = np.ascontiguousarray(np.round(9 * pixels / (pixels.max() or 1)) + ord("0"), dtype=np.uint8)
    return [row.tobytes().decode() for row in digits]


def _strongest(graph: Graph) -> sparse.coo_array:
    """Every edge of a sparse graph; of a dense one, each node's strongest first, up to a budget."""
    arcs = graph.adjacency.tocoo()
    keep = np.flatnonzero(graph.directed | (arcs.row < arcs.col))
    if len(keep) > min(max(1000, 10 * len(graph)), MOST_EDGES):
        ranks = edge_ranks(graph.adjacency)
        incoming = np.empty_like(ranks)
        incoming[np.argsort(arcs.col, kind="stable")] = edge_ranks(graph.adjacency.T.tocsr())
        order = np.lexsort((-arcs.data[keep], np.minimum(ranks, incoming)[keep]))
        keep = keep[order[: int(np.clip(4 * len(graph), 600, MOST_EDGES))]]
    return sparse.coo_array((arcs.data[keep], (arcs.row[keep], arcs.col[keep])), shape=arcs.shape)
