"""The picture under a slider that is held, in Chromium."""

import re

import pytest

import bop

LOOK = "[node.style.fill, Math.round(node.getBBox().width)].join()"


def bar(tab, method):
    return tab.page.locator(f'[data-method="{method}"] .bop-score')


def test_a_held_theta_is_followed_without_the_server_and_looks_as_it_will_when_let_go(tab):
    before = tab.open().prepared().nodes(LOOK)
    count, theta = tab.requests, tab.drag("theta", 0.8)
    graph = bop.load_dataset("polbooks")
    accuracy = bop.classify(graph, bop.reveal(graph, 0.1), theta=float(theta)).accuracy(graph.labels)
    held = tab.nodes(LOOK)
    assert (tab.title().inner_text(), bar(tab, "BoP").inner_text()) == (f"θ = {theta}", f"{accuracy:.1%}")
    assert f"{round(95 * accuracy)} correct" in tab.text()
    assert held != before and tab.requests == count and "theta=0.01" in tab.page.url
    tab.page.mouse.up()
    tab.page.wait_for_url(lambda url: f"theta={theta}&" in url)
    drawn_by_plotly = tab.open(tab.page.url.removeprefix(tab.address)).nodes(LOOK)
    assert [look.rpartition(",")[0] for look in held] == [look.rpartition(",")[0] for look in drawn_by_plotly]
    assert all(
        abs(int(a.rpartition(",")[2]) - int(b.rpartition(",")[2])) <= 1
        for a, b in zip(held, drawn_by_plotly, strict=True)
    )


def test_a_held_rate_is_followed_and_the_baselines_are_not_shown_stale(tab):
    rate = int(tab.open("/?graph=football").drag("rate", 0.55)[:-1])
    graph = bop.load_dataset("football")
    labels = bop.reveal(graph, rate / 100)
    tab.page.locator(".bop-shapes").get_by_text(f"{labels.count()} revealed").wait_for()
    assert (
        bar(tab, "BoP").inner_text()
        == f"{bop.classify(graph, labels, theta=0.01).accuracy(graph.labels):.1%}"
    )
    assert bar(tab, "RCT").inner_text() == "…" and "rate=10" in tab.page.url
    tab.page.mouse.up()
    expected = f"{bop.classify(graph, labels, 'DW2').accuracy(graph.labels):.1%}"
    bar(tab, "DW2").filter(has_text=expected).wait_for()
    assert f"rate={rate}" in tab.settle().page.url


def test_eight_moves_of_a_drag_give_eight_pictures(tab):
    tab.open()
    for name, first in (("theta", 0.5), ("rate", 0.1)):
        tab.drag(name, first)
        pictures = set()
        for move in range(1, 9):
            tab.page.mouse.move(*tab.at_share(name, first + move / 24))
            tab.until(lambda: "loading" not in tab.title().inner_text())
            pictures.add(tuple(tab.nodes(LOOK + " + node.getAttribute('d')")))
        assert len(pictures) == 8
        tab.runs(tab.page.mouse.up)


def test_a_picture_that_is_loading_says_so(new_tab):
    tab, held = new_tab(), []
    tab.page.route(re.compile(r"/bop/frame/|plotly\.js"), lambda route: held.append(route))
    tab.page.goto(tab.address + "/?seed=0")
    tab.page.locator(".bop-view").get_by_text("Loading the picture").wait_for()
    tab.until(lambda: held)
    held[0].continue_()  # plotly.js
    tab.page.get_by_text("Loading the picture").wait_for(state="hidden")
    theta = tab.settle().drag("theta", 0.9)
    assert tab.title().inner_text() == "θ = 0.01, while the next is loading"
    tab.page.unroute_all(behavior="ignoreErrors")
    tab.runs(tab.page.mouse.up).until(lambda: tab.title().inner_text() == f"θ = {theta}")


def test_without_frames_the_picture_updates_on_release_and_play_goes_on(new_tab):
    tab = new_tab()
    tab.page.route("**/bop/frame/**", lambda route: route.abort())
    before, theta = tab.open("/Theta").prepared().nodes(), tab.drag("theta", 0.9)
    assert tab.title().inner_text().endswith("until you let go") and tab.nodes() == before
    assert (
        tab.runs(tab.page.mouse.up).title().inner_text().startswith(f"θ = {theta} ·")
        and tab.nodes() != before
    )
    tab.page.get_by_role("button", name="Play").click()
    tab.until(lambda: tab.title().inner_text().startswith("θ = 5e-6 ·"))


def test_the_sliders_take_keys_and_have_names(tab):
    tab.open()
    theta, rate = (tab.page.get_by_role("slider", name=name) for name in ("θ", "Labelling rate"))
    for slider, key, text in ((theta, "End", "100"), (theta, "ArrowLeft", "50"), (rate, "ArrowUp", "11%")):
        tab.runs(lambda slider=slider, key=key: slider.press(key))
        assert slider.get_attribute("aria-valuetext") == text and slider.evaluate("e => e.matches(':focus')")
    assert "theta=50&rate=11" in tab.page.url


def test_a_change_of_theme_repaints(new_tab):
    tab, rims = new_tab().open(), "node.style.stroke"
    before = tab.nodes(rims)
    tab.page.emulate_media(color_scheme="dark")
    tab.until(lambda: tab.nodes(rims) != before)


def test_the_other_pages_follow_too(tab):
    for link, part in (("/Betweenness", ".bop-names"), ("/How_it_works", ".bop-costs")):
        before = tab.open(link).prepared().nodes(LOOK), tab.page.locator(part).inner_text()
        theta = tab.drag("theta", 0.9)
        assert tab.title().inner_text() == f"θ = {theta}" and tab.page.locator(part).inner_text() != before[1]
        tab.runs(tab.page.mouse.up)


def test_playing_moves_the_slider_the_link_and_the_marker_with_the_picture(tab):
    tab.open("/Theta").prepared().page.get_by_role("button", name="Play").click()
    # A frame lasts half a second, which a locator's slower polling can miss.
    tab.page.wait_for_function(
        "/θ = [125]e-[54]/.test(document.querySelector('.bop-corner output').textContent)"
    )
    tab.page.get_by_role("button", name="Pause").click()
    theta = tab.slider("theta").get_attribute("aria-valuetext")
    tab.page.wait_for_function(
        "theta => Number(new URL(location).searchParams.get('theta')) === theta", arg=float(theta)
    )
    marks = "plot => [plot.layout.shapes[0].x0, ...plot.data.find(trace => trace.uid === 'current').x]"
    chart = tab.settle().page.locator(".bop-slot.js-plotly-plot").first
    tab.until(lambda: chart.evaluate(marks) == [float(theta)] * 2)
    assert tab.title().inner_text().startswith(f"θ = {theta} ·")
    tab.page.get_by_role("button", name="Play").click()
    tab.page.wait_for_function("at => bop.viewer.state.wanted.theta !== at", arg=float(theta))
    tab.go("Explore").page.locator('[data-method="DW2"] .bop-right').wait_for()
    assert "rate=10" in tab.page.url and "10 revealed" in tab.text()


def test_a_new_rate_comes_as_a_sketch_first_and_a_stale_request_is_aborted(new_tab):
    tab, asked, aborted = new_tab().open("/?graph=planted&size=320").prepared(), [], []
    tab.page.on("request", lambda request: asked.append(request.url))
    tab.page.on("requestfailed", lambda request: aborted.append(request.url))
    tab.page.route(re.compile(r"/bop/\w+/.*rate=90$"), lambda _: None)  # It is never answered.
    tab.page.route(re.compile("&ahead$"), lambda route: route.fulfill(status=204))
    tab.page.evaluate("bop.viewer.move('rate', 90)")
    tab.until(lambda: any("rate=90" in url for url in asked))
    tab.page.evaluate("bop.viewer.move('rate', 50)")
    tab.page.wait_for_function("({ frame } = bop.viewer.state).frame.rate === 50 && frame.paint.flows.length")
    assert re.findall(r"bop/(\w+)/\S*rate=50 ", " ".join(asked) + " ") == ["sketch", "frame"]
    assert any("rate=90" in url for url in aborted)


def test_a_map_keeps_its_proportions_in_any_window_and_the_saved_picture_its_picked_class(new_tab):
    tab = new_tab(stranger=True).open("/Upload", view=False)
    tab.upload("graph", "roads.csv", b"source,target\na,b\nb,c\nc,d\n")
    tab.upload("labels", "towns.csv", b"node,class,x,y\na,west,0,0\nb,west,0,1\nc,east,3,1\nd,east,3,0\n")
    for width in (1366, 1000):
        tab.page.set_viewport_size({"width": width, "height": 768})
        tab.page.wait_for_timeout(500)
        a, b, c, _ = tab.settle().places()
        assert (c[0] - b[0]) / (a[1] - b[1]) == pytest.approx(3, rel=0.02)
    assert b"opacity: 0.12" not in tab.download("SVG")
    tab.page.locator(".bop-colours").get_by_text("east").click()
    assert b"opacity: 0.12" in tab.download("SVG")
