"""Range of θ: what changes from wandering paths to shortest ones, for the current graph."""

import streamlit as st

from bop.dashboard import mount, parts
from bop.dashboard.panels import controls
from bop.dashboard.panels.theta import accuracy
from bop.evaluation.stepwise import StepwiseSweep
from bop.evaluation.sweep import Sweep, rank_correlations
from bop.figures import theta as charts
from bop.support.phrases import counted, number
from bop.viewer import picture
from bop.viewer.study import Study
from bop.viewer.view import QUICK_NODES, View

STRIPS = 30
LEADERS = 6
REDRAW = 2  # Seconds of work between two drawings of the page.


def changes(study: Study, swept: Sweep) -> None:
    moves = swept.changes()
    movers = moves["node"].unique()
    st.subheader(f"Nodes that change class in this draw: {len(movers):,}", anchor=False)
    if len(movers):
        parts.chart(
            charts.class_strips(swept.classes.loc[movers[:STRIPS]], study.classes, study.graph.labels),
            "class changes",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.download(f"All {counted(len(moves), 'change')}, as CSV", moves, "class-changes-BoP")
            st.caption(
                "A cross marks a wrong class." * bool(study.graph.labels[movers].count())
                + (f" The first {STRIPS} to change are shown." if len(movers) > STRIPS else "")
            )


def centralities(study: Study, swept: Sweep, steps: StepwiseSweep) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader("The nodes that lie between most", anchor=False)
        leaders = charts.curves(swept.leaders(LEADERS).T, study.theta, "Share of all betweenness", ".1%")
        mount.chart(leaders, "top nodes")
    if steps.classical is None:
        return
    with right:
        st.subheader("What betweenness resembles", anchor=False)
        correlations = rank_correlations(steps.classical, swept.betweenness)
        if correlations.empty:
            st.info("Every node has the same betweenness, so there is no ranking to compare.")
        else:
            mount.chart(
                charts.curves(correlations, study.theta, "Rank correlation", ".2f"), "rank correlation"
            )
        if study.graph.directed:
            st.caption("Random-walk betweenness is defined without direction, and ignores it.")


def main() -> None:
    study = controls.sidebar().by("BoP")
    controls.more_settings()
    if controls.say_if_empty(study):
        return
    if study.large:
        controls.offer_subgraph(study, "Going through every θ")
    else:
        steps, quick = accuracy.sweep_of(study), len(study.graph) <= QUICK_NODES
        left, right = st.columns([58, 42], gap="medium")
        with left, parts.messages():
            sized = quick or bool(steps.points) or study.result is None
            mount.show(
                View(study, picture.over_theta, (sized,)),
                name="graph-BoP",
                reserve=152,
                tools=("select", "play"),
            )
        if quick:
            steps.work(study.stops(), study.theta, REDRAW)
        swept, waiting = Sweep.of(steps.points), len(steps.todo(study.stops(), study.theta))
        if swept.skipped:
            skipped = ", ".join(map(number, swept.skipped))
            parts.notice(f"This graph cannot be resolved at θ = {skipped}; those are left out.")
        with right, st.container(key="for_rate"):
            accuracy.curve(study, steps, swept.accuracy)
            if waiting:
                st.caption(f"Still filling in: {counted(waiting, 'step')} to go.")
        with st.container():
            accuracy.over_rates(study, steps)
        if len(swept.betweenness.columns) > 1:
            with st.container(key="changes_for_rate"):
                if not swept.classes.empty:
                    changes(study, swept)
            centralities(study, swept, steps)
        if waiting:
            if not quick:  # A small graph does its work before the page is drawn, so that nothing jumps.
                steps.work(study.stops(), study.theta, REDRAW if steps.points else 0)
            st.rerun()


main()
