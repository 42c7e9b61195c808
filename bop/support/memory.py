"""Refuse work that cannot fit in memory, before the system kills the whole process for it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

import psutil

from bop.errors import InputError

_SMALL = 100 * 10**6  # Less than this is not worth asking the system about.
_ROOT = Path("/")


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
    limits += _left_by_control_groups()
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        if (most := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            limits.append(most - process.memory_info().vms)
    return max(min(limits), 0)


def _left_by_control_groups() -> Iterator[int]:
    """What each Linux control group around this process still allows, from its own up to the root.

    A container may see only its own group, as the root, so folders that do not exist are passed over.
    """
    try:
        memberships = (_ROOT / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for _, controllers, path in (line.split(":", 2) for line in memberships):
        if controllers and "memory" not in controllers.split(","):
            continue
        # Version 1 has a tree for each controller, and other names.
        tree, limit, used = ("memory", "limit_in_bytes", "total_rss") if controllers else ("", "max", "anon")
        own = PurePosixPath(path.lstrip("/"))
        for group in (own, *own.parents):
            folder = _ROOT / "sys/fs/cgroup" / tree / group
            with suppress(OSError, ValueError, KeyError):  # It has no limit, or that is "max".
                usage = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
                yield int((folder / f"memory.{limit}").read_text()) - int(usage[used])
