"""The picture of a study by class, as Explore and Range of θ draw it."""

from typing import Any

import pandas as pd
import streamlit as st

import bop
from bop.classification.result import Result
from bop.classifiers.registry import BASELINES, METHODS, PLUS
from bop.dashboard import bars, graph_view, live, parts
from bop.dashboard.panels import selection
from bop.dashboard.panels.controls import Study
from bop.dashboard.state import settings
from bop.errors import ResolutionError
from bop.figures import paint, scales
from bop.figures.scene import Scene, scene_of
from bop.graph.features import feature_digest
from bop.support.phrases import number

_COLOURINGS = {
    "predicted": "BoP's prediction",
    "true": "true class",
    "confidence": "BoP's largest share",
    "betweenness": "betweenness",
    PLUS: "BoP+'s prediction (ours)",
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
    if betweenness_if_quick(study) is None and not live.is_held():
        try:
            bop.betweenness(study.graph, study.theta)
        except ResolutionError as error:
            parts.notice(f"The nodes are not sized by betweenness. {error}")
            return
        st.session_state["measured"] = study.graph.fingerprint, study.theta
        st.rerun()


def painted(study: Study, drawn: Scene, colouring: str, between: pd.Series | None) -> paint.Paint:
    """All of the picture but its hover text."""
    graph, result = study.graph, _result(study, colouring)
    if between is not None and (colouring == "betweenness" or (result is None and colouring != "true")):
        look = paint.by_value(drawn, between, "Betweenness", scales.around_mean(between))
    elif result is None or colouring == "true":
        look = paint.by_class(drawn, graph.labels, study.classes)
    elif colouring == "confidence":
        shares = result.confidence.mask(result.given | result.unreached)
        look = paint.by_value(drawn, shares, "Largest share", scales.SHARES)
    else:
        look = paint.by_class(drawn, result.labels, study.classes)
    if result is not None:
        paint.shaped(look, drawn, result.labels, study.revealed, graph.labels)
    look.title = f"θ = {number(study.theta)}"
    if colouring in METHODS:
        look.title = f"Classes by {colouring}{' (ours)' * METHODS[colouring].ours}, sizes at {look.title}"
    return paint.sized(look, drawn, between, "estimated betweenness" if study.large else "betweenness")


def show(study: Study, lines: list[dict[str, Any]]) -> None:
    """Explore's picture."""
    graph, drawn, colouring = study.graph, scene(study), settings.get("colour")

    def frame(theta: float, rate: int | None) -> live.Frame:
        other = study.at(theta, rate)
        between = bop.betweenness(graph, theta) if theta == study.theta or not study.large else None
        return live.Frame(painted(other, drawn, colouring, between), html=bars.moving_parts(other))

    between = betweenness_if_quick(study)
    look = painted(study, drawn, colouring, between)
    look.hover = paint.hover(drawn, graph, _result(study, colouring), {"Betweenness": between})
    features = feature_digest(graph.features if colouring == PLUS else None)
    context = "explore", drawn.key, study.context, colouring, features
    following = live.Live(graph, context, frame, study.theta, study.rate)
    graph_view.show(
        drawn, look, lines=lines, lasso=True, live=following, reserve=205, **selection.for_view(graph)
    )


def _result(study: Study, colouring: str) -> Result | None:
    if colouring in METHODS and study.revealed.count():
        return bop.classify(study.graph, study.revealed, colouring)
    return study.result
