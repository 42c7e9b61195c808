"""The picture of a study by betweenness, group betweenness or criticality."""

from typing import Any

import pandas as pd

from bop.figures import paint, scales
from bop.paths.criticality import criticality
from bop.paths.measures import betweenness, group_betweenness
from bop.support.limits import MAX_CRITICALITY_NODES
from bop.support.phrases import number
from bop.viewer import picture
from bop.viewer.study import Study
from bop.viewer.view import Frame

CRITICALITY = "Criticality"


def labelled_classes(study: Study) -> list[Any]:
    known = set(study.known)
    return [name for name in study.classes if name in known]


def chosen(study: Study) -> tuple[str, list[Any]]:
    """The measure that the settings ask for, if it can be had, and its two classes if it has any."""
    settings, classes = study.settings, labelled_classes(study)
    if settings.paths == "classes" and len(classes) >= 2:
        source = settings.from_ if settings.from_ in classes else classes[0]
        others = [name for name in classes if name != source]
        return paint.GROUP, [source, settings.to if settings.to in others else others[0]]
    if settings.paths == "criticality" and len(study.graph) <= MAX_CRITICALITY_NODES:
        return CRITICALITY, []
    return "Betweenness", []


def measured(study: Study, name: str, pair: list[Any]) -> dict[str, pd.Series]:
    """The measure of this name, and then the betweenness."""
    graph, measures = study.graph, {}
    if name == paint.GROUP:
        groups = [graph.nodes[study.known == each] for each in pair]
        measures[name] = group_betweenness(graph, groups[0], groups[1], study.theta)
    elif name == CRITICALITY:
        measures[name] = criticality(graph, study.theta)
    return measures | {"Betweenness": betweenness(graph, study.theta)}


def by_measure(study: Study, name: str, pair: list[Any]) -> Frame:
    scene, measures = study.scene, measured(study, name, pair)
    values, title = measures[name], f"Estimated {name.lower()}" if study.large else name
    look = paint.by_value(scene, values, title, scales.stretched(values, is_share=bool(pair)))
    paint.sized(look, scene, values, title.lower())
    look.title, look.hover = f"θ = {number(study.theta)}", paint.hover(scene, study.graph, None, measures)
    look.note = scales.spread(values)
    if pair:
        picture.add_paths_between(paint.grouped(look, scene, study.known, *pair), study, *pair)
    return Frame(look, heights=measures["Betweenness"].iloc[scene.nodes].tolist())
