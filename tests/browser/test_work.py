"""Work outlasts the tab, the connection and the server."""

import pytest

from benchmarks import live
from bop.catalogue.datasets import HOME
from bop.catalogue.examples import example_files

FILES = example_files()


@pytest.fixture
def server(browser):
    command = [*live.streamlit_run(HOME / "app.py"), "--server.disconnectedSessionTTL", "1"]
    with live.running(command) as server:
        yield server


def link_of(tab):
    return tab.page.url.removeprefix(tab.address)


def test_an_hour_of_labelling_survives_everything(server, new_tab):
    tab = new_tab(server.address, stranger=True).open("/Upload", view=False)
    tab.upload("graph", "people.csv", FILES["coauthors-edges.csv"])
    tab.upload("labels", "groups.csv", FILES["coauthors-labels.csv"])
    tab.choose(tab.page.get_by_role("combobox", name="Direction"), "Directed").go("Explore")
    first = link_of(tab.find("Rosa").new_class("mine").slide("theta", 0.9))
    picture = tab.nodes()
    assert tab.open(first).nodes() == picture and "28 arcs" in tab.text() and link_of(tab) == first

    server.kill()
    tab.runs(server.start).label("optics").find("Piet").label("GENE").shows("11 revealed")

    tab.go("Betweenness").page.goto("about:blank")
    tab.page.go_back()
    tab.shows("28 arcs").page.go_back()
    tab.shows("11 revealed")

    student = new_tab(server.address, stranger=True).open(first)
    assert student.nodes() == picture
    student.find("Dev").label("mine").shows("11 revealed").go("Upload")
    assert student.text().count("people.csv · 2 labels") == student.text().count("people.csv · ") == 1

    owner = tab.page.context
    tab.page.close()
    again = type(tab)(owner.new_page(), server.address).open("/Upload", view=False)
    again.page.get_by_role("button", name="Reopen").click()
    again.shows("11 revealed").shows("Revealed as genetics")
    assert "mine" not in again.text()
    again.page.close()


def test_a_tab_whose_session_was_dropped_goes_on_where_it_was(server, new_tab):
    tab = new_tab(server.address, stranger=True)
    tab.page.add_init_script(
        """window.WebSocket = class extends WebSocket {
          constructor(url, ...rest) { super(window.offline ? url + "-offline" : url, ...rest); window.socket
          = this; }
        }"""
    )
    tab.open("/Upload", view=False).upload("graph", "people.graphml", FILES["coauthors.graphml"])
    tab.go("Explore").find("Rosa").page.evaluate("window.offline = true; window.socket.close()")
    session = tab.page.evaluate("bop.exchange.session")
    tab.page.wait_for_timeout(2500)  # The server keeps a session for one second.
    tab.runs(lambda: tab.page.evaluate("window.offline = false"))
    assert tab.page.evaluate("bop.exchange.session") != session
    assert len(tab.settle().label("rob").shows("10 revealed").nodes()) == 18


def test_work_travels_as_one_file_and_typing_prefers_a_class_that_exists(tab, new_tab):
    tab.open("/?graph=karate&node=3&rate=20").label("officer").find("9").label("Off")
    assert tab.page.locator(".bop-colours button").all_inner_texts() == ["Mr. Hi", "Officer"]
    file = {"name": "renamed.zip", "mimeType": "application/zip", "buffer": tab.save("Your work")}
    other = new_tab(stranger=True).open("/Upload", view=False)
    assert "Your recent work" not in other.text()
    other.page.locator("[class*=st-key-file_graph] input").set_input_files(file)
    other.page.wait_for_selector(".bop-view[data-paints]")
    assert other.shows("Revealed as Officer").nodes() == tab.nodes()


def test_a_restart_after_back_keeps_the_latest_work(server, new_tab):
    tab = new_tab(server.address, stranger=True).open("/?graph=karate&node=3").go("Betweenness")
    link = link_of(tab.runs(tab.page.go_back).new_class("mine").slide("theta", 0.9))
    server.kill()
    assert link_of(tab.runs(server.start).shows("Revealed as mine")) == link


def test_inside_another_site_work_is_saved_but_not_listed(browser, address):
    elsewhere = address.replace("localhost", "127.0.0.1")
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{elsewhere}/_stcore/health")
        page.set_content(f'<iframe src="{address}/Upload" width="1200" height="700"></iframe>')
        page.frame_locator("iframe").get_by_text("recent work cannot be listed").wait_for()
