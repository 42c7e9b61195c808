"""One cache for everything that is costly to compute, bounded in bytes.

Keys name content (a graph's fingerprint, a parameter), so an entry can only be reached by a caller who
already holds what it was computed from. `BOP_CACHE_MB` sets the bound.
"""

import os
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from bop.errors import InputError

T = TypeVar("T")

DEFAULT_MEGABYTES = 1000


class Cache:
    """Keeps the most recently used values, and always the very last one however large."""

    def __init__(self, limit: int | None = None) -> None:
        self.limit = limit
        self.used = 0
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._entries

    def get(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The value kept under `key`, computed now if there is none."""
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return self._entries[key][0]
        limit = _configured_limit() if self.limit is None else self.limit
        value = compute()
        size = size_of(value) + 500
        with self._lock:
            self.used += size - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = value, size
            while self.used > limit and len(self._entries) > 1:
                self.used -= self._entries.popitem(last=False)[1][1]
        return value

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self.used = 0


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


def _configured_limit() -> int:
    text = os.environ.get("BOP_CACHE_MB") or str(DEFAULT_MEGABYTES)
    if not text.isdecimal():
        raise InputError(f"BOP_CACHE_MB must be a whole number of megabytes, not {text!r}.")
    return int(text) * 10**6


CACHE = Cache()
