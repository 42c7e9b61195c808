"""Saved work keeps its plan, so that no later guess can change its graph."""

import io
import json
import zipfile

import pytest
from apps import on_screen, opened, session_of, upload

from bop.io.plan import Verdict
from bop.support.cache import CACHE
from bop.work import archive, reading, store
from bop.work.model import File, Source, Work

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")

EDGES = b"from,to,calls,minutes\na,b,1,5\nb,c,2,6\nc,d,3,9\n"


def weights(work):
    return sorted(set(reading.read(work.source).graph.adjacency.data))


def test_a_later_guess_changes_no_saved_graph(monkeypatch):
    app = upload(opened("Upload"), "graph", "calls.csv", EDGES)
    piece = session_of(app).desk.piece()
    packed = archive.pack(piece.work, {})
    assert store.load(piece.saved.id)[0].work.source.options == archive.unpack(packed)[0].source.options == {}
    monkeypatch.setattr("bop.io.planning.roles.judge_weight", lambda *_: Verdict("minutes"))
    CACHE.clear()
    assert weights(piece.work) == [5, 6, 9]
    assert weights(archive.unpack(packed)[0]) == [1, 2, 3]
    assert sorted(set(on_screen(opened(graph="upload", work=piece.saved.id)).data.adjacency.data)) == [
        1,
        2,
        3,
    ]
    CACHE.clear()


@pytest.mark.parametrize(
    ("content", "nodes", "edges", "classes"),
    [
        (b"from,to,calls\na,b,1\nb,c,2\nc,a,4\nTotal,a,7", 3, 3, []),
        (b'"from","to"\n"a","b"\n"b",NA', 3, 2, []),
        (b"from,to,from_class,to_class\na,b,x,x\nb,c,x,y\nc,d,y,y", 4, 3, []),
        (b"from,to,amount\na,b,1000\nb,c,1200\nc,d,1300\nd,e,1700", 5, 4, []),
        (b"a b:1 c:1\nb a:1 c:1\nc a:1 b:1\nd a:1 b:1", 6, 4, []),
    ],
)
def test_work_of_format_2_opens_as_release_1_2_0_read_it(content, nodes, edges, classes):
    file = File("old.txt", content)
    record = Work(Source(("upload", file.digest), {"graph": file})).record() | {"format": 2, "link": {}}
    del record["plan"], record["plan_fits"]
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as written:
        written.writestr("bop-work.json", json.dumps(record))
        written.writestr("files/graph", content)
    work = archive.unpack(packed.getvalue())[0]
    graph = reading.read(work.source).graph
    assert (len(graph), graph.edge_count, graph.classes) == (nodes, edges, classes)
    assert graph.adjacency.max() < 1000 and work.source.plan
