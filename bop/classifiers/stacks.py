"""A small graph's inverses for a whole grid in one array, so that cross-validation does all values at once.

On such a graph the time goes into calling NumPy, not into arithmetic.
"""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress

import numpy as np

from bop.classifiers.base import Problem
from bop.errors import ResolutionError
from bop.linalg.arithmetic import PLAIN
from bop.linalg.dense import DenseSolver
from bop.paths.walk import Inverse
from bop.support.cache import CACHE

SMALL_GRAPH = 300


def is_small(problem: Problem) -> bool:
    return problem.exact and len(problem.graph) <= SMALL_GRAPH


def stacked(
    key: Hashable, grid: Sequence[float], inverse: Callable[[float], Inverse]
) -> tuple[list[float], np.ndarray]:
    """The values whose inverses fit plain doubles, and those: values × nodes × nodes, up to a factor each."""

    def compute() -> tuple[list[float], np.ndarray]:
        plain = {}
        for value in grid:
            with suppress(ResolutionError):
                solver = inverse(value).solver
                if isinstance(solver, DenseSolver) and solver.ops is PLAIN:
                    plain[value] = solver.values
        return list(plain), np.array(list(plain.values()))

    return CACHE.get(("stack", key, *grid), compute, inverse=True)
