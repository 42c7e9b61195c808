"""The direction of imports, and the examples in docstrings."""

import ast
import doctest
import importlib
import subprocess
import sys

import pytest

from bop.catalogue.datasets import HOME

LAYERS = [
    *("cli", "commands", "dashboard", "figures", "evaluation", "classification", "classifiers", "paths"),
    *("linalg", "catalogue", "io", "convert", "graph", "limits", "cache", "progress", "moved", "errors"),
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


def test_a_package_imports_only_from_those_below_it():
    # The bare `bop` reaches up to `evaluation`.
    needs = {"streamlit": "dashboard", "plotly": "figures", "bop": "figures"}
    faults = []
    for module, source in MODULES.items():
        for name in imports(source):
            first, _, rest = name.partition(".")
            needed = rest.split(".")[0] if first == "bop" and rest else needs.get(first, "errors")
            if LAYERS.index(needed) < LAYERS.index(module.split(".")[1]):
                faults.append((module, name))
    assert len(MODULES) > 50 and faults == []


def test_the_library_loads_neither_streamlit_nor_plotly():
    code = "import sys, bop, bop.cli; print(sorted({'streamlit', 'plotly'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=HOME, text=True).strip() == "[]"


@pytest.mark.parametrize("module", [module for module, source in MODULES.items() if ">>>" in source])
def test_examples_in_docstrings(module):
    outcome = doctest.testmod(importlib.import_module(module))
    assert outcome.attempted and not outcome.failed
