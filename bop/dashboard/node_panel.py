"""The panel for the selected nodes: why a node has its class, and labelling by hand."""

import html
from typing import Any

import streamlit as st

import bop
from bop.classification.explain import Explanation
from bop.dashboard import picture, reasons, selection
from bop.dashboard.controls import Study, offer_subgraph
from bop.figures import paint
from bop.limits import MAX_CLASSES
from bop.phrases import counted


def explanation(study: Study) -> Explanation | None:
    """Of the selected node, if there is just one and the exact method applies."""
    node = selection.single(study.graph)
    if node is None or study.result is None or study.large:
        return None
    return bop.explain(
        study.graph, study.graph.nodes[node], study.revealed, study.theta, paths=len(reasons.PATH_COLOURS)
    )


def path_lines(study: Study, why: Explanation | None) -> list[dict[str, Any]]:
    paths = [] if why is None else why.paths["path"]
    scene = picture.scene(study)
    lines = [
        paint.line(scene, study.graph, path, reasons.PATH_COLOURS[i], 5 - i, (0, 0.012, -0.012)[i])
        for i, path in enumerate(paths)
    ]
    return lines[::-1]


def show(study: Study, why: Explanation | None) -> None:
    graph, nodes = study.graph, selection.selected(study.graph)
    if not nodes:
        return
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            title = graph.nodes[nodes[0]] if len(nodes) == 1 else counted(len(nodes), "node")
            st.html(f'<b style="font-size:1.15rem;overflow-wrap:anywhere">{html.escape(str(title))}</b>')
            st.button(
                "Close", type="tertiary", icon=":material/close:", on_click=selection.select, args=(graph, [])
            )
        _label_controls(study, nodes)
        if len(nodes) == 1 and study.result is not None:
            evidence = "" if why is None else reasons.evidence(study, why)
            st.html(reasons.verdict(study, study.result, nodes[0]) + evidence)
            if study.large:
                offer_subgraph(study, "Showing the paths behind a class")


def labelling_tools(study: Study) -> None:
    """Which node to label next, undo and reset."""
    edits, result = study.edits, study.result
    with st.container(horizontal=True):
        if result is not None and (unsure := result.least_sure()) is not None:
            hint = "Selects the node whose two best classes are closest."
            st.button(
                "Suggest a node to label", help=hint, on_click=selection.select, args=(study.graph, [unsure])
            )
        if edits.earlier or edits.current:
            st.button("Undo", on_click=edits.undo, disabled=not edits.earlier)
            st.button(
                "Reset",
                on_click=edits.reset,
                disabled=not edits.current,
                help="Takes back every label given by hand.",
            )


def _label_controls(study: Study, nodes: list[int]) -> None:
    names, labels = study.graph.nodes[nodes].tolist(), set(study.revealed.iloc[nodes])
    key = "label_as"

    def give() -> None:
        label = st.session_state[key]
        if label is not None and label not in study.classes:
            label = label.strip()
            if label in ("", "?") or (label not in study.classes and len(study.classes) >= MAX_CLASSES):
                st.toast(f"A class needs a name other than ?, and there may be {MAX_CLASSES} at most.")
                return
        study.edits.give(names, label)

    st.session_state[key] = next(iter(labels)) if len(labels) == 1 else None
    with st.container(horizontal=True):
        st.selectbox(
            "Label as",
            study.classes,
            None,
            key=key,
            on_change=give,
            accept_new_options=True,
            placeholder="Label as… (or type a new class)",
            label_visibility="collapsed",
        )
        st.button("Hide label", on_click=study.edits.give, args=(names, None), disabled=labels == {None})
