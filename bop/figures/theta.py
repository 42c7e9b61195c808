"""Charts over the range of θ. The browser moves the first line, and the trace `current`, with the slider."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from bop.evaluation.best_theta import BAND
from bop.evaluation.sweep import is_decade
from bop.figures.accuracy import method_style
from bop.figures.style import ACCENT, GREY, PERCENT_AXIS, colour, finished, literal, mark, short
from bop.graph.labels import class_codes
from bop.support.phrases import number

_BELOW = {"orientation": "h", "y": 0, "yref": "container", "yanchor": "bottom", "x": 0, "font_size": 12}
_DASHES = ("solid", "dash", "dot", "dashdot")


def accuracy_curve(
    curve: pd.DataFrame, own: pd.Series, baselines: Mapping[str, float], current: float, tuned: float | None
) -> go.Figure:
    """BoP's mean accuracy and its band against θ, with this draw's `own`, and a level line for each baseline.

    A baseline far below the rest starts hidden.
    """
    figure, accuracy, thetas = go.Figure(), curve["mean"], list(curve.index)
    figure.add_scatter(
        x=thetas,
        y=list(accuracy),
        name="BoP's mean",
        mode="lines",
        line={"color": ACCENT, "width": 4},
        hovertemplate="θ = %{x:g}: %{y:.1%}",
    )
    figure.add_scatter(
        x=thetas + thetas[::-1],
        y=[*curve["high"], *curve["low"][::-1]],
        name=f"middle {BAND[1] - BAND[0]:.0%} of draws",
        mode="none",
        fill="toself",
        fillcolor="rgba(123,92,224,0.2)",
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=list(own.index),
        y=list(own),
        name="this draw",
        mode="lines+markers",
        line={"color": ACCENT, "width": 1},
        marker_size=4,
        hovertemplate="θ = %{x:g}: %{y:.1%}",
    )
    for place, (name, level) in enumerate(baselines.items()):
        figure.add_scatter(
            x=[thetas[0], thetas[-1]],
            y=[level] * 2,
            name=f"{name} {level:.0%}",
            mode="lines",
            line={"color": method_style(name)["color"], "width": 1.5, "dash": _DASHES[1 + place % 3]},
            visible=True if level > accuracy.min() - 0.15 else "legendonly",
            hovertemplate="%{y:.1%}",
        )
    here = accuracy[accuracy.index == current]
    marker = {"color": ACCENT, "size": 15, "line": {"color": "#FFFFFF", "width": 2}}
    figure.add_scatter(
        x=list(here.index),
        y=list(here),
        uid="current",
        mode="markers",
        marker=marker,
        showlegend=False,
        hoverinfo="skip",
    )
    _mark(figure, current, "current", "solid")
    if tuned is not None:
        _mark(
            figure,
            tuned,
            "tuned on this draw",
            "dot",
            y=0,
            xanchor="left" if tuned < np.median(thetas) else "right",
        )
    return finished(figure, 470, xaxis=_axis(accuracy.index), yaxis=PERCENT_AXIS, legend=_BELOW)


def curves(table: pd.DataFrame, current: float, title: str, form: str) -> go.Figure:
    """A line over θ for each column."""
    figure = go.Figure()
    for place, (name, values) in enumerate(table.items()):
        line = {"color": colour(place), "width": 2.5, "dash": _DASHES[place % 4]}
        figure.add_scatter(
            x=table.index,
            y=values,
            name=short(name, 28),
            mode="lines",
            line=line,
            hovertemplate=f"θ = %{{x:g}}: %{{y:{form}}}",
        )
    _mark(figure, current, "current", "solid")
    return finished(
        figure,
        420,
        xaxis=_axis(table.index),
        yaxis={"title": title, **(PERCENT_AXIS if form.endswith("%") else {})},
        legend=_BELOW,
        showlegend=True,
        margin_l=66,
    )


def class_strips(table: pd.DataFrame, classes: list[Any], truth: pd.Series) -> go.Figure:
    """A strip for each node, in the colour of its class at each θ, with a cross where that is wrong."""
    codes = np.array([class_codes(row, classes) % (len(classes) + 1) for _, row in table.iterrows()])
    tints = [*map(colour, range(len(classes))), GREY]
    scale = [[(code + side) / len(tints), tint] for code, tint in enumerate(tints) for side in (0, 1)]
    names = [*map(literal, classes), "unreached"]
    hover = [
        [
            f"{literal(node)}<br>θ = {number(theta)}: {names[code]}"
            for theta, code in zip(table.columns, row, strict=True)
        ]
        for node, row in zip(table.index, codes, strict=True)
    ]
    true = class_codes(truth.reindex(table.index), classes)[:, None]
    crosses = np.where((true >= 0) & (codes != true), "×", "")
    cells = go.Heatmap(
        z=codes,
        zmin=-0.5,
        zmax=len(tints) - 0.5,
        colorscale=scale,
        showscale=False,
        ygap=2,
        text=crosses,
        texttemplate="%{text}",
        hovertext=hover,
        hoverinfo="text",
    )
    figure = go.Figure(cells)
    for code in np.unique(codes):
        figure.add_scatter(
            x=[None],
            y=[None],
            mode="markers",
            name=names[code],
            marker={"color": tints[code], "size": 12, "symbol": "square"},
        )
    decades = [place for place, theta in enumerate(table.columns) if is_decade(theta)]
    return finished(
        figure,
        130 + 22 * len(table),
        xaxis={
            "title": "θ",
            "tickvals": decades,
            "ticktext": [number(table.columns[place]) for place in decades],
        },
        yaxis={
            "tickvals": list(range(len(table))),
            "ticktext": [short(node) for node in table.index],
            "range": [len(table) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        },
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0},
        showlegend=True,
    )


def _axis(thetas: pd.Index) -> dict[str, Any]:
    ticks = list(filter(is_decade, thetas))
    ticks = ticks[:: 1 + (len(ticks) > 5)]
    return {"type": "log", "title": "θ", "tickvals": ticks, "ticktext": list(map(number, ticks))}


def _mark(figure: go.Figure, theta: float, text: str, dash: str, **label: Any) -> None:
    mark(figure, theta, text, {"color": GREY, "width": 1.5, "dash": dash}, x=np.log10(theta), **label)
