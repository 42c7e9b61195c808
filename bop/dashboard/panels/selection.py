"""The selected nodes: one, by click or by name, or several, by lasso."""

from functools import partial
from typing import Any

import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import settings
from bop.graph import Graph

_LISTED = 5000


def selected(graph: Graph) -> list[int]:
    """The positions of the selected nodes."""
    name = settings.get("node")
    if name is not None and name not in graph.nodes:
        parts.notice(f"This graph has no node named {name!r}.")
        settings.put(node=None)
    names = (
        [settings.get("node")] if settings.get("node") is not None else st.session_state.get("lassoed", [])
    )
    return [place for place in graph.nodes.get_indexer(names).tolist() if place >= 0]


def select(graph: Graph, nodes: list[int]) -> None:
    names = graph.nodes[nodes].tolist()
    settings.put(node=names[0] if len(names) == 1 else None)
    st.session_state["lassoed"] = names if len(names) > 1 else []


def for_view(graph: Graph) -> dict[str, Any]:
    """The keywords that let the graph view show and change the selection."""
    return {"selected": selected(graph), "on_pick": partial(select, graph)}


def single(graph: Graph) -> int | None:
    nodes = selected(graph)
    return nodes[0] if len(nodes) == 1 else None


def finder(graph: Graph) -> None:
    """A box that finds a node by name, from the keyboard too."""
    selected(graph)

    def settle() -> None:
        st.session_state["lassoed"] = []
        typed = (settings.get("node") or "").strip()
        if settings.get("node") not in graph.nodes:
            settings.put(node=_nearest_name(graph, typed) if typed else None)

    style: dict[str, Any] = {"placeholder": "Find a node", "label_visibility": "collapsed"}
    if len(graph) <= _LISTED:
        st.selectbox(
            "Find a node", graph.nodes.tolist(), index=None, **style, **settings.bound("node", settle)
        )
    else:
        st.text_input("Find a node", value=None, **style, **settings.bound("node", settle))


def _nearest_name(graph: Graph, typed: str) -> str:
    """The shortest name that contains what was typed, in any letter case; failing that, the text itself."""
    matches = graph.nodes[graph.nodes.str.contains(typed, case=False, regex=False)]
    return min(matches, key=len, default=typed)
