"""The methods in a user's Python file. Only whoever starts the program can name one."""

import hashlib
import inspect
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from types import ModuleType
from typing import Any

from bop.classifiers.method import BuiltIn, Method
from bop.errors import InputError, MethodError

VARIABLE = "BOP_PLUGIN"
_ONE_AT_A_TIME = threading.RLock()
_loading: set[Path] = set()


def plugged_in() -> list[tuple[Method, ...] | InputError]:
    """The methods, or else the fault, of each file that the variable lists as PATH does. Each is run once."""
    paths = [
        Path(name).expanduser().resolve() for name in os.environ.get(VARIABLE, "").split(os.pathsep) if name
    ]
    # A file that calls the library while it loads does not see its own methods yet.
    with _ONE_AT_A_TIME:
        return [_loaded(path) for path in dict.fromkeys(paths) if path not in _loading]


@cache
def _loaded(path: Path) -> tuple[Method, ...] | InputError:
    _loading.add(path)
    try:
        return _methods(path)
    except InputError as error:
        return error
    finally:
        _loading.discard(path)


def _methods(path: Path) -> tuple[Method, ...]:
    """The file's `Method` objects, and its own public functions of (adjacency, y) that none wraps."""
    if not path.is_file():
        raise InputError(f"There is no plugin file {path}.")
    module, version = _run(path)
    values = [value for name, value in vars(module).items() if not name.startswith("_")]
    methods = [each for each in values if isinstance(each, Method) and not isinstance(each, BuiltIn)]
    wrapped = [method.function for method in methods]
    own = [each for each in values if inspect.isfunction(each) and each.__module__ == module.__name__]
    methods += [Method(each.__name__, each) for each in own if each not in wrapped and _classifies(each)]
    if not methods:
        raise InputError(
            f"The plugin {path.name} has no bop.Method, and no public function of (adjacency, y)."
        )
    return tuple(replace(method, version=version) for method in dict.fromkeys(methods))


def _run(path: Path) -> tuple[ModuleType, str]:
    """The module, and a digest of the file and of those beside it that it has imported."""
    name, source = f"bop_plugin_{hashlib.sha256(bytes(path)).hexdigest()[:8]}", path.read_bytes()
    spec = spec_from_loader(name, SourceFileLoader(name, str(path)))
    assert spec is not None
    sys.modules[name] = module = module_from_spec(spec)
    known = set(sys.modules)
    sys.path.append(str(path.parent))  # As for a script, the files beside it can be imported.
    try:
        # From its text: cached bytecode would miss an edit that kept the file's size and second.
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise MethodError(f"The plugin {path.name} failed with {type(error).__name__}: {error}") from error
    files = (getattr(sys.modules[each], "__file__", None) for each in sorted(set(sys.modules) - known))
    beside = [Path(file).read_bytes() for file in files if file and Path(file).parent == path.parent]
    return module, hashlib.sha256(b"".join([source, *beside])).hexdigest()[:16]


def _classifies(function: Callable[..., Any]) -> bool:
    parameters = inspect.signature(function).parameters.values()
    required = [each for each in parameters if each.default is each.empty and each.kind <= each.KEYWORD_ONLY]
    return [each.name for each in required if each.kind != each.VAR_POSITIONAL] == ["adjacency", "y"]
