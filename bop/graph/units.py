"""The unit of a graph's weights, as the number of decades by which a parameter's useful range moves.

Only θ · cost and λ · weight matter. The parameters keep their meaning; their grids and defaults follow the
unit, unless it is near enough to 1 for the paper's grids to serve. The unit is that of the arcs which a
walk takes, since most arcs of a dense kernel are negligible.
"""

import numpy as np

from bop.graph import Graph
from bop.support.cache import CACHE
from bop.support.phrases import number

_ORDINARY = 99.9  # If the median cost or weight is within this factor of 1, the grids stay as they are.
_FARTHEST = 290  # Keeps a moved grid within the range of doubles.


def theta_decades(graph: Graph) -> int:
    """By how many decades θ's range moves: up if the costs are small."""
    return CACHE.get(("cost unit", graph.fingerprint), lambda: _decades(graph, graph.arc_costs))


def lambda_decades(graph: Graph) -> int:
    """The same for the λ of RL, which multiplies the weights. RNL's weights are normalised."""
    return CACHE.get(("weight unit", graph.fingerprint), lambda: _decades(graph, graph.adjacency.data))


def moved(value: float, decades: int) -> float:
    """`value` times a power of ten, without the rounding error of a product."""
    digits, _, power = repr(float(value)).partition("e")
    return min(max(float(f"{digits}e{int(power or 0) + decades}"), 5e-324), 1e300)


def unit_note(symbol: str, decades: int) -> str:
    what = "weight" if symbol == "λ" else "cost"
    return (
        f"A typical {what} here is about {number(10.0**-decades)}, and only {symbol} · {what} matters, "
        f"so the usual range of {symbol} is multiplied by {number(10.0**decades)}."
    )


def _typical_power(graph: Graph, values: np.ndarray) -> float:
    """The log10 of a typical arc's value: the median, with arcs weighted by how often a walk takes them.

    The walk is one step long, and starts at any node with equal chance.
    """
    weights = graph.adjacency.data
    sources = np.repeat(np.arange(len(graph)), np.diff(graph.adjacency.indptr))
    order = np.argsort(values)
    below = np.cumsum((weights / np.bincount(sources, weights)[sources])[order])
    # Where exactly half the steps lie on each side, rounding must not pick the side.
    middle = np.searchsorted(below, below[-1] * np.array([0.5 - 1e-9, 0.5 + 1e-9]))
    return float(np.log10(values[order[middle]]).mean())


def _decades(graph: Graph, values: np.ndarray) -> int:
    power = _typical_power(graph, values) if len(values) else 0.0
    return 0 if abs(power) <= np.log10(_ORDINARY) else -round(float(np.clip(power, -_FARTHEST, _FARTHEST)))
