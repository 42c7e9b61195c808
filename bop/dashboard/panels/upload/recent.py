"""This browser's recent work, to reopen or delete."""

import time
from contextlib import suppress

import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import saving, session
from bop.errors import InputError
from bop.support.phrases import counted
from bop.work import store

_LISTED = 5


def listing() -> bool:
    """The list. Returns whether work on a graph has just been reopened."""
    state = session.current()
    if session.cookie() is None:
        st.caption(
            "Your recent work cannot be listed, because this browser refuses the dashboard's cookie, as it "
            "may inside another site. Work is still saved: keep the page's link to come back to it."
        )
        return False
    try:
        entries = store.recent(state.browser)
    except InputError as error:
        if not state.unsaved and not state.lost:
            st.warning(parts.plain(error))
        return False
    if not entries:
        return False
    st.subheader("Your recent work", anchor=False, help="Only this browser lists it.")
    more = len(entries) > _LISTED and st.toggle(f"Show all {len(entries)}", key="all_work")
    for entry in entries if more else entries[:_LISTED]:
        with st.container(horizontal=True, vertical_alignment="center"), parts.messages():
            st.markdown(f"**{parts.plain(entry.title)}** · {_about(entry)}", width="stretch")
            if st.button("Reopen", key=f"open_{entry.id}"):
                if _reopen(entry):
                    return True
                st.rerun()
            with st.popover("Delete"):
                st.markdown("This cannot be undone, and its links stop working.")
                if st.button("Delete for good", type="primary", key=f"delete_{entry.id}"):
                    saving.forget(entry)
                    st.rerun()
    return False


def offer_newer(origin: tuple) -> None:
    """Point to later work by this browser on the current graph, as after opening an old link."""
    edits = session.current().edits[origin]
    if edits.offer is None:
        entries: list[store.Entry] = []
        with suppress(InputError):  # Saving will say what is wrong, once there is something to save.
            entries = store.recent(session.current().browser)
        edits.offer = (
            next((each for each in entries if each.origin == origin and (each.labels or each.edited)), None),
            edits.made,
        )
    entry, made = edits.offer
    if entry and entry.id != (edits.saved and edits.saved.id) and made == edits.made:
        with parts.messages():
            if st.button(f"Reopen your {_about(entry)}", type="tertiary", icon=":material/history:"):
                _reopen(entry)
                st.rerun()


def _reopen(entry: store.Entry) -> bool:
    return saving.reopen(*store.load(entry.id, session.current().browser), entry.link)


def _about(entry: store.Entry) -> str:
    seconds = time.time() - entry.changed
    spans = [
        counted(int(seconds // size), unit)
        for unit, size in (("day", 86400), ("hour", 3600), ("minute", 60))
        if seconds >= size
    ]
    done = [counted(entry.labels, "label")] * bool(entry.labels) + ["edited graph"] * entry.edited
    what = " and ".join(done) or ("uploaded" if entry.origin[0] == "upload" else "no labels")
    what = "not read yet" if entry.origin == saving.DRAFT else what
    return f"{what}, {spans[0] + ' ago' if spans else 'just now'}"
