"""All that the server knows of one browser tab: its desk, and what is only kept to save time.

Only `do` changes the desk, and it saves each change at once. A link is read when the session starts, and from
then on the address follows the desk.
"""

import logging
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bop.dashboard import server
from bop.dashboard.state import lesson, saving, tabs
from bop.dashboard.state.desk import Desk
from bop.errors import InputError
from bop.evaluation.protocol import Run
from bop.evaluation.stepwise import StepwiseSweep
from bop.graph import Graph
from bop.viewer.settings import PAGE_ADDRESSES, SETTINGS, Settings
from bop.viewer.view import View
from bop.work import store
from bop.work.piece import Piece


class OpenView(NamedTuple):
    """The view whose frames the tab may fetch under `id`. `identity` is all that the frames depend on."""

    view: View
    identity: object
    id: str


@dataclass
class Session:
    desk: Desk = field(default_factory=Desk)
    waiting: list[Callable[[Desk], Desk]] = field(default_factory=list)  # Slow actions, for the next run
    trouble: str = ""  # Why the last save failed
    stored: list[store.Entry] = field(default_factory=list)  # This browser's work, when last looked at
    last_line: int | None = None  # The newest of those when the link was opened
    has_deleted: bool = False  # Whether the browser's other tabs are yet to hear of a deletion
    arrived: Desk | None = None  # The desk as it was just after the link was opened
    lost: list[str] = field(default_factory=list)  # Messages about work that the link names but is missing
    own_view: tuple[str, Desk] | None = None  # The visitor's page and desk, which wait during the lesson
    wanted_page: str | None = None  # The address of a page that the lesson is turning to
    unfolded: bool = False  # Whether the tools under the bars have been opened
    lock: threading.RLock = field(default_factory=threading.RLock)  # A stopped run may overlap the next.

    # The exchange with the browser
    id: str = field(default_factory=secrets.token_urlsafe)
    heard: int = 0  # The number of the last report from the browser that was handled
    runs: int = 0
    sent: int = 0
    view: OpenView | None = None
    widgets: dict[str, tuple[int, Any]] = field(default_factory=dict)

    # Results that take more than one run, each under what it depends on
    shaped: list[tuple[object, Graph]] = field(default_factory=list)
    tuned: tuple[object, str] = (None, "")
    measured: tuple[str, float] | None = None
    suggested: tuple[tuple, tuple[str, ...]] = ((), ())  # The nodes that were skipped, and the latest
    sweep: tuple[tuple, StepwiseSweep] | None = None
    experiments: dict[object, dict[tuple[float, int], Run]] = field(default_factory=dict)
    running: dict[object, bool] = field(default_factory=dict)

    # The current run
    page: str = ""  # Its address
    notices: DeltaGenerator = field(init=False)
    outbox: DeltaGenerator = field(init=False)

    @property
    def browser(self) -> str:
        """The secret under which work is listed. Without a cookie it lasts only as long as the session."""
        return cookie() or self.id

    def do(self, action: Callable[..., Desk], *values: Any, **keywords: Any) -> None:
        with self.lock:
            before = self.desk
            self.desk, self.trouble = tabs.acted(
                before, lambda desk: action(desk, *values, **keywords), self.browser, self.last_line
            )
            if _snapshots(before) != _snapshots(self.desk):
                self._list_stored()

    def _list_stored(self) -> None:
        with suppress(InputError):  # The list of recent work says what is wrong with the store.
            self.stored = store.recent(self.browser)

    def catch_up(self, reports: list[dict[str, Any]], link: dict[str, str]) -> None:
        """Bring the desk up to date: open the link if need be, then do the waiting actions and reports.

        Each is done once, and a run that is cut short leaves the rest to the next. A link in a report wins
        over `link`: a tab whose session was lost sends its address, and Streamlit's copy may be older.
        """
        with self.lock:
            news = [report for report in reports if report["number"] > self.heard]
            if (links := [report["link"] for report in news if "link" in report]) or self.arrived is None:
                with self._dropped_on_failure("The link could not be opened"):
                    self._open_link(links[-1] if links else link)
                self.arrived = self.arrived or self.desk
            elif _snapshots(self.desk):  # Another tab may have continued or deleted this one's work.
                self.do(tabs.without_deleted)
                self._list_stored()
            while self.waiting:
                with self._dropped_on_failure("Your last action could not be done"):
                    self.do(self.waiting[0])
                del self.waiting[0]
            for report in news:
                with self._dropped_on_failure("Your last action could not be done"):
                    if "lesson" in report:
                        self._hear_lesson(report["lesson"])
                    else:
                        self.do(Desk.with_report, report)
                self.heard = report["number"]

    @contextmanager
    def _dropped_on_failure(self, what: str) -> Iterator[None]:
        """Turn an action's failure into a message for the user, and carry on.

        Streamlit can still stop the run, because its signal for that is not an `Exception`.
        """
        try:
            yield
        except Exception as error:
            cause = str(error)
            if not isinstance(error, InputError):
                logging.getLogger(__name__).exception(what)
                cause = f"The server's log has the cause, a {type(error).__name__}."
                cause = "There is not enough memory." if isinstance(error, MemoryError) else cause
            self.desk = self.desk.with_message(f"{what}. {cause} Your work is as it was.")

    def open_step(self, number: int = 1, view: int = 0) -> None:
        """Show a step of the lesson on a desk of its own, so that the visitor's stays as it is."""
        steps = lesson.offered()
        if 1 <= number <= len(steps) and 0 <= view < len(steps[number - 1].views):
            link = steps[number - 1].views[view]
            if self.desk.step is None and self.arrived is not None:
                self.own_view = self.page, self.desk
            self._arrive(*lesson.desk_of(link, number))
            self.wanted_page = link.page

    def _hear_lesson(self, asked: dict[str, Any]) -> None:
        if self.desk.step is None:  # As after a second click on Leave
            return
        number = self.desk.step + asked.get("move", 0)
        if lesson.keeps_the_view(self.desk.step, number):
            self.do(replace, step=number)
        elif "leave" not in asked:
            self.open_step(number, asked.get("view", 0))
        elif self.own_view:
            (self.wanted_page, desk), self.own_view = self.own_view, None
            self._arrive(desk, [])
        else:  # After a reload only the browser knows where the visitor was.
            page, link = asked["leave"].get("page"), asked["leave"].get("link", {})
            self.wanted_page = page if page in PAGE_ADDRESSES else ""
            self._arrive(*saving.restored(Desk(), saving.or_first_view(self.wanted_page, link), self.browser))

    def _open_link(self, link: dict[str, str]) -> None:
        """Open a link. With only `step` it shows that step's own view; with settings, the view they give."""
        if "step" in link:
            numbers = [str(number) for number, _ in enumerate(lesson.offered(), 1)]
            if link["step"] not in numbers:
                said = f"The link's step, {link['step'][:40]!r}, is not in this server's lesson."
                self.desk = self.desk.with_message(said)
            else:
                self.open_step(int(link["step"]))
                if link.keys() & {*SETTINGS} == {"step"}:
                    return
                self.wanted_page = None
            link = {name: text for name, text in link.items() if name != "step"}
        self._arrive(*saving.restored(self.desk, saving.or_first_view(self.page, link), self.browser))

    def _arrive(self, desk: Desk, lost: list[str]) -> None:
        self.last_line = None  # Opening a link joins no other tab's work.
        self.do(lambda _: tabs.without_deleted(desk))
        self._list_stored()
        self.last_line = max((entry.line for entry in self.stored), default=0)
        self.arrived, self.lost = self.desk, lost


def _snapshots(desk: Desk) -> set[str]:
    return {piece.saved.id for piece in desk.pieces.values() if piece.saved}


def current() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = Session()
    return st.session_state["session"]


def cookie() -> str | None:
    """This browser's secret, unless it has refused the cookie."""
    return server.valid_secret(st.context.cookies.get(server.COOKIE))


def desk() -> Desk:
    return current().desk


def settings() -> Settings:
    return desk().settings


def put(**values: Any) -> None:
    current().do(Desk.put, **values)


def select(names: list[str]) -> None:
    current().do(Desk.with_selection, names)


def change(method: Callable[..., Piece], *values: Any) -> Callable[..., None]:
    """A callback that applies a method of `Piece` to the work that is in view now."""
    return partial(current().do, Desk.with_piece_changed, desk().origin(), method, *values)


def later(action: Callable[..., Desk], *values: Any) -> None:
    """Queue an action for the next run, which can show its progress. For callbacks that read files."""
    current().waiting.append(lambda desk: action(desk, *values))
