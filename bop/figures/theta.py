"""Charts over the range of θ. The browser moves the first line, and the trace `current`, with the slider."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from bop.classifiers.method import Method
from bop.evaluation.best_theta import BAND
from bop.evaluation.sweep import is_decade
from bop.figures.accuracy import method_style
from bop.figures.style import ACCENT, GREY, PERCENT_AXIS, colour, finished, literal, mark, short
from bop.graph.labels import class_codes
from bop.support.phrases import number

_BELOW = {"orientation": "h", "y": 0, "yref": "container", "yanchor": "bottom", "x": 0, "font_size": 12}
_DASHES = ("solid", "dash", "dot", "dashdot")


def accuracy_curve(
    method: Method,
    curve: pd.DataFrame,
    own: pd.Series,
    baselines: Mapping[str, float],
    current: float,
    tuned: float | None,
) -> go.Figure:
    """A method's mean accuracy and its band, with this draw's `own`, and a level line for each rival.

    A baseline far below the rest starts hidden. The mean may still be empty.
    """
    span = list(curve.index.union(own.index))
    axis, hover = (
        parameter_axis(pd.Index(span), method.symbol),
        f"{literal(method.symbol)} = %{{x:g}}: %{{y:.1%}}",
    )
    figure, accuracy, thetas = go.Figure(), curve["mean"], list(curve.index)
    figure.add_scatter(
        x=thetas,
        y=list(accuracy),
        name=f"{literal(method.name)}'s mean",
        mode="lines",
        line={"color": ACCENT, "width": 4},
        hovertemplate=hover,
    )
    figure.add_scatter(
        x=thetas + thetas[::-1],
        y=[*curve["high"], *curve["low"][::-1]],
        name=f"middle {BAND[1] - BAND[0]:.0%}",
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
        hovertemplate=hover,
    )
    for place, (name, level) in enumerate(baselines.items()):
        figure.add_scatter(
            x=[span[0], span[-1]],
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
        cliponaxis=False,
        showlegend=False,
        hoverinfo="skip",
    )
    _mark(figure, axis, current, "current", "solid")
    if tuned is not None:
        _mark(
            figure,
            axis,
            tuned,
            "tuned on this draw",
            "dot",
            y=0,
            xanchor="left" if tuned < np.median(span) else "right",
        )
    drawn = [y for trace in figure.data if trace.visible != "legendonly" for y in trace.y]
    room = {"include": min(drawn) - 0.1 * (max(drawn) - min(drawn))}  # For the note under the lowest line
    return finished(
        figure,
        470,
        xaxis=axis,
        yaxis=PERCENT_AXIS | {"autorangeoptions": PERCENT_AXIS["autorangeoptions"] | room},
        legend=_BELOW,
    )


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
    _mark(figure, parameter_axis(table.index), current, "current", "solid")
    return finished(
        figure,
        420,
        xaxis=parameter_axis(table.index),
        yaxis={"title": title, **(PERCENT_AXIS if form.endswith("%") else {})},
        legend=_BELOW,
        showlegend=True,
        margin_l=66,
    )


def class_strips(table: pd.DataFrame, classes: list[Any], truth: pd.Series, symbol: str) -> go.Figure:
    """A strip for each node, in the colour of its class at each θ, with a cross where that is wrong."""
    codes = np.array([class_codes(row, classes) % (len(classes) + 1) for _, row in table.iterrows()])
    tints = [*map(colour, range(len(classes))), GREY]
    scale = [[(code + side) / len(tints), tint] for code, tint in enumerate(tints) for side in (0, 1)]
    names = [*map(literal, classes), "unreached"]
    hover = [
        [
            f"{literal(node)}<br>{literal(symbol)} = {number(theta)}: {names[code]}"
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
    named = parameter_axis(table.columns)["tickvals"]
    decades = [place for place, theta in enumerate(table.columns) if theta in named]
    return finished(
        figure,
        130 + 22 * len(table),
        xaxis={
            "title": literal(symbol),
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


def parameter_axis(values: pd.Index, symbol: str = "θ") -> dict[str, Any]:
    """Logarithmic if the values span more than two decades."""
    is_log = 0 < 100 * values.min() < values.max()
    ticks = list(filter(is_decade, values)) if is_log else list(values)
    ticks = ticks[:: 1 + (len(ticks) > 5)]
    kind = "log" if is_log else "linear"
    return {"type": kind, "title": literal(symbol), "tickvals": ticks, "ticktext": list(map(number, ticks))}


def _mark(figure: go.Figure, axis: dict[str, Any], value: float, text: str, dash: str, **label: Any) -> None:
    x = np.log10(value) if axis["type"] == "log" else value
    mark(figure, value, text, {"color": GREY, "width": 1.5, "dash": dash}, x=x, **label)
