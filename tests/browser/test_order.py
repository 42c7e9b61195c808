"""Messages that are late, or cross the server's answer, undo nothing and leave the page whole."""

import pytest

import bop

FORGET = "bop.viewer.frames.ready.clear(); bop.viewer.update()"
HISTORY = "navigation.entries().map(entry => new URL(entry.url).pathname)"
LEAVE = {
    "link": "document.querySelector('.st-key-navigation a[href^=Betweenness]').click()",
    # What Back does, without the delay that would make the order a matter of luck
    "back": "history.replaceState(null, '', '/Betweenness'); dispatchEvent(new PopStateEvent('popstate'))",
}
NOT_RUNNING = '[data-test-script-state="notRunning"]'
STALL = """() => {
  const send = WebSocket.prototype.send;
  window.waiting = [];
  WebSocket.prototype.send = function (message) { waiting.push([this, message]); };
  window.resume = () => {
    WebSocket.prototype.send = send;
    for (const [socket, message] of waiting) socket.send(message);
    return waiting.length;
  };
}"""


def arrives(tab, title="Betweenness"):
    tab.page.locator(".st-key-navigation strong").get_by_text(title).wait_for(timeout=20_000)
    tab.settle().page.wait_for_selector(".bop-view[data-paints]")
    assert tab.prepared().page.title().startswith(title)
    theta = tab.drag("theta", 0.3)
    assert tab.title().inner_text() == f"θ = {theta}"
    tab.runs(tab.page.mouse.up)


@pytest.mark.parametrize("way", LEAVE)
def test_leaving_just_as_frames_are_asked_for(tab, way):
    before = tab.open().prepared().requests
    with tab.page.expect_request("**/bop/frame/**"):
        tab.page.evaluate(f"() => {{ {FORGET}; {LEAVE[way]} }}")
    assert tab.until(lambda: "Betweenness" in tab.page.title()).prepared().requests == before + 1
    arrives(tab)


@pytest.mark.parametrize("way", LEAVE)
def test_leaving_over_a_stalled_connection(tab, way):
    tab.open().prepared().page.evaluate(STALL)
    tab.page.evaluate(f"() => {{ {LEAVE[way]}; {FORGET} }}")
    tab.page.wait_for_function("bop.viewer.frames.ready.size > 24 && bop.viewer.frames.asked.size === 0")
    assert tab.page.evaluate("resume()") == 1
    arrives(tab)


@pytest.mark.parametrize("way", LEAVE)
def test_a_slider_s_last_key_goes_along_to_the_next_page(tab, way):
    tab.open().prepared().slider("theta").evaluate(
        f"""slider => {{
          slider.stepUp();
          for (const type of ["input", "change"]) slider.dispatchEvent(new Event(type));
          {LEAVE[way]};
          // A busy machine, on which every timer comes due at once
          for (const start = performance.now(); performance.now() - start < 600; );
        }}"""
    )
    tab.page.wait_for_url(lambda url: "/Betweenness?" in url and "theta=0.02&" in url, timeout=20_000)
    arrives(tab)


def test_a_link_to_the_same_page_leaves_it_alive(tab):
    tab.open().prepared().go("Explore").page.evaluate(FORGET)
    arrives(tab, "Explore")


def test_a_run_that_is_under_way_at_back_adds_nothing_to_the_history(tab):
    page = tab.open("/Betweenness").go("Explore").prepared().page
    history = page.evaluate(HISTORY)
    page.evaluate(STALL)
    tab.slider("theta").press("ArrowRight")
    page.wait_for_function("waiting.length > 0")
    before = page.evaluate("waiting.length")
    page.evaluate("history.back()")
    page.wait_for_function(f"waiting.length > {before}")
    answered = tab.answered
    page.evaluate("window.back = waiting.pop(); resume()")
    tab.until(lambda: tab.answered > answered).page.wait_for_function("bop.exchange.allHeard")
    page.evaluate("back[0].send(back[1])")
    arrives(tab)
    assert page.evaluate(HISTORY) == history and page.evaluate("navigation.canGoForward")


def crossing(tab, first, second):
    """Do both, so that the second message is written before the answer to the first, and arrives after it."""
    tab.page.evaluate(STALL)
    for action in (first, second):
        before = tab.page.evaluate("waiting.length")
        action()
        tab.page.wait_for_function(f"waiting.length > {before}")
    answered = tab.answered
    tab.page.evaluate("window.late = waiting.pop(); resume()")
    tab.until(lambda: answered < tab.answered == tab.requests).page.wait_for_selector(NOT_RUNNING)
    return tab.runs(lambda: tab.page.evaluate("late[0].send(late[1])"))


def step(tab, key="ArrowRight"):
    return lambda: tab.slider("theta").press(key)


def test_a_late_message_does_not_take_a_new_label_back(tab):
    def make():
        tab.page.get_by_role("textbox", name="Name of the new class").fill("mine")
        tab.page.keyboard.press("Enter")

    tab.open("/?graph=karate&node=9").prepared().page.get_by_role("button", name="New or rename").click()
    crossing(tab, make, step(tab)).page.wait_for_url(lambda url: "theta=0.02&" in url)
    assert "Revealed as mine" in tab.settle().text()


def test_a_late_message_does_not_give_one_node_s_label_to_the_next(tab):
    known = bop.reveal(bop.load_dataset("karate"), 0.1).dropna().index[0]
    tab.open(f"/?graph=karate&node={known}").unfold().prepared()
    suggest = tab.page.get_by_role("button", name="Suggest a node to label")
    crossing(tab, suggest.click, step(tab)).page.wait_for_url(lambda url: "theta=0.02&" in url)
    assert "work=" not in tab.settle().page.url and "Undo" not in tab.text()


def test_a_late_message_does_not_unsettle_a_doubt(tab):
    rows = "".join(f"n{at},n{at + 1},{at + 1.5},{90.5 - at}\n" for at in range(9))
    tab.open("/Upload", view=False).upload("graph", "two.csv", f"from,to,alpha,beta\n{rows}".encode())

    def direct():
        tab.page.get_by_role("combobox", name="Direction").click()
        tab.page.get_by_role("option", name="Directed", exact=True).click()

    beta = tab.shows("Which is right?").page.get_by_role("button", name="Weight: beta")
    assert "weights from 82.5 to 90.5" in crossing(tab, beta.click, direct).shows("9 arcs").text()


def test_a_late_message_does_not_take_a_selection_back(tab):
    suggest = (
        tab.open("/?graph=karate&node=20")
        .unfold()
        .prepared()
        .page.get_by_role("button", name="Suggest a node")
    )
    graph = bop.load_dataset("karate")
    unsure = graph.locate(bop.suggest(graph, bop.reveal(graph, 0.1), "BoP", theta=0.01))[0]
    crossing(tab, suggest.click, step(tab))
    assert tab.prepared().selected() == [unsure] != graph.locate(["20"]).tolist()
    assert tab.find("20").selected() == graph.locate(["20"]).tolist()


def test_a_late_step_back_to_the_last_picture_keeps_the_connection(tab):
    tab.open().prepared()
    for _ in range(2):  # Each answer ages what Streamlit has cached in the browser.
        tab.runs(step(tab))
    first = "bop.viewer.move('theta', 12); bop.viewer.release()"
    crossing(tab, step(tab), lambda: tab.page.evaluate(first)).page.wait_for_url(
        lambda url: "theta=0.01&" in url
    )
    assert "theta=0.01&" not in tab.slide("theta", 0.9).page.url


def test_the_slider_and_the_link_agree_when_a_message_crosses_best_theta(tab):
    page = tab.open("/?graph=karate&theta=0.02&rate=59").unfold().prepared().page
    best, suggest = (page.get_by_role("button", name=name) for name in ("Best θ", "Suggest a node"))
    crossing(tab, best.click, suggest.click).page.wait_for_url(lambda url: "node=" in url)
    theta = tab.settle().slider("theta").get_attribute("aria-valuetext")
    assert float(theta) == page.evaluate("Number(new URL(location).searchParams.get('theta'))")


def test_the_answer_to_an_earlier_message_does_not_pull_a_slider_back(tab):
    suggest = tab.open("/?graph=karate").unfold().prepared().page.get_by_role("button", name="Suggest a node")
    crossing(tab, suggest.click, step(tab)).page.wait_for_url(lambda url: "theta=0.02&" in url)
    assert tab.settle().slider("theta").get_attribute("aria-valuetext") == "0.02"
