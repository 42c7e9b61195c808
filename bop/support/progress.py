"""Progress of long work, told to whoever listens in this thread. Without a listener it costs nothing."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")

_INTERVAL = 0.25

WAITING: set[int] = set()
"""The threads that do nothing now but wait for another."""


@dataclass
class _Tracker:
    tell: Callable[[float, str], object]
    told: float
    start: float = 0.0
    width: float = 1.0
    text: str = ""
    awaits: str = ""  # What the work is waiting for, which is told in place of its text


_tracker: ContextVar[_Tracker | None] = ContextVar("tracker", default=None)


@contextmanager
def listen(tell: Callable[[float, str], object]) -> Iterator[None]:
    """Call `tell(fraction, text)` a few times a second while work goes on. It may raise to stop the work.

    A listener around this one is still told.
    """
    outer = _tracker.get()
    tells = [tell] if outer is None else [outer.tell, tell]
    token = _tracker.set(_Tracker(lambda *told: [each(*told) for each in tells], time.monotonic()))
    try:
        yield
    finally:
        _tracker.reset(token)


@contextmanager
def part(start: float, end: float, text: str = "") -> Iterator[None]:
    """Mark the enclosed work as this share of the work around it. The outermost text is the one told."""
    tracker = _tracker.get()
    if tracker is None:
        yield
        return
    outer = tracker.start, tracker.width, tracker.text
    tracker.start += start * tracker.width
    tracker.width *= end - start
    tracker.text = tracker.text or text
    try:
        if time.monotonic() - tracker.told >= _INTERVAL:
            tracker.tell(min(tracker.start, 1.0), tracker.text)
            tracker.told = time.monotonic()
        yield
    finally:
        tracker.start, tracker.width, tracker.text = outer


def pulse() -> None:
    """Tell a listener that the work goes on, where nobody knows how much is left. It may stop the work."""
    with part(0, 0):
        pass


def current() -> _Tracker | None:
    """This thread's progress, for other threads to `wait` on."""
    return _tracker.get()


def wait(ended: threading.Event, other: _Tracker | None, text: str = "", deadline: float = math.inf) -> None:
    """Wait for another thread's work, and tell its progress as this thread's own, or else this `text`.

    `deadline` is a time of `time.monotonic` at which to give up.
    """
    tracker = _tracker.get()
    try:
        while not ended.wait(_INTERVAL or 0.01) and time.monotonic() < deadline:
            WAITING.add(threading.get_ident())
            if tracker is not None:
                told = other or tracker
                tracker.awaits = text or told.awaits
                tracker.tell(min(told.start, 1.0), tracker.awaits or told.text or tracker.text)
    finally:
        WAITING.discard(threading.get_ident())
        if tracker is not None:
            tracker.awaits = ""


def steps(items: Sequence[T], text: str = "") -> Iterator[T]:
    """Go through `items`, each an equal part of the work."""
    for done, item in enumerate(items):
        with part(done / len(items), (done + 1) / len(items), text):
            yield item
