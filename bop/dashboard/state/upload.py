"""The actions of the Upload page. No file takes anything from existing work.

The box that a file was put in says which graph it is for, so every action names its graph file.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from bop.dashboard.state.desk import Desk
from bop.io.read import ReadError, Reading
from bop.work import reading, revisions
from bop.work.changes import Changes
from bop.work.label_files import with_label_file, with_labels_of
from bop.work.model import DRAFT, File, Source, Work, with_other_labels
from bop.work.piece import Piece


def shown(desk: Desk) -> Piece:
    """The files that the reader has refused, or else the current upload."""
    return desk.piece(DRAFT if "graph" in desk.piece(DRAFT).work.source.files else desk.upload)


def shown_graph(desk: Desk) -> File | None:
    return shown(desk).work.source.files.get("graph")


def loose_labels(desk: Desk) -> Source | None:
    """A label file that an earlier release saved without a graph, if the user has reopened one."""
    source = desk.piece(DRAFT).work.source
    return source if list(source.files) == ["labels"] else None


def receive_graph(desk: Desk, file: File, labels: File | None = None) -> Desk:
    """A graph file, perhaps with its label file. One that was seen before reopens its work."""
    known = desk.piece(("upload", file.digest))
    source = replace(known.work.source, files=known.work.source.files | {"graph": file})
    after = _read_as(desk, _labelled(source, labels, known) if labels else source)
    return replace(after, guessed=source.origin if labels and not known.work else ())


def receive_labels(desk: Desk, graph: File | None, file: File) -> Desk:
    """A label file for this graph file."""
    if graph is None or shown_graph(desk) != graph:
        return desk.with_message(
            f"{file.name} was not used, because the graph that it was for is no longer open."
        )
    return _read_as(desk, _labelled(shown(desk).work.source, file, desk.piece(("upload", graph.digest))))


def _labelled(source: Source, file: File, known: Piece) -> Source:
    """The source with this label file, and with the options by which to read it.

    A file that was used before gets the options that it had then. A new one inherits the last label file's.
    """
    earlier = source, known.work.source, *known.other_labels
    same = (
        each for each in earlier if "labels" in each.files and each.files["labels"].content == file.content
    )
    # A label file that was refused or removed leaves the choices about the last good one in force.
    lately = known.work.source, *known.other_labels[::-1]
    last = next((each for each in lately if "labels" in each.files), source)
    return with_label_file(source, file, like=next(same, last))


def swap(desk: Desk, graph: File, labels: File) -> Desk:
    """Exchange the roles of the two files, when the graph file was taken for the labels and vice versa."""
    if shown(desk).work.source.files != {"graph": graph, "labels": labels}:  # As after a second click
        return desk
    mistaken, after = shown(desk), receive_graph(desk, labels, graph)
    origin = mistaken.work.origin
    is_untouched = not (mistaken.earlier or mistaken.other_labels or mistaken.work.source.options)
    if origin == desk.guessed and is_untouched and after.upload != origin:
        return after.with_piece(_emptied(mistaken))  # Drop the piece that our wrong guess created.
    return after


def choose(desk: Desk, graph: File | None, values: dict[str, Any]) -> Desk:
    """Set keywords of the reader for this graph file. None gives one back to its guess."""
    source = shown(desk).work.source
    options = {key: value for key, value in (source.options | values).items() if value is not None}
    return _read_as(desk, replace(source, options=options)) if graph and shown_graph(desk) == graph else desk


def use_labels_of(desk: Desk, graph: File | None, other: Source) -> Desk:
    """Give this graph file the label file of another source, or none if that has none."""
    if graph is None or shown_graph(desk) != graph:
        return desk
    return _read_as(desk, with_labels_of(shown(desk).work.source, other))


def carry(desk: Desk, earlier: Work, origin: tuple, is_last: bool = True) -> Desk:
    """Copy `earlier` work onto this upload, which is a revised file of the same graph.

    Unless it `is_last`, the offer to carry over other work stays open.
    """
    if origin != desk.upload or not (found := revisions.carried(earlier, desk.piece(origin).work)):
        return desk
    desk = _read_as(desk, found.work.source).put(revised=not is_last)
    return desk.with_piece(desk.piece(origin).after(found.work.edits))


def with_draft_updated(desk: Desk, then: Source, now: Source) -> Desk:
    """Bring refused files up to date, after another tab has changed their upload from `then` to `now`.

    The draft is a copy of `then` but for what was refused. That difference stays, and the rest is `now`'s.
    """
    draft = desk.piece(DRAFT)
    refused = draft.work.source
    if "graph" not in refused.files or refused.files["graph"] != then.files.get("graph"):
        return desk
    own = {key: each for key, each in refused.options.items() if each != then.options.get(key)}
    taken_back = then.options.keys() - refused.options.keys()
    options = {key: each for key, each in now.options.items() if key not in taken_back} | own
    source = replace(refused, files=now.files, options=options)
    if refused.files.get("labels") != then.files.get("labels"):
        source = with_labels_of(source, refused)
    return desk.with_piece(replace(draft, work=Work(source)))


def _read_as(desk: Desk, wanted: Source) -> Desk:
    """Read these files with these options. If they give no graph they become the draft."""
    outcome = reading.read(wanted)
    # The features may be the only obstacle, as when a new label file lacks their columns.
    if isinstance(outcome, ReadError) and "features" in wanted.options:
        plain = replace(
            wanted, options={key: each for key, each in wanted.options.items() if key != "features"}
        )
        if isinstance(reading.read(plain), Reading):
            return _read_as(desk.with_message(f"The features are switched off. {outcome}"), plain)
    draft, is_loose = desk.piece(DRAFT), loose_labels(desk) is not None
    if not isinstance(outcome, Reading):
        refused = Work(Source(DRAFT, wanted.files, wanted.options))
        return desk.with_piece(replace(Piece(refused) if is_loose else draft, work=refused, reading=outcome))
    source = replace(wanted, origin=("upload", wanted.files["graph"].digest), plan=reading.plan_of(outcome))
    piece = desk.piece(source.origin)
    work, is_new = replace(piece.work, source=source), not piece.work
    if not is_new and (piece.earlier or work.edits or work.pinned):
        piece, work = _on_new_nodes(piece, work, outcome)
    other_labels = with_other_labels([*piece.other_labels, piece.work.source], source)
    piece = replace(piece, work=work, reading=outcome, other_labels=other_labels)
    after = desk.with_piece(piece).with_graph(work.origin, graph="upload", used=100).with_theta_like(desk)
    after = after.with_piece(draft if is_loose else _emptied(draft))
    return after.put(revised=is_new or after.settings.revised)


def _emptied(piece: Piece) -> Piece:
    """Without its files, so that the store drops it."""
    return Piece(Work(Source(piece.work.origin)), saved=piece.saved)


def _on_new_nodes(piece: Piece, work: Work, outcome: Reading) -> tuple[Piece, Work]:
    """Keep the user's labels and edits on the right nodes when the files are read in another way.

    The new reading may rename or move nodes. If that alters the work or any of its earlier states, the Undo
    history is cleared.
    """
    names = reading.counterparts(piece.work.source, work.source)
    were = piece.reading.graph.nodes if isinstance(piece.reading, Reading) else ()
    has_moved = any(old != new for old, new in names.items())

    def name_of(node: str) -> str:
        # If a node is gone and another has its name, it becomes 'former …' and keeps its labels to itself.
        is_taken = node in outcome.graph.nodes and node not in work.edits.changes.added
        is_back = node not in were and not has_moved
        return names.get(node, f"former {node}" if is_taken and not is_back else node)

    def followed(work: Work) -> Work:
        if isinstance(piece.reading, Reading):
            work = work.with_changes(
                partial(Changes.redrawn, old=piece.reading.graph, new=outcome.graph, names=names)
            )
        return work.following(name_of)

    if all(followed(each) == each for each in (work, *(Work(work.source, edits) for edits in piece.earlier))):
        return piece, work
    return replace(piece, earlier=(), steps=piece.steps - len(piece.earlier)), followed(work)
