"""The live accuracy of the eight methods."""

import time
from collections.abc import Callable

import streamlit as st

from bop.classifiers.registry import BASELINES
from bop.dashboard import parts, settings
from bop.dashboard.controls import Study
from bop.evaluation.standing import can_score, hidden_nodes, is_rough, majority_accuracy, standing
from bop.figures.accuracy import standings_bars
from bop.labels import digest
from bop.phrases import counted

DW1_NOTE = (
    "DW1 usually sits at or below chance on undirected graphs: "
    "the class whose labels have the fewest edges wins nearly everywhere."
)
_MANY_UNREACHED = 0.05


def scored_on(study: Study) -> str:
    """What the accuracies are measured on."""
    if hidden := int(hidden_nodes(study.graph, study.revealed).sum()):
        return f"Accuracy on {counted(hidden, 'hidden node')}"
    return "Accuracy, estimated by cross-validation"


def warn_if_rough(study: Study) -> None:
    if is_rough(study.graph, study.revealed):
        st.warning("A class has fewer than three labels, so this estimate can be far off. Label more nodes.")


def show(study: Study, after_first: Callable[[], None]) -> None:
    """BoP first, then the work `after_first`; the baselines fill in if they take long."""
    graph, revealed = study.graph, study.revealed
    if not can_score(graph, revealed):
        st.info(
            "Accuracy needs hidden labels to test on, or two labels in each of two classes to cross-validate."
        )
        after_first()
        return
    st.subheader(scored_on(study), anchor=False)
    warn_if_rough(study)
    slot, majority = st.empty(), majority_accuracy(graph, revealed)
    estimate = " On a graph this large the classes are estimates." if study.large else ""
    st.caption(
        f"BoP uses the slider's θ; the baselines are tuned on the revealed labels.{estimate} {DW1_NOTE}"
    )
    problem = graph.fingerprint, digest(revealed)
    slow = len(graph) > 1200 and st.session_state.get("compared") != problem
    standings, drawn = [standing(graph, revealed, "BoP", study.theta)], time.monotonic()
    for name in BASELINES:
        if slow or time.monotonic() - drawn > 0.7:
            with slot:
                parts.chart(standings_bars(standings, majority), "accuracy", key=f"accuracy before {name}")
            drawn = time.monotonic()
        if name == BASELINES[0]:
            after_first()
        standings.append(standing(graph, revealed, name))
    st.session_state["compared"] = problem
    with slot:
        parts.chart(standings_bars(standings, majority), "accuracy")
    for entry in standings:
        if entry.reason:
            st.caption(parts.plain(f"{entry.method}: {entry.reason}"))


def suggest_undirected(study: Study) -> None:
    """Offer to ignore direction if that would give a class to many unreached nodes."""
    graph, result = study.graph, study.result
    if result is None or not graph.directed:
        return
    stranded = int((result.unreached & graph.joined_to(result.given.to_numpy())).sum())
    if stranded >= _MANY_UNREACHED * len(graph):
        text, action = st.container(border=True).columns([55, 45], vertical_alignment="center")
        text.markdown(f"Direction alone leaves **{counted(stranded, 'node')}** unreached.")
        action.button("Ignore direction", on_click=settings.put, kwargs={"undirected": True})
