"""How much of a sweep a page can afford on a graph."""

from collections.abc import Sequence

from bop.evaluation.sweep import is_decade
from bop.graph import Graph
from bop.support.defaults import RUNS
from bop.support.limits import EXACT_NODES

_CLASSES_THAT_COUNT = 12  # Beyond these, each class gets fewer solves, so that the time hardly grows.
# One estimate takes about two seconds for each million of (nodes + arcs) × classes. Each tier is the most of
# that, and the stops and draws that then take about a minute.
_TIERS = ((350_000, 9, 8), (1_000_000, 9, 3), (2_500_000, 5, 2), (4_000_000, 5, 1))


def affordable(graph: Graph, classes: int, values: Sequence[float]) -> tuple[list[float], int]:
    """Which of these values to try, and over how many draws: none, if even one would take too long."""
    if len(graph) <= EXACT_NODES:
        return list(values), RUNS
    size = (len(graph) + graph.adjacency.nnz) * min(max(classes, 1), _CLASSES_THAT_COUNT)
    stops, runs = next((tier[1:] for tier in _TIERS if size <= tier[0]), (_TIERS[0][1], 0))
    decades = list(filter(is_decade, values))
    spread = decades if len(decades) >= stops else list(values)
    places = {round(turn * (len(spread) - 1) / (stops - 1)) for turn in range(stops)}
    return [spread[place] for place in sorted(places)], runs
