"""The betweenness of a large graph, estimated from a sample of sources."""

import numpy as np
from scipy import sparse

from bop.linalg import logs
from bop.linalg.system import Solved
from bop.paths.diagonal import log_diagonal, sample, small_components
from bop.paths.estimate import SparseBag
from bop.support.progress import part, steps

SOURCES = 128
_BATCH = 16
_CAPPED = 6
_PROBES = 3
_RANGE = 600  # The widest span of logarithms that one solve can take.


def sampled_betweenness(bag: SparseBag) -> np.ndarray:
    """Betweenness with the sum over the sources of each large component extrapolated from a sample.

    Paths crowd around their source, so a plain extrapolation would rank first the nodes that happen to lie
    beside a sampled one. Each node's few largest parts are therefore capped at the next before they are
    extrapolated, and each component is scaled back to its total. That trades a little bias for much noise.
    """
    graph, components = bag.graph, bag.graph.components
    values = np.zeros(len(graph))
    sources, turns, stands_for = sample(bag, SOURCES)
    if len(sources):
        _probe(bag, sources, turns)
    for nodes, exact in small_components(graph, bag.theta):
        values[nodes] = exact.betweenness()
    if len(sources) == 0:
        return values
    with part(0, 0.25):
        diagonal = log_diagonal(bag, SOURCES)
    seen, largest = np.zeros(len(graph)), np.zeros((_CAPPED + 1, len(graph)))
    with part(0.25, 1):
        for start in steps(range(0, turns.max() + 1, _BATCH)):
            batch = turns // _BATCH == start // _BATCH
            parts = _from_sources(bag, turns[batch] - start, sources[batch], diagonal)
            seen += parts.sum(axis=0)
            largest = np.sort(np.concatenate([largest, parts]), axis=0)[-len(largest) :]
    capped = np.maximum(seen - (largest - largest[0]).sum(axis=0), 0)
    total, capped_total = (np.bincount(components, each)[components] for each in (seen, capped))
    typical = np.where(capped_total > 0.1 * total, capped * total / np.maximum(capped_total, 1e-300), seen)
    return values + seen + (stands_for[components] - 1) * typical


def _probe(bag: SparseBag, sources: np.ndarray, turns: np.ndarray) -> None:
    """Refuse at once what `_from_sources` would refuse later, by trying the most outlying sources first.

    Each solve starts, in every component, from the source that the solve before it reached most faintly.
    """
    (least, most), components = bag.diagonal_bounds(), bag.graph.components
    chosen = sources[turns == 0]
    for _ in range(_PROBES):
        weights = _whole(bag, bag.from_each(np.zeros(len(chosen), dtype=int), chosen))[0]
        weights[chosen] = -np.inf
        strongest = np.full(len(weights), -np.inf)
        np.maximum.at(strongest, components, weights - most)
        weights[weights == -np.inf] = np.inf
        if (weights - least < strongest[components] - _RANGE).any():
            raise bag.too_steep()
        chosen = sources[np.lexsort((weights[sources], components[sources]))][turns == 0]


def _whole(bag: SparseBag, solved: Solved) -> np.ndarray:
    if solved.lost is not None:
        raise bag.too_steep()
    return solved.log


def _from_sources(bag: SparseBag, rows: np.ndarray, sources: np.ndarray, diagonal: np.ndarray) -> np.ndarray:
    """The part of every node's betweenness that is due to the sources of each row, from three solves.

    The first gives the weights from the source i to each j. The second carries them on to each end k, which
    gives the pair's denominator. The third carries the reciprocals of those back from every k to each j.
    """

    def off_diagonal(log_rows: np.ndarray, backward: bool) -> np.ndarray:
        """log(rows @ K) without the terms K_jj. A remainder that may be rounding error counts as zero."""
        shift = logs.finite(log_rows.max(axis=1, keepdims=True))
        if (log_rows - shift).min(where=log_rows > -np.inf, initial=0) < -_RANGE:
            raise bag.too_steep()
        full = _whole(bag, bag.solve(sparse.csr_array(np.exp(log_rows - shift)), backward)) + shift
        rest = logs.subtract(full, log_rows + diagonal)
        return np.where(rest > full - 11, rest, -np.inf)

    own = rows, sources
    hitting = _whole(bag, bag.from_each(rows, sources)) - diagonal
    hitting[own] = -np.inf
    denominators = off_diagonal(hitting, backward=False)
    denominators[own] = -np.inf
    shares = np.where(denominators > -np.inf, -denominators, -np.inf)
    return np.exp(hitting + off_diagonal(shares, backward=True))
