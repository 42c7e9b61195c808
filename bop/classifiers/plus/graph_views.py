"""The views that the graph gives. All but Roles and Degree ignore direction, and use U = (A + Aᵀ) / 2."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.stats import rankdata

from bop.classifiers.plus.layers import Layers, Matrix, quickest, times
from bop.classifiers.plus.meshes import Chebyshev
from bop.classifiers.plus.ridge import regressed, unit_rows
from bop.graph import Graph
from bop.linalg import logs
from bop.linalg.system import System, indicator
from bop.paths.walk import Inverse, Walk, walk_on
from bop.support.cache import CACHE
from bop.support.progress import steps

_THETA = 0.04  # Times the mean weight.
_STEEPEST = 5  # No step is discounted by more than exp(−5), so that a few giant weights hide nothing.
_ROUNDS = 6
_SHARPNESS = 2.2  # Scores are multiplied by this before they become beliefs.
_STRONG_TIES = 0.25  # The share of a step that is drawn by the squares of the weights.
_FEW = 3  # The weight of the view Few labels while beliefs spread.
_AROUND = 0.7  # What the degrees one and two steps away count for, beside a node's own.


@dataclass(frozen=True)
class Ties:
    """What the views need of a graph, whatever its labels."""

    steps: Matrix  # The walk on U, leaning to each node's strongest ties.
    degree: np.ndarray  # In U, over the largest.
    breadth: np.ndarray  # How many equal neighbours would give a mean as steady as the node's own.
    roles: Matrix  # A row of length 1 for each node, over the nodes that it links to and from.
    degrees: np.ndarray  # As `_soft_fifths` gives them.
    degrees_around: np.ndarray  # One and two steps away.


def priced_in(graph: Graph) -> Graph:
    """The graph without costs of its own: an arc weighs the geometric mean of its affinity and 1 / cost."""
    if graph.costs is None:
        return graph
    adjacency = graph.adjacency.copy()
    adjacency.data = np.clip(np.sqrt(adjacency.data) / np.sqrt(graph.arc_costs), 1e-250, 1e250)
    return replace(graph, adjacency=adjacency, costs=None)


def ties_of(graph: Graph) -> Ties:
    def compute() -> Ties:
        walk = walk_on(graph, symmetrised=True)
        squares = walk.transitions * walk.transitions
        breadth = np.divide(1, squares.sum(axis=1), out=np.zeros(len(walk)), where=~walk.sinks)
        leaning = (1 - _STRONG_TIES) * walk.transitions + sparse.diags_array(_STRONG_TIES * breadth) @ squares
        sides = [graph.adjacency, graph.adjacency.T][: 1 + graph.directed]
        rows = sparse.csr_array(sparse.hstack(sides, format="csr")).power(0.25)
        tops = rows.max(axis=1).toarray().ravel()
        rows.data /= np.repeat(tops, np.diff(rows.indptr))
        degrees = walk.adjacency.sum(axis=1)
        near = walk.transitions @ np.log(degrees / (degrees.max() or 1) + 1e-12)
        return Ties(
            quickest(leaning),
            degrees / (degrees.max() or 1),
            breadth,
            unit_rows(rows),
            np.hstack([_soft_fifths(side.sum(axis=1)) for side in sides]),
            np.hstack([_soft_fifths(np.exp(mean)) for mean in (near, walk.transitions @ near)]),
        )

    return CACHE.get(("ties", graph.fingerprint), compute)


def paths(layers: Layers) -> np.ndarray:
    """The root of the weight of a class's paths through a node, as a share of all classes' roots.

    Unlike BoP's score, it counts the paths from a label back to itself, and a path once for each visit. It
    is then the product of two solves, and a lone label is on the same footing as a pair.
    """
    problem, walk = layers.problem, walk_on(layers.problem.graph, symmetrised=True)
    solve = _solver(walk, problem.exact)
    label, layer = np.nonzero(layers.shown)
    nodes, sets = problem.nodes[label], layer * problem.class_count + problem.codes[label]
    shape = layers.shape[1] * problem.class_count, len(walk)
    log = walk.log_degree + sum(
        solve(indicator(sets, nodes, shape, weights)) for weights in (1.0, np.exp(walk.log_degree[nodes]))
    )
    log[sets, nodes] = -np.inf
    roots = logs.normalised(log, axis=1).T.reshape(layers.shape) / 2
    shares = np.exp(logs.normalised(roots, axis=2))
    lost = layers.reached & ~shares.any(axis=2)
    lost[nodes, layer] = False
    for each in np.flatnonzero(lost.any(axis=0)):  # Too far for a large graph's solve: the nearest label.
        codes = np.zeros(len(walk), dtype=int)
        codes[problem.nodes] = problem.codes
        sources = nodes[layer == each]
        found = csgraph.dijkstra(walk.adjacency, True, sources, True, unweighted=True, min_only=True)[2]
        shares[lost[:, each], each, codes[found[lost[:, each]]]] = 1
    return layers.standardised(shares, layers.reached)


def neighbours(layers: Layers, start: np.ndarray) -> np.ndarray:
    """What a node's neighbours are believed to be, less what all nodes are, refined from `start`.

    Subtracting the mean keeps one class from taking the whole graph. It also pushes the classes towards equal
    sizes, so a class with very few labels has its scores lowered in each round.
    """
    ties, view = ties_of(layers.problem.graph), start
    weights = ties.degree[:, None] * layers.reached
    weights /= np.maximum(weights.sum(axis=0), 1e-300)
    handicap, steadiness = _FEW * few_labels(layers)[0], ties.breadth[:, None] ** 0.25
    for _ in steps(range(_ROUNDS)):
        around = times(ties.steps, layers.beliefs(_SHARPNESS * view + handicap))
        around -= np.einsum("nl,nlc->lc", weights, around)
        lengths = np.sqrt(np.einsum("nlc,nlc->nl", around, around))
        around *= (steadiness * (lengths > 1e-9) / np.sqrt(lengths + 1e-300))[:, :, None]
        view = layers.standardised(around, layers.reached)
    return view


def roles(layers: Layers) -> np.ndarray:
    """Nodes that link to the same nodes are alike, whether or not they link to each other."""
    return regressed(layers, ties_of(layers.problem.graph).roles, 0.5)


def degree(layers: Layers) -> np.ndarray:
    """The degrees around a node count too, once the classes have enough labels to learn that from."""
    ties, weight = ties_of(layers.problem.graph), np.interp(layers.counts[0].mean(), (5, 15), (0, _AROUND))
    return regressed(layers, unit_rows(np.hstack([ties.degrees, weight * ties.degrees_around])), 3)


def class_size(layers: Layers) -> np.ndarray:
    return _at_every_node(layers, np.log(np.maximum(layers.counts, 0.5)))


def few_labels(layers: Layers) -> np.ndarray:
    return _at_every_node(layers, -1 / np.maximum(layers.counts, 0.5))


def _at_every_node(layers: Layers, values: np.ndarray) -> np.ndarray:
    return np.broadcast_to(values - values.mean(axis=1, keepdims=True), layers.shape)


def _solver(walk: Walk, exact: bool) -> Callable[[sparse.csr_array], np.ndarray]:
    """From sources to the logarithms of their solutions."""
    if not exact and (mesh := CACHE.get(("mesh", walk.key), lambda: Chebyshev.if_suited(_system(walk)))):
        return mesh.log_solve
    inverse = Inverse((walk.key, "plus"), lambda: _system(walk), exact)
    return lambda sources: inverse.solve(sources).lower


def _system(walk: Walk) -> System:
    """The bag of paths on U, at a θ that follows the unit of the weights."""
    weights = np.maximum(walk.adjacency.data / walk.adjacency.data.max(initial=1e-300), 1e-100)
    return walk.costed(np.minimum(_THETA * weights.sum() / max(len(weights), 1) / weights, _STEEPEST), 1.0)


def _soft_fifths(values: np.ndarray) -> np.ndarray:
    """Each value's rank, shared between the two nearest of five evenly spaced ranks."""
    places = 4 * rankdata(np.round(logs.log(values) - logs.finite(logs.log(values.max())), 9)) / len(values)
    return np.maximum(1 - abs(places[:, None] - np.arange(5)), 0)
