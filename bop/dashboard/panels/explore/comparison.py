"""The live accuracy of the paper's eight methods, and of ours."""

from functools import partial
from typing import Any

import streamlit as st

import bop
from bop.classifiers.registry import BASELINES, PLUS
from bop.dashboard import mount, parts
from bop.dashboard.state import session
from bop.errors import ResolutionError
from bop.evaluation.standing import can_score, is_rough, known_standings, standing
from bop.support.phrases import counted
from bop.viewer import bars
from bop.viewer.study import Study

_MANY_UNREACHED = 0.05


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
    if is_rough(study.graph, study.revealed):
        st.warning("A class has fewer than three labels, so this estimate can be far off. Label more nodes.")


def place(study: Study) -> None:
    """Where the bars go, or why there are none."""
    if study.result is None:
        st.info(
            "No node has a class yet, so the picture shows betweenness. Click a node or lasso several, "
            "and name their class; or upload a file of labels."
        )
    elif not can_score(study.graph, study.revealed):
        st.info(
            "Accuracy needs hidden labels to test on, or two labels in each of two classes to cross-validate."
        )
    else:
        mount.slot("bars")
        warn_if_rough(study)
        if study.large:
            st.caption("On a graph this large the classes are estimates.")


def fill_in(study: Study) -> None:
    """Send the tuned methods' bars as they come."""
    graph, revealed, names = study.graph, study.revealed, (PLUS, *BASELINES)
    if not can_score(graph, revealed):
        return
    own, others = standing(graph, revealed, "BoP", study.theta), known_standings(graph, revealed, names)
    for name in [*(name for name in names if name not in others), None]:
        mount.send("bars", bars.late(study, [own, *others.values()]))
        if name:
            others[name] = standing(graph, revealed, name)
    for entry in others.values():
        if entry.reason:
            st.caption(parts.plain(f"{entry.method}: {entry.reason}"))
    # Someone with classes to find, and not only a method to study, is told of the better one.
    in_earnest = study.given or study.share == "used"
    if in_earnest and (others[PLUS].accuracy or 0) > (own.accuracy or 0) and study.settings.colour != PLUS:
        _offer("Our **BoP+** is doing better than BoP on these labels.", "Use BoP+", colour=PLUS, export=PLUS)


def _offer(text: str, action: str, **values: Any) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(text, width="stretch")
        st.button(action, on_click=partial(session.put, **values))


def suggest_undirected(study: Study) -> None:
    """Offer to ignore direction if that would give a class to many unreached nodes."""
    graph, result = study.graph, study.result
    if result is None or not graph.directed:
        return
    stranded = int((result.unreached & graph.joined_to(result.given.to_numpy())).sum())
    if stranded >= _MANY_UNREACHED * len(graph):
        apart = int(result.unreached.sum()) - stranded
        text = f"BoP leaves {counted(stranded + apart, 'node')} unreached"
        why = f": **{stranded:,}** by direction, and {apart:,} with no path to a label at all."
        _offer(text + (why if apart else ", all by direction."), "Ignore direction", undirected=True)
