"""The web page's tables, its limits, and the ways to ask for it. `tests/browser/` opens it."""

import base64
import gzip
import html
import json
import re

import hopeless
import networkx as nx
import pytest
from apps import bars, frame_of, opened, press, said

import bop
from bop.commands import execute
from bop.viewer.export import study_for
from bop.viewer.offline import tables
from bop.work import archive
from bop.work.changes import Changes
from bop.work.model import Edits, Source, Work

FEW = {0: "a", 9: "b"}


def tables_of(page):
    """Its first table, with the parts of each frame looked up."""
    course = json.loads(gzip.decompress(base64.b64decode(re.search(r'id="tables">(.*?)<', page)[1])))
    table = course["tables"][0]
    for frame in table["frames"].values():
        frame |= {
            each: {name: course["parts"][at] for name, at in frame[each].items()}
            for each in ("paint", "rest")
        }
    return table | course["openings"][0] | {"parts": course["parts"]}


@hopeless.LOPSIDED
def test_footballs_page_is_small_and_has_the_dashboards_frames():
    page = bop.to_html(bop.load_dataset("football"), seed=2)
    found = tables_of(page)
    assert len(page.encode()) < 8e6 and len(found["frames"]) == (25 + 8) * 11
    assert not re.search(r"""(src|href)=["'](?!data:)""", page) and "the hidden labels too" in page
    app, own = opened(graph="football", seed=2, theta=2, rate=30), found["frames"]["BoP|19|30"]
    assert own["paint"] == frame_of(app)["paint"]
    shown = own["rest"]["bars"]
    assert dict(re.findall(r'data-method="(.*?)".*?bop-score">(.*?)<', shown)) == bars(app)


@pytest.mark.parametrize(
    ("size", "thetas", "rates"), [(300, 25, 11), (301, 9, 5), (2500, 5, 3), (5000, 3, 1)]
)
def test_a_larger_graph_gets_fewer_stops_and_says_so(size, thetas, rates):
    study = study_for(bop.planted_partition(size))
    assert [len(each) for each in tables.stops(study)] == [thetas, rates]
    assert f"{thetas} values of θ" in tables.offer(study) and ("fewer" in tables.offer(study)) == (size > 300)
    assert 0.37 in tables.stops(study.at(0.37, 13))[0] and 13 in tables.stops(study.at(0.37, 13))[1]


@pytest.mark.parametrize(
    ("graph", "keywords", "cause"),
    [
        (nx.path_graph(5001), {}, "up to 5,000 nodes"),
        (nx.path_graph(10), {"rate": 10}, "from 0.01 to 1"),
        (nx.path_graph(10), {"theta": 0}, "above 0"),
        (nx.path_graph(10), {"method": "DW1-script"}, "but not DW1-script"),
        (nx.path_graph(10), {"labels": FEW, "wrong": 0.1}, "every node has a class"),
    ],
)
def test_what_cannot_be_exported_is_refused_with_its_cause(graph, keywords, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.to_html(graph, **keywords)


def test_labels_take_the_place_of_the_graphs_own():
    graph = bop.as_graph(nx.path_graph(10), labels=dict.fromkeys(range(10), "secret"))
    found = tables_of(bop.to_html(graph, FEW))
    assert "secret" not in json.dumps(found) and found["sliders"]["BoP"]["share"] is None


def test_a_notebook_gets_the_same_page():
    shown = bop.explore(nx.path_graph(10), FEW, title='"<b>')._repr_html_()
    assert html.unescape(re.search(r'(?s)srcdoc="(.*?)"', shown)[1]) == bop.to_html(
        nx.path_graph(10), FEW, title='"<b>'
    )


def test_the_command_exports_saved_work_with_its_edits(tmp_path, capsys):
    changes = Changes(tuple("123"), weights={("1", "2"): 1.0, ("2", "3"): 4.0})
    work, page = tmp_path / "mine.bopwork", tmp_path / "lesson.html"
    work.write_bytes(
        archive.pack(
            Work(Source(("blank",)), Edits(labels={"1": "x", "3": "y"}, changes=changes)), {"theta": "2"}
        )
    )
    assert execute(["export", str(work), "-o", str(page), "--method", "hf"]) == 0
    found = tables_of(page.read_text(encoding="utf-8"))
    assert (found["theta"], found["method"], found["frames"]["HF|answer|"]["paint"]["tone"]) == (
        2,
        "HF",
        [0, 1, 1],
    )
    assert found["frames"]["BoP|0|"]["paint"]["note"] == "Edited: 3 nodes added, 2 edges drawn."
    assert execute(["export", "karate", "-o", str(tmp_path / "lesson.csv")]) == 1
    assert "end its name in .html" in capsys.readouterr().err


def test_explore_warns_before_it_saves_the_page():
    app = press(
        opened(upload=bop.as_graph(nx.relabel_nodes(nx.path_graph(10), str), labels={"0": "a"})), "Web page"
    )
    assert "the hidden labels too" in app.warning[-1].value and "25 values of θ" in said(app)
