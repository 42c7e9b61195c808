"""The graph as a Plotly figure, for notebooks and scripts. Plotly loads on the first call."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from bop.classification.result import Result
from bop.errors import InputError, whole_number
from bop.evaluation.tables import method_at
from bop.io.convert import GraphLike, as_graph

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def draw(
    graph: GraphLike,
    result: Result | pd.Series | Mapping[Any, Any] | Sequence[Any] | None = None,
    *,
    sizes: pd.Series | bool | None = None,
    names: Iterable[Hashable] | bool | None = None,
    flows: bool = False,
    only: Literal["known", "predicted"] | None = None,
    width: int | None = None,
) -> "Figure":
    """Draw the graph as the dashboard does, at its own coordinates if it has any.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes. Of more than 5,000 nodes a part is drawn, and the title says so.
    result : Result, Series, or a dict or list of those, optional
        A classification, in which a square is given, a cross is mistaken and a ring is unreached; or a
        number for each node, such as its betweenness. By default the colours are the graph's own classes.
        Several get a panel each, titled by the dict's keys, with one layout, legend and colour scale.
    sizes : Series or bool, optional
        A number for each node that its area grows with; True for the betweenness at the θ of a result of BoP;
        or False for one size. By default only a Series that is drawn sets sizes.
    names : list or bool, optional
        The nodes to name, or all or none. By default up to 40 nodes are all named, as far as there is room.
    flows : bool
        Colour the edges by where each class's paths run, for results of BoP.
    only : 'known' or 'predicted', optional
        Colour only these nodes, and make the others grey dots.
    width : int, optional
        In pixels. The default suits a journal's column for one panel, and its page for several.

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
    >>> ends = {f"θ = {theta}": bop.betweenness(graph, theta) for theta in (0.01, 10)}
    >>> [title.text for title in draw(graph, ends, names=["1", "34"]).layout.annotations]
    ['<b>θ = 0.01</b>', '<b>θ = 10</b>']
    """
    from bop.figures.results import panels_of
    from bop.figures.still import caption_of, still

    if isinstance(result, Mapping):
        titled = [(str(title), each) for title, each in result.items()]
    else:
        titled = (
            [(_title(each), each) for each in result] if isinstance(result, list | tuple) else [("", result)]
        )
    if not titled:
        raise InputError("There is no result to draw.")
    panels = panels_of(as_graph(graph), titled, sizes, names, flows, only)
    for panel in panels if panels[1:] else ():
        panel.look.path_length = ""  # It would hold for one panel only.
    return still(
        panels, caption_of(panels[0]), None if width is None else whole_number(width, "The width", 200)
    )


def _title(drawn: Any) -> str:
    if isinstance(drawn, Result):
        return method_at(drawn.method, drawn.parameter)
    return "Known classes" if drawn is None else str(getattr(drawn, "name", None) or "")
