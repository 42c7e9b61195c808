"""The harmonic function: the probability that a walk from a node meets a label of the class first."""

import numpy as np
from scipy.sparse import csgraph

from bop.classifiers.base import Problem, Scores, resolved
from bop.linalg.system import indicator
from bop.paths.walk import Inverse, walk_on

_MANY_CLASSES = 10  # From here on, factorising a large graph's core costs less than iterating for each class.


def score(problem: Problem, _: float) -> Scores:
    walk = walk_on(problem.graph)
    log = np.full((problem.class_count, len(walk)), -np.inf)
    log[problem.codes, problem.nodes] = 0
    # Among nodes that lead to no label a walk never ends, and the system would be singular.
    leads = problem.graph.joined_to(problem.nodes)
    if not walk.symmetric and len(problem.nodes):
        leads = np.isfinite(
            csgraph.dijkstra(walk.adjacency.T, indices=problem.nodes, unweighted=True, min_only=True)
        )
    leads[problem.nodes] = False
    if len(free := np.flatnonzero(leads)):
        labels = indicator(problem.codes, problem.nodes, log.shape)
        arrivals = (walk.adjacency @ labels.T).T.tocsr()[:, free]
        many = problem.class_count >= _MANY_CLASSES
        inverse = Inverse(
            None, lambda: walk.among(free, 1.0), problem.exact, solves_only=True, many_sources=many
        )
        log[:, free] = resolved(inverse.solve(arrivals, backward=True))
    return Scores(log)
