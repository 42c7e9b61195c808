"""Keep the probabilities from claiming more than the evidence bears out."""

import numpy as np
from scipy import sparse

from bop.classifiers.plus.graph_views import ties_of
from bop.classifiers.plus.layers import softmax
from bop.graph import Graph
from bop.linalg import logs
from bop.paths.walk import walk_on

_SCALES = np.geomspace(0.01, 1, 25)  # Never 0, so that the classes keep their order.
# The prior probability that the scores need no scaling rises with the graph's structure, between two bounds.
# These values and the next were chosen for calibration on the graphs of `benchmarks/networks.py`.
_LEAST_TRUST, _TRUST_BY_STRUCTURE, _MOST_TRUST = 0.04, 1.8, 0.65
# If they do need scaling, the prior on the share of their lead over chance that is real is exponential, with
# this rate. Its mean is 1/12, so such scores are expected to be nearly worthless.
_DOUBT = 12
# Classes that were predicted from the features always agree a little between nodes with similar features.
# This much assortativity between such nodes is therefore no evidence.
_FAINT = 0.1
_SAMPLE = 500  # The mean confidence is taken over about this many nodes.


def tempering(scores: np.ndarray, tried: np.ndarray, codes: np.ndarray, structure: float) -> float:
    """The factor, 1 at most, that scales `scores` until their mean confidence is the expected accuracy.

    The prior has two cases. Either the scores are right as they are, which is likelier the more `structure`
    the classes have, or they are little better than chance. Bayes' rule updates it with the held-out labels,
    whose scores are `tried` and whose classes are `codes`.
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
