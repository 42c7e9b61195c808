"""A view by ridge regression: a node takes after the labels whose rows of some table resemble its own."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from bop.classifiers.plus.layers import Layers, Matrix, quickest, times

DIRECT_LABELS = 2500
"""Past this many, no labels × labels matrix is formed."""

_FEW_COLUMNS = 300


def unit_rows(table: Matrix) -> Matrix:
    """Each row scaled to length 1, unless it is zero."""
    lengths = np.sqrt((table * table).sum(axis=1))
    scales = np.divide(1, lengths, out=np.zeros(len(lengths)), where=lengths > 1e-12)
    return (
        table * scales[:, None]
        if isinstance(table, np.ndarray)
        else quickest(sparse.diags_array(scales) @ table)
    )


def regressed(layers: Layers, rows: Matrix, penalty: float) -> np.ndarray:
    """The fit of each layer's labels, less the classes' shares, on `rows` whose lengths are about 1."""
    own = rows[layers.problem.nodes]
    targets = (layers.marks - layers.counts / layers.shown.sum(axis=0)[:, None]) * layers.shown[:, :, None]
    if isinstance(own, np.ndarray) and own.shape[1] < min(len(own), _FEW_COLUMNS):
        coefficients = _over_columns(own, layers.shown, targets, penalty)
    else:
        solve = _direct if len(targets) <= DIRECT_LABELS else _iterated
        coefficients = times(own.T, solve(own, layers.shown, targets, penalty))
    return layers.centred(times(rows, coefficients), abs(rows).sum(axis=1) > 0)


def _over_columns(own: np.ndarray, shown: np.ndarray, targets: np.ndarray, penalty: float) -> np.ndarray:
    """The normal equations, from which each layer takes the rows of its fold away."""
    gram = own.T @ own + penalty * np.eye(own.shape[1])
    grams = np.stack([gram - own[~layer].T @ own[~layer] for layer in shown.T])
    return np.linalg.solve(grams, times(own.T, targets).swapaxes(0, 1)).swapaxes(0, 1)


def _direct(own: Matrix, shown: np.ndarray, targets: np.ndarray, penalty: float) -> np.ndarray:
    """One inverse serves all layers: a fold leaves by the correction that makes its coefficients vanish."""
    gram = own @ own.T
    inverse = np.linalg.inv(gram + penalty * np.eye(len(targets)))
    weights = times(inverse, targets)
    for layer in range(1, shown.shape[1]):
        out = ~shown[:, layer]
        weights[:, layer] -= inverse[:, out] @ np.linalg.solve(inverse[np.ix_(out, out)], weights[out, layer])
    return weights


def _iterated(own: Matrix, shown: np.ndarray, targets: np.ndarray, penalty: float) -> np.ndarray:
    """Conjugate gradients, on all layers and classes as one system."""

    def apply(flat: np.ndarray) -> np.ndarray:
        weights = flat.reshape(targets.shape)
        return (times(own, times(own.T, weights)) * shown[:, :, None] + penalty * weights).ravel()

    system = LinearOperator((targets.size, targets.size), apply, dtype=float)
    return cg(system, targets.ravel(), rtol=1e-5, maxiter=300)[0].reshape(targets.shape)
