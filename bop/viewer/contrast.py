"""Where one answer differs from another: from the pinned view's, and from that before an edit."""

import numpy as np
import pandas as pd

from bop.errors import MethodError, ResolutionError
from bop.evaluation.standing import hidden_nodes
from bop.graph.editing import has_own_costs
from bop.support.cache import CACHE
from bop.support.phrases import counted
from bop.viewer.study import Study

_COSTS = (
    " This graph has costs of its own: a new weight leaves the cost as it is, and a new edge gets the median."
)
PINNED, CURRENT = "the pinned view", "the current one"


def differing(one: Study, other: Study) -> pd.Index:
    """The nodes that are in both graphs, and have different classes. To be unreached counts as a class."""
    shared = one.data.nodes[one.data.nodes.isin(other.data.nodes)]
    return shared[_classes(one, shared) != _classes(other, shared)]


def disagreement(study: Study, pinned: Study) -> tuple[pd.Index, str]:
    """The nodes on which the two differ, and who is right on how many."""
    nodes = differing(study, pinned)
    if nodes.empty:
        alike = study.data.nodes.equals(pinned.data.nodes)
        return nodes, f"The two agree on every node{'' if alike else ' that they share'}."
    said = f"The two disagree on {counted(len(nodes), 'node')}"
    # A label that either was given is no guess, so it cannot count as right.
    hidden = [hidden_nodes(each.graph, each.revealed)[each.graph.locate(nodes)] for each in (study, pinned)]
    scored = nodes[hidden[0] & hidden[1]]
    if scored.empty:
        return nodes, f"{said}. Who is right cannot be told: no hidden label is among them."
    truth = study.graph.labels[scored].to_numpy(dtype=object)
    then, now = (int((_classes(each, scored) == truth).sum()) for each in (pinned, study))
    said += f": {PINNED} is right on {then:,}, {CURRENT} on {now:,}"
    if len(scored) > then + now:
        said += f", neither on {len(scored) - then - now:,}"
    rest = len(nodes) - len(scored)
    if rest:
        said += f"; {rest:,} cannot be scored, being revealed or of unknown class"
    return nodes, f"{said}."


def edited_note(study: Study) -> str:
    """What was changed by hand, or "" if nothing was."""
    if not study.editing or not study.editing.summary:
        return ""
    costs = any(study.editing.changes.weights.values()) and has_own_costs(study.original)
    return f"Edited: {study.editing.summary}." + _COSTS * costs


def effect_of_edits(study: Study) -> tuple[pd.Index, str]:
    """The nodes whose class the last edit changed, and a sentence that counts them."""
    editing, none = study.editing, study.data.nodes[:0]
    if editing is None or not editing.summary or study.result is None:
        return none, ""
    if editing.before is None and not len(editing.original):  # A drawing whose history is not at hand
        return none, ""
    try:
        in_all = differing(study, study.on(editing.original))
        last = in_all if editing.before is None else differing(study, study.on(editing.before))
    except (ResolutionError, MethodError):  # There was no answer before, so nothing has changed its class.
        return none, ""
    counts = f"{len(last):,}" + (" with the last edit" if editing.before is not None else "")
    in_all_too = editing.before is not None and len(editing.original) > 0
    which = " of the original nodes" if not study.data.nodes.isin(editing.original.nodes).all() else ""
    if in_all_too:
        counts += f", {len(in_all):,}{which} in all"
    return last, f"Nodes that changed class: {counts}."


def state_of_graph(study: Study) -> str:
    """What must be said of an edited graph that is empty, has no edges, or has fallen into pieces."""
    graph, editing = study.data, study.editing
    if not len(graph):
        return (
            "The graph has no nodes. Tap an empty spot to add one, then drag one onto another to join them."
        )
    if not graph.edge_count:
        return "The graph has no edges, so no path leads anywhere."
    pieces = graph.components.max() + 1
    if editing is None or pieces <= editing.original.components.max(initial=0) + 1:
        return ""
    bare = int((~graph.joined_to(study.revealed.notna().to_numpy())).sum())
    without = f", and no path leads from a label to {counted(bare, 'node')}" if 0 < bare < len(graph) else ""
    return f"The graph is in {pieces:,} pieces{without}."


def _classes(study: Study, nodes: pd.Index) -> np.ndarray:
    """They are kept, since each edit asks again for the original's and for those of the edit before."""
    if not study.revealed.count():
        return np.full(len(nodes), None, dtype=object)

    def compute() -> np.ndarray:
        assert study.result is not None
        return study.result.labels.to_numpy(dtype=object, na_value=None)

    classes = CACHE.get(("classes", study.answer), compute)
    return classes[study.data.nodes.get_indexer(nodes)]
