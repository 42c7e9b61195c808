"""What a projector, a keyboard and a screen reader get."""

import os
import re

import pytest

from bop.catalogue.datasets import HOME

AXE = HOME / "node_modules" / "axe-core" / "axe.min.js"
SERIOUS = """async () => (await axe.run()).violations
  .filter(each => ["serious", "critical"].includes(each.impact))
  .flatMap(each => each.nodes.map(node => `${each.id}: ${node.html.slice(0, 200)} ${node.failureSummary}`))"""
UNCUT = """(title, words) => {
  const [range, start] = [new Range(), title.textContent.indexOf(words)];
  range.setStart(title.firstChild, start);
  range.setEnd(title.firstChild, start + words.length);
  return range.getBoundingClientRect().right <= title.getBoundingClientRect().right;
}"""
EDITED = '/?graph=karate&node=3&pin=theta:1&edits={"dropped":["9"]}'
OTHER_PAGES = ["/Betweenness", "/Theta?graph=hub", "/How_it_works", "/Upload", "/Compare?view=paper"]


@pytest.mark.parametrize(
    ("scheme", "links"),
    [
        ("light", [EDITED, "/?step=3"]),
        ("dark", [EDITED]),
        ("light", ["/?graph=blank", *OTHER_PAGES]),
    ],
    ids=["light", "dark", "other pages"],
)
def test_axe_finds_nothing_serious(tab, scheme, links):
    if not AXE.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Needs axe-core, from npm ci")
    found = []
    tab.page.emulate_media(color_scheme=scheme)
    for link in links:
        tab.open(link, view=False).page.evaluate(AXE.read_text(encoding="utf-8"))
        found += [f"{link} {each}" for each in tab.page.evaluate(SERIOUS)]
    tab.page.emulate_media(color_scheme="light")
    assert found == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_page_is_legible_before_its_script_has_arrived(new_tab, scheme):
    tab = new_tab()
    tab.page.emulate_media(color_scheme=scheme)
    held = []
    tab.page.route("**/dashboard/browser/streamlit.js", lambda route: held.append(route))
    tab.page.goto(tab.address)
    words = tab.page.get_by_text("Start the lesson").evaluate("words => getComputedStyle(words).color")
    row = tab.page.locator(".st-key-navigation").evaluate(
        "row => getComputedStyle(row.parentNode).backgroundColor"
    )
    tab.until(lambda: held)
    held[0].continue_()
    brightness = [int(channel) for channel in re.findall(r"\d+", row)]
    assert words == row and len(brightness) == 3  # A fourth would make it transparent.
    assert min(brightness) > 240 if scheme == "light" else max(brightness) < 30


def test_the_script_finds_the_themes_colours_before_the_style_sheet_has_arrived(new_tab):
    tab = new_tab().open()
    tab.page.locator("style").evaluate_all(
        "sheets => sheets.find(sheet => sheet.textContent.includes('.bop-lesson')).remove()"
    )
    tab.page.emulate_media(color_scheme="dark")
    page_colour = "document.body.style.getPropertyValue('--bop-page')"
    tab.page.wait_for_function(f"{page_colour} !== '#FFFFFF'")
    assert re.fullmatch(r"#[01]\w{5}", tab.page.evaluate(page_colour))
    assert tab.page.evaluate("bop.viewer.picture.theme.accent").upper() == "#9B82F3"


def test_suggest_is_one_tab_and_enter_away(tab):
    keys = tab.open("/?show=nodes").page.keyboard
    keys.press("Tab")
    keys.press("Enter")
    assert tab.runs(lambda: keys.press("Enter")).selected()
    assert tab.page.get_by_role("img", name="A graph of 105 nodes and 441 edges").is_visible()


def test_a_nodes_paths_are_in_view_on_a_small_projector(browser, address, tab):
    with browser.new_context(viewport={"width": 1024, "height": 768}) as projector:
        small = type(tab)(projector.new_page(), address)
        for theta in (0.001, 0.1):
            last = (
                small.open(f"/?theta={theta}&node=Spin+Sisters").page.locator(".bop-path").last.bounding_box()
            )
            assert last["y"] + last["height"] <= 768


def test_what_explains_the_numbers_is_not_cut_off_on_a_small_projector(browser, address, tab):
    with browser.new_context(viewport={"width": 1024, "height": 768}) as projector:
        small = type(tab)(projector.new_page(), address).open()
        for words in ("not tuned", "least-linked labels"):
            assert small.page.locator(".bop-title", has_text=words).evaluate(UNCUT, words)
        small.open("/?graph=football&show=quality")
        headings = small.page.get_by_test_id("stDataFrame").locator("th")  # Only those in view are there.
        headings.first.wait_for(state="attached")
        assert headings.all_text_contents()[:4] == ["class", "precision", "recall", "f1"]


@pytest.mark.parametrize(
    "link", ["/?theta=1&node=Spin+Sisters", "/?graph=karate", "/Betweenness?graph=polblogs"]
)
def test_no_name_covers_a_node(tab, link):
    nodes = tab.open(link).nodes("node.getBoundingClientRect().toJSON()")
    names = tab.page.locator(".bop-names span").evaluate_all(
        "all => all.map(each => each.getBoundingClientRect().toJSON())"
    )

    def overlap(a, b):
        return all(
            min(a[high], b[high]) - max(a[low], b[low]) > 1
            for low, high in (("left", "right"), ("top", "bottom"))
        )

    assert names and not any(overlap(name, node) for name in names for node in nodes)
