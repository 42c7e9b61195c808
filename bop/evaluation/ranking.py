"""The order of nodes by a centrality."""

from typing import Literal

import numpy as np
import pandas as pd

_ROUNDING = 1e-10


def ranks(values: pd.Series, tied: Literal["min", "average"] = "min", scale: float = 0) -> pd.Series:
    """Rank 1 is the greatest. Values that differ by rounding alone are tied.

    Rounding is relative to each value, or to `scale` for differences of numbers that large.
    """
    order = np.argsort(-values.to_numpy(), kind="stable")
    falling = values.to_numpy()[order]
    drops = -np.diff(falling, prepend=falling[:1]) > _ROUNDING * np.maximum(falling, scale)
    level = np.empty(len(values))
    level[order] = drops.cumsum()
    return pd.Series(level, values.index).rank(method=tied)


def distinct(values: pd.Series) -> np.ndarray:
    """One value for each rank, in rising order."""
    return values.groupby(ranks(values)).max().to_numpy()[::-1]
