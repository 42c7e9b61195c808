"""The work that each release saved opens whole, can be continued, and then opens again."""

import importlib
import json
import pickle
import subprocess
import sys
from urllib.parse import parse_qsl

import pytest
from apps import on_screen, opened, upload
from released.stores import HERE, STORES, install

from bop.catalogue.datasets import HOME
from bop.dashboard.state import saving, tabs
from bop.dashboard.state.desk import Desk
from bop.viewer import opening
from bop.work import archive, reading
from bop.work.model import File, Source, Work
from bop.work.piece import Piece

EXPECTED = {name: json.loads((HERE / name / "expected.json").read_text(encoding="utf-8")) for name in STORES}
WORKS = [(release, name) for release, each in EXPECTED.items() for name in each.get("works", ())]
HIDDEN = {"karate-edited": ["1"]}
ANOTHER_PROCESS = """if True:
    import pickle, sys, warnings
    from bop.dashboard.state import saving
    from bop.dashboard.state.desk import Desk
    from bop.viewer import opening
    from bop.work import archive

    warnings.simplefilter("ignore")
    for link, packed, *expected in pickle.load(sys.stdin.buffer):
        desk, lost = saving.restored(Desk(), link, "me")
        assert not lost, lost
        from_link = opening.study_of(desk.graph(), desk.settings, desk.piece())
        for study in (from_link, opening.opened(*archive.unpack(packed))):
            assert [study.data.fingerprint, study.revealed.dropna().to_dict()] == expected, link
        print("same")
"""

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")


def assert_shows(app, release, name):
    study, expected = on_screen(app), EXPECTED[release]["works"][name]
    assert not app.error and study.by("HF").result.labels.to_dict() == expected["classes"]
    assert (study.pinned is not None) == ("pin=" in expected["query"])
    if "by_hand" in expected:
        assert study.given == expected["by_hand"]
        return
    graph, arcs = study.data, study.data.adjacency.tocoo()
    ends = zip(graph.nodes[arcs.row], graph.nodes[arcs.col], arcs.data, strict=True)
    assert sorted([a, b, weight] for a, b, weight in ends if a < b) == expected["edges"]
    known = study.known.where(study.known.notna(), graph.labels)  # With those that were hidden by hand
    assert known.dropna().to_dict() == expected["known"]
    assert [node for node, label in study.given.items() if label is None] == HIDDEN.get(name, [])


def parameters(entry):
    return dict(parse_qsl(entry["query"].removeprefix("?")))


@pytest.mark.parametrize(("release", "name"), WORKS)
def test_a_saved_link_shows_what_it_did(release, name):
    install(release)
    assert_shows(opened(**parameters(EXPECTED[release]["works"][name])), release, name)


@pytest.mark.parametrize(("release", "name"), [each for each in WORKS if "/" not in each[0]])
def test_a_saved_file_opens_whole(release, name):
    content = (HERE / release / f"{name}.bopwork").read_bytes()
    assert_shows(upload(opened("Upload"), "graph", f"{name}.bopwork", content), release, name)


@pytest.mark.parametrize("owner", ["me", "another browser"])
@pytest.mark.parametrize("release", STORES)
def test_saved_work_takes_a_label_an_edit_and_an_undo_and_opens_in_another_process(release, owner):
    install(release, owner)
    links = map(parameters, EXPECTED[release].get("links") or EXPECTED[release]["works"].values())
    desks = [saving.restored(Desk(), link, "me")[0] for link in links]
    desks += [
        saving.unpacked(Desk(), File(file.name, file.read_bytes()))
        for file in (HERE / release).glob("*.bopwork")
    ]
    states = []
    for desk in desks:
        a, b = desk.graph().nodes[:2] if len(desk.graph()) else "12"
        edits = []
        for action in (
            lambda desk, a=a: desk.with_piece_changed(desk.origin(), Piece.giving, [a], f"new {len(states)}"),
            lambda desk, a=a, b=b: desk.with_report(
                {"on": desk.token, "edit": {"do": "edge", "from": a, "to": b, "weight": 77}}
            ),
            lambda desk: desk.with_report({"on": desk.token, "undo": True}),
        ):
            desk, trouble = tabs.acted(desk, action, "me")
            study, work = opening.study_of(desk.graph(), desk.settings, desk.piece()), desk.piece().work
            link = {
                name: text for name, text in desk.link().items() if name not in ("labels", "edits", "pinned")
            }
            states.append(
                (link, archive.pack(work, link), study.data.fingerprint, study.revealed.dropna().to_dict())
            )
            edits.append(work.edits)
            assert not trouble and study.revealed[a].startswith("new")
        assert edits[0] == edits[2] != edits[1]
    command = [sys.executable, "-c", ANOTHER_PROCESS]
    assert (
        subprocess.check_output(command, input=pickle.dumps(states), cwd=HOME).count(b"same")
        == len(states)
        >= 9
    )


def test_a_plan_that_belongs_to_another_choice_of_column_is_not_believed():
    """As 1.3.0 saved it after a hand label, a choice of column, the way back to the guess, and Undo."""
    files = {
        "graph": File("g.csv", b"source,target\na,b\nb,c\nc,d\n"),
        "labels": File("l.csv", b"node,class,floor\na,x,low\nb,x,high\nc,y,low\nd,y,high\n"),
    }
    record = Work(Source(("upload", files["graph"].digest), files, {}, {"class_attribute": "floor"})).record()
    contents = {file.digest: file for file in files.values()}
    for plan_fits, classes in ((True, ["high", "low"]), (None, ["x", "y"])):
        work = reading.as_saved(Work.of(record | {"plan_fits": plan_fits}, contents), record)
        assert reading.read(work.source).graph.classes == classes


@pytest.mark.parametrize("release", ["1.2.0", "1.3.0"])
def test_every_module_can_be_imported(release):
    names = (HERE / release / "modules.txt").read_text(encoding="utf-8").split()
    assert all(map(importlib.import_module, names)) and len(names) > 200
