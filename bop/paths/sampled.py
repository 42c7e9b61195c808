"""The betweenness of a large graph, estimated from a sample of sources."""

import numpy as np
from scipy import sparse

from bop.cache import CACHE
from bop.linalg import logs
from bop.linalg.system import Solved, indicator
from bop.paths.bag import bag_of
from bop.paths.estimate import SparseBag
from bop.progress import part, steps

SOURCES = 128
_SMALL = 200  # Components up to this size are summed exactly, a few at a time.
_BATCH = 16


def sampled_betweenness(bag: SparseBag) -> np.ndarray:
    """Betweenness with the sum over sources replaced by a scaled sample."""
    graph = bag.graph
    values = np.zeros(len(graph))
    sizes = np.bincount(graph.components)[graph.components]
    small = np.flatnonzero((sizes <= _SMALL) & (sizes > 2))
    component = graph.components[small]
    pack = (np.cumsum(np.bincount(component)) // _SMALL)[component]
    for number in np.unique(pack):
        nodes = small[pack == number]
        values[nodes] = bag_of(graph.subgraph(nodes), bag.theta).betweenness()
    sources, stands_for = _sample(bag)
    if len(sources):
        with part(0, 0.35):
            diagonal = log_diagonal(bag)
        with part(0.35, 1):
            for start in steps(range(0, len(sources), _BATCH)):
                batch = slice(start, start + _BATCH)
                values += stands_for[batch] @ _from_sources(bag, sources[batch], diagonal)
    return values


def log_diagonal(bag: SparseBag) -> np.ndarray:
    """A lower bound of log K_jj: the short returns, and all those that pass one of the sampled nodes.

    For a set S the latter weigh K[j, S] K[S, S]⁻¹ K[S, j]. They are the long returns that matter at small θ.
    """

    def compute() -> np.ndarray:
        sample = _sample(bag)[0]
        estimate = bag.log_diagonal(avoiding=sample)
        if len(sample) == 0:
            return estimate
        scale = bag.walk.log_degree.max()
        rows = np.exp(bag.solve(_units(bag, sample)).lower + scale)
        columns = rows if bag.walk.symmetric else np.exp(bag.solve(_units(bag, sample), True).lower + scale)
        passing = np.einsum("sj,sj->j", columns, np.linalg.inv(rows[:, sample]) @ rows)
        estimate[sample] = -np.inf
        return logs.add(estimate, logs.log(np.maximum(passing, 0)) - scale)

    return CACHE.get(("diagonal", bag.graph.fingerprint, bag.theta), compute)


def _sample(bag: SparseBag) -> tuple[np.ndarray, np.ndarray]:
    """Sources spread over the large components, and how many nodes each stands for."""
    components = bag.graph.components
    eligible = np.flatnonzero((np.bincount(components)[components] > _SMALL) & ~bag.walk.sinks)
    random = np.random.default_rng(0)
    sources: list[int] = []
    stands_for: list[float] = []
    for number in np.unique(components[eligible]):
        nodes = eligible[components[eligible] == number]
        count = min(len(nodes), max(2, round(SOURCES * len(nodes) / len(eligible))))
        sources.extend(random.choice(nodes, count, replace=False))
        stands_for.extend([len(nodes) / count] * count)
    return np.array(sources, dtype=int), np.array(stands_for)


def _units(bag: SparseBag, nodes: np.ndarray) -> sparse.csr_array:
    return indicator(np.arange(len(nodes)), nodes, (len(nodes), len(bag.walk)))


def _from_sources(bag: SparseBag, sources: np.ndarray, diagonal: np.ndarray) -> np.ndarray:
    """Each source's part of the betweenness of every node, from three solves."""

    def whole(solved: Solved) -> np.ndarray:
        if solved.lost is not None:
            raise bag.too_steep()
        return solved.log

    def off_diagonal(log_rows: np.ndarray, backward: bool) -> np.ndarray:
        """log(rows @ K) without the terms K_jj. A remainder that may be rounding error counts as zero."""
        shift = logs.finite(log_rows.max(axis=1, keepdims=True))
        if (log_rows - shift).min(where=log_rows > -np.inf, initial=0) < -600:
            raise bag.too_steep()
        full = whole(bag.solve(sparse.csr_array(np.exp(log_rows - shift)), backward)) + shift
        rest = logs.subtract(full, log_rows + diagonal)
        return np.where(rest > full - 11, rest, -np.inf)

    own = np.arange(len(sources)), sources
    hitting = whole(bag.solve(_units(bag, sources))) - diagonal
    hitting[own] = -np.inf
    denominators = off_diagonal(hitting, backward=False)
    denominators[own] = -np.inf
    shares = np.where(denominators > -np.inf, -denominators, -np.inf)
    return np.exp(hitting + off_diagonal(shares, backward=True))
