"""This browser's recent work, to reopen or delete."""

import time
from collections import Counter
from functools import partial

import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import saving, session
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.support.phrases import counted
from bop.work import store
from bop.work.model import DRAFT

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
        if not state.trouble and not state.lost:
            st.warning(parts.plain(error))
        return False
    if not entries:
        return False
    st.subheader("Your recent work", anchor=False, help="Only this browser lists it.")
    more = len(entries) > _LISTED and st.toggle(f"Show all {len(entries)}", key="all_work")
    for entry, name in list(zip(entries, _names(entries), strict=True))[: None if more else _LISTED]:
        with st.container(horizontal=True, vertical_alignment="center"), parts.messages():
            st.markdown(f"**{parts.plain(entry.title)}** · {parts.plain(name)}", width="stretch")
            if st.button("Reopen", key=f"open_{entry.id}"):
                state.do(saving.reopened, entry, state.browser)
                if entry.origin != DRAFT:
                    return True
                st.rerun()
            # With a key, the box goes with its row, and does not stay open for the row that moves up.
            with st.popover("Delete", key=f"ask_{entry.id}"):
                what = parts.plain(f"{entry.title} ({name})")
                links = (
                    "Its links stop working."
                    if entry.origin[0] in ("upload", "draft")
                    else "A link that spells out its labels and edits still shows those."
                )
                st.markdown(f"Delete **{what}**? This cannot be undone. {links}")
                if st.button("Delete for good", type="primary", key=f"delete_{entry.id}"):
                    state.do(saving.deleted, entry, state.browser)
                    state.has_deleted = True
                    state.do(Desk.with_message, f"Deleted {entry.title} ({name}).", "toast")
                    st.rerun()
    return False


def own_work() -> list[store.Entry]:
    """This browser's work, the latest first, but for what it changed in the lesson."""
    return [entry for entry in session.current().stored if not entry.in_lesson]


def newer(origin: tuple) -> store.Entry | None:
    """A later state of the open piece, or else this browser's latest labels or edits on that graph."""
    state = session.current()
    saved = state.desk.piece(origin).saved
    later = (each for each in state.stored if saved and each.line == saved.line and each.id != saved.id)
    by_hand = (each for each in own_work() if each.origin == origin and (each.labels or each.edited))
    entry = next(later, None) or next(by_hand, None)
    return None if entry is None or (saved and saved.id == entry.id) else entry


def offer_newer() -> None:
    """Point to later work by this browser on the current graph, as after opening an old link."""
    state = session.current()
    if entry := newer(state.desk.origin()):
        with parts.messages():
            whose = "the lesson's" if entry.in_lesson else "your"
            what = about(entry) if entry.labels or entry.edited else f"later work ({about(entry)})"
            if st.button(f"Reopen {whose} {what}", type="tertiary", icon=":material/history:"):
                state.do(saving.reopened, entry, state.browser)
                st.rerun()


def uploads() -> dict[tuple, str]:
    """A caption for each of this browser's uploads and this tab's, by origin. No two are the same."""
    state = session.current()
    titles = {entry.origin: entry.title for entry in own_work()[::-1]}
    titles |= {origin: piece.work.title for origin, piece in state.desk.pieces.items()}
    titles = {origin: title for origin, title in titles.items() if origin[0] == "upload"}
    counts = Counter(titles.values())
    return {
        origin: f"Uploaded: {title}" + (f" ({_file_mark(origin)})" if counts[title] > 1 else "")
        for origin, title in sorted(titles.items(), key=lambda pair: pair[::-1])
    }


def open_upload(origin: tuple) -> None:
    recall = partial(saving.recalled, origin=origin, browser=session.current().browser)

    def action(desk: Desk) -> Desk:
        desk = recall(desk)
        if origin not in desk.pieces:
            return desk.with_message("That upload is no longer on this server.")
        return desk.with_graph(origin, graph="upload", used=100)

    session.later(action)


def about(entry: store.Entry) -> str:
    seconds = time.time() - entry.changed
    spans = [
        counted(int(seconds // size), unit)
        for unit, size in (("day", 86400), ("hour", 3600), ("minute", 60))
        if seconds >= size
    ]
    done = [counted(entry.labels, "label")] if entry.labels else []
    if entry.edited:
        done.append("edited graph")
    what = " and ".join(done) or ("uploaded" if entry.origin[0] == "upload" else "no labels")
    what = "not read yet" if entry.origin == DRAFT else what
    return f"{what}, {spans[0] + ' ago' if spans else 'just now'}"


def _names(entries: list[store.Entry]) -> list[str]:
    """What follows each title. Rows of one title name their file's mark or, for one file, their link's."""
    names = []
    for entry in entries:
        words = ["from the lesson", about(entry)] if entry.in_lesson else [about(entry)]
        if entry.label_file and entry.label_file != entry.title:
            words.append(f"with {entry.label_file}")
        if entry.origin[0] == "planted":
            words.append("{:,} nodes, {} classes, imbalance {}".format(*entry.origin[1:]))
        namesakes = [each.origin for each in entries if each.title == entry.title]
        if entry.origin[0] == "upload" and len(set(namesakes)) > 1:
            words.append(_file_mark(entry.origin))
        if namesakes.count(entry.origin) > 1:
            words.append(f"link {entry.id[:5]}…")
        names.append(" · ".join(words))
    return names


def _file_mark(origin: tuple) -> str:
    """The start of the file's digest, which tells apart files of one name."""
    return f"file {origin[-1][:4]}"
