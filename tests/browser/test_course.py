"""A whole lesson as one file: from disk with no network, beside the dashboard, and on a phone."""

import base64
import re
from urllib.parse import urlencode

import pytest

from benchmarks import live
from bop.catalogue.datasets import HOME
from bop.commands import execute
from bop.dashboard.state import lesson, saving, upload
from bop.dashboard.state.desk import Desk
from bop.work.model import File

DOT = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
SHOWN = """() => {
  const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
  const nodes = [...document.querySelectorAll(".tracenodes .point")].map((each) => each.style.fill);
  const words = ".bop-score, .bop-tuned, .bop-aside, .bop-note, .bop-corner output, .bop-shapes";
  return JSON.stringify([texts(words).filter(Boolean).sort(), nodes]);
}"""
TEACHERS = """---
title: Ours <b>
---
## Upload
$x^2$ ![A dot](dot.png) http://x/?{upload}

Will it?

- [x] Yes
- [ ] No

> It will.

## Stay
Look again.

## Alpha
http://x/?graph=hub&by=RCT&alpha=0.3&methods=RCT,HF&colour=score&rate=30&wrong=20&show=labels

## Range
http://x/Theta?graph=hub&methods=BoP,HF

## Compare
http://x/Compare?graph=hub&runs=2&methods=BoP,HF

## Large
http://x/?graph=planted&size=5001
"""


@pytest.fixture
def opened(browser):
    faults, contexts = [], []

    def opened(path, step=1, size=(1366, 768), **keywords):
        viewport = dict(zip(("width", "height"), size, strict=True))
        contexts.append(browser.new_context(viewport=viewport, offline=True, **keywords))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on(
            "request",
            lambda asked: asked.url.startswith(("file:", "data:", "blob:")) or faults.append(asked.url),
        )
        page.goto(f"{path.as_uri()}#step={step}")
        page.locator(".bop-lesson h2").get_by_text(f"{step} of").wait_for()
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture(scope="module")
def ours(tmp_path_factory):
    path = tmp_path_factory.mktemp("course") / "course.html"
    assert execute(["export", "--lesson", str(HOME / "docs" / "lesson.md"), "-o", str(path)]) == 0
    return path


def step_named(title):
    return [step.title for step in lesson.steps()].index(title) + 1


def assert_alike(page, tab):
    expected = tab.settle().page.evaluate(SHOWN)
    for _ in range(50):
        if page.evaluate(SHOWN) == expected:
            break
        page.wait_for_timeout(100)
    assert page.evaluate(SHOWN) == expected


def test_every_step_of_our_lesson_has_the_dashboards_picture_and_numbers(ours, opened, tab):
    assert ours.stat().st_size < 12e6
    page = opened(ours)
    tab.open("/?step=1")
    for number, step in enumerate(lesson.steps(), 1):
        assert page.locator(".bop-lesson h2 b").inner_text() == step.title and page.url.endswith(
            f"#step={number}"
        )
        assert_alike(page, tab)
        key = "ArrowLeft" if step.views[0].parameters.get("theta") == "100" else "ArrowRight"
        page.locator("[name=theta]").press(key)
        tab.runs(lambda key=key: tab.slider("theta").press(key))
        assert_alike(page, tab)
        if step is not lesson.steps()[-1]:
            page.get_by_role("button", name="Next").click()
            tab.runs(tab.page.get_by_role("button", name="Next").click)
            tab.page.locator(".bop-lesson h2").get_by_text(f"{number + 1} of").wait_for()
    assert (
        "Valdis Krebs" in page.locator("#about").text_content()
        and "the answers" in page.locator("#about").inner_text()
    )


def test_a_student_switches_method_tunes_walks_and_sees_the_cut_edge(ours, opened):
    page = opened(ours, step_named("Luck and tuning"))
    page.get_by_role("button", name="Best θ").click()
    page.locator("[data-method=BoP] .bop-score").get_by_text("80.7%").wait_for()
    page.locator("[data-method=HF]").click()
    page.get_by_label("Find a node").select_option(label="Spin Sisters")
    page.locator("#node").get_by_text("HF predicts").wait_for()
    page.locator("[data-method=BoP]").click()
    page.locator("#node").get_by_text(re.compile(r"leads \w+ by about")).wait_for()
    page = opened(ours, step_named("The two ends of θ"))
    page.get_by_role("button", name="Walk", exact=True).click()
    page.locator(".bop-walked").get_by_text("only its start").wait_for()
    page = opened(ours, step_named("What if an edge goes?"))
    assert "Editing needs the dashboard" in page.locator(".bop-prose").inner_text()
    page.get_by_text("With that edge cut").click()
    page.locator(".bop-note").get_by_text("1 edge cut").wait_for()


def test_on_a_phone_the_sliders_stay_on_screen_beside_a_nodes_details(ours, opened):
    page = opened(ours, step_named("Why a node has its class"), (360, 640), has_touch=True)
    page.locator(".bop-path").first.scroll_into_view_if_needed()
    for name in ("theta", "rate"):
        box = page.locator(f"[name={name}]").bounding_box()
        assert 0 < box["y"] < 640 - box["height"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def answer_stays(page, reload):
    why = page.get_by_text("It will.")
    page.wait_for_function("document.querySelector('.bop-prose img')?.naturalWidth === 1")
    assert why.is_hidden() and page.locator(".bop-prose math").is_visible()
    page.get_by_role("button", name="No", exact=True).click()
    page.get_by_text("Not quite.").wait_for()
    page.get_by_role("button", name="Next").click()
    page.get_by_text("Look again.").wait_for()
    page.get_by_role("button", name="Back", exact=True).click()
    why.wait_for()
    reload()
    why.wait_for()
    page.get_by_role("button", name="Ask again").click()
    why.wait_for(state="hidden")


def test_a_teachers_lesson_works_alike_in_the_file_and_in_the_dashboard(tmp_path, opened, new_tab, capsys):
    files = File("g.csv", b"from,to\na,b\nb,c\nc,d\nd,e\n"), File("l.csv", b"node,class\na,x\ne,<y>\n")
    link = saving.saved(upload.receive_graph(Desk(), *files), "teacher")[0].link()
    (tmp_path / "dot.png").write_bytes(DOT)
    (tmp_path / "mine.md").write_text(TEACHERS.format(upload=urlencode(link)), encoding="utf-8")
    assert execute(["export", "--lesson", str(tmp_path / "mine.md"), "-o", str(tmp_path / "mine.html")]) == 0
    assert re.search("Line 27: .*5,000 nodes", capsys.readouterr().err)

    page = opened(tmp_path / "mine.html")
    assert page.locator("h1").inner_text() == "Ours <b>"
    answer_stays(page, page.reload)
    page.locator("[name=theta]").press("End")
    page.get_by_role("button", name="Next").click()
    page.locator(".bop-corner output").get_by_text("θ = 100").wait_for()
    page.get_by_role("button", name="Next").click()
    environment = {"BOP_LESSON": str(tmp_path / "mine.md"), "BOP_WORK_DIR": str(tmp_path / "work")}
    with live.server(live.streamlit_run(HOME / "app.py"), **environment) as address:
        tab = new_tab(address).open("/?step=1")
        answer_stays(tab.page, lambda: tab.runs(tab.page.reload))
        assert_alike(page, tab.open("/?step=3"))
        page.get_by_role("button", name="Best α").click()
        assert_alike(page, tab.runs(tab.page.get_by_role("button", name="Best α").click))
        tab.page.get_by_role("button", name="Save").click()
        tab.runs(tab.page.get_by_role("button", name="The lesson, as one file").click)
        assert tab.download("Save the page") == (tmp_path / "mine.html").read_bytes()
    for words in ("Accuracy over 20 draws", "Accuracy against labelling rate"):
        page.get_by_role("button", name="Next").click()
        page.locator("#instead").get_by_text(words).wait_for()
        page.locator("#instead .legend").get_by_text("HF").wait_for()
    page.get_by_role("button", name="Next").click()
    page.get_by_text("This view is not in this file").wait_for()
    page.go_back()
    page.locator(".bop-lesson h2").get_by_text("5 of 6").wait_for()
