"""One cache for everything that is costly to compute, bounded in bytes.

Keys name content (a graph's fingerprint, a parameter), so an entry can only be reached by a caller who
already holds what it was computed from. `BOP_CACHE_MB` sets the bound.
"""

import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from bop.errors import megabytes
from bop.support.progress import current, wait

T = TypeVar("T")

DEFAULT_MEGABYTES = 1000
_RESULTS_SHARE = 0.3  # Up to this share of the bound, results give way only to other results.


class _Shelf:
    """Values with their sizes, the least recently used first."""

    def __init__(self) -> None:
        self.entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self.used = 0


class _Flight:
    """A value that some thread is computing. It is handed over here, since the cache may drop it at once."""

    def __init__(self) -> None:
        self.ended, self.tracker = threading.Event(), current()
        self.values: list[Any] = []


class Cache:
    """Keeps the most recently used values, and always the very last one however large.

    Inverses are kept apart from results. Tuning goes through dozens of them, and would otherwise push out
    every small result that took minutes to get.
    """

    def __init__(self, limit: int | None = None) -> None:
        self.limit = limit
        self._results, self._inverses = _Shelf(), _Shelf()
        self._flights: dict[Hashable, _Flight] = {}
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results.entries or key in self._inverses.entries

    @property
    def used(self) -> int:
        return self._results.used + self._inverses.used

    @property
    def bound(self) -> int:
        return megabytes("BOP_CACHE_MB", DEFAULT_MEGABYTES) if self.limit is None else self.limit

    def get(self, key: Hashable, compute: Callable[[], T], inverse: bool = False) -> T:
        """The value kept under `key`, computed now if there is none.

        One thread computes it while others that want it wait, and are told of its progress. If that thread
        is stopped or fails, one of them takes over.
        """
        shelf = self._inverses if inverse else self._results
        while True:
            with self._lock:
                if key in shelf.entries:
                    shelf.entries.move_to_end(key)
                    return shelf.entries[key][0]
                flight = self._flights.get(key)
                if flight is None:
                    flight = self._flights[key] = _Flight()
                    break
            wait(flight.ended, flight.tracker)
            if flight.values:
                return flight.values[0]
        try:
            limit, value = self.bound, compute()
            flight.values.append(value)
            size = size_of(value) + 500
            with self._lock:
                shelf.used += size - shelf.entries.pop(key, (None, 0))[1]
                shelf.entries[key] = value, size
                while self.used > limit and self._drop_one(limit, sparing=shelf):
                    pass
            return value
        finally:
            with self._lock:
                del self._flights[key]
            flight.ended.set()

    def peek(self, key: Hashable) -> Any:
        """The result kept under `key`, or None."""
        return self._results.entries.get(key, (None,))[0]

    def clear(self) -> None:
        with self._lock:
            for shelf in (self._results, self._inverses):
                shelf.entries.clear()
                shelf.used = 0

    def _drop_one(self, limit: int, sparing: _Shelf) -> bool:
        shelves = self._inverses, self._results
        for shelf in shelves[::-1] if self._results.used > _RESULTS_SHARE * limit else shelves:
            if len(shelf.entries) > (shelf is sparing):
                shelf.used -= shelf.entries.popitem(last=False)[1][1]
                return True
        return False


def size_of(value: Any) -> int:
    """The bytes that `value` holds, following its attributes and items."""
    if isinstance(value, pd.DataFrame | pd.Series | pd.Index):
        return int(np.sum(value.memory_usage(deep=len(value) < 10_000)))
    if hasattr(value, "nbytes"):
        return int(value.nbytes)
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return sys.getsizeof(value) + sum(map(size_of, value))
    if hasattr(value, "__dict__") and not callable(value):
        return size_of(vars(value))
    return sys.getsizeof(value)


CACHE = Cache()


def clear_cache() -> int:
    """Free the inverses and results that are kept between calls. No result depends on them.

    Returns
    -------
    int
        About how many bytes were freed.

    Examples
    --------
    >>> import bop
    >>> values = bop.betweenness(bop.load_dataset("karate"))
    >>> clear_cache() > 0, clear_cache()
    (True, 0)
    """
    used = CACHE.used
    CACHE.clear()
    return used
