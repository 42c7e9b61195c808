"""Scenes and their paint as one Plotly figure for print, which needs no dashboard.

One panel is sized for a journal's column and a row for its page. The text then prints at about 7 points.
"""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from bop.figures.marks import SYMBOLS, Panel, traces_of
from bop.figures.paint import Paint
from bop.figures.style import GREY, literal, short

COLUMN_WIDTH, _TEXT, _LINE = 560, 16, 22  # In pixels
_LETTER = 0.56 * _TEXT  # The mean width of one
_SIDE, _GAP, _BAR, _SWATCH = 8, 16, 92, 46  # Margin; between panels; a colour bar; a legend's symbol
_IN_A_ROW = 4
_FULL_SIZE = 700  # The width of a panel at which nodes are as large as on screen


def still(panels: Sequence[Panel], caption: str = "", width: int | None = None) -> go.Figure:
    """The panels in rows, with one legend. They share a colour bar if they have the same scale."""
    across = min(len(panels), _IN_A_ROW)
    width, rows = width or COLUMN_WIDTH * min(across, 2), -(-len(panels) // across)
    each = (width - 2 * _SIDE - _GAP * (across - 1)) / across
    high = each / float(np.clip(panels[0].scene.proportions or 4 / 3, 0.8, 2.5))
    titles = [_wrapped(panel.title, each / 1.12) for panel in panels]  # Bold letters are wider.
    above = _LINE * max(map(len, titles)) + _SIDE
    inner = width - 2 * _SIDE, rows * (high + above) - above
    figure = go.Figure()
    for place, (panel, title) in enumerate(zip(panels, titles, strict=True)):
        left, top = place % across * (each + _GAP), inner[1] - place // across * (high + above)
        domains = np.clip(
            [np.array([left, left + each]) / inner[0], np.array([top - high, top]) / inner[1]], 0, 1
        )
        _add_panel(
            figure, panel, str(place + 1) if place else "", domains.tolist(), title, np.array([each, high])
        )
    looks = [panel.look for panel in panels]
    below = _add_bars(figure, looks) + _add_legend(figure, looks, width)
    lines = _wrapped(caption, inner[0])
    margin = {"l": _SIDE, "r": _SIDE, "t": _LINE * len(lines) + above + _SIDE, "b": below + _SIDE}
    heading = {
        "text": "<br>".join(lines),
        "font_size": _TEXT,
        "x": 0,
        "xref": "paper",
        "y": 1,
        "yanchor": "top",
    }
    return figure.update_layout(
        width=width,
        height=round(inner[1] + margin["t"] + margin["b"]),
        margin=margin,
        title=heading | {"pad_t": _LINE if lines[1:] else _SIDE},
        font_size=_TEXT,
        legend={
            "orientation": "h",
            "x": 0,
            "y": 0,
            "yref": "container",
            "yanchor": "bottom",
            "tracegroupgap": 0,
            "traceorder": "normal",
        },
        template="plotly_white",
        dragmode="pan",
    )


def caption_of(panel: Panel) -> str:
    """What a picture's sizes and edges mean, and what it leaves out."""
    look = panel.look
    keys = look.path_length, look.sized_by and f"Size: {look.sized_by}", look.flows_mean
    return " · ".join(filter(None, [look.title, *keys, panel.scene.caption, look.note]))


def _wrapped(text: str, width: float) -> list[str]:
    return [literal(line) for line in textwrap.wrap(text, max(int(width / _LETTER), 8))]


def _add_panel(
    figure: go.Figure,
    panel: Panel,
    suffix: str,
    domains: list[list[float]],
    title: list[str],
    box: np.ndarray,
) -> None:
    x, y = f"x{suffix}", f"y{suffix}"
    low, high = panel.scene.points.min(axis=0, initial=0), panel.scene.points.max(axis=0, initial=1)
    room = 0.09 if len(panel.named) else 0.05
    unit = box / (high - low + 2 * room)  # In pixels, along each axis
    if proportions := panel.scene.proportions:
        unit = min(unit[0], unit[1] * proportions) * np.array([1, 1 / proportions])
    pixels = box / 2 + unit * (panel.scene.points - (low + high) / 2)
    for trace in traces_of(panel, min(1, box[0] / _FULL_SIZE), pixels, box):
        is_listed = trace.showlegend and trace.name not in {each.name for each in figure.data}
        figure.add_trace(trace.update(xaxis=x, yaxis=y, showlegend=bool(is_listed)))
    xaxis, yaxis = (
        {"visible": False, "domain": domains[at], "range": [low[at] - room, high[at] + room], "anchor": other}
        for at, other in enumerate((y, x))
    )
    if panel.scene.proportions:
        yaxis |= {"scaleanchor": x, "scaleratio": 1 / panel.scene.proportions}
    figure.update_layout({f"xaxis{suffix}": xaxis, f"yaxis{suffix}": yaxis})
    if title:
        place = {"x": 0.5, "y": 1, "xref": f"{x} domain", "yref": f"{y} domain", "yanchor": "bottom"}
        figure.add_annotation(text=f"<b>{'<br>'.join(title)}</b>", showarrow=False, **place)


def _add_key(figure: go.Figure, **trace: Any) -> None:
    """A trace that draws nothing but its entry in the legend, or its colour bar."""
    figure.add_scatter(x=[None], y=[None], mode="markers", **trace)


def _add_bars(figure: go.Figure, looks: Sequence[Paint]) -> int:
    """One colour bar, or else one under each panel. Returns the height that this takes."""
    shaded = {place: look for place, look in enumerate(looks) if look.scale}
    is_shared = len({repr(look.scale) for look in shaded.values()}) == 1
    for place, look in list(shaded.items())[: 1 if is_shared else None]:
        assert look.scale
        values, texts = zip(*look.scale["ticks"], strict=True)
        title = literal("; ".join(filter(None, [look.scale["title"], look.scale["note"]])))
        bar = {"orientation": "h", "y": 0, "yanchor": "top", "thickness": 14, "tickangle": 0}
        bar |= {"x": 0.5 if is_shared else (place + 0.5) / len(looks), "len": 0.75 / min(len(looks), 2)}
        bar |= {"title": {"text": title, "side": "bottom"}, "tickvals": values, "ticktext": texts}
        scale = {"color": [0], "cmin": 0, "cmax": 1, "colorscale": look.palette[:-1], "colorbar": bar}
        _add_key(figure, showlegend=False, marker=scale)
    return _BAR * bool(shaded)


def _add_legend(figure: go.Figure, looks: Sequence[Paint], width: int) -> int:
    """The classes, then the shapes. Returns the height that the whole legend takes."""
    entries: dict[tuple[str, str], dict[str, Any]] = {}
    for look in looks:
        entries |= {
            (name, str(tone)): {"color": look.palette[tone]} for tone, name in enumerate(look.classes)
        }
    for look in looks:
        for shape, name in look.shapes:  # Each panel would count them differently.
            said = name.lstrip("0123456789, ") if looks[1:] else name
            entries[said, "shapes"] = {"color": GREY, "symbol": SYMBOLS[shape]}
    for (name, group), marker in entries.items():
        _add_key(
            figure,
            name=short(name, 50),
            legendgroup=group,
            showlegend=True,
            legendrank=1,
            marker=marker | {"size": 12},
        )
    widths = [_SWATCH + 0.9 * _LETTER * len(trace.name) for trace in figure.data if trace.showlegend]
    if sum(widths) <= width - 2 * _SIDE:
        return (_LINE + 2 * _SIDE) * bool(widths)
    # Plotly then sets them in columns as wide as the widest.
    return -(-len(widths) // max(int(width / max(widths)), 1)) * (_LINE + 3) + 2 * _SIDE
