"""Independent work side by side. NumPy's loops and SciPy's sparse products let other threads run."""

import multiprocessing
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

from bop.support.progress import listen, pulse, steps

_PATIENCE = 0.05  # Seconds between two looks at whether the caller wants to stop.
_TURN = threading.Lock()  # BLAS's thread count belongs to the process, so one caller changes it at a time.


def in_threads(work: Callable[[int], None], count: int) -> None:
    """Call `work(0)` … `work(count − 1)` on as many threads as BLAS has, and BLAS on one."""
    if count == 1:
        return work(0)
    ended = threading.Event()

    def stop_if_ended(*_: object) -> None:
        if ended.is_set():
            raise CancelledError

    def stoppable(number: int) -> None:
        with listen(stop_if_ended):
            work(number)

    with _turn():
        threads = max((library["num_threads"] for library in _blas().info()), default=_processors())
        with _blas().limit(limits=1), ThreadPoolExecutor(threads) as pool:
            try:
                for future in steps([pool.submit(stoppable, number) for number in range(count)]):
                    while wait([future], _PATIENCE).not_done:
                        pulse()
                    future.result()
            finally:
                ended.set()
                pool.shutdown(cancel_futures=True)


@contextmanager
def _turn() -> Iterator[None]:
    """Hold `_TURN`. Another caller can keep it for long, so the wait tells progress and can be stopped."""
    while not _TURN.acquire(timeout=_PATIENCE):
        pulse()
    try:
        yield
    finally:
        _TURN.release()


def _processors() -> int:
    """For a BLAS that threadpoolctl cannot see, such as Apple's Accelerate. A worker process gets one."""
    if multiprocessing.parent_process():
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")
