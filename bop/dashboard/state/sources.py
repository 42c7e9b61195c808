"""Where the current graph comes from: a data set, the generator, or this session's upload."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from bop.catalogue.datasets import datasets, load_dataset
from bop.catalogue.generators import planted_partition
from bop.dashboard import parts
from bop.dashboard.state import settings
from bop.figures.layout import positions
from bop.graph import Graph
from bop.graph.units import theta_decades
from bop.support.cache import CACHE
from bop.work.model import File

SUBGRAPH = 1500
KEEPS_LABELS = ("size", "classes", "imbalance")  # What tells one planted partition's nodes from another's.
_PLANTED = ("size", "classes", "mixing", "imbalance")


@dataclass(frozen=True)
class Source:
    """A graph. `origin` outlasts a change of guess or of mixing, and so do the labels given by hand."""

    origin: tuple
    graph: Graph
    files: dict[str, File] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)


def titles() -> dict[str, str]:
    """Every graph that can be picked, by the name that it has in links."""
    entries = datasets().values()
    uploaded = st.session_state.get("upload")
    return {
        **({"upload": f"Uploaded: {uploaded.graph.name}"} if uploaded else {}),
        **{entry.name: entry.title for entry in entries if not entry.file},
        "planted": "Planted partition",
        **{entry.name: f"{entry.title} (paper)" for entry in entries if entry.file},
    }


def adopt(graph: Graph, files: dict[str, File], options: dict[str, Any]) -> None:
    """Make this the session's uploaded graph, and the current one."""
    st.session_state["upload"] = Source(("upload", files["graph"].digest), graph, dict(files), dict(options))
    settings.put(graph="upload", used=100)
    st.session_state["decades"] = st.session_state["decades"] or 0
    settings.follow_unit(theta_decades(graph))
    forget_nodes()


def origin(name: str) -> tuple:
    """The origin of the graph with this name, without loading it."""
    if name == "upload":
        return st.session_state["upload"].origin if "upload" in st.session_state else ()
    return (name, *map(settings.get, KEEPS_LABELS)) if name == "planted" else (name,)


def forget_nodes() -> None:
    """Drop the settings that belong to the graph that was current."""
    settings.put(node=None, around=None, labels=None, undirected=False, search="")
    st.session_state.pop("lassoed", None)


def named(name: str) -> Source:
    if name == "upload":
        return st.session_state["upload"]
    if name == "planted":
        values = tuple(settings.get(setting) for setting in _PLANTED)
        return Source(origin(name), CACHE.get((name, values), lambda: planted_partition(*values)))
    return Source((name,), CACHE.get(("dataset", name), lambda: load_dataset(name)))


def shaped(source: Source) -> Graph:
    """The source's graph, cut down to a subgraph or without direction if the settings say so."""
    graph, centre = source.graph, settings.get("around")
    if centre is not None and centre not in graph.nodes:
        parts.notice(f"This graph has no node {centre!r} to take a subgraph around.")
        settings.put(around=None)
        centre = None
    undirected = settings.get("undirected") and graph.directed
    if centre is None and not undirected:
        return graph
    # One reshaped graph is kept with the session, not in the shared cache: it may hold an upload's labels.
    key = graph, centre, undirected
    if st.session_state.get("shaped", (None,))[0] != key:
        if centre is not None:
            graph = graph.subgraph(graph.around(graph.locate([centre])[0], SUBGRAPH))
        if undirected:
            graph = graph.undirected().but(positions=positions(graph))
        st.session_state["shaped"] = key, graph
    return st.session_state["shaped"][1]
