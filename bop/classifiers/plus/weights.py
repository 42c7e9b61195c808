"""Weigh the views by how well each tells held-out labels."""

import numpy as np
from scipy.optimize import minimize

from bop.classifiers.plus.layers import softmax

# A few labels cannot teach eleven weights, but they can tell three kinds of graph apart: those on which
# neighbours are alike, those on which nodes of one role are, and those whose edges tell nothing.
# Each view has a usual weight for each kind, in that order.
USUAL_WEIGHTS = {
    "Paths": (0.2, 0, 0),
    "Neighbours": (1.2, 0, 0),
    "Roles": (0.1, 1, 0),
    "Degree": (0.1, 0.3, 0),
    "Features": (0.4, 0.4, 1),
    "Features nearby": (0.5, 0, 0),
    "Features in context": (0.1, 0.3, 0),
    "Lookalikes": (0.5, 0.7, 0.7),
    "Self-taught": (1.4, 0.5, 0),
    "Class size": (0.15, 0.15, 1),
    "Few labels": (3, 2.5, 1),
}
# Self-taught repeats most of what the other views know. Beside it, their usual weights shrink by these
# factors, except for the views in `_UNSHARED`.
_BESIDE_TAUGHT = np.array([0.4, 0.6, 1])
_UNSHARED = "Self-taught", "Class size", "Few labels"
# Neighbours are usually alike, so the other two kinds of graph start with a lower log-probability. It is
# lower still for each held-out label short of `_ENOUGH_HELD`, since a handful can hardly show otherwise.
_ENOUGH_HELD = 10
_PENALTY, _PENALTY_PER_LACKING = np.array([0, 1, 0]), np.array([0, 1 / 6, 1 / 3])


def weighed(tried: dict[str, np.ndarray], codes: np.ndarray) -> dict[str, float]:
    """The weight of each view: three fits, one for each kind of graph, averaged by their likelihood.

    `tried` has what each view says of the held-out labels, whose true classes are `codes`.
    """
    rest = _BESIDE_TAUGHT if "Self-taught" in tried else 1
    usual = np.array([np.multiply(USUAL_WEIGHTS[name], 1 if name in _UNSHARED else rest) for name in tried]).T
    held, edgeless = np.stack(list(tried.values()), axis=-1), usual[-1] > 0
    fits = [fitted(held, codes, each) for each in usual[:-1]] + [fitted(held * edgeless, codes, usual[-1])]
    lacking = max(_ENOUGH_HELD - len(codes), 0)
    belief = softmax(np.array([fit for _, fit in fits]) - _PENALTY - lacking * _PENALTY_PER_LACKING)
    return dict(zip(tried, (belief @ np.array([each for each, _ in fits])).tolist(), strict=True))


def fitted(tried: np.ndarray, codes: np.ndarray, usual: np.ndarray) -> tuple[np.ndarray, float]:
    """The weights w ≥ 0 with the highest log-likelihood less ‖w − usual‖², and that value.

    `tried` is held-out labels × classes × views, and `codes` are their true classes.
    """
    own = tried[np.arange(len(codes)), codes].sum(axis=0)
    flat = tried.swapaxes(0, 1).reshape(-1, len(usual))  # Classes first: sums over them are then fast.

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores, drift = (flat @ weights).reshape(tried.shape[1], len(codes)), weights - usual
        tops = scores.max(axis=0)
        odds = np.exp(scores - tops)
        totals = odds.sum(axis=0)
        value = (tops + np.log(totals)).sum() - own @ weights + drift @ drift
        return value, (odds / totals).ravel() @ flat - own + 2 * drift

    bounds = [(0, None)] * len(usual)
    best = minimize(loss, usual, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-12})
    return best.x, -float(best.fun)
