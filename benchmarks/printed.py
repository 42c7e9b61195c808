"""The formulas line by line, with a fresh dense solve at every call. Fine for timing; wrong at large θ."""

import numpy as np

from bop.classifiers.base import usable_alpha


def fundamental(a: np.ndarray, theta: float) -> np.ndarray:
    costs = np.divide(1, a, out=np.full(a.shape, np.inf), where=a > 0)
    return np.linalg.inv(np.eye(len(a)) - transitions(a) * np.exp(-theta * costs))


def transitions(a: np.ndarray) -> np.ndarray:
    return a / a.sum(axis=1, keepdims=True)


def betweenness(z: np.ndarray) -> np.ndarray:
    z0, per_diagonal = z - np.diag(np.diag(z)), np.diag(1 / np.diag(z))
    shares = 1 / (z0 @ per_diagonal @ z0)
    return per_diagonal @ np.diag(z0.T @ (shares - np.diag(np.diag(shares))) @ z0.T)


def class_scores(z: np.ndarray, y: np.ndarray) -> np.ndarray:
    z0 = z - np.diag(np.diag(z))
    sums = ((z0.T @ y) * (z0 @ y) - (z0.T * z0) @ y) / np.diag(z)[:, None]
    return sums / sums.sum(axis=0)


def scores(method: str, a: np.ndarray, y: np.ndarray, value: float) -> np.ndarray:
    """Nodes × classes, for a connected undirected graph `a` and the indicator `y` of the known labels."""
    if method == "BoP":
        return class_scores(fundamental(a, value), y)
    identity, degree = np.eye(len(a)), a.sum(axis=1)
    if method in ("RL", "RNL"):
        scale = degree**-0.5 if method == "RNL" else np.ones(len(a))
        return np.linalg.solve(identity + value * scale[:, None] * (np.diag(degree) - a) * scale, y)
    if method == "HF":
        return np.linalg.solve(identity - transitions(a) * (1 - y.sum(axis=1, keepdims=True)), y)
    alpha = usable_alpha(value)
    if method == "RCT":
        return np.linalg.solve(np.diag(degree) - alpha * a, y)
    steps, starts = alpha * transitions(a).T, y / y.sum(axis=0)
    if method == "RWWR":
        return (1 - alpha) * np.linalg.solve(identity - steps, starts)
    return np.column_stack([np.linalg.solve(identity - steps * (s == 0), steps @ s) for s in starts.T])
