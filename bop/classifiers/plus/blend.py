"""Add up the views, and turn their sum into probabilities."""

from dataclasses import dataclass, replace

import numpy as np

from bop.classifiers.base import Problem, Scores
from bop.classifiers.plus import feature_views, graph_views
from bop.classifiers.plus.confidence import structure_of, tempering
from bop.classifiers.plus.layers import Held, Layers, softmax
from bop.classifiers.plus.shares import quota_shift, uneven_labelling_shift
from bop.classifiers.plus.sizes import resizing
from bop.classifiers.plus.traits import Traits, traits_of
from bop.classifiers.plus.weights import USUAL_WEIGHTS, weighed
from bop.linalg import logs
from bop.support.cache import CACHE
from bop.support.memory import check_memory
from bop.support.progress import part, pulse

_NOISE = 1e-7
# The view Self-taught needs this many principal axes of the features. The labels alone can fit fewer, and
# a linear fit to the predictions would then only straighten borders that are really curved.
_MANY_TOPICS = 16


@dataclass(frozen=True)
class Blend:
    """What each view adds to the scores, nodes × classes. A node that is not `covered` is unreached."""

    terms: dict[str, np.ndarray]
    covered: np.ndarray
    oversized: tuple[int, ...]
    undersized: tuple[int, ...]

    @property
    def total(self) -> np.ndarray:
        return sum(self.terms.values(), np.zeros(1))


def score(problem: Problem, _: float) -> Scores:
    blend = _blend(problem)
    log = logs.normalised(blend.total, axis=1)
    log[~blend.covered] = log[problem.nodes] = -np.inf
    log[problem.nodes, problem.codes] = 0
    return Scores(log.T, noise=_NOISE, oversized=blend.oversized, undersized=blend.undersized)


def blend_of(problem: Problem) -> Blend:
    """As `score` computes it, kept so that one node after another can be explained."""
    return CACHE.get(("blend", problem.key, problem.feature_key), lambda: _blend(problem))


def _blend(problem: Problem) -> Blend:
    feature_key, problem = problem.feature_key, replace(problem, graph=graph_views.priced_in(problem.graph))
    layers = Layers.of(problem)
    check_memory(_peak_bytes(layers), "BoP+")
    traits = traits_of(problem.graph, feature_key)
    covered = layers.reached if traits is None else layers.reached | traits.described[:, None]
    held, views = layers.held(covered), _views(layers, traits)
    weights, total = _summed(views, held)
    if traits is not None and traits.topic_count >= _MANY_TOPICS:
        views["Self-taught"] = feature_views.self_taught(layers, traits, total, covered)
        weights, total = _summed(views, held)
    terms = {name: weights[name] * views[name][:, 0] for name in USUAL_WEIGHTS if name in views}
    del views

    tried = held.of(total)
    guessed = np.setdiff1d(np.flatnonzero(covered[:, 0]), problem.nodes)
    for_quota = quota_shift(softmax(total[guessed, 0]), problem.counts)
    terms["Class size"] += for_quota
    total += for_quota
    uneven = uneven_labelling_shift(softmax(total[guessed, 0]), problem.counts)
    total += uneven
    rare = resizing(problem, total, held, guessed)
    shifts = {"Uneven labelling": uneven, "Rare class": rare.shift}
    final = total[:, 0] + rare.shift
    structure = structure_of(problem.graph, final.argmax(axis=1), None if traits is None else traits.alike)
    scale = tempering(final[guessed], tried, held.codes, structure)
    terms = {name: scale * term for name, term in terms.items()} | {
        name: np.broadcast_to(scale * shift, final.shape) for name, shift in shifts.items() if shift.any()
    }
    return Blend(terms, covered[:, 0], rare.oversized, rare.undersized)


def _peak_bytes(layers: Layers) -> float:
    """As measured: 8 arrays of the size of a view, or with features 16 and some copies of their values."""
    view, table = 8.0 * np.prod(layers.shape), layers.problem.graph.features
    return 8 * view if table is None else 16 * view + 6 * float(table.memory_usage(index=False).sum())


def _views(layers: Layers, traits: Traits | None) -> dict[str, np.ndarray]:
    with part(0, 0.5):
        views = {"Paths": graph_views.paths(layers)}
    with part(0.5, 0.9):
        views["Neighbours"] = graph_views.neighbours(layers, views["Paths"])
    views["Roles"] = graph_views.roles(layers)
    views["Degree"] = graph_views.degree(layers)
    views["Class size"] = graph_views.class_size(layers)
    views["Few labels"] = graph_views.few_labels(layers)
    if traits is not None:
        views["Features"] = feature_views.own(layers, traits)
        views["Features nearby"] = feature_views.nearby(layers, traits)
        views["Features in context"] = feature_views.in_context(layers, traits)
        views["Lookalikes"] = feature_views.lookalikes(layers, traits, views["Features"])
    return views


def _summed(views: dict[str, np.ndarray], held: Held) -> tuple[dict[str, float], np.ndarray]:
    """The weights, and the weighted sum in every layer."""
    weights = weighed({name: held.of(view) for name, view in views.items()}, held.codes)
    total = np.zeros(views["Class size"].shape)
    for name, view in views.items():
        pulse()
        total += weights[name] * view
    return weights, total
