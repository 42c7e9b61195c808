"""Programs written for 1.1.0 keep working, and the work that its dashboard saved opens whole."""

import importlib
import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qsl

import pandas as pd
import pytest
from apps import on_screen, opened, said, upload

import bop
from bop.catalogue.datasets import HOME
from bop.work import archive, store

SAVED = Path(__file__).with_name("1.1.0")
EXPECTED = json.loads((SAVED / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def released_store():
    store.path().parent.mkdir()
    shutil.copy(SAVED / "dashboard.sqlite3", store.path())


def assert_shows(app, shows):
    study = on_screen(app)
    assert not app.error and shows["sidebar"] in said(app)
    assert study.classes == shows["legend_classes"]
    assert study.revealed.dropna().to_dict() == shows["revealed_labels"]


@pytest.mark.parametrize("link", EXPECTED["links"], ids=lambda link: link["name"])
def test_a_saved_link_shows_what_it_did(link):
    parameters = dict(parse_qsl(link["query"].removeprefix("?")))
    work = store.load(parameters["work"])[0].work
    assert (work.source.options, work.edits.labels, work.edits.renames) == (
        link["options"],
        link["hand_labels"],
        link["renames"],
    )
    app = opened(**parameters)
    assert_shows(app, link["shows"])
    if "every_node_csv" in link:
        study, saved = on_screen(app), pd.read_csv(SAVED / link["every_node_csv"], dtype={"node": str})
        table = study.result.table(bop.betweenness(study.graph, study.theta))
        pd.testing.assert_frame_equal(table[saved.columns], saved, check_dtype=False, rtol=1e-9)


def test_a_saved_file_opens_whole():
    content, record = (SAVED / "village.bopwork").read_bytes(), EXPECTED["bopwork"]["record"]
    work, link = archive.unpack(content)
    assert link == record["link"]
    assert {key: work.record()[key] for key in record.keys() - {"format", "link"}}.items() <= record.items()
    assert_shows(upload(opened("Upload"), "graph", "village.bopwork", content), EXPECTED["bopwork"]["shows"])


def test_a_browser_still_has_its_recent_work():
    recent = EXPECTED["recent_work"]
    entries = store.recent(recent["test_cookie"]["bop_browser"])
    assert [f"{each.title} · {each.labels} labels" for each in entries] == recent["lists"]


def test_every_module_of_the_library_can_be_imported():
    names = (SAVED / "modules.txt").read_text(encoding="utf-8").split()
    assert all(map(importlib.import_module, names)) and len(names) > 100
    code = "import bop; bop.cache.CACHE, bop.limits.EXACT_NODES, bop.graph.Graph, bop.convert.as_graph"
    subprocess.run([sys.executable, "-c", code], cwd=HOME, check=True)


def test_pickles_find_their_classes():
    named = b"(cbop.graph\nGraph\ncbop.classification.result\nResult\nt."
    assert pickle.loads(named) == (bop.Graph, bop.Result)
