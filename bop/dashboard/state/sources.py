"""Where the current graph comes from (a data set, the generator, or an upload), and the study of it."""

import streamlit as st

from bop.catalogue.datasets import datasets, load_dataset
from bop.catalogue.generators import planted_partition
from bop.dashboard import parts
from bop.dashboard.state import session
from bop.figures.layout import positions
from bop.graph import Graph
from bop.graph.labels import in_reading_order
from bop.io.read import ReadError, Reading
from bop.support.cache import CACHE
from bop.viewer.study import Study

SUBGRAPH = 1500
KEEPS_LABELS = ("size", "classes", "imbalance")  # What tells one planted partition's nodes from another's.


def titles() -> dict[str, str]:
    """Every graph that can be picked, by the name that it has in links."""
    entries, uploaded = datasets().values(), session.current().uploaded
    return {
        **({"upload": f"Uploaded: {uploaded[1].name}"} if uploaded else {}),
        **{entry.name: entry.title for entry in entries if not entry.file},
        "planted": "Planted partition",
        **{entry.name: f"{entry.title} (paper)" for entry in entries if entry.file},
    }


def origin(name: str | None = None) -> tuple:
    """The origin of the graph with this name, or of the current one, without loading it.

    It outlasts a change of guess or of mixing, and so do the labels given by hand.
    """
    state = session.current()
    name = name or state.settings.graph
    if name == "upload":
        return state.uploaded[0] if state.uploaded else ()
    return (name, *(getattr(state.settings, each) for each in KEEPS_LABELS)) if name == "planted" else (name,)


def named(name: str) -> Graph:
    state = session.current()
    if name == "upload" and state.uploaded:
        return state.uploaded[1]
    if name == "planted":
        values = state.settings.size, state.settings.classes, state.settings.mixing, state.settings.imbalance
        return CACHE.get((name, values), lambda: planted_partition(*values))
    return CACHE.get(("dataset", name), lambda: load_dataset(name))


def switch(**settings: object) -> None:
    """Go to another graph, without the settings that belong to the last one."""
    session.put(around=None, labels=None, undirected=False, search="", **settings)
    session.current().select([])


def read_upload() -> Reading | ReadError:
    """Read the files. Their graph becomes the current one; a failure changes nothing."""
    state = session.current()
    upload = state.upload
    if upload.outcome is None:
        with st.spinner("Reading the file"):
            outcome = upload.read()
        if isinstance(outcome, Reading):
            state.uploaded = ("upload", upload.files["graph"].digest), outcome.graph
            state.edits[origin("upload")].upload = dict(upload.files), dict(upload.options)
            switch(graph="upload", used=100)
            state.decades = state.decades or 0
            state.follow_unit(outcome.graph)
            upload.choices = {}
        # After a failure the earlier choices stay on offer, so that the one that failed can be taken back.
        upload.outcome, upload.choices = outcome, upload.choices | outcome.choices
    return upload.outcome


def study() -> Study:
    """What the session's settings and edits describe."""
    state = session.current()
    whole, edits = named(state.settings.graph), state.edits[origin()]
    graph = edits.renamed(_shaped(whole))
    state.follow_unit(graph)
    if state.settings.node is not None and state.settings.node not in graph.nodes:
        parts.notice(f"This graph has no node named {state.settings.node!r}.")
        state.select([])
    places = graph.nodes.get_indexer(state.lassoed if state.settings.node is None else [state.settings.node])
    classes, share = (
        edits.classes(in_reading_order(whole.classes)),
        "used" if whole.labels.hasnans else "rate",
    )
    return Study(graph, state.settings, classes, edits.current, tuple(places[places >= 0].tolist()), share)


def _shaped(graph: Graph) -> Graph:
    """The graph, cut down to a subgraph or without direction if the settings say so."""
    state = session.current()
    if state.settings.around is not None and state.settings.around not in graph.nodes:
        parts.notice(f"This graph has no node {state.settings.around!r} to take a subgraph around.")
        session.put(around=None)
    # One reshaped graph is kept with the session, not in the shared cache: it may hold an upload's labels.
    key = _, centre, undirected = graph, state.settings.around, state.settings.undirected and graph.directed
    if state.shaped is None or state.shaped[0] != key:
        if centre is not None:
            graph = graph.subgraph(graph.around(graph.locate([centre])[0], SUBGRAPH))
        if undirected:
            graph = graph.undirected().but(positions=positions(graph))
        state.shaped = key, graph
    return state.shaped[1]
