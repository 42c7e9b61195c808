"""Questions about the session's graphs. None of these changes the desk."""

from bop.catalogue.datasets import datasets
from bop.dashboard.state import session
from bop.graph import Graph
from bop.viewer import opening
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.work.changes import Changes
from bop.work.model import OTHER_TITLES

_KEPT = 4


def titles() -> dict[str, str]:
    """Every graph that a link can name, by that name."""
    entries, desk = datasets().values(), session.desk()
    return {
        **({"upload": f"Uploaded: {desk.graph('upload').name}"} if desk.upload else {}),
        **{entry.name: entry.title for entry in entries if not entry.file},
        **OTHER_TITLES,
        **{entry.name: f"{entry.title} (paper)" for entry in entries if entry.file},
    }


def study(name: str | None = None) -> Study:
    """As `Desk.study`, for this session's desk."""
    return session.desk().study(name, _shaped)


def whole_study() -> Study:
    """The same, but never of a subgraph."""
    return session.desk().put(around=None).study(None, _shaped)


def _shaped(whole: Graph, settings: Settings, changes: Changes) -> Graph:
    """`opening.shaped`, with the last few results cached.

    The cache is the session's own and not the shared one, because a graph may hold an upload's labels.
    """
    kept, key = session.current().shaped, (whole, settings.around, settings.undirected, changes)
    found = next((graph for each, graph in kept if each == key), None)
    graph = opening.shaped(whole, settings, changes) if found is None else found
    kept[:] = [*[entry for entry in kept if entry[0] != key][-_KEPT:], (key, graph)]
    return graph
