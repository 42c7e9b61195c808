"""Range of θ: what changes from wandering paths to shortest ones, for the current graph."""

from contextlib import suppress

import streamlit as st

from bop.classifiers.registry import BOP
from bop.dashboard import mount, parts, widgets
from bop.dashboard.panels import controls
from bop.dashboard.panels.explore import comparison, exports
from bop.dashboard.panels.theta import accuracy, large
from bop.dashboard.state import session, sources
from bop.dashboard.state.desk import Desk
from bop.errors import MethodError
from bop.evaluation.effort import affordable
from bop.evaluation.known_measures import rank_correlations, why_left_out
from bop.evaluation.stepwise import StepwiseSweep
from bop.evaluation.sweep import Sweep
from bop.figures import theta as charts
from bop.support.phrases import counted, file_name, number
from bop.viewer import picture
from bop.viewer.dial import Dial
from bop.viewer.study import Study
from bop.viewer.view import QUICK_NODES, View

STRIPS = 30
LEADERS = 6
REDRAW = 2  # Seconds of work between two drawings of the page.


def changes(study: Study, swept: Sweep) -> None:
    moves = swept.changes(study.chosen.symbol)
    movers = moves["node"].unique()
    st.subheader(f"Nodes that change class in this draw: {len(movers):,}", anchor=False)
    if len(movers):
        parts.chart(
            charts.class_strips(
                swept.classes.loc[movers[:STRIPS]], study.classes, study.graph.labels, study.chosen.symbol
            ),
            "class changes",
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.download(
                f"All {counted(len(moves), 'change')}, as CSV",
                moves,
                file_name("class-changes", study.method),
            )
            st.caption(
                ("A cross marks a wrong class." if study.graph.labels[movers].count() else "")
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
        if said := why_left_out(study.graph):
            st.caption(said)


def with_a_parameter(study: Study) -> Study:
    """The study by the chosen method or, if that has no parameter to go through, by BoP.

    If a user's method fails where the slider stands, the picture is of the first value at which it does not.
    """
    if not (method := study.chosen).parameter:
        return study.by(BOP)
    for value in (study.value, method.default, *method.grid) if method.author == "user" else ():
        with suppress(MethodError):
            _ = (turned := study.turned(value)).result
            return turned
    return comparison.without_failure(study)


def method_picker(study: Study) -> None:
    def choose(name: str) -> None:
        session.current().do(Desk.with_report, {"settings": {"by": name}})

    offered = {
        name: f"{each.symbol} of {each.caption}" for name, each in study.methods.items() if each.parameter
    }
    st.sidebar.selectbox("Go through", **widgets.box("widget_swept", offered, study.method, choose))


def main() -> None:
    study = controls.sidebar(shown=with_a_parameter)
    method_picker(study)
    controls.more_settings()
    if controls.say_if_empty(study):
        return
    drawn, is_part = study, study.settings.around is not None
    if is_part:  # What is best on a subgraph may be worst on the whole.
        study = sources.whole_study().by(drawn.method)
        st.info("Only the picture is of the subgraph. All else on this page judges the whole graph.")
    dial, quick = Dial(study, True), len(study.graph) <= QUICK_NODES
    values, runs = affordable(study.graph, study.revealed.nunique(), dial.values)
    if not runs:
        large.give_the_command(study, values)
        return
    steps = accuracy.sweep_of(study, runs)
    left, right = st.columns([52, 48], gap="medium")
    with left, parts.messages():
        sized = quick or is_part or (bool(steps.points) and not study.large) or drawn.result is None
        view = View(drawn, picture.over_theta, (sized,), follows=True, costly=drawn.large)
        mount.show(
            view,
            name=file_name("graph", exports.method_of(drawn)),
            reserve=152,
            tools=("select", "play", "save"),
        )
    current = values[len(values) // 2] if study.large else dial.value
    if quick:
        steps.work(values, current, REDRAW)
    swept, waiting = Sweep.of(steps.points), len(steps.todo(values, current))
    if failure := steps.many.failures.get(study.method):
        parts.notice(f"{failure} What it could not do is left out.")
    elif swept.skipped:
        skipped = ", ".join(map(number, swept.skipped))
        parts.notice(
            f"This graph cannot be resolved at {study.chosen.symbol} = {skipped}; those are left out."
        )
    with right, st.container(key="for_rate"):
        accuracy.curve(dial, steps, values)
        if waiting:
            st.caption(f"Still filling in: {counted(waiting, 'step')} to go.")
        if study.large:
            large.say_what_is_used(study, steps, values)
    with st.container():
        accuracy.over_rates(dial, steps, values)
    if len(swept.betweenness.columns) > 1:
        with st.container(key="changes_for_rate"):
            if not swept.classes.empty:
                changes(study, swept)
        if study.uses_paths and "betweenness" in steps.asked:
            centralities(study, swept, steps)
    if waiting:
        if not quick:  # A small graph does its work before the page is drawn, so that nothing jumps.
            steps.work(values, current, REDRAW if len(steps.points) > study.large else 0)
        st.rerun()


main()
