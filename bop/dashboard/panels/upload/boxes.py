"""The boxes that take files, and those that override the reader's guesses."""

from functools import partial
from typing import Any

import streamlit as st

from bop.dashboard import parts, widgets
from bop.dashboard.state import session
from bop.work.model import File


def uploader(role: str, label: str, hint: str) -> None:
    upload = session.current().upload
    count = upload.received[role]
    key = f"file_{role}_{count}"  # Each box empties alone: the other may be mid-upload.

    def received() -> None:
        # A late message can still hold the file of a box that is gone.
        if upload.received[role] == count and (file := st.session_state.get(key)):
            upload.receive(role, File(file.name, file.getvalue()))

    st.file_uploader(label, key=key, on_change=received, help=hint)
    if role in upload.files:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/description: {parts.plain(upload.files[role].name)}")
            if role == "labels":
                st.button("Remove", type="tertiary", on_click=upload.drop_labels)


def guesses(keywords: list[str]) -> None:
    """A box for each of these guesses."""
    upload = session.current().upload
    columns = st.columns(2)
    for place, keyword in enumerate(keywords):
        choice = upload.choices[keyword]
        value, change = upload.options.get(keyword, choice.value), partial(_override, keyword)
        columns[place % 2].selectbox(
            parts.plain(choice.label),
            placeholder="Choose",
            **widgets.box(f"guess_{keyword}", choice.options, value, change),
        )


def switch(keyword: str, label: str, hint: str) -> None:
    on = bool(session.current().upload.options.get(keyword))
    st.toggle(label, on, help=hint, **widgets.showing(f"switch_{keyword}", on, partial(_override, keyword)))


def _override(keyword: str, value: Any) -> None:
    session.current().upload.override(**{keyword: value})
