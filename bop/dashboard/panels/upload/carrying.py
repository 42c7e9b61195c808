"""Earlier work is offered to a revised file, and hand labels that contradict a file are shown."""

from contextlib import suppress
from functools import partial

import pandas as pd
import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import saving, session
from bop.errors import InputError
from bop.graph import Graph
from bop.support.phrases import counted, examples
from bop.work import reading, store
from bop.work.model import Work

_LOOKED_BACK = 5


def offer() -> None:
    state = session.current()
    new, upload = saving.work_on(state.origin("upload")), state.upload
    for earlier in _earlier(new.origin) if upload.revised else ():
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
    said = [f"This looks like a revision of {earlier.title}."]
    if any(brought.values()):
        said.append(f"Its work is not used yet: {', '.join(name for name in brought if brought[name])}.")
    if carried.gone:
        said.append(
            f"This file lacks {counted(len(carried.gone), 'hand-labelled node')}: {examples(carried.gone)}."
        )
    if carried.refusal:
        said.append(f"Not all of it fits the new file. {carried.refusal}")
    st.warning(parts.plain(" ".join(said)))
    with st.container(horizontal=True):
        st.button("Carry the work over", type="primary", on_click=_carry, args=(work,), disabled=work == new)
        st.button("Start afresh", on_click=partial(setattr, session.current().upload, "revised", False))


def conflicts(graph: Graph) -> None:
    state = session.current()
    origin = state.origin("upload")
    edits, found = state.edits[origin], reading.conflicts(saving.work_on(origin), graph)
    if not found:
        return
    st.warning(
        f"What you set by hand overrides the files on {counted(len(found), 'node')}, unless you say so."
    )
    rows = [(node, mine or "(hidden)", theirs) for node, (mine, theirs) in found.items()]
    table = pd.DataFrame(rows, columns=["node", "by hand", "in the files"])
    st.dataframe(table, hide_index=True, height=min(180, 36 * len(rows) + 36))
    kept = {node: label for node, label in edits.current.items() if node not in found}
    st.button("Use the files' labels", on_click=edits.become, args=(kept, edits.renames))


def _earlier(current: tuple) -> list[Work]:
    """The latest work on other uploads, beyond their graph files: in this session, then in this browser."""
    state = session.current()
    works = [saving.work_on(origin) for origin in reversed(state.edits) if origin[:1] == ("upload",)]
    with suppress(InputError):  # The list of recent work says what is wrong with the store.
        stored = [each for each in store.recent(state.browser) if each.origin[0] == "upload"][:_LOOKED_BACK]
        works += [store.load(each.id)[0].work for each in stored if each.origin not in state.edits]
    made = [
        each
        for each in works
        if each.labels or each.renames or each.changes or each.options or "labels" in each.files
    ]
    return [work for work in made if work.origin != current][:_LOOKED_BACK]


def _carry(work: Work) -> None:
    state = session.current()
    state.upload.start_over(work.files, work.options)
    state.upload.revised = False
    state.edits[work.origin].become(work.labels, work.renames, work.changes)
