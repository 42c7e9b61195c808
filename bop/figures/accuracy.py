"""Charts that compare the methods."""

import zlib
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from bop.classifiers.registry import BOP, METHODS, PLUS
from bop.evaluation.protocol import in_tenths
from bop.evaluation.standing import Standing
from bop.evaluation.tables import label_counts
from bop.figures.style import ACCENT, GREY, PERCENT_AXIS, finished, literal, short
from bop.graph.labels import in_reading_order
from bop.support.phrases import percent

_COLOURS = (
    ACCENT,
    "#E69F00",
    "#56B4E9",
    "#009E73",
    "#CC79A7",
    "#0072B2",
    GREY,
    "#D55E00",
    "#A5A65E",
    "#A0603C",
    "#E0457B",
    "#8A6D00",
    "#3C7F9E",
)
_OWN_COLOURS = (
    "#12B5C0",
    "#7FA800",
    "#B8860B",
    "#C2185B",
    "#A0522D",
    "#FF6F61",
    "#C83CC8",
)  # For users' methods
_FAR_POINTS, _FAR_TIMES = (
    10,
    3,
)  # A gap dwarfs the rest beyond so many points, and so many times their median.
_MARKERS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star", "x", "cross")


def method_style(name: str) -> dict[str, Any]:
    """A method's colour and marker, the same in every chart."""
    place = _place(name)
    tint = _COLOURS[place] if name in METHODS else _OWN_COLOURS[place % len(_OWN_COLOURS)]
    return {"color": tint, "symbol": _MARKERS[place % len(_MARKERS)]}


def _place(name: str) -> int:
    """A user's method may come from a table alone, so its name decides its look."""
    return (
        list(METHODS).index(name)
        if name in METHODS
        else len(METHODS) + zlib.crc32(name.encode(errors="replace")) % 840
    )


def named(method: str) -> str:
    """A method's name, marked if it is not the paper's."""
    return METHODS[method].caption if method in METHODS else f"{method} (yours)"


def standing_bars(rows: Mapping[str, Standing], chosen: Standing | None, title: str) -> go.Figure:
    """Each accuracy with its interval, under its row's text, as a figure to save."""
    scored = [(text, entry, entry.accuracy) for text, entry in rows.items() if entry.accuracy is not None]
    bars = go.Bar(
        x=[accuracy for *_, accuracy in scored],
        y=[f"{text}  {accuracy:.1%} " for text, _, accuracy in scored],
        orientation="h",
        marker_color=[ACCENT if entry is chosen else GREY for _, entry, _ in scored],
        error_x={
            "array": [entry.interval[1] - accuracy for _, entry, accuracy in scored],
            "arrayminus": [accuracy - entry.interval[0] for _, entry, accuracy in scored],
        },
    )
    axes = {"xaxis": {"range": [0, 1], **PERCENT_AXIS}, "yaxis": {"autorange": "reversed"}}
    return finished(
        go.Figure(bars),
        460,
        title=title,
        margin_t=50,
        margin_r=30,
        width=860,
        template="plotly_white",
        **axes,
    )


def rate_curves(summary: pd.DataFrame, title: str = "Labelling rate") -> go.Figure:
    """Accuracy against labelling rate, with confidence bands where there are several runs."""
    figure, trailing = go.Figure(), far_behind(summary)
    for name, rows in summary.sort_values("rate").groupby("method", sort=False):
        style, rank = method_style(str(name)), _place(str(name))
        shared = {"legendgroup": name, "legendrank": rank, "yaxis": "y2" if name in trailing else "y"}
        if len(band := rows.dropna(subset="low")):
            outline = {"x": [*band["rate"], *band["rate"][::-1]], "y": [*band["high"], *band["low"][::-1]]}
            figure.add_scatter(
                **outline,
                fill="toself",
                fillcolor=style["color"],
                opacity=0.15,
                mode="none",
                hoverinfo="skip",
                showlegend=False,
                **shared,
            )
        figure.add_scatter(
            x=rows["rate"],
            y=rows["accuracy"],
            name=literal(named(str(name))),
            **shared,
            mode="lines+markers",
            cliponaxis=False,
            marker={**style, "size": 9},
            line={"color": style["color"], "width": 4 if name in (BOP, PLUS) else 1.8},
            hovertemplate="%{y:.1%}",
        )
    axis = rate_axis(summary, title)
    for change in protocol_changes(summary):
        figure.add_shape(change | {"yref": "paper"})
    figure.update_shapes(label={"xanchor": "center", "yanchor": "bottom"})  # Above the curves.
    if trailing:
        low, high = summary.loc[summary["method"].isin(trailing), "accuracy"].agg(["min", "max"])
        strip = {"domain": [0, 0.14], "range": [max(low - 0.04, 0), high + 0.04], "nticks": 3, **PERCENT_AXIS}
        ahead = summary[~summary["method"].isin(trailing)]
        floor = max(
            ahead[["low", "accuracy"]].min(axis=None) - 0.01, high + 0.04
        )  # A wide band is cut off here.
        ceiling = min(ahead[["high", "accuracy"]].max(axis=None) + 0.01, 1)
        figure.update_layout(
            yaxis_range=[floor, ceiling], yaxis_domain=[0.22, 1], yaxis2=strip, xaxis_anchor="y2"
        )
        paper = {"xref": "paper", "yref": "paper", "showarrow": False, "font": {"color": GREY, "size": 12}}
        figure.add_annotation(x=0, y=0.18, yanchor="middle", text="The axis is broken here", **paper)
    return finished(
        figure, 470, xaxis=axis, yaxis={"title": "Accuracy", **PERCENT_AXIS}, hovermode="x unified"
    )


def rate_axis(summary: pd.DataFrame, title: str = "Labelling rate") -> dict[str, Any]:
    """Rates such as 1% and 2% would crowd each other, so beside one of those all are evenly spaced."""
    rates, counts = sorted(summary["rate"].unique().tolist()), label_counts(summary.round({"labels": 0}))
    axis = {"title": title, "tickvals": rates, "tickformat": "~%"}
    if all(map(in_tenths, rates)):
        return axis
    texts = [percent(rate) + (f"<br>({counts[rate]})" if rate in counts else "") for rate in rates]
    spaced = {
        "type": "category",
        "categoryorder": "array",
        "categoryarray": rates,
        "ticktext": texts,
        "tickangle": 0,
    }
    return axis | spaced | {"title": f"{title} (labels)" if counts else title}


def protocol_changes(summary: pd.DataFrame) -> list[dict[str, Any]]:
    """A dotted line for `rate_axis` between each rate in tenths and a neighbour that is not."""
    kinds = list(map(in_tenths, sorted(summary["rate"].unique())))
    places = [place + 0.5 for place, (left, right) in enumerate(pairwise(kinds)) if left != right]
    line = {"type": "line", "y0": 0, "y1": 1, "line": {"color": GREY, "width": 1.5, "dash": "dot"}}
    label = {
        "text": "protocol changes",
        "textposition": "end",
        "textangle": 0,
        "xanchor": "left",
        "yanchor": "top",
        "font": {"size": 11},
    }
    return [  # Several labels would overlap.
        line | {"x0": place, "x1": place} | ({"label": label} if place == places[0] else {})
        for place in places
    ]


def far_behind(summary: pd.DataFrame) -> list[str]:
    """The methods so far below all the others that one axis would squeeze those together."""
    spans = summary.groupby("method")["accuracy"].agg(["min", "max"]).sort_values("max")
    for count in (1, 2)[: len(spans) - 1]:
        if spans["min"].iloc[count:].min() - spans["max"].iloc[count - 1] > 0.15:
            return spans.index[:count].tolist()
    return []


def _points(gap: float) -> str:
    """A gap in points. One that is tiny but not zero may be significant, so it keeps a digit."""
    if round(gap, 12) == 0:
        return "0"
    return f"{100 * gap:+.1g}" if abs(gap) < 0.00095 else f"{100 * gap:+.{int(abs(gap) < 0.0995)}f}"


def gap_bars(leads: pd.DataFrame, method: str, tested: bool) -> go.Figure:
    """How far one method is ahead of each other, marked where significant if that is to be `tested`.

    `leads` is the table of `statistics.leads`. A gap that dwarfs the rest runs off the axis, and says so.
    """
    points = 100 * leads.sort_values("lead")
    gaps, ends = points["lead"], points[["low", "high"]]
    verdicts = ((points["low"] > 0).astype(int) - (points["high"] < 0).astype(int)) * tested
    is_far = gaps.abs() > max(_FAR_POINTS, _FAR_TIMES * gaps.abs().median())
    near = points[~is_far].fillna(0)
    low, high = min(near.min(axis=None), 0), max(near.max(axis=None), 0)
    room = 0.08 * max(high - low, 1)
    low, high = low - room * (1 + (gaps[is_far] < 0).any()), high + room * (1 + (gaps[is_far] > 0).any())
    above, below = ((ends[end] - gaps).abs().where(~is_far).fillna(0).tolist() for end in ("high", "low"))
    names = [
        f"{short(named(name))} <b>{_points(gap / 100)}{'*' if verdict else ''}</b> "
        for name, gap, verdict in zip(points.index, gaps, verdicts, strict=True)
    ]
    bars = go.Bar(
        x=gaps.clip(low, high).tolist(),
        y=names,
        orientation="h",
        marker_color=verdicts.map({1: "#5FA8DC", 0: GREY, -1: "#E8964F"}).tolist(),
        error_x={"array": above, "arrayminus": below, "thickness": 1.5, "width": 0},
        text=[
            "" if not far else "off the axis ▸" if gap > 0 else "◂ off the axis"
            for gap, far in zip(gaps, is_far, strict=True)
        ],
        textposition="inside",
        textfont_color="#1B1D22",
        hoverinfo="skip",
    )
    across = {"title": f"Points by which {short(method)} is ahead", "range": [low, high], "zeroline": True}
    return finished(go.Figure(bars), 360, xaxis=across, yaxis={"autorange": "reversed"})


def significance_map(tests: pd.DataFrame, tested: bool = True) -> go.Figure:
    """Row against column: the gap in accuracy, coloured where it is significant if that is to be `tested`."""
    names = list(tests["method"].unique())
    gap, wins, p = (
        tests.pivot(index="method", columns="rival", values=column)
        .loc[names, names]
        .astype(float)
        .fillna(0)
        .to_numpy()
        for column in ("difference", "wins", "p_value")
    )
    off, wins = ~np.eye(len(names), dtype=bool), wins * tested
    text = np.where(
        off,
        np.char.add(
            np.vectorize(_points, otypes=[str])(gap),
            np.where(wins + wins.T > 0, "*", ""),
        ),
        "",
    )
    hover = [
        [
            f"{literal(a)} better than {literal(b)}: p = {p[i, j]:.2g}" if i != j and tested else ""
            for j, b in enumerate(names)
        ]
        for i, a in enumerate(names)
    ]
    scale = [[0, "#F2B27E"], [0.5, "#EDEEF0"], [1, "#86BDE6"]]
    return _heat_map(
        wins - wins.T, list(map(named, names)), names, text, hover, colorscale=scale, zmin=-1, zmax=1
    )


def wins_map(tests: pd.DataFrame) -> go.Figure:
    """On how many graphs the row is significantly better than the column."""
    names = list(tests["method"].unique())
    wins = (
        tests.pivot_table("wins", "method", "rival", "sum", fill_value=0)
        .loc[names, names]
        .to_numpy(dtype=int)
    )
    text = np.where(np.eye(len(names), dtype=bool), "", wins.astype(str))
    hover = [
        [f"{literal(a)} beats {literal(b)} on {wins[i, j]}" if i != j else "" for j, b in enumerate(names)]
        for i, a in enumerate(names)
    ]
    return _heat_map(
        wins, list(map(named, names)), names, text, hover, colorscale=[[0, "#EDEEF0"], [1, "#5FA8DC"]], zmin=0
    )


def confusion_map(counts: np.ndarray, classes: list[Any]) -> go.Figure:
    """True class against predicted class, as shares of each true class."""
    order = [classes.index(name) for name in in_reading_order(classes)]
    counts, classes = counts[order][:, [*order, -1]], [classes[at] for at in order]
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    columns = [*classes, "unreached"][: len(classes) + bool(counts[:, -1].any())]
    shares = shares[:, : len(columns)]
    text = np.where((shares >= 0.005) & (len(classes) <= 15), np.char.mod("%.0f", 100 * shares), "")
    hover = [
        [f"{literal(a)} taken for {literal(b)}: {counts[i, j]:,}" for j, b in enumerate(columns)]
        for i, a in enumerate(classes)
    ]
    figure = _heat_map(
        shares, classes, columns, text, hover, colorscale=[[0, "#EDEEF0"], [1, "#5FA8DC"]], zmin=0, zmax=1
    )
    return figure.update_layout(xaxis_title="Predicted, in % of the true class", yaxis_title="True")


def _heat_map(
    z: np.ndarray, rows: list[Any], columns: list[Any], text: np.ndarray, hover: list[list[str]], **style: Any
) -> go.Figure:
    cells = go.Heatmap(
        z=z,
        text=text,
        texttemplate="%{text}",
        textfont={"color": "#1B1D22"},  # Without a size, Plotly fits the numbers to their cells.
        hovertext=hover,
        hoverinfo="text",
        showscale=False,
        xgap=2,
        ygap=2,
        **style,
    )

    def axis(names: list[Any]) -> dict[str, Any]:
        return {
            "tickvals": list(range(len(names))),
            "ticktext": [short(name, 18) for name in names],
            "showgrid": False,
            "zeroline": False,
        }

    return finished(
        go.Figure(cells),
        400,
        # Slanted headings would run off the right edge.
        xaxis={
            **axis(columns),
            "side": "top",
            "tickangle": -90 if len(columns) * (1 + max(map(len, map(str, columns)))) > 30 else 0,
        },
        yaxis={**axis(rows), "autorange": "reversed"},
    )
