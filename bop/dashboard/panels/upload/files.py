"""The two boxes that take files: one for a new graph, and one for the labels of the graph that is open."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import saving, session, upload
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.io.read import ReadError
from bop.support.phrases import examples
from bop.work import archive, label_files
from bop.work.model import DRAFT, File, Source

OPENED = "opened_work_file"
"""The key of `st.session_state` that is set once a work file's graph is ready to be shown."""

_WHERE_LABELS_GO = (
    "Give labels to **A new graph** together with their graph, or open the graph first and use its own box."
)


def receive_new(*files: File) -> None:
    """Take a graph file, a graph file and its label file in either order, or a work file."""
    browser = session.current().browser

    def action(desk: Desk) -> Desk:
        graph, *labels = label_files.graph_and_labels(*files) if len(files) == 2 else files
        return upload.receive_graph(saving.recalled(desk, ("upload", graph.digest), browser), graph, *labels)

    is_work = any(map(archive.is_packed, files))
    if len(files) > (1 if is_work else 2):
        takes = "saved work by itself" if is_work else "one graph, and at most one label file with it"
        names = examples([file.name for file in files])
        session.later(Desk.with_message, f"None of {names} was opened: this box takes {takes}.")
    elif is_work:
        _receive_work(files[0])
    else:
        session.later(action)


def receive_labels(graph: File | None, file: File) -> None:
    """Take a label file for this graph file. A work file is opened here too."""
    if archive.is_packed(file):
        _receive_work(file)
    else:
        session.later(upload.receive_labels, graph, file)


def _receive_work(file: File) -> None:
    marks = st.session_state

    def action(desk: Desk) -> Desk:
        try:
            desk = saving.unpacked(desk, file)
        except InputError as error:
            return desk.with_message(f"{file.name} was not opened. {error}")
        marks[OPENED] = not desk.piece(DRAFT).work
        return desk

    session.later(action)


def new_graph(hint: str) -> None:
    label = "**A new graph:** its file, or its file and its labels together, or saved work"
    _box("graph", label, receive_new, help=hint, accept_multiple_files=True)
    piece = upload.shown(session.desk())
    graph, labels = (piece.work.source.files.get(role) for role in ("graph", "labels"))
    if graph is None or piece.reading is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/description: Graph: {parts.plain(graph.name)}")
        if labels and labels.content != graph.content:
            hint = parts.plain(f"Takes {labels.name} for the graph, and {graph.name} for its labels.")
            look: dict[str, Any] = {"type": "tertiary", "icon": ":material/swap_horiz:", "help": hint}
            st.button("Swap the two files", on_click=_swap, args=(graph, labels), **look)
    if not labels and label_files.looks_like_labels(piece.reading):
        st.warning(
            f"{parts.plain(graph.name)} was read as a graph, but looks like labels. {_WHERE_LABELS_GO}"
        )
    elif not labels and isinstance(piece.reading, ReadError):
        st.caption(f"Is it a label file? {_WHERE_LABELS_GO}")


def _swap(graph: File, labels: File) -> None:
    recall = partial(saving.recalled, origin=("upload", labels.digest), browser=session.current().browser)
    session.later(lambda desk: upload.swap(recall(desk), graph, labels))


def labels_of_open_graph() -> None:
    desk = session.desk()
    files, graph = upload.shown(desk).work.source.files, upload.shown_graph(desk)
    label = f"**Labels for {parts.plain(graph.name)}**" if graph else "**Labels:** open their graph first"
    hint = "Two columns, node and class; a Gephi node table; or one column of classes for a matrix."
    # Each graph gets a box of its own, so that a slow upload cannot end in that of the next.
    _box(
        "labels",
        label,
        partial(receive_labels, graph),
        graph.digest if graph else "",
        help=hint,
        disabled=not graph,
    )
    use = partial(session.later, upload.use_labels_of, graph)
    with st.container(horizontal=True, vertical_alignment="center"):
        if "labels" in files:
            st.markdown(f":material/description: Labels: {parts.plain(files['labels'].name)}")
            st.button("Remove", type="tertiary", on_click=use, args=(Source(DRAFT),))
        _earlier_label_files(use)
    if (loose := upload.loose_labels(desk)) and loose.files["labels"] != files.get("labels"):
        name = parts.plain(loose.files["labels"].name)
        st.info(f"{name} was saved without a graph.{'' if graph else ' Open its graph, and you can use it.'}")
        if graph:
            st.button(f"Use {name} for {parts.plain(graph.name)}", on_click=use, args=(loose,))


def _box(role: str, label: str, receive: Callable[..., None], owner: str = "", **keywords: Any) -> None:
    """A box that hands its files to `receive`, and is then replaced by an empty one."""
    turns = session.current().widgets
    turn = turns.get(f"file_{role}", (0, None))[0]
    key = f"file_{role}_{turn}_{owner}"  # Each box empties alone: the other may be mid-upload.

    def received() -> None:
        # A late message can still hold the file of a box that is gone.
        if turns.get(f"file_{role}", (0, None))[0] == turn and (given := st.session_state.get(key)):
            turns[f"file_{role}"] = turn + 1, None
            receive(
                *(
                    File(each.name, each.getvalue())
                    for each in (given if isinstance(given, list) else [given])
                )
            )

    st.file_uploader(label, key=key, on_change=received, **keywords)


def _earlier_label_files(use: Callable[[Source], None]) -> None:
    desk = session.desk()
    files, piece = upload.shown(desk).work.source.files, desk.piece(desk.upload)
    if files.get("graph") != piece.work.source.files.get("graph"):
        return
    for other in (piece.work.source, *reversed(piece.other_labels)):
        if (file := other.files.get("labels")) and file != files.get("labels"):
            is_namesake = "labels" in files and files["labels"].name == file.name
            label = f"Back to {'the earlier ' if is_namesake else ''}{parts.plain(file.name)}"
            look: dict[str, Any] = {"type": "tertiary", "icon": ":material/undo:"}
            st.button(label, key=f"back_{file.digest}_{file.name}", on_click=use, args=(other,), **look)
