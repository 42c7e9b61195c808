"""Flows as strokes on the edges: wider where more paths run, in the colour of the class that has most."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from plotly.colors import hex_to_rgb

from bop.classifiers.base import Problem
from bop.figures.paint import Paint, Stroke, usual_size
from bop.figures.scene import Scene
from bop.figures.style import ACCENT, GREY, colour
from bop.graph import Graph
from bop.linalg.system import entry_rows
from bop.paths.flows import Flow, class_flows
from bop.support.cache import CACHE

MOST_STROKES = 1000
"""The browser draws them again at every move of a slider, and more would also bury the nodes."""

_MOST_TERMS = 8_000_000  # Arcs × labels. With more, flows are computed only on the edges that are drawn.
_CLASS_TERMS = 10  # Each class costs about as much as this many more labels.
_CLEAR_LEAD = 0.5  # An edge has its full colour once the second class has this much less than the first.
_FADES = 4  # Steps from grey to that colour.
_EVEN_WIDTH = 0.075  # Of a node's usual size: an edge's width if the paths took all edges equally often.
_WIDEST = 0.45  # Of a node's usual size.
_THINNEST = 0.35  # In pixels. A thinner stroke would not show beside the plain edge.
_WIDTHS_PER_DOUBLING = 3  # Widths are rounded, so that the browser draws many edges in one stroke.
_NEARLY_ALL = 0.9
_TOO_SPREAD = 0.02  # Strokes that take a smaller share of the steps would be an arbitrary sample.


@dataclass(frozen=True)
class Edges:
    """The edges on which flows may be drawn. Each of the `arcs` lies on an `edge`, in either direction."""

    ends: np.ndarray  # Edges × 2
    arcs: np.ndarray
    edge: np.ndarray


def edges_for(graph: Graph, scene: Scene, labels: int, classes: int) -> Edges:
    """All edges of a graph that is drawn whole, or the scene's alone if all would be slow."""
    everywhere = graph.adjacency.nnz * (labels + _CLASS_TERMS * classes) <= _MOST_TERMS

    def numbered(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        return np.minimum(starts, ends).astype(np.int64) * len(graph) + np.maximum(starts, ends)

    def compute() -> Edges:
        pairs = numbered(entry_rows(graph.adjacency), graph.adjacency.indices)
        arcs = np.flatnonzero(everywhere | np.isin(pairs, numbered(*scene.ends.T)))
        distinct, edge = np.unique(pairs[arcs], return_inverse=True)
        return Edges(np.column_stack(np.divmod(distinct, len(graph))), arcs, edge)

    return CACHE.get(("flow edges", graph.fingerprint, scene.key, everywhere), compute)


def with_class_flows(
    look: Paint,
    scene: Scene,
    graph: Graph,
    labels: pd.Series,
    order: list[Any],
    theta: float,
    drawn: bool = True,
) -> None:
    """Say how long the paths between the labels are and, if they are to be `drawn`, add where they run.

    `order` is that of the classes' colours.
    """
    problem, classes = Problem.of(graph, labels)
    edges = edges_for(graph, scene, len(problem.nodes), len(classes)) if drawn else None
    found = class_flows(graph, theta, problem.members, edges.arcs if edges else np.arange(0))
    look.path_length = length_of_paths(found)
    if look.of:  # Beside one class's score, only that class's paths are drawn.
        found = [flow for name, flow in zip(classes, found, strict=True) if str(name) == look.of]
    if edges:
        tones = [order.index(name) for name in classes] if look.classes else None
        meaning = "paths between a class's labels"
        if all(flow.round_trips for flow in found if flow.steps):
            meaning = "paths from each label back to itself"
        elif any(flow.round_trips for flow in found):
            meaning += ", or back to a lone one"
        with_flows(look, scene, edges, found, tones, meaning)


def with_flows(
    paint: Paint, scene: Scene, edges: Edges, flows: Sequence[Flow], tones: Sequence[int] | None, meaning: str
) -> Paint:
    """Add strokes for these bags, each scaled to the same total. `meaning` says what their paths are.

    `tones` has each bag's place among the classes' colours. Without it, all strokes have one colour.
    """
    filled = [place for place, flow in enumerate(flows) if flow.steps]
    if not filled or not len(edges.arcs):
        return paint
    shares = np.array([np.bincount(edges.edge, flows[at].on_arcs) / flows[at].steps for at in filled])
    most, mean = shares.max(axis=0), shares.mean(axis=0)
    # With the mean alone, one route among a dozen classes would be faint; with the most, all would be bold.
    traffic = len(scene.ends) * np.sqrt(most * mean)
    size = max(usual_size(scene), 8)
    widths = size * np.minimum(_EVEN_WIDTH * np.sqrt(traffic), _WIDEST)
    drawn = np.argsort(-traffic, kind="stable")[: min(MOST_STROKES, np.count_nonzero(widths >= _THINNEST))]
    taken = mean[drawn].sum()
    if taken < _TOO_SPREAD:
        paint.flows_mean = "Paths are not drawn: at this θ they spread over too many edges"
        return paint

    levels = np.round(_WIDTHS_PER_DOUBLING * np.log2(widths[drawn])).astype(int)
    if tones is None:
        tone, fades = np.full(len(drawn), -1), np.full(len(drawn), _FADES)
    else:
        tone, fades = np.array(tones)[filled][shares[:, drawn].argmax(axis=0)], _fades(shares[:, drawn])
    paint.flows = _strokes(edges.ends[drawn], levels, np.where(fades, tone, -1), fades)
    paint.flows_mean = f"Edges: {meaning}; wide if busy"
    if tones is not None and len(filled) > 1:
        paint.flows_mean += ", grey if shared"
    if taken < _NEARLY_ALL:
        paint.flows_mean += f". Only {len(drawn):,} are marked ({taken:.0%} of all steps)"
    return paint


def length_of_paths(flows: Sequence[Flow]) -> str:
    """'paths of about 21 steps': the mean over the bags that hold any, to two digits. Or nothing."""
    lengths = [flow.steps for flow in flows if flow.steps]
    if not lengths:
        return ""
    steps = float(f"{np.mean(lengths):.2g}")
    return f"paths of about {f'{steps:,.0f}' if 10 <= steps < 1e9 else f'{steps:g}'} steps"


def _fades(shares: np.ndarray) -> np.ndarray:
    """For each edge, how far the first class leads the second: from 0 to `_FADES`."""
    ordered = np.sort(shares, axis=0)
    lead = 1 - ordered[-2] / ordered[-1] if len(shares) > 1 else np.ones(shares.shape[1])
    return np.round(_FADES * np.minimum(lead / _CLEAR_LEAD, 1)).astype(int)


def _strokes(ends: np.ndarray, levels: np.ndarray, tones: np.ndarray, fades: np.ndarray) -> list[Stroke]:
    """The edges that look alike, together; the thinnest first, so that the boldest lie on top."""
    alike: dict[tuple[int, int, int], list[int]] = {}
    for look, pair in zip(
        zip(levels.tolist(), fades.tolist(), tones.tolist(), strict=True), ends.tolist(), strict=True
    ):
        alike.setdefault(look, []).extend(pair)
    return [
        Stroke(
            ends=nodes,
            width=round(2 ** (level / _WIDTHS_PER_DOUBLING), 2),
            colour=_tint(tone, fade),
            tone=tone,
        )
        for (level, fade, tone), nodes in sorted(alike.items())
    ]


def _tint(tone: int, fade: int) -> str:
    pairs = zip(hex_to_rgb(GREY), hex_to_rgb(ACCENT if tone < 0 else colour(tone)), strict=True)
    return "#" + "".join(f"{round(grey + (own - grey) * fade / _FADES):02x}" for grey, own in pairs)
