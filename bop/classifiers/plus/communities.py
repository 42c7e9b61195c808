"""Find the community that a rare class forms, from the edges.

A node's *lead* is the class's score there, less the best other class's score. So the class is predicted
where the lead is positive.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from bop.classifiers.base import Problem
from bop.classifiers.plus.graph_views import ties_of
from bop.paths.walk import walk_on

LARGEST_SHARE = 0.2  # A rare class has this share of the nodes at most,
FEWEST_NODES = 10  # and at least this many nodes.
_ROUNDS = 4
_MOST_EDGES = 20  # More of a node's edges than this are not counted as independent evidence.


@dataclass(frozen=True)
class Community:
    """The `size` nodes whose lead is above `border`.

    A *leak* is a normalised cut: 0 for nodes that no edge leaves, and about 1 for nodes taken at random.
    """

    size: int
    border: float
    leak: float
    leak_as_predicted: float  # Of the nodes that the class is predicted to have.
    leak_at_other_sizes: float  # Of half as many nodes or of twice as many, whichever is less.


def community(problem: Problem, leads: np.ndarray, code: int, guessed: np.ndarray) -> Community | None:
    """Take the class's labels, then the `guessed` nodes by falling lead, and stop where the leak is least."""
    own = problem.nodes[problem.codes == code]
    order = np.concatenate([own, guessed[np.argsort(-leads[guessed], kind="stable")]])
    leaks = _leaks_along(problem, order)
    ends = np.arange(max(2 * len(own), FEWEST_NODES), int(LARGEST_SHARE * len(order)))
    ends = ends[leads[order[ends]] - leads[order[ends + 1]] > 1e-9]  # No border can part equal leads.
    if not len(ends):
        return None
    end = ends[leaks[ends].argmin()]
    last_predicted = len(own) - 1 + (leads[guessed] > 0).sum()
    border, at_other_sizes = leads[order[end : end + 2]].mean(), min(leaks[end // 2], leaks[2 * end])
    return Community(end + 1, border, leaks[end], leaks[last_predicted], at_other_sizes)


def _leaks_along(problem: Problem, order: np.ndarray) -> np.ndarray:
    """The leak of the first node of `order`, of the first two, and so on."""
    arcs, degree = walk_on(problem.graph, symmetrised=True).transitions, ties_of(problem.graph).degree
    places, counts = np.full(len(degree), len(order)), np.diff(arcs.indptr)
    places[order] = np.arange(len(order))
    joined_at = np.maximum(np.repeat(places, counts), places[arcs.indices])  # When both ends are inside.
    inside = np.bincount(joined_at, np.repeat(degree, counts) * arcs.data, len(order))[: len(order)].cumsum()
    volume = degree[order].cumsum()
    by_chance = volume * (1 - volume / (degree.sum() or 1))
    return np.divide(volume - inside, by_chance, out=np.ones(len(order)), where=by_chance > 1e-9 * volume)


def membership_odds(problem: Problem, leads: np.ndarray, code: int) -> np.ndarray:
    """The log-odds, from each node's edges, that it belongs with the nodes whose `leads` are positive.

    A step from a member ends at a member with the probability `stay`, and one from an outsider with the
    probability `enter`. These two and the membership are estimated in turn.
    """
    ties, step = ties_of(problem.graph), walk_on(problem.graph, symmetrised=True).transitions
    inside, odds = (leads > 0) * 1.0, np.zeros(len(leads))
    for _ in range(_ROUNDS):
        inside[problem.nodes] = problem.codes == code
        share, sides = step @ inside, np.stack([inside, 1 - inside])
        stay, enter = np.clip((sides * ties.degree) @ share / (sides @ ties.degree + 1e-300), 1e-3, 0.999)
        by_edge = share * np.log(stay / enter) + (1 - share) * np.log((1 - stay) / (1 - enter))
        prior = np.log(inside.sum() / (1 - inside).sum())
        odds = np.minimum(ties.breadth, _MOST_EDGES) * by_edge + prior * (ties.breadth > 0)
        inside = expit(leads + odds)
    return odds
