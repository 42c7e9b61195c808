"""The harmonic function: the probability that a walk from a node meets a label of the class first."""

import numpy as np
from scipy.sparse import csgraph

from bop.classifiers.base import Problem, Scores, resolved
from bop.linalg import logs
from bop.linalg.system import indicator
from bop.paths.walk import Inverse, Walk, walk_on

_MANY_CLASSES = 10  # From here on, factorising a large graph's core costs less than iterating for each class.


def score(problem: Problem, _: float) -> Scores:
    walk = walk_on(problem.graph)
    log = np.full((problem.class_count, len(walk)), -np.inf)
    log[problem.codes, problem.nodes] = 0
    if len(free := _free(problem, walk)):
        labels = indicator(problem.codes, problem.nodes, log.shape)
        arrivals = (walk.adjacency @ labels.T).T.tocsr()[:, free]
        many = problem.class_count >= _MANY_CLASSES
        inverse = Inverse(
            None, lambda: walk.among(free, 1.0), problem.exact, solves_only=True, many_sources=many
        )
        log[:, free] = resolved(inverse.solve(arrivals, backward=True))
    return Scores(log)


def by_label(problem: Problem, _: float, members: np.ndarray, node: int) -> np.ndarray:
    """The chance that each of these labels is the first that a walk from the node meets."""
    walk = walk_on(problem.graph)
    free = _free(problem, walk)
    inverse = Inverse(None, lambda: walk.among(free, 1.0), problem.exact)
    visits = inverse.column(int(np.searchsorted(free, node)), len(free), as_row=True)
    return logs.times(walk.adjacency[free][:, members].T.tocsr(), visits)


def _free(problem: Problem, walk: Walk) -> np.ndarray:
    """The nodes without a label that lead to one. Among the others a walk never ends."""
    leads = problem.graph.joined_to(problem.nodes)
    if not walk.symmetric and len(problem.nodes):
        steps = csgraph.dijkstra(walk.adjacency.T, indices=problem.nodes, unweighted=True, min_only=True)
        leads = np.isfinite(steps)
    leads[problem.nodes] = False
    return np.flatnonzero(leads)
