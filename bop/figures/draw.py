"""The graph as a Plotly figure, for notebooks and scripts. Plotly loads on the first call."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from bop.classification.result import Result
from bop.errors import InputError
from bop.graph.labels import in_reading_order
from bop.io.convert import GraphLike, as_graph

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def draw(graph: GraphLike, result: Result | pd.Series | None = None) -> "Figure":
    """Draw the graph as the dashboard does.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes. Of more than 5,000 nodes a part is drawn, and the title says so.
    result : Result or Series, optional
        A classification, in which a square is given, a cross is mistaken and a ring is unreached; or a
        number for each node, such as its betweenness. By default the colours are the graph's own classes.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import bop
    >>> graph = bop.load_dataset("karate")
    >>> figure = draw(graph, bop.classify(graph, bop.reveal(graph, 0.2)))
    >>> [trace.name for trace in figure.data if trace.showlegend][:2]
    ['Mr. Hi', 'Officer']
    """
    from bop.figures import paint
    from bop.figures.scales import from_zero
    from bop.figures.scene import scene_of
    from bop.figures.still import still

    graph = as_graph(graph)
    values = result.labels if isinstance(result, Result) else result
    if values is not None and not (isinstance(values, pd.Series) and values.index.equals(graph.nodes)):
        raise InputError("The second argument must be a result, or a Series, for the nodes of this graph.")
    scene = scene_of(graph)
    if isinstance(result, pd.Series):
        if result.dtype.kind not in "biuf" or np.isinf(result).any():
            raise InputError("A Series to draw must hold finite numbers. For classes, use graph.with_labels.")
        name = str(result.name or "value")
        look = paint.sized(
            paint.by_value(scene, result, name, from_zero(result)),
            scene,
            result.fillna(0).clip(lower=0),
            name,
        )
        look.hover = paint.hover(scene, graph, None, {name: result})
        return still(scene, look)
    if result is None:
        look = paint.by_class(scene, graph.labels, in_reading_order(graph.classes))
    else:
        look = paint.by_class(
            scene, result.labels, in_reading_order(dict.fromkeys([*graph.classes, *result.classes]))
        )
        paint.shaped(look, scene, result.labels, result.labels.where(result.given), graph.labels)
    look.hover = paint.hover(scene, graph, result, {})
    return still(scene, paint.sized(look, scene, None))
