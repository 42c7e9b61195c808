"""Explore's downloads. Their classes are those of the chosen method, which their names give."""

from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

import bop
from bop.classifiers.registry import PLUS
from bop.dashboard import parts
from bop.dashboard.panels import keeping
from bop.dashboard.state import session, sources
from bop.errors import ResolutionError
from bop.figures.layout import positions
from bop.support import progress
from bop.support.cache import CACHE
from bop.viewer.contrast import edited_note
from bop.viewer.offline import page, tables
from bop.viewer.study import Study


def table(study: Study) -> pd.DataFrame:
    between = None
    with suppress(ResolutionError):  # The page has said why there is none.
        between = bop.betweenness(study.graph, study.theta)
    if study.result is not None:
        return study.result.table(between)
    return pd.DataFrame(
        {"betweenness": between} if between is not None else {}, study.graph.nodes
    ).reset_index()


def every_node(study: Study) -> None:
    meaning = (
        "the class's probability" if study.method == PLUS else "a share of the scores, not a probability"
    )
    hint = f"Every node, as CSV. The column `confidence` is {meaning}." if study.result else None
    label = f"{study.method}'s classes" if study.result else "Every node, as CSV"
    parts.download(label, partial(table, study), _name(study), help=hint)


def others(study: Study) -> bool:
    """Returns whether the web page was asked for."""
    if not len(study.graph):
        return False

    def graphml() -> bytes:
        return bop.to_graphml(study.data.but(positions=positions(study.data)), table(study))

    labels = study.revealed.dropna().rename_axis("node").reset_index()
    with st.sidebar.expander("Other downloads"):
        hint = "One HTML file with the picture, the sliders and the bars. It needs no server."
        asked = st.button("Web page, to take away", icon=":material/download:", width="stretch", help=hint)
        parts.file("GraphML, for Gephi", graphml, f"{_name(study)}.graphml", width="stretch")
        hint = "The Upload page reads this file back."
        parts.download(
            "The revealed labels", labels, "labels", width="stretch", disabled=labels.empty, help=hint
        )
        keeping.download(session.desk().piece().work, "Your work, to reopen", width="stretch")
    return asked


@st.dialog("A web page that needs no server")
def web_page(study: Study) -> None:
    with parts.messages():
        st.markdown(f"It opens from disk, in a slide or on a phone. {tables.offer(study)}")
        if study.data.labels.count():
            st.warning(f"{page.HOLDS_LABELS} Anyone who has it can read them.")
        bar, title = st.progress(0.0, "Computing the frames"), sources.titles()[study.settings.graph]
        with progress.listen(lambda done, text: bar.progress(done, text)):
            content = CACHE.get(("page", study.key, title), lambda: page.page(study, title).encode())
        bar.empty()
        name = named(study, f"{study.settings.graph}-lesson") + ".html"
        parts.file(f"Save the page ({len(content) / 1e6:.1f} MB)", content, name, type="primary")


def named(study: Study, stem: str) -> str:
    """A file's name says so if its graph was edited."""
    return stem + "-edited" * bool(edited_note(study))


def _name(study: Study) -> str:
    return named(study, f"predictions-{study.method}" if study.result else "betweenness")
