"""Between a desk and the store. `browser` is the secret under which a browser's work is listed.

A desk is only a working copy: a reload, a restart or a long silence starts an empty one. The address names
the snapshots of its work, and `restored` rebuilds it from them.
"""

from contextlib import suppress
from dataclasses import replace

from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.graph.units import moved
from bop.viewer import opening
from bop.viewer.settings import FIRST_VIEW, SETTINGS, Settings
from bop.work import archive, inline, reading, store
from bop.work.model import DRAFT, File, title_of
from bop.work.piece import Piece

_MOST_IDS = 40  # In one link: more than there are graphs to compare.


def saved(desk: Desk, browser: str, may_branch: bool = True) -> tuple[Desk, str]:
    """Write what has changed. Also returns why some of it could not be written, if so."""
    trouble = ""
    for origin, piece in desk.pieces.items():
        link = desk.settings.link() if origin == desk.origin() else piece.link
        try:
            # A draft or upload that was emptied, because its files now belong to another piece
            if origin[0] in ("draft", "upload") and not piece.work and piece.saved:
                if store.latest(piece.saved.id, browser) == piece.saved.id:  # No other tab has continued it.
                    store.delete(piece.saved.id, browser)
                desk = desk.without(origin)
                continue
            if not piece.is_saved:
                start = piece.saved.work if piece.saved else None
                start = replace(piece.work, edits=piece.earlier[-1]) if piece.steps > 0 else start
                # A file that the visitor uploads while the lesson is open is still their own.
                in_lesson = desk.step is not None and bool(
                    piece.lent or piece.saved or not piece.work.source.files
                )
                snapshot = store.save(
                    piece.work, piece.saved, browser, link, piece.steps, start, in_lesson, may_branch
                )
                piece = replace(piece, saved=snapshot, link=link, steps=0)
            elif piece.saved and link != piece.link:
                piece = replace(piece, link=link)
                store.keep_link(piece.saved.id, browser, link)  # type: ignore[union-attr]
        except store.Overtaken:
            raise
        except InputError as error:
            trouble = str(error)
        desk = desk.with_piece(piece)
    return desk, trouble


def or_first_view(page: str, link: dict[str, str]) -> dict[str, str]:
    """The link, or the view chosen for newcomers if it opens Explore (page '') without any setting."""
    return link if page or link.keys() & {*SETTINGS} else FIRST_VIEW


def restored(desk: Desk, link: dict[str, str], browser: str) -> tuple[Desk, list[str]]:
    """The desk that a link describes, and a message for any work that the link names but is missing."""
    lost = []
    for id in filter(None, link.get("work", "").split(",")[:_MOST_IDS]):
        try:
            desk = _with_opened_piece(desk, loaded(id, browser))
        except InputError as error:
            lost.append(str(error))
    desk = _with_settings(desk, link)
    if desk.settings.graph == "upload" and not desk.upload:
        instead = f"This is {title_of(Settings.graph)} instead."
        lost = [*(lost or ["The link does not name its upload; upload it again."]), instead]
        return desk.with_graph(graph=Settings.graph), lost
    if not any(map(link.get, inline.PARAMETERS)) or desk.piece().saved:
        return desk, lost
    what = "labels and edits" if link.get("edits") or link.get("pinned") else "labels"
    try:
        work = inline.read(link, desk.origin(), desk.graph())
    except InputError:  # The page itself will say why the graph cannot be loaded.
        return desk, [*lost, f"The link's {what} wait until its graph can be loaded."]
    if work is None:
        return desk, [*lost, f"The link's {what} do not fit this graph, so they are left out."]
    return desk if desk.piece().lent == work else desk.with_piece(Piece(work)), []


def reopened(desk: Desk, entry: store.Entry, browser: str) -> Desk:
    """With this saved work in view, as it was left."""
    piece = loaded(entry.id, browser)
    desk = _with_opened_piece(desk if entry.origin == DRAFT else desk.without(DRAFT), piece)
    return desk if entry.origin == DRAFT else _with_settings(desk, opening.link_of(piece.work, entry.link))


def recalled(desk: Desk, origin: tuple, browser: str, entry: store.Entry | None = None) -> Desk:
    """Load the saved work on a graph onto the desk, unless the desk already has work on that graph.

    It takes `entry`, or else this browser's latest. Work that was done in the lesson is passed over, since it
    is not the visitor's own.
    """
    with suppress(InputError):  # Saving will say what is wrong with the store.
        if (kept := desk.piece(origin).saved) and not store.has(kept.id):
            # It was opened from a link, and its maker has deleted it since. So it must be saved anew.
            return desk.with_piece(replace(desk.piece(origin), saved=None))
        for each in [] if desk.piece(origin).work else [entry] if entry else store.recent(browser):
            if each.origin == origin and not each.in_lesson:
                return desk.with_piece(replace(loaded(each.id, browser), link=each.link))
    return desk


def unpacked(desk: Desk, file: File) -> Desk:
    """With the work of a work file in view."""
    work, link = archive.unpack(file.content)
    if work.origin == DRAFT:
        return _with_opened_piece(desk, _read(Piece(work)))
    link = opening.link_of(work, link)
    return _with_settings(_with_opened_piece(desk.without(DRAFT), _read(Piece(work))), link)


def deleted(desk: Desk, entry: store.Entry, browser: str) -> Desk:
    """Delete this work from the store, and close it if it is open."""
    ids, piece = store.delete(entry.id, browser), desk.piece(entry.origin)
    return desk.with_piece_closed(entry.origin) if piece.saved and piece.saved.id in ids else desk


def loaded(id: str, browser: str) -> Piece:
    """The piece whose last state is this snapshot, with its files read."""
    snapshot, earlier, other_labels = store.history(id, browser)
    return _read(Piece(snapshot.work, earlier, other_labels, saved=snapshot))


def _read(piece: Piece) -> Piece:
    work = piece.work
    outcome = reading.read(work.source) if "graph" in work.source.files else None
    if isinstance(outcome, InputError) and work.origin != DRAFT:
        raise InputError(f"The work's file cannot be read. {outcome}")
    return replace(piece, reading=outcome)


def _with_opened_piece(desk: Desk, piece: Piece) -> Desk:
    """Put a piece on the desk, in place of any work that the desk has on the same graph.

    Undo brings back the edits that it replaces, unless both pieces are safe in the store.
    """
    origin, old = piece.work.origin, desk.piece(piece.work.origin)
    if old.work == piece.work and not piece.saved:
        piece = old
    elif old.work.edits and old.work.edits != piece.work.edits and not (old.is_saved and piece.saved):
        piece = replace(piece, earlier=(*piece.earlier, old.work.edits), steps=1)
    return replace(desk.with_piece(piece), upload=origin if origin[0] == "upload" else desk.upload)


def _with_settings(desk: Desk, link: dict[str, str]) -> Desk:
    settings, complaints = Settings().updated(link)
    desk = replace(desk, settings=settings, lassoed=())
    for complaint in complaints:
        desk = desk.with_message(complaint)
    return desk if "theta" in link else desk.put(theta=moved(settings.theta, desk.decades))
