"""From settings and saved work to a study, for the dashboard and the commands alike."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from bop.catalogue.datasets import load_dataset
from bop.catalogue.generators import planted_partition
from bop.catalogue.teaching import blank
from bop.errors import InputError
from bop.figures.layout import laid_out
from bop.graph import Graph
from bop.graph.labels import in_reading_order
from bop.graph.units import moved, theta_decades
from bop.support.cache import CACHE
from bop.viewer.settings import Settings, offered_own
from bop.viewer.study import EditHistory, Study
from bop.work import reading
from bop.work.changes import Changes
from bop.work.model import OwnLabels, Pinned, Work, WorkError
from bop.work.piece import Piece, renamed

SUBGRAPH = 1500
KEEPS_LABELS = ("size", "classes", "imbalance")  # What tells one planted partition's nodes from another's.

Shaper = Callable[[Graph, Settings, Changes], Graph]


def from_catalogue(name: str, settings: Settings) -> Graph:
    if name == "planted":
        values = settings.size, settings.classes, settings.mixing, settings.imbalance
        return CACHE.get((name, values), lambda: planted_partition(*values))
    return CACHE.get(("dataset", name), lambda: blank() if name == "blank" else load_dataset(name))


def shaped(graph: Graph, settings: Settings, changes: Changes) -> Graph:
    """The graph with these changes, then as a subgraph or without direction if the settings say so."""
    graph = changes.applied(graph) if changes else graph
    if settings.around is not None and settings.around in graph.nodes:
        graph = graph.subgraph(graph.around(graph.locate([settings.around])[0], SUBGRAPH))
    if settings.undirected and graph.directed:
        graph = (graph if changes else laid_out(graph)).undirected()
    return graph


def study_of(
    whole: Graph, settings: Settings, piece: Piece, selected: Sequence[str] = (), shape: Shaper = shaped
) -> Study:
    """`shape` may be a version of `shaped` that remembers its results."""
    work = piece.work if settings.pin else replace(piece.work, pinned=Pinned())
    classes = replace(piece, work=work).classes(in_reading_order(whole.classes))
    share = "used" if whole.labels.hasnans else "rate"

    def study(
        whole: Graph, settings: Settings, labels: OwnLabels, changes: Changes, before: Changes
    ) -> Study:
        def part(changes: Changes) -> Graph:
            return _with_classes_renamed(shape(whole, settings, changes), work.edits.renames)

        editing = None
        if changes:
            summary = changes.summary(whole, settings.undirected)
            editing = EditHistory(part(Changes()), part(before) if before else None, changes, summary)
        return Study(
            part(changes), settings, classes, labels, (), share, editing=editing, own_methods=offered_own()
        )

    current, pinned = study(whole, settings, work.edits.labels, work.edits.changes, piece.before), None
    if (then := settings.when_pinned()) is not None:
        other = from_catalogue("planted", then) if settings.graph == "planted" else whole
        labels, changes = renamed(work.pinned.labels, work.edits.renames), work.pinned.changes
        if settings.has_typed_pin and not work.pinned:
            labels, changes = work.edits.labels, work.edits.changes
        pinned = study(other, then, labels, changes, Changes())
    places = current.data.nodes.get_indexer(list(selected))
    return replace(current, selected=tuple(places[places >= 0].tolist()), pinned=pinned)


def _with_classes_renamed(graph: Graph, renames: dict[str, str]) -> Graph:
    if not renames:
        return graph
    names = [renames.get(name, name) for name in graph.labels]
    return graph.but(labels=pd.Series(names, graph.nodes, dtype=object, name="class"))


def link_of(work: Work, link: dict[str, str]) -> dict[str, str]:
    """The link that was kept with some work, made to name the work's graph, and never another."""
    name, *sizes = work.origin
    if name != "planted":
        return link | {"graph": name}
    link = link | {"graph": name} | dict(zip(KEEPS_LABELS, map(str, sizes), strict=True))
    for each in (*KEEPS_LABELS, "mixing"):
        if each in link and Settings().updated({each: link[each]})[1]:
            raise WorkError(f"Its planted graph has {each} = {link[each][:40]}, which is out of range.")
    return link


def opened(work: Work, link: dict[str, str]) -> Study:
    """What the dashboard shows for a work file."""
    settings = Settings().updated(link_of(work, link))[0]
    if not work.source.files:
        whole = from_catalogue(settings.graph, settings)
    elif "graph" not in work.source.files:
        raise InputError("The work has a label file, but no graph.")
    elif isinstance(outcome := reading.read(work.source), InputError):
        raise InputError(f"The work's file cannot be read. {outcome}")
    else:
        whole = outcome.graph
    if "theta" not in link:
        settings = replace(settings, theta=moved(settings.theta, theta_decades(whole)))
    return study_of(whole, settings, Piece(work))
