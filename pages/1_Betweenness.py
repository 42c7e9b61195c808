"""Betweenness: how much each node lies between all others or between two classes, and how critical it is."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

import bop
from bop.dashboard import frame, graph_view, live, parts, picture
from bop.dashboard.panels import controls, selection
from bop.dashboard.panels.controls import Study
from bop.dashboard.state import settings
from bop.evaluation.ranking import ranks
from bop.figures import paint, scales
from bop.figures.measures import against
from bop.figures.scene import Scene
from bop.graph import Graph
from bop.graph.labels import digest
from bop.support.limits import MAX_CRITICALITY_NODES
from bop.support.phrases import number

CHOICES = {"all": "Between all nodes", "classes": "Between two classes", "criticality": "Criticality"}
CRITICALITY = "Criticality"


def measured(graph: Graph, labels: pd.Series, name: str, pair: list[Any], theta: float) -> pd.Series:
    if name == paint.GROUP:
        return bop.group_betweenness(
            graph, graph.nodes[labels == pair[0]], graph.nodes[labels == pair[1]], theta
        )
    return (bop.criticality if name == CRITICALITY else bop.betweenness)(graph, theta)


def choose(study: Study, classes: list[Any]) -> tuple[str, list[Any]]:
    """The name of the measure, and its two classes if it has any."""
    choice = st.radio("Show", list(CHOICES), format_func=CHOICES.__getitem__, **settings.bound("paths"))
    if choice == "classes" and len(classes) >= 2:
        source = st.selectbox("From", **settings.one_of("from", classes))
        target = st.selectbox("To", **settings.one_of("to", [name for name in classes if name != source]))
        st.caption("Each node's share of the paths from any node of the first class to any of the second.")
        return paint.GROUP, [source, target]
    if choice == "criticality" and len(study.graph) <= MAX_CRITICALITY_NODES:
        st.caption(
            "How much the paths between all other nodes change when a node is deleted. "
            "This goes beyond the paper, after Lebichot and Saerens (2018)."
        )
        return CRITICALITY, []
    if choice == "classes":
        st.info("Group betweenness needs labelled nodes of two classes.")
    elif choice == "criticality":
        controls.offer_subgraph(study, CRITICALITY, MAX_CRITICALITY_NODES)
    st.caption("Each pair of nodes shares one point among the nodes on its paths, by the paths' weight.")
    return "Betweenness", []


def frame_at(
    study: Study,
    scene: Scene,
    labels: pd.Series,
    name: str,
    pair: list[Any],
    theta: float,
    _: int | None = None,
) -> live.Frame:
    values = measured(study.graph, labels, name, pair, theta)
    title = f"Estimated {name.lower()}" if study.large else name
    scale = scales.around_mean(values, scales.percent if pair else scales.amount)
    look = paint.sized(paint.by_value(scene, values, title, scale), scene, values, title.lower())
    look.title = f"θ = {number(theta)}"
    return live.Frame(paint.grouped(look, scene, labels, *pair) if pair else look)


def plot(graph: Graph, measures: dict[str, pd.Series]) -> None:
    def picked() -> None:
        points = st.session_state["against"]["selection"]["points"]
        selection.select(graph, [point["point_index"] for point in points if point["curve_number"] == 0][:1])

    figure = against(measures[CRITICALITY], measures["Betweenness"], selection.selected(graph))
    parts.chart(figure, "criticality", "against", on_select=picked, selection_mode="points")


def listing(study: Study, labels: pd.Series, measures: dict[str, pd.Series], height: int) -> None:
    columns = {name.lower(): values for name, values in measures.items()}
    first = next(iter(columns))
    table = pd.DataFrame({"rank": ranks(columns[first]).astype(int), **columns})
    table = table.assign(**{"class": labels}) if labels.count() else table
    table.insert(1, "node", table.index)
    table = table.reset_index(drop=True).sort_values("rank", kind="stable")
    typed = st.text_input(
        "Search the table",
        placeholder="Search the table",
        label_visibility="collapsed",
        **settings.bound("search"),
    ).strip()
    found = table[
        table["node"].str.contains(typed, case=False, regex=False) | (labels.to_numpy()[table.index] == typed)
    ]
    formats = {
        "rank": st.column_config.NumberColumn(width=42),
        "node": st.column_config.TextColumn(width=150 if len(columns) == 1 else 85),
        "class": st.column_config.TextColumn(width=90),
        "betweenness": st.column_config.NumberColumn(format="%.1f", width=95),
        "group betweenness": st.column_config.NumberColumn("group", format="percent", width=65),
        "criticality": st.column_config.NumberColumn(format="%.3g", width=80),
    }
    st.dataframe(found.fillna({"class": ""}), hide_index=True, height=height, column_config=formats)
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.download(
            "Every node, as CSV", table[[*table.columns.drop(list(columns)), *columns]], "betweenness"
        )
        st.caption(
            f"{len(found):,} of {len(table):,} nodes. "
            + ("These are estimates." if study.large else "Click a heading to sort.")
        )


with frame.page("Betweenness"):
    study = controls.sidebar(rate=False)
    graph = study.graph
    labels = graph.labels.where(study.revealed.isna(), study.revealed)
    with st.sidebar:
        name, pair = choose(study, [name for name in study.classes if (labels == name).any()])
    measures = {each: measured(graph, labels, each, pair, study.theta) for each in (name, "Betweenness")}
    if pair and not measures[name].any():
        st.sidebar.info("No path leads from the first class to the second through another node.")

    left, right = st.columns([54, 46], gap="medium")
    with left:
        selection.finder(graph)
        scene = picture.scene(study)
        make = partial(frame_at, study, scene, labels, name, pair)
        look = make(study.theta).paint
        look.hover = paint.hover(scene, graph, None, dict(measures))
        ahead = name != CRITICALITY or len(graph) <= live.QUICK_NODES
        following = live.Live(graph, (name, scene.key, digest(labels), pair), make, study.theta, ahead=ahead)
        graph_view.show(scene, look, live=following, **selection.for_view(graph))

    with right, st.container(key="settled_table_theta"):
        if name == CRITICALITY:
            plot(graph, measures)
        listing(study, labels, measures, 250 if name == CRITICALITY else 540)
