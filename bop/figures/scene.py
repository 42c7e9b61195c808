"""The part of the graph view that sliders do not change: which nodes and edges are drawn, and where."""

import hashlib
import json
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from bop.figures.layout import edge_ranks, positions, proportions, unit_square
from bop.figures.sample import connected_sample
from bop.graph import Graph
from bop.graph.features import feature_digest
from bop.support.cache import CACHE
from bop.support.limits import MAX_EDITED_NODES
from bop.support.progress import part

ALL_NODES = 5000
SAMPLED_NODES = 3000
MOST_EDGES = 15_000
NEIGHBOURHOOD = 150
_ARROWS = 300  # Direction is drawn up to this many nodes.
_NAMED = 40  # And names up to this many.
_LETTERS = 2  # Beside costs, names this short are written inside their nodes.


@dataclass(frozen=True, eq=False)
class Scene:
    """`nodes` are positions in the graph. `key` changes with the edges; `place` only when nodes move.

    `points` fill the unit square, whose true `proportions` are its width over its height, or None if it
    may be stretched. `caption` says what is left out, and `hint` what the dashboard can do about that.
    """

    key: str
    place: str
    nodes: np.ndarray
    points: np.ndarray
    ends: np.ndarray  # Drawn edges × 2, as places in `nodes`
    content: str  # JSON for the browser
    caption: str
    proportions: float | None = None
    hint: str = ""


def scene_of(graph: Graph, around: int | None = None, costs: bool = False) -> Scene:
    """The whole graph if it fits. Otherwise a sample, or the neighbourhood of the node `around`."""
    around = around if len(graph) > ALL_NODES else None
    own = b"" if graph.positions is None else graph.positions.tobytes()
    own += feature_digest(graph.features) if _has_images(graph) else b""
    key = hashlib.sha256(
        repr((graph.fingerprint, around, costs, graph.to_scale)).encode() + graph.name_hashes.tobytes() + own
    )
    return CACHE.get(("scene", key.digest()), lambda: _scene(graph, around, costs, key.hexdigest()[:16]))


def _scene(graph: Graph, around: int | None, costs: bool, key: str) -> Scene:
    nodes, said, hint = np.arange(len(graph)), [], ""
    if around is not None:
        nodes = graph.around(around, NEIGHBOURHOOD)
        said.append(f"Showing the {len(nodes):,} nodes nearest to {graph.nodes[around]}.")
        hint = "Clear the selection for the overview."
    elif len(graph) > ALL_NODES:
        with part(0, 0, "Choosing the nodes to draw"):
            nodes = connected_sample(graph, SAMPLED_NODES)
        said.append(f"Showing {len(nodes):,} of {len(graph):,} nodes, picked to hang together.")
        hint = "Find a node to see its neighbourhood."
    drawn = graph if len(nodes) == len(graph) else graph.subgraph(nodes)
    points = positions(drawn)
    edges = _strongest(drawn)
    if edges.nnz < drawn.edge_count:
        kind = "each node's strongest" if np.ptp(drawn.adjacency.data) > 0 else "a sample"
        said.append(_drawing(edges.nnz, graph, kind))
    elif drawn is not graph:
        said.append(f"Drawing the {edges.nnz:,} edges among them, of {graph.edge_count:,}.")
    place = hashlib.sha256(points.tobytes()).hexdigest()[:16]
    content = _content(drawn, points, edges) | {"ids": nodes.tolist(), "proportions": proportions(drawn)}
    if costs:
        priced = sparse.csr_array(
            (drawn.arc_costs, drawn.adjacency.indices, drawn.adjacency.indptr), edges.shape
        )
        content["costs"] = [f"{cost:.3g}" for cost in priced.toarray()[edges.row, edges.col]]
        content["lettered"] = all(len(str(name)) <= _LETTERS for name in drawn.nodes)
    ends = np.column_stack([edges.row, edges.col])
    return Scene(key, place, nodes, points, ends, _json(content), " ".join(said), proportions(drawn), hint)


def edited_scene(graph: Graph, original: Graph, by_hand: Collection[tuple[str, str]]) -> Scene:
    """The scene of an edited graph, at its own positions. It keeps the original's zoom and choice of edges.

    The edges that were set `by_hand` are always drawn, and stand out; those that were cut leave a trace.
    """
    first, (corner, sides) = scene_of(original), unit_square(original)
    points = (np.asarray(graph.positions) - corner) / sides
    own = repr((graph.fingerprint, first.key, sorted(by_hand))).encode() + graph.name_hashes.tobytes()
    key = hashlib.sha256(own + points.tobytes()).hexdigest()[:16]

    def compute() -> Scene:
        was, now = json.loads(first.content), graph.nodes.get_indexer(original.nodes[first.nodes])
        named = np.array([graph.nodes.get_indexer(list(pair)) for pair in by_hand], dtype=int).reshape(-1, 2)
        hand, usual = _pairs(graph, *named.T), _pairs(graph, now[was["from"]], now[was["to"]])
        every = _pairs(graph, *graph.adjacency.nonzero())
        drawn = np.intersect1d(np.union1d(hand, usual), every)
        starts, ends = np.divmod(drawn, max(len(graph), 1))
        weights = graph.adjacency[starts, ends] if len(drawn) else np.zeros(0)
        content = _content(graph, points, sparse.coo_array((weights, (starts, ends)), graph.adjacency.shape))
        # On a graph that was drawn from nothing, every edge would have the mark.
        content["set"] = np.flatnonzero(np.isin(drawn, hand)).tolist() if len(original) else []
        content["cut"] = np.column_stack(np.divmod(np.setdiff1d(hand, every), max(len(graph), 1))).tolist()
        content |= {"named": was["named"], "proportions": first.proportions}
        said = _drawing(len(drawn), graph, "as before the edits")
        pairs = np.column_stack([starts, ends])
        return Scene(
            key, first.place, np.arange(len(graph)), points, pairs, _json(content), said, first.proportions
        )

    return CACHE.get(("scene", key), compute)


def placed_like(scene: Scene, other: Scene) -> Scene:
    """The scene with its nodes where `other` has them, so that two pictures can be compared by eye."""
    if np.array_equal(scene.points, other.points):
        return scene

    def compute() -> Scene:
        content, theirs = json.loads(scene.content), json.loads(other.content)["names"]
        places = dict(zip(theirs, other.points, strict=True))
        pairs = zip(content["names"], scene.points, strict=True)
        points = np.array([places.get(name, own) for name, own in pairs]).reshape(-1, 2)
        return replace(
            scene, key=scene.key + other.key, points=points, content=_json(content | _axes(points))
        )

    return CACHE.get(("scene", scene.key, other.key), compute)


def _pairs(graph: Graph, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """A number for each of these edges, once. An end of −1 is a node that has gone."""
    both = np.array([starts, ends], dtype=np.int64)[:, (starts >= 0) & (ends >= 0)]
    starts, ends = both if graph.directed else np.sort(both, axis=0)
    return np.unique(starts * len(graph) + ends)


def _drawing(count: int, graph: Graph, kind: str) -> str:
    if count == graph.edge_count:
        return ""
    return f"Drawing {count:,} of {graph.edge_count:,} edges, {kind}; the results use them all."


def _content(graph: Graph, points: np.ndarray, edges: sparse.coo_array) -> dict[str, Any]:
    """The `Scene` of `viewer/browser/types.d.ts`."""
    return {
        "ids": list(range(len(graph))),
        "names": [str(name) for name in graph.nodes],
        **_axes(points),
        "from": edges.row.tolist(),
        "to": edges.col.tolist(),
        "weights": edges.data.tolist() if len(graph) <= MAX_EDITED_NODES else [],
        "set": [],
        "cut": [],
        "directed": graph.directed,
        "arrows": graph.directed and len(graph) <= _ARROWS,
        "named": len(graph) <= _NAMED,
        "costs": None,
        "lettered": False,
        "images": _images(graph) if _has_images(graph) else None,
    }


def _axes(points: np.ndarray) -> dict[str, list[float]]:
    return {"x": points[:, 0].round(4).tolist(), "y": points[:, 1].round(4).tolist()}


def _json(content: dict[str, Any]) -> str:
    return json.dumps(content, separators=(",", ":"))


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
