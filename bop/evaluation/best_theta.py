"""What a sweep says about θ, or another parameter: the mean curve, and where it is nearly best."""

from itertools import groupby

import pandas as pd

from bop.support.phrases import number

BAND = (0.1, 0.9)
"""The quantiles of the draws between which the band lies."""
_POINT = 0.01 + 1e-12  # A mean that is exactly one point below the best still counts, despite rounding.


def curve(table: pd.DataFrame) -> pd.DataFrame:
    """For each θ of a sweep at one rate: the `mean` accuracy, and the band's `low` and `high`."""
    draws = table.astype({"accuracy": float}).groupby("parameter")["accuracy"]
    return pd.DataFrame(
        {"mean": draws.mean(), "low": draws.quantile(BAND[0]), "high": draws.quantile(BAND[1])}
    )


def means(table: pd.DataFrame) -> pd.DataFrame:
    """The mean accuracy, rates × θ."""
    return table.astype({"accuracy": float}).groupby(["rate", "parameter"])["accuracy"].mean().unstack()


def nearly_best(accuracy: pd.Series) -> pd.Series:
    """For each θ, whether its accuracy is within a point of the best."""
    return accuracy >= accuracy.max() - _POINT


def best_range(accuracy: pd.Series, on_hidden: bool, symbol: str = "θ") -> str:
    """A sentence that names the values of θ within a point of the best, and the labels that judged them."""
    near, best = nearly_best(accuracy), f"{accuracy.max():.1%} at {symbol} = {number(accuracy.idxmax())}"
    judge = "the hidden labels" if on_hidden else "the very labels that it is tested on"
    if near.sum() == 1:
        return f"Judged by {judge}, the best mean is {best}, and no other {symbol} is within a point of it."
    return f"Judged by {judge}, **{_ranges(near, symbol)}** is within a point of the best mean, {best}."


def tuned_choice(tuned: pd.DataFrame, on_hidden: bool, symbol: str = "θ") -> str:
    """What tuning chooses in the same draws, and how well that does."""
    counts, accuracy = tuned["parameter"].value_counts().sort_index(), tuned["accuracy"].mean()
    chosen = " and ".join(map(number, counts.index[counts == counts.max()]))
    if not on_hidden:
        return (
            f"Tuning takes **{symbol} = {chosen}**, and gets {accuracy:.1%} on labels that it has not seen."
        )
    often = f"in {counts.max()} of the {len(tuned)} draws" + (" each" if " and " in chosen else "")
    said = f"Without them, tuning most often takes **{symbol} = {chosen}** ({often}), and gets {accuracy:.1%}"
    if tied := int((~tuned["decisive"]).sum()):
        return (
            f"{said} on average. But in {tied} of them its labels could not tell one {symbol} from another."
        )
    return f"{said} on average."


def trend(accuracies: pd.DataFrame, symbol: str = "θ") -> str:
    """A sentence on whether the best θ moves with the rate. `accuracies` are rates × θ."""
    near = accuracies.apply(nearly_best, axis=1)
    if (everywhere := near.all()).any():
        return f"At every rate, {_ranges(everywhere, symbol)} is within a point of the best."
    low, high = (f"{_ranges(near.loc[rate], symbol)} at {rate:.0%}" for rate in near.index[[0, -1]])
    return f"The best {symbol} depends on the rate. Within a point of it is {low}, and {high}."


def _ranges(chosen: pd.Series, symbol: str) -> str:
    """'θ from 1e-6 to 0.01 or 5', for the runs of values of θ that are marked True."""
    if chosen.all():
        return f"every {symbol}"
    runs = [list(run) for is_chosen, run in groupby(chosen.index, chosen.__getitem__) if is_chosen]
    spelt = [
        f"from {number(run[0])} to {number(run[-1])}" if run[1:] else f"= {number(run[0])}" for run in runs
    ]
    return " or ".join(f"{symbol} {each}" for each in spelt)
