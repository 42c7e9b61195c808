"""The table of `evaluate` or `sweep` as a figure. Plotly loads on the first call."""

from typing import TYPE_CHECKING

import pandas as pd

from bop.errors import InputError
from bop.evaluation.statistics import run_means

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def plot(table: pd.DataFrame) -> "Figure":
    """Mean accuracy with 95% confidence intervals, in a titled panel for each graph.

    Parameters
    ----------
    table : DataFrame
        From `evaluate`, for a line for each method against the labelling rate; or from `sweep`, for a line
        for each rate against the parameter. A `graph` column tells several graphs apart.

    Returns
    -------
    plotly.graph_objects.Figure
        A method far below all the others is left off its panel's axis, and the panel's title says so.

    Examples
    --------
    >>> import bop
    >>> runs = bop.evaluate(bop.load_dataset("karate"), rates=[0.3, 0.7], runs=2, methods=["BoP", "HF"])
    >>> [line.name for line in plot(runs).data]
    ['BoP', 'HF']
    """
    from bop.figures.panels import panels

    if run_means(table).empty:
        raise InputError("The table has no run that all its methods have finished.")
    return panels(table)
