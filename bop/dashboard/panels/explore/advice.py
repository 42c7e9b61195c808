"""What would give better classes: BoP+, features that lie unused, or ignoring direction."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import streamlit as st

from bop.classifiers.registry import PLUS
from bop.dashboard import parts
from bop.dashboard.state import session, upload
from bop.dashboard.state.desk import Desk
from bop.evaluation.standing import Standing
from bop.io.read import Reading
from bop.support.doubts import DoubtKind
from bop.support.phrases import counted
from bop.viewer.study import Study
from bop.work.model import DRAFT

_SMALL_LEAD, _LARGE_LEAD = 0.03, 0.15


def on_method(study: Study, standings: Mapping[str, Standing]) -> None:
    """One message at most."""
    outcome, features = session.desk().piece().reading, study.graph.features
    offered = outcome.features if isinstance(outcome, Reading) else {}
    unused = "" if features is None or study.method == PLUS else counted(features.shape[1], "feature")
    own, plus = standings.get(study.method), standings.get(PLUS)
    where = "here" if study.settings.around is None else "on this subgraph"
    if features is None and offered:
        lead = (
            f"Our **BoP+** is doing better than {study.method} {where}. "
            if own and plus and _leads(plus, own)
            else ""
        )
        count = counted(sum(offered.values()), "feature")
        _offer(
            f"{lead}Your files have **{count}** lying unused.",
            "Give them to BoP+",
            partial(session.later, _with_features, session.desk().origin()),
        )
    elif own and plus and _leads(plus, own) and study.settings.graph == "upload":
        gap = f"{plus.accuracy:.0%} against {study.method}'s {own.accuracy:.0%}"
        gap += f", using {unused}" if unused else ""
        st.info(f"Our **BoP+** is doing better {where}: {gap}. Click its bar.")
    elif unused:
        st.caption(f"The graph's {unused} are lying unused: only BoP+ looks at them.")


def on_result(study: Study) -> None:
    """The result's own doubts. Those about the graph stand above the page."""
    for doubt in [] if study.result is None else study.result.doubts:
        if doubt.kind is DoubtKind.STRANDED:
            _offer(parts.plain(doubt.text), "Ignore direction", partial(session.put, undirected=True))
        elif doubt.kind in (DoubtKind.RARE_CLASS, DoubtKind.LOPSIDED, DoubtKind.ONE_CLASS_KNOWN):
            st.warning(parts.plain(doubt.text))


def _leads(better: Standing, other: Standing) -> bool:
    """By a gap that matters, and that is either large or beyond the interval."""
    if better.accuracy is None or other.accuracy is None:
        return False
    lead = better.accuracy - other.accuracy
    return lead >= _LARGE_LEAD or (lead >= _SMALL_LEAD and better.interval[0] > other.accuracy)


def _with_features(desk: Desk, origin: tuple) -> Desk:
    """The view stays as it is, but for its method."""
    if origin != desk.origin():
        return desk
    read = upload.choose(desk.without(DRAFT), desk.piece().work.source.files["graph"], {"features": True})
    return replace(read, settings=desk.settings.choosing(PLUS))


def _offer(text: str, action: str, act: Callable[[], None]) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(text, width="stretch")
        st.button(action, on_click=act)
