"""Where the current graph comes from (a data set, the generator, or an upload), and the study of it."""

import streamlit as st

from bop.catalogue.datasets import datasets
from bop.dashboard import parts
from bop.dashboard.state import session
from bop.graph import Graph
from bop.io.read import ReadError, Reading
from bop.viewer import opening
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.work import reading
from bop.work.changes import Changes
from bop.work.model import OTHER_TITLES

_KEPT = 4


def titles() -> dict[str, str]:
    """Every graph that can be picked, by the name that it has in links."""
    entries, uploaded = datasets().values(), session.current().uploaded
    return {
        **({"upload": f"Uploaded: {uploaded[1].name}"} if uploaded else {}),
        **{entry.name: entry.title for entry in entries if not entry.file},
        **OTHER_TITLES,
        **{entry.name: f"{entry.title} (paper)" for entry in entries if entry.file},
    }


def switch(**settings: object) -> None:
    """Go to another graph, without the settings that belong to the last one."""
    if session.settings().pin is not None:
        st.toast("The pinned view was of the last graph, so it is unpinned.")
        session.current().pin(False)
    session.put(around=None, labels=None, edits=None, pinned=None, undirected=False, search="", **settings)
    session.current().select([])


def read_upload() -> Reading | ReadError:
    """Read the files. Their graph becomes the current one; a failure changes nothing."""
    state = session.current()
    upload = state.upload
    if upload.outcome is None:
        with st.spinner("Reading the file"):
            outcome = reading.read(upload.files, upload.options)
            if isinstance(outcome, ReadError) and "features" in upload.options:  # As with a new label file
                options = {key: value for key, value in upload.options.items() if key != "features"}
                if isinstance(plain := reading.read(upload.files, options), Reading):
                    parts.notice(f"The features are switched off. {outcome}")
                    upload.options, outcome = options, plain
        if isinstance(outcome, Reading):
            switch(graph="upload", used=100)
            state.uploaded = ("upload", upload.files["graph"].digest), outcome.graph
            state.edits[state.origin("upload")].upload = dict(upload.files), dict(upload.options)
            state.decades = state.decades or 0
            state.follow_unit(outcome.graph)
            upload.choices = {}
        # After a failure the earlier choices stay on offer, so that the one that failed can be taken back.
        upload.outcome, upload.choices = outcome, upload.choices | outcome.choices
    return upload.outcome


def study() -> Study:
    """What the session's settings and edits describe."""
    state = session.current()
    whole, edits = state.graph_named(state.settings.graph), state.edits[state.origin()]
    if (centre := state.settings.around) is not None and centre not in whole.nodes:
        parts.notice(f"This graph has no node {centre!r} to take a subgraph around.")
        session.put(around=None)
    state.follow_unit(_shaped(whole, state.settings, Changes()))
    node = state.settings.node
    if node is not None and node not in _shaped(whole, state.settings, edits.changes).nodes:
        if node not in edits.changes.dropped:
            parts.notice(f"This graph has no node named {node!r}.")
        state.select([])
    selected = state.lassoed if state.settings.node is None else [state.settings.node]
    return opening.study_of(whole, state.settings, edits, selected, _shaped)


def is_small(most: int) -> bool:
    """Whether the current graph has edges and so many nodes at most. No data set is loaded just to tell."""
    state = session.current()
    if state.settings.graph != "upload" and not state.edits[state.origin()].changes:
        return False
    graph = _shaped(
        state.graph_named(state.settings.graph), state.settings, state.edits[state.origin()].changes
    )
    return len(graph) <= most and graph.edge_count > 0


def with_handiwork(name: str) -> Graph:
    """The whole graph of this name, with its edges and labels as the user has left them."""
    state = session.current()
    found = opening.study_of(state.graph_named(name), Settings(graph=name), state.edits[state.origin(name)])
    return found.data.with_labels(found.known) if len(found.data) else found.data


def _shaped(whole: Graph, settings: Settings, changes: Changes) -> Graph:
    """The last few are kept with the session, not in the shared cache: they may hold an upload's labels."""
    kept, key = session.current().shaped, (whole, settings.around, settings.undirected, changes)
    found = next((graph for each, graph in kept if each == key), None)
    graph = opening.shaped(whole, settings, changes) if found is None else found
    kept[:] = [*[entry for entry in kept if entry[0] != key][-_KEPT:], (key, graph)]
    return graph
