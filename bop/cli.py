"""The `bop` command's entry point. It imports nothing slow until it is ready for Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    # A KeyboardInterrupt inside a compiled module's import can come out as any error, or be swallowed.
    guard = threading.current_thread() is threading.main_thread()
    guard = guard and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if guard:
        signal.signal(signal.SIGINT, _leave)
    try:
        from bop.commands import execute
    finally:
        if guard:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return execute(list(sys.argv[1:] if argv is None else argv))
    except KeyboardInterrupt:
        print("bop: Interrupted.", file=sys.stderr)
        return 130


def _leave(*_: object) -> None:
    os.write(2, b"bop: Interrupted.\n")
    os._exit(130)


if __name__ == "__main__":
    sys.exit(main())
