"""The picture of a study by class, as Explore and Range of θ show it."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import MethodError, ResolutionError
from bop.evaluation.certainty import certainty
from bop.evaluation.label_check import check_labels
from bop.evaluation.standing import can_score, standing
from bop.figures import paint, scales
from bop.figures.flows import edges_for, length_of_paths, with_class_flows, with_flows
from bop.paths.flows import group_flow
from bop.paths.measures import betweenness
from bop.support.cache import CACHE
from bop.support.limits import EXACT_NODES, MAX_EDITED_NODES
from bop.support.phrases import counted, number
from bop.viewer import bars, contrast, reasons
from bop.viewer.study import Study
from bop.viewer.view import Frame

_TOO_LARGE = f"Paths are drawn only on graphs of up to {EXACT_NODES:,} nodes"


def explore(study: Study, measured: float | None) -> Frame:
    """A large graph's classes show first. Its sizes and BoP's bar come only at the θ that is `measured`."""
    whole = not study.large or study.theta == measured
    aside, lines = reasons.of_node(study)
    frame = Frame(painted(study, study.settings.colour, whole), lines, bars.chart(study, whole), aside)
    changed, frame.paint.note = contrast.effect_of_edits(study)
    if study.pinned:
        _compare(frame, study, study.pinned, whole)
    elif study.settings.show == "labels" and len(study.graph) <= MAX_EDITED_NODES:
        if (checked := checked_labels(study)) is not None:
            paint.marked(frame.paint, study.scene, study.graph, checked.index[checked["doubtful"]], "doubted")
    else:
        paint.marked(frame.paint, study.scene, study.graph, changed, "changed class")
    return frame


def over_theta(study: Study, sized: bool) -> Frame:
    look = painted(study, "predicted", sized)
    if sized and can_score(study.graph, study.revealed):
        share = standing(study.graph, study.revealed, study.chosen, study.keywords.get("theta")).accuracy
        look.title += "" if share is None else f" · {study.method}'s accuracy in this draw {share:.1%}"
    return Frame(look)


def checked_labels(study: Study) -> pd.DataFrame | None:
    """The chosen method's check of the revealed labels, or None if they are too few."""
    if not can_score(study.graph.unlabelled, study.revealed):
        return None
    key = "checked", study.answer
    return CACHE.get(key, lambda: check_labels(study.graph, study.revealed, study.chosen, **study.keywords))


def painted(study: Study, colouring: str, sized: bool) -> paint.Paint:
    graph, scene, result = study.graph, study.scene, study.result
    between = betweenness(graph, study.theta) if sized and len(graph) else None
    if between is not None and (colouring == "betweenness" or (result is None and colouring != "true")):
        look = paint.by_value(scene, between, "Betweenness", scales.stretched(between))
    elif result is None or colouring == "true":
        look = paint.by_class(scene, study.data.labels, study.classes)
    elif colouring == "score":
        names = [name for name in study.classes if name in result.classes]
        name = next((each for each in names if str(each) == study.settings.of), names[0])
        look = paint.by_score(scene, result, name, study.classes)
    elif colouring == "confidence":
        sure = certainty(result)
        title, scale = (
            ("Probability", scales.SHARES)
            if study.chosen.gives_probabilities
            else ("Certainty", scales.RANKS)
        )
        look = paint.by_value(scene, sure, title, scale)
    else:
        look = paint.by_class(scene, result.labels, study.classes)
    if result is not None:
        paint.shaped(look, scene, result.labels, study.revealed, graph.labels, study.flipped)
        if study.large and study.uses_paths:
            look.flows_mean = _TOO_LARGE
        elif study.sketch:
            look.flows_mean = "Edges: the paths follow in a moment" * study.uses_paths
        elif not study.large and (sized or study.uses_paths):  # Either has needed the bag at this θ.
            with_class_flows(look, scene, graph, study.revealed, study.classes, study.theta, study.uses_paths)
    look.title = lead_of_title(study, colouring) + f"θ = {number(study.theta)}"
    look.hover = paint.hover(scene, graph, result, {"Betweenness": between})
    return paint.sized(look, scene, between, "estimated betweenness" if study.large else "betweenness")


def add_paths_between(look: paint.Paint, study: Study, source: Any, target: Any) -> None:
    """Where the paths from the known nodes of one class to those of another run, and how long they are."""
    if study.large:
        look.flows_mean = _TOO_LARGE
        return
    sources, targets = (np.flatnonzero(study.known == name) for name in (source, target))
    edges = edges_for(study.graph, study.scene, len(sources), 1)
    found = [group_flow(study.graph, study.theta, sources, targets, edges.arcs)]
    look.path_length = length_of_paths(found)
    with_flows(look, study.scene, edges, found, None, "paths from the first class to the second")


def lead_of_title(study: Study, colouring: str) -> str:
    """What a picture's title says before its θ."""
    result = study.result
    if colouring == "true":
        return "True classes; " + (f"shapes by {study.method}; " if result else "") + "sizes at "
    if not result or study.uses_paths:
        return ""
    chosen = ", ".join(filter(None, [study.chosen.caption, study.chosen.setting(result.parameter)]))
    what = {"predicted": "Classes", "confidence": "Certainty", "score": "Scores"}.get(colouring, "Shapes")
    return f"{what} by {chosen}; sizes at "


def _compare(frame: Frame, study: Study, pinned: Study, whole: bool) -> None:
    """Add the pinned picture, and mark on both where they disagree."""
    pinned = study.beside(pinned)
    try:
        # A large graph is measured at one θ only, so there the pinned picture has sizes only at that.
        sized = not study.large or (whole and pinned.theta == study.theta)
        kept = CACHE.get(("pinned", pinned.key, sized), lambda: painted(pinned, study.settings.colour, sized))
    except (ResolutionError, MethodError) as error:
        frame.paint.note = f"The pinned view cannot be shown. {error}"
        return
    frame.pinned = replace(kept)
    nodes, said = contrast.disagreement(study, pinned)
    frame.paint.note = f"{frame.paint.note} {said}".strip()
    for word, look, own, other in (
        ("Pinned", frame.pinned, pinned, study),
        ("Now", frame.paint, study, pinned),
    ):
        paint.marked(
            look, own.scene, own.graph, nodes, "in dispute", dims=not look.scale
        )  # Fading changes a shade.
        by = "BoP, " if own.uses_paths and not other.uses_paths else ""
        length = f", {look.path_length}" if look.path_length else ""
        look.title = " · ".join([f"{word}: {by}{look.title}{length}", *_particulars(own, other)])


def _particulars(own: Study, other: Study) -> list[str]:
    """What tells one study from the other, besides the method, θ and the edits."""

    def facts(study: Study) -> list[str]:
        settings = study.settings
        return [
            f"{study.rate}% labelled",
            f"seed {settings.seed}",
            f"{study.flipped.sum():,} flipped",
            f"{counted(len(study.given), 'label')} by hand",
            (f"mixing {settings.mixing:g}" if settings.graph == "planted" else ""),
            "directed" if study.data.directed else "undirected",
        ]

    return [mine for mine, theirs in zip(facts(own), facts(other), strict=True) if mine != theirs]
