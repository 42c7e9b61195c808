"""One panel of a saved figure as Plotly traces: its edges, paths and nodes.

A trace that belongs to one class has that class's tone as its `meta`, so that the browser can pick it out.
"""

import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bop.figures import names
from bop.figures.paint import Paint
from bop.figures.scene import Scene
from bop.figures.style import ACCENT, GREY, short

SYMBOLS = np.array(["circle", "square", "x", "circle-open", "diamond"])
_HALO = {"color": "rgba(255,210,31,0.4)", "opacity": 1, "line": {"color": "#333", "width": 1.2}}
# Opacities: of flows, of flows under a selected node's paths, and of plain edges under flows.
_FLOWS, _UNDER_PATHS, _UNDER_FLOWS = 0.65, 0.2, 0.45
_LEAST_SIZE = 6  # Pixels


@dataclass(frozen=True)
class Panel:
    """`lines` are paths to draw. The `selected` nodes get rings, and the `named` ones their names.

    Both are positions in the graph. A name for which there is no room is left out, unless `keeps_names`.
    """

    scene: Scene
    look: Paint
    title: str = ""
    lines: Sequence[dict[str, Any]] = ()
    selected: Collection[int] = ()
    named: Collection[int] = ()
    keeps_names: bool = False


def traces_of(panel: Panel, scale: float, pixels: np.ndarray, box: np.ndarray) -> Iterator[go.Scatter]:
    """From the back to the front. `scale` shrinks the nodes and the flows.

    `pixels` has each node's place in a panel of the size `box`, for finding room for the names.
    """
    content = json.loads(panel.scene.content)
    for trace in (*_edges(panel, content, scale), *_nodes(panel, content, scale, pixels, box)):
        yield go.Scatter({"mode": "markers", "hoverinfo": "skip", "showlegend": "name" in trace} | trace)


def _edges(panel: Panel, content: dict[str, Any], scale: float) -> Iterator[dict[str, Any]]:
    scene, look = panel.scene, panel.look
    starts, ends = scene.points[content["from"]], scene.points[content["to"]]
    opacity = float(np.clip(8 / np.sqrt(len(starts) + 1), 0.15, 0.7))
    plain = {"line": {"color": GREY, "width": 1}, "opacity": opacity * (_UNDER_FLOWS if look.flows else 1)}
    yield _segments(starts, ends) | plain
    for stroke in look.flows:
        yield _segments(*scene.points[np.reshape(stroke["ends"], (-1, 2)).T]) | {
            "line": {"color": stroke["colour"], "width": scale * stroke["width"]},
            "opacity": _UNDER_PATHS if panel.lines else _FLOWS * (0.7 if look.dims else 1),
            "meta": stroke["tone"],
        }
    if content["arrows"]:
        heads = {"symbol": "arrow", "angleref": "previous", "size": [0, 9, 0] * len(starts), "color": GREY}
        yield _segments(starts, starts + 0.68 * (ends - starts)) | {
            "mode": "markers",
            "marker": heads,
            "opacity": opacity,
        }
    if content["set"]:  # A line over such an edge would hide its flow.
        dots = {"color": ACCENT, "size": 7}
        yield _at(((starts + ends) / 2)[content["set"]]) | {"marker": dots, "name": "edge set by hand"}
    if content["cut"]:
        dotted = {"color": "#D55E00", "width": 2, "dash": "dot"}
        yield _segments(*scene.points[np.transpose(content["cut"])]) | {"line": dotted, "name": "cut edge"}
    for place, line in enumerate(panel.lines):
        style = {"color": line["colour"], "width": line["width"], "shape": "spline", "smoothing": 0.6}
        yield {
            "x": line["x"],
            "y": line["y"],
            "mode": "lines",
            "line": style,
            "name": f"path {len(panel.lines) - place}",
        }
    if content["costs"]:
        middles = (starts + ends) / 2 + _beside(starts, ends) * content["directed"]
        yield _at(middles) | {"mode": "text", "text": content["costs"]}


def _nodes(
    panel: Panel, content: dict[str, Any], scale: float, pixels: np.ndarray, box: np.ndarray
) -> Iterator[dict[str, Any]]:
    scene, look = panel.scene, panel.look
    tone, size = np.array(look.tone), np.maximum(scale * np.array(look.size), _LEAST_SIZE)
    shape = np.array(look.shape or [0] * len(tone))
    lit = np.isin(np.arange(len(tone)), look.marks) | (not look.dims)
    named = np.isin(scene.nodes, list(panel.named)) | content["lettered"]
    texts = [
        short(name) if named[node] or not named.any() else "" for node, name in enumerate(content["names"])
    ]
    wanted = texts if named.any() else [""] * len(texts)
    sides = names.sides(pixels, size, wanted, box, panel.keeps_names or content["lettered"])
    if look.marks:
        halos = _HALO | {"size": 1.4 * size[look.marks] + 8}
        yield _at(scene.points[look.marks]) | {"marker": halos, "name": look.marked}
    groups = tone if look.classes else np.zeros(len(tone), dtype=int)
    for group in np.unique(groups).tolist():
        nodes = np.flatnonzero(groups == group)
        yield _at(scene.points[nodes]) | {
            "mode": "markers+text" if named[nodes].any() else "markers",
            "text": [texts[node] if sides[node] or not named.any() else "" for node in nodes],
            "textposition": [sides[node] or names.USUAL_SIDE for node in nodes],
            "textfont": {"size": names.TEXT},
            "hovertext": [look.hover[node] for node in nodes] if look.hover else None,
            "hoverinfo": "text",
            "marker": {
                "color": np.array(look.palette)[tone[nodes]],
                "symbol": SYMBOLS[shape[nodes]],
                "size": size[nodes],
                "opacity": np.where(lit[nodes], 1, 0.3),
                "line": {"color": "#333", "width": 0.7},
            },
            "legendgroup": str(group),
            "meta": group,
        }
    if (ringed := np.flatnonzero(np.isin(scene.nodes, list(panel.selected)))).size:
        rings = {"symbol": "circle-open", "size": 1.3 * size[ringed] + 11, "color": ACCENT, "line_width": 3.5}
        yield _at(scene.points[ringed]) | {"marker": rings}


def _at(points: np.ndarray) -> dict[str, Any]:
    return {"x": points[:, 0], "y": points[:, 1]}


def _segments(starts: np.ndarray, ends: np.ndarray) -> dict[str, Any]:
    """One line that goes from each start to its end, and breaks there."""
    return _at(np.stack([starts, ends, starts * np.nan], axis=1).reshape(-1, 2)) | {"mode": "lines"}


def _beside(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """A short way to the right of each arc, so that the two arcs of a pair both show their costs."""
    steps = ends - starts
    return 0.03 * steps[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)
