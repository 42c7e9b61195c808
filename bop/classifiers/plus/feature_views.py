"""The views that the nodes' features give."""

import numpy as np

from bop.classifiers.plus.layers import Layers, times
from bop.classifiers.plus.logistic import log_odds
from bop.classifiers.plus.ridge import regressed
from bop.classifiers.plus.traits import Traits

_ROUNDS = 3
_SHARPNESS, _TAUGHT_SHARPNESS = 2, 5  # Scores are multiplied by these before they become beliefs.
_TAUGHT_SHARE = 0.6  # Of the beliefs in each round of self-teaching, this share comes from the last fit.


def own(layers: Layers, traits: Traits) -> np.ndarray:
    return regressed(layers, traits.own, 1)


def nearby(layers: Layers, traits: Traits) -> np.ndarray:
    """Where neighbours are alike, their features fill the gaps in a node's own."""
    return regressed(layers, traits.nearby, 3)


def in_context(layers: Layers, traits: Traits) -> np.ndarray:
    """A node's features and its neighbours' have their own coefficients, and may point different ways."""
    return log_odds(layers, traits.context, 0.02)


def lookalikes(layers: Layers, traits: Traits, start: np.ndarray) -> np.ndarray:
    """What the nodes with the most similar features are believed to be, refined from `start`."""
    view, covered = np.zeros(layers.shape), traits.described[:, None]
    for _ in range(_ROUNDS):
        around = times(traits.alike, layers.beliefs(_SHARPNESS * layers.standardised(start + view, covered)))
        view = layers.centred(around, traits.described)
    return view


def self_taught(layers: Layers, traits: Traits, total: np.ndarray, covered: np.ndarray) -> np.ndarray:
    """Ridge regression of every node's believed class on the features around it, refined from `total`.

    Each layer has its own beliefs, so no held-out label teaches itself.
    """
    view = start = layers.standardised(total - total.mean(axis=0), covered)
    for _ in range(_ROUNDS):
        beliefs = layers.beliefs(_TAUGHT_SHARPNESS * (start + _TAUGHT_SHARE * (view - start)))
        coefficients = times(traits.inverse, times(traits.around.T, beliefs - beliefs.mean(axis=0)))
        view = times(traits.around, coefficients)
        view = layers.standardised(view - view.mean(axis=0), covered)
    return view
