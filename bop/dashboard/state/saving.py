"""Keep the session's work in the store as it is made, and bring it back from a link or a file.

A session is only a working copy: a reload, a restart or a long silence starts an empty one. The address
names the snapshot of the current graph's work, and `restore` rebuilds the session from it.
"""

import re
import secrets
from contextlib import suppress
from typing import Any

import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import settings, sources, upload
from bop.dashboard.state.edits import all_edits, edits_of, from_link
from bop.errors import InputError
from bop.work import archive, store
from bop.work.model import Work

DRAFT = ("draft",)
_COOKIE = "bop_browser"
_SCRIPT = parts.browser_file("navigation.js", "keeper.js")


def browser() -> str:
    """A secret that this browser keeps in a cookie, and under which its work is listed."""
    if "browser" not in st.session_state:
        st.session_state["browser"] = _secret(st.context.cookies.get(_COOKIE)) or secrets.token_urlsafe(24)
    return st.session_state["browser"]


def know_browser() -> None:
    """Have the browser keep its secret, and ask for a run when its connection comes back."""

    def heard() -> None:
        said = st.session_state["keeper"].get("hello")
        if isinstance(said, dict) and (secret := _secret(said.get("browser"))):
            st.session_state["browser"] = secret

    keeper = st.components.v2.component("bop_keeper", js=_SCRIPT, isolate_styles=False)
    keeper(key="keeper", data={"cookie": _COOKIE, "browser": browser()}, on_hello_change=heard)


def restore() -> None:
    """Read the link and open its work, once. A run that is cut short leaves that to the next."""
    if "restored" not in st.session_state:
        link = st.query_params.to_dict()
        settings.read(link)
        lost = []
        for id in link.get("work", "").split(",")[:3]:
            try:
                if id:
                    _install(*store.load(id, browser()))
            except InputError as error:
                lost.append(str(error))
        for complaint in settings.read(link):
            parts.notice(complaint)
        lost = _fall_back(lost)
        st.session_state.update(restored=True, lost=lost, arrived=_view())
    # While the link's work is missing, the address stays as it came, so that a reload can try again.
    if st.session_state["lost"] and _view() != st.session_state["arrived"]:
        st.session_state["lost"] = []
    if st.session_state["lost"]:
        parts.notice(" ".join(st.session_state["lost"]))


def reopen(entry: store.Entry) -> None:
    _show(*store.load(entry.id, browser()), entry.link)


def open_file(content: bytes) -> bool:
    """Returns whether the work is on a graph, and not files that still need settling."""
    work, link = archive.unpack(content)
    _show(store.Snapshot("", work), None, link)
    return work.origin != DRAFT


def forget(entry: store.Entry) -> None:
    """Delete work from the store and, if it is open, from this session."""
    store.delete(entry.id, browser())
    if (saved := edits_of(entry.origin).saved) and saved.id == entry.id:
        del all_edits()[entry.origin]
        if entry.origin in (DRAFT, sources.origin("upload")):
            upload.current().replace({}, {})
        if entry.origin == sources.origin("upload"):
            del st.session_state["upload"]
            if settings.get("graph") == "upload":
                settings.put(graph=settings.SETTINGS["graph"].default)
                sources.forget_nodes()
                st.toast(f"The upload is deleted, so the graph is now {_current_title()}.")


def sync() -> None:
    """Save whatever has changed, and name it in the address."""
    current, failures = sources.origin(settings.get("graph")), []
    for origin in dict.fromkeys([current, sources.origin("upload"), DRAFT, *all_edits()]):
        edits, work = edits_of(origin), work_on(origin)
        if origin == DRAFT and not work and edits.saved:  # Its files now give a graph.
            with suppress(InputError):
                store.delete(edits.saved.id, browser())
            edits.saved = None
        elif (work or edits.saved) and not (edits.saved and edits.saved.id and edits.saved.work == work):
            try:
                edits.saved = store.save(work, edits.saved, browser(), _link_to(origin))
            except InputError as error:
                failures.append((work, str(error)))
    st.session_state["unsaved"] = failures
    if not st.session_state["lost"]:
        _write_link(current)


def work_on(origin: tuple) -> Work:
    edits, uploaded, pending = edits_of(origin), st.session_state.get("upload"), upload.current()
    if origin == DRAFT:
        return Work(origin) if pending.is_read else Work(origin, dict(pending.files), dict(pending.options))
    if uploaded and uploaded.origin == origin:
        edits.upload = uploaded.files, uploaded.options
    return Work(origin, *edits.upload, edits.current, edits.renames)


def download(work: Work, label: str, **style: Any) -> None:
    link = _link_to(work.origin)
    st.download_button(
        label,
        lambda: archive.pack(work, link),
        (re.sub(r"\W+", "-", work.title.rsplit(".", 1)[0]).strip("-") or "work") + archive.SUFFIX,
        on_click="ignore",
        icon=":material/download:",
        help="One file, which the Upload page opens on any machine.",
        disabled=not work,
        key=f"work_{label}_{work.origin}",
        **style,
    )


def warn_if_unsaved() -> None:
    for work, cause in st.session_state["unsaved"]:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                f"**Your work on {parts.plain(work.title)} is not saved**, and a reload would lose it. "
                f"{parts.plain(cause)}"
            )
            download(work, "Download the work", type="primary")


def _install(snapshot: store.Snapshot, before: Work | None) -> None:
    work = snapshot.work
    if work.files:
        upload.current().replace(work.files, work.options)
        if work.origin != DRAFT and isinstance(error := upload.current().read(), InputError):
            raise InputError(f"The work's file cannot be read. {error}")
    edits = edits_of(work.origin)
    if before is not None and not edits.current:
        edits.current, edits.renames = before.labels, before.renames
    edits.become(work.labels, work.renames)
    edits.earlier = [state for state in edits.earlier if any(state) or before is not None]
    edits.saved = snapshot


def _show(snapshot: store.Snapshot, before: Work | None, link: dict[str, str]) -> None:
    _install(snapshot, before)
    origin = snapshot.work.origin
    if origin != DRAFT:
        planted = (
            dict(zip(sources.KEEPS_LABELS, map(str, origin[1:]), strict=True))
            if origin[0] == "planted"
            else {}
        )
        for complaint in settings.read(link | planted | {"graph": origin[0]}):
            parts.notice(complaint)


def _fall_back(lost: list[str]) -> list[str]:
    """Make do with what the link itself holds, and return what must be said about it."""
    if settings.get("graph") not in sources.titles():
        settings.put(graph=settings.SETTINGS["graph"].default)
        sources.forget_nodes()
        return [
            *(lost or ["The link does not name its upload; upload it again."]),
            f"This is {_current_title()} instead.",
        ]
    edits, text = edits_of(sources.origin(settings.get("graph"))), settings.get("labels")
    if text and not edits.saved:
        with suppress(InputError):  # The page itself will say why the graph cannot be loaded.
            labels = from_link(text, sources.named(settings.get("graph")).graph)
            if labels is None:
                return [*lost, "The link's labels do not fit this graph, so they are left out."]
            edits.current = labels
            return []
        return [*lost, "The link's labels wait until its graph can be loaded."]
    return lost


def _view() -> tuple:
    """What must change before a link that could not be opened is given up."""
    made = [(origin, edits.current) for origin, edits in all_edits().items() if edits.current]
    return *(settings.get(name) for name in ("graph", "rate", "seed")), made, sources.origin("upload")


def _link_to(origin: tuple) -> dict[str, str]:
    if origin != sources.origin(settings.get("graph")):
        return {}
    return {name: text for name, text in settings.link().items() if name not in ("work", "labels")}


def _write_link(current: tuple) -> None:
    """A link carries only the work that its page shows, so that sharing one never shares another upload."""
    shown, page = [current], st.session_state["page"]
    if page == "Upload" or (
        page == "Compare" and settings.get("view") == "several" and "upload" in settings.get("graphs")
    ):
        shown = [sources.origin("upload"), current, *[DRAFT] * (page == "Upload")]
    saved = [edits_of(origin).saved for origin in dict.fromkeys(shown)]
    edits = edits_of(current)
    settings.put(
        work=",".join(each.id for each in saved if each and each.id) or None,
        labels=None if current[0] == "upload" else edits.for_link(),
    )
    settings.write_url()
    if edits.saved and st.session_state.get("kept_link") != (link := (edits.saved.id, _link_to(current))):
        st.session_state["kept_link"] = link
        with suppress(InputError):  # The address holds the settings anyway.
            store.keep_link(edits.saved.id, browser(), link[1])


def _current_title() -> str:
    return sources.titles()[settings.get("graph")]


def _secret(text: object) -> str | None:
    return text if isinstance(text, str) and re.fullmatch(r"[\w-]{32}", text, re.ASCII) else None
