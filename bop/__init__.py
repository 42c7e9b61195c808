"""Semi-supervised classification on graphs with the bag of paths.

The public names, listed in `bop.public`, load on first use. That takes a second or two, which `bop --help`
should not wait for.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from bop.moved import MOVED, FormerPaths

__version__ = "1.4.0"

sys.meta_path.insert(0, FormerPaths())  # First, or a moved package's files would be loaded a second time.

if TYPE_CHECKING:
    from bop.public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if name in MOVED:
            return import_module(f"bop.{name}")
        if name == "__all__" or not name.startswith("_"):
            public = import_module("bop.public")
            globals().update({each: getattr(public, each) for each in ("__all__", *public.__all__)})
        if name not in globals():
            raise AttributeError(f"module 'bop' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
