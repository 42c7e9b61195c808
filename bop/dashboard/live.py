"""Frames for the values that the sliders could go to, so that the picture follows them while they are held.

The browser asks for what it lacks, the nearest first, and a fragment answers without running the page. So
preparing ends with the tab. `browser/live.js` is the other half.
"""

import hashlib
import json
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from bop.dashboard.parts import browser_file
from bop.dashboard.state import settings
from bop.errors import InputError
from bop.evaluation.sweep import theta_steps
from bop.figures.paint import Paint
from bop.graph import Graph
from bop.support import progress
from bop.support.cache import CACHE
from bop.support.limits import EXACT_NODES
from bop.support.phrases import number

QUICK_NODES = 300
"""Up to here a page does all its work at once."""

_SLICE = 0.25  # Seconds after which the frames that are ready are sent.
_SCRIPT = browser_file("feeder.js")
_preparing = threading.Lock()  # One tab at a time prepares.
_requests: set[object] = set()


@dataclass
class Frame:
    """The picture at one θ and rate, and the HTML of each `part` of the page that follows it."""

    paint: Paint
    lines: list[dict[str, Any]] = field(default_factory=list)
    html: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Live:
    """`make(θ, rate)` gives a frame, and must draw nothing. `context` is all else that frames depend on."""

    graph: Graph
    context: tuple[object, ...]
    make: Callable[[float, int | None], Frame]
    theta: float
    rate: int | None = None
    ahead: bool = True  # Whether frames are cheap enough to prepare before they are wanted.

    @property
    def name(self) -> str:
        return hashlib.sha256(ascii(self.context).encode()).hexdigest()[:24]

    def for_browser(self) -> dict[str, Any]:
        # The inverses of the prepared stops fill half of the cache at most, and so spare the current one.
        fitting = int(CACHE.bound / (16 * len(self.graph) ** 2) - 1) // 2
        return {
            "context": self.name,
            "stops": [number(theta) for theta in theta_steps(self.graph, self.theta)],
            "theta": number(self.theta),
            "rate": self.rate,
            "reach": self.ahead * (max(fitting, 0) if len(self.graph) <= EXACT_NODES else 1),
            "held": is_held(),
        }

    def frame(self, label: str, rate: int | None) -> str:
        """As JSON, which is null where there is no result."""

        thetas = {number(each): each for each in theta_steps(self.graph, self.theta)}
        if label not in thetas or rate not in ([None] if self.rate is None else range(1, 101)):
            return "null"

        def compute() -> str:
            try:
                frame = self.make(thetas[label], rate)
            except InputError:
                return "null"
            return json.dumps({**vars(frame), "paint": vars(frame.paint)}, separators=(",", ":"))

        return CACHE.get(("frame", self.name, thetas[label], rate), compute)


def part(name: str, html: str, theta: float, rate: int | None = None) -> str:
    """HTML that is right for these values. For others the browser takes the frame's part of this name."""
    return f'<div data-live="{name}" data-at="{number(theta)}|{rate or ""}">{html}</div>'


def is_held() -> bool:
    """Whether this run was asked for by a slider that is being dragged. It must then leave slow work out."""
    return bool(st.session_state.get("held"))


@contextmanager
def real_request() -> Iterator[None]:
    """Work that someone waits for. No tab prepares meanwhile."""
    _requests.add(token := object())
    try:
        yield
    finally:
        _requests.discard(token)


def serve(live: Live | None) -> None:
    """Answer the browser's requests until the next run of the page."""
    st.session_state["asked"], drawn = None, settings.link()

    def asked() -> None:
        st.session_state["asked"] = settings.frames_wanted()

    @st.fragment
    def answer() -> None:
        if settings.link() != drawn:  # A widget's new value came in the same message as the request.
            st.rerun()
        ask = st.session_state.pop("asked", None)
        frames = _frames(live, ask) if live and ask and ask["context"] == live.name else []
        data = {"context": live and live.name, "frames": frames, "turn": time.monotonic_ns() // 1000}
        st.components.v2.component("bop_feeder", js=_SCRIPT)(
            key=settings.FEEDER, data=data, on_ask_change=asked
        )

    answer()


class _GaveWay(Exception):
    pass


def _frames(live: Live, ask: dict[str, Any]) -> list[tuple[str, int | None, str]]:
    urgent, frames, started = ask["urgent"], [], time.monotonic()

    def check(*_: object) -> None:
        st.session_state.get("held")  # Here Streamlit stops a run whose tab has left or moved on.
        if _requests and not urgent:
            raise _GaveWay

    if not urgent and not _preparing.acquire(blocking=False):
        return []
    try:
        with progress.listen(check), real_request() if urgent else nullcontext():
            for label, rate in ask["wanted"]:
                check()
                frames.append((label, rate, live.frame(label, rate)))
                if time.monotonic() - started > _SLICE:
                    break
    except (_GaveWay, MemoryError):
        pass
    finally:
        if not urgent:
            _preparing.release()
    return frames
