"""Range of θ: what changes from wandering paths to shortest ones, for the current graph and labels."""

import streamlit as st

import bop
from bop.classifiers.registry import BASELINES
from bop.dashboard import comparison, controls, frame, graph_view, parts, picture, selection
from bop.dashboard.controls import Study
from bop.evaluation.standing import standing
from bop.evaluation.sweep import Sweep, rank_correlations, sweep, theta_steps
from bop.figures import paint
from bop.figures import theta as charts
from bop.phrases import counted, number

STRIPS = 30
LEADERS = 6


def player(study: Study, swept: Sweep) -> None:
    scene, thetas = picture.scene(study), list(swept.betweenness)
    frames = [
        paint.frame(scene, swept, theta, study.revealed, study.graph.labels, study.classes)
        for theta in thetas
    ]
    start = thetas.index(study.theta) if study.theta in thetas else 0
    graph_view.show(scene, frames, start=start, **selection.for_view(study.graph))


def accuracy(study: Study, swept: Sweep) -> None:
    if swept.accuracy.empty:
        st.info(
            "Accuracy needs labels to learn from and to test on. "
            "Label nodes on the Explore page, or upload labels."
        )
        return
    st.subheader(comparison.scored_on(study), anchor=False)
    comparison.warn_if_rough(study)
    baselines = [standing(study.graph, study.revealed, name) for name in BASELINES]
    tuned = bop.classify(study.graph, study.revealed)
    figure = charts.accuracy_curve(
        swept.accuracy, baselines, study.theta, tuned.parameter if tuned.tuning else None
    )
    parts.chart(figure, "accuracy against theta")
    st.caption(
        "Tuning sees the revealed labels alone, so the tuned θ need not be the peak."
        if tuned.tuning
        else "The revealed labels are too few to tune θ on."
    )


def changes(study: Study, swept: Sweep) -> None:
    moves = swept.changes()
    movers = moves["node"].unique()
    st.subheader(f"Nodes that change class: {len(movers):,}", anchor=False)
    if len(movers):
        parts.chart(
            charts.class_strips(swept.classes.loc[movers[:STRIPS]], study.classes, study.graph.labels),
            "class changes",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.download(f"All {counted(len(moves), 'change')}, as CSV", moves, "class changes")
            st.caption(
                "A cross marks a wrong class."
                + (f" The first {STRIPS} to change are shown." if len(movers) > STRIPS else "")
            )


def centralities(study: Study, swept: Sweep) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader("The nodes that lie between most", anchor=False)
        parts.chart(
            charts.curves(swept.leaders(LEADERS).T, study.theta, "Share of all betweenness", ".1%"),
            "top nodes",
        )
    with right:
        st.subheader("What betweenness resembles", anchor=False)
        correlations = rank_correlations(study.graph, swept.betweenness)
        if correlations.empty:
            st.info("Every node has the same betweenness, so there is no ranking to compare.")
        else:
            parts.chart(
                charts.curves(correlations, study.theta, "Rank correlation", ".2f"), "rank correlation"
            )
        if study.graph.directed:
            st.caption("Random-walk betweenness is defined without direction, and ignores it.")


with frame.page("Range of θ"):
    study = controls.sidebar()
    if study.large:
        controls.offer_subgraph(study, "Going through every θ")
    else:
        swept = sweep(study.graph, study.revealed, theta_steps(study.graph, study.theta))
        if swept.skipped:
            parts.notice(
                f"This graph cannot be resolved at θ = {', '.join(map(number, swept.skipped))}; "
                "those are left out."
            )
        left, right = st.columns([58, 42], gap="medium")
        with left:
            player(study, swept)
        with right:
            accuracy(study, swept)
        if not swept.classes.empty:
            changes(study, swept)
        centralities(study, swept)
