"""Small matrices as heat maps with their numbers."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from bop.figures.style import finished, literal

_DECADES = 6


def matrix_map(log_values: pd.DataFrame) -> go.Figure:
    """A table of logarithms, shaded over its top six decades. Zeros are blank, and hover has every digit."""
    powers = log_values.to_numpy() / np.log(10)
    top = powers.max()
    low = max(powers[np.isfinite(powers)].min(), top - _DECADES)
    rows, columns = ([literal(name) for name in names] for names in (log_values.index, log_values.columns))
    cells = go.Heatmap(
        z=np.where(np.isfinite(powers), np.maximum(powers, low), None),
        x=columns,
        y=rows,
        text=[[_power(power, 3) for power in row] for row in powers],
        texttemplate="%{text}",
        textfont={"color": "#1B1D22", "size": 12},
        hovertext=[[_power(power, 6) for power in row] for row in powers],
        hovertemplate="%{y}, %{x}: %{hovertext}<extra></extra>",
        hoverongaps=False,
        colorscale=[[0, "#F1EEFB"], [1, "#A08BEB"]],
        showscale=False,
        xgap=2,
        ygap=2,
    )
    axis = {"type": "category", "showgrid": False}
    return finished(
        go.Figure(cells),
        60 + 30 * len(rows),
        xaxis={**axis, "side": "top"},
        yaxis={**axis, "autorange": "reversed"},
    )


def _power(power: float, digits: int) -> str:
    """10 to this power, even where a double cannot hold it."""
    if not np.isfinite(power):
        return ""
    if -3 <= power < 5:
        return f"{10**power:.{digits}g}" if power < digits - 0.01 else f"{10**power:.0f}"
    mantissa, carry = f"{10 ** (power % 1):.{max(digits - 2, 0)}e}".split("e")
    return f"{mantissa}e{int(np.floor(power)) + int(carry)}"
