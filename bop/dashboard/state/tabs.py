"""Keep the tabs of one browser on one piece of work. Each tab has its own desk, and they share the store."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from bop.dashboard.state import saving, upload
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.work import reading, store
from bop.work.model import DRAFT, Source
from bop.work.piece import Piece

_TRIES = 5
_CAUGHT_UP = "This tab has caught up with your later work on"


def acted(
    desk: Desk, action: Callable[[Desk], Desk], browser: str, last_line: int | None = None
) -> tuple[Desk, str]:
    """Do an action and save the result. Returns the desk, and why saving failed if it did.

    If the action changes work that another tab has continued, this tab catches up and does the action again.
    One that changes no work, such as moving a slider, leaves the older state on screen.

    `last_line` is the browser's newest line in the store when this tab opened.
    """
    # Work that could not be saved would be lost by catching up, so it becomes a piece of its own.
    if all(piece.is_saved for piece in desk.pieces.values()):
        for _ in range(_TRIES):
            after = action(desk)
            if last_line is not None and (joined := _joined(desk, after, browser, last_line)):
                desk = joined
                continue
            try:
                _check_files_given_again(desk, after, browser)
                return saving.saved(after, browser, may_branch=False)
            except store.Overtaken as overtaken:
                behind = desk.piece(overtaken.origin).work.source
                desk, still_applies = _caught_up(desk, after.piece(overtaken.origin), browser)
                if not still_applies:
                    return desk, ""
                if not after.piece(DRAFT).work:  # The action may have mended files that were refused.
                    desk = upload.with_draft_updated(desk, behind, desk.piece(overtaken.origin).work.source)
    return saving.saved(action(desk), browser)


def without_deleted(desk: Desk) -> Desk:
    """Close this browser's work if another tab, or the server's owner, has deleted it."""
    with suppress(InputError):  # Saving will say what is wrong with the store.
        for origin, piece in desk.pieces.items():
            if piece.saved and piece.saved.line and store.was_deleted(piece.saved.line):
                gone = "was read or deleted" if origin == DRAFT else "was deleted"
                said = f"Your work on {piece.work.title} {gone} outside this tab, so it is closed here too."
                desk = desk.with_piece_closed(origin).with_message(said)
    return desk


def _joined(desk: Desk, after: Desk, browser: str, last_line: int) -> Desk | None:
    """The desk with another tab's line, if that began where this tab is about to begin one.

    This is for two tabs on an untouched graph, or on someone else's link. Lines up to `last_line` stay apart.
    """
    origin, start = desk.origin(), desk.piece()
    is_by_hand = after.piece(origin).earlier == (start.work.edits,) and not after.piece(origin).is_saved
    if desk.step is not None or (start.saved and start.saved.line) or not is_by_hand:
        return None
    with suppress(InputError):  # Saving will say what is wrong with the store.
        for entry in store.recent(browser):
            if entry.line > last_line and entry.origin == origin and not entry.in_lesson:
                other = saving.loaded(entry.id, browser)
                first = (*other.earlier, other.work.edits)[0]
                is_alike = first == start.work.edits and other.work.source == start.work.source
                if is_alike and not _uses_a_renamed_class(start, after.piece(origin), other):
                    return desk.with_piece(other).with_message(f"{_CAUGHT_UP} {other.work.title}.", "toast")
    return None


def _check_files_given_again(desk: Desk, after: Desk, browser: str) -> None:
    """Giving the same files again changes nothing in this tab, but it may change the latest state."""
    was, now = desk.piece(desk.upload), after.piece(desk.upload)
    if was.saved and now.saved is was.saved and now.work.source is not was.work.source:
        head = None
        with suppress(InputError):  # Saving will say what is wrong with the store.
            head = store.latest(was.saved.id, browser)
        if head not in (None, was.saved.id):
            raise store.Overtaken(desk.upload)


def _caught_up(desk: Desk, wanted: Piece, browser: str) -> tuple[Desk, bool]:
    """Load another tab's later work on this piece's graph. Returns the desk, and whether to retry the action.

    There is no retry if the work was deleted or cannot be loaded, if its nodes now have other names, or if
    the action gave a class that has been renamed.
    """
    origin = wanted.work.origin
    behind = desk.piece(origin)
    if behind.saved is None:  # The action itself loaded the piece, and will do so again.
        return desk, True
    try:
        if (id := store.latest(behind.saved.id, browser)) is None:
            return without_deleted(desk), False
        latest = replace(saving.loaded(id, browser), link=behind.link)
    except InputError as error:
        return desk.with_message(f"This tab could not catch up with your later work. {error}"), False
    said = f"{_CAUGHT_UP} {latest.work.title}"
    after = desk.with_piece_changed(origin, lambda _: latest).with_theta_like(desk)
    if _has_renamed_nodes(behind, latest.work.source):
        return after.with_selection([]).with_message(
            f"{said}. Its nodes now have other names, so do that again."
        ), False
    if _uses_a_renamed_class(behind, wanted, latest):
        return after.with_message(f"{said}. That class now has another name, so do that again."), False
    return after.with_message(f"{said}.", "toast"), True


def _uses_a_renamed_class(behind: Piece, wanted: Piece, latest: Piece) -> bool:
    """Whether the step from `behind` to `wanted` gives a class by a name that `latest` has replaced."""
    then, now = behind.work.edits, latest.work.edits
    given = {name for _, name in wanted.work.edits.labels.items() - then.labels.items()}
    # The graph's own classes are renamed in `renames`, and those made by hand in the labels themselves.
    old: set[str | None] = {then.renames.get(own, own) for own in {*then.renames, *now.renames}}
    old |= {
        name
        for node, name in then.labels.items()
        if now.labels.get(node) not in (None, *then.labels.values())
    }
    kept = {*now.labels.values(), *now.renames.values(), *(then.renames.keys() - now.renames.keys())}
    return bool(given & old - kept - {None})


def _has_renamed_nodes(piece: Piece, now: Source) -> bool:
    then = piece.work.source
    if then == now or then.origin == DRAFT:
        return False
    return any(old != new for old, new in reading.counterparts(then, now).items())
