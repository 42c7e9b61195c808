"""Refuse work that cannot fit in memory, before the system kills the whole process for it."""

from contextlib import suppress
from pathlib import Path

import psutil

from bop.errors import InputError

_SMALL = 100 * 10**6  # Less than this is not worth asking the system about.
_CONTAINER = Path("/sys/fs/cgroup")


def check_memory(needed: float, what: str) -> None:
    """`needed` is about the most bytes that the work holds at once, and `what` starts the message."""
    if needed > _SMALL and needed > (free := free_bytes()):
        raise InputError(
            f"{what} needs about {needed / 1e9:.1f} GB of memory on this graph, and {free / 1e9:.1f} GB is "
            "free. Use a subgraph, fewer classes or features, or a larger machine."
        )


def free_bytes() -> int:
    """What the machine has available, or less if a container or `ulimit -v` allows less."""
    limits = [psutil.virtual_memory().available]
    with suppress(OSError, ValueError, KeyError):  # There is no container, or its limit is "max".
        usage = dict(line.split() for line in (_CONTAINER / "memory.stat").read_text().splitlines())
        limits.append(int((_CONTAINER / "memory.max").read_text()) - int(usage["anon"]))
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        if (most := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            limits.append(most - process.memory_info().vms)
    return max(min(limits), 0)
