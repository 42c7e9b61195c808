"""From what the user did with the Edit tool to the changes that are kept."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bop.errors import InputError
from bop.graph import Graph
from bop.support.limits import MAX_EDITED_NODES
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.work.changes import Changes, is_weight
from bop.work.model import Work


def obstacle(whole: Graph, settings: Settings) -> str:
    """Why this graph cannot be edited, or "" if it can."""
    if len(whole) > MAX_EDITED_NODES:
        return f"Graphs of up to {MAX_EDITED_NODES:,} nodes can be edited, and this one has {len(whole):,}."
    return "Go back to the whole graph to edit it." if settings.around is not None else ""


def after(action: Mapping[str, Any], whole: Graph, settings: Settings, work: Work) -> Changes:
    """The changes with one more action, an `Edit` of `browser/types.d.ts`.

    An action on a node that has gone meanwhile, as after Undo, does nothing.
    """
    if said := obstacle(whole, settings):
        raise InputError(said)
    changes = work.edits.changes
    present = {*whole.nodes, *changes.added}.difference(changes.dropped)
    match action:
        case {"do": "add", "x": int(x) | float(x), "y": int(y) | float(y)}:
            if len(present) >= MAX_EDITED_NODES:
                raise InputError(f"A graph that is edited by hand has {MAX_EDITED_NODES:,} nodes at most.")
            return changes.with_node(whole, x, y, work.pinned.changes.added)
        case {"do": "move", "node": str(node), "x": int(x) | float(x), "y": int(y) | float(y)} if (
            node in present
        ):
            return changes.moving(node, x, y)
        case {"do": "delete", "node": str(node)} if node in present:
            return changes.dropping(node)
        case {"do": "edge", "from": str(a), "to": str(b), "weight": weight} if a != b and {a, b} <= present:
            if not is_weight(weight):
                raise InputError("A weight must be a number from 1e-250 to 1e250, or 0 to cut the edge.")
            pairs = [(a, b), (b, a)] if whole.directed and settings.undirected else [(a, b)]
            if action.get("keep") and any(changes.weight(whole, *pair) for pair in pairs):
                return changes
            for pair in pairs:
                changes = changes.weighing(whole, *pair, float(weight))
    return changes


def usual_weight(graph: Graph) -> float:
    """That of a new edge: the median, to three digits."""
    return float(f"{np.median(graph.adjacency.data):.3g}") if graph.edge_count else 1.0


def weights_at(study: Study) -> dict[int, float]:
    """The weights of the selected node's edges, by the other end. A dense scene has only some of them."""
    if study.node is None:
        return {}
    row = study.data.adjacency[[study.node]].tocoo()
    return dict(zip(row.col.tolist(), row.data.tolist(), strict=True))
