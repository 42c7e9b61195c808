"""Mount the viewer in Streamlit. `browser/streamlit.js` is the other half.

A *slot* is a place on the page for one of the viewer's parts. A *message* is an invisible component that
carries data to the viewer. The *inbox* holds what the user did in the viewer, as numbered reports.
"""

import secrets
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from bop.dashboard import parts, server
from bop.dashboard.state import session
from bop.errors import InputError
from bop.viewer import editing
from bop.viewer.view import QUICK_NODES, View

# Streamlit runs this from a blob, which has no address for an import to be relative to.
_LOADER = f"""
export default async function (component) {{
  const address = new URL("{server.SCRIPTS_ADDRESS}dashboard/browser/streamlit.js", location.href);
  return (await import(address)).receive(component);
}}
"""


def slot(part: str, waiting: str = "") -> None:
    _component(f"bop_{part}", {"slot": part}, _slot_html(waiting), key=f"slot_{part}")


def send(kind: str, content: Any) -> None:
    with session.current().outbox:
        _component("bop_message", _stamped(kind, content))


def inbox() -> list[dict[str, Any]]:
    """This session's reports. Every request carries them, until the browser knows that they were heard."""
    sent = _component("bop_inbox", {"slot": "inbox"}, key="inbox", on_reports_change=lambda: None)
    return [report for report in sent.get("reports") or () if report["session"] == session.current().id]


def show(
    view: View, *, name: str = "graph", reserve: int = 175, tools: tuple[str, ...] = ("select", "save")
) -> None:
    """The picture. It is saved under `name`, and leaves `reserve` pixels of height to the page."""
    slot("picture", '<p class="bop-loading">Loading the picture…</p>')
    state, study = session.current(), view.study
    try:
        frame = view.frame_json(view.dial.position, study.rate)
    except (InputError, MemoryError):
        send("view", None)
        raise
    if state.view is None or state.view.identity != (view.key, view.dial.values):
        state.view = session.OpenView(view, (view.key, view.dial.values), secrets.token_urlsafe(16))
        server.VIEWS[state.view.id] = view
    scene = study.scene
    caption = f"{scene.caption} {scene.hint}".strip()
    reserve += 24 * bool(caption) + 22 * (len(caption) > 100) + 22 * (len(study.classes) > 5)
    about_scene = {"key": scene.key, "place": scene.place, "scene": scene.content, "caption": caption}
    shown: dict[str, Any] = {
        "frame": frame,
        "selected": study.selected,
        "dial": "theta" if view.dial.is_theta else study.dial_setting,
        "reach": view.reach,
        "reserve": reserve,
        "sketches": len(study.graph) > QUICK_NODES and not study.large,
    }
    pinned = view.pinned_scene if "pin" in tools else None
    shown["pinned"] = pinned and {"key": pinned.key, "scene": pinned.content}
    if "edit" in tools:
        obstacle = editing.obstacle(state.desk.graph(), study.settings)
        weights = (
            {}
            if obstacle
            else {"weights": editing.weights_at(study), "usual": editing.usual_weight(study.data)}
        )
        shown["bench"] = {"token": state.desk.token, "obstacle": obstacle, **weights}
    send(
        "view",
        {
            "id": state.view.id,
            "name": name,
            "tools": [*tools, *["walk"] * bool(view.walk)],
            **about_scene,
            **shown,
        },
    )


def chart(figure: go.Figure, name: str) -> None:
    """A chart that stays in place. Its mark for θ follows the slider, or its points select their nodes.

    Streamlit's own chart misses a click that no hover came before.
    """
    content = {
        "figure": parts.fit_to_save(figure).to_json(remove_uids=False),
        "config": parts.chart_config(name),
    }
    _component("bop_chart", _stamped("chart", content), _slot_html(), key=name)


def _slot_html(content: str = "") -> str:
    """The colours are set here, not in page.css, since the script may read them before that has arrived."""
    colours = {"ink": "text", "paper": "background", "accent": "primary", "border": "border"}
    style = "; ".join(f"--bop-{ours}: var(--st-{theirs}-color)" for ours, theirs in colours.items())
    return f'<div class="bop-slot" style="{style}">{content}</div>'


def _stamped(kind: str, content: Any) -> dict[str, Any]:
    """The number orders messages. It also keeps any two from being equal: Streamlit would then send only a
    reference to the browser's copy, which a request that crossed an answer may find gone.
    """
    state = session.current()
    state.sent += 1
    stamp = {
        "session": state.id,
        "page": state.page,
        "run": state.runs,
        "number": state.sent,
        "heard": state.heard,
    }
    return {"kind": kind, "content": content, **stamp}


def _component(name: str, data: dict[str, Any], html: str | None = None, **keywords: Any) -> Any:
    return st.components.v2.component(name, html=html, js=_LOADER, isolate_styles=False)(
        data=data, **keywords
    )
