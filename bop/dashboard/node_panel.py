"""The panel for the selected nodes: why a node has its class, and labelling by hand."""

import html
from typing import Any

import streamlit as st

import bop
from bop.dashboard import frame, picture, selection
from bop.dashboard.controls import Study, offer_subgraph
from bop.evaluation.explain import Explanation
from bop.figures import paint
from bop.figures.style import colour
from bop.graph import counted
from bop.limits import MAX_CLASSES

_PATH_COLOURS = ("#7B5CE0", "#E0457B", "#8C9096")
_SHOWN = 4


def explanation(study: Study) -> Explanation | None:
    """Of the selected node, if there is just one and the exact method applies."""
    node = selection.single(study.graph)
    if node is None or study.result is None or study.large:
        return None
    return bop.explain(
        study.graph, study.graph.nodes[node], study.revealed, study.theta, paths=len(_PATH_COLOURS)
    )


def path_lines(study: Study, why: Explanation | None) -> list[dict[str, Any]]:
    paths = [] if why is None else why.paths["path"]
    scene = picture.scene(study)
    lines = [
        paint.line(scene, study.graph, path, _PATH_COLOURS[i], 5 - i, (0, 0.012, -0.012)[i])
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
            st.html(_verdict(study, nodes[0]) + ("" if why is None else _reasons(study, why)))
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


def _verdict(study: Study, node: int) -> str:
    result = study.result
    assert result is not None
    label, truth = result.labels.iloc[node], study.graph.labels.iloc[node]
    if label is None:
        return "<p>Unreached: no path from a label, through this node, leads back to a label of the same class.</p>"
    verb = "Revealed as" if result.given.iloc[node] else "Estimated as" if result.estimated else "Predicted"
    check = (
        ""
        if truth is None
        else ", which is correct"
        if truth == label
        else f", but it is <b>{html.escape(str(truth))}</b>"
    )
    shares = result.shares.iloc[node].nlargest(_SHOWN)
    tints = [colour(study.classes.index(name)) for name in shares.index]
    return f"<div>{verb} <b>{html.escape(str(label))}</b>{check}.</div>" + _bars(
        shares, paint.percentages(shares.tolist()), tints
    )


def _reasons(study: Study, why: Explanation) -> str:
    if why.contributions.empty:
        return ""
    shares = why.contributions["share"]
    top = shares.head(_SHOWN)
    rest = f" (top {len(top)} of {len(shares)})" if len(shares) > len(top) else ""
    bars = _bars(top, [f"{share:.1%}" for share in top], [colour(study.classes.index(why.label))] * len(top))
    paths = "".join(
        f'<div style="border-left:5px solid {tint};padding-left:6px;margin-top:4px;font-size:0.875rem">'
        f"{html.escape(_route(row.path))} <span style='opacity:0.7'>· cost {paint.amount(row.cost)}{f' · {row.share:.1%} of the score' if row.share >= 0.001 else ''}</span></div>"
        for tint, row in zip(_PATH_COLOURS, why.paths.itertuples(), strict=False)
    )
    kind = "round trips through it, for want of a pair of labels" if why.round_trips else "paths through it"
    return f'<div style="margin-top:8px">Labelled nodes behind that score{rest}:</div>{bars}<div style="margin-top:8px">The most probable {kind}:</div>{paths}'


def _route(path: tuple) -> str:
    names = [str(name) for name in path]
    return " → ".join(names if len(names) <= 7 else [*names[:3], "…", *names[-3:]])


def _bars(shares: Any, texts: list[str], tints: list[str]) -> str:
    rows = "".join(
        f'<span style="overflow:hidden;text-overflow:ellipsis;white-space:nowrap">{html.escape(str(name))}</span>'
        f'<span style="height:10px;border-radius:3px;width:{share:.1%};background:{tint}"></span><span>{text}</span>'
        for (name, share), text, tint in zip(shares.items(), texts, tints, strict=True)
    )
    return f'<div style="display:grid;grid-template-columns:45% 1fr auto;gap:0 8px;align-items:center;font-size:0.875rem">{rows}</div>'
