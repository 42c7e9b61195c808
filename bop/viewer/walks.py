"""What the walker plays: the `Walks` of `browser/types.d.ts`."""

from typing import Any

import numpy as np

from bop.classification.explain import explain
from bop.paths import walker
from bop.viewer.study import Study

_PATHS = 12
_SLOWEST, _FASTEST = 2.5, 30.0  # Steps a second
_USUAL_SECONDS, _MOST_SECONDS = 5, 20  # For one path


def between_ends(study: Study) -> dict[str, Any]:
    """From the settings' start to their end: the first of the draws that How it works lists."""
    start, end = study.graph.locate([study.settings.start, study.settings.end])
    seed, most = study.settings.draw, int(_FASTEST * _MOST_SECONDS)
    return _played(walker.between(study.graph, study.theta, start, end, _PATHS, seed, most))


def can_walk_through(study: Study) -> bool:
    return study.node is not None and study.uses_paths and not study.large and bool(study.revealed.count())


def through_node(study: Study) -> dict[str, Any]:
    """Between the labels of the selected node's class. As in its panel, the node's own label is hidden."""
    assert study.node is not None
    node, graph = study.node, study.graph
    study = study if study.revealed.iloc[node] is None else study.hiding(node)
    if study.result is None or study.result.unreached.iloc[node]:
        return _played(None)
    why = explain(graph, graph.nodes[node], study.revealed, study.theta, paths=0)
    labels, most = np.flatnonzero(study.revealed == why.label), int(_FASTEST * _MOST_SECONDS)
    return _played(walker.through(graph, study.theta, node, labels, why.round_trips, _PATHS, 0, most))


def _played(walks: walker.Walks | None) -> dict[str, Any]:
    if walks is None:
        return {"paths": [], "whole": [], "pace": _SLOWEST, "mean": ""}
    pace = float(np.clip(walks.mean_steps / _USUAL_SECONDS, _SLOWEST, _FASTEST))
    nodes = int(pace * _MOST_SECONDS) + 1
    return {
        "paths": [path[:nodes] for path in walks.paths],
        "whole": [whole and len(path) <= nodes for path, whole in zip(walks.paths, walks.whole, strict=True)],
        "pace": round(pace, 2),
        "mean": f"{walks.mean_steps:,.0f}",
    }
