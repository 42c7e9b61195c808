"""The first screen, the lesson, and what a hand meets."""

import pytest

CONTROLS = """() => {
  const all = document.querySelectorAll("a[href], button, input, select, summary, [tabindex='0']");
  const groups = ".bop-bars, .st-key-navigation, .bop-colours, [data-testid=stSelectbox]";
  const isSeen = (each) => {
    const { x, y, width, height } = each.getBoundingClientRect();
    const top = document.elementFromPoint(x + width / 2, y + height / 2);
    return each.checkVisibility({ visibilityProperty: true }) && width > 1 && each.contains(top);
  };
  const found = [...all].filter((each) => isSeen(each) && !each.matches("[data-testid=stMain]"));
  const counted = new Set(found.map((each) => each.closest(groups) ?? each));
  return [...counted].map((each) => each.outerHTML.slice(0, 150));
}"""
OVERFLOWING_CELLS = """() => [...document.querySelectorAll(".heatmaplayer")].flatMap((map) => {
  const texts = [...map.querySelectorAll("text")].filter((text) => text.textContent);
  const rows = Map.groupBy(texts, (text) => text.getAttribute("y"));
  return [...rows.values()].flatMap((row) => row.slice(1).filter((text, at) =>
    text.getBoundingClientRect().left < row[at].getBoundingClientRect().right));
})"""


@pytest.fixture
def phone(browser, address, tab):
    with browser.new_context(
        viewport={"width": 390, "height": 844}, has_touch=True, is_mobile=True
    ) as context:
        yield (phone := type(tab)(context.new_page(), address))
        assert phone.faults == []


def at_step(tab, number):
    tab.page.locator(".bop-lesson h2").get_by_text(f"{number} of").wait_for()
    return tab.until(lambda: f"step={number}" in tab.page.url).settle()


def test_twenty_controls_and_a_lesson_by_keyboard_that_gives_the_view_back(tab):
    page, keys = tab.open("/").page, tab.page.keyboard
    assert 15 < len(controls := page.evaluate(CONTROLS)) <= 20, "\n".join(controls)
    own = tab.find("Legacy").label("liberal").page.url
    page.get_by_role("button", name="Start the lesson").click()
    assert "How_it_works" in at_step(tab, 1).page.url
    keys.press("Enter")
    keys.press("ArrowRight")
    assert "labels" not in at_step(tab, 3).page.url
    moved = tab.slide("theta", 0.1).nodes()
    assert at_step(tab.runs(page.reload), 3).nodes() == moved
    tab.slider("rate").press("PageDown")
    assert "rate=20" in at_step(tab, 4).page.url
    tab.runs(page.get_by_role("button", name="Leave").click)
    tab.until(lambda: sorted(page.url.split("?")[1].split("&")) == sorted(own.split("?")[1].split("&")))
    assert page.locator(".bop-lesson").count() == 0


def test_the_browsers_back_and_forward_keep_each_step_with_its_view(tab):
    page = tab.open("/?graph=karate").page
    page.get_by_role("button", name="Start the lesson").click()
    at_step(tab, 1).page.keyboard.press("ArrowRight")
    at_step(tab, 2).page.keyboard.press("ArrowRight")
    at_step(tab, 3).page.go_back()
    assert len(at_step(tab, 2).nodes()) == 8
    page.go_back()
    page.locator(".bop-lesson").wait_for(state="hidden")
    tab.until(lambda: len(tab.nodes()) == 34).settle()
    assert "graph=karate" in page.url and "step" not in page.url
    page.go_forward()
    assert len(at_step(tab, 2).nodes()) == 8


def test_a_step_that_selects_a_node_leaves_both_in_sight_on_a_phone(phone):
    page = at_step(phone.open("/?step=4"), 4).page
    x, y = phone.places()[phone.page.evaluate("bop.viewer.state.view.selected")[0]]
    assert page.evaluate(f"document.elementFromPoint({x}, {y}).closest('.bop-stage') !== null")
    assert page.locator(".bop-lesson").bounding_box()["y"] > 0


def test_no_hover_box_outlives_its_frame(tab):
    tab.open().prepared().page.mouse.move(*tab.places()[5])
    tab.page.locator(".hovertext").wait_for()
    tab.repaints(lambda: tab.slider("theta").press("ArrowRight"))
    assert tab.page.locator(".hovertext").count() == 0


def test_a_finger_gets_no_hover_box_and_an_opaque_panel(phone):
    page = phone.open().page
    phone.runs(lambda: page.touchscreen.tap(*phone.places()[5]))
    assert page.locator(".hovertext:visible").count() == 0
    paper = page.locator(".st-key-panel").evaluate("panel => getComputedStyle(panel).backgroundColor")
    assert paper == "rgb(255, 255, 255)"
    phone.runs(page.get_by_role("button", name="Close").tap).go("Betweenness")
    phone.runs(lambda: page.touchscreen.tap(*phone.places()[5]))
    before = page.locator(".bop-tapped").inner_text()
    phone.runs(lambda: page.touchscreen.tap(*phone.at_share("theta", 0.9)))
    assert "Betweenness" in before != page.locator(".bop-tapped").inner_text()


@pytest.mark.parametrize("link", ["/How_it_works?theta=20", "/Compare?graph=football&runs=2"])
def test_numbers_stay_in_their_cells(phone, link):
    phone.open(link, view=False).page.locator(".heatmaplayer text").last.wait_for(state="attached")
    assert phone.settle().page.evaluate(OVERFLOWING_CELLS) == []


def test_the_tools_lie_on_one_of_two_pinned_pictures(tab):
    page = tab.open("/?pin=theta:1&show=nodes").page
    page.get_by_role("button", name="Zoom in").click()
    for width in (1180, 1200, 1280, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        tools = tab.settle().page.locator(".bop-tools").bounding_box()
        assert tools["x"] > page.locator(".bop-stage").last.bounding_box()["x"]


def test_a_second_press_of_cut_draws_nothing_and_an_empty_class_leaves_the_legend(tab):
    rings = ",".join(f'"W{number}"' for number in range(1, 13))
    page = tab.open(f'/?graph=hub&node=hub&edits={{"dropped":[{rings}]}}').page
    assert page.locator(".bop-colours button").all_inner_texts() == ["east", "north"]
    page.get_by_role("button", name="Edit", exact=True).click()
    page.get_by_label("The other end").select_option("N1")
    tab.runs(page.get_by_role("button", name="Cut").click)
    page.mouse.down()
    page.mouse.up()
    assert len(tab.settle().page.evaluate("bop.viewer.state.view.scene.cut")) == 1
