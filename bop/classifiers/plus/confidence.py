"""Keep the probabilities from claiming more than the evidence bears out."""

import numpy as np
from scipy import sparse

from bop.classifiers.plus.graph_views import ties_of
from bop.classifiers.plus.layers import softmax
from bop.graph import Graph
from bop.linalg import logs
from bop.paths.walk import walk_on

_SCALES = np.geomspace(0.01, 1, 25)  # Never 0, so that the classes keep their order.
_LEAST_TRUST, _TRUST_BY_STRUCTURE, _MOST_TRUST = 0.04, 1.8, 0.65
_DOUBT = 12  # Of a lead over chance that is not as claimed, a twelfth is real on average.
_FAINT = 0.1  # The views of the features give the classes this much assortativity there in any case.
_SAMPLE = 500


def tempering(scores: np.ndarray, tried: np.ndarray, codes: np.ndarray, structure: float) -> float:
    """The factor, 1 at most, on the guessed nodes' `scores` that gives the confidence to be expected.

    Beforehand the scores are either right as they are, which is likelier the more `structure` the classes
    have, or else little better than chance. Bayes' rule adds the held-out labels, whose scores are `tried`
    and whose classes are `codes`.
    """
    if not len(scores):
        return 1.0
    sample = scores[np.argsort(softmax(scores).max(axis=1))[:: 1 + len(scores) // _SAMPLE]]
    confidence = softmax(_SCALES[:, None, None] * sample).max(axis=2).mean(axis=1)
    leads = confidence - 1 / scores.shape[1]
    if leads[-1] < 1e-6:
        return 1.0
    trust = min(_LEAST_TRUST + _TRUST_BY_STRUCTURE * structure, _MOST_TRUST)
    doubted = np.exp(-_DOUBT * leads / leads[-1]) * np.maximum(np.gradient(leads), 1e-12)
    prior = (1 - trust) * doubted / doubted.sum() + trust * (_SCALES == 1)
    own = tried[np.arange(len(codes)), codes].sum()
    likelihood = [scale * own - logs.total(scale * tried.T, axis=0).sum() for scale in _SCALES]
    return float(np.interp(softmax(np.log(prior) + likelihood) @ confidence, confidence, _SCALES))


def structure_of(graph: Graph, codes: np.ndarray, alike: sparse.csr_array | None) -> float:
    """The share of these classes' assortativity that is beyond what a random graph allows.

    Even a random graph, if its nodes have d neighbours, can be split with an assortativity near 1 / √d.
    Communities need not be classes. So if there are features, the classes must also hold on `alike`, the
    walk between nodes with similar features.
    """
    ties, arcs = ties_of(graph), walk_on(graph, symmetrised=True).transitions
    if not arcs.nnz:
        return 0.0
    shares = ties.degree / ties.degree.sum()
    noise = shares @ np.maximum(ties.breadth, 1) ** -0.5
    structure = float(1 - noise / max(_assortativity(arcs, shares, codes), noise))
    if alike is None:
        return structure
    described = np.diff(alike.indptr) > 0
    return min(structure, max(_assortativity(alike, described / described.sum(), codes) - _FAINT, 0))


def _assortativity(steps: sparse.csr_array, shares: np.ndarray, codes: np.ndarray) -> float:
    """How much more often than by chance a step, from a node drawn by `shares`, stays in its class."""
    counts = np.diff(steps.indptr)
    inside = (np.repeat(shares, counts) * steps.data) @ (np.repeat(codes, counts) == codes[steps.indices])
    by_chance = (np.bincount(codes, shares) ** 2).sum()
    return float((inside - by_chance) / max(1 - by_chance, 1e-9))
