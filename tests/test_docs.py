"""The manual's links and example work, and the lesson's links show what it says."""

import re
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
from apps import act, bars, classes_drawn, edge, frame_of, on_screen, opened, report, said

from bop.catalogue.datasets import HOME
from bop.dashboard.page import PAGES
from bop.viewer.settings import SETTINGS

DOCS = {path: path.read_text(encoding="utf-8") for path in (HOME / "README.md", *HOME.glob("docs/*.md"))}
LESSON = re.findall(r"\((http://localhost.*?)\)", DOCS[HOME / "docs" / "lesson.md"])


def lesson(number):
    link = urlsplit(LESSON[number])
    titles = {script.stem[2:]: title for title, script in PAGES.items()}
    app = opened(titles[link.path.strip("/") or "Explore"], **dict(parse_qsl(link.query)))
    assert not app.warning and not app.error
    return app


def test_links_between_pages_lead_somewhere():
    for path, text in DOCS.items():
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            page = (path.parent / target).resolve() if target else path
            assert page.exists(), (path, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", DOCS[page].lower())
                assert anchor in [re.sub(r"[^\w -]", "", line).replace(" ", "-") for line in headings]


def test_every_link_parameter_is_documented():
    assert [name for name in SETTINGS if f"`{name}`" not in DOCS[HOME / "docs" / "dashboard.md"]] == []


def test_the_python_example_runs(capsys):
    exec(re.search(r"(?s)```python\n(.*?)```", DOCS[HOME / "docs" / "library.md"])[1], {})
    assert "RWWR" in capsys.readouterr().out


def test_lesson_on_paths():
    assert round(float(re.search(r"draws<b>(.*?)<", said(lesson(0)))[1])) == 30
    assert re.search(r"<td>97</td>\s*</tr>", said(lesson(1)))


def test_lesson_on_cutting_an_edge():
    def sizes(app):
        return pd.Series(frame_of(app)["paint"]["size"], on_screen(app).graph.nodes)

    before = sizes(app := lesson(2))
    after = sizes(edge(app, "L1", "short 1", 0))
    look = frame_of(app)["paint"]
    assert (
        before.index[look["marks"]].tolist() == ["short 1"]
        and classes_drawn(app)[look["marks"][0]] == "right"
    )
    short, wide = (before.index.str.startswith(word) for word in ("short", "wide"))
    assert before[short].min() > before[wide].max()
    assert (after < before)[short].all() and (after > before)[wide].all()
    assert sizes(act(app, undo=True)).equals(before)


def test_lesson_on_one_node_and_two_thetas():
    app = lesson(3)
    assert "Predicted <b>conservative</b>, which is correct" in said(app) and "most probable paths" in said(
        app
    )
    pinned = frame_of(report(act(app, pin=True), theta=0.1))["paint"]
    assert pinned["note"] == frame_of(lesson(4))["paint"]["note"]
    assert "disagree on 21 nodes: the pinned view is right on 19" in pinned["note"]
    assert {pinned["classes"][pinned["tone"][node]] for node in pinned["marks"]} == {"neutral"}
    assert (on_screen(app).revealed == "neutral").sum() == 1


def test_lesson_on_the_hub():
    assert [bars(lesson(5))[name] for name in ("BoP", "HF")] == ["100.0%", "33.3%"]


def test_lesson_on_wrong_labels():
    app = report(lesson(6), show="labels")
    assert "5 of the 5 flipped" in said(app)
    found, flipped = re.search(r"(\d+) of the (\d+) flipped", said(report(app, graph="football"))).groups()
    assert int(found) < int(flipped)
