"""All that the server knows of one browser tab, as one typed object.

A link is read once, when its session starts. From then on the address follows the session.
"""

import secrets
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bop.dashboard import server
from bop.dashboard.state.upload import Upload
from bop.errors import InputError
from bop.evaluation.protocol import Run
from bop.evaluation.stepwise import StepwiseSweep
from bop.graph import Graph
from bop.graph.units import moved, theta_decades
from bop.viewer import editing, opening
from bop.viewer.settings import Settings
from bop.viewer.study import digest_of
from bop.work.edits import Edits
from bop.work.model import Pinned, Work


@dataclass
class Session:
    settings: Settings = field(default_factory=Settings)
    lassoed: list[str] = field(default_factory=list)
    decades: int | None = 0  # The unit of cost that θ is in; None while θ stands as a link gave it.

    # The user's work
    edits: defaultdict[tuple, Edits] = field(default_factory=lambda: defaultdict(Edits))  # By origin
    upload: Upload = field(default_factory=Upload)
    uploaded: tuple[tuple, Graph] | None = None  # The last upload that gave a graph, with its origin
    unsaved: list[tuple[Work, str]] = field(default_factory=list)  # With the cause
    restored: bool = False
    lost: list[str] = field(default_factory=list)  # What must be said of a link whose work is missing
    arrived: tuple = ()  # What that link showed

    # The exchange with the browser
    id: str = field(default_factory=secrets.token_urlsafe)
    heard: int = 0  # The number of its last report
    runs: int = 0
    sent: int = 0
    view: tuple[object, str] = (None, "")  # What the frames on offer depend on, and their id
    widgets: dict[str, tuple[int, Any]] = field(default_factory=dict)

    # Results that take more than one run, each under what it depends on
    shaped: list[tuple[object, Graph]] = field(default_factory=list)
    tuned: tuple[object, str] = (None, "")
    measured: tuple[str, float] | None = None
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

    def origin(self, name: str | None = None) -> tuple:
        """The origin of the graph with this name, or of the current one, without loading it.

        It outlasts a change of guess or of mixing, and so does the work done by hand.
        """
        name = name or self.settings.graph
        if name == "upload":
            return self.uploaded[0] if self.uploaded else ()
        return (name, *(getattr(self.settings, each) for each in opening.KEEPS_LABELS if name == "planted"))

    def graph_named(self, name: str) -> Graph:
        if name == "upload" and self.uploaded:
            return self.uploaded[1]
        return opening.from_catalogue(name, self.settings)

    @property
    def token(self) -> str:
        """Names the current graph in reports, so that a late one cannot touch the next graph."""
        return digest_of(self.origin())[:8]

    def hear(self, reports: list[dict[str, Any]]) -> list[str]:
        """Apply, once each, what the user did in the viewer. Returns why some of it could not be done."""
        refusals = []
        for report in reports:
            if report["number"] > self.heard:
                self.settings = self.settings.updated(report.get("settings", {}))[0]
                if "selected" in report:
                    self.select([str(name) for name in report["selected"]])
                try:
                    if report.get("on") == self.token:
                        self._act(report)
                except InputError as error:
                    refusals.append(str(error))
                self.heard = report["number"]
        return refusals

    def _act(self, report: dict[str, Any]) -> None:
        edits = self.edits[self.origin()]
        if "edit" in report:
            whole = self.graph_named(self.settings.graph)
            edits.change(editing.after(report["edit"], whole, self.settings, edits))
        if "undo" in report:
            self.take_back(edits.undo)
        if "pin" in report:
            self.pin(bool(report["pin"]))

    def take_back(self, undo: Callable[[], None]) -> None:
        """Undo or reset, and let go of a selected node that goes with it."""
        edits = self.edits[self.origin()]
        added = edits.changes.added
        undo()
        if self.settings.node in added and self.settings.node not in edits.changes.added:
            self.select([])

    def pin(self, pinned: bool) -> None:
        edits = self.edits[self.origin()]
        if pinned:
            edits.pin()
            self.settings = self.settings.with_pin()
        else:
            edits.pinned, self.settings = Pinned(), replace(self.settings, pin=None)

    def select(self, names: list[str]) -> None:
        self.settings = replace(self.settings, node=names[0] if len(names) == 1 else None)
        self.lassoed = names if len(names) > 1 else []

    def follow_unit(self, graph: Graph) -> None:
        """Keep θ at its place on the slider when the unit of cost changes."""
        before, self.decades = self.decades, theta_decades(graph)
        if before is not None:
            self.settings = replace(self.settings, theta=moved(self.settings.theta, self.decades - before))


def current() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = Session()
    return st.session_state["session"]


def cookie() -> str | None:
    """This browser's secret, unless it has refused the cookie."""
    return server.valid_secret(st.context.cookies.get(server.COOKIE))


def settings() -> Settings:
    return current().settings


def put(**values: Any) -> None:
    state = current()
    state.settings = replace(state.settings, **values)
