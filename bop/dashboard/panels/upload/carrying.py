"""Earlier work is offered to a revised file, and hand labels that contradict a file are shown."""

from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import session, upload
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.graph import Graph
from bop.support.phrases import counted, examples
from bop.work import reading, store
from bop.work.edits import Piece
from bop.work.model import Work

_LOOKED_BACK = 5


def offer() -> None:
    desk = session.desk()
    new = desk.piece(desk.upload).work
    for earlier in _earlier(new.origin) if desk.settings.revised else ():
        carried = reading.carried(earlier, new)
        if carried and (carried.work != new or carried.gone or carried.refusal):
            return _offer(earlier, carried, new)


def _offer(earlier: Work, carried: reading.Carried, new: Work) -> None:
    work = carried.work
    brought = {
        f"the label file {work.files.get('labels', work.files['graph']).name}": work.files != new.files,
        counted(len(work.labels) - len(new.labels), "hand label"): work.labels != new.labels,
        counted(len(work.renames), "renamed class"): work.renames != new.renames,
        "your changes to the graph": work.changes != new.changes,
        "your choices on how to read it": work.options != new.options,
    }
    said = [
        f"This {'looks like' if work != new or carried.gone else 'may be'} a revision of {earlier.title}."
    ]
    if any(brought.values()):
        said.append(f"Its work is not used yet: {', '.join(name for name in brought if brought[name])}.")
    if carried.gone:
        said.append(
            f"This file lacks {counted(len(carried.gone), 'hand-labelled node')}: {examples(carried.gone)}."
        )
    if carried.refusal:
        said.append(f"Not all of its work fits the new file. {carried.refusal}")
    st.warning(parts.plain(" ".join(said)))
    with st.container(horizontal=True):
        carry = partial(session.later, upload.carry, earlier, new.origin)
        st.button("Carry the work over", type="primary", on_click=carry, disabled=work == new)
        st.button("Start afresh", on_click=partial(session.put, revised=False))


def stranded(graph: Graph) -> None:
    work = session.desk().piece(session.desk().upload).work
    if nodes := [node for node in work.labels if node not in graph.nodes and node not in work.changes.added]:
        said = (
            f"Read this way, the file lacks {counted(len(nodes), 'hand-labelled node')}: {examples(nodes)}."
        )
        st.warning(parts.plain(f"{said} Their labels are kept, but not used."))


def conflicts(graph: Graph) -> None:
    origin = session.desk().upload
    work = session.desk().piece(origin).work
    found = reading.conflicts(work, graph)
    if not found:
        return
    st.warning(
        f"What you set by hand overrides the files on {counted(len(found), 'node')}, unless you say so."
    )
    rows = [(node, mine or "(hidden)", theirs) for node, (mine, theirs) in found.items()]
    table = pd.DataFrame(rows, columns=["node", "by hand", "in the files"])
    st.dataframe(table, hide_index=True, height=min(180, 36 * len(rows) + 36))
    kept = {node: label for node, label in work.labels.items() if node not in found}
    drop = partial(session.current().do, Desk.changing, origin, partial(Piece.after, labels=kept))
    st.button("Use the files' labels", on_click=drop)


def _earlier(current: tuple) -> list[Work]:
    """The latest work on older uploads, beyond their graph files: in this session, then in this browser."""
    state = session.current()
    works = [piece.work for origin, piece in reversed([*state.desk.pieces.items()]) if origin[0] == "upload"]
    with suppress(InputError):  # The list of recent work says what is wrong with the store.
        stored = [
            each
            for each in state.stored
            if each.origin[0] == "upload" and each.origin not in state.desk.pieces
        ]
        works += [store.load(each.id)[0].work for each in stored[:_LOOKED_BACK]]
    made = [each for each in works if any(each.by_hand) or each.options or "labels" in each.files]
    begun = {each.origin: each.line for each in sorted(state.stored, key=lambda each: -each.line)}
    later = {origin for origin, line in begun.items() if line > begun.get(current, line)}
    return [work for work in made if work.origin not in {current, *later}][:_LOOKED_BACK]
