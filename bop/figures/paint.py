"""The part of the graph view that sliders change: each node's colour, shape, size and hover text."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypedDict

import numpy as np
import pandas as pd
from plotly.colors import sample_colorscale

from bop.classification.result import Result
from bop.classifiers.registry import gives_probabilities
from bop.evaluation.leads import Leads
from bop.figures.scales import Scale, around_mean, logarithmic, speller
from bop.figures.scene import Scene
from bop.figures.style import GREY, SCALE, colour, literal
from bop.graph import Graph
from bop.graph.labels import class_codes
from bop.support.phrases import counted

PLAIN, REVEALED, MISTAKEN, UNREACHED, TARGET = range(5)
FLIPPED = TARGET  # No picture has both.
GROUP = "Group betweenness"
"""The one measure that is a share."""
_SHADES = 32
_RAMP = sample_colorscale(SCALE, np.linspace(0.08, 1, _SHADES))


class Stroke(TypedDict):
    """Edges that look alike. `ends` holds their nodes in pairs, and `tone` is their class's, or −1."""

    ends: list[int]
    width: float
    colour: str
    tone: int


@dataclass
class Paint:
    """Per drawn node, `tone` picks from `palette`. The legend is `classes`, or else `scale`.

    The nodes in `marks` get a halo, which means what `marked` says; with `dims`, all others fade. `note` goes
    under the picture, and `summary` stands in for it. `flows` mark the edges, the legend says what
    `flows_mean`, and `path_length` is what θ means on this graph.
    """

    palette: list[str]
    tone: list[int]
    classes: list[str] = field(default_factory=list)
    absent: list[int] = field(default_factory=list)  # Classes without a node, which the legend leaves out
    scale: dict[str, Any] | None = None
    shape: list[int] = field(default_factory=list)
    shapes: list[tuple[int, str]] = field(default_factory=list)
    size: list[float] = field(default_factory=list)
    sized_by: str = ""
    hover: list[str] = field(default_factory=list)
    title: str = ""
    marks: list[int] = field(default_factory=list)
    marked: str = ""
    dims: bool = False
    note: str = ""
    summary: str = ""
    flows: list[Stroke] = field(default_factory=list)
    flows_mean: str = ""
    path_length: str = ""
    of: str = ""  # The class whose score the scale shows, if any
    choices: list[tuple[str, str]] = field(default_factory=list)  # Then also every class, with its colour


def by_class(scene: Scene, labels: pd.Series, classes: list[Any]) -> Paint:
    """Each class has the colour of its place in `classes`; a node without one is grey."""
    tone = class_codes(labels, classes) % (len(classes) + 1)
    palette, absent = [*map(colour, range(len(classes))), GREY], np.setdiff1d(np.arange(len(classes)), tone)
    return Paint(palette, tone[scene.nodes].tolist(), [str(name) for name in classes], absent.tolist())


def by_value(scene: Scene, values: pd.Series, title: str, scale: Scale) -> Paint:
    """A shade for each node; one without a value is grey."""
    shown = values.to_numpy(dtype=float)[scene.nodes]
    tone = np.where(np.isnan(shown), _SHADES, np.round(scale.place(shown) * (_SHADES - 1)))
    legend = {"title": title, "ticks": scale.ticks, "note": scale.note}
    return Paint([*_RAMP, GREY], tone.astype(int).tolist(), scale=legend)


def by_score(scene: Scene, result: Result, name: Any, classes: list[Any]) -> Paint:
    """A shade for each node's score for one class. A node whose score is zero is grey.

    The scale fits the guessed nodes. The labels' own scores can lie far from those, and would flatten them.
    """
    scores = result.log_scores[name].replace(-np.inf, np.nan)
    scale = logarithmic(scores[~result.given].dropna(), scores.dropna())
    scale = replace(scale, note=scale.note + "; grey is zero" * bool(scores.hasnans))
    look = by_value(scene, scores, f"Score for {name}", scale)
    look.choices = [
        (str(each), colour(place)) for place, each in enumerate(classes) if each in result.classes
    ]
    look.of = str(name)
    return look


def usual_size(scene: Scene) -> float:
    """A node's diameter in pixels, before its betweenness counts."""
    return float(np.clip(125 / np.sqrt(max(len(scene.nodes), 1)), 4, 18))


def sized(
    paint: Paint,
    scene: Scene,
    values: pd.Series | None,
    meaning: str = "betweenness",
    among: pd.Series | None = None,
) -> Paint:
    """Give the nodes areas that grow with `values`, on a scale that is the same at every θ."""
    count = max(len(scene.nodes), 1)
    growth = np.ones(len(scene.nodes))
    if values is not None:
        places = around_mean(values, among)[scene.nodes]
        growth = np.sqrt(0.5 + 5.5 * places**1.5 if count < 500 else 0.9 + 9 * places**1.5)
    paint.size = (usual_size(scene) * growth).round(1).tolist()
    paint.sized_by = "" if values is None else meaning
    return paint


def grouped(paint: Paint, scene: Scene, labels: pd.Series, source: Any, target: Any) -> Paint:
    """Mark the two classes between which paths run."""
    paint.shape = np.select([labels == source, labels == target], [REVEALED, TARGET], PLAIN)[
        scene.nodes
    ].tolist()
    paint.shapes = [(REVEALED, f"from {source}"), (TARGET, f"to {target}")]
    return paint


def shaped(
    paint: Paint,
    scene: Scene,
    predicted: pd.Series,
    revealed: pd.Series,
    truth: pd.Series,
    flipped: np.ndarray | bool = False,
) -> Paint:
    """Tell revealed, flipped, mistaken and unreached nodes apart by shape, and count them all."""
    mistaken = truth.notna().to_numpy() & (predicted.to_numpy() != truth.to_numpy())
    shape = np.select([revealed.notna(), predicted.isna(), mistaken], [REVEALED, UNREACHED, MISTAKEN], PLAIN)
    shape = np.where(flipped, FLIPPED, shape)
    counts = np.bincount(shape, minlength=5)
    names = {REVEALED: "revealed", FLIPPED: "revealed, but flipped", PLAIN: "predicted"}
    names |= {MISTAKEN: "mistaken", UNREACHED: "unreached"}
    if not truth[shape == PLAIN].isna().any():
        names[PLAIN] = "correct"
    paint.shape = shape[scene.nodes].tolist()
    paint.shapes = [(kind, f"{counts[kind]:,} {name}") for kind, name in names.items() if counts[kind]]
    return paint


def marked(
    paint: Paint, scene: Scene, graph: Graph, nodes: pd.Index, meaning: str, dims: bool = False
) -> Paint:
    """Give these nodes a halo, and count them in the legend."""
    paint.marks = np.flatnonzero(graph.nodes[scene.nodes].isin(nodes)).tolist()
    paint.marked, paint.dims = (f"{len(nodes):,} {meaning}" if len(nodes) else ""), dims and bool(paint.marks)
    return paint


def summed_up(paint: Paint, scene: Scene, graph: Graph) -> Paint:
    """Say in words what the picture shows, for those who cannot see it."""
    edges = counted(graph.edge_count, "arc" if graph.directed else "edge")
    said = [f"A graph of {counted(len(graph), 'node')} and {edges}", paint.title]
    if paint.scale:
        said.append(f"Shaded by {paint.scale['title'].lower()}")
    elif paint.classes and paint.tone:
        counts = np.bincount(paint.tone, minlength=len(paint.classes))[: len(paint.classes)]
        largest = [
            f"{counts[tone]:,} {paint.classes[tone]}"
            for tone in np.argsort(-counts, kind="stable")[:12]
            if counts[tone]
        ]
        said.append(
            "Drawn by class: " + ", ".join(largest) + (", and smaller classes" if len(counts) > 12 else "")
        )
    said.append(", ".join(filter(None, [*(name for _, name in paint.shapes), paint.marked])))
    if paint.sized_by and len(set(paint.size)) > 1:
        names = graph.nodes[scene.nodes[np.argsort(-np.array(paint.size), kind="stable")[:3]]]
        said.append(f"Among the largest by {paint.sized_by}: {', '.join(map(str, names))}")
    said += [paint.flows_mean, paint.path_length.capitalize()]
    paint.summary = ". ".join(filter(None, said)) + "."
    return paint


def hover(
    scene: Scene, graph: Graph, result: Result | None, measures: Mapping[str, pd.Series | None]
) -> list[str]:
    """Name, true and predicted class, its lead, the largest class shares, and each measure."""
    nodes = scene.nodes
    columns = [[f"<b>{literal(name)}</b>" for name in graph.nodes[nodes]]]
    columns.append(
        ["" if name is None else f"True class: {literal(name)}" for name in graph.labels.iloc[nodes]]
    )
    if result is not None:
        names, shares = [literal(name) for name in result.classes], result.shares.to_numpy()[nodes]
        leads = Leads.of(graph, result)
        said = [leads.sentence(node, names) for node in nodes.tolist()]
        tops = leads.order[nodes, :4].tolist()
        rows = zip(
            result.labels.iloc[nodes], result.given.iloc[nodes], shares.tolist(), tops, said, strict=True
        )
        columns.append([_verdict(result.method, names, *row) for row in rows])
    columns += [measured(scene, name, values) for name, values in measures.items() if values is not None]
    return ["<br>".join(filter(None, lines)) for lines in zip(*columns, strict=True)]


def measured(scene: Scene, name: str, values: pd.Series) -> list[str]:
    """Each node's line of hover text for one measure."""
    title = literal(name) + (" (estimate)" if values.attrs.get("estimated") else "")
    spell = speller(values, is_share=name == GROUP)
    return [f"{title}: {spell(value)}" for value in values.to_numpy()[scene.nodes].tolist()]


def line(
    scene: Scene, graph: Graph, path: Iterable[Hashable], tint: str, width: float, offset: float = 0
) -> dict[str, Any]:
    """A path to draw over the edges, `offset` to one side so that paths that share an edge all show."""
    nodes = np.searchsorted(scene.nodes, graph.locate(path))
    points = scene.points[nodes]
    steps = np.diff(points, axis=0)
    normals = steps[:, ::-1] * (1, -1) / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)
    bent = np.empty((2 * len(points) - 1, 2))
    bent[::2], bent[1::2] = points, points[:-1] + steps / 2 + offset * normals
    return {
        "x": bent[:, 0].round(4).tolist(),
        "y": bent[:, 1].round(4).tolist(),
        "nodes": nodes.tolist(),
        "colour": tint,
        "width": width,
    }


def shares_title(method: str) -> str:
    return "Probabilities" if gives_probabilities(method) else "Shares of the score, not probabilities"


def chance(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 else "under 0.1%"


def _verdict(
    method: str, names: list[str], label: Any, given: bool, shares: list[float], top: list[int], lead: str
) -> str:
    if label is None:
        return "Unreached: the method gives it no class"
    if given:  # Its scores decide nothing, and BoP's leave out its own label.
        return f"Revealed as: {literal(label)}"
    lines = [f"  {shares[code]:.1%} {names[code]}" for code in top if shares[code]]
    return "<br>".join(
        filter(
            None, [f"{literal(method)} predicts: {literal(label)}", lead, f"{shares_title(method)}:", *lines]
        )
    )
