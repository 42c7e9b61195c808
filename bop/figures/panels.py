"""Accuracy in a panel for each graph, as in the paper's figures."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from bop.catalogue.datasets import datasets
from bop.classifiers.registry import uses_paths
from bop.evaluation.statistics import summarise
from bop.evaluation.tables import is_sweep, symbol_of
from bop.figures.accuracy import far_behind, method_style, named, protocol_changes, rate_axis
from bop.figures.style import PERCENT_AXIS, colour, literal, short
from bop.figures.theta import parameter_axis
from bop.support.phrases import percent

_PANEL_HEIGHT, _PANEL_WIDTH = 300, 380


def panels(results: pd.DataFrame, columns: int = 3) -> go.Figure:
    """`results` is a table of `evaluate` or of `sweep`."""
    graphs = dict(list(results.groupby("graph", sort=False))) if "graph" in results else {"": results}
    swept, columns = is_sweep(results), min(columns, len(graphs))
    lines = {graph: _by_parameter(rows) if swept else _by_rate(rows) for graph, rows in graphs.items()}
    spans = {graph: _span(each, [] if swept else far_behind(each)) for graph, each in lines.items()}
    hidden = {
        graph: each.loc[each["accuracy"] < spans[graph][0], "method"].unique().tolist()
        for graph, each in lines.items()
    }
    rows, names = -(-len(graphs) // columns), list(pd.concat(lines.values())["line"].unique())
    titles = [_title(str(graph), hidden[graph]) for graph in graphs]
    figure = make_subplots(
        rows, columns, subplot_titles=titles, vertical_spacing=0.36 / rows, horizontal_spacing=0.2 / columns
    )
    listed: set[str] = set()
    for place, (graph, summary) in enumerate(lines.items()):
        at = {"row": place // columns + 1, "col": place % columns + 1}
        for name, line in summary.sort_values("x").groupby("line"):
            style = {"color": colour(names.index(name))} if swept else method_style(line["method"].iloc[0])
            trace = _trace(line, style).update(
                name=literal(name), legendgroup=name, legendrank=names.index(name)
            )
            figure.add_trace(trace.update(showlegend=name not in listed), **at)
            listed.add(str(name))
        ticks = pd.Index(sorted(summary["x"].unique()))
        for change in [] if swept else protocol_changes(summary):
            figure.add_shape(change | {"yref": "y domain"}, **at)
        figure.update_xaxes(
            parameter_axis(ticks, symbol_of(summary["method"].iloc[0])) if swept else rate_axis(summary), **at
        )
        figure.update_yaxes(
            PERCENT_AXIS | {"range": spans[graph], "title": None if place % columns else "Accuracy"}, **at
        )
    figure.data = sorted(figure.data, key=lambda trace: trace.legendrank)
    figure.update_annotations(font_size=14).update_xaxes(title_standoff=4)
    return figure.update_layout(
        height=_PANEL_HEIGHT * rows + 120,
        width=_PANEL_WIDTH * columns + 260,
        margin={"l": 70, "r": 20, "t": 60, "b": 60},
        template="plotly_white",
    )


def _span(summary: pd.DataFrame, left_out: list[str]) -> list[float]:
    shown = summary.loc[~summary["method"].isin(left_out), ["accuracy", "low", "high"]]
    return [max(shown.min(axis=None) - 0.01, 0), min(shown.max(axis=None) + 0.01, 1)]


def _by_rate(results: pd.DataFrame) -> pd.DataFrame:
    summary = summarise(results)
    return summary.assign(x=summary["rate"], line=summary["method"].map(named))


def _by_parameter(results: pd.DataFrame) -> pd.DataFrame:
    groups = results.groupby(["method", "parameter"], sort=False)
    summary = pd.concat(summarise(rows).assign(x=value) for (_, value), rows in groups)
    lines = [
        f"{named(name)}, {percent(rate)} labelled" for name, rate in summary[["method", "rate"]].to_numpy()
    ]
    return summary.assign(line=lines)


def _trace(line: pd.DataFrame, style: dict[str, Any]) -> go.Scatter:
    above, below = ((line[end] - line["accuracy"]).abs().fillna(0).tolist() for end in ("high", "low"))
    return go.Scatter(
        x=line["x"].tolist(),
        y=line["accuracy"].tolist(),
        error_y={"array": above, "arrayminus": below, "thickness": 1, "width": 2},
        mode="lines+markers",
        cliponaxis=False,
        marker=style | {"size": 7},
        line={"color": style["color"], "width": 3 if uses_paths(line["line"].iloc[0]) else 1.5},
        hovertemplate="%{y:.1%}",
    )


def _title(graph: str, hidden: list[str]) -> str:
    title = short(datasets()[graph].title if graph in datasets() else graph, 45) or "Accuracy"
    below = f"<br><sup>Below the axis: {literal(', '.join(hidden))}</sup>" if hidden else ""
    return f"<b>{title}</b>{below}"
