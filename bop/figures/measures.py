"""One measure of the nodes against another."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from bop.figures.style import ACCENT, finished, literal


def against(up: pd.Series, across: pd.Series, selected: Sequence[int], follows: bool = False) -> go.Figure:
    """A point for each node, which carries its name, and a ring around those at the positions `selected`.

    If it `follows` the slider, the browser gives its points the `heights` of the frame on screen.
    """
    points = go.Scatter(
        x=across.tolist(),
        y=up.tolist(),
        mode="markers",
        marker={"color": ACCENT, "size": 9 if len(up) < 500 else 6, "opacity": 0.65},
        cliponaxis=False,
        customdata=up.index.tolist(),
        hovertext=[literal(name) for name in up.index],
        hoverinfo="text",
        uid="follows" if follows else None,
    )
    rings = go.Scatter(
        x=across.iloc[list(selected)].tolist(),
        y=up.iloc[list(selected)].tolist(),
        mode="markers",
        marker={"symbol": "circle-open", "color": "#E0457B", "size": 20, "line_width": 3},
        hoverinfo="skip",
        meta=list(selected),
        cliponaxis=False,
    )
    axis = {"rangemode": "normal" if follows else "tozero", "exponentformat": "e", "fixedrange": True}
    return finished(
        go.Figure([points, rings]),
        290,
        showlegend=False,
        margin_l=70,
        xaxis={"title": str(across.name).capitalize(), **axis},
        yaxis={"title": str(up.name).capitalize(), **axis},
    )
