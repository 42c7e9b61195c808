"""Programs written for 1.2.0 keep working, and the work that its dashboard saved opens whole."""

import importlib
import json
import shutil
from pathlib import Path
from urllib.parse import parse_qsl

import pytest
from apps import on_screen, opened, upload

from bop.work import store

SAVED = Path(__file__).with_name("1.2.0")
WORKS = json.loads((SAVED / "expected.json").read_text(encoding="utf-8"))["works"]
HIDDEN = {"karate-edited": ["1"]}

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")


def assert_shows(app, name):
    study, expected = on_screen(app), WORKS[name]
    graph, arcs = study.data, study.data.adjacency.tocoo()
    ends = zip(graph.nodes[arcs.row], graph.nodes[arcs.col], arcs.data, strict=True)
    assert not app.error
    assert sorted([a, b, weight] for a, b, weight in ends if a < b) == expected["edges"]
    known = study.known.where(study.known.notna(), graph.labels)  # With those that were hidden by hand
    assert known.dropna().to_dict() == expected["known"]
    assert [node for node, label in study.given.items() if label is None] == HIDDEN.get(name, [])
    assert study.by("HF").result.labels.to_dict() == expected["classes"]
    assert (study.pinned is not None) == ("pin=" in expected["query"])


@pytest.mark.parametrize("name", WORKS)
def test_a_saved_link_shows_what_it_did(name):
    store.path().parent.mkdir()
    shutil.copy(SAVED / "work.sqlite3", store.path())
    assert_shows(opened(**dict(parse_qsl(WORKS[name]["query"].removeprefix("?")))), name)


@pytest.mark.parametrize("name", WORKS)
def test_a_saved_file_opens_whole(name):
    content = (SAVED / f"{name}.bopwork").read_bytes()
    assert_shows(upload(opened("Upload"), "graph", f"{name}.bopwork", content), name)


def test_every_module_can_be_imported():
    names = (SAVED / "modules.txt").read_text(encoding="utf-8").split()
    assert all(map(importlib.import_module, names)) and len(names) > 200
