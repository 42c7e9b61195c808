"""Labelling by hand: give a class, make a new one, rename one, undo."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import bop
from bop.dashboard import parts, widgets
from bop.dashboard.state import session
from bop.support.limits import MAX_CLASSES
from bop.viewer.study import Study
from bop.work.model import is_class_name
from bop.work.piece import Piece


def in_view(study: Study) -> bool:
    """Whether the tools for one's own labels are shown. They are folded away if every node has its class."""
    return not _can_fold(study) or session.current().unfolded or bool(study.settings.show)


def _can_fold(study: Study) -> bool:
    return study.share == "rate" and study.result is not None and study.rate is not None


def tools(study: Study) -> DeltaGenerator:
    """Undo, Reset, and which node to label next. Returns a place for more that folds away with the last."""
    state, piece = session.current(), session.desk().piece()

    def fold(is_open: bool) -> None:
        state.unfolded = is_open
        if not is_open:
            session.put(show=None)

    more = st.container()
    row = suggestions = more.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    if _can_fold(study):
        keywords = widgets.showing("widget_more", in_view(study), fold)
        more = more.expander("Label nodes, and check the result", in_view(study), type="compact", **keywords)
        suggestions = more.container(horizontal=True, gap="xsmall")
    if study.result is not None and study.revealed.hasnans:
        with suggestions:
            _suggestions(study)
    if piece.earlier or piece.work.edits:
        row.button("Undo", on_click=session.change(Piece.undone), disabled=not piece.earlier, help="Ctrl+Z")
        hint = "Takes back every label, class name and edit made by hand."
        row.button("Reset", on_click=session.change(Piece.reset), disabled=not piece.work.edits, help=hint)
    return more


def _suggestions(study: Study) -> None:
    """A node that was skipped is not suggested again, until no other is left."""
    state, origin = session.current(), session.desk().origin()
    *skipped, latest = state.suggested[1] if state.suggested[0] == origin else ("",)

    def suggest(skipped: list[str]) -> None:
        with parts.messages():
            nodes = bop.suggest(study.graph, study.revealed, study.method, len(skipped) + 1, **study.keywords)
            others = [node for node in nodes if node not in skipped]
            state.suggested = origin, (*skipped, others[0]) if others else (nodes[0],)
            session.select([state.suggested[1][-1]])

    hint = f"Selects a node that {study.method} is unsure of, and that resembles many others."
    st.button("Suggest a node to label", help=hint, on_click=suggest, args=(skipped,))
    if study.node is not None and study.settings.node == latest and study.revealed.iloc[study.node] is None:
        hint = "Suggests another node, if you do not know this one's class."
        st.button("Skip", help=hint, on_click=suggest, args=([*skipped, latest],))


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
                **widgets.box("label_as", classes, current, session.change(Piece.giving, names)),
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
            st.button("Hide label", on_click=session.change(Piece.giving, revealed, None))


def _new_class(study: Study, nodes: list[str]) -> None:
    label = session.change(Piece.giving, nodes)

    def give() -> None:
        name = st.session_state["new_class"].strip()
        if existing := _existing(study, name):
            st.toast(f"{parts.plain(existing)} is a class already, so that was given.")
            label(existing)
        elif is_class_name(name) and len(study.classes) < MAX_CLASSES:
            label(name)
        else:
            st.toast(f"A class needs a name other than ?, and there may be {MAX_CLASSES} at most.")

    with st.form("new class", clear_on_submit=True, border=False):
        st.text_input("Name of the new class", key="new_class")
        st.form_submit_button("Make it, and label the selection", on_click=give)


def _rename(study: Study, current: str | None) -> None:
    change, own = session.change(Piece.renaming), session.desk().graph().classes

    def rename() -> None:
        old, new = st.session_state["rename_from"], st.session_state["rename_to"].strip()
        if not is_class_name(new) or _existing(study, new) not in (None, old):
            st.toast("A class needs a name of its own, other than ?.")
        else:
            change(old, new, own)

    with st.form("rename", clear_on_submit=True, border=False):
        st.selectbox(
            "Or rename a class",
            study.classes,
            study.classes.index(current or study.classes[0]),
            key="rename_from",
        )
        st.text_input("New name", key="rename_to", placeholder="New name", label_visibility="collapsed")
        st.form_submit_button("Rename", on_click=rename)


def _existing(study: Study, name: str) -> str | None:
    """The class that is spelt like `name`, but for case and spaces."""
    alike = [each for each in study.classes if each.casefold().split() == name.casefold().split()]
    return name if name in alike else next(iter(alike), None)
