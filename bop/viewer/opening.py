"""From settings and saved work to a study, for the dashboard and the commands alike."""

from collections.abc import Sequence
from dataclasses import replace

from bop.catalogue.datasets import load_dataset
from bop.catalogue.generators import planted_partition
from bop.errors import InputError
from bop.figures.layout import positions
from bop.graph import Graph
from bop.graph.labels import in_reading_order
from bop.graph.units import moved, theta_decades
from bop.support.cache import CACHE
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.work import reading
from bop.work.edits import Edits
from bop.work.model import Work

SUBGRAPH = 1500
KEEPS_LABELS = ("size", "classes", "imbalance")  # What tells one planted partition's nodes from another's.


def from_catalogue(name: str, settings: Settings) -> Graph:
    if name == "planted":
        values = settings.size, settings.classes, settings.mixing, settings.imbalance
        return CACHE.get((name, values), lambda: planted_partition(*values))
    return CACHE.get(("dataset", name), lambda: load_dataset(name))


def shaped(graph: Graph, settings: Settings) -> Graph:
    """The graph, cut down to a subgraph or without direction if the settings say so."""
    if settings.around is not None:
        graph = graph.subgraph(graph.around(graph.locate([settings.around])[0], SUBGRAPH))
    if settings.undirected and graph.directed:
        graph = graph.undirected().but(positions=positions(graph))
    return graph


def study_of(
    whole: Graph, part: Graph, settings: Settings, edits: Edits, selected: Sequence[str] = ()
) -> Study:
    """`part` is the `whole` graph as the settings shape it."""
    places, classes = part.nodes.get_indexer(list(selected)), edits.classes(in_reading_order(whole.classes))
    share = "used" if whole.labels.hasnans else "rate"
    return Study(
        edits.renamed(part), settings, classes, edits.current, tuple(places[places >= 0].tolist()), share
    )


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
    return study_of(whole, shaped(whole, settings), settings, Edits(work.labels, work.renames))
