"""The betweenness of a large graph, estimated from a sample of sources."""

import numpy as np
from scipy import sparse

from bop.linalg import logs
from bop.linalg.system import Solved
from bop.paths.diagonal import log_diagonal, sample, small_components
from bop.paths.estimate import SparseBag
from bop.progress import part, steps

SOURCES = 128
_BATCH = 16


def sampled_betweenness(bag: SparseBag) -> np.ndarray:
    """Betweenness with the sum over sources replaced by a scaled sample."""
    values = np.zeros(len(bag.graph))
    for nodes, exact in small_components(bag.graph, bag.theta):
        values[nodes] = exact.betweenness()
    sources, stands_for = sample(bag, SOURCES)
    with part(0, 0.25):
        diagonal = log_diagonal(bag, SOURCES)
    with part(0.25, 1):
        for start in steps(range(0, len(sources), _BATCH)):
            batch = slice(start, start + _BATCH)
            values += stands_for[batch] @ _from_sources(bag, sources[batch], diagonal)
    return values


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
    hitting = whole(bag.from_each(sources)) - diagonal
    hitting[own] = -np.inf
    denominators = off_diagonal(hitting, backward=False)
    denominators[own] = -np.inf
    shares = np.where(denominators > -np.inf, -denominators, -np.inf)
    return np.exp(hitting + off_diagonal(shares, backward=True))
