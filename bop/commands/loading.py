"""Import the slow libraries only once a command needs them, and in a way that Ctrl-C can stop."""

import os
import pkgutil
import signal
import threading
from typing import Any


def load(name: str) -> Any:
    """What `name`, written as "module:attribute", stands for."""
    # A KeyboardInterrupt inside a compiled module's import can come out as any error, or be swallowed.
    guard = threading.current_thread() is threading.main_thread()
    guard = guard and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if guard:
        signal.signal(signal.SIGINT, _leave)
    try:
        return pkgutil.resolve_name(name)
    finally:
        if guard:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _leave(*_: object) -> None:
    os.write(2, b"bop: Interrupted.\n")
    os._exit(130)
