"""The Explore page's picture of the current study."""

from typing import Any

import pandas as pd
import streamlit as st

import bop
from bop.classifiers.registry import BASELINES
from bop.dashboard import graph_view, parts, selection, settings
from bop.dashboard.controls import Study
from bop.errors import ResolutionError
from bop.figures import paint
from bop.figures.scene import Scene, scene_of

_COLOURINGS = {
    "predicted": "BoP's prediction",
    "true": "true class",
    "confidence": "BoP's confidence",
    "betweenness": "betweenness",
    **{name: f"{name}'s prediction" for name in BASELINES},
}


def colour_picker(study: Study) -> None:
    st.selectbox(
        "Colour by",
        settings.COLOURINGS,
        format_func=lambda name: f"Colour: {_COLOURINGS[name]}",
        label_visibility="collapsed",
        disabled=not study.classes,
        **settings.bound("colour"),
    )


def scene(study: Study) -> Scene:
    return scene_of(study.graph, selection.single(study.graph))


def betweenness_if_quick(study: Study) -> pd.Series | None:
    """The betweenness; on a large graph only once `measure_later` has it, so that the classes show first."""
    if study.large and st.session_state.get("measured") != (study.graph.fingerprint, study.theta):
        return None
    return bop.betweenness(study.graph, study.theta)


def measure_later(study: Study) -> None:
    """Estimate a large graph's betweenness, and draw the page again with it."""
    if betweenness_if_quick(study) is None:
        try:
            bop.betweenness(study.graph, study.theta)
        except ResolutionError as error:
            parts.notice(f"The nodes are not sized by betweenness. {error}")
            return
        st.session_state["measured"] = study.graph.fingerprint, study.theta
        st.rerun()


def show(study: Study, lines: list[dict[str, Any]]) -> None:
    graph, drawn, colouring = study.graph, scene(study), settings.get("colour")
    between, result = betweenness_if_quick(study), study.result
    if result is not None and colouring in BASELINES:
        result = bop.classify(graph, study.revealed, colouring)
    if between is not None and (colouring == "betweenness" or (result is None and colouring != "true")):
        look = paint.by_value(drawn, between, "Betweenness")
    elif result is None or colouring == "true":
        look = paint.by_class(drawn, graph.labels, study.classes)
    elif colouring == "confidence":
        look = paint.by_value(
            drawn, result.confidence.mask(result.given | result.unreached), "Confidence", percent=True
        )
    else:
        look = paint.by_class(drawn, result.labels, study.classes)
    if result is not None:
        paint.shaped(look, drawn, result.labels, study.revealed, graph.labels)
    paint.sized(look, drawn, between, "estimated betweenness" if study.large else "betweenness")
    look.hover = paint.hover(drawn, graph, result, {"Betweenness": between})
    graph_view.show(drawn, [look], lines=lines, lasso=True, **selection.for_view(graph))
