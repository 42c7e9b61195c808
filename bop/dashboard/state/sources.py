"""Where the current graph comes from (a data set, the generator, or an upload), and the study of it."""

import streamlit as st

from bop.catalogue.datasets import datasets
from bop.dashboard import parts
from bop.dashboard.state import session
from bop.graph import Graph
from bop.io.read import ReadError, Reading
from bop.viewer import opening
from bop.viewer.study import Study
from bop.work import reading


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
    return (
        (name, *(getattr(state.settings, each) for each in opening.KEEPS_LABELS))
        if name == "planted"
        else (name,)
    )


def named(name: str) -> Graph:
    state = session.current()
    if name == "upload" and state.uploaded:
        return state.uploaded[1]
    return opening.from_catalogue(name, state.settings)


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
            outcome = reading.read(upload.files, upload.options)
            if isinstance(outcome, ReadError) and "features" in upload.options:  # As with a new label file
                options = {key: value for key, value in upload.options.items() if key != "features"}
                if isinstance(plain := reading.read(upload.files, options), Reading):
                    parts.notice(f"The features are switched off. {outcome}")
                    upload.options, outcome = options, plain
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
    whole = named(state.settings.graph)
    if state.settings.around is not None and state.settings.around not in whole.nodes:
        parts.notice(f"This graph has no node {state.settings.around!r} to take a subgraph around.")
        session.put(around=None)
    # One reshaped graph is kept with the session, not in the shared cache: it may hold an upload's labels.
    key = whole, state.settings.around, state.settings.undirected
    if state.shaped is None or state.shaped[0] != key:
        state.shaped = key, opening.shaped(whole, state.settings)
    part = state.shaped[1]
    state.follow_unit(part)
    if state.settings.node is not None and state.settings.node not in part.nodes:
        parts.notice(f"This graph has no node named {state.settings.node!r}.")
        state.select([])
    selected = state.lassoed if state.settings.node is None else [state.settings.node]
    return opening.study_of(whole, part, state.settings, state.edits[origin()], selected)


def with_hand_labels(name: str) -> Graph:
    """The whole graph of this name, with its labels as the user has left them."""
    state, whole = session.current(), named(name)
    return whole.with_labels(opening.study_of(whole, whole, state.settings, state.edits[origin(name)]).known)
