"""BoP step by step on a small graph: paths drawn from the bag, and each formula beside its numbers."""

from dataclasses import dataclass, field, replace
from html import escape

import pandas as pd

from bop.catalogue.generators import toy_graph
from bop.classification.classify import classify
from bop.classifiers.bag_of_paths import class_sums
from bop.classifiers.base import Problem
from bop.errors import InputError
from bop.figures import paint
from bop.figures.style import ACCENT
from bop.graph import Graph
from bop.graph.editing import has_own_costs
from bop.linalg import logs
from bop.paths.measures import fundamental_matrix, step_weights
from bop.paths.routes import lowest_cost, sample_paths, tally
from bop.paths.walk import walk_on
from bop.support.phrases import number
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.viewer.view import Frame

MOST_NODES = 16
"""The numbers of a larger graph's matrices would not fit a page."""
DRAWS = 100
DRAWN = 8
_LISTED = 10
_SPELT = 16  # Nodes of a path. A longer one is not for a pencil.

_IN_CLASS = r"\text{ in the class}"
_SHARE = r"\frac{b_j}{\sum_{l} b_l}"


@dataclass(frozen=True)
class Part:
    """Formulas in LaTeX, words in Markdown that hold no name of a user's, and a table of logarithms."""

    formulas: list[str]
    words: str
    name: str
    log_values: pd.DataFrame = field(repr=False)


def fits(graph: Graph) -> bool:
    return len(graph) <= MOST_NODES and graph.edge_count > 0


def study_of(own: Study | None, settings: Settings) -> Study:
    """The example, or the user's `own` graph with its revealed labels alone. The paths' ends are selected.

    An end that the graph lacks gives way to its first node, or its last.
    """
    graph = toy_graph() if own is None else own.data.but(labels=own.revealed)
    nodes = graph.nodes.tolist()
    start = settings.start if settings.start in nodes else nodes[0]
    others = [node for node in nodes if node != start]
    end = settings.end if settings.end in others else others[-1]
    classes, ends = graph.classes if own is None else own.classes, tuple(graph.locate([start, end]).tolist())
    return Study(graph, replace(settings, start=start, end=end), classes, selected=ends, costs=True)


def draws(study: Study) -> Frame:
    """Paths from the settings' start to their end. The graph's own labels are the revealed ones."""
    graph, scene, theta = study.graph, study.scene, study.theta
    result = classify(graph, theta=theta) if graph.labels.count() else None
    look = paint.by_class(scene, result.labels if result else graph.labels, study.classes)
    look.size, look.title = [28] * len(graph), f"θ = {number(theta)}"
    look.hover = paint.hover(scene, graph.unlabelled, result, {})
    if result:
        paint.shaped(look, scene, result.labels, graph.labels, graph.unlabelled.labels)
    start, end = study.settings.start, study.settings.end
    try:
        drawn = sample_paths(graph, start, end, theta, DRAWS, study.settings.draw)
    except InputError as error:
        return Frame(look, aside=f"<p>{escape(str(error))}</p>")
    lines = [
        paint.line(scene, graph, path, ACCENT, 1.2, 0.016 + 0.004 * i)
        for i, path in enumerate(drawn["path"][:DRAWN])
    ]
    table = tally(drawn)
    table["path"] = table["path"].map(_spelt)
    table["probability"] = table["probability"].map(paint.chance)
    more = f"<small>And {len(table) - _LISTED} other paths.</small>" if len(table) > _LISTED else ""
    html = (
        f'<div class="bop-costs"><div>Mean cost of {DRAWS} draws<b>{drawn["cost"].mean():.4g}</b></div>'
        f"<div>Cost of the shortest path<b>{lowest_cost(graph, start, end):.4g}</b></div></div>"
        + table.head(_LISTED).to_html(
            index=False, border=0, classes="bop-draws", float_format="{:.4g}".format
        )
        + more
    )
    return Frame(look, lines, aside=html)


def _spelt(path: tuple[str, ...]) -> str:
    return "–".join(path if len(path) <= _SPELT else (*path[: _SPELT - 4], "…", *path[-2:]))


def weighing(graph: Graph, theta: float) -> list[Part]:
    """From the edges to W."""

    def on_arcs(values: object) -> pd.DataFrame:
        return pd.DataFrame(logs.log(values), graph.nodes, graph.nodes)  # type: ignore[arg-type]

    chance = r"p_{ij} = \frac{a_{ij}}{\sum_{k} a_{ik}}"
    meaning = (
        "$p_{ij}$ is the chance that a random walk at $i$, the row, steps to $j$, the column: that edge's "
        "share of the strength of all edges out of $i$."
    )
    cost = "its cost $c_{ij}$, the number on it in the picture"
    chances = on_arcs(walk_on(graph).transitions.toarray())
    if has_own_costs(graph):
        strengths = f"Each edge has a strength $a_{{ij}}$, which the file gives apart from {cost}."
        parts = [
            Part([], strengths, "a", on_arcs(graph.adjacency.toarray())),
            Part([chance], meaning, "p", chances),
        ]
    else:
        strengths = f"An edge's strength $a_{{ij}}$ is one over {cost}."
        parts = [Part([r"a_{ij} = \frac{1}{c_{ij}}", chance], f"{strengths} {meaning}", "p", chances)]
    words = "A step weighs that chance, discounted by its cost. A path weighs the product of its steps."
    weights = step_weights(graph, theta, log=True)
    return [*parts, Part([r"w_{ij} = p_{ij}\, e^{-\theta c_{ij}}"], words, "w", weights)]


def adding_up(graph: Graph, theta: float) -> list[Part]:
    """From W to Z, and from Z to the probabilities of the paths that were drawn."""
    formulas = [
        r"\begin{aligned} Z &= I + W + W^2 + \dots \\ &= (I - W)^{-1} \end{aligned}",
        r"\text{probability} = \text{weight} \cdot \frac{z_{tt}}{z_{st}}",
    ]
    words = (
        "One inverse sums the endless paths: $z_{ij}$ is the weight of all paths from $i$ to $j$. Those that "
        "stop on reaching $j$ weigh $z_{ij} / z_{jj}$ together, which gives the probability of a path from "
        "$s$ to $t$ in step 1."
    )
    return [Part(formulas, words, "z", fundamental_matrix(graph, theta, log=True))]


def scoring(graph: Graph, theta: float) -> list[Part]:
    """From Z to the scores: one part for the classes that have pairs of labels, and one for the rest."""
    by_pairs = class_sums(Problem.of(graph, graph.labels)[0], theta).by_pairs
    scores, parts = classify(graph, theta=theta).log_scores.T, []
    if by_pairs.any():
        pairs = rf"\substack{{i, k{_IN_CLASS} \\ i \ne k,\ j \ne i,\ j \ne k}}"
        formulas = [
            rf"b_j = \sum_{{{pairs}}} \frac{{z_{{ij}}\, z_{{jk}}}}{{z_{{jj}}}}",
            rf"\text{{score}}_j = {_SHARE}",
        ]
        words = (
            "$b_j$ is the weight of the paths through $j$ from one label of the class to another, taken both "
            "ways. A path's own ends do not count. Each class's scores sum to 1 over the nodes."
        )
        parts.append(Part(formulas, words, "score", scores[by_pairs]))
    if not by_pairs.all():
        lone = rf"\substack{{i{_IN_CLASS} \\ j \ne i}}"
        factor, why = "", ""
        if by_pairs.any():
            factor = r"\frac{r}{r - 1} \cdot "
            why = (
                " $r$ counts the nodes with $b_j > 0$. Its factor, left out if $r = 1$, makes up for a round "
                "trip having one end where the other classes' paths have two."
            )
        formulas = [
            rf"b_j = \sum_{{{lone}}} \frac{{z_{{ij}}\, z_{{ji}}}}{{z_{{jj}}}}",
            rf"\text{{score}}_j = {factor}{_SHARE}",
        ]
        words = (
            "No path leads from one label of these classes through a third node to another, so round trips "
            f"count instead. This rule is ours, not the paper's.{why}"
        )
        parts.append(Part(formulas, words, "score by round trips", scores[~by_pairs]))
    return parts
