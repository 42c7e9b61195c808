"""Logistic regression of the labels on a row for each node, in every layer at once."""

import numpy as np

from bop.classifiers.plus.layers import Layers, softmax, times

STEPS = 25


def log_odds(layers: Layers, rows: np.ndarray, penalty: float) -> np.ndarray:
    """Each class's score in a fit to each layer's labels, on rows whose lengths are about 1, and a constant.

    Half the Gram matrix bounds the curvature (Böhning, 1992), so one inverse serves every step and layer.
    Nesterov's momentum brings the fit close in a fixed number of steps.
    """
    own = np.column_stack([rows[layers.problem.nodes], np.ones(len(layers.shown))])
    inverse = np.linalg.inv(own.T @ own / 2 + penalty * np.eye(own.shape[1]))
    best = ahead = np.zeros((own.shape[1], *layers.shape[1:]))
    for step in range(STEPS):
        errors = layers.marks - softmax(times(own, ahead)) * layers.shown[:, :, None]
        last, best = best, ahead + times(inverse, times(own.T, errors) - penalty * ahead)
        ahead = best + step / (step + 3) * (best - last)
    return layers.centred(times(rows, best[:-1]), np.any(rows, axis=1))
