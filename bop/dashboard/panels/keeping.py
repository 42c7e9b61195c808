"""What every page shows of the keeping of work: its address, any trouble, and the work as a file."""

from dataclasses import replace
from typing import Any

import streamlit as st

from bop.dashboard import mount, parts
from bop.dashboard.state import session
from bop.dashboard.state.desk import Desk
from bop.support.phrases import file_name
from bop.viewer.settings import SETTINGS
from bop.work import archive
from bop.work.model import Work


def announce() -> None:
    """Have the browser write the address. One whose work is missing stays, for a reload to try again."""
    state = session.current()
    if state.lost and state.arrived and _shown(state.desk) != _shown(state.arrived):
        state.lost = []
    mount.send("link", {} if state.lost else dict.fromkeys(SETTINGS) | state.desk.link(state.page))


def _shown(desk: Desk) -> tuple:
    """What must change before a link that could not be opened is given up."""
    works = [piece.work for piece in desk.pieces.values() if piece.work]
    return desk.settings.graph, desk.settings.rate, desk.settings.seed, works


def show_messages() -> None:
    """Those of the actions, each once; and a warning for as long as any work is missing or not saved."""
    state = session.current()
    messages = state.desk.messages
    for kind, text in messages:
        if kind == "toast":
            st.toast(parts.plain(text))
        else:
            parts.notice(text)
    # Like every action, this one also tries again to save what could not be saved.
    state.do(lambda desk: replace(desk, messages=desk.messages[len(messages) :]))
    if state.lost:
        parts.notice(" ".join(state.lost))
    for work in (piece.work for piece in state.desk.pieces.values() if not piece.is_saved):
        with state.notices.container(horizontal=True, vertical_alignment="center"):
            loss = f"**Your work on {parts.plain(work.title)} is not saved**, and a reload would lose it."
            st.warning(f"{loss} {parts.plain(state.trouble)}")
            download(work, "Download the work", type="primary")
    announce()
    if state.has_deleted:
        # Only once: it makes the other tabs run their page, and a second run would clear their warning.
        mount.send("deleted", None)
        state.has_deleted = False


def download(work: Work, label: str, **style: Any) -> None:
    desk = session.desk()
    link = desk.settings.link() if work.origin == desk.origin() else {}
    hint, key = "One file, which the Upload page opens on any machine.", f"work_{label}_{work.origin}"
    name = (file_name(work.title.rsplit(".", 1)[0]) or "work") + archive.SUFFIX
    parts.file(label, lambda: archive.pack(work, link), name, help=hint, disabled=not work, key=key, **style)
