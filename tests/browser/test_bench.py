"""The Edit tool by mouse, finger and keyboard, and the pinned view."""

import json
from urllib.parse import parse_qs, urlsplit

import pytest


def edits(tab):
    return json.loads(parse_qs(urlsplit(tab.page.url).query).get("edits", ["{}"])[0])


def spots(tab):
    return dict(zip(tab.page.evaluate("bop.viewer.state.view.scene.names"), tab.places(), strict=True))


def button(tab, name):
    return tab.page.get_by_role("button", name=name, exact=True)


def drag(tab, start, end):
    tab.page.mouse.move(*start)
    tab.page.mouse.down()
    tab.page.mouse.move(*end, steps=3)
    tab.runs(tab.page.mouse.up)


def test_a_mouse_cuts_draws_weighs_adds_moves_and_deletes(tab):
    tab.open("/?graph=bridges").repaints(button(tab, "Edit").click)
    before = spots(tab)
    (left, y), (right, _) = before["short 1"], before["short 2"]
    tab.page.mouse.click((left + right) / 2, y)
    tab.runs(button(tab, "Cut").click)
    drag(tab, before["L7"], before["wide 3"])
    weight = tab.page.get_by_label("Weight")
    weight.fill("2.5")
    tab.runs(lambda: weight.press("Enter"))
    assert edits(tab) == {"weights": [["short 1", "short 2", 0], ["L7", "wide 3", 2.5]]}
    tab.page.mouse.click(left, y + 100)  # Leaves the box, and adds nothing.
    tab.runs(lambda: tab.page.mouse.dblclick(left + 40, y + 60))
    drag(tab, before["R7"], (right, y + 90))
    tab.runs(lambda: tab.page.mouse.click(*before["R8"])).runs(button(tab, "Delete node").click)
    expected = before | {"new 1": (left + 40, y + 60), "R7": (right, y + 90)}
    del expected["R8"]
    assert spots(tab) == {name: pytest.approx(at, abs=1.5) for name, at in expected.items()}
    assert "edited" in tab.title().inner_text() and "in 2 pieces" in tab.text()
    tab.runs(lambda: tab.page.keyboard.press("Control+z"))
    assert "R8" in spots(tab)


def test_the_keyboard_alone_draws_on_a_blank_canvas(tab):
    keys = tab.open("/?graph=blank").page.keyboard
    for _ in range(2):
        tab.runs(lambda: button(tab, "Add node").press("Enter"))
    keys.press("Shift+Tab")
    keys.type("1")
    keys.press("Tab")
    keys.type("3")
    tab.runs(lambda: keys.press("Enter"))
    assert edits(tab)["weights"] == [["2", "1", 3]]
    before, surface = spots(tab), tab.page.get_by_role("application")
    tab.runs(lambda: surface.press("ArrowRight"))
    assert spots(tab)["2"] == pytest.approx((before["2"][0] + 12, before["2"][1]), abs=1.5)
    assert "weights" not in edits(tab.runs(lambda: surface.press("Delete")))
    keys.press("Escape")
    tab.runs(lambda: tab.page.get_by_label("Node", exact=True).press("2"))
    assert list(spots(tab.runs(lambda: surface.press("Delete")))) == ["1"]


def test_on_a_phone_a_finger_edits_the_panel_is_in_view_and_the_views_stack(browser, address, tab):
    with browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True) as phone:
        small = type(tab)(phone.new_page(), address).open("/?graph=hub")
        small.repaints(button(small, "Edit").tap)
        at, touch = spots(small), phone.new_cdp_session(small.page)

        def swipe():
            for kind, name in (("touchStart", "N4"), ("touchMove", "hub"), ("touchMove", "E1")):
                touch.send(
                    "Input.dispatchTouchEvent",
                    {"type": kind, "touchPoints": [dict(zip("xy", at[name], strict=True))]},
                )
            touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

        assert edits(small.runs(swipe)) == {"weights": [["N4", "E1", 1]]}
        small.repaints(button(small, "Edit").tap).runs(
            lambda: small.page.touchscreen.tap(*spots(small)["W7"])
        )
        panel, stage = (
            small.page.locator(part).bounding_box() for part in (".bop-shares >> nth=0", ".bop-stage")
        )
        assert (
            stage["y"] + stage["height"]
            < panel["y"]
            < small.slider("theta").bounding_box()["y"] - panel["height"]
        )
        small.runs(button(small, "Pin").tap)
        upper, lower = (each.bounding_box() for each in small.page.locator(".bop-stage").all())
        assert upper["x"] == lower["x"] and upper["y"] + upper["height"] < lower["y"] and small.faults == []


def test_on_a_phone_the_picture_moves_up_for_a_linked_node_and_for_editing_beside_a_pin(
    browser, address, tab
):
    with browser.new_context(viewport={"width": 390, "height": 844}, has_touch=True) as phone:
        small = type(tab)(phone.new_page(), address)

        def is_above_the_panel(part):
            box, panel = (small.page.locator(each).bounding_box() for each in (part, ".st-key-panel"))
            return box["y"] >= -1 and box["y"] + box["height"] <= panel["y"]

        small.open("/?node=Spin+Sisters")
        assert is_above_the_panel(".bop-stages")
        small.open("/?graph=hub&pin=theta:1").repaints(button(small, "Edit").tap)
        small.runs(lambda: small.page.touchscreen.tap(*small.places()[-1]))
        assert is_above_the_panel(".bop-stages") and is_above_the_panel(".bop-editor")


def test_the_pinned_view_stands_beside_the_current_one_with_one_zoom(tab):
    before = tab.open("/?theta=0.001").nodes()
    tab.runs(button(tab, "Pin").click).slide("theta", 0.63)
    assert tab.nodes()[:105] == before != tab.nodes()[105:] and "The two disagree on 21 nodes" in tab.text()
    left, right = (each.bounding_box() for each in tab.page.locator(".bop-stage").all())
    first = tab.places()
    tab.page.mouse.move(left["x"] + 100, left["y"] + 200)
    tab.repaints(lambda: tab.page.mouse.wheel(0, -300))
    tab.until(lambda: not tab.page.evaluate("bop.viewer.picture.dragged")).settle()
    places, shift = tab.places(), right["x"] - left["x"]
    half = len(places) // 2
    assert places != first and [(x + shift, y) for x, y in places[:half]] == [
        pytest.approx(at, abs=1.5) for at in places[half:]
    ]
    saved = tab.save("The picture as SVG")
    assert saved.count("θ = ".encode()) == 2 and b"inned" not in saved
    tab.runs(button(tab, "Unpin").click)
    assert tab.page.locator(".bop-stage").count() == 1 and "pin=" not in tab.page.url
