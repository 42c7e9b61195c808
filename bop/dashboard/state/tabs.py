"""Keep the tabs of one browser on one piece of work. Each tab has its own desk, and they share the store."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from bop.dashboard.state import saving
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.work import reading, store
from bop.work.model import DRAFT, Source
from bop.work.piece import Piece

_TRIES = 5


def acted(desk: Desk, action: Callable[[Desk], Desk], browser: str) -> tuple[Desk, str]:
    """Do an action and save the result. Returns the desk, and why saving failed if it did.

    If the action changes work that another tab has continued, this tab catches up and does the action again.
    One that changes no work, such as moving a slider, leaves the older state on screen.
    """
    # Work that could not be saved would be lost by catching up, so it becomes a piece of its own.
    if all(piece.is_saved for piece in desk.pieces.values()):
        for _ in range(_TRIES):
            after = action(desk)
            try:
                return saving.saved(after, browser, may_branch=False)
            except store.Overtaken as overtaken:
                desk, still_applies = _caught_up(desk, overtaken.origin, browser)
                if not still_applies:
                    return desk, ""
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


def _caught_up(desk: Desk, origin: tuple, browser: str) -> tuple[Desk, bool]:
    """Load another tab's later work on this graph. Returns the desk, and whether to retry the action.

    There is no retry if the work was deleted or cannot be loaded, or if its nodes now have other names.
    """
    behind = desk.piece(origin)
    if behind.saved is None:  # The action itself loaded the piece, and will do so again.
        return desk, True
    try:
        if (id := store.latest(behind.saved.id, browser)) is None:
            return without_deleted(desk), False
        latest = replace(saving.loaded(id, browser), link=behind.link)
    except InputError as error:
        return desk.with_message(f"This tab could not catch up with your later work. {error}"), False
    said = f"This tab has caught up with your later work on {latest.work.title}"
    after = desk.with_piece_changed(origin, lambda _: latest).with_theta_like(desk)
    if _has_renamed_nodes(behind, latest.work.source):
        return after.with_selection([]).with_message(
            f"{said}. Its nodes now have other names, so do that again."
        ), False
    return after.with_message(f"{said}.", "toast"), True


def _has_renamed_nodes(piece: Piece, now: Source) -> bool:
    then = piece.work.source
    if then == now or then.origin == DRAFT:
        return False
    return any(old != new for old, new in reading.counterparts(then, now).items())
