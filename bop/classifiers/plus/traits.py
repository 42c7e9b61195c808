"""What the views need of a graph's features, whatever its labels. A *topic* is a principal axis of them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bop.classifiers.plus.layers import Matrix, quickest
from bop.classifiers.plus.ridge import unit_rows
from bop.graph import Graph
from bop.graph.encoding import encoded
from bop.graph.nearest import nearest
from bop.paths.walk import Walk, walk_on
from bop.support.cache import CACHE
from bop.support.progress import part, pulse

_TOPICS = 96
_CONTEXT_TOPICS = 48
_SPARE_TOPICS, _POWER_STEPS = 16, 3  # Of the randomised SVD.
_DAMPING, _STEPS = 0.9, 10  # Of the sum in `nearby`.
_CONTEXT = np.array([2, 3, 1]) / 7.5  # The lengths of a node's own part, its neighbours' and theirs.
_PENALTY = 0.004  # For each node, in a regression over all nodes.
_ALIKE = 10  # Lookalikes of each node
_CANDIDATES = 5000  # Lookalikes are sought among this many nodes at most, so that the time stays linear.
_ROUNDING = 1e-9
_ENTRIES = 2_000_000  # Of the features, handled at a time.


@dataclass(frozen=True)
class Traits:
    described: np.ndarray  # Whether a node has any feature.
    own: Matrix
    around: np.ndarray  # `nearby` and `context`, side by side.
    topic_count: int
    inverse: np.ndarray  # Of the penalised Gram matrix of `around`.
    alike: sparse.csr_array  # A walk between nodes with similar features.

    @property
    def nearby(self) -> np.ndarray:
        return self.around[:, : self.topic_count]

    @property
    def context(self) -> np.ndarray:
        return self.around[:, self.topic_count :]


def traits_of(graph: Graph, feature_key: bytes) -> Traits | None:
    """None unless the features tell some nodes apart."""
    if graph.features is None:
        return None
    key = "traits", graph.fingerprint, graph.name_hashes.tobytes(), feature_key
    with part(0, 0, "Preparing the features"):
        return CACHE.get(key, lambda: _traits(graph))


def _traits(graph: Graph) -> Traits | None:
    table = encoded(graph.features)
    pulse()
    described = np.diff(table.indptr) > 0
    if described.sum() < 2:
        return None
    own = _weighted_rows(table, described)
    points, spreads = topics(own, described)
    if not len(spreads):
        return None
    walk = walk_on(graph, symmetrised=True)
    smoothing = smoothing_of(walk)
    if own.shape[1] > _TOPICS:  # Of many columns, the weaker topics are mostly noise.
        stressed = points * spreads**0.5
        shared, spreads = topics(own, described, smoothing)
        shared = shared * spreads**0.5 if len(spreads) else stressed
    else:  # Of few, a weak one can tell as much as a strong one.
        stressed = shared = points / spreads**0.5
    around = np.hstack([nearby(smoothing, shared), context(walk, stressed[:, :_CONTEXT_TOPICS])])
    inverse = np.linalg.inv(around.T @ around + _PENALTY * len(around) * np.eye(around.shape[1]))
    with part(0, 1, "Finding nodes with similar features"):
        alike = _alike(graph, points, np.flatnonzero(described))
    return Traits(described, own, around, shared.shape[1], inverse, alike)


def _weighted_rows(table: sparse.csr_array, described: np.ndarray) -> Matrix:
    """Rows of length 1. A constant beside centred measures lets them keep their size in such a row."""
    is_centred = table.data.min() < 0
    _favour_rare_columns(table)
    rows = quickest(table)
    pulse()
    if is_centred:
        constant = sparse.csr_array(described[:, None] * 1.0)
        _favour_rare_columns(constant)
        if isinstance(rows, np.ndarray):
            rows = np.hstack([rows, constant.toarray()])
        else:
            rows = sparse.hstack([rows, constant], format="csr")
        pulse()
    return unit_rows(rows)


def _favour_rare_columns(table: sparse.csr_array) -> None:
    """A rare word tells more than a common one. It works in place, in slices so that it can be stopped."""
    slices = [slice(start, start + _ENTRIES) for start in range(0, table.nnz, _ENTRIES)]
    squares = np.zeros(table.shape[1])
    for some in slices:
        pulse()
        squares += np.bincount(table.indices[some], table.data[some] ** 2, len(squares))
    rarity = np.maximum(squares, 1e-300) ** -0.2
    for some in slices:
        pulse()
        table.data[some] *= rarity[table.indices[some]]


def topics(
    rows: Matrix, described: np.ndarray, smoothing: Matrix | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The described rows along their first principal axes, and the spread along each, the widest first.

    With `smoothing`, the axes and spreads are those of the smoothed rows: the topics that neighbours share.
    """

    def smoothed(scores: np.ndarray) -> np.ndarray:
        return scores if smoothing is None else smoothing @ scores

    if rows.shape[1] <= _TOPICS + _SPARE_TOPICS:
        scores = _centred(rows.toarray() if isinstance(rows, sparse.csr_array) else rows, described)
    else:
        start = np.random.default_rng(0).standard_normal((rows.shape[1], _TOPICS + _SPARE_TOPICS))
        scores = _centred(rows @ start, described)
        for _ in range(_POWER_STEPS):
            basis = rows.T @ _centred(smoothed(smoothed(scores)) * described[:, None], described)
            lengths, axes = _axes(basis)
            scores = _centred(rows @ (basis @ (axes / lengths)), described)
    spreads, axes = _axes(smoothed(scores))
    return scores @ axes[:, :_TOPICS], spreads[:_TOPICS]


def smoothing_of(walk: Walk) -> Matrix:
    """A + I, normalised symmetrically. A has a mean weight of 1, so that its unit does not matter."""
    ties = walk.adjacency / (walk.adjacency.data.mean() if walk.adjacency.nnz else 1)
    half = sparse.diags_array((ties.sum(axis=1) + 1) ** -0.5)
    return quickest(sparse.csr_array(half @ (ties + sparse.eye_array(len(walk))) @ half))


def nearby(smoothing: Matrix, points: np.ndarray) -> np.ndarray:
    """Σ (0.9 smoothing)ᵏ points up to k = 10, centred, in rows of length 1."""
    step, summed = _DAMPING * smoothing, points
    for _ in range(_STEPS):
        pulse()
        summed = step @ summed
        summed += points
    return unit_rows(_centred(summed, np.any(summed, axis=1)))


def context(walk: Walk, points: np.ndarray) -> np.ndarray:
    """Side by side: a node's point, and the means of the points one and two steps away, itself left out."""
    step = walk.transitions
    one = step @ points
    two = step @ one - (step * step.T).sum(axis=1)[:, None] * points
    blocks = [_centred(block, np.any(block, axis=1)) for block in (points, one, two)]
    sizes = np.sqrt([block.var(axis=0).sum() for block in blocks])
    scales = _CONTEXT / np.where(sizes > _ROUNDING * sizes[0], sizes, np.inf)
    return np.hstack([scale * block for scale, block in zip(scales, blocks, strict=True)])


def _centred(rows: np.ndarray, some: np.ndarray) -> np.ndarray:
    """The rows at `some` less their mean. The others are zero, and stay so."""
    pulse()
    centred = rows - rows.sum(axis=0) / max(some.sum(), 1)
    centred[~some] = 0
    return centred


def _axes(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The singular values that are more than rounding error, the largest first, and their axes."""
    squares, axes = np.linalg.eigh(rows.T @ rows)
    kept = np.flatnonzero(squares > max(1e-13 * squares.max(initial=0), _ROUNDING**2))[::-1]
    return np.sqrt(squares[kept]), axes[:, kept]


def _alike(graph: Graph, points: np.ndarray, nodes: np.ndarray) -> sparse.csr_array:
    nodes = nodes[np.argsort(graph.name_hashes[nodes])]  # So that the order of a file's rows settles no tie.
    count = min(_ALIKE, len(nodes) - 1)
    near = nodes[nearest(points[nodes], count, np.arange(min(len(nodes), _CANDIDATES)))]
    arcs = sparse.csr_array((np.ones(near.size), (np.repeat(nodes, count), near.ravel())), (len(graph),) * 2)
    both = arcs + arcs.T
    return sparse.diags_array(1 / np.maximum(both.sum(axis=1), 1)) @ both
