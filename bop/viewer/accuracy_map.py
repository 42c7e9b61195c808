"""Accuracy over θ and the labelling rate, as a table of buttons that `browser/map.js` brings to life."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale

from bop.evaluation.best_theta import nearly_best
from bop.evaluation.sweep import is_decade
from bop.support.phrases import number

_SHADES = sample_colorscale(["rgb(245,243,252)", "rgb(150,126,236)"], np.linspace(0, 1, 24))
_LEAST_SPAN = 0.05  # Of the shades, so that accuracies that hardly differ look alike.


def accuracy_map(means: pd.DataFrame, rates: Sequence[float], thetas: Sequence[float]) -> str:
    """A row for each rate, the highest on top. A cell that `means` lacks is blank."""
    table = means.reindex(index=sorted(rates, reverse=True), columns=thetas).astype(float)
    top = table.max(axis=None)
    shades = (len(_SHADES) - 1) * (1 - (top - table) / max(top - table.min(axis=None), _LEAST_SPAN))
    rows = []
    for rate, row in table.iterrows():
        cells = map(_cell, [rate] * len(row), thetas, row, shades.loc[rate], nearly_best(row))
        rows.append(f'<tr><th scope="row">{rate:.0%}</th>{"".join(cells)}</tr>')
    foot = "".join(f"<td><span>{number(theta) if is_decade(theta) else ''}</span></td>" for theta in thetas)
    return (
        '<table role="grid" aria-label="Mean accuracy by labelling rate and θ">'
        f'<tbody>{"".join(rows)}</tbody><tfoot aria-hidden="true"><tr><th>θ</th>{foot}</tr></tfoot></table>'
    )


def _cell(rate: float, theta: float, accuracy: float, shade: float, is_best: bool) -> str:
    about, look, text = f"θ = {number(theta)}, rate {rate:.0%}", "", ""
    if not np.isnan(accuracy):
        about += f": {accuracy:.1%}" + (", within a point of this rate's best" if is_best else "")
        look, text = f' style="background:{_SHADES[round(shade)]}"', f"{100 * accuracy:.0f}"
    spot = f'data-theta="{theta!r}" data-rate="{round(100 * rate)}"'
    kind = ' class="bop-best"' if is_best else ""
    return f'<td><button {spot} title="{about}" aria-label="{about}"{kind}{look}>{text}</button></td>'
