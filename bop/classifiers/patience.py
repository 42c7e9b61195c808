"""Stop waiting for a user's method that does not return. A server needs this, and a script does not."""

import os
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field, fields

from bop.classifiers.base import Problem, Scores
from bop.classifiers.method import Method
from bop.errors import MethodError
from bop.support import progress

VARIABLE, _SECONDS = "BOP_PLUGIN_SECONDS", 30.0
_MOST_STUCK = 3  # With this many calls overdue, a method is tried on no further graph.


@dataclass(eq=False)
class _Call:
    """One call of a method on a graph, in a thread of its own."""

    method: tuple[str, str]  # Its name and version
    graph: str
    deadline: float
    ended: threading.Event = field(default_factory=threading.Event)
    outcome: Scores | BaseException | None = None


_running: set[_Call] = set()


@dataclass(frozen=True)
class TimeLimited(Method):
    """A method that fails once a call is overdue, and fails at once on that graph while the call goes on.

    Python cannot stop a thread, so the call goes on until it returns or the program ends.
    """

    @classmethod
    def of(cls, method: Method) -> "TimeLimited":
        return cls(**{each.name: getattr(method, each.name) for each in fields(Method)})

    def score(self, problem: Problem, value: float) -> Scores:
        limit, now = _limit(), time.monotonic()
        call = _Call((self.name, self.version), problem.graph.fingerprint, now + limit)
        stuck = [each.graph for each in list(_running) if each.method == call.method and each.deadline <= now]
        if call.graph not in stuck and len(stuck) < _MOST_STUCK:
            _running.add(call)
            threading.Thread(target=self._run, args=(call, problem, value), daemon=True).start()
            text = f"Waiting for {self.caption}, for up to {limit:g} seconds"
            progress.wait(call.ended, None, text, call.deadline)
        if isinstance(outcome := call.outcome, Scores):
            return outcome
        raise outcome or MethodError(
            f"The method {self.name} has not returned within {limit:g} seconds, so we no longer wait for it. "
            "It cannot be stopped, but a restart of the dashboard frees its processor.",
            self.name,
        )

    def _run(self, call: _Call, problem: Problem, value: float) -> None:
        try:
            call.outcome = super().score(problem, value)
        except BaseException as error:  # The waiting thread raises it.
            call.outcome = error
        _running.discard(call)
        call.ended.set()


def _limit() -> float:
    """Anything but a number above zero leaves the usual limit."""
    with suppress(ValueError):
        if (seconds := float(os.environ.get(VARIABLE, ""))) > 0:
            return seconds
    return _SECONDS
