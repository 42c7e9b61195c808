"""The sidebar's controls, and the study that they set up for a page."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd
import streamlit as st

import bop
from bop.catalogue.datasets import datasets
from bop.classification.result import Result
from bop.dashboard import parts
from bop.dashboard.panels.upload import recent
from bop.dashboard.state import saving, settings, sources
from bop.dashboard.state.edits import Edits, edits_of
from bop.evaluation.sweep import theta_steps
from bop.graph import Graph
from bop.graph.labels import digest, in_reading_order
from bop.graph.units import theta_decades, unit_note
from bop.support.limits import EXACT_NODES
from bop.support.phrases import counted, number

_SIZES = (30, 60, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 200_000)


@dataclass(frozen=True, eq=False)
class Study:
    """The current graph, the labels that the methods may see, and θ. `classes` is the order of colours."""

    graph: Graph
    revealed: pd.Series
    theta: float
    classes: list[Any]
    edits: Edits
    source: sources.Source
    seed: int
    rate: int | None  # In percent; None if the graph has no labels of its own to reveal.

    def at(self, theta: float, rate: int | None) -> "Study":
        """The study with the sliders at other values."""
        if rate is None or rate == self.rate:
            return replace(self, theta=theta)
        return replace(
            self, theta=theta, rate=rate, revealed=_revealed(self.graph, self.edits, rate, self.seed)
        )

    @property
    def context(self) -> tuple[object, ...]:
        """What results depend on besides the arcs and the sliders."""
        return digest(self.graph.labels), self.edits.current, self.classes, self.seed

    @property
    def large(self) -> bool:
        return len(self.graph) > EXACT_NODES

    @cached_property
    def result(self) -> Result | None:
        """BoP's classification, or None if no label is revealed."""
        return bop.classify(self.graph, self.revealed, theta=self.theta) if self.revealed.count() else None


def sidebar(theta: bool = True, rate: bool = True) -> Study:
    """Draw the controls that apply to a page."""
    with st.sidebar:
        graph_picker()
    source = sources.named(settings.get("graph"))
    edits = edits_of(source.origin)
    graph = edits.renamed(sources.shaped(source))
    settings.follow_unit(theta_decades(source.graph))
    if graph.warnings:  # Without the keywords of Python: the Upload page has buttons for them.
        doubts = " ".join(each.partition(" For the other reading")[0] for each in graph.warnings)
        parts.notice(f"{doubts} See the Upload page.")
    share = "rate" if source.graph.labels.notna().all() else "used"
    seed, percent = settings.get("seed"), settings.get(share)
    revealed, classes = (
        _revealed(graph, edits, percent, seed),
        edits.classes(in_reading_order(source.graph.classes)),
    )
    study = Study(
        graph,
        revealed,
        settings.get("theta"),
        classes,
        edits,
        source,
        seed,
        percent if graph.labels.count() else None,
    )
    with st.sidebar:
        _graph_details(source.graph, graph, len({*graph.classes, *revealed.dropna()}))
        recent.offer_newer(source.origin)
        if theta:
            sliders(source.graph, share if rate and study.rate else None)
        if theta and rate:
            _buttons(study)
    saving.sync()
    return study


def _revealed(graph: Graph, edits: Edits, rate: int, seed: int) -> pd.Series:
    return edits.applied(bop.reveal(graph, rate / 100, seed))


def sliders(graph: Graph, share: str | None = None) -> None:
    """θ, and the labelling rate as the setting `share`. On a phone they stay in view below the page."""
    settings.follow_unit(decades := theta_decades(graph))
    with st.container(key="sliders"):
        st.select_slider(
            "θ: from wandering to shortest paths",
            theta_steps(graph, settings.get("theta")),
            format_func=number,
            help="Each path weighs exp(−θ · cost). Near 0 all paths count; when θ is large, only the "
            "cheapest.",
            **settings.bound("theta", followed=True),
        )
        if share:
            hint = "The share of each class's known labels that the methods may see; at least one of each."
            st.slider(
                "Labelling rate", 1, 100, format="%d%%", help=hint, **settings.bound(share, followed=True)
            )
    if decades:
        st.caption(unit_note("θ", decades))


def image_format() -> None:
    st.radio(
        "The camera button on a chart saves",
        ["png", "svg"],
        format_func=str.upper,
        horizontal=True,
        **settings.bound("image"),
    )


def offer_subgraph(study: Study, what: str, limit: int | None = None) -> None:
    """Say that `what` needs the exact method, and offer a part of the graph that is small enough."""
    st.info(
        f"{what} needs the exact method, which takes up to {limit or EXACT_NODES:,} nodes. "
        f"This graph has {len(study.graph):,}."
    )
    centre = settings.get("node") or study.graph.nodes[study.graph.hub]
    label = f"Use up to {sources.SUBGRAPH:,} nodes around {parts.plain(centre)}"
    st.button(label, on_click=settings.put, kwargs={"around": centre}, key="subgraph")


def graph_picker() -> None:
    titles = sources.titles()
    entry = datasets().get(settings.get("graph"))
    about = parts.plain(f"{entry.about} {entry.credit} {entry.terms}") if entry else None
    st.selectbox(
        "Graph",
        list(titles),
        format_func=titles.__getitem__,
        help=about,
        **settings.bound("graph", sources.forget_nodes),
    )
    if settings.get("graph") == "planted":
        with st.expander("Make it harder", expanded=True):
            left, right = st.columns(2)
            sizes = sorted({*_SIZES, settings.get("size")})
            left.select_slider(
                "Nodes", sizes, format_func="{:,}".format, **settings.bound("size", sources.forget_nodes)
            )
            right.slider("Classes", 2, 12, **settings.bound("classes"))
            left.slider(
                "Mixing",
                0.0,
                1.0,
                step=0.05,
                help="The share of edges that join two classes.",
                **settings.bound("mixing"),
            )
            right.slider(
                "Imbalance", 1, 20, help="The largest class over the smallest.", **settings.bound("imbalance")
            )


def _graph_details(whole: Graph, graph: Graph, classes: int) -> None:
    edges = counted(graph.edge_count, "arc" if graph.directed else "edge")
    st.caption(f"{counted(len(graph), 'node')} · {edges} · {counted(classes, 'class')}")
    if (centre := settings.get("around")) is not None:
        st.caption(f"This is a subgraph, around {parts.plain(centre)}.")
        st.button("Back to the whole graph", on_click=settings.put, kwargs={"around": None})
    if whole.directed:
        st.toggle(
            "Ignore direction",
            help="A pair takes the larger of its two arcs.",
            **settings.bound("undirected"),
        )


def _buttons(study: Study) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        hint = "Picks θ by cross-validation on the revealed labels alone."
        tune = st.button("Best θ", help=hint, icon=":material/target:", disabled=not study.revealed.count())
        if study.rate:
            st.button(
                "Reshuffle",
                help="Reveals other labels.",
                icon=":material/shuffle:",
                on_click=settings.put,
                kwargs={"seed": (study.seed + 1) % 10**9},
                disabled=study.rate == 100,
            )
    if tune:
        with parts.messages():
            result = bop.classify(study.graph, study.revealed)
            chosen = f"Cross-validation on the revealed labels chose θ = {number(result.parameter or 0)}."
            st.session_state["tuned"] = (
                study.graph.fingerprint,
                result.parameter,
                study.revealed,
                chosen if result.tuning else result.notes[0],
            )
            settings.put(theta=result.parameter)
            st.rerun()
    graph, theta, labels, text = st.session_state.get("tuned", (None,) * 4)
    if (graph, theta) == (study.graph.fingerprint, study.theta) and study.revealed.equals(labels):
        st.caption(text)
