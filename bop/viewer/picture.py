"""The picture of a study by class, as Explore and Range of θ show it."""

import bop
from bop.classifiers.registry import PLUS
from bop.evaluation.certainty import certainty
from bop.evaluation.standing import can_score, standing
from bop.figures import paint, scales
from bop.figures.accuracy import named, setting
from bop.support.phrases import number
from bop.viewer import bars, reasons
from bop.viewer.study import Study
from bop.viewer.view import Frame


def explore(study: Study, measured: float | None) -> Frame:
    """A large graph's classes show first. Its sizes and BoP's bar come only at the θ that is `measured`."""
    whole = not study.large or study.theta == measured
    aside, lines = reasons.of_node(study)
    return Frame(_painted(study, study.settings.colour, whole), lines, bars.chart(study, whole), aside)


def over_theta(study: Study, sized: bool) -> Frame:
    look = _painted(study.by("BoP"), "predicted", sized)
    if sized and can_score(study.graph, study.revealed):
        share = standing(study.graph, study.revealed, "BoP", study.theta).accuracy
        look.title += "" if share is None else f" · BoP's accuracy {share:.1%}"
    return Frame(look)


def _painted(study: Study, colouring: str, sized: bool) -> paint.Paint:
    graph, scene, result = study.graph, study.scene, study.result
    between = bop.betweenness(graph, study.theta) if sized else None
    if between is not None and (colouring == "betweenness" or (result is None and colouring != "true")):
        look = paint.by_value(scene, between, "Betweenness", scales.around_mean(between))
    elif result is None or colouring == "true":
        look = paint.by_class(scene, study.data.labels, study.classes)
    elif colouring == "confidence":
        sure = certainty(result)
        title, scale = ("Probability", scales.SHARES) if study.method == PLUS else ("Certainty", scales.RANKS)
        look = paint.by_value(scene, sure, title, scale)
    else:
        look = paint.by_class(scene, result.labels, study.classes)
    if result is not None:
        paint.shaped(look, scene, result.labels, study.revealed, graph.labels)
    look.title = f"θ = {number(study.theta)}"
    chosen = result and ", ".join(
        filter(None, [named(study.method), setting(study.method, result.parameter)])
    )
    if colouring == "true":
        look.title = (
            "True classes; " + f"shapes by {study.method}; " * bool(result) + f"sizes at {look.title}"
        )
    elif result and study.method != "BoP":
        what = {"predicted": "Classes", "confidence": "Certainty"}.get(colouring, "Shapes")
        look.title = f"{what} by {chosen}; sizes at {look.title}"
    look.hover = paint.hover(scene, graph, result, {"Betweenness": between})
    return paint.sized(look, scene, between, "estimated betweenness" if study.large else "betweenness")
