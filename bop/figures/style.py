"""Colours and text that all figures share."""

import colorsys
import html
from typing import Any

import plotly.graph_objects as go

# Okabe and Ito's seven colours, and five more that were searched for to stay as far as possible from all
# the others under simulated protanopia, deuteranopia and tritanopia. None is grey, white or black.
PALETTE = (
    *("#E69F00", "#0072B2", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"),
    *("#F0E442", "#794228", "#A2F082", "#12F3FA", "#8F77F6", "#A5A65E"),
)
GREY = "#8C9096"
ACCENT = "#7B5CE0"
SCALE = "Viridis"
PERCENT_AXIS: dict[str, Any] = {"tickformat": "~%", "autorangeoptions": {"clipmin": 0, "clipmax": 1}}
"""Each tick gets the decimals that it needs, and the axis stays within the range of a share."""


def colour(number: int) -> str:
    """The colour of the class or series with this number."""
    if number < len(PALETTE):
        return PALETTE[number]
    red, green, blue = colorsys.hls_to_rgb(number * 0.618034 % 1, (0.38, 0.55, 0.7)[number % 3], 0.7)
    return f"#{round(255 * red):02X}{round(255 * green):02X}{round(255 * blue):02X}"


def literal(text: Any) -> str:
    """Text that Plotly shows as it stands, with no tag, template or formula in it."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def short(text: Any, length: int = 26) -> str:
    """`literal`, cut to fit an axis."""
    whole = str(text)
    return literal(whole if len(whole) <= length else whole[: length - 1] + "…")


def mark(figure: go.Figure, at: float, text: str, line: dict[str, Any], **label: Any) -> None:
    """A vertical line with its name on top. `label` overrides where the name goes."""
    figure.add_shape(type="line", x0=at, x1=at, y0=0, y1=1, yref="paper", line=line)
    figure.add_annotation(
        {"x": at, "y": 1, "yanchor": "bottom"} | label, yref="paper", showarrow=False, text=text
    )


def finished(figure: go.Figure, height: int, **layout: Any) -> go.Figure:
    """The figure with the dashboard's margins and type sizes."""
    figure.update_layout(
        height=height, margin={"l": 8, "r": 16, "t": 24, "b": 8}, font_size=14, dragmode=False
    )
    figure.update_xaxes(automargin=True, tickfont_size=13)
    figure.update_yaxes(automargin=True, tickfont_size=13)
    return figure.update_layout(**layout)
