"""How numbers become shades and sizes.

Sizes keep one scale at every θ, so values that are nearly equal look it. Shades stretch to fit, so that the
differences at one θ show, and their legend names both ends.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bop.evaluation.ranking import distinct
from bop.support.phrases import power_of_ten, telling_format

_TOLD_APART = 1e-9  # Values that differ by less, relative to their size, may differ by rounding alone.


@dataclass(frozen=True)
class Scale:
    """`place` takes values to the range from 0 to 1, `ticks` name places, and `note` says if it is uneven."""

    place: Callable[[np.ndarray], np.ndarray]
    ticks: list[tuple[float, str]]
    note: str = ""


def amount(value: float) -> str:
    return f"{value:,.0f}" if value >= 999.5 else f"{value:.3g}"


def speller(values: pd.Series, is_share: bool) -> Callable[[float], str]:
    """How to spell each of these values. Where they lie close, they get more digits."""
    top, span = float(values.max()), float(values.max() - values.min())
    if not _TOLD_APART * abs(top) < span < abs(top) / 2:
        return "{:.2%}".format if is_share else amount
    decimals = max(3 - int(np.floor(np.log10(span * (100 if is_share else 1)))), 0)
    return f"{{:,.{decimals}{'%' if is_share else 'f'}}}".format


SHARES = Scale(lambda shares: shares, [(0, "0%"), (0.5, "50%"), (1, "100%")])
RANKS = Scale(lambda ranks: ranks, [(0, "least sure"), (1, "surest")])


def around_mean(values: pd.Series, among: pd.Series | None = None) -> np.ndarray:
    """Places from 0 to 1, at a fixed multiple of the mean, with more room for small values.

    Each pair of nodes shares out one point whatever θ is, so a betweenness has the same mean, and with it the
    same scale, at every θ. Values that must share a scale take the mean of all that they are `among`.
    """
    mean, reach = float((values if among is None else among).mean()), max(8.0, np.sqrt(len(values)))
    if not mean > 0:
        return np.zeros(len(values))
    return np.minimum(np.log1p(values.to_numpy(dtype=float) / mean) / np.log1p(reach), 1)


def stretched(values: pd.Series, is_share: bool = False) -> Scale:
    """From the least value to the greatest, with more room for small ones. Equal values get one shade."""
    levels, mean = distinct(values), float(values.mean())
    named = np.array([levels[0], mean, levels[-1]] if len(levels) > 1 else levels) * (100 if is_share else 1)
    texts = _told_apart(named, "%" if is_share else "")
    if len(levels) == 1:
        return Scale(np.zeros_like, [(0, f"{texts[0]} at every node")])
    low, high = np.log1p(levels[[0, -1]] / mean)

    def place(shown: np.ndarray) -> np.ndarray:
        return np.clip((np.log1p(shown / mean) - low) / (high - low), 0, 1)

    ticks = [(0, texts[0]), (float(place(np.array(mean))), f"mean {texts[1]}"), (1, texts[2])]
    return Scale(place, ticks, "low values get more room" * bool(levels[-1] - levels[0] > mean / 2))


def logarithmic(fitted: pd.Series, every: pd.Series) -> Scale:
    """For natural logarithms: from the least of those `fitted` to the greatest, if they differ at all.

    An end that some other of `every` value lies beyond says so.
    """
    fitted = fitted if len(fitted) and np.ptp(fitted.to_numpy()) > _TOLD_APART else every
    low, high = (float(fitted.min()), float(fitted.max())) if len(fitted) else (0.0, 0.0)
    if high - low <= _TOLD_APART:
        return Scale(np.ones_like, [(1, "the same wherever it is above zero")], "one shade")
    digits = int(np.clip(2 - np.floor(np.log10(high - low)), 2, 10))
    signs = {0.0: "≤ " * bool(every.min() < low), 0.5: "", 1.0: "≥ " * bool(every.max() > high)}
    ticks = [
        (at, sign + power_of_ten((low + at * (high - low)) / np.log(10), digits))
        for at, sign in signs.items()
    ]
    return Scale(lambda shown: np.clip((shown - low) / (high - low), 0, 1), ticks, "log scale")


def spread(values: pd.Series) -> str:
    """How far the values differ, in a sentence, since `stretched` shades always look far apart."""
    levels = distinct(values)
    if len(levels) == 1:
        return "Every node has the same value."
    above = levels[-1] / values.mean() - 1
    gap = f"{above + 1:.1f} times" if above >= 1 else f"{float(f'{100 * above:.2g}'):g}% above"
    return f"The highest is {gap} the mean. Shades stretch to fit; sizes do not."


def _told_apart(values: np.ndarray, unit: str) -> list[str]:
    texts = list(map(amount, values))
    if len(set(texts)) < len(texts):
        texts = [format(value, "," + telling_format(values)) for value in values]
    return [text + unit for text in texts]


def from_zero(values: pd.Series) -> Scale:
    """An even scale that takes in zero and all the values."""
    low, high = min(0.0, float(values.fillna(0).min())), max(0.0, float(values.fillna(0).max()))
    return Scale(lambda shown: (shown - low) / (high - low or 1), [(0, amount(low)), (1, amount(high))])
