"""The live accuracy of the paper's eight methods, and of ours."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bop.classifiers.registry import BASELINES, PLUS
from bop.dashboard import bars, live, parts
from bop.dashboard.panels.controls import Study
from bop.dashboard.state import settings
from bop.evaluation.standing import Standing, can_score, is_rough, known_standings, standing
from bop.support.phrases import counted

_MANY_UNREACHED = 0.05


def warn_if_rough(study: Study) -> None:
    if is_rough(study.graph, study.revealed):
        st.warning("A class has fewer than three labels, so this estimate can be far off. Label more nodes.")


def show(study: Study, slot: DeltaGenerator, after_first: Callable[[], None], compact: bool) -> None:
    """The bars go in `slot`: BoP first, then the work `after_first`, and the others as they come."""
    graph, revealed = study.graph, study.revealed
    if not can_score(graph, revealed):
        slot.info(
            "Accuracy needs hidden labels to test on, or two labels in each of two classes to cross-validate."
        )
        after_first()
        return
    names, fixed = (PLUS, *BASELINES), bars.Bars.of(study)
    others = known_standings(graph, revealed, names)
    slot.html(bars.chart(fixed, others, compact))
    warn_if_rough(study)
    if study.large:
        st.caption("On a graph this large the classes are estimates.")
    after_first()
    for name in names:
        if name not in others and not live.is_held():
            others[name] = standing(graph, revealed, name)
            slot.html(bars.chart(fixed, others, compact))
    for entry in others.values():
        if entry.reason:
            st.caption(parts.plain(f"{entry.method}: {entry.reason}"))
    _suggest_plus(study, fixed.own, others.get(PLUS))


def _suggest_plus(study: Study, own: Standing, plus: Standing | None) -> None:
    """Someone with classes to find, and not only a method to study, is told of the better one."""
    in_earnest = study.edits.current or study.source.graph.labels.isna().any()
    if in_earnest and plus and (plus.accuracy or 0) > (own.accuracy or 0) and settings.get("colour") != PLUS:
        _offer("Our **BoP+** is doing better than BoP on these labels.", "Use BoP+", colour=PLUS, export=PLUS)


def _offer(text: str, action: str, **values: object) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(text, width="stretch")
        st.button(action, on_click=settings.put, kwargs=values)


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
