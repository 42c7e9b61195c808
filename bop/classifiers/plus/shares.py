"""Correct for labels whose numbers in each class misrepresent the classes' real shares of the graph."""

import numpy as np

_ROUNDS = 3
_MODEL_ERROR = 0.03  # A divergence this small can come from imperfect probabilities alone.
_LEAST_QUOTA = 3  # With fewer labels in each class, equal counts can be an accident.


def uneven_labelling_shift(chances: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """What to add to each class's score if the labels, `counts` of each, favour some classes.

    Expectation-maximisation estimates the classes' real shares from the other nodes' `chances`. The labels'
    shares always differ a little from those, so only the part of the divergence that neither sampling nor
    `_MODEL_ERROR` explains is corrected.
    """
    labelled = np.maximum(counts, 1e-9) / counts.sum()
    ratios = np.ones(len(counts))  # Each class's real share, over its share of the labels.
    for _ in range(_ROUNDS):
        expected = ratios * (chances / (chances @ ratios)[:, None]).sum(axis=0)
        ratios = (expected + counts.sum() * labelled) / (len(chances) + counts.sum()) / labelled
    divergence = -labelled @ np.log(ratios)
    explained = (len(counts) - 1) / counts.sum() + _MODEL_ERROR
    shift = np.log(ratios) * (1 - explained / max(divergence, explained))
    return shift - shift.mean()


def quota_shift(chances: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """What to add to each class's score if every class was given the same number of labels.

    The counts then say nothing about the classes' sizes, which are taken from the other nodes' `chances`.
    """
    if not _LEAST_QUOTA <= counts.min() == counts.max():
        return np.zeros(len(counts))
    sizes = np.log(chances.sum(axis=0) + counts)
    return sizes - sizes.mean()
