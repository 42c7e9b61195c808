"""Carry work over to a revised file of the same graph."""

from dataclasses import dataclass, replace

from bop.graph import Graph
from bop.io.read import Reading
from bop.support.limits import MAX_EDITED_NODES
from bop.work.changes import Changes
from bop.work.label_files import with_label_file, with_labels_of
from bop.work.model import Edits, Work
from bop.work.reading import counterparts, is_numbered, read

_SHARED = 0.5  # A graph with this share of another's named nodes, or of its edges, is taken for a revision.


@dataclass(frozen=True)
class Carried:
    """`work` is on the revised file. `gone` has the nodes whose hand labels cannot come along, and `refusal`
    says what else cannot, and why.
    """

    work: Work
    gone: list[str]
    refusal: str


def carried(earlier: Work, revised: Work) -> Carried | None:
    """The earlier work on the revised file, or None if that is another graph. The revision keeps its own."""
    old, new = earlier.source, revised.source
    if old.files["graph"] == new.files.get("labels"):  # The two files were swapped.
        return None
    lasting = {key: value for key, value in old.options.items() if key != "skip_rows"}  # Lines move.
    chosen, labels = replace(new, options=lasting | new.options), old
    if "labels" in new.files:
        labels = with_label_file(with_labels_of(chosen, new), new.files["labels"], like=old)
        labels = replace(labels, options=labels.options | new.options)
    before, refusal = read(old), ""
    for source in (
        with_labels_of(chosen, labels),
        with_labels_of(new, labels),
        with_labels_of(chosen, new),
        new,
    ):
        if not isinstance(now := read(source), Reading):
            refusal = refusal or str(now)
            continue
        names = counterparts(old, source)
        if source.files == new.files or not is_numbered(now.graph) or all(a == b for a, b in names.items()):
            break
        refusal = refusal or "Its label file goes by the rows' numbers, and those have changed."
    if not isinstance(before, Reading) or not isinstance(now, Reading):
        return None
    if not _is_revision(before.graph, now.graph, names):
        if names or earlier.title != revised.title or not is_numbered(now.graph):
            return None
        return Carried(
            revised, [], "Its nodes have only positions, which cannot be matched with the old ones."
        )
    theirs, own, fits = earlier.edits, revised.edits, len(now.graph) <= MAX_EDITED_NODES
    if theirs.changes and not fits:
        refusal = refusal or f"Changes by hand need a graph of at most {MAX_EDITED_NODES:,} nodes."
    names |= {node: node for node in theirs.changes.added if fits and not own.changes}
    kept = {names[node]: label for node, label in theirs.labels.items() if node in names}
    changes = own.changes or (
        theirs.changes.redrawn(before.graph, now.graph, names).following(names.get) if fits else Changes()
    )
    edits = Edits(kept | own.labels, theirs.renames | own.renames, changes)
    return Carried(
        Work(source, edits, revised.pinned), [node for node in theirs.labels if node not in names], refusal
    )


def _is_revision(before: Graph, after: Graph, names: dict[str, str]) -> bool:
    """Any two graphs may number their nodes alike, so shared numbers are no evidence; shared edges are."""
    kept = {old: new for old, new in names.items() if old in before.nodes and new in after.nodes}
    if len(kept) < _SHARED * len(before):
        return False
    if not before.nodes.str.fullmatch(r"\w?\d+").all():
        return True
    ends = (graph.locate(list(nodes)) for graph, nodes in ((before, kept), (after, kept.values())))
    old, new = (graph.adjacency[at][:, at] > 0 for graph, at in zip((before, after), ends, strict=True))
    return bool(old.multiply(new + new.T).nnz >= _SHARED * old.nnz)
