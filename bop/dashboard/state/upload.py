"""The actions of the Upload page. No file takes anything from existing work."""

from dataclasses import replace
from typing import Any

from bop.dashboard.state.desk import DRAFT, Desk
from bop.io.read import ReadError, Reading
from bop.work import reading
from bop.work.edits import Piece
from bop.work.model import File, Work, with_other_labels


def shown(desk: Desk) -> Piece:
    """The files that wait, or else the current upload."""
    return desk.piece(DRAFT if desk.piece(DRAFT).work else desk.upload)


def receive_labels(desk: Desk, file: File) -> Desk:
    before = shown(desk)
    work = reading.with_labels_of(before.work, Work(DRAFT, {"labels": file}))
    # The label file that comes straight after a graph without classes is that graph's. Any other may be
    # meant for the next graph.
    is_paired = desk.given is not None and desk.given[0] == "graph" and not _has_classes(before.work)
    is_paired |= before.work.files.get("labels") == file
    return replace(_read_as(desk, work), given=None if is_paired else ("labels", before.work))


def receive_graph(desk: Desk, file: File) -> Desk:
    """A file that was seen before reopens its work. It gets a label file that was given just before it."""
    before, known = shown(desk).work, desk.piece(("upload", file.digest)).work
    work = replace(known, files=known.files | {"graph": file})
    labelled, owner = reading.with_labels_of(work, before), desk.piece(desk.upload).work
    loose, own, given = before.files.get("labels"), known.files.get("labels"), desk.given
    if loose and before.origin == DRAFT and loose != owner.files.get("labels"):
        if known.files and not _has_classes(labelled):
            desk = desk.telling(f"{loose.name} does not fit {file.name}, which is opened as you left it.")
        else:
            work = labelled
    elif loose and given and given[0] == "labels" and before.origin not in (DRAFT, known.origin):
        if own and own != loose:
            desk = desk.telling(f"{file.name} keeps {own.name}, and {loose.name} stays with {before.title}.")
        elif _has_classes(labelled):
            work, desk = labelled, _giving_back(desk, before, given[1], file)
    return replace(_read_as(desk, work), given=("graph", before))


def _giving_back(desk: Desk, before: Work, displaced: Work, graph: File) -> Desk:
    """The label file of `before` was meant for this graph file, so the classes that it displaced return."""
    said = f"{before.files['labels'].name} came just before {graph.name}, so it is used for that."
    if displaced.origin != before.origin or not _has_classes(displaced):
        return desk.telling(f"{said} It also stays with {before.title}.")
    desk = _read_as(desk, reading.with_labels_of(before, displaced))
    return desk.telling(f"{said} {before.title} has its earlier classes back.")


def choose(desk: Desk, graph: File | None, values: dict[str, Any]) -> Desk:
    """Set keywords of the reader for this graph file. None gives one back to its guess."""
    work = shown(desk).work
    options = {key: value for key, value in (work.options | values).items() if value is not None}
    return _read_as(desk, replace(work, options=options)) if work.files.get("graph") == graph else desk


def use_labels_of(desk: Desk, graph: File | None, other: Work) -> Desk:
    """Give this graph file the label file of another state, or none if that has none."""
    work = shown(desk).work
    if work.files.get("graph") != graph:
        return desk
    return replace(_read_as(desk, reading.with_labels_of(work, other)), given=None)


def carry(desk: Desk, earlier: Work, origin: tuple) -> Desk:
    """Bring earlier work over to the upload with this origin."""
    if origin != desk.upload or not (found := reading.carried(earlier, desk.piece(origin).work)):
        return desk
    work, desk = found.work, _read_as(desk, found.work).put(revised=False)
    return desk.holding(
        desk.piece(origin).after(labels=work.labels, renames=work.renames, changes=work.changes)
    )


def _has_classes(work: Work) -> bool:
    outcome = reading.read(work.files, work.options) if "graph" in work.files else None
    return isinstance(outcome, Reading) and bool(outcome.graph.labels.count())


def _read_as(desk: Desk, wanted: Work) -> Desk:
    """Read these files with these options. If they give no graph they wait, and no other piece changes."""
    files, options = wanted.files, wanted.options
    outcome = reading.read(files, options) if "graph" in files else None
    if isinstance(outcome, ReadError) and "features" in options:  # As with a new label file that has none
        plain = {key: value for key, value in options.items() if key != "features"}
        if isinstance(reading.read(files, plain), Reading):
            return _read_as(
                desk.telling(f"The features are switched off. {outcome}"), replace(wanted, options=plain)
            )
    draft = desk.piece(DRAFT)
    if not isinstance(outcome, Reading):
        return desk.holding(replace(draft, work=Work(DRAFT, files, options), reading=outcome))
    piece = desk.piece(("upload", files["graph"].digest))
    work = replace(piece.work, files=files, options=options, plan=reading.plan_of(outcome))
    is_new = not piece.work.files
    if not is_new and (piece.earlier or any(work.by_hand) or work.pinned):
        piece, work = _following(piece, work, outcome)
    piece = replace(
        piece,
        work=work,
        reading=outcome,
        other_labels=with_other_labels([*piece.other_labels, piece.work], work),
    )
    after = desk.holding(piece).switching(work.origin, graph="upload", used=100).in_unit_after(desk)
    after = after.holding(replace(draft, work=Work(DRAFT), reading=None))  # The store then drops it.
    return replace(after, given=desk.given).put(revised=is_new or after.settings.revised)


def _following(piece: Piece, work: Work, outcome: Reading) -> tuple[Piece, Work]:
    """The work under its nodes' new names. If any has changed, Undo starts afresh."""
    names = reading.counterparts(piece.work, work)
    were = piece.reading.graph.nodes if isinstance(piece.reading, Reading) else ()
    has_moved = any(old != new for old, new in names.items())

    def name_of(node: str) -> str:  # A node that this reading lacks keeps its labels, and no other gets them.
        is_taken = node in outcome.graph.nodes and node not in work.changes.added
        is_back = node not in were and not has_moved
        return names.get(node, f"former {node}" if is_taken and not is_back else node)

    if all(each.following(name_of) == each for each in (work, *piece.earlier)):
        return piece, work
    return replace(piece, earlier=(), steps=piece.steps - len(piece.earlier)), work.following(name_of)
