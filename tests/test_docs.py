"""The manual's links and example work, and the lesson's links show what it says."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from apps import bars, box, label_box, opened, press, said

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


def bop_accuracy(app):
    return bars(app)["BoP"]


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


def test_lesson_on_betweenness():
    assert lesson(2).dataframe[0].value["betweenness"].tolist() == pytest.approx([33] * 34, abs=0.01)
    top = lesson(3).dataframe[0].value.head(2)
    assert set(top["node"]) == {"1", "34"} and set(top["betweenness"].round()) == {243}


def test_lesson_on_one_node():
    assert "Predicted <b>conservative</b>, which is correct" in said(lesson(4))
    assert "Predicted <b>neutral</b>" in said(lesson(5)) and "round trips" in said(lesson(5))


def test_lesson_on_theta():
    assert (bop_accuracy(lesson(4)), bop_accuracy(lesson(5))) == ("83.2%", "65.3%")
    assert "Nodes that change class" in said(lesson(6))


def test_lesson_on_labelling():
    app = press(lesson(7), "Suggest a node")
    assert bop_accuracy(app) == "96.9%" and box(app, "Find a node").value == "3"
    assert bop_accuracy(label_box(app).set_value("Mr. Hi").run()) == "100.0%"
