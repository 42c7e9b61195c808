"""How much the bag of paths changes when a node is deleted.

It needs no new inverse. Deleting j takes from z_ik the share r_ik = z_ij z_jk / (z_jj z_ik). With r̄ the mean
of r under π, and δ = (r̄ − r) / (1 − r̄), the criticality is Σ π φ(δ), which `divergence.py` sums.
"""

import numpy as np
import pandas as pd

from bop.errors import InputError, ResolutionError
from bop.graph import Graph
from bop.io.convert import GraphLike
from bop.linalg import logs
from bop.linalg.dense import dense_solver
from bop.paths.bag import Bag, bag_of
from bop.paths.divergence import FAINTEST, SMALL, divergence, divergences, losses
from bop.paths.measures import THETA_BY_UNIT, node_series, with_theta
from bop.paths.walk import walk_on
from bop.support.cache import CACHE
from bop.support.limits import MAX_CRITICALITY_NODES
from bop.support.progress import part, steps

_TOLERANCE = 1e-6  # The share of a value that rounding may have moved.
_NEGLIGIBLE = 1e-300  # Entries of Z this far below its largest are dropped.
_FLOOR = 1e-280  # No value above this is moved by dropping them.
_LONGEST_STAY = 1e100  # Bounds δ, whose square must not overflow.
_CANCELS = 100  # A difference may be this much smaller than its terms, whose series is good to 1e-9.
_DELETIONS = 5e10  # Nodes that are really deleted × n³.


def criticality(graph: GraphLike, theta: float = THETA_BY_UNIT) -> pd.Series:
    """The bag-of-paths criticality of every node: how much the bag changes when the node is deleted.

    Over the ordered pairs of the other nodes, let π be Z scaled to sum to 1, and π′ the same once the node
    is taken out of W. Its criticality is the Kullback–Leibler divergence Σ π′ log(π′ / π). The time is cubic.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes, with up to 3,000 nodes.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.

    Returns
    -------
    Series
        By node, to six digits or more. A value below 1e-280 is given as 0.

    Raises
    ------
    InputError
        If the graph is too large.
    ResolutionError
        If θ is so small that a value is lost in rounding, or so large that all are below 1e-280.

    References
    ----------
    Lebichot and Saerens, "A bag-of-paths node criticality measure", Neurocomputing 275, 2018.

    Examples
    --------
    >>> import networkx as nx
    >>> criticality(nx.path_graph(3), theta=1).round(3).tolist()
    [0.001, 0.07, 0.001]
    """
    graph, theta = with_theta(graph, theta)
    if len(graph) > MAX_CRITICALITY_NODES:
        raise InputError(
            f"Criticality takes up to {MAX_CRITICALITY_NODES:,} nodes and this graph has {len(graph):,}. "
            "Use a subgraph."
        )
    values = CACHE.get(("criticality", graph.fingerprint, theta), lambda: _criticality(graph, theta))
    return node_series(graph, values, "criticality", exact=True)


def _criticality(graph: Graph, theta: float) -> np.ndarray:
    """From Z alone where that is accurate, and otherwise by deleting the node."""
    size, arcs = len(graph), graph.adjacency
    passed = (np.diff(arcs.indptr) > 0) & (np.bincount(arcs.indices, minlength=size) > 0)
    if size < 3 or not passed.any():  # One pair is left, or no path is lost.
        return np.zeros(size)
    with part(0, 1, f"Criticality at θ = {theta:.3g}"):
        with part(0, 0.1):
            bag = bag_of(graph, theta)
        if bag.longest_stay > np.log(_LONGEST_STAY):
            raise _too_flat(theta)
        with part(0.1, 0.95):
            values = _from_whole(bag, graph.components, passed, theta)
        doubtful = np.flatnonzero(np.isnan(values))
        _check_deletions(len(doubtful), size, theta)
        with part(0.95, 1):
            for node in steps(doubtful.tolist()):
                values[node] = _by_deletion(graph, theta, bag, node)
    if values.max() < _FLOOR:
        raise ResolutionError(
            f"At θ = {theta:.3g} every criticality is below {_FLOOR:g}, too small to compute. Lower θ."
        )
    return np.where(values < _FLOOR, 0, values)


def _from_whole(bag: Bag, components: np.ndarray, passed: np.ndarray, theta: float) -> np.ndarray:
    """The criticality of the nodes that paths pass, without a new inverse; NaN where rounding leaves doubt.

    Deleting j takes from z_ik the share r_ik = z_ij z_jk / (z_jj z_ik). With r̄ its mean under π, that makes
    π′ = π (1 + δ), where δ = (r̄ − r) / (1 − r̄), and the divergence is Σ π φ(δ). A pair adds in proportion
    to z_ik, so doubles serve even for a bag that is held in logarithms.

    Rounding moves δ by the noise of Z times the odds r̄ / (1 − r̄), which are large at small θ.
    """
    z = np.exp(bag.log_fundamental() - bag.longest_stay)
    z[z < _NEGLIGIBLE] = 0
    own = z.diagonal().copy()
    np.fill_diagonal(z, 0)
    into, out_of = z.sum(axis=0), z.sum(axis=1)
    np.fill_diagonal(z, own)
    masses = np.bincount(components, out_of + own)
    # A visit to j follows one to another node, so most of the total cannot cancel here.
    total = masses.sum() - into - out_of - own
    lost = into / own * out_of / total
    odds = lost / np.maximum(1 - lost, _NEGLIGIBLE)
    noise = _noise(bag) * odds
    passed = passed & (odds >= _FLOOR)  # No criticality is above its odds.
    values = np.where(passed, np.nan, 0)
    wanted = passed & (noise < _TOLERANCE)
    _check_deletions(int((passed & ~wanted).sum()), len(z), theta)
    work = np.bincount(components, wanted) * np.bincount(components) ** 2.0
    done = np.cumsum(work)
    for component in np.flatnonzero(work):
        members = np.flatnonzero(components == component)
        nodes = members[wanted[members]]
        own_z, elsewhere = z[np.ix_(members, members)], np.delete(masses, component).sum()
        with part((done[component] - work[component]) / done[-1], done[component] / done[-1]):
            values[nodes] = _in_component(
                own_z,
                wanted[members].nonzero()[0],
                odds[nodes],
                total[nodes],
                elsewhere,
                bag.solver.symmetric,
            )
    return np.where(_is_resolved(values, noise), values, np.nan)


def _in_component(
    z: np.ndarray, nodes: np.ndarray, odds: np.ndarray, total: np.ndarray, elsewhere: float, symmetric: bool
) -> np.ndarray:
    """Σ π φ(δ) for these nodes of a component. The pairs of other components weigh `elsewhere`, with r = 0.

    The sum equals (Σ π φ(−r) − φ(−r̄)) / (1 − r̄), which matrix products give sooner for a node that few paths
    pass. That is kept unless the difference cancels. For the other nodes, each pair is summed.
    """
    values = np.full(len(nodes), np.nan)
    few = (odds < SMALL / 2) & (z.min(where=z > 0, initial=1) >= FAINTEST)
    share = few.sum() / (few.sum() + 4 * (~few).sum())  # Of the time.
    if few.any():
        with part(0, share):
            mean = losses(z, nodes[few], symmetric) / total[few]
        gap = mean - [divergence(np.ones(1), np.array([-each / (1 + each)])) for each in odds[few]]
        values[few] = np.where(gap * _CANCELS >= mean, gap * (1 + odds[few]), np.nan)
    if (rest := np.isnan(values)).any():
        with part(share, 1):
            inside = divergences(z, odds[rest], nodes[rest], symmetric)
        outside = [divergence(np.array([elsewhere]), np.array([each])) for each in odds[rest]]
        values[rest] = (inside + outside) / total[rest]
    return values


def _by_deletion(graph: Graph, theta: float, bag: Bag, node: int) -> float:
    """The definition. The new inverse is formed without subtraction, so δ is as accurate as Z."""
    walk, others = walk_on(graph), np.delete(np.arange(len(graph)), node)
    system = walk.costed(graph.arc_costs, theta).without(node)
    smaller = Bag.of(dense_solver(system), walk.log_degree[others])
    before = logs.normalised(bag.log_fundamental(others, others)).ravel()
    after = logs.normalised(smaller.log_fundamental()).ravel()
    value = divergence(np.exp(before), np.expm1(after - logs.finite(before)))
    if not _is_resolved(value, _noise(bag) + _noise(smaller)):
        raise _too_flat(theta)
    return value


def _noise(bag: Bag) -> float:
    """The relative error of a ratio of Z's larger entries, which have been through their logarithms."""
    return float(np.finfo(float).eps * (8 + abs(bag.log_diagonal).max() + abs(bag.log_scale).max()))


def _is_resolved(values: np.ndarray | float, noise: np.ndarray | float) -> np.ndarray:
    """Whether the divergences keep their digits if each δ is off by `noise`.

    The slope of φ is log(1 + δ). Where δ is small its mean size is at most √(2 Σ π φ). Where a pair is cut
    off, φ is 1 and the slope is about log(noise), which is under 20 in size for any noise that matters.
    """
    error = noise * (np.sqrt(2 * values) + 20 * np.minimum(values, 1))
    return (error <= _TOLERANCE * values) & (noise <= _TOLERANCE * np.sqrt(np.maximum(values, _FLOOR)))


def _check_deletions(count: int, size: int, theta: float) -> None:
    if count * size**3 > _DELETIONS:
        raise _too_flat(theta)


def _too_flat(theta: float) -> ResolutionError:
    return ResolutionError(
        f"θ = {theta:.3g} is so small against the costs that the change from deleting a node is lost in "
        "rounding error. Raise θ."
    )
