"""The viewer as a web page that needs no server, for a file or a notebook. Plotly loads on the first call."""

from dataclasses import dataclass, field, replace
from html import escape
from numbers import Real

from bop.classifiers.method import MethodLike
from bop.classifiers.registry import method_named
from bop.errors import InputError, positive_number, whole_number
from bop.graph import Graph
from bop.graph.labels import Labels
from bop.graph.units import moved, theta_decades
from bop.io.convert import GraphLike, as_graph
from bop.viewer import opening
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.work.model import Source, Work, title_of
from bop.work.piece import Piece


def to_html(
    graph: GraphLike,
    labels: Labels | str | None = None,
    method: MethodLike = "BoP",
    *,
    theta: float | None = None,
    rate: float | None = None,
    seed: int = 0,
    wrong: float = 0.0,
    title: str | None = None,
    notes: str | None = None,
) -> str:
    """The dashboard's picture, sliders and bars as one web page, which needs no server and no network.

    The page holds every node's name and known class, the hidden labels too. Its frames are computed now, so
    the larger the graph, the fewer stops its sliders have; the page says how many.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes, with up to 5,000 nodes.
    labels : dict, Series, array, list or str, optional
        The known classes, in place of the graph's own. The slider for the rate reveals a share of them.
    method : str, function or Method
        The one that is chosen when the page opens: one of the paper's eight, 'BoP+', or your own.
    theta : float, optional
        Where θ starts. By default 0.01, moved to suit the unit of the costs.
    rate : float, optional
        Where the labelling rate starts, as a share in whole percents. By default 0.1 if every node has a
        class, and otherwise 1.
    seed, wrong : optional
        As for `reveal`, with `wrong` in whole percents up to 0.5.
    title : str, optional
        By default the graph's name.
    notes : str, optional
        Markdown to show above the picture, in place of a short explanation. It may have formulas and
        questions, as a lesson does. Any HTML in it stays text, and an image gives way to its description.

    Returns
    -------
    str
        HTML, to be saved as UTF-8.

    Examples
    --------
    >>> import networkx as nx
    >>> to_html(nx.path_graph(5), {0: "left", 4: "right"})[:15]
    '<!doctype html>'
    """
    from bop.viewer.offline.page import page

    study = opening_at(study_for(as_graph(graph, labels=labels)), method, theta, rate, seed, wrong)
    return page(
        study,
        title_of(study.data.name) if title is None else str(title),
        None if notes is None else str(notes),
    )[0]


@dataclass(frozen=True)
class Explorer:
    """A page that a notebook shows in a frame of its own. `html` is its text."""

    html: str = field(repr=False)
    height: int

    def _repr_html_(self) -> str:
        look = f'title="Bag-of-Paths Explorer" style="width:100%;height:{self.height}px;border:none"'
        return f'<iframe sandbox="allow-scripts" {look} srcdoc="{escape(self.html)}"></iframe>'


def explore(
    graph: GraphLike,
    labels: Labels | str | None = None,
    method: MethodLike = "BoP",
    *,
    theta: float | None = None,
    rate: float | None = None,
    seed: int = 0,
    wrong: float = 0.0,
    title: str | None = None,
    notes: str | None = None,
    height: int = 680,
) -> Explorer:
    """The page of `to_html`, shown in a Jupyter notebook when it is the last value of a cell.

    The saved notebook then holds that page, with its hidden labels.

    Parameters
    ----------
    graph, labels, method, theta, rate, seed, wrong, title, notes
        As for `to_html`.
    height : int
        In pixels.

    Returns
    -------
    Explorer
        Its attribute `html` is the page.

    Examples
    --------
    >>> import networkx as nx
    >>> explore(nx.path_graph(5), {0: "left", 4: "right"})
    Explorer(height=680)
    """
    height = whole_number(height, "The height", 200)
    return Explorer(
        to_html(
            graph, labels, method, theta=theta, rate=rate, seed=seed, wrong=wrong, title=title, notes=notes
        ),
        height,
    )


def study_for(graph: Graph) -> Study:
    """As the dashboard first shows this graph."""
    return opening.study_of(
        graph, Settings(theta=moved(Settings.theta, theta_decades(graph))), Piece(Work(Source(())))
    )


def opening_at(
    study: Study,
    method: MethodLike | None,
    theta: float | None,
    rate: float | None,
    seed: int | None,
    wrong: float | None,
) -> Study:
    """The study with those of these settings that are given, after checking them."""
    chosen = None if method is None else method_named(method)
    if chosen and chosen.author == "user":
        others = [each for each in study.own_methods if each.name != chosen.name]
        study = replace(study, own_methods=(*others, chosen))
    given = {
        "by": chosen and chosen.name,
        "theta": None if theta is None else positive_number(theta, "θ"),
        study.share: None if rate is None else _percent(rate, "The labelling rate", 1, 100),
        "seed": None if seed is None else whole_number(seed, "The seed"),
        "wrong": None if wrong is None else _percent(wrong, "The share of wrong labels", 0, 50),
    }
    if given["by"] not in (None, *study.methods):
        raise InputError(f"The page offers {', '.join(study.methods)}, but not {given['by']}.")
    if wrong and study.share != "rate":
        raise InputError("Labels can be flipped only if every node has a class.")
    study = study.by(chosen.name) if chosen else study
    return study.but(**{name: value for name, value in given.items() if value is not None})


def _percent(share: float, name: str, least: int, most: int) -> int:
    percent = 100 * float(share) if isinstance(share, Real) else -1.0
    if not least - 1e-6 < percent < most + 1e-6 or abs(percent - round(percent)) > 1e-6:
        raise InputError(
            f"{name} must be from {least / 100:g} to {most / 100:g} in steps of 0.01, not {share!r}."
        )
    return round(percent)
