"""Charts over the range of θ. The browser moves the first line, and the trace `current`, with the slider."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from bop.evaluation.standing import Standing
from bop.evaluation.sweep import is_decade
from bop.figures.accuracy import method_style
from bop.figures.style import ACCENT, GREY, colour, finished, literal, mark, short
from bop.graph.labels import class_codes
from bop.support.phrases import number

_BELOW = {"orientation": "h", "y": 0, "yref": "container", "yanchor": "bottom", "x": 0, "font_size": 12}
_DASHES = ("solid", "dash", "dot", "dashdot")


def accuracy_curve(
    accuracy: pd.Series, baselines: list[Standing], current: float, tuned: float | None
) -> go.Figure:
    """BoP's accuracy against θ, over a level line for each baseline. One far below the rest starts hidden."""
    figure = go.Figure()
    figure.add_scatter(
        x=list(accuracy.index),
        y=list(accuracy),
        name="BoP",
        mode="lines+markers",
        line={"color": ACCENT, "width": 4},
        hovertemplate="θ = %{x:g}: %{y:.1%}",
    )
    for place, entry in enumerate(baselines):
        if entry.accuracy is not None:
            figure.add_scatter(
                x=accuracy.index[[0, -1]],
                y=[entry.accuracy] * 2,
                name=f"{entry.method} {entry.accuracy:.0%}",
                mode="lines",
                line={
                    "color": method_style(entry.method)["color"],
                    "width": 2,
                    "dash": _DASHES[1 + place % 3],
                },
                visible=True if entry.accuracy > accuracy.min() - 0.15 else "legendonly",
                hovertemplate="%{y:.1%}",
            )
    here = accuracy[accuracy.index == current]
    marker = {"color": ACCENT, "size": 18, "line": {"color": "#FFFFFF", "width": 2}}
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
        _mark(figure, tuned, "tuned", "dot", y=0, xanchor="left")
    return finished(figure, 470, xaxis=_axis(accuracy.index), yaxis={"tickformat": ".0%"}, legend=_BELOW)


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
        yaxis={"title": title, "tickformat": form},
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
