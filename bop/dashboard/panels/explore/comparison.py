"""The live accuracy of the paper's eight methods, and of ours."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import bop
from bop.classifiers.registry import BASELINES, BOP, PLUS
from bop.dashboard import mount, parts
from bop.dashboard.panels.controls import ON_A_SUBGRAPH
from bop.dashboard.panels.explore import advice
from bop.dashboard.state import session
from bop.errors import MethodError, ResolutionError
from bop.evaluation.standing import can_score, known_standings, roughness, standing
from bop.viewer import bars
from bop.viewer.study import Study
from bop.viewer.view import QUICK_NODES


def measured(study: Study) -> float | None:
    """The θ at which this large graph's betweenness is at hand, if it is the slider's."""
    return study.theta if session.current().measured == (study.graph.fingerprint, study.theta) else None


def measure(study: Study) -> None:
    """Estimate a large graph's betweenness, and draw the page again with it."""
    if study.large and measured(study) is None:
        try:
            bop.betweenness(study.graph, study.theta)
        except ResolutionError as error:
            parts.notice(f"The nodes are not sized by betweenness. {error}")
            return
        session.current().measured = study.graph.fingerprint, study.theta
        st.rerun()


def warn_if_rough(study: Study) -> None:
    if said := roughness(study.graph, study.revealed):
        st.warning(parts.plain(said))


def without_failure(study: Study) -> Study:
    """The study, by BoP if the user's own method fails on it."""
    try:
        if study.chosen.author == "user" and study.result is not None and study.node is not None:
            _ = study.hiding(study.node).result  # The node's panel needs this too.
    except MethodError as error:
        parts.notice(f"{error} The picture is BoP's instead.")
        return study.by(BOP)
    return study


def place(study: Study) -> None:
    """Where the bars go, and what must be said of them."""
    if not len(study.graph):
        return
    if study.result is None:
        st.info(
            "No label is revealed yet, so no class can be predicted. Click a node or lasso several, "
            "and name their class; or upload a file of labels."
        )
        return
    mount.slot("bars")
    if not can_score(study.graph, study.revealed):
        st.info("Accuracy needs hidden labels to test on, or two labels in each of two classes.")
    if study.large:
        st.caption("On a graph this large the classes are estimates.")
    if study.settings.around is not None:
        st.caption(ON_A_SUBGRAPH)
    if len(study.raced) < len(study.methods) and session.desk().step is None:
        st.button("Show every method", type="tertiary", on_click=partial(session.put, methods=()))


def fill_in(study: Study, under_bars: DeltaGenerator) -> str | None:
    """Send the tuned methods' bars as they come: first those that the advice needs, and a user's own last.

    Returns the method with the longest bar, which is the chosen one if that ties.
    """
    failed = session.settings().by if session.settings().by != study.method else ""  # The page has said why.
    graph, revealed = study.graph, study.revealed
    if not can_score(graph, revealed):
        with under_bars:
            advice.on_method(study, {})
        return None
    methods, first = study.raced, [PLUS, study.method if not study.uses_paths else PLUS]
    names = [name for name in dict.fromkeys([*first, *BASELINES, BOP, *methods]) if name in methods]
    own, tuned = (
        standing(graph, revealed, BOP, study.theta),
        known_standings(graph, revealed, methods.values()),
    )

    def add(wanted: list[str]) -> None:
        for name in (name for name in wanted if name not in tuned):
            # Each message makes Streamlit draw the page again, which on a small graph outlasts the work.
            if len(graph) > QUICK_NODES or methods[name].author == "user":
                mount.send("bars", bars.late(study, own, tuned.values()))
            tuned[name] = standing(graph, revealed, methods[name])

    add([name for name in names if name in first])
    with under_bars:
        advice.on_method(
            study, tuned | {study.method: bars.untuned(study, study.method) or tuned[study.method]}
        )
        warn_if_rough(study)
    add(names)
    mount.send("bars", bars.late(study, own, tuned.values()))
    for entry in (own, *tuned.values()):
        if entry.reason:
            is_own = methods[entry.method].author == "user"
            if not is_own:
                st.caption(parts.plain(f"{entry.method}: {entry.reason}"))
            elif entry.method != failed:
                st.warning(parts.plain(entry.reason))
    shown = {name: bars.untuned(study, name) or tuned[name] for name in (study.method, *names)}
    return max(shown, key=lambda name: shown[name].accuracy or 0)
