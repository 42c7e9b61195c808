"""The picture of a study by betweenness, group betweenness or criticality."""

from typing import Any

import pandas as pd

from bop.figures import paint, scales
from bop.paths.criticality import criticality
from bop.paths.measures import betweenness, group_betweenness
from bop.support.phrases import number
from bop.viewer import picture
from bop.viewer.study import Study
from bop.viewer.view import Frame

CRITICALITY = "Criticality"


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
