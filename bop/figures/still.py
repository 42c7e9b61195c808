"""A scene and its paint as one Plotly figure, which needs no dashboard."""

import json
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bop.figures.paint import Paint
from bop.figures.scene import Scene
from bop.figures.style import ACCENT, GREY, finished, literal, short

_SYMBOLS = np.array(["circle", "square", "x", "circle-open", "diamond"])
_HALO = {"color": "rgba(255,210,31,0.4)", "opacity": 1, "line": {"color": "#333", "width": 1.2}}
# Opacities: of flows, of flows under a selected node's paths, and of plain edges under flows.
_FLOWS, _UNDER_PATHS, _UNDER_FLOWS = 0.65, 0.2, 0.45


def still(
    scene: Scene,
    look: Paint,
    lines: Sequence[dict[str, Any]] = (),
    named: bool = True,
    selected: Sequence[int] = (),
) -> go.Figure:
    """`lines` are paths to draw, and `selected` nodes get rings.

    Without `named`, the caller places the nodes' names.
    """
    content, figure = json.loads(scene.content), go.Figure()
    starts, ends = scene.points[content["from"]], scene.points[content["to"]]

    def edges(share: float) -> dict[str, object]:
        path = np.stack([starts, starts + share * (ends - starts), starts * np.nan], axis=1).reshape(-1, 2)
        opacity = float(np.clip(8 / np.sqrt(len(starts) + 1), 0.15, 0.7))
        if look.flows and share == 1:
            opacity *= _UNDER_FLOWS
        return {
            "x": path[:, 0],
            "y": path[:, 1],
            "opacity": opacity,
            "hoverinfo": "skip",
            "showlegend": False,
        }

    figure.add_scatter(**edges(1), mode="lines", line={"color": GREY, "width": 1})
    for stroke in look.flows:
        figure.add_scatter(
            **_segments(scene, stroke["ends"]),
            mode="lines",
            line={"color": stroke["colour"], "width": stroke["width"]},
            opacity=_UNDER_PATHS if lines else _FLOWS * (0.7 if look.dims else 1),
            hoverinfo="skip",
            showlegend=False,
        )
    if content["arrows"]:
        heads = {"symbol": "arrow", "angleref": "previous", "size": [0, 9, 0] * len(starts), "color": GREY}
        figure.add_scatter(**edges(0.68), mode="markers", marker=heads)
    by_hand = {"hoverinfo": "skip", "showlegend": True}
    if content["set"]:  # A line over such an edge would hide its flow.
        x, y = ((starts + ends) / 2)[content["set"]].T
        dots = {"color": ACCENT, "size": 7}
        figure.add_scatter(x=x, y=y, mode="markers", marker=dots, name="edge set by hand", **by_hand)
    if content["cut"]:
        dotted = {"color": "#D55E00", "width": 2, "dash": "dot"}
        figure.add_scatter(
            **_segments(scene, content["cut"]), mode="lines", line=dotted, name="cut edge", **by_hand
        )
    for place, line in enumerate(lines, 1):
        style = {"color": line["colour"], "width": line["width"], "shape": "spline", "smoothing": 0.6}
        figure.add_scatter(
            x=line["x"],
            y=line["y"],
            mode="lines",
            line=style,
            name=f"path {len(lines) + 1 - place}",
            showlegend=True,
        )
    if content["costs"]:
        x, y = (starts + 0.5 * (ends - starts) + _beside(starts, ends) * content["directed"]).T
        figure.add_scatter(x=x, y=y, mode="text", text=content["costs"], showlegend=False)
    tone, size = np.array(look.tone), np.array(look.size)
    shape = np.array(look.shape or [0] * len(tone))
    lit = np.isin(np.arange(len(tone)), look.marks) | (not look.dims)
    if look.marks:
        x, y = scene.points[look.marks].T
        halos = _HALO | {"size": 1.4 * size[look.marks] + 8}
        figure.add_scatter(
            x=x, y=y, mode="markers", marker=halos, name=look.marked, hoverinfo="skip", showlegend=True
        )
    groups = tone if look.classes else np.zeros(len(tone), dtype=int)
    for group in np.unique(groups).tolist():
        nodes = np.flatnonzero(groups == group)
        figure.add_scatter(
            x=scene.points[nodes, 0],
            y=scene.points[nodes, 1],
            mode="markers+text" if content["named"] and (named or content["lettered"]) else "markers",
            text=[short(content["names"][node]) for node in nodes],
            textposition="top center",
            hovertext=[look.hover[node] for node in nodes] if look.hover else None,
            hoverinfo="text",
            marker={
                "color": np.array(look.palette)[tone[nodes]],
                "symbol": _SYMBOLS[shape[nodes]],
                "size": size[nodes],
                "opacity": np.where(lit[nodes], 1, 0.3),
                "line": {"color": "#333", "width": 0.7},
            },
            legendgroup=str(group),
            showlegend=False,
        )
    if (ringed := np.flatnonzero(np.isin(scene.nodes, selected))).size:
        rings = {"symbol": "circle-open", "size": 1.3 * size[ringed] + 11, "color": ACCENT, "line_width": 3.5}
        x, y = scene.points[ringed].T
        figure.add_scatter(x=x, y=y, mode="markers", marker=rings, showlegend=False)
    _add_legend(figure, look)
    keys = look.path_length, look.sized_by and f"Size: {look.sized_by}", look.flows_mean
    said = " · ".join(filter(None, [look.title, *keys, scene.caption, look.note]))
    rows, hidden = textwrap.wrap(said, 100), {"visible": False}
    title = {
        "text": "<br>".join(map(literal, rows)),
        "font_size": 12,
        "x": 0.01,
        "y": 1,
        "yanchor": "top",
        "pad_t": 16,
    }
    axes = {"xaxis": hidden, "yaxis": hidden, "margin_t": 20 + 16 * max(len(rows), 1)}
    return finished(figure, 560, template="plotly_white", dragmode="pan", title=title, **axes)


def side_by_side(left: go.Figure, right: go.Figure, titles: Sequence[str]) -> go.Figure:
    """Two stills under the title and the legend of the `right` one. The left has the second pair of axes."""
    figure = go.Figure(right)
    for trace in left.data:
        if (
            trace.x is not None and len(trace.x) and trace.x[0] is not None
        ):  # The others only make the legend.
            figure.add_trace(trace.update(xaxis="x2", yaxis="y2", showlegend=False))
    # Each picture's shades fit its own values, so each has its bar under it.
    figure.add_traces([trace for trace in left.data if trace.marker.colorbar.tickvals])
    bars = [trace.marker.colorbar for trace in figure.data if trace.marker.colorbar.tickvals]
    owners = [
        x
        for x, each in ((0.755, right), (0.245, left))
        if any(one.marker.colorbar.tickvals for one in each.data)
    ]
    for bar, x in zip(bars, owners, strict=True):
        bar.update(
            orientation="h",
            x=x,
            xanchor="center",
            y=0,
            yanchor="top",
            len=0.42,
            thickness=14,
            title_side="bottom",
        )
    for axis, title in zip(("x2", "x"), titles, strict=True):
        text = "<br>".join(map(literal, textwrap.wrap(title, 45)))
        place = {
            "x": 0,
            "y": 1,
            "xref": f"{axis} domain",
            "yref": "paper",
            "xanchor": "left",
            "yanchor": "top",
        }
        figure.add_annotation(text=f"<b>{text}</b>", showarrow=False, align="left", font_size=12, **place)
    hidden = {"visible": False}
    return figure.update_layout(
        xaxis_domain=[0.51, 1], xaxis2=hidden | {"domain": [0, 0.49]}, yaxis2=hidden | {"anchor": "x2"}
    )


def _beside(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """A short way to the right of each arc, so that the two arcs of a pair both show their costs."""
    steps = ends - starts
    return 0.03 * steps[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)


def _segments(scene: Scene, ends: Sequence[Any]) -> dict[str, np.ndarray]:
    """The coordinates of a line that joins these nodes in pairs."""
    points = scene.points[np.reshape(ends, (-1, 2))]
    x, y = np.hstack([points, np.full((len(points), 1, 2), np.nan)]).reshape(-1, 2).T
    return {"x": x, "y": y}


def _add_legend(figure: go.Figure, look: Paint) -> None:
    nowhere = {"x": [None], "y": [None], "mode": "markers"}
    entries = [(name, str(tone), {"color": look.palette[tone]}) for tone, name in enumerate(look.classes)]
    entries += [(name, "shapes", {"color": GREY, "symbol": _SYMBOLS[shape]}) for shape, name in look.shapes]
    for name, group, marker in entries:
        figure.add_scatter(
            **nowhere, name=literal(name), legendgroup=group, showlegend=True, marker=marker | {"size": 11}
        )
    if look.scale:
        ticks = dict(zip(("tickvals", "ticktext"), zip(*look.scale["ticks"], strict=True), strict=True))
        scale = {"color": [0], "cmin": 0, "cmax": 1, "colorscale": look.palette[:-1]}
        title = literal(look.scale["title"]) + (
            f"<br><sup>{note}</sup>" if (note := look.scale["note"]) else ""
        )
        bar = {"title": title, "len": 0.55, "y": 0, "yanchor": "bottom", **ticks}
        figure.add_scatter(**nowhere, showlegend=False, marker=scale | {"colorbar": bar})
