"""Call a user's function on a problem, and check what it returns."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from bop.classifiers.base import UNREACHED, Problem, Scores
from bop.errors import MethodError
from bop.linalg import logs


def called(name: str, function: Callable[..., Any], problem: Problem, keywords: dict[str, float]) -> Scores:
    """The function gets copies, so it can spoil nothing. Its classes are numbered without gaps.

    Cross-validation can hide every label of a class, and most classifiers would then miscount their columns.
    """
    present, codes = np.unique(problem.codes, return_inverse=True)
    y = np.full(len(problem.graph), UNREACHED)
    y[problem.nodes] = codes
    log = np.full((problem.class_count, len(y)), -np.inf)
    if len(present):
        try:
            returned = function(sparse.csr_array(problem.graph.adjacency, copy=True), y, **keywords)
        except (Exception, SystemExit) as error:
            cause = " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":").rstrip(".")
            raise MethodError(f"The method {name} failed with {cause}.", name) from error
        try:
            log[present] = _log_scores(returned, len(y), len(present))
        except ValueError as error:
            raise MethodError(f"The method {name} returned {error}.", name) from None
    return Scores(log)


def _log_scores(returned: Any, nodes: int, classes: int) -> np.ndarray:
    """Classes × nodes. A ValueError says what is wrong with what was returned."""
    wanted = f"{nodes:,} class numbers, or scores of shape ({nodes}, {classes})"
    try:
        values = np.asarray(returned.toarray() if sparse.issparse(returned) else returned, dtype=float)
    except Exception:  # The object converts itself, and may raise anything, as a tensor with gradients does.
        raise ValueError(f"something other than numbers, where it must give {wanted}") from None
    if values.shape not in ((nodes,), (nodes, classes)):
        raise ValueError(
            f"{'nothing' if returned is None else f'the shape {values.shape}'}, where it must give {wanted}"
        )
    if np.isnan(values).any() or np.isposinf(values).any():
        raise ValueError("NaN" if np.isnan(values).any() else "an infinite number")
    if values.ndim == 2:
        negative = (values < 0).any()
        return logs.normalised(values.T, axis=0) if negative else logs.log(values.T)
    if len(wrong := values[~np.isin(values, np.arange(UNREACHED, classes))]):
        raise ValueError(f"the class {wrong[0]:g}, where the classes are 0 to {classes - 1}, and −1 for none")
    return logs.log((values == np.arange(classes)[:, None]).astype(float))
