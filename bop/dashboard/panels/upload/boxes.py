"""The boxes that override the reader's guesses."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from bop.dashboard import parts, widgets
from bop.dashboard.state import session, upload
from bop.io.read import Choice, Reading
from bop.support.lists import listed
from bop.work import reading


def choices() -> dict[str, Choice]:
    """After a refusal the earlier choices stay on offer, so that the one that failed can be taken back."""
    desk = session.desk()
    piece, last = upload.shown(desk), desk.piece(desk.upload)
    assert piece.reading is not None
    if isinstance(piece.reading, Reading):
        return piece.reading.choices
    if last.reading is not None and last.work.source.files == piece.work.source.files:
        return last.reading.choices | piece.reading.choices
    guessed = reading.read(replace(piece.work.source, options={}))
    return guessed.choices | piece.reading.choices


def options() -> dict[str, Any]:
    """The guesses that the user has overridden."""
    return upload.shown(session.desk()).work.source.options


def overriding() -> Callable[..., None]:
    """A callback that takes keywords of the reader, for the graph file that is shown now."""
    graph = upload.shown_graph(session.desk())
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
