"""The graph view, in Chromium."""

from functools import partial
from itertools import combinations
from xml.etree import ElementTree

import bop
from benchmarks import live

PLACE = "node.getAttribute('transform')"


def test_the_first_screen_holds_the_graph_and_the_comparison(tab):
    tab.open()
    assert len(tab.nodes()) == 105
    for selector in (".bop-view", ".bop-bars"):
        box = tab.page.locator(selector).bounding_box()
        assert box["height"] > 300 and box["y"] + box["height"] <= 768


def test_both_sliders_change_the_picture_and_move_no_node(tab):
    places, first = tab.open().nodes(PLACE), tab.nodes()
    second = tab.slide("theta", 0.95).nodes()
    third = tab.slide("rate", 0.6).nodes()
    assert first != second != third
    assert tab.nodes(PLACE) == places
    assert tab.open(tab.page.url.removeprefix(tab.address)).nodes() == third


def test_zoom_pan_and_selection_survive_theta_and_edges_are_not_redrawn(tab):
    whole = tab.open("/?node=Bush at War").nodes(PLACE)
    tab.page.mouse.move(600, 400)
    tab.page.mouse.wheel(0, -300)
    tab.until(lambda: tab.page.evaluate("bop.viewer.state.zooms.size && !bop.viewer.picture.dragged"))
    tab.page.mouse.down()
    tab.page.mouse.move(640, 420, steps=4)
    tab.page.mouse.up()
    zoomed, selected = tab.settle().nodes(PLACE), tab.selected()
    draws = tab.page.locator(".bop-stage > canvas[data-draws]").get_attribute("data-draws")
    tab.slide("theta", 0.95).slide("rate", 0.5)
    assert tab.nodes(PLACE) == zoomed != whole
    assert tab.selected() == selected != []
    assert tab.page.locator(".bop-stage > canvas[data-draws]").get_attribute("data-draws") == draws


def test_clicking_a_node_explains_it_and_labelling_it_can_be_undone(tab):
    graph = bop.load_dataset("karate")
    result = bop.classify(graph, bop.reveal(graph, 0.1), theta=0.01)
    node = result.least_sure()
    before = tab.open("/?graph=karate").nodes()
    tab.repaints(lambda: tab.page.mouse.click(*tab.places()[node], delay=100))
    assert tab.selected() == [node]
    assert "Labelled nodes behind that score" in tab.text()
    assert tab.page.locator(".bop-plot .js-line").count() > 0
    tab.new_class("a new class")
    tab.page.locator(".bop-colours").get_by_text("a new class").wait_for()
    assert tab.nodes()[node] not in before
    assert tab.repaints(tab.page.get_by_role("button", name="Undo").click).nodes() == before


def test_the_lasso_labels_several_nodes(tab):
    places = tab.open("/?graph=karate").unfold().places()
    stage = tab.page.locator(".bop-stage").bounding_box()
    left, top, right, bottom = (
        stage["x"] + 4,
        stage["y"] + 4,
        stage["x"] + 250,
        stage["y"] + stage["height"] - 4,
    )
    tab.page.get_by_role("button", name="Lasso").click()
    tab.page.mouse.move(left, top)
    tab.page.mouse.down()
    for corner in ((right, top), (right, bottom), (left, bottom)):
        tab.page.mouse.move(*corner, steps=5)
    tab.page.mouse.up()
    inside = [node for node, (x, _) in enumerate(places) if x < right]
    tab.page.get_by_text(f"{len(inside)} nodes", exact=True).wait_for()
    tab.settle().new_class("west")
    tab.page.locator(".bop-colours").get_by_text("west").wait_for()
    assert tab.selected() == inside and len({tab.nodes()[node] for node in inside}) == 1


def test_a_node_is_found_from_the_keyboard(tab):
    tab.open().page.get_by_role("combobox", name="Find a node").focus()
    tab.type_choice("Bush at War")
    assert tab.selected() == bop.load_dataset("polbooks").locate(["Bush at War"]).tolist()


def test_the_picture_saves_as_png_and_svg(tab):
    assert tab.open().save("The picture as PNG").startswith(b"\x89PNG")
    picture = ElementTree.fromstring(tab.save("The picture as SVG"))
    assert sum("point" in element.get("class", "").split() for element in picture.iter()) >= 105
    assert "liberal" in "".join(picture.itertext())
    assert tab.save("The bars as PNG").startswith(b"\x89PNG")


def test_names_in_the_top_corner_stay_clear_of_the_tools(tab):
    places = {"west": (0, 0), "corner": (1, 1), "east": (1, 0)}
    nodes = "".join(f'node [ id "{name}" x {x} y {y} ] ' for name, (x, y) in places.items())
    edges = 'edge [ source "west" target "corner" ] edge [ source "corner" target "east" ]'
    tab.open("/Upload", view=False).upload("graph", "corner.gml", f"graph [ {nodes}{edges} ]".encode())
    tab.go("Betweenness").page.wait_for_selector(".bop-view[data-paints]")
    tools = tab.page.locator(".bop-tools").bounding_box()
    name = tab.page.locator(".bop-names").get_by_text("corner").bounding_box()
    assert name["x"] > tools["x"] and name["y"] >= tools["y"] + tools["height"]


def test_the_most_between_are_named_and_zooming_names_more_without_overlap(tab):
    def names():
        spans = tab.page.locator(".bop-names span")
        boxes = spans.evaluate_all("spans => spans.map(span => span.getBoundingClientRect().toJSON())")
        for a, b in combinations(boxes, 2):
            assert (
                a["right"] <= b["left"] + 1 or b["right"] <= a["left"] + 1 or abs(a["top"] - b["top"]) >= 14
            )
        return spans.all_inner_texts()

    tab.open("/?theta=1")
    few = names()
    assert bop.betweenness(bop.load_dataset("polbooks"), 1).idxmax() in few and len(few) < 10
    for _ in range(2):
        tab.page.get_by_role("button", name="Zoom in").click()
    tab.until(lambda: len(names()) > len(few))


def test_classes_that_do_not_fit_the_legend_are_counted(tab):
    edges = "source,target\n" + "".join(f"n{node},n{node + 1}\n" for node in range(139))
    labels = "node,class\n" + "".join(f"n{node},{node // 2}\n" for node in range(140))
    tab.open("/Upload", view=False).upload("graph", "e.csv", edges.encode()).upload(
        "labels", "l.csv", labels.encode()
    )
    legend = tab.page.locator(".bop-colours button")
    legend.last.filter(has_text="more").wait_for()
    *names, more = legend.all_inner_texts()
    assert names == list(map(str, range(len(names)))) and more == f"+ {70 - len(names)} more"
    legend.last.click()
    assert legend.count() == 71


def test_a_tap_on_the_criticality_plot_selects_its_node(browser, address, tab):
    with browser.new_context(viewport=live.WINDOW, has_touch=True) as tablet:
        tab = type(tab)(tablet.new_page(), address).open(
            "/Betweenness?graph=karate&paths=criticality&theta=1"
        )
        points = tab.prepared().page.locator(".st-key-criticality .point")
        box = points.nth(33).bounding_box()
        tab.runs(lambda: tab.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2))
        points.nth(34).wait_for()  # Its ring
        assert tab.selected() == [33] and tab.faults == []


def test_a_click_selects_its_node_though_the_pointer_was_still_moving_and_a_drag_does_not(tab):
    places, mouse = tab.open("/Betweenness?graph=karate").places(), tab.page.mouse
    for node in (33, 0, 2, 31, 16, 25):
        mouse.move(*places[node], steps=4)
        assert tab.runs(partial(mouse.click, *places[node])).selected() == [node]
    mouse.move(*places[0])
    mouse.down()
    mouse.move(places[0][0] + 40, places[0][1], steps=4)
    mouse.up()
    assert tab.settle().selected() == [25]


def test_on_a_phone_the_sliders_and_the_graph_show_together(browser, address, tab):
    with browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True) as phone:
        small = type(tab)(phone.new_page(), address).open()
        stage, before = small.page.locator(".bop-stage").bounding_box(), small.nodes()
        box = small.page.locator(".bop-sliders [name=theta]").bounding_box()
        assert stage["y"] + stage["height"] < box["y"] < 844 - box["height"]
        small.repaints(
            lambda: small.page.touchscreen.tap(box["x"] + 0.9 * box["width"], box["y"] + box["height"] / 2)
        )
        assert small.nodes() != before


def test_a_bar_is_chosen_by_keyboard_and_keeps_the_focus(tab):
    before, bar = tab.open("/?theta=0.1").nodes(), tab.page.locator('[data-method="RL"]')
    tab.runs(lambda: bar.press("Enter"))
    assert tab.nodes() != before and "by=RL" in tab.page.url and "Classes by RL" in tab.title().inner_text()
    assert bar.get_attribute("aria-pressed") == "true" and bar.evaluate("bar => bar.matches(':focus')")
    tab.find("Spin Sisters")
    assert bar.is_visible() and not tab.page.locator('[data-method="HF"]').is_visible()


def test_a_row_of_the_table_selects_its_node(tab):
    graph = bop.load_dataset("polbooks")
    grid = tab.open("/?show=nodes").page.get_by_test_id("stDataFrame")
    grid.locator("canvas").first.wait_for()
    tab.runs(lambda: grid.click(position={"x": 16, "y": 50}, delay=100))
    assert tab.selected() == [bop.classify(graph, bop.reveal(graph, 0.1), theta=0.01).least_sure()]
    assert tab.find("Bush at War").selected() == graph.locate(["Bush at War"]).tolist()
