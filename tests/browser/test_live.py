"""The picture under a slider that is held, in Chromium."""

import bop

LOOK = "[node.style.fill, Math.round(node.getBBox().width)].join()"


def shown(tab):
    return tab.page.locator(".bop-corner output").inner_text()


def bar(tab, method):
    return tab.page.locator(f'[data-method="{method}"] .bop-score')


def test_a_held_theta_is_followed_without_the_server_and_looks_as_it_will_when_let_go(tab):
    sent = []
    tab.page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    before = tab.open().prepared().nodes(LOOK)
    count, theta = len(sent), tab.drag("theta", 0.8)
    graph = bop.load_dataset("polbooks")
    accuracy = bop.classify(graph, bop.reveal(graph, 0.1), theta=float(theta)).accuracy(graph.labels)
    held = tab.nodes(LOOK)
    assert (shown(tab), bar(tab, "BoP").inner_text()) == (f"θ = {theta}", f"{accuracy:.1%}")
    assert f"{round(95 * accuracy)} correct" in tab.text()
    assert held != before and len(sent) == count and "theta=0.01" in tab.page.url
    tab.page.mouse.up()
    tab.page.wait_for_url(f"**theta={theta}&**")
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
    assert not bar(tab, "RCT").is_visible() and "rate=10" in tab.page.url
    tab.page.mouse.up()
    expected = f"{bop.classify(graph, labels, 'DW2').accuracy(graph.labels):.1%}"
    bar(tab, "DW2").filter(has_text=expected).wait_for()
    assert f"rate={rate}" in tab.settle().page.url


def test_a_drag_interrupts_slow_baselines_which_then_go_on(tab):
    held = "document.querySelector('.bop-view').view.follower.live.held"
    tab.page.goto(tab.address + "/?graph=planted&size=3000")
    tab.page.wait_for_selector(".bop-view[data-paints]")
    theta = tab.drag("theta", 0.75)
    assert shown(tab) == "θ = 0.01, the nearest that is ready"
    tab.page.locator(".bop-corner output").get_by_text(f"θ = {theta}", exact=True).wait_for()
    assert tab.page.evaluate(held) and bar(tab, "DW2").inner_text() == "…"
    tab.drag("theta", 0.5)
    tab.page.mouse.up()
    tab.page.wait_for_function(f"!{held}")


def test_the_other_pages_follow_too(tab):
    for link, part in (("/Betweenness", ".bop-names"), ("/How_it_works", ".bop-costs")):
        before = tab.open(link).prepared().nodes(LOOK), tab.page.locator(part).inner_text()
        theta = tab.drag("theta", 0.9)
        assert shown(tab) == f"θ = {theta}" and tab.page.locator(part).inner_text() != before[1]
        tab.page.mouse.up()


def test_playing_moves_the_slider_the_link_and_the_marker_with_the_picture(tab):
    tab.open("/Theta").prepared().page.get_by_role("button", name="Play").click()
    # A frame lasts half a second, which a locator's slower polling can miss.
    tab.page.wait_for_function(
        "/θ = [125]e-[54]/.test(document.querySelector('.bop-corner output').textContent)"
    )
    tab.page.get_by_role("button", name="Pause").click()
    theta = tab.page.locator(".st-key-widget_theta input").get_attribute("aria-valuetext")
    tab.page.wait_for_function(
        "theta => Number(new URL(location).searchParams.get('theta')) === theta", arg=float(theta)
    )
    marks = "plot => [plot.layout.shapes[0].x0, ...plot.data.find(trace => trace.uid === 'current').x]"
    assert tab.settle().page.locator(".bop-theta-chart").first.evaluate(marks) == [float(theta)] * 2
    assert shown(tab).startswith(f"θ = {theta} ·")
    tab.page.get_by_role("button", name="Play").click()
    tab.page.wait_for_function(
        "at => document.querySelector('.bop-view').view.follower.wanted.theta !== at", arg=theta
    )
    tab.go("Explore").page.locator('[data-method="DW2"][data-numbers]').wait_for()
    assert "rate=10" in tab.page.url and "10 revealed" in tab.text()
