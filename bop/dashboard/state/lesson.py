"""The lesson that this server offers, and the desk that each of its views gives."""

import os
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from bop.catalogue.datasets import HOME, paper_datasets
from bop.dashboard.state import saving
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.viewer import opening, prose
from bop.viewer.lesson import Lesson, Link, Step, lesson_of
from bop.viewer.settings import PAGE_ADDRESSES, SETTINGS
from bop.viewer.study import Study
from bop.work.piece import Piece

_OURS = HOME / "docs" / "lesson.md"
_STREAMLITS_PARAMETERS = ("embed", "embed_options")


def path() -> Path:
    """The file that `BOP_LESSON` names, or else ours."""
    return Path(os.environ.get("BOP_LESSON") or _OURS).expanduser()


def read(file: Path | None = None, for_a_file: bool = False) -> Lesson:
    """The lesson in `file`, by default the one that this server offers. Raises if a link in it is bad."""
    file = file or path()
    text = prose.read(file)
    try:
        return _checked(text, file, for_a_file)
    except InputError as error:
        raise InputError(f"The lesson in {file.name} cannot be used. {error}") from None


def steps() -> list[Step]:
    return read().steps


def offered() -> list[Step]:
    """The lesson's steps, or none if it cannot be read. Every page reports that error itself."""
    try:
        return steps()
    except InputError:
        return []


@lru_cache(maxsize=2)
def _checked(text: str, file: Path, for_a_file: bool) -> Lesson:
    """Parse a lesson, and raise if any of its links would not open.

    Trying a link loads its graph, which is slow. So the links of our own lesson are left to the tests.
    """
    found = lesson_of(text, file.parent, for_a_file)
    links = {id(link): link for step in found.steps for link in step.views if file != _OURS}
    if faults := [f"Line {link.line}: {fault}" for link in links.values() for fault in faults_of(link)]:
        raise InputError(" ".join(faults))
    return found


def keeps_the_view(here: int, there: int) -> bool:
    """Whether the step `there` has no link, and so goes on with the view that the visitor has `here`."""
    steps = offered()
    if here == there or not 1 <= there <= len(steps) or not 1 <= here <= len(steps):
        return False
    return not steps[there - 1].has_link and steps[there - 1].views[0] is steps[here - 1].views[0]


def faults_of(link: Link) -> list[str]:
    """Why a link would not open the view that it was copied from."""
    if link.page not in PAGE_ADDRESSES:
        return [f"A step's link must open the dashboard, which has no page named {link.page[:40]!r}."]
    if unknown := [name for name in link.parameters if name not in (*SETTINGS, *_STREAMLITS_PARAMETERS)]:
        return [f"The dashboard has no parameter named {unknown[0][:40]!r}."]
    desk, lost = desk_of(link)
    if faults := lost[:1] + [text for _, text in desk.messages]:
        return faults
    settings = desk.settings
    named = [node for node in (settings.node, settings.around) if node is not None]
    if not named or settings.graph in paper_datasets():  # Those would have to be downloaded first.
        return []
    nodes = opening.shaped(desk.graph(), settings, desk.piece().work.edits.changes).nodes
    return [f"The graph has no node named {node!r}." for node in named if node not in nodes]


def desk_of(link: Link, step: int | None = None) -> tuple[Desk, list[str]]:
    """The desk that a lesson's link opens, and a message for any work that the link names but is missing.

    The teacher's work is only lent: nothing is saved until the visitor changes it, and then it is saved as a
    separate copy.
    """
    desk, lost = saving.restored(Desk(), saving.or_first_view(link.page, link.parameters), "")
    pieces = {
        origin: Piece(piece.work, reading=piece.reading, lent=piece.work)
        for origin, piece in desk.pieces.items()
    }
    return replace(desk, pieces=pieces, step=step), lost


def study_of(link: Link, graph: str | None = None) -> Study:
    """What a link shows; or the whole of another graph, with the work on it that the link names."""
    return desk_of(link)[0].study(graph)
