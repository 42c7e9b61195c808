"""Small matrices as heat maps with their numbers."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from bop.figures.style import finished, literal, short
from bop.support.phrases import power_of_ten

_DECADES = 6
_LETTERS, _LEVEL_LETTERS = 18, 6  # The most of a name, and the most that fit above a column unturned.
_MOST_RIVALS_ACROSS = 8
_FEWEST_DIGITS, _MOST_DIGITS = 3, 6


def matrix_map(log_values: pd.DataFrame, rivals: bool = False) -> go.Figure:
    """A table of logarithms, shaded over its top six decades. Zeros are blank, and hover has more digits.

    If the rows are `rivals`, cells get the digits that tell a column's largest two apart, as far as they fit.
    """
    powers = log_values.to_numpy() / np.log(10)
    low = max(powers.min(where=np.isfinite(powers), initial=0), powers.max() - _DECADES)
    digits = _telling_digits(powers) if rivals else _FEWEST_DIGITS
    if rivals and powers.shape[1] > _MOST_RIVALS_ACROSS:  # So many long numbers do not fit side by side.
        log_values, powers = log_values.T, powers.T
    rows, columns = ([literal(name) for name in names] for names in (log_values.index, log_values.columns))
    cells = go.Heatmap(
        z=np.where(np.isfinite(powers), np.maximum(powers, low), None),
        x=columns,
        y=rows,
        text=[[power_of_ten(power, digits) for power in row] for row in powers],
        texttemplate="%{text}",
        textfont={"color": "#1B1D22"},  # Without a size, Plotly fits the numbers to their cells.
        hovertext=[[power_of_ten(power, digits + 3) for power in row] for row in powers],
        hovertemplate="%{y}, %{x}: %{hovertext}<extra></extra>",
        hoverongaps=False,
        colorscale=[[0, "#F1EEFB"], [1, "#A08BEB"]],
        showscale=False,
        xgap=2,
        ygap=2,
    )

    def axis(names: pd.Index) -> dict[str, Any]:
        ticks = {"tickvals": list(range(len(names))), "ticktext": [short(name, _LETTERS) for name in names]}
        return {"type": "category", "showgrid": False, **ticks}

    longest = min(max(len(str(name)) for name in log_values.columns), _LETTERS)
    upright = longest > _LEVEL_LETTERS
    top = 30 + (8 * longest if upright else 0)
    return finished(
        go.Figure(cells),
        top + 20 + 30 * len(rows),
        margin_t=top,
        xaxis={**axis(log_values.columns), "side": "top", "tickangle": -90 if upright else 0},
        yaxis={**axis(log_values.index), "autorange": "reversed"},
    )


def _telling_digits(powers: np.ndarray) -> int:
    """The fewest digits that tell as many columns' largest two apart as the most digits would."""

    def told_apart(digits: int) -> int:
        leaders = np.sort(powers, axis=0)[-2:].T
        return sum(len({power_of_ten(power, digits) for power in pair}) > 1 for pair in leaders)

    for digits in range(_FEWEST_DIGITS, _MOST_DIGITS):
        if told_apart(digits) >= told_apart(_MOST_DIGITS):
            return digits
    return _MOST_DIGITS
