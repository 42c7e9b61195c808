"""Betweenness: how much each node lies between all others or between two classes, and how critical it is."""

from typing import Any

import pandas as pd
import streamlit as st

import bop
from bop.dashboard import mount, parts, widgets
from bop.dashboard.panels import controls
from bop.evaluation.ranking import ranks
from bop.figures import paint, scales
from bop.figures.measures import against
from bop.support.limits import MAX_CRITICALITY_NODES
from bop.support.phrases import number
from bop.viewer.study import Study
from bop.viewer.view import QUICK_NODES, Frame, View

CHOICES = {"all": "Between all nodes", "classes": "Between two classes", "criticality": "Criticality"}
CRITICALITY = "Criticality"


def measured(study: Study, name: str, pair: list[Any]) -> dict[str, pd.Series]:
    """The measure of this name, and then the betweenness."""
    graph, measures = study.graph, {}
    if name == paint.GROUP:
        groups = [graph.nodes[study.known == each] for each in pair]
        measures[name] = bop.group_betweenness(graph, groups[0], groups[1], study.theta)
    elif name == CRITICALITY:
        measures[name] = bop.criticality(graph, study.theta)
    return measures | {"Betweenness": bop.betweenness(graph, study.theta)}


def choose(study: Study, classes: list[Any]) -> tuple[str, list[Any]]:
    """The name of the measure, and its two classes if it has any."""
    choice = st.radio("Show", **widgets.choice("paths", CHOICES))
    if choice == "classes" and len(classes) >= 2:
        source = st.selectbox("From", **widgets.choice("from_", classes))
        target = st.selectbox("To", **widgets.choice("to", [name for name in classes if name != source]))
        st.caption("How much each node lies on the paths from the first class's known nodes to the second's.")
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
    st.caption("Each start and end share one point among the nodes between them, by the paths' weight.")
    return "Betweenness", []


def by_measure(study: Study, name: str, pair: list[Any]) -> Frame:
    scene, measures = study.scene, measured(study, name, pair)
    values, title = measures[name], f"Estimated {name.lower()}" if study.large else name
    scale = scales.around_mean(values, scales.percent if pair else scales.amount)
    look = paint.sized(paint.by_value(scene, values, title, scale), scene, values, title.lower())
    look.title, look.hover = f"θ = {number(study.theta)}", paint.hover(scene, study.graph, None, measures)
    return Frame(paint.grouped(look, scene, study.known, *pair) if pair else look)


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
        **widgets.setting("search"),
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


def main() -> None:
    study = controls.sidebar(rate=False)
    if controls.say_if_empty(study):
        return
    labels = study.known
    with st.sidebar:
        name, pair = choose(study, [name for name in study.classes if (labels == name).any()])

    left, right = st.columns([54, 46], gap="medium")
    with left:
        controls.finder(study)
        costly = name == CRITICALITY and len(study.graph) > QUICK_NODES
        mount.show(View(study, by_measure, (name, pair), costly))

    measures = measured(study, name, pair)
    if pair and not measures[name].any():
        st.sidebar.info("No path leads from the first class to the second through another node.")
    with right, st.container(key="for_theta"):
        if name == CRITICALITY:
            figure = against(measures[CRITICALITY], measures["Betweenness"], study.selected)
            mount.chart(figure, "criticality")
            controls.more_settings()
        listing(study, labels, measures, 250 if name == CRITICALITY else 540)


main()
