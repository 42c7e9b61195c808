"""Explore's downloads. Their classes are those of the chosen method, which their names give."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import bop
from bop.dashboard import mount, parts
from bop.dashboard.panels import keeping
from bop.dashboard.state import lesson, session, sources
from bop.errors import ResolutionError
from bop.figures.layout import laid_out
from bop.support import progress
from bop.support.cache import CACHE
from bop.support.phrases import file_name, number
from bop.viewer.contrast import edited_note
from bop.viewer.dial import Dial
from bop.viewer.offline import page, tables
from bop.viewer.study import Study, digest_of


def table(study: Study) -> pd.DataFrame:
    between = None
    with suppress(ResolutionError):  # The page has said why there is none.
        between = bop.betweenness(study.graph, study.theta)
    if study.result is not None:
        return study.result.table(between)
    return pd.DataFrame(
        {"betweenness": between} if between is not None else {}, study.graph.nodes
    ).reset_index()


def menu(study: Study) -> tuple[Callable[[], None] | None, DeltaGenerator]:
    """The Save menu. Returns the dialog that was asked for, if any, and the place for `best_classes`."""

    def graphml() -> bytes:
        return bop.to_graphml(laid_out(study.data), table(study))

    labels = study.revealed.dropna().rename_axis("node").reset_index()
    with st.popover("Save", disabled=not len(study.graph), key="save"):
        _classes(study, f"{study.method}'s classes" if study.result else "Every node")
        for_best = st.container()
        mount.slot("save")
        asked: Callable[[], None] | None = None
        if st.button("Web page, to take away", icon=":material/download:", width="stretch"):
            asked = partial(_web_page, study)
        if lesson.offered() and st.button(
            "The lesson, as one file", icon=":material/download:", width="stretch"
        ):
            asked = _course
        parts.file("GraphML, for Gephi", graphml, f"{_name(study)}.graphml", width="stretch")
        parts.download("The revealed labels", labels, "labels", width="stretch", disabled=labels.empty)
        keeping.download(session.desk().piece().work, "Your work, to reopen", width="stretch")
    return asked, for_best


def best_classes(study: Study, best: str | None) -> None:
    """Offer the classes of the method with the longest bar, unless they are on offer already."""
    if best not in (None, study.method):
        _classes(study.by(str(best)), f"{best}'s classes (longest bar)")


def _classes(study: Study, what: str) -> None:
    is_chance = study.chosen.gives_probabilities
    meaning = "the class's probability" if is_chance else "a share of the scores, not a probability"
    hint = f"The column `confidence` is {meaning}." if study.revealed.count() else None
    parts.download(
        f"{parts.plain(what)}, as CSV", partial(table, study), _name(study), help=hint, width="stretch"
    )


@st.dialog("A web page that needs no server")
def _web_page(study: Study) -> None:
    with parts.messages():
        st.markdown(f"It opens from disk, in a slide or on a phone. {tables.offer(study)}")
        if study.data.labels.count():
            st.warning(f"{page.HOLDS_LABELS} Anyone who has it can read them.")
        title = sources.titles()[study.settings.graph]
        name = named(study, f"{study.settings.graph}-lesson")
        _offer_page((study.key, title), partial(page.page, study, title), name)


@st.dialog("The whole lesson in one file")
def _course() -> None:
    with parts.messages():
        found, name = lesson.read(for_a_file=True), lesson.path().stem
        st.markdown(
            "It has every step, and opens from a disk, a course site or a phone. It takes a minute to make."
        )
        st.warning(f"{page.HOLDS_ANSWERS} Anyone who has it can read them.")
        make = partial(page.lesson_page, found, found.title or name, lesson.study_of)
        _offer_page(digest_of(found.title, found.steps), make, file_name(name))


def _offer_page(key: Hashable, make: Callable[[], tuple[str, list[str]]], name: str) -> None:
    bar = st.progress(0.0, "Computing the frames")
    with progress.listen(lambda done, text: bar.progress(done, text)):
        html, warnings = CACHE.get(("page", key), make)
    bar.empty()
    for warning in warnings:
        st.caption(parts.plain(warning))
    content = html.encode()
    parts.file(f"Save the page ({len(content) / 1e6:.1f} MB)", content, f"{name}.html", type="primary")


def named(study: Study, stem: str) -> str:
    """A file's name says so if its graph was edited."""
    return stem + ("-edited" if edited_note(study) else "")


def method_of(study: Study) -> str:
    """For a file's name: the method and, if that is not θ, its parameter, as in 'RCT-alpha-0.9'."""
    method = study.chosen
    if study.uses_paths or method.parameter is None:
        return study.method
    return file_name(study.method, method.parameter, number(Dial(study, follows=True).value))


def _name(study: Study) -> str:
    return named(study, f"predictions-{method_of(study)}" if study.revealed.count() else "betweenness")
