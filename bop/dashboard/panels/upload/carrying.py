"""Earlier work is offered to a revised file, and hand labels that contradict a file are shown."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

import pandas as pd
import streamlit as st

from bop.dashboard import parts
from bop.dashboard.panels.upload import recent
from bop.dashboard.state import session, upload
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.graph import Graph
from bop.support.phrases import counted, examples
from bop.work import reading, revisions, store
from bop.work.model import Work
from bop.work.piece import Piece

_LOOKED_BACK = 5
_Item = TypeVar("_Item")


def offer() -> None:
    """The latest earlier work, and any older whose hand labels or edits that one does not have."""
    desk = session.desk()
    new = covered = desk.piece(desk.upload).work
    offers: list[tuple[Work, revisions.Carried]] = []
    for earlier in _earlier(new.origin) if desk.settings.revised else ():
        if offers and not earlier.edits:
            continue
        if carried := revisions.carried(earlier, new):
            more = revisions.carried(earlier, covered) or carried
            is_first = not offers and (carried.work != new or carried.gone or carried.refusal)
            if is_first or more.work.edits != covered.edits:
                offers.append((earlier, carried))
                covered = more.work
    for place, (earlier, carried) in enumerate(offers, 1):
        st.warning(parts.plain(_about(earlier, carried, new)))
        is_last = all(each.work == new for _, each in offers if each is not carried)
        with st.container(horizontal=True):
            st.button(
                "Carry the work over" + (f" from {parts.plain(earlier.title)}" if len(offers) > 1 else ""),
                key=f"carry_{place}",
                type="primary",
                on_click=partial(session.later, upload.carry, earlier, new.origin, is_last),
                disabled=carried.work == new,
            )
            if place == len(offers):
                st.button("Start afresh", on_click=partial(session.put, revised=False))


def _about(earlier: Work, carried: revisions.Carried, new: Work) -> str:
    work, edits, files = carried.work, carried.work.edits, carried.work.source.files
    brought = {
        f"the label file {files.get('labels', files['graph']).name}": files != new.source.files,
        counted(len(edits.labels) - len(new.edits.labels), "hand label"): edits.labels != new.edits.labels,
        counted(len(edits.renames), "renamed class"): edits.renames != new.edits.renames,
        "your changes to the graph": edits.changes != new.edits.changes,
        "your choices on how to read it": work.source.options != new.source.options,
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
    return " ".join(said)


def stranded(graph: Graph) -> None:
    work = session.desk().piece(session.desk().upload).work
    if nodes := [
        node for node in work.edits.labels if node not in graph.nodes and node not in work.edits.changes.added
    ]:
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
    drop = partial(session.current().do, Desk.with_piece_changed, origin, Piece.forgetting, found)
    st.button("Use the files' labels", on_click=drop)


def _earlier(current: tuple) -> list[Work]:
    """The latest work on older uploads, beyond their graph files: in this session, then in this browser."""
    state = session.current()
    pieces = [piece for origin, piece in state.desk.pieces.items() if origin[0] == "upload"]
    works = [piece.work for piece in pieces[::-1] if not (piece.saved and piece.saved.in_lesson)]
    seen = set(state.desk.pieces)
    stored = [each for each in recent.own_work() if each.origin[0] == "upload" and each.origin not in seen]
    for entry in _latest(stored, lambda each: bool(each.labels or each.edited)):
        with suppress(InputError):  # Reopening it will say what is wrong with it.
            works.append(store.load(entry.id)[0].work)
    begun = {each.origin: each.line for each in sorted(state.stored, key=lambda each: -each.line)}
    later = {origin for origin, line in begun.items() if line > begun.get(current, line)}
    made = [each for each in works if each.edits or each.source.options or "labels" in each.source.files]
    return _latest(
        [each for each in made if each.origin not in {current, *later}], lambda each: bool(each.edits)
    )


def _latest(works: list[_Item], is_by_hand: Callable[[_Item], bool]) -> list[_Item]:
    """The first few, and the first few with work by hand, so that plain uploads cannot push those out."""
    by_hand = [place for place, each in enumerate(works) if is_by_hand(each)][:_LOOKED_BACK]
    return [each for place, each in enumerate(works) if place < _LOOKED_BACK or place in by_hand]
