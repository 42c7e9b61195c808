"""Weigh the views by how well each tells held-out labels, and turn their sum into probabilities."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize

from bop.classifiers.base import Problem, Scores
from bop.classifiers.plus import feature_views, graph_views
from bop.classifiers.plus.layers import Layers, softmax
from bop.classifiers.plus.ridge import regressed
from bop.graph.features import feature_digest
from bop.linalg import logs
from bop.support.cache import CACHE
from bop.support.progress import part

# A few labels cannot teach nine weights, but they can tell three kinds of graph apart: those on which
# neighbours are alike, those on which nodes of one role are, and those whose edges tell nothing.
USUAL_WEIGHTS = {
    "Paths": (0.2, 0, 0),
    "Neighbours": (1.2, 0, 0),
    "Roles": (0.2, 1, 0),
    "Degree": (0.1, 0.3, 0),
    "Features": (0.4, 0.4, 1),
    "Features nearby": (0.4, 0, 0),
    "Lookalikes": (0.5, 0.5, 0.5),
    "Class size": (0.15, 0.15, 1),
    "Few labels": (3, 2.5, 1),
}
_UNEVEN = "Uneven labelling"
_NOISE = 1e-7


@dataclass(frozen=True)
class Blend:
    """Each view, nodes × classes, and its weight. A node that is not `covered` is unreached."""

    views: dict[str, np.ndarray]
    weights: dict[str, float]
    covered: np.ndarray

    @property
    def total(self) -> np.ndarray:
        return sum((self.weights[name] * view for name, view in self.views.items()), np.zeros(1))


def score(problem: Problem, _: float) -> Scores:
    blend = _blend(problem)
    log = logs.normalised(blend.total, axis=1)
    log[~blend.covered] = log[problem.nodes] = -np.inf
    log[problem.nodes, problem.codes] = 0
    return Scores(log.T, noise=_NOISE)


def blend_of(problem: Problem) -> Blend:
    """As `score` computes it, kept so that one node after another can be explained."""
    return CACHE.get(("blend", problem.key, feature_digest(problem.graph.features)), lambda: _blend(problem))


def _blend(problem: Problem) -> Blend:
    problem = replace(problem, graph=graph_views.priced_in(problem.graph))
    layers, traits = Layers.of(problem), feature_views.traits_of(problem.graph)
    covered = layers.reached if traits is None else layers.reached | traits.described[:, None]
    # A held-out label teaches nothing if its layer cannot reach it, or has no other label of its class.
    label, layer = np.nonzero(~layers.shown)
    useful = covered[problem.nodes[label], layer] & (layers.counts[layer, problem.codes[label]] > 0)
    label, layer = label[useful], layer[useful]
    views, tried = {}, []

    def keep(name: str, view: np.ndarray) -> np.ndarray:
        view = np.broadcast_to(view, layers.shape)
        views[name] = view[:, 0].copy()
        tried.append(view[problem.nodes[label], layer])
        return view

    with part(0, 0.5):
        start = keep("Paths", graph_views.paths(layers))
    with part(0.5, 0.9):
        keep("Neighbours", graph_views.neighbours(layers, start))
    keep("Roles", graph_views.roles(layers))
    keep("Degree", graph_views.degree(layers))
    if traits is not None:
        start = keep("Features", regressed(layers, traits.own, 1))
        keep("Features nearby", regressed(layers, traits.nearby, 1))
        keep("Lookalikes", feature_views.lookalikes(layers, traits, start))
    keep("Class size", graph_views.class_size(layers))
    keep("Few labels", graph_views.few_labels(layers))
    usual = np.array([USUAL_WEIGHTS[name] for name in views]).T
    held, codes, edgeless = np.stack(tried, axis=-1), problem.codes[label], usual[-1] > 0
    fits = [fitted(held, codes, each) for each in usual[:-1]] + [fitted(held * edgeless, codes, usual[-1])]
    # Fewer than ten held-out labels can hardly show that the edges tell nothing.
    belief = softmax(np.array([fit for _, fit in fits]) + np.array([0, -1, min(len(codes) - 10, 0) / 3]))
    weights = belief @ np.array([each for each, _ in fits])
    blend = Blend(views, dict(zip(views, weights.tolist(), strict=True)), covered[:, 0])
    guessed = np.setdiff1d(np.flatnonzero(blend.covered), problem.nodes)
    if (shift := unevenness(softmax(blend.total[guessed]), problem.counts)).any():
        blend.views[_UNEVEN], blend.weights[_UNEVEN] = np.broadcast_to(shift, blend.total.shape), 1.0
    return blend


def unevenness(chances: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """What to add to each class's score if the labels, `counts` of each, are unlike the other nodes.

    Labels given by hand often favour a class, and held-out labels cannot show that. Three rounds of
    expectation and maximisation estimate the classes' real shares from the other nodes' `chances`. Only the
    part of the divergence that neither sampling nor a rough model explains is corrected.
    """
    labelled = np.maximum(counts, 1e-9) / counts.sum()
    ratios = np.ones(len(counts))
    for _ in range(3):
        expected = ratios * (chances / (chances @ ratios)[:, None]).sum(axis=0)
        ratios = (expected + counts.sum() * labelled) / (len(chances) + counts.sum()) / labelled
    divergence, explained = -labelled @ np.log(ratios), (len(counts) - 1) / counts.sum() + 0.03
    shift = np.log(ratios) * (1 - explained / max(divergence, explained))
    return shift - shift.mean()


def fitted(tried: np.ndarray, codes: np.ndarray, usual: np.ndarray) -> tuple[np.ndarray, float]:
    """The weights w ≥ 0 with the highest log-likelihood less ‖w − usual‖², and that value.

    `tried` is held-out labels × classes × views, and `codes` are their true classes.
    """
    own, flat = tried[np.arange(len(codes)), codes].sum(axis=0), tried.reshape(-1, len(usual))

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores, drift = (flat @ weights).reshape(tried.shape[:2]), weights - usual
        totals = logs.total(scores, axis=1)
        value = totals.sum() - own @ weights + drift @ drift
        return value, np.exp(scores - totals[:, None]).ravel() @ flat - own + 2 * drift

    bounds = [(0, None)] * len(usual)
    best = minimize(loss, usual, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-12})
    return best.x, -float(best.fun)
