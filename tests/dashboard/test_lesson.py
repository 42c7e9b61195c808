"""Our lesson says what its views show, and a teacher's own file works like it."""

import re
from html import unescape
from urllib.parse import urlencode

import pandas as pd
import pytest
from apps import (
    act,
    bars,
    classes_drawn,
    clean,
    edge,
    frame_of,
    link_of,
    messages,
    on_screen,
    opened,
    press,
    report,
    said,
    session_of,
    upload,
)

import bop
from bop.commands import execute
from bop.dashboard.page import PAGES
from bop.dashboard.state import lesson
from bop.viewer.lesson import lesson_of
from bop.viewer.settings import PAGE_ADDRESSES
from bop.work import store

TITLES = dict(zip(PAGE_ADDRESSES, PAGES, strict=True))
CLAIMS = {}


def claims(title, *numbers):
    """Marks the test of a step, and lists the numbers that it checks."""

    def mark(test):
        CLAIMS[title] = [str(number) for number in numbers]
        return test

    return mark


def view(title, number=0):
    link = next(step for step in lesson.steps() if step.title == title).views[number]
    app = opened(TITLES[link.page], **link.parameters)
    assert not app.warning and not app.error
    return app


def sizes(app):
    return pd.Series(frame_of(app)["paint"]["size"], on_screen(app).graph.nodes)


def tell(app, **asked):
    """What the strip reports."""
    state = session_of(app)
    state.catch_up([{"number": state.heard + 1, "lesson": asked}], {})
    return clean(app.run())


def test_every_number_in_the_lesson_is_checked_and_every_step_is_short():
    assert [script.stem[2:] for script in PAGES.values()][1:] == list(PAGE_ADDRESSES[1:])
    for step in lesson.steps():
        text = unescape(re.sub("<.*?>", "", step.html))
        words, task = text.split("Try:")
        words = unescape(
            re.sub("<.*?>", "", re.split('<ul class="bop-question"|<math|<p><strong>Try', step.html)[0])
        )
        assert set(re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text)) == set(CLAIMS[step.title]), step.title
        assert len(re.findall(r"\.(?:\s|$)", words)) in (2, 3) and task.strip()
        assert ("<math" in step.html) == (step is lesson.steps()[-1])
        assert [fault for link in step.views for fault in lesson.faults_of(link)] == []


@claims("Paths", 5)
@claims("θ decides how far paths wander", 100, 30, 5, 97)
@claims("The formula", 1)
def test_paths():
    wandering, direct = (said(view("θ decides how far paths wander", number)) for number in (0, 1))
    chances = [
        float(re.search(r"<td>5</td>\s*<td>([\d.]+)%", said(opened("How it works", theta=each)))[1])
        for each in (0.5, 1)
    ]
    assert chances[0] < chances[1]
    assert "shortest path<b>5<" in said(view("Paths"))
    assert round(float(re.search(r"100 draws<b>(.*?)<", wandering)[1])) == 30
    assert re.search(r"<td>5</td>\s*<td>[\d.%]+</td>\s*<td>97</td>", direct)


@claims("A few nodes have a label", 105, 22, 5)
def test_labels():
    app = view("A few nodes have a label")
    assert (len(on_screen(app).graph), on_screen(app).revealed.count()) == (105, 22)
    assert [1, "5 revealed"] in frame_of(report(app, rate=5))["paint"]["shapes"]


@claims("Why a node has its class")
def test_why():
    app = view("Why a node has its class")
    assert "Predicted <b>conservative</b>, which is correct" in said(app) and frame_of(app)["lines"]


@claims("Betweenness", 100)
@claims("What if an edge goes?", 1)
def test_bridges():
    wandering, direct = sizes(view("Betweenness")), sizes(app := view("What if an edge goes?"))
    short, wide = (direct.index.str.startswith(word) for word in ("short", "wide"))
    assert on_screen(app).theta == 100
    assert wandering[wide].min() > wandering[short].max() and direct[short].min() > direct[wide].max()
    assert (sizes(edge(app, "L1", "short 1", 0)) > direct)[wide].all()
    marks = frame_of(app)["paint"]["marks"]
    assert frame_of(view("What if an edge goes?", 1))["paint"] == frame_of(app)["paint"]
    assert direct.index[marks].tolist() == ["short 1"] and classes_drawn(app)[marks[0]] == "right"


@claims("θ can change the answer", 21, 19)
def test_two_thetas():
    app = view("θ can change the answer")
    assert "disagree on 21 nodes: the pinned view is right on 19" in frame_of(app)["paint"]["note"]
    assert on_screen(app).pinned.theta < on_screen(app).theta
    assert frame_of(report(app, theta=0.001))["paint"]["marks"] == []


@claims("Other methods", 33.3)
def test_hub():
    app = view("Other methods")
    assert [bars(app)[name] for name in ("BoP", "HF")] == ["100.0%", "33.3%"]
    assert classes_drawn(report(app, by="HF")).count("north") > 30


@claims("Luck and tuning", 78.3, 9, 80.7)
def test_tuning():
    app = view("Luck and tuning")
    width = re.search(r'bop-interval" style="left:.*?width:(.*?)%', said(app))[1]
    assert bars(app)["BoP"] == "78.3%" and round(float(width) / 2) == 9 and "80.7% ▲" in said(app)
    assert bars(press(app, "Best θ"))["BoP"] == "80.7%"


@claims("The two ends of θ", 54, 100, 1)
def test_the_two_ends():
    assert "by about 54 steps." in said(view("The two ends of θ"))
    assert "by about 1 step." in said(view("The two ends of θ", 1))


def test_a_bare_address_shows_a_typical_draw_and_any_parameter_keeps_the_defaults():
    study = on_screen(app := opened(unknown="to us"))
    draws = bop.sweep(study.graph, values=[study.theta], rates=[study.rate / 100], runs=20)["accuracy"]
    assert abs(float(bars(app)["BoP"][:-1]) - 100 * draws.mean()) < 2
    assert study.revealed.value_counts().min() >= 2 and len(study.revealed.value_counts()) == 3
    assert {stroke["tone"] for stroke in frame_of(app)["paint"]["flows"]} >= {0, 1, 2}
    assert link_of(opened(graph="polbooks")) == {
        "graph": "polbooks",
        "theta": "0.01",
        "rate": "10",
        "seed": "0",
    }


@pytest.fixture
def teach(tmp_path, monkeypatch):
    def teach(text):
        (tmp_path / "mine.md").write_text(text, encoding="utf-8")
        monkeypatch.setenv("BOP_LESSON", str(tmp_path / "mine.md"))
        return str(tmp_path / "mine.md")

    return teach


def test_the_lesson_neither_shows_nor_changes_the_visitors_work(teach):
    teach('# One\n[a](/?graph=karate)\n# Two\n[b](/?graph=hub&labels={"hub":"north"})')
    app = edge(opened(graph="karate", theta=2, node="3"), "1", "2", 0)
    own, stored = session_of(app).desk, store.recent(session_of(app).browser)
    assert on_screen(press(app, "New to this?")).editing is None
    assert on_screen(tell(app, move=1)).given == {"hub": "north"} and link_of(app)["step"] == "2"
    assert link_of(tell(app, move=1))["step"] == "2" and store.recent(session_of(app).browser) == stored
    edge(tell(app, move=-1), "1", "3", 0)
    again = opened(**link_of(app))  # As after a reload
    assert on_screen(again).editing.changes == on_screen(app).editing.changes
    assert session_of(tell(tell(app, leave={}), leave={})).desk == own and messages(app, "lesson") == [None]
    assert link_of(tell(again, leave={"page": "", "link": own.link()})) == own.link()


def test_what_is_changed_in_the_lesson_is_named_so_and_never_offered_as_ones_own(teach, monkeypatch):
    monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: "teacher")
    content = b"source,target\na,b\nb,c\nc,d\nd,a\n"
    link = link_of(upload(opened("Upload"), "graph", "ours.csv", content))
    teach(f"# One\n[a](/?graph=karate)\n# Two\n[b](/?{urlencode(link)})")
    monkeypatch.setattr("bop.dashboard.state.session.cookie", lambda: "student")
    edge(opened(**link_of(edge(opened(step=1), "1", "2", 0))), "1", "3", 0)  # With a reload between
    edge(opened(step=2), "a", "c")
    assert not [each for each in opened(graph="karate").button if "Reopen" in each.label]
    app = opened("Upload")
    assert said(app).count("** · from the lesson") == len(store.recent("student")) == 2
    assert "revision" not in said(upload(app, "graph", "next.csv", content + b"b,d\n"))
    assert not session_of(upload(app, "graph", "ours.csv", content)).desk.piece().work.edits
    upload(opened("Upload", step=1, graph="karate"), "graph", "own.csv", b"p,q\nq,r\n")
    assert [each.in_lesson for each in store.recent("student") if each.title == "own.csv"] == [False]


def test_a_step_without_a_link_goes_on_with_what_the_student_did(teach):
    teach("# One\n[a](/?graph=karate)\n# Two\nLook.\n# Three\nAgain.\n# Four\n[b](/?graph=hub)")
    app = report(edge(opened(step=1), "1", "2", 0), theta=5)
    for move, step in ((1, "2"), (1, "3"), (-1, "2")):
        assert link_of(tell(app, move=move))["step"] == step
        assert link_of(app)["theta"] == "5" and on_screen(opened(**link_of(app))).editing
    assert on_screen(tell(app, move=-1)).editing is None
    assert link_of(tell(tell(app, move=3), move=-1))["graph"] == "karate"


def test_a_teachers_upload_reaches_the_students_and_stays_as_it_is(teach):
    teacher = upload(opened("Upload"), "graph", "ours.csv", b"source,target\na,b\nb,c\nc,d\nd,a\n")
    teach(f"## Ours\n[See](https://school.example/class/graphs/?{urlencode(link_of(teacher))})")
    stored, student = store.recent(session_of(teacher).browser), opened(step=1)
    assert list(on_screen(student).graph.nodes) == list("abcd")
    assert on_screen(opened(**link_of(report(student, theta=5)))).theta == 5
    assert on_screen(opened(**link_of(edge(student, "a", "c")))).graph.edge_count == 5
    assert on_screen(act(student, undo=True)).graph.edge_count == 4
    assert store.recent(session_of(teacher).browser) == stored


@pytest.mark.parametrize(
    ("link", "page"),
    [
        ("https://a.example/class/graphs/Theta?graph=hub", "Theta"),
        ("http://10.0.0.7:8501/class/graphs?graph=hub&seed=0", ""),
        ("http://localhost:8501?graph=hub&step=4", ""),
        ("Betweenness/?graph=hub", "Betweenness"),
    ],
)
def test_a_link_works_from_any_host_and_prefix(teach, link, page):
    teach(
        f"# Title\n\nIntro\n\nFirst\n---\n[here][x], [wiki](https://b.example/w?x=1)\n\n"
        f"### Aside\n## Next\nStay.\n\n[x]: {link}"
    )
    first, second = lesson.steps()
    assert (first.title, first.views[0].page, first.views[0].parameters["graph"]) == ("First", page, "hub")
    assert second.views == first.views and 'target="_blank"' in first.html and "Aside" in first.html


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("/Thetta?graph=hub&seed=0", "no page named 'Thetta'"),
        ("/?graph=nowhere", "'nowhere', is not valid"),
        ("/?thetaa=1", "no parameter named 'thetaa'"),
        ("/?node=Nobody", "no node named 'Nobody'"),
        ("/?graph=upload&work=gone", "not on this server"),
        ('/?labels={"Nobody":"x"}', "do not fit"),
    ],
)
def test_a_bad_link_is_reported_at_the_start_with_its_line(teach, capsys, link, cause):
    file = teach(f"# One\n[good](http://x/?theta=1)\n\n# Two\nWords, and\nthen [bad](http://x{link})")
    assert execute(["app", "--lesson", file]) == 1
    assert re.search(f"mine.md.*Line 6: .*{cause}", capsys.readouterr().err)


def test_a_broken_lesson_or_step_leaves_the_dashboard_working(teach):
    assert "'99', is not in this server's lesson" in said(opened(step=99))
    teach("No heading")
    app = opened(step=1)
    assert (
        "It has no step" in said(app)
        and bars(app)
        and not [each for each in app.button if "lesson" in each.label]
    )


def test_a_teachers_html_stays_text(tmp_path):
    text = "<script>alert(1)</script> <b>x</b> [a](javascript:alert(1)) ![map](http://x/y.png) **bold**"
    (tmp_path / "notes.md").write_text(text, encoding="utf-16")
    page = bop.to_html(bop.Graph.from_arcs("ab", [0], [1]), notes=text)
    for html in (lesson_of(f"# A\n{text}").steps[0].html, page.split("</h1>")[1].split("</header>")[0]):
        assert set(re.findall(r"<(\w+)", html)) - {"div"} == {"p", "strong"} and "&lt;b&gt;x" in html


VIEW = "https://uni.example/class/?graph=karate&theta=2&seed=0"


@pytest.mark.parametrize(
    "text",
    [
        f"Open {VIEW} and look.",
        f"Look at {VIEW}.",
        f"Look ({VIEW}).",
        f"Look [{VIEW}].",
        f"Look at **{VIEW}**.",
        f"See:{VIEW}",
        f"“{VIEW}”, then",
        f"`curl {VIEW}&rate=3` is code, and <{VIEW}> is not.",
        f"[This][view]\n\n[view]: {VIEW}",
        f"See [the club](https://en.example.org/), then [this]({VIEW}).",
        "[This](https://uni.example/beta?graph=karate&theta=2&seed=0)",
    ],
)
def test_a_steps_view_is_found_however_its_address_is_written(text):
    (view,) = lesson_of(f"## Step\n\n{text}").steps[0].views
    assert (view.page, view.parameters) == ("", {"graph": "karate", "theta": "2", "seed": "0"})


def test_a_space_in_an_address_is_reported():
    with pytest.raises(bop.InputError, match=r"Line 4: .* %20"):
        lesson_of(f"## Step\n\nLook\nat [this]({VIEW}&node=Mr Hi).")
