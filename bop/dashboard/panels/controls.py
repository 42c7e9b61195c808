"""The controls that several pages share: the sidebar, and the box that finds a node."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import bop
from bop.catalogue.datasets import datasets
from bop.classification.tuning import is_decisive
from bop.dashboard import mount, parts, widgets
from bop.dashboard.panels.upload import recent
from bop.dashboard.state import session, sources
from bop.dashboard.state.desk import Desk
from bop.graph.units import theta_decades, unit_note
from bop.support.limits import EXACT_NODES
from bop.support.phrases import counted, number
from bop.viewer import opening
from bop.viewer.contrast import edited_note
from bop.viewer.dial import Dial
from bop.viewer.study import Study, has_rate_slider

_SIZES = (30, 60, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000)
_LISTED_NODES = 5000
ON_A_SUBGRAPH = "This is only a subgraph. What does best on it may not on the whole graph."
_HARDER = "Make it harder"


def sidebar(theta: bool = True, rate: bool = True, shown: Callable[[Study], Study] | None = None) -> Study:
    """Draw the controls that apply to a page, and return the study that they set up.

    A page that shows the chosen method says which study it has `shown`, and gets that method's slider.
    """
    with st.sidebar:
        harder = graph_picker()
    study = shown(_study()) if shown else _study()
    if study.graph.doubts:  # Without the keywords of Python: the Upload page has buttons for them.
        parts.notice(" ".join([*(doubt.text for doubt in study.graph.doubts), "See the Upload page."]))
    with st.sidebar:
        _graph_details(study)
        if session.desk().step is None:
            recent.offer_newer()
        if theta:
            sliders(study, rate, follows=bool(shown))
        if theta and rate:
            _buttons(study)
            _wrong_labels(study, harder)
    return study


def _study() -> Study:
    """The desk's study, after letting go of any node that the settings name and the graph lacks."""
    desk = session.desk()
    if (centre := desk.settings.around) is not None and centre not in desk.graph().nodes:
        parts.notice(f"This graph has no node {centre!r} to take a subgraph around.")
        session.put(around=None)
    study = sources.study()
    if (node := study.settings.node) is None or study.selected:
        return study
    if node not in desk.piece().work.edits.changes.dropped:
        parts.notice(f"This graph has no node named {node!r}.")
    session.select([])
    return sources.study()


def sliders(study: Study, rate: bool, decades: int = 0, follows: bool = False) -> None:
    """The study's θ is that of the settings, less so many `decades`."""
    dial = Dial(study, follows)
    share = study.share if rate and has_rate_slider(study) else None
    mount.slot("sliders")
    of_rate = {"rate": study.rate, "share": share, "setting": study.share}
    mount.send("sliders", dial.content() | of_rate | {"decades": decades})
    if dial.is_theta and (unit := theta_decades(study.original)):
        st.caption(unit_note("θ", unit))


def finder(study: Study) -> None:
    """A box that finds a node by name, from the keyboard too."""
    nodes, label = study.graph.nodes, "Find a node"

    def find(typed: str | None) -> None:
        """Failing an exact name, the shortest that contains what was typed, in any letter case."""
        if typed and typed not in nodes:
            matches = nodes[nodes.str.contains(typed.strip(), case=False, regex=False)]
            typed = min(matches, key=len, default=typed)
        session.select([typed] if typed else [])

    if len(nodes) <= _LISTED_NODES:
        box = widgets.box("widget_node", {name: name for name in nodes.tolist()}, study.settings.node, find)
        st.session_state[box["key"]], box["index"] = study.settings.node, None  # Only so can it be cleared.
        st.selectbox(label, placeholder=label, label_visibility="collapsed", **box)
    else:
        st.text_input(label, placeholder=label, label_visibility="collapsed", **widgets.setting("node", find))


def offer_subgraph(study: Study, what: str, limit: int | None = None) -> None:
    """Say that `what` needs the exact method, and offer a part of the graph that is small enough."""
    st.info(
        f"{what} needs the exact method, which takes up to {limit or EXACT_NODES:,} nodes. "
        f"This graph has {len(study.graph):,}."
    )
    centre = study.settings.node or study.graph.nodes[study.graph.hub]
    label = f"Use up to {opening.SUBGRAPH:,} nodes around {parts.plain(centre)}"
    st.button(label, on_click=partial(session.put, around=centre), key="subgraph")


def say_if_empty(study: Study) -> bool:
    """A page other than Explore has nothing to show of a graph without edges."""
    if not len(study.data) or (study.editing and not study.data.edge_count):
        st.info("The graph has no edges yet. Draw some with **Edit**, in the picture on the Explore page.")
        return True
    return False


def more_settings() -> DeltaGenerator:
    """A fold of the sidebar for what few people change."""
    fold = st.sidebar.expander("More settings")
    fold.radio(
        "A chart's camera saves", horizontal=True, **widgets.choice("image", {"png": "PNG", "svg": "SVG"})
    )
    return fold


def graph_picker() -> DeltaGenerator | None:
    """Returns the fold with the planted partition's controls, if that is the graph."""
    settings = session.settings()
    entry = datasets().get(settings.graph)
    about = parts.plain(f"{entry.about} {entry.credit} {entry.terms}") if entry else None
    st.selectbox("Graph", help=about, **_graphs())
    if settings.graph == "planted":
        fold = st.expander(_HARDER, expanded=True)
        left, right = fold.columns(2)
        size, classes, imbalance = map(_another_graph, opening.KEEPS_LABELS)
        left.select_slider("Nodes", sorted({*_SIZES, settings.size}), format_func="{:,}".format, **size)
        right.slider("Classes", 2, 12, **classes)
        hint = "The share of edges that join two classes."
        left.slider("Mixing", 0.0, 1.0, step=0.05, help=hint, **widgets.setting("mixing"))
        hint = "The largest class over the smallest."
        right.slider("Imbalance", 1, 20, help=hint, **imbalance)
        return fold
    return None


def _graphs() -> dict[str, Any]:
    """For the menu of graphs. The uploads come first, under their origins."""
    state = session.current()
    current = state.desk.upload if state.desk.settings.graph == "upload" else state.desk.settings.graph
    named = {name: title for name, title in sources.titles().items() if name != "upload"}

    def pick(graph: str | tuple) -> None:
        if isinstance(graph, tuple):
            recent.open_upload(graph)
        else:
            state.do(Desk.with_graph, graph=graph)

    return widgets.box("widget_graph", {**recent.uploads(), **named}, current, pick)


def _another_graph(name: str) -> dict[str, Any]:
    """For a setting whose every value gives a graph with other nodes."""
    return widgets.setting(name, lambda value: session.current().do(Desk.with_graph, **{name: value}))


def _wrong_labels(study: Study, fold: DeltaGenerator | None) -> None:
    if study.share == "rate" and len(study.original.classes) > 1:
        hint = "The share of revealed labels that are flipped to another class. Each class keeps a right one."
        fold = fold or st.expander(_HARDER, expanded=bool(study.wrong))
        fold.slider("Wrong labels", 0, 50, format="%d%%", help=hint, **widgets.setting("wrong"))
        if study.wrong:
            flipped, count = int(study.flipped.sum()), int(study.drawn.count())
            dealt = replace(study, given={}).flipped.sum()  # With those that the user has since corrected
            more = (
                " Raise the labelling rate for more."
                if dealt < max(study.wrong * count - 0.5, 1) and study.rate != 100
                else ""
            )
            fold.caption(f"Flipped: {flipped:,} of {counted(count, 'label')}.{more}")


def _graph_details(study: Study) -> None:
    graph, classes = study.graph, len({*study.data.classes, *study.revealed.dropna()})
    edges = counted(graph.edge_count, "arc" if graph.directed else "edge")
    st.caption(
        f"{counted(len(graph), 'node')} · {edges} · {counted(classes, 'class')}"
        + (" · **edited**" if edited_note(study) else "")
    )
    if study.settings.around is not None:
        st.caption(f"This is a subgraph, around {parts.plain(study.settings.around)}.")
        st.button("Back to the whole graph", on_click=partial(session.put, around=None))
    if session.desk().graph().directed:
        direction_toggle()


def direction_toggle() -> None:
    hint = "A pair takes the larger of its two arcs."
    st.toggle("Ignore direction", help=hint, **widgets.setting("undirected"))


def _buttons(study: Study) -> None:
    """Neither has a tooltip, which would open over the slider above it."""
    state, problem = session.current(), study.problem
    with st.container(horizontal=True, gap="xsmall"):
        method, tune = study.chosen, False
        if method.parameter:
            is_tuned = not study.uses_paths and study.value is None
            label, disabled = f"Best {parts.plain(method.symbol)}", is_tuned or not study.revealed.count()
            tune = st.button(label, icon=":material/target:", disabled=disabled)
        if study.rate and study.rate < 100:
            reshuffle = partial(session.put, seed=(study.settings.seed + 1) % 10**9)
            st.button("Reshuffle", icon=":material/shuffle:", on_click=reshuffle)
    if tune and not study.uses_paths:
        session.put(**{study.dial_setting: None})
        st.rerun()
    if tune:
        with parts.messages():
            result = bop.classify(study.graph, study.revealed)
            theta = number(result.parameter or 0)
            chosen = f"Cross-validation on the revealed labels chose θ = {theta}."
            untuned = f"These labels cannot tell one θ from another, so θ = {theta} is as good as any."
            state.tuned = (problem, result.parameter), chosen if is_decisive(result.tuning) else untuned
            session.put(theta=result.parameter)
            st.rerun()
    if study.uses_paths and state.tuned[0] == (problem, study.theta):
        st.caption(state.tuned[1] + ("" if study.settings.around is None else f" {ON_A_SUBGRAPH}"))
