"""The diagonal of K on a large graph."""

from collections.abc import Iterator

import numpy as np

from bop.graph import Graph
from bop.linalg import logs
from bop.linalg.dense import dense_solver
from bop.linalg.solvers import SparseSolver
from bop.paths.bag import Bag
from bop.paths.estimate import SparseBag
from bop.paths.walk import walk_on
from bop.support.cache import CACHE

SMALL = 200
"""Components of up to this many nodes are treated exactly, a few at a time."""


def log_diagonal(bag: SparseBag, landmarks: int) -> np.ndarray:
    """log K_jj: exact if elimination left a small core, and otherwise a lower bound.

    The bound counts the returns in two steps, and all those that pass a landmark. For a set S of landmarks
    the latter weigh K[j, S] K[S, S]⁻¹ K[S, j]. They are the long returns, which matter at small θ.
    """

    def compute() -> np.ndarray:
        solver = bag.inverse.solver
        if isinstance(solver, SparseSolver) and (selected := solver.log_diagonal()) is not None:
            return selected
        marks, places, _ = sample(bag, landmarks)
        estimate = _short_returns(bag, marks)
        if len(marks):
            estimate[marks] = -np.inf
            estimate = logs.add(estimate, _long_returns(bag, marks, places))
        for nodes, exact in small_components(bag.graph, bag.theta):
            estimate[nodes] = exact.log_diagonal - exact.solver.shift
        return estimate

    return CACHE.get(("diagonal", bag.key, landmarks), compute)


def small_components(graph: Graph, theta: float) -> Iterator[tuple[np.ndarray, Bag]]:
    """Packs of small components that have edges, each with its exact bag."""
    sizes = np.bincount(graph.components)[graph.components]
    small = np.flatnonzero((sizes <= SMALL) & (sizes > 1))
    component = graph.components[small]
    pack = (np.cumsum(np.bincount(component)) // SMALL)[component]
    for number in np.unique(pack):
        nodes = small[pack == number]
        piece = graph.subgraph(nodes)
        walk = walk_on(piece)
        yield nodes, Bag.of(dense_solver(walk.costed(piece.arc_costs, theta)), walk.log_degree)


def sample(bag: SparseBag, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Up to `count` random nodes with successors from each large component.

    Returns them, each one's place within its component's sample, and for each component how many nodes a
    sampled one stands for.
    """
    components = bag.graph.components
    sizes = np.bincount(components)
    eligible = np.random.default_rng(0).permutation(
        np.flatnonzero((sizes[components] > SMALL) & ~bag.walk.sinks)
    )
    eligible = eligible[np.argsort(components[eligible], kind="stable")]
    own = components[eligible]
    places = np.arange(len(own)) - np.searchsorted(own, own)
    stands_for = np.maximum(np.bincount(own, minlength=len(sizes)) / count, 1)
    return eligible[places < count], places[places < count], stands_for


def _long_returns(bag: SparseBag, marks: np.ndarray, places: np.ndarray) -> np.ndarray:
    """The log of the part of K_jj that passes a landmark."""
    components, scale = bag.graph.components, bag.walk.log_degree.max()
    rows = np.exp(bag.from_each(places, marks).lower + scale)
    columns = rows if bag.walk.symmetric else np.exp(bag.from_each(places, marks, True).lower + scale)
    passing = np.zeros(len(components))
    for number in np.unique(components[marks]):
        own, nodes = marks[components[marks] == number], np.flatnonzero(components == number)
        onward = np.linalg.inv(rows[: len(own), own]) @ rows[: len(own), nodes]
        passing[nodes] = np.einsum("sj,sj->j", columns[: len(own), nodes], onward)
    return logs.log(np.maximum(passing, 0)) - scale


def _short_returns(bag: SparseBag, avoiding: np.ndarray) -> np.ndarray:
    """log K_jj from z_jj ≥ 1 / (1 − (W²)_jj), without the returns through `avoiding`."""
    system, walk = bag.system(), bag.walk
    steps = system.matrix(np.exp(walk.per_step(system.log_arcs)))
    allowed = np.ones(len(system))
    allowed[avoiding] = 0
    stops = np.exp(system.log_slack - walk.log_degree)  # 1 − (W²)_jj is at least this.
    return -logs.log(np.maximum(1 - steps.multiply(steps.T) @ allowed, stops)) - walk.log_degree
