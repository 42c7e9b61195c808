"""Labelling by hand: give a class, make a new one, rename one, undo."""

from functools import partial

import streamlit as st

import bop
from bop.dashboard import parts, widgets
from bop.dashboard.panels.explore import exports
from bop.dashboard.state import session
from bop.support.limits import MAX_CLASSES
from bop.viewer.study import Study
from bop.work.edits import Edits
from bop.work.model import is_class_name


def tools(study: Study) -> None:
    """Which node to label next, the download, undo and reset."""
    edits = _edits()

    def suggest() -> None:
        with parts.messages():
            nodes = bop.suggest(study.graph, study.revealed, study.method, **study.keywords)
            session.current().select(nodes.tolist())

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if study.result is not None and study.revealed.hasnans:
            st.button(
                "Suggest a node to label",
                help=f"Selects a node that {study.method} is unsure of, and that resembles many others.",
                on_click=suggest,
            )
        if len(study.graph):
            exports.every_node(study)
        if edits.earlier or any(edits.made):
            take_back = session.current().take_back
            st.button(
                "Undo", on_click=take_back, args=(edits.undo,), disabled=not edits.earlier, help="Ctrl+Z"
            )
            hint = "Takes back every label, class name and edit made by hand."
            st.button(
                "Reset", on_click=take_back, args=(edits.reset,), disabled=not any(edits.made), help=hint
            )


def controls(study: Study) -> None:
    """The box takes existing classes only, so that a slip of the keys cannot make a new one."""
    nodes = list(study.selected)
    names, labels = study.graph.nodes[nodes].tolist(), set(study.revealed.iloc[nodes])
    current = next(iter(labels)) if len(labels) == 1 else None
    classes = {name: str(name) for name in study.classes}
    with st.container(horizontal=True):
        if study.classes:
            st.selectbox(
                "Label as",
                **widgets.box("label_as", classes, current, partial(_edits().give, names)),
                filter_mode="contains",
                placeholder="Label as…",
                label_visibility="collapsed",
            )
        with st.popover("New or rename" if study.classes else "New class"):
            _new_class(study, names)
            if study.classes:
                _rename(study, current)
        if labels != {None}:
            revealed = study.revealed.iloc[nodes].dropna().index.tolist()
            st.button("Hide label", on_click=_edits().give, args=(revealed, None))


def _new_class(study: Study, nodes: list[str]) -> None:
    def give() -> None:
        name = st.session_state["new_class"].strip()
        if existing := _existing(study, name):
            st.toast(f"{parts.plain(existing)} is a class already, so that was given.")
            _edits().give(nodes, existing)
        elif is_class_name(name) and len(study.classes) < MAX_CLASSES:
            _edits().give(nodes, name)
        else:
            st.toast(f"A class needs a name other than ?, and there may be {MAX_CLASSES} at most.")

    with st.form("new class", clear_on_submit=True, border=False):
        st.text_input("Name of the new class", key="new_class")
        st.form_submit_button("Make it, and label the selection", on_click=give)


def _rename(study: Study, current: str | None) -> None:
    def rename() -> None:
        old, new = st.session_state["rename_from"], st.session_state["rename_to"].strip()
        if not is_class_name(new) or _existing(study, new) not in (None, old):
            st.toast("A class needs a name of its own, other than ?.")
        else:
            _edits().rename(old, new, session.current().graph_named(study.settings.graph).classes)

    with st.form("rename", clear_on_submit=True, border=False):
        st.selectbox(
            "Or rename a class",
            study.classes,
            study.classes.index(current or study.classes[0]),
            key="rename_from",
        )
        st.text_input("New name", key="rename_to", placeholder="New name", label_visibility="collapsed")
        st.form_submit_button("Rename", on_click=rename)


def _edits() -> Edits:
    state = session.current()
    return state.edits[state.origin()]


def _existing(study: Study, name: str) -> str | None:
    """The class that is spelt like `name`, but for case and spaces."""
    alike = [each for each in study.classes if each.casefold().split() == name.casefold().split()]
    return name if name in alike else next(iter(alike), None)
