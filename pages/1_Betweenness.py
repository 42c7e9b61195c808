"""Betweenness: how much each node lies between all others or between two classes, and how critical it is."""

from typing import Any

import pandas as pd
import streamlit as st

import bop
from bop.dashboard import mount, widgets
from bop.dashboard.panels import controls, ranking
from bop.dashboard.panels.explore import exports
from bop.figures import paint, scales
from bop.figures.measures import against
from bop.support.limits import MAX_CRITICALITY_NODES
from bop.support.phrases import file_name, number
from bop.viewer import picture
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
    look = paint.by_value(scene, values, title, scales.stretched(values, is_share=bool(pair)))
    paint.sized(look, scene, values, title.lower())
    look.title, look.hover = f"θ = {number(study.theta)}", paint.hover(scene, study.graph, None, measures)
    look.note = scales.spread(values)
    if pair:
        picture.add_paths_between(paint.grouped(look, scene, study.known, *pair), study, *pair)
    return Frame(look)


def named(study: Study, name: str, pair: list[Any]) -> str:
    """For a download: the measure, any classes, and θ."""
    classes = ["from", pair[0], "to", pair[1]] if pair else []
    return exports.named(study, file_name(name.lower(), *classes, "theta", number(study.theta)))


def main() -> None:
    study = controls.sidebar(rate=False)
    if controls.say_if_empty(study):
        return
    labels = study.known
    with st.sidebar:
        name, pair = choose(study, [name for name in study.classes if (labels == name).any()])

    left, right = st.container(key="wide_betweenness").columns([48, 52], gap="small")
    with left:
        ranking.search_box(study)
        costly = name == CRITICALITY and len(study.graph) > QUICK_NODES
        view = View(study, by_measure, (name, pair), costly)
        mount.show(view, name=named(study, name, pair), reserve=197 if pair else 175)

    measures = measured(study, name, pair)
    if pair and not measures[name].any():
        st.sidebar.info("No path leads from the first class to the second through another node.")
    with right, st.container(key="for_theta"):
        if name == CRITICALITY:
            figure = against(measures[CRITICALITY], measures["Betweenness"], study.selected)
            mount.chart(figure, "criticality")
            controls.more_settings()
        ranking.listing(study, measures, named(study, name, pair), 300 if name == CRITICALITY else 600)


main()
