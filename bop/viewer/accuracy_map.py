"""Accuracy over θ and the labelling rate, as a table of buttons that `browser/map.js` brings to life."""

from collections.abc import Sequence
from functools import partial
from html import escape

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale

from bop.evaluation.best_theta import nearly_best
from bop.evaluation.sweep import is_decade
from bop.support.phrases import number
from bop.viewer.dial import Dial

_SHADES = sample_colorscale(["rgb(245,243,252)", "rgb(150,126,236)"], np.linspace(0, 1, 24))
_ALL_NAMED = 15  # With more columns, only the powers of ten are named.
_LEAST_SPAN = 0.05  # Of the shades, so that accuracies that hardly differ look alike.


def accuracy_map(means: pd.DataFrame, rates: Sequence[float], dial: Dial, values: Sequence[float]) -> str:
    """A row for each rate, the highest on top, and a column for each value. What `means` lacks is blank."""
    symbol, position_of = (
        escape(dial.study.chosen.symbol),
        dict(zip(dial.values, dial.positions, strict=True)),
    )
    positions = [position_of[value] for value in values]
    table = means.reindex(index=sorted(rates, reverse=True), columns=values).astype(float)
    top = table.max(axis=None)
    shades = (len(_SHADES) - 1) * (1 - (top - table) / max(top - table.min(axis=None), _LEAST_SPAN))
    settings, rows = [f"{symbol} = {number(value)}" for value in values], []
    for rate, row in table.iterrows():
        cells = map(partial(_cell, rate), positions, settings, row, shades.loc[rate], nearly_best(row))
        rows.append(f'<tr><th scope="row">{rate:.0%}</th>{"".join(cells)}</tr>')
    named = [number(value) if len(values) <= _ALL_NAMED or is_decade(value) else "" for value in values]
    foot = "".join(f"<td><span>{text}</span></td>" for text in named)
    return (
        f'<table role="grid" aria-label="Mean accuracy by labelling rate and {symbol}">'
        f"<tbody>{''.join(rows)}</tbody>"
        f'<tfoot aria-hidden="true"><tr><th>{symbol}</th>{foot}</tr></tfoot></table>'
    )


def _cell(rate: float, position: float, setting: str, accuracy: float, shade: float, is_best: bool) -> str:
    about, look, text = f"{setting}, rate {rate:.0%}", "", ""
    if not np.isnan(accuracy):
        about += f": {accuracy:.1%}" + (", within a point of this rate's best" if is_best else "")
        look, text = f' style="background:{_SHADES[round(shade)]}"', f"{100 * accuracy:.0f}"
    spot = f'data-theta="{position!r}" data-rate="{round(100 * rate)}"'
    kind = ' class="bop-best"' if is_best else ""
    return f'<td><button {spot} title="{about}" aria-label="{about}"{kind}{look}>{text}</button></td>'
