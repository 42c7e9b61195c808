"""Compare: the paper's experiment, on the current graph, on several, or as stored for the paper's own."""

from functools import partial

import pandas as pd
import streamlit as st

from bop.classifiers.registry import STANDARD
from bop.dashboard import parts, widgets
from bop.dashboard.panels import controls
from bop.dashboard.panels.compare import choices, experiment, reports
from bop.dashboard.panels.upload import recent
from bop.dashboard.state import saving, session, sources
from bop.errors import InputError
from bop.evaluation import paper
from bop.support.phrases import counted, in_words
from bop.viewer import contest
from bop.viewer.contrast import edited_note
from bop.viewer.study import Study, is_partial

VIEWS = {"graph": "One graph", "several": "Several graphs", "paper": "The paper's 14 data sets"}
NOT_FLIPPED = "The labels that are flipped on Explore are not flipped here."


def stored_run() -> pd.DataFrame:
    """The stored run of the paper's experiment, for those of its methods that are chosen."""
    choices.methods(STANDARD)
    results = paper.stored_run()
    asked = contest.methods(session.settings())
    if lacking := [name for name in asked if name not in STANDARD]:
        st.caption(parts.plain(f"The stored run has only the paper's methods, and not {in_words(lacking)}."))
    chosen = results[results["method"].isin(asked)]
    return chosen if len(chosen) else results


def handiwork(study: Study) -> list[str]:
    """A sentence for each way in which the graph that is compared differs from the graph as it came."""
    said = [edited_note(study)] if edited_note(study) else []
    if by_hand := sum(node in study.data.nodes for node in study.given):
        said.append(f"It has {counted(by_hand, 'label')} set or hidden by hand.")
    return said


def say_what_is_compared(studies: dict[str, Study]) -> None:
    """For several graphs: what of the user's work is in them, and what is not."""
    state, titles, settings = session.current(), sources.titles(), session.settings()
    for name, study in studies.items():
        said, origin = handiwork(study), state.desk.origin(name)
        if state.desk.graph(name).directed:
            said.append("Direction is ignored." if settings.undirected else "Direction counts.")
        if name == settings.graph and settings.around is not None:
            said.append("The whole graph is compared, not the subgraph on Explore.")
        if said:
            st.caption(parts.plain(" ".join([f"{titles[name]}:", *said])))
        if not state.desk.piece(origin).work and (entry := recent.newer(origin)):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.caption(
                    parts.plain(f"{titles[name]} is compared without your {recent.about(entry)}."),
                    width="content",
                )
                use = partial(state.do, saving.recalled, origin, state.browser, entry)
                st.button("Use that work", key=f"use_{name}", on_click=use)
    if settings.wrong:
        st.caption(NOT_FLIPPED)


def one_graph() -> None:
    settings = session.settings()
    has_stored = contest.is_stored(settings) and not session.desk().piece().work.edits.changes
    if has_stored and not session.settings().fresh:
        with st.sidebar:
            controls.graph_picker()
        stored = stored_run()
        results = stored[stored["graph"] == session.settings().graph]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.badge("Stored result: 20 runs, not computed now", icon=":material/inventory_2:")
            st.button(
                "Run it afresh",
                on_click=partial(session.put, fresh=True),
                help="Adds parameters, times and confusion matrices.",
            )
        controls.more_settings()
        reports.curves(results, "")
        reports.downloads(results)
        return
    study = controls.sidebar(theta=False, rate=False)
    choices.runs()
    if controls.say_if_empty(study):
        return
    if said := " ".join(handiwork(study)):
        st.caption(said)
    if study.wrong:
        st.caption(NOT_FLIPPED)
    if settings.around is not None:
        st.warning(controls.ON_A_SUBGRAPH)
    if has_stored:
        st.sidebar.button("Show the stored result", on_click=partial(session.put, fresh=False))
    if study.large:
        parts.notice("On a graph this large the classes are estimates, and each run is slow.")
    current = experiment.experiment_on(study)
    reports.say_what_rates_mean(current.graph)

    def draw(key: str) -> None:
        reports.curves(current.table, key, current.graph)
        if not key:
            name = current.graph.name
            untested, edited = [name] * is_partial(current.graph), [name] * bool(edited_note(study))
            reports.downloads(current.table.assign(graph=name), untested, edited)
            reports.details(current, bool(edited))

    experiment.run([current], draw, at_once=not study.large)


def several_graphs() -> None:
    titles = sources.titles()
    names = [name for name in session.settings().graphs if name in titles]
    picked = widgets.showing("widget_graphs", names, lambda chosen: session.put(graphs=tuple(chosen)), titles)
    st.sidebar.multiselect("Graphs", list(titles), names, format_func=titles.__getitem__, **picked)
    choices.runs()
    if not names:
        st.info("Pick the graphs to compare the methods on.")
        return
    if any(session.desk().graph(name).directed for name in names):
        with st.sidebar:
            controls.direction_toggle()
    studies = {name: sources.study(name) for name in names}
    say_what_is_compared(studies)
    each = {}
    for name, study in studies.items():
        try:
            each[name] = experiment.experiment_on(study)
        except InputError as error:
            st.warning(parts.plain(f"{titles[name]} is left out. {error}"))
    if not each:
        return
    for one in each.values():
        reports.say_what_rates_mean(one.graph)
    untested = [name for name, one in each.items() if is_partial(one.graph)]
    edited = [name for name in each if edited_note(studies[name])]

    def draw(key: str) -> None:
        results = experiment.of_all(each)
        if results.empty:
            st.info(f"The ranking comes once all {len(each)} graphs have finished a run.")
            return
        failed = [name for one in each.values() for name in one.failures]
        if len(ranked := results[~results["method"].isin(failed)]):
            reports.rankings(ranked, key, untested=untested, edited=edited)
        if not key:
            reports.downloads(results, untested, edited)
            reports.each_graph(results)

    experiment.run(list(each.values()), draw, at_once=False)


def the_papers() -> None:
    st.badge(
        "Stored result: 14 data sets × 5 rates × 20 runs, not computed now", icon=":material/inventory_2:"
    )
    results = stored_run()
    controls.more_settings()
    reports.rankings(results, "", stored=len(results) == len(paper.stored_run()))
    reports.downloads(results)
    st.subheader("The paper's five figures, from our run", anchor=False)
    reports.each_graph(results)
    st.caption(
        "The paper's scripts differ from its text for the D-walks, RL and RNL; this run follows the text. "
        "It was made by:"
    )
    st.text(paper.COMMAND)


def main() -> None:
    view = st.sidebar.radio("Compare the methods on", **widgets.choice("view", VIEWS))
    choices.rate_to_look_at(stored_only=view == "paper")
    {"graph": one_graph, "several": several_graphs, "paper": the_papers}[view]()


main()
