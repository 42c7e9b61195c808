"""A label belongs to its node, whatever that is called in another reading or a revised file."""

import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from bop.dashboard.state import saving, upload
from bop.dashboard.state.desk import Desk
from bop.work import revisions, store
from bop.work.changes import Changes
from bop.work.model import Edits, File, Source, Work
from bop.work.piece import Piece

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")

TABLE = pd.DataFrame(
    np.random.default_rng(0).normal(size=(40, 3)).round(3), columns=["length", "width", "mass"]
)


def work(content, name="file.csv", label_file=None, **parts):
    files = {"graph": File(name, content if isinstance(content, bytes) else content.encode())}
    files |= {"labels": File("labels.csv", label_file.encode())} if label_file else {}
    return Work(Source(("upload", files["graph"].digest), files), Edits(**parts))


def gml(names):
    nodes = "".join(f'node [ id {id} label "{name}" ]\n' for id, name in enumerate(names))
    edges = "".join(f"edge [ source {id} target {id + 1} ]\n" for id in range(len(names) - 1))
    return f"graph [\n{nodes}{edges}]"


def edge_list(graph):
    return "source,target\n" + "".join(f"{a + 1},{b + 1}\n" for a, b in graph.edges)


@pytest.mark.parametrize(
    "revised",
    [
        TABLE.drop(0),
        TABLE.drop(19),
        TABLE[::-1],
        TABLE.iloc[[39, *range(39)]].assign(extra=TABLE["mass"] ** 2),
    ],
    ids=["first deleted", "labelled one deleted", "reversed", "moved, with a new column"],
)
def test_rows_without_ids_keep_their_labels(revised):
    labels = {str(row + 1): f"row {row}" for row in (5, 19, 30)}
    found = revisions.carried(
        work(TABLE.to_csv(index=False), labels=labels), work(revised.to_csv(index=False))
    )
    expected = {str(place + 1): f"row {row}" for place, row in enumerate(revised.index) if row in (5, 19, 30)}
    assert found.work.edits.labels == expected and found.gone == ([] if 19 in revised.index else ["20"])


def test_a_label_file_that_goes_by_row_numbers_stays_behind_once_they_shift():
    old = work(TABLE.to_csv(index=False), label_file="node,class\n3,x\n9,y\n")
    shifted, longer = (
        work(each.to_csv(index=False)) for each in (TABLE.drop(0), pd.concat([TABLE, TABLE[:1] + 1]))
    )
    assert "labels" in revisions.carried(old, longer).work.source.files
    found = revisions.carried(old, shifted)
    assert "labels" not in found.work.source.files and "rows' numbers" in found.refusal


def test_a_matrix_without_names_whose_rows_have_moved_is_not_guessed_at():
    def matrix(values):
        np.savetxt(text := io.StringIO(), values, "%d", ",")
        return text.getvalue()

    whole = nx.to_numpy_array(nx.karate_club_graph())
    old = work(matrix(whole), labels={"33": "x"})
    found = revisions.carried(old, work(matrix(np.delete(np.delete(whole, 30, 0), 30, 1))))
    assert found.work.edits.labels == {} and "only positions" in found.refusal
    for order in ([*range(24), *range(25, 34), 24], [*range(9), 12, 10, 11, 9, *range(13, 34)]):
        found = revisions.carried(old, work(matrix(whole[order][:, order])))
        assert found.work.edits.labels == {} and "only positions" in found.refusal
    whole[0, 1] = whole[1, 0] = 0
    assert revisions.carried(old, work(matrix(whole))).work.edits.labels == {"33": "x"}


def test_shared_numbers_make_no_revision_but_shared_edges_do():
    one, other = (nx.gnm_random_graph(30, 90, seed) for seed in range(2))
    old = work(edge_list(one), labels={"4": "x"})
    assert revisions.carried(old, work(edge_list(other))) is None
    one.remove_edges_from(list(one.edges)[:10])
    assert revisions.carried(old, work(edge_list(one))).work.edits.labels == {"4": "x"}


def test_work_follows_a_revision_that_makes_the_names_ambiguous():
    old = work(gml("abcde"), "g.gml", labels={"b": "x", "e": "y"}, changes=Changes(weights={("a", "e"): 2.0}))
    found = revisions.carried(old, work(gml("abcdea"), "g.gml")).work
    assert (found.edits.labels, found.edits.changes.weights) == ({"1": "x", "4": "y"}, {("0", "4"): 2.0})


def test_labels_edits_and_the_pin_follow_a_change_of_names_and_back():
    file = File("g.gml", gml(["3", "2", "1", "0"]).encode())
    desk = upload.receive_graph(Desk(), file)
    desk = desk.with_piece_changed(desk.upload, Piece.giving, ["3"], "first")
    desk = desk.with_report({"on": desk.token, "edit": {"do": "delete", "node": "1"}, "pin": True})
    by_ids = upload.choose(desk, file, {"name_attribute": False})
    found = by_ids.piece().work
    assert (found.edits.labels, found.edits.changes.dropped, found.pinned.labels) == (
        {"0": "first"},
        ("2",),
        {"0": "first"},
    )
    assert upload.choose(by_ids, file, {"name_attribute": None}).piece().work == desk.piece().work


def test_labels_follow_a_change_of_names_in_work_that_has_no_history():
    file = File("g.gml", gml(["3", "2", "1", "0"]).encode())
    desk = upload.receive_graph(Desk(), file)
    desk = desk.with_piece(replace(desk.piece().giving(["3"], "first"), earlier=()))
    assert upload.choose(desk, file, {"name_attribute": False}).piece().work.edits.labels == {"0": "first"}


def test_a_late_choice_does_not_touch_the_next_file():
    first, second = File("a.csv", b"from,to\na,b\n"), File("b.csv", b"from,to\nc,d\n")
    desk = upload.receive_graph(upload.receive_graph(Desk(), first), second)
    assert (
        upload.choose(desk, first, {"directed": True})
        == desk
        != upload.choose(desk, second, {"directed": True})
    )


def test_ids_that_count_the_rows_are_ids_until_the_rows_are_numbered_anew():
    def with_ids(table):
        return work(table.set_axis(range(1, len(table) + 1)).to_csv(index_label="id"))

    old, corrected = replace(with_ids(TABLE), edits=Edits({"17": "x"})), TABLE.copy()
    corrected.iloc[16, 0] += 0.1
    for table, node in [(corrected, "17"), (TABLE * 10, "17"), (TABLE.drop(3), "16")]:
        assert revisions.carried(old, with_ids(table)).work.edits.labels == {node: "x"}


RING, STAR = (
    File(f"{name}.csv", edge_list(graph).encode())
    for name, graph in [("ring", nx.cycle_graph(8)), ("star", nx.star_graph(7))]
)
OURS, THEIRS, FIXED = (
    File(f"{name}.csv", f"node,class\n1,{name}\n5,b\n9,b\n".encode()) for name in ("ours", "theirs", "fixed")
)


def given(*files, desk=None):
    desk = desk or Desk()
    for file in files:
        if file.content.startswith(b"source"):
            desk = upload.receive_graph(saving.recalled(desk, ("upload", file.digest), "me"), file)
        else:
            desk = upload.receive_labels(desk, upload.shown_graph(desk), file)
        desk = saving.saved(desk, "me")[0]
    return desk


def test_a_node_that_comes_back_has_its_label_again():
    desk = given(RING, OURS)
    desk = desk.with_piece_changed(desk.upload, Piece.giving, ["9"], "mine")
    without = upload.use_labels_of(desk, RING, Source(desk.upload))
    assert "9" in desk.graph().nodes and "9" not in without.graph().nodes
    back = upload.use_labels_of(without, RING, desk.piece().work.source).piece()
    assert back.work == desk.piece().work and back.earlier


def test_a_known_graph_keeps_its_own_label_file():
    desk = given(STAR, THEIRS, RING, OURS, FIXED, STAR)
    assert [desk.piece(("upload", each.digest)).work.source.files["labels"] for each in (STAR, RING)] == [
        THEIRS,
        FIXED,
    ]


def test_a_deleted_upload_that_is_given_again_is_saved_anew():
    desk = given(RING)
    store.delete(desk.piece().saved.id, "me")
    assert [given(RING, desk=desk).piece().saved.id] == [each.id for each in store.recent("me")]


def test_the_offer_of_earlier_work_lasts_until_it_is_answered():
    refused = File("refused.csv", b"source,target,weight\n1,2,-1\n2,3,1\n")
    desk = given(RING, refused).put(revised=False)
    desk = saving.saved(upload.choose(desk, refused, {"weight": False}), "me")[0]
    new, old = desk.upload, ("upload", RING.digest)
    assert new != old and desk.with_graph(old).with_graph(new).settings.revised
    answered = saving.saved(desk.put(revised=False), "me")[0]
    assert not answered.with_graph(old).with_graph(new).settings.revised
