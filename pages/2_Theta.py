"""Range of θ: what changes from wandering paths to shortest ones, for the current graph and labels."""

import math

import streamlit as st

import bop
from bop.dashboard import bars, frame, graph_view, live, parts, picture
from bop.dashboard.panels import controls, selection
from bop.dashboard.panels.controls import Study
from bop.dashboard.panels.explore import comparison
from bop.dashboard.panels.filling import Filling, filling_of
from bop.evaluation.standing import can_score, standing
from bop.evaluation.sweep import Sweep, rank_correlations
from bop.figures import paint
from bop.figures import theta as charts
from bop.support.phrases import counted, number

STRIPS = 30
LEADERS = 6
REDRAW = 2  # Seconds of work between two drawings of the page.


def player(study: Study, sized: bool) -> None:
    graph, scene = study.graph, picture.scene(study)

    def frame_at(theta: float, rate: int | None, sized: bool = True) -> live.Frame:
        other = study.at(theta, rate)
        look = picture.painted(other, scene, "predicted", bop.betweenness(graph, theta) if sized else None)
        if sized and can_score(graph, other.revealed):
            share = standing(graph, other.revealed, "BoP", theta).accuracy
            look.title += "" if share is None else f" · accuracy {share:.1%}"
        return live.Frame(look)

    look = frame_at(study.theta, study.rate, sized).paint
    look.hover = paint.hover(scene, graph, study.result, {})
    following = live.Live(graph, ("range", scene.key, study.context), frame_at, study.theta, study.rate)
    graph_view.show(scene, look, live=following, player=True, reserve=130, **selection.for_view(graph))


def accuracy(study: Study, swept: Sweep, filling: Filling) -> None:
    if not can_score(study.graph, study.revealed):
        st.info(
            "Accuracy needs labels to learn from and to test on. "
            "Label nodes on the Explore page, or upload labels."
        )
        return
    st.subheader(bars.scored_on(study), anchor=False)
    comparison.warn_if_rough(study)
    if len(swept.accuracy) < 2:
        return
    tuned = filling.tuned
    best = tuned.parameter if tuned and tuned.tuning else None
    figure = charts.accuracy_curve(swept.accuracy, list(filling.baselines.values()), study.theta, best)
    parts.theta_chart(figure, "accuracy against theta")
    if tuned:
        st.caption(
            "Tuning sees the revealed labels alone, so the tuned θ need not be the peak."
            if best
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


def centralities(study: Study, swept: Sweep, filling: Filling) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader("The nodes that lie between most", anchor=False)
        leaders = charts.curves(swept.leaders(LEADERS).T, study.theta, "Share of all betweenness", ".1%")
        parts.theta_chart(leaders, "top nodes")
    if filling.classical is None:
        return
    with right:
        st.subheader("What betweenness resembles", anchor=False)
        correlations = rank_correlations(filling.classical, swept.betweenness)
        if correlations.empty:
            st.info("Every node has the same betweenness, so there is no ranking to compare.")
        else:
            parts.theta_chart(
                charts.curves(correlations, study.theta, "Rank correlation", ".2f"), "rank correlation"
            )
        if study.graph.directed:
            st.caption("Random-walk betweenness is defined without direction, and ignores it.")


with frame.page("Range of θ"):
    study = controls.sidebar()
    if study.large:
        controls.offer_subgraph(study, "Going through every θ")
    else:
        filling, quick = filling_of(study), len(study.graph) <= live.QUICK_NODES
        left, right = st.columns([58, 42], gap="medium")
        with left, parts.messages():
            player(study, sized=quick or bool(filling.points) or study.result is None)
        if quick:
            filling.work(study, math.inf)
        swept, waiting = Sweep.of(filling.points), len(filling.todo(study))
        if swept.skipped:
            skipped = ", ".join(map(number, swept.skipped))
            parts.notice(f"This graph cannot be resolved at θ = {skipped}; those are left out.")
        with right, st.container(key="settled_accuracy"):
            accuracy(study, swept, filling)
            if waiting:
                st.caption(f"Still filling in: {counted(waiting, 'step')} to go.")
        if len(swept.betweenness.columns) > 1:
            with st.container(key="settled_changes"):
                if not swept.classes.empty:
                    changes(study, swept)
            centralities(study, swept, filling)
        if waiting and not live.is_held():
            filling.work(study, REDRAW if filling.points else 0)
            st.rerun()
