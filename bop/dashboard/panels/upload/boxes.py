"""The boxes that take files, and those that override the reader's guesses."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from bop.dashboard import parts, widgets
from bop.dashboard.state import saving, session, upload
from bop.dashboard.state.desk import DRAFT, Desk
from bop.errors import InputError
from bop.io.read import Choice, Reading
from bop.support.lists import listed
from bop.work import archive, reading
from bop.work.model import File, Work

OPENED = "opened_work_file"
"""The key of `st.session_state` that is set once a work file's graph is ready to be shown."""


def receive(role: str, file: File) -> None:
    """Take a graph file, a label file, or a work file in either box."""
    browser, marks = session.current().browser, st.session_state

    def action(desk: Desk) -> Desk:
        if archive.is_packed(file):
            try:
                desk = saving.unpacked(desk, file)
            except InputError as error:
                return desk.telling(f"{file.name} was not opened. {error}")
            marks[OPENED] = not desk.piece(DRAFT).work
            return desk
        if role == "labels":
            return upload.receive_labels(desk, file)
        return upload.receive_graph(saving.recalled(desk, ("upload", file.digest), browser), file)

    session.later(action)


def uploader(role: str, label: str, hint: str) -> None:
    turns, piece = session.current().widgets, upload.shown(session.desk())
    turn = turns.get(f"file_{role}", (0, None))[0]
    key = f"file_{role}_{turn}"  # Each box empties alone: the other may be mid-upload.

    def received() -> None:
        # A late message can still hold the file of a box that is gone.
        if turns.get(f"file_{role}", (0, None))[0] == turn and (file := st.session_state.get(key)):
            turns[f"file_{role}"] = turn + 1, None
            receive(role, File(file.name, file.getvalue()))

    st.file_uploader(label, key=key, on_change=received, help=hint)
    use = partial(session.later, upload.use_labels_of, piece.work.files.get("graph"))
    with st.container(horizontal=True, vertical_alignment="center"):
        if role in piece.work.files:
            st.markdown(f":material/description: {parts.plain(piece.work.files[role].name)}")
            if role == "labels":
                st.button("Remove", type="tertiary", on_click=use, args=(Work(DRAFT),))
        if role == "labels":
            _earlier_label_files(use)


def _earlier_label_files(use: Callable[[Work], None]) -> None:
    desk = session.desk()
    work, piece = upload.shown(desk).work, desk.piece(desk.upload)
    if work.files.get("graph") != piece.work.files.get("graph"):
        return
    for other in (piece.work, *reversed(piece.other_labels)):
        if (file := other.files.get("labels")) and file != work.files.get("labels"):
            is_namesake = "labels" in work.files and work.files["labels"].name == file.name
            label = f"Back to {'the earlier ' if is_namesake else ''}{parts.plain(file.name)}"
            look: dict[str, Any] = {"type": "tertiary", "icon": ":material/undo:"}
            st.button(label, key=f"back_{file.digest}_{file.name}", on_click=use, args=(other,), **look)


def choices() -> dict[str, Choice]:
    """After a refusal the earlier choices stay on offer, so that the one that failed can be taken back."""
    desk = session.desk()
    piece, last = upload.shown(desk), desk.piece(desk.upload)
    assert piece.reading is not None
    if isinstance(piece.reading, Reading):
        return piece.reading.choices
    if last.reading is not None and last.work.files == piece.work.files:
        return last.reading.choices | piece.reading.choices
    guessed = reading.read(piece.work.files, {}) if piece.work.options else piece.reading
    return guessed.choices | piece.reading.choices


def options() -> dict[str, Any]:
    """The guesses that the user has overridden."""
    return upload.shown(session.desk()).work.options


def overriding() -> Callable[..., None]:
    """A callback that takes keywords of the reader, for the graph file that is shown now."""
    graph = upload.shown(session.desk()).work.files.get("graph")
    return lambda **values: session.later(upload.choose, graph, values)


def guesses(offered: dict[str, Choice]) -> None:
    """A box for each of these decisions."""
    columns = st.columns(2)
    for place, (keyword, choice) in enumerate(offered.items()):
        value, change, key = options().get(keyword, choice.given), _setter(keyword), f"guess_{keyword}"
        with columns[place % 2]:
            if choice.items is not None:
                _several(key, choice, value or [], change)
            else:
                box = widgets.box(key, choice.options, value, change)
                st.selectbox(parts.plain(choice.label), placeholder="Choose", **box)


def _several(key: str, choice: Choice, values: list[Any], change: widgets.Change) -> None:
    """Numbers of lines are typed, and anything else is picked."""
    if choice.items:
        offered, values = list(choice.items), [each for each in values if each in choice.items]
        showing = widgets.showing(key, values, change, offered)
        st.multiselect(choice.label, offered, values, choice.items.__getitem__, placeholder="None", **showing)
        return
    typed = ", ".join(map(str, values))
    showing = widgets.showing(key, typed, lambda text: change(listed(text)))
    st.text_input(choice.label, typed, placeholder="None. Type numbers, such as 1, 7", **showing)


def switch(keyword: str, label: str, hint: str) -> None:
    on = bool(options().get(keyword))
    st.toggle(label, on, help=hint, **widgets.showing(f"switch_{keyword}", on, _setter(keyword)))


def _setter(keyword: str) -> widgets.Change:
    override = overriding()
    return lambda value: override(**{keyword: value})
