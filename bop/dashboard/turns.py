"""Share the server's threads, so that slow frames cannot hold up quick ones.

Work starts in the first of three lanes. Once it has used that lane's time it moves to the next, which has
room for only a few. If it is full, the work stops, waits without a thread, and starts again; whatever it had
finished is in the cache by then. Work also stops when its client has gone.
"""

import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from weakref import WeakValueDictionary

import anyio
from anyio import from_thread, to_thread
from starlette.requests import Request

from bop.support import progress

_WAITING_SHARE = 0.2  # Time in which work only waits, for a core or for another's result, counts this much.


@dataclass(frozen=True)
class _Lane:
    seconds: float
    places: anyio.CapacityLimiter


_LANES = [_Lane(seconds, anyio.CapacityLimiter(room)) for seconds, room in ((0.5, 24), (4, 2), (math.inf, 2))]
# The lanes are the only limit, and other routes keep their own threads.
_THREADS = anyio.CapacityLimiter(math.inf)
_same_work: WeakValueDictionary[Hashable, anyio.Lock] = WeakValueDictionary()


async def in_turn(request: Request, key: Hashable, work: Callable[[], str]) -> str | None:
    """The result of `work`, or None if the client goes first. Requests with one `key` run one at a time."""
    results: list[str] = []
    failures: list[Exception] = []
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(_cancel_on_leaving, request, tasks.cancel_scope)
        try:
            async with _same_work.setdefault(key, anyio.Lock()):
                results.append(await _Turn().run(work))
        except Exception as error:  # Raised here, it would come out wrapped in a group.
            failures.append(error)
        tasks.cancel_scope.cancel()
    if failures:
        raise failures[0]
    return next(iter(results), None)


async def _cancel_on_leaving(request: Request, scope: anyio.CancelScope) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
    scope.cancel()


class _Turn:
    """One request's place in the lanes."""

    lane = 0

    async def run(self, work: Callable[[], str]) -> str:
        while True:
            await _LANES[self.lane].places.acquire_on_behalf_of(self)
            try:
                return await to_thread.run_sync(self._watched, work, limiter=_THREADS)
            except anyio.WouldBlock:
                pass
            finally:
                _LANES[self.lane].places.release_on_behalf_of(self)
            self.lane += 1

    def _watched(self, work: Callable[[], str]) -> str:
        started, computed = time.monotonic(), time.thread_time()

        def check(*_: object) -> None:
            from_thread.check_cancelled()
            used = max(time.thread_time() - computed, _WAITING_SHARE * (time.monotonic() - started))
            if used > _LANES[self.lane].seconds:
                from_thread.run_sync(self._move_on)

        with progress.listen(check):
            return work()

    def _move_on(self) -> None:
        """Raises `WouldBlock` if the next lane is full."""
        _LANES[self.lane + 1].places.acquire_on_behalf_of_nowait(self)
        _LANES[self.lane].places.release_on_behalf_of(self)
        self.lane += 1
