"""The walker, the scatter that follows θ, and pages at a projector's and a phone's size."""

from itertools import combinations

import pytest

WALKED = ".bop-walked"
OVERFLOWING = """selector => [...document.querySelectorAll(selector)]
  .filter(each => each.scrollWidth > each.clientWidth + 4).map(each => each.className)"""


def walk(tab):
    tab.page.get_by_role("button", name="Walk", exact=True).click()


def test_the_walker_starts_when_asked_counts_its_steps_and_stops_at_any_change(tab):
    asked = []
    tab.page.on("request", lambda request: asked.append("bop/walk/" in request.url))
    page = tab.open("/How_it_works?theta=5").prepared().page
    assert not any(asked) and page.locator(WALKED).is_hidden()
    for stop in (
        lambda: walk(tab),
        lambda: tab.slider("theta").press("ArrowLeft"),
        page.get_by_label("Zoom in").click,
    ):
        walk(tab)
        page.locator(WALKED).get_by_text(": 2 steps").wait_for()
        stop()
        page.locator(WALKED).wait_for(state="hidden")
        assert tab.settle().page.locator(".bop-walker").is_hidden()


def test_with_reduced_motion_a_long_path_stands_still_and_says_how_long_such_paths_are(browser, address, tab):
    with browser.new_context(reduced_motion="reduce", has_touch=True) as context:
        still = type(tab)(context.new_page(), address).open("/?theta=0.000001&rate=20&node=Spin+Sisters")
        still.page.get_by_role("button", name="Walk", exact=True).tap()
        still.page.locator(WALKED).get_by_text(
            "Path 1: 600 steps. This is only its start: such paths take 1,000,"
        ).wait_for()
        picture = "document.querySelector('.bop-walker').toDataURL()"
        before = still.page.evaluate(picture)
        still.page.wait_for_timeout(300)
        assert still.page.evaluate(picture) == before and still.faults == []


def test_the_scatter_follows_a_held_slider_and_a_click_picks_a_node(tab):
    page, heights = (
        tab.open("/Betweenness?graph=karate").prepared().page,
        "document.querySelector('.st-key-against .bop-slot').data[0].y",
    )
    tab.drag("theta", 0.9)
    page.wait_for_function(
        f"bop.viewer.state.frame.theta > 1 && String({heights}) === String(bop.viewer.state.frame.heights)"
    )
    tab.runs(page.mouse.up)
    point = page.locator(".st-key-against .point").first.bounding_box()
    tab.runs(lambda: page.mouse.click(point["x"] + point["width"] / 2, point["y"] + point["height"] / 2))
    assert tab.selected() == [0]


@pytest.fixture
def sized(browser, address, tab):
    def sized(width, height):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}, has_touch=True))
        return type(tab)(contexts[-1].new_page(), address)

    contexts = []
    yield sized
    for context in contexts:
        context.close()


def test_a_small_projector_cuts_no_formula_matrix_or_map_and_no_costs_overlap(sized):
    tab = sized(1024, 768).open("/How_it_works?theta=0.000001")
    assert tab.page.evaluate(OVERFLOWING, ".katex-display, [class*=st-key-matrix_]") == []
    assert tab.open("/Theta?graph=hub").page.evaluate(OVERFLOWING, ".bop-map") == []
    arcs = b"from,to,weight\na,b,1\nb,a,3\nb,c,6\nc,b,7\nc,d,1\nd,a,0.3\na,c,9\nd,e,3\ne,d,1.5\ne,b,6\n"
    tab.open("/Upload", view=False).upload("graph", "d.csv", arcs)
    tab.choose(tab.page.get_by_role("combobox", name="Direction"), "Directed").go("How it works")
    texts = tab.runs(tab.page.get_by_text("Uploaded: d").click).page.locator(".bop-plot .textpoint text")
    boxes = [
        box
        for box in texts.evaluate_all("all => all.map(each => each.getBoundingClientRect().toJSON())")
        if box["width"]
    ]
    assert len(boxes) == 15
    for a, b in combinations(boxes, 2):
        assert min(a["right"], b["right"]) - max(a["left"], b["left"]) < 2 or abs(a["top"] - b["top"]) > 11


def test_on_a_phone_the_panel_leaves_the_edit_bar_free(sized):
    page = sized(360, 640).open("/?graph=karate&node=9").page
    page.get_by_role("button", name="Edit").tap()
    page.locator(".bop-editing").wait_for()
    bar, panel = (page.locator(each).bounding_box() for each in (".bop-editor", ".st-key-panel"))
    assert panel["y"] > bar["y"] + bar["height"]
