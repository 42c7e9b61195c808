"""From settings and saved work to a study, for the dashboard and the commands alike."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bop.catalogue.datasets import load_dataset
from bop.catalogue.generators import planted_partition
from bop.catalogue.teaching import blank
from bop.errors import InputError
from bop.figures.layout import positions
from bop.graph import Graph
from bop.graph.labels import in_reading_order
from bop.graph.units import moved, theta_decades
from bop.support.cache import CACHE
from bop.viewer.settings import Settings
from bop.viewer.study import Editing, Study
from bop.work import reading
from bop.work.changes import Changes
from bop.work.edits import Edits, renamed
from bop.work.model import Work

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
        graph = graph.undirected().but(positions=graph.positions if changes else positions(graph))
    return graph


def study_of(
    whole: Graph, settings: Settings, edits: Edits, selected: Sequence[str] = (), shape: Shaper = shaped
) -> Study:
    """`shape` may be a version of `shaped` that remembers its results."""
    classes = edits.classes(in_reading_order(whole.classes))
    share = "used" if whole.labels.hasnans else "rate"

    def study(whole: Graph, settings: Settings, edits: Edits, before: Changes) -> Study:
        def part(changes: Changes) -> Graph:
            return edits.renamed(shape(whole, settings, changes))

        editing = None
        if edits.changes:
            summary = edits.changes.summary(whole.undirected() if settings.undirected else whole)
            editing = Editing(part(Changes()), part(before) if before else None, edits.changes, summary)
        return Study(part(edits.changes), settings, classes, edits.current, (), share, editing=editing)

    current, pinned = study(whole, settings, edits, edits.before), None
    if (then := settings.when_pinned()) is not None:
        held = Edits(renamed(edits.pinned.labels, edits.renames), edits.renames, edits.pinned.changes)
        other = from_catalogue("planted", then) if settings.graph == "planted" else whole
        pinned = study(other, then, held, Changes())
    places = current.data.nodes.get_indexer(list(selected))
    return replace(current, selected=tuple(places[places >= 0].tolist()), pinned=pinned)


def link_of(work: Work, link: dict[str, str]) -> dict[str, str]:
    """The link that was kept with some work, made to name the work's graph."""
    name, *sizes = work.origin
    return (
        link
        | {"graph": name}
        | (dict(zip(KEEPS_LABELS, map(str, sizes), strict=True)) if name == "planted" else {})
    )


def opened(work: Work, link: dict[str, str]) -> Study:
    """What the dashboard shows for a work file."""
    settings = Settings().updated(link_of(work, link))[0]
    if not work.files:
        whole = from_catalogue(settings.graph, settings)
    elif "graph" not in work.files:
        raise InputError("The work has a label file, but no graph.")
    elif isinstance(outcome := reading.read(work.files, work.options), InputError):
        raise InputError(f"The work's file cannot be read. {outcome}")
    else:
        whole = outcome.graph
    if "theta" not in link:
        settings = replace(settings, theta=moved(settings.theta, theta_decades(whole)))
    return study_of(whole, settings, Edits.of(work))
