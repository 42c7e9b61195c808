"""Results from Python as the panels of a figure. They share their colours and their scales."""

import json
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from bop.classification.result import Result
from bop.classifiers.registry import uses_paths
from bop.errors import InputError
from bop.figures import paint
from bop.figures.flows import with_class_flows
from bop.figures.marks import Panel
from bop.figures.scales import from_zero
from bop.figures.scene import Scene, scene_of
from bop.graph import Graph
from bop.graph.labels import in_reading_order
from bop.paths.measures import betweenness
from bop.support.limits import EXACT_NODES

Drawn: TypeAlias = Result | pd.Series | None
_LEFT_OUT = 0.35  # The size of a node that is not asked for, as a share of the usual one


def panels_of(
    graph: Graph, titled: Sequence[tuple[str, Drawn]], sizes: Any, names: Any, flows: bool, only: str | None
) -> list[Panel]:
    """The arguments are those of `draw`."""
    scene, drawn = scene_of(graph), [each for _, each in titled]
    for each in drawn:
        _check(graph, each.labels if isinstance(each, Result) else each, numbers=not isinstance(each, Result))
    results = [each for each in drawn if isinstance(each, Result)]
    series = [each for each in drawn if isinstance(each, pd.Series)]
    classes = in_reading_order(
        dict.fromkeys([*graph.classes, *(name for each in results for name in each.classes)])
    )
    measure = ", ".join(dict.fromkeys(_name(each) for each in series))
    areas = [_areas(graph, each, sizes) for each in drawn]
    every_area = pd.concat([pd.Series(dtype=float), *(each for each in areas if each is not None)])
    panels = []
    for (title, each), area in zip(titled, areas, strict=True):
        if isinstance(each, pd.Series):
            look = paint.by_value(scene, each, measure, from_zero(pd.concat(series)))
        else:
            look = paint.by_class(scene, graph.labels if each is None else each.labels, classes)
        if isinstance(each, Result):
            paint.shaped(look, scene, each.labels, each.labels.where(each.given), graph.labels)
        measures = {_name(one): one for one in (area, each) if isinstance(one, pd.Series)}
        look.hover = paint.hover(scene, graph, each if isinstance(each, Result) else None, measures)
        paint.sized(look, scene, area, _name(area) if area is not None else "", among=every_area)
        if flows:
            theta = _theta(each, "flows", graph)
            assert isinstance(each, Result)
            with_class_flows(look, scene, graph, each.labels.where(each.given), classes, theta)
        if only:
            _keep_only(look, scene, each.given if isinstance(each, Result) else graph.labels.notna(), only)
        panels.append(
            Panel(scene, look, title, named=_named(graph, scene, names), keeps_names=names is not None)
        )
    return panels


def _check(graph: Graph, values: Any, numbers: bool) -> None:
    if values is None:
        return
    if not (isinstance(values, pd.Series) and values.index.equals(graph.nodes)):
        raise InputError("What is drawn must be a result, or a Series, for the nodes of this graph.")
    if numbers and (values.dtype.kind not in "biuf" or np.isinf(values).any()):
        raise InputError("A Series to draw must hold finite numbers. For classes, use graph.with_labels.")


def _name(values: pd.Series) -> str:
    return str(values.name or "value")


def _areas(graph: Graph, drawn: Drawn, sizes: Any) -> pd.Series | None:
    """The numbers that the nodes' areas grow with, if any."""
    if sizes is True and not isinstance(drawn, pd.Series):
        return betweenness(graph, _theta(drawn, "sizes", None))
    if sizes is None or sizes is True:
        sizes = drawn if isinstance(drawn, pd.Series) else False
    if sizes is False:
        return None
    _check(graph, sizes, numbers=True)
    return sizes.fillna(0).clip(lower=0)


def _theta(drawn: Drawn, keyword: str, exact: Graph | None) -> float:
    """The θ of a result of BoP. A graph that is given must be small enough for the `exact` method."""
    if not isinstance(drawn, Result) or not uses_paths(drawn.method) or drawn.parameter is None:
        raise InputError(f"{keyword}=True needs a θ, so every panel must be a result of BoP.")
    if exact is not None and len(exact) > EXACT_NODES:
        raise InputError(f"Flows are drawn only on graphs of up to {EXACT_NODES:,} nodes.")
    return drawn.parameter


def _keep_only(look: paint.Paint, scene: Scene, known: pd.Series, only: str) -> None:
    """The other nodes become small grey dots, which still show where the edges meet."""
    if only not in ("known", "predicted"):
        raise InputError(f"only can be 'known' or 'predicted', not {only!r}.")
    kept = known.to_numpy()[scene.nodes] == (only == "known")
    look.tone = np.where(kept, look.tone, len(look.palette) - 1).tolist()
    look.size = np.where(kept, look.size, _LEFT_OUT * paint.usual_size(scene)).tolist()
    look.shape = np.where(kept, look.shape or paint.PLAIN, paint.PLAIN).tolist()
    look.shapes = [each for each in look.shapes if (each[0] == paint.REVEALED) == (only == "known")]
    look.note = f"Only the {only} nodes are coloured"


def _named(graph: Graph, scene: Scene, names: Any) -> np.ndarray:
    if names is None:
        names = json.loads(scene.content)["named"]
    if isinstance(names, bool):
        return scene.nodes if names else np.arange(0)
    if not isinstance(names, Iterable):
        raise InputError(f"names takes True, False or a list of nodes, not {names!r}.")
    return graph.locate([names] if isinstance(names, str) else names)
