"""Betweenness: how much each node lies between all others or between two classes, and how critical it is."""

from typing import Any

import pandas as pd
import streamlit as st

from bop.dashboard import mount, widgets
from bop.dashboard.panels import controls, ranking
from bop.dashboard.panels.explore import exports
from bop.dashboard.state import session
from bop.evaluation import known_measures as known
from bop.figures.measures import against
from bop.support.limits import MAX_CRITICALITY_NODES
from bop.support.phrases import file_name, number
from bop.viewer.centrality import CRITICALITY, by_measure, chosen, labelled_classes, measured
from bop.viewer.study import Study
from bop.viewer.view import QUICK_NODES, View

CHOICES = {"all": "Between all nodes", "classes": "Between two classes", "criticality": "Criticality"}


def choose(study: Study) -> tuple[str, list[Any]]:
    """The name of the measure, and its two classes if it has any."""
    choice, classes = st.radio("Show", **widgets.choice("paths", CHOICES)), labelled_classes(study)
    name, pair = chosen(study)
    if pair:
        st.selectbox("From", **widgets.choice("from_", classes))
        st.selectbox("To", **widgets.choice("to", [each for each in classes if each != pair[0]]))
        st.caption("How much each node lies on the paths from the first class's known nodes to the second's.")
    elif name == CRITICALITY:
        st.caption(
            "How much the paths between all other nodes change when a node is deleted. "
            "This goes beyond the paper, after Lebichot and Saerens (2018)."
        )
    else:
        if choice == "classes":
            st.info("Group betweenness needs labelled nodes of two classes.")
        elif choice == "criticality":
            controls.offer_subgraph(study, CRITICALITY, MAX_CRITICALITY_NODES)
        st.caption("Each start and end share one point among the nodes between them, by the paths' weight.")
    return name, pair


def named(study: Study, name: str, pair: list[Any]) -> str:
    """For a download: the measure, any classes, and θ."""
    classes = ["from", pair[0], "to", pair[1]] if pair else []
    return exports.named(study, file_name(name.lower(), *classes, "theta", number(study.theta)))


def beside_the_known(study: Study, others: pd.DataFrame, between: pd.Series) -> None:
    """A scatter against one known measure, of the nodes that the picture has."""
    names, drawn = list(others), study.scene.nodes
    across = study.settings.against if study.settings.against in names else names[0]
    options = {name: f"Against {name}" for name in names}
    box = widgets.box("widget_against", options, across, lambda name: session.put(against=name))
    st.selectbox("Compare with", label_visibility="collapsed", **box)
    picked = [place for place, node in enumerate(drawn) if node in study.selected]
    mount.chart(against(between.iloc[drawn], others[across].iloc[drawn], picked, follows=True), "against")
    with st.container(key="sentence_for_theta"):
        st.markdown(known.resemblance(others, between, study.theta))


def main() -> None:
    study = controls.sidebar(rate=False)
    if controls.say_if_empty(study):
        return
    with st.sidebar:
        name, pair = choose(study)

    left, right = st.container(key="wide_betweenness").columns([48, 52], gap="small")
    with left:
        ranking.search_box(study)
        costly = name == CRITICALITY and len(study.graph) > QUICK_NODES
        view = View(study, by_measure, (name, pair), costly)
        mount.show(view, name=named(study, name, pair), reserve=197 if pair else 175)

    measures = measured(study, name, pair)
    if pair and not measures[name].any():
        st.sidebar.info("No path leads from the first class to the second through another node.")
    # The picture has been sent. Where the known measures are slow, the table does not wait for them either.
    is_ready = len(study.graph) <= QUICK_NODES or known.are_at_hand(study.graph)
    others = known.known_measures(study.graph) if is_ready else pd.DataFrame()
    with right:
        with st.container():
            if name != CRITICALITY and is_ready:
                beside_the_known(study, others, measures["Betweenness"])
        with st.container(key="for_theta"):
            if name == CRITICALITY:
                mount.chart(against(measures[name], measures["Betweenness"], study.selected), "criticality")
            columns = measures | {each: others[each] for each in others if each != known.DEGREE}
            ranking.listing(study, columns, named(study, name, pair), 300 if name == CRITICALITY else 215)
            if said := known.why_left_out(study.graph):
                st.caption(said)
    controls.more_settings()
    if not is_ready:
        known.known_measures(study.graph)
        if known.are_at_hand(study.graph):  # A tiny cache may have dropped them again.
            st.rerun()


main()
