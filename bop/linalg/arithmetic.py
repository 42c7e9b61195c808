"""Two ways to hold nonnegative numbers, so that each formula is written once and runs in either."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from bop.linalg import logs
from bop.linalg.log_product import log_product

TINY = 1e-150
"""Plain doubles below this are set to zero, so that no product is subnormal, which would slow BLAS down."""


@dataclass(frozen=True)
class Arithmetic:
    """Sums, products and quotients. There is no subtraction, and so no cancellation."""

    zero: float
    one: float
    add: Callable[[Any, Any], np.ndarray]
    multiply: Callable[[Any, Any], np.ndarray]
    divide: Callable[..., np.ndarray]
    total: Callable[..., np.ndarray]
    matmul: Callable[..., np.ndarray]
    flush: Callable[[np.ndarray], np.ndarray]
    from_log: Callable[[np.ndarray], np.ndarray]
    to_log: Callable[[np.ndarray], np.ndarray]


def _flush(x: np.ndarray) -> np.ndarray:
    if x.min(initial=1) < TINY:
        x *= x >= TINY
    return x


PLAIN = Arithmetic(
    zero=0.0,
    one=1.0,
    add=np.add,
    multiply=np.multiply,
    divide=np.divide,
    total=np.sum,
    matmul=lambda a, b, symmetric=False: a @ b,
    flush=_flush,
    from_log=lambda x: _flush(np.exp(np.maximum(x, -400.0))),
    to_log=logs.log,
)

LOGARITHMIC = Arithmetic(
    zero=-np.inf,
    one=0.0,
    add=logs.add,
    multiply=np.add,
    divide=np.subtract,
    total=logs.total,
    matmul=log_product,
    flush=lambda x: x,
    from_log=lambda x: x,
    to_log=lambda x: x,
)
