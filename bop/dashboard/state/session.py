"""All that the server knows of one browser tab, as one typed object.

A link is read once, when its session starts. From then on the address follows the session.
"""

import secrets
from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from bop.dashboard import server
from bop.dashboard.state.upload import Upload
from bop.evaluation.protocol import Run
from bop.evaluation.stepwise import StepwiseSweep
from bop.graph import Graph
from bop.graph.units import moved, theta_decades
from bop.viewer.settings import Settings
from bop.work.edits import Edits
from bop.work.model import Work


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
    shaped: tuple[object, Graph] | None = None
    tuned: tuple[object, str] = (None, "")
    measured: tuple[str, float] | None = None
    sweep: tuple[object, StepwiseSweep] | None = None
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

    def hear(self, reports: list[dict[str, Any]]) -> None:
        """Apply, once each, what the user did in the viewer."""
        for report in reports:
            if report["number"] > self.heard:
                self.settings = self.settings.updated(report.get("settings", {}))[0]
                if "selected" in report:
                    self.select([str(name) for name in report["selected"]])
                self.heard = report["number"]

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
