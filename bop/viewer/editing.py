"""From what the user did with the Edit tool to the changes that are kept."""

from collections.abc import Mapping
from typing import Any

from bop.errors import InputError
from bop.graph import Graph
from bop.support.limits import MAX_EDITED_NODES
from bop.viewer.settings import Settings
from bop.viewer.study import Study
from bop.work.changes import Changes, is_weight
from bop.work.edits import Edits


def obstacle(whole: Graph, settings: Settings) -> str:
    """Why this graph cannot be edited, or "" if it can."""
    if len(whole) > MAX_EDITED_NODES:
        return f"Graphs of up to {MAX_EDITED_NODES:,} nodes can be edited, and this one has {len(whole):,}."
    return "Go back to the whole graph to edit it." * (settings.around is not None)


def after(action: Mapping[str, Any], whole: Graph, settings: Settings, edits: Edits) -> Changes:
    """The changes with one more action, an `Edit` of `browser/types.d.ts`.

    An action on a node that has gone meanwhile, as after Undo, does nothing.
    """
    if said := obstacle(whole, settings):
        raise InputError(said)
    changes = edits.changes
    present = {*whole.nodes, *changes.added}.difference(changes.dropped)
    match action:
        case {"do": "add", "x": int(x) | float(x), "y": int(y) | float(y)}:
            if len(present) >= MAX_EDITED_NODES:
                raise InputError(f"A graph that is edited by hand has {MAX_EDITED_NODES:,} nodes at most.")
            return changes.with_node(whole, x, y, edits.pinned.changes.added)
        case {"do": "move", "node": str(node), "x": int(x) | float(x), "y": int(y) | float(y)} if (
            node in present
        ):
            return changes.moving(node, x, y)
        case {"do": "delete", "node": str(node)} if node in present:
            return changes.dropping(node)
        case {"do": "edge", "from": str(a), "to": str(b), "weight": weight} if a != b and {a, b} <= present:
            if not is_weight(weight):
                raise InputError("A weight must be a number from 1e-250 to 1e250, or 0 to cut the edge.")
            both_ways = whole.directed and settings.undirected
            pairs = [(a, b), (b, a)][: 1 + both_ways]
            if action.get("keep") and any(changes.weight(whole, *pair) for pair in pairs):
                return changes
            changes = changes.weighing(whole, a, b, float(weight))
            return changes.weighing(whole, b, a, float(weight)) if both_ways else changes
    return changes


def weights_at(study: Study) -> dict[int, float]:
    """The weights of the selected node's edges, by the other end. A dense scene has only some of them."""
    if study.node is None or len(study.data) > MAX_EDITED_NODES:
        return {}
    row = study.data.adjacency[[study.node]].tocoo()
    return dict(zip(row.col.tolist(), row.data.tolist(), strict=True))
