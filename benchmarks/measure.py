"""Clocks, peak memory and tables."""

import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import pandas as pd

from bop.support.cache import CACHE


def seconds(
    work: Callable[[], object], before: Callable[[], object] = CACHE.clear, repeats: int = 5
) -> float:
    """The median time of `work`. `before` prepares each repeat, by default by emptying the cache."""
    times = []
    for _ in range(repeats):
        before()
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def peak_gigabytes(work: Callable[[], object]) -> float:
    """The peak resident memory of a new process that does `work`, the interpreter included."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_peak_after, work).result() / 1e9


def _peak_after(work: Callable[[], object]) -> int:
    work()
    if sys.platform == "linux":  # There, `getrusage` starts from the parent's peak.
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def verdict(value: float, at_most: float | None = None, at_least: float | None = None) -> str:
    if at_most is not None:
        return f"at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    return "" if at_least is None else f"at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"


def show(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    table = pd.DataFrame(list(rows), columns=columns).set_index(columns[0]).rename_axis(None)
    print(table.to_string(float_format="{:.3g}".format), flush=True)
