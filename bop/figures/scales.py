"""How numbers become shades and sizes. No scale stretches to fit, so values that are nearly equal look it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Scale:
    """`place` takes values to the range from 0 to 1, and `ticks` name places on it."""

    place: Callable[[np.ndarray], np.ndarray]
    ticks: list[tuple[float, str]]


def amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 999.5 else f"{value:.3g}"


def percent(share: float) -> str:
    return f"{share:.2%}"


SHARES = Scale(lambda shares: shares, [(0, "0%"), (0.5, "50%"), (1, "100%")])
RANKS = Scale(lambda ranks: ranks, [(0, "least sure"), (1, "surest")])


def around_mean(values: pd.Series, spell: Callable[[float], str] = amount) -> Scale:
    """From 0 to a fixed multiple of the mean, with more room for small values.

    Each pair of nodes shares out one point whatever θ is, so a betweenness has the same mean, and with it the
    same scale, at every θ.
    """
    mean, reach = float(values.mean()), max(8.0, np.sqrt(len(values)))
    if not mean > 0:
        return Scale(np.zeros_like, [(0, "0")])
    top = float(f"{mean * reach:.2g}")

    def place(shown: np.ndarray) -> np.ndarray:
        return np.minimum(np.log1p(shown / mean) / np.log1p(top / mean), 1)

    return Scale(
        place, [(0, "0"), (float(place(np.array(mean))), f"mean {spell(mean)}"), (1, f"{spell(top)}+")]
    )


def from_zero(values: pd.Series) -> Scale:
    """An even scale that takes in zero and all the values."""
    low, high = min(0.0, float(values.fillna(0).min())), max(0.0, float(values.fillna(0).max()))
    return Scale(lambda shown: (shown - low) / (high - low or 1), [(0, amount(low)), (1, amount(high))])
