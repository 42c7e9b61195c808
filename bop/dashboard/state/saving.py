"""Keep the session's work in the store as it is made, and bring it back from a link or a file.

A session is only a working copy: a reload, a restart or a long silence starts an empty one. The address
names the snapshot of the current graph's work, and `restore` rebuilds the session from it.
"""

import re
from contextlib import suppress
from typing import Any

import streamlit as st

from bop.dashboard import mount, parts
from bop.dashboard.state import session, sources
from bop.errors import InputError
from bop.viewer import opening
from bop.viewer.settings import SETTINGS, Settings
from bop.work import archive, inline, store
from bop.work.model import Work

DRAFT = ("draft",)


def restore(reports: list[dict[str, Any]]) -> None:
    """Read the link and open its work, once. A run that is cut short leaves that to the next.

    A tab that finds its session gone reports its address, of which Streamlit may hold an earlier state.
    """
    state = session.current()
    links = [report["link"] for report in reports if "link" in report and report["number"] > state.heard]
    if links or not state.restored:
        link, lost = links[-1] if links else st.query_params.to_dict(), []
        for id in filter(None, link.get("work", "").split(",")[:3]):
            try:
                _install(*store.load(id, state.browser))
            except InputError as error:
                lost.append(str(error))
        _read_link(link)
        state.lost, state.arrived, state.restored = _fall_back(lost), _shown(), True


def reopen(snapshot: store.Snapshot, before: Work | None, link: dict[str, str]) -> bool:
    """Returns whether the work is on a graph, and not files that still need settling."""
    _install(snapshot, before)
    if (origin := snapshot.work.origin) != DRAFT:
        _read_link(opening.link_of(snapshot.work, link))
    return origin != DRAFT


def forget(entry: store.Entry) -> None:
    """Delete work from the store and, if it is open, from this session."""
    state = session.current()
    store.delete(entry.id, state.browser)
    if (saved := state.edits[entry.origin].saved) and saved.id == entry.id:
        del state.edits[entry.origin]
        if entry.origin in (DRAFT, state.origin("upload")):
            state.upload.start_over({}, {})
        if entry.origin == state.origin("upload"):
            state.uploaded = None
        if state.settings.graph not in sources.titles():
            sources.switch(graph=Settings.graph)
            st.toast(f"The upload is deleted, so the graph is now {sources.titles()[Settings.graph]}.")


def sync() -> None:
    """Save whatever has changed, and name it in the address."""
    state, failures = session.current(), []
    for origin in dict.fromkeys([state.origin(), state.origin("upload"), DRAFT, *state.edits]):
        edits, work = state.edits[origin], work_on(origin)
        if origin == DRAFT and not work and edits.saved:  # Its files now give a graph.
            with suppress(InputError):
                store.delete(edits.saved.id, state.browser)
            edits.saved = None
        elif (work or edits.saved) and not (edits.saved and edits.saved.id and edits.saved.work == work):
            try:
                edits.saved = store.save(work, edits.saved, state.browser, _link_to(origin))
            except InputError as error:
                failures.append((work, str(error)))
    state.unsaved = failures
    # While a link's work is missing, the address stays as it came, so that a reload can try again.
    if state.lost and _shown() != state.arrived:
        state.lost = []
    mount.send("link", {} if state.lost else dict.fromkeys(SETTINGS) | _link())


def work_on(origin: tuple) -> Work:
    state = session.current()
    edits, upload = state.edits[origin], state.upload
    if origin == DRAFT:
        return Work(origin) if upload.is_read else Work(origin, dict(upload.files), dict(upload.options))
    return Work(origin, *edits.upload, edits.current, edits.renames, edits.changes, edits.pinned)


def download(work: Work, label: str, **style: Any) -> None:
    link, stem = _link_to(work.origin), re.sub(r"\W+", "-", work.title.rsplit(".", 1)[0]).strip("-")
    hint, key = "One file, which the Upload page opens on any machine.", f"work_{label}_{work.origin}"
    name = (stem or "work") + archive.SUFFIX
    parts.file(label, lambda: archive.pack(work, link), name, help=hint, disabled=not work, key=key, **style)


def warn_of_trouble() -> None:
    state = session.current()
    if state.lost:
        parts.notice(" ".join(state.lost))
    for work, cause in state.unsaved:
        with state.notices.container(horizontal=True, vertical_alignment="center"):
            loss = f"**Your work on {parts.plain(work.title)} is not saved**, and a reload would lose it."
            st.warning(f"{loss} {parts.plain(cause)}")
            download(work, "Download the work", type="primary")


def _install(snapshot: store.Snapshot, before: Work | None) -> None:
    state, work = session.current(), snapshot.work
    if work.files:
        state.upload.start_over(work.files, work.options)
        state.upload.revised = False
        if work.origin != DRAFT and isinstance(error := sources.read_upload(), InputError):
            raise InputError(f"The work's file cannot be read. {error}")
    edits = state.edits[work.origin]
    if before is not None and not any(edits.made):
        edits.current, edits.renames, edits.changes = before.labels, before.renames, before.changes
    edits.become(work.labels, work.renames, work.changes)
    edits.pinned = work.pinned
    edits.earlier = [step for step in edits.earlier if any(step) or before is not None]
    edits.saved = snapshot


def _read_link(link: dict[str, str]) -> None:
    state = session.current()
    state.settings, complaints = Settings().updated(link)
    state.decades = None if "theta" in link else 0
    for complaint in complaints:
        parts.notice(complaint)


def _fall_back(lost: list[str]) -> list[str]:
    """Make do with what the link itself holds, and return what must be said about it."""
    state = session.current()
    settings = session.settings()
    if settings.graph not in sources.titles():
        sources.switch(graph=Settings.graph)
        instead = f"This is {sources.titles()[Settings.graph]} instead."
        return [*(lost or ["The link does not name its upload; upload it again."]), instead]
    edits = state.edits[state.origin()]
    texts = {name: getattr(settings, name) for name in inline.PARAMETERS}
    if any(texts.values()) and not edits.saved:
        what = "labels and edits" if settings.edits or settings.pinned else "labels"
        with suppress(InputError):  # The page itself will say why the graph cannot be loaded.
            work = inline.read(texts, state.origin(), state.graph_named(settings.graph))
            if work is None:
                return [*lost, f"The link's {what} do not fit this graph, so they are left out."]
            edits.current, edits.changes, edits.pinned = work.labels, work.changes, work.pinned
            return []
        return [*lost, f"The link's {what} wait until its graph can be loaded."]
    return lost


def _shown() -> tuple:
    """What must change before a link that could not be opened is given up."""
    state = session.current()
    made = [(origin, edits.made) for origin, edits in state.edits.items() if any(edits.made)]
    return state.settings.graph, state.settings.rate, state.settings.seed, made, state.origin("upload")


def _link_to(origin: tuple) -> dict[str, str]:
    link = session.settings().link() if origin == session.current().origin() else {}
    return {name: text for name, text in link.items() if name not in ("work", *inline.PARAMETERS)}


def _link() -> dict[str, str]:
    """A link carries only the work that its page shows, so that sharing one never shares another upload."""
    state = session.current()
    current = state.origin()
    compared = (
        state.page == "Compare" and state.settings.view == "several" and "upload" in state.settings.graphs
    )
    shown = [state.origin("upload"), current] if compared or state.page == "Upload" else [current]
    saved = [
        state.edits[origin].saved for origin in dict.fromkeys(shown + [DRAFT] * (state.page == "Upload"))
    ]
    edits, ids = state.edits[current], ",".join(each.id for each in saved if each and each.id)
    session.put(
        work=ids or None, **inline.spelt(Work(current) if current[0] == "upload" else work_on(current))
    )
    if edits.saved and edits.link != (link := _link_to(current)):
        edits.link = link
        with suppress(InputError):  # The address holds the settings anyway.
            store.keep_link(edits.saved.id, state.browser, link)
    return state.settings.link()
