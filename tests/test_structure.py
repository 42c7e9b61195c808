"""The direction of imports, and the examples in docstrings."""

import ast
import doctest
import importlib
import inspect
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

import bop
from bop.catalogue.datasets import HOME

LAYERS = [
    "sklearn",
    "cli",
    "commands",
    "dashboard",
    "public",
    "viewer",
    "work",
    "figures",
    "evaluation",
    "classification",
    "classifiers",
    "paths",
    "linalg",
    "catalogue",
    "io",
    "graph",
    "support",
    "moved",
    "errors",
    "__version__",
]
MODULES = {
    ".".join(path.relative_to(HOME).with_suffix("").parts): path.read_text(encoding="utf-8")
    for path in sorted((HOME / "bop").rglob("[a-z]*.py"))
}


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer(name):
    """The place of the most specific layer that holds a module or name. The bare `bop` is `public`."""
    inside = [each for each in LAYERS if f"{name}.".startswith(f"bop.{each}.")]
    return LAYERS.index(max(inside, key=len, default="public"))


def test_a_package_imports_only_from_those_below_it():
    needs = {"streamlit": "bop.dashboard", "starlette": "bop.dashboard", "plotly": "bop.figures"}
    needs["sklearn"] = "bop.sklearn"
    faults = []
    for module, source in MODULES.items():
        for name in imports(source):
            first = name.partition(".")[0]
            if layer(name if first == "bop" else needs.get(first, "bop.errors")) < layer(module):
                faults.append((module, name))
    assert len(MODULES) > 50 and faults == []


def test_no_pattern_repeats_a_group_possessively():
    """Before 3.11.5, as on Debian 12, Python matches those wrongly. An atomic group does the same job."""
    assert [module for module, source in MODULES.items() if re.search(r"(?<!\\)\)[*+?]\+", source)] == []


def test_the_library_loads_neither_streamlit_nor_plotly():
    code = "import sys, bop.public, bop.commands.check, bop.commands.subcommands, bop.commands.work; "
    code += "print(sorted({'streamlit', 'plotly'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=HOME, text=True).strip() == "[]"


@pytest.mark.parametrize("module", [module for module, source in MODULES.items() if ">>>" in source])
def test_examples_in_docstrings(module):
    outcome = doctest.testmod(importlib.import_module(module))
    assert outcome.attempted and not outcome.failed


def test_public_functions_document_their_arguments_their_result_and_an_example():
    functions = [getattr(bop, name) for name in bop.__all__] + [bop.io.read.inspect_graph]
    for kind in (bop.Graph, bop.Result):
        functions += [getattr(kind, name) for name in vars(kind) if not name.startswith("_")]
    for function in filter(inspect.isroutine, functions):
        if not callable(function):
            continue
        text = inspect.getdoc(function)
        listed = text.partition("Parameters\n---")[2].partition("Returns\n---")[0]
        names = set(inspect.signature(function).parameters) - {"self", "options"}
        assert [name for name in names if name not in listed] == [], function
        assert "Returns\n---" in text and ">>>" in text.partition("Examples\n---")[2], function


def test_no_modules_import_each_other_in_a_circle():
    needs = {
        module: {name.rpartition(".")[0] if name not in MODULES else name for name in imports(source)}
        & MODULES.keys()
        for module, source in MODULES.items()
    }
    assert len(list(TopologicalSorter(needs).static_order())) == len(MODULES)
