"""A process that does runs of a batch. Ctrl-C is for its parent, so this module imports nothing slow."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_batch: list[Any] = []


def start(pickled_batch: bytes) -> None:
    """Ignore Ctrl-C, and only then unpickle the batch, since that loads NumPy and takes a while."""

    def leave_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_parent, daemon=True).start()
    _batch.append(pickle.loads(pickled_batch))
    from threadpoolctl import threadpool_limits

    threadpool_limits(1)


def work(unit: tuple[str, float, int]) -> list[list]:
    return _batch[0].rows(unit)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C while workers start. They inherit the block, so are silent from the first moment."""
    if not hasattr(signal, "pthread_sigmask") or threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.signal(signal.SIGINT, handler)
    if held:
        signal.raise_signal(signal.SIGINT)
