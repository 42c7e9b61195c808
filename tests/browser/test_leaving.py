"""A change of page is never overtaken by a message from the page that is left."""

import pytest

FOLLOWER = "document.querySelector('.bop-view').view.follower"
HISTORY = "navigation.entries().map(entry => new URL(entry.url).pathname)"
LEAVE = {
    "link": "document.querySelector('.st-key-navigation a[href=Betweenness]').click()",
    # What Back does, without the delay that would make the order a matter of luck
    "back": "history.replaceState(null, '', '/Betweenness'); dispatchEvent(new PopStateEvent('popstate'))",
}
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
    assert tab.page.locator(".bop-corner output").inner_text() == f"θ = {theta}"
    tab.page.mouse.up()


@pytest.mark.parametrize("way", LEAVE)
def test_leaving_just_as_frames_are_asked_for(tab, way):
    tab.open().prepared().page.evaluate(STALL)
    waiting = tab.page.evaluate(
        f"""() => {{
          {FOLLOWER}.frames.clear();
          {FOLLOWER}.ask();
          const before = waiting.length;
          {LEAVE[way]};
          return [before, resume()];
        }}"""
    )
    assert waiting == [1, 2]
    arrives(tab)


@pytest.mark.parametrize("way", LEAVE)
def test_leaving_over_a_stalled_connection(tab, way):
    tab.open().prepared().page.evaluate(STALL)
    tab.page.evaluate(f"() => {{ {LEAVE[way]}; {FOLLOWER}.frames.clear(); }}")
    tab.page.wait_for_timeout(3500)
    assert tab.page.evaluate("resume()") == 1
    arrives(tab)


def test_a_slider_s_last_key_goes_along_to_the_next_page(tab):
    slider = tab.open().prepared().page.locator(".st-key-widget_theta input")
    slider.evaluate(
        f"""slider => {{
          for (const type of ["keydown", "keyup"])
            slider.dispatchEvent(new KeyboardEvent(type, {{ key: "ArrowRight", bubbles: true }}));
          {LEAVE["link"]};
        }}"""
    )
    tab.page.wait_for_url("**/Betweenness?*theta=0.02&**", timeout=20_000)
    arrives(tab)


def test_a_link_to_the_same_page_leaves_it_alive(tab):
    tab.open().prepared().go("Explore").page.evaluate(f"{FOLLOWER}.frames.clear()")
    arrives(tab, "Explore")


def test_a_run_that_is_under_way_at_back_adds_nothing_to_the_history(tab):
    page = tab.open("/Betweenness").go("Explore").prepared().page
    history = page.evaluate(HISTORY)
    page.evaluate(STALL)
    page.locator(".st-key-widget_theta input").press("ArrowRight")
    page.wait_for_function("waiting.length > 0")
    before = page.evaluate("waiting.length")
    page.evaluate("history.back()")
    page.wait_for_function(f"waiting.length > {before}")
    page.evaluate("window.back = waiting.pop(); resume()")
    page.wait_for_url("**/?*theta=0.02&**")
    page.evaluate("back[0].send(back[1])")
    arrives(tab)
    assert page.evaluate(HISTORY) == history and page.evaluate("navigation.canGoForward")
