"""Ordinary uploads, clicks and reloads that must not cost a user their work, in Chromium."""

import json
from urllib.parse import parse_qsl, urlencode, urlsplit

import networkx as nx
import numpy as np
import pandas as pd

from bop.catalogue.datasets import datasets


def edge_list(graph, weight=1):
    return (
        "source,target,weight\n" + "".join(f"{a + 1},{b + 1},{weight}\n" for a, b in graph.edges)
    ).encode()


FIRST, SECOND = edge_list(nx.path_graph(8)), edge_list(nx.star_graph(9))
NODES, OTHERS = b"node,class\n1,west\n8,east\n", b"node,class\n2,red\n3,green\n4,blue\n"


def link_of(tab):
    return dict(parse_qsl(urlsplit(tab.page.url).query))


def reload(tab):
    return tab.runs(tab.page.reload)


def press(tab, name):
    return tab.runs(tab.page.get_by_role("button", name=name, exact=True).first.click)


def pick(tab, graph):
    return tab.choose(tab.page.get_by_role("combobox", name="Graph"), graph)


def legend(tab):
    return tab.page.locator(".bop-colours button").all_inner_texts()


def test_a_file_that_was_seen_before_has_its_label_file_and_corrections(tab):
    tab.open("/Upload", view=False).upload("graph", "edges.csv", FIRST).upload("labels", "nodes.csv", NODES)
    tab.choose(tab.page.get_by_role("combobox", name="Direction"), "Directed")
    reload(tab.upload("graph", "other.csv", SECOND).shows("10 nodes"))
    tab.upload("graph", "edges.csv", FIRST).shows("8 nodes · 7 arcs")
    assert legend(tab) == ["east", "west"] and tab.text().count("edges.csv · ") == 1


def test_a_graph_and_its_labels_together_and_then_labels_for_the_open_graph(tab):
    pair = [("others.csv", OTHERS), ("second.csv", SECOND)]
    tab.open("/Upload", view=False).upload("graph", "edges.csv", FIRST).upload("labels", "nodes.csv", NODES)
    tab.page.locator("[class*=st-key-file_graph] input").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": content} for name, content in pair]
    )
    tab.shows("Graph: second.csv").shows("Labels: others.csv").shows("10 nodes")
    assert legend(tab) == ["blue", "green", "red"] and "revision" not in tab.text()
    assert legend(pick(reload(tab), "Uploaded: edges.csv").shows("8 nodes")) == ["east", "west"]
    tab.upload("labels", "others.csv", OTHERS).shows("3 classes")
    tab.runs(reload(tab).page.get_by_role("button", name="Back to nodes.csv").click).shows("2 classes")


def test_two_tabs_label_one_piece_and_a_deletion_closes_it_in_both(tab, new_tab):
    tab.open("/Upload", view=False).upload("graph", "edges.csv", FIRST).upload("labels", "nodes.csv", NODES)
    other = new_tab().open(tab.go("Explore").page.url.removeprefix(tab.address))
    tab.find("2").label("west").shows("3 revealed")
    other.find("7").label("east").shows("caught up").shows("4 revealed")
    assert tab.go("Upload").text().count("edges.csv · ") == 1
    other.page.evaluate(
        "window.heard = []; (window.ear = new BroadcastChannel('bop-deletions')).onmessage = "
        "({ data }) => heard.push(data); null"
    )
    tab.page.get_by_role("button", name="Delete").click()
    press(tab, "Delete for good")
    other.shows("was deleted outside this tab").until(lambda: "work" not in link_of(other))
    assert other.page.evaluate("heard.length") == 1  # A second run of the page would clear the warning.


def test_labels_of_rows_without_ids_follow_their_rows_and_the_offer_outlasts_a_reload(tab):
    table = pd.DataFrame(
        np.random.default_rng(0).normal(size=(30, 3)).round(3), columns=["length", "width", "mass"]
    )
    tab.open("/Upload", view=False).upload("graph", "rows.csv", table.to_csv(index=False).encode())
    tab.go("Explore").find("17").page.get_by_role("button", name="New class").click()
    tab.page.get_by_role("textbox", name="Name of the new class").fill("mine")
    tab.runs(lambda: tab.page.keyboard.press("Enter")).page.keyboard.press("Escape")
    tab.go("Upload").upload("graph", "fewer.csv", table.drop(2).to_csv(index=False).encode())
    press(reload(tab.shows("revision of rows.csv")), "Carry the work over")
    assert "revision" not in reload(tab).text()
    tab.go("Explore").find("16").shows("Revealed as mine")


def test_a_second_click_on_delete_for_good_deletes_nothing(tab):
    tab.open("/Upload", view=False).upload("graph", "edges.csv", FIRST).upload("graph", "second.csv", SECOND)
    tab.page.get_by_role("button", name="Delete").first.click()
    tab.page.get_by_text("Delete second.csv").wait_for()
    button = tab.page.get_by_role("button", name="Delete for good")
    button.hover()
    tab.runs(lambda: (tab.page.mouse.down(), tab.page.mouse.up())).shows("Deleted second.csv")
    assert not button.is_visible()
    tab.page.mouse.down()
    tab.page.mouse.up()
    assert "edges.csv · " in reload(tab).text() and "second.csv" not in tab.text()


def test_hand_labels_follow_a_change_of_names(tab):
    nodes = "".join(
        f'node [ id {id} label "{name}" side "{id // 2}" ]\n'
        for id, name in enumerate(["Ann", "Bo", "Cy", "Di"])
    )
    edges = "".join(f"edge [ source {id} target {id + 1} ]\n" for id in range(3))
    tab.open("/Upload", view=False).upload("graph", "people.gml", f"graph [\n{nodes}{edges}]".encode())
    tab.go("Explore").find("Cy").new_class("mine").go("Upload").page.get_by_text(
        "More about the file"
    ).click()
    tab.page.wait_for_function("document.querySelector('details[open]')?.getAnimations().length === 0")
    tab.page.get_by_role("combobox", name="Node names").click()
    tab.runs(tab.page.get_by_role("option", name="The ids").click)
    tab.go("Explore").find("2").shows("Revealed as mine")


def test_undo_after_a_reload_never_redoes(tab):
    press_undo = tab.page.get_by_role("button", name="Undo").click
    tab.open("/?graph=karate&node=9").label("Officer").page.get_by_role("button", name="Edit").click()
    tab.runs(tab.page.get_by_role("button", name="Delete node").click).shows("33 nodes")
    reload(tab.runs(press_undo).shows("34 nodes")).runs(press_undo)
    assert "34 nodes" in tab.text() and not {"labels", "edits"} & link_of(tab).keys()


def test_a_typed_weight_is_kept_when_a_finger_takes_the_next_edge(browser, address, tab):
    with browser.new_context(viewport={"width": 1024, "height": 768}, has_touch=True) as context:
        touch = type(tab)(context.new_page(), address).open("/?graph=grid")
        touch.page.get_by_role("button", name="Edit").tap()
        touch.page.locator(".bop-editing").wait_for()
        places = touch.settle().places()
        touch.page.touchscreen.tap(*np.mean([places[12], places[24]], axis=0).tolist())
        touch.page.get_by_label("Weight").tap()
        touch.page.get_by_label("Weight").fill("7")
        touch.runs(lambda: touch.page.touchscreen.tap(*np.mean([places[40], places[52]], axis=0).tolist()))
        touch.until(lambda: "edits" in link_of(touch))
        assert json.loads(link_of(touch)["edits"]) == {"weights": [["A2", "A3", 7.0]]}
        assert touch.page.get_by_label("Weight").input_value() == "1" and touch.faults == []


def test_several_graphs_keeps_edits_and_direction_over_a_reload_and_says_so(tab):
    work = {"edits": '{"weights":[["1","2",0]]}', "labels": '{"3":"Officer"}', "view": "several", "runs": 2}
    tab.open("/Compare?" + urlencode({"graph": "karate", "graphs": "karate,drosophila", **work}), view=False)
    pick(tab.go("Betweenness"), datasets()["drosophila"].title)
    tab.runs(tab.page.get_by_text("Ignore direction").click).go("Compare")
    said = reload(tab).text()
    assert (
        "Edited: 1 edge cut. It has 1 label set or hidden by hand." in said and "Direction is ignored" in said
    )


def test_a_link_opens_in_a_new_tab_as_it_is_and_theta_keeps_its_unit(tab):
    tab.open("/Upload", view=False).upload("graph", "faint.csv", edge_list(nx.path_graph(20), 0.001))
    assert link_of(tab.go("Compare"))["theta"] == "1e-05"
    reload(tab.runs(tab.page.get_by_text("The paper's 14 data sets").click)).go("How it works")
    assert tab.title().inner_text() == "θ = 0.01"
    address = (
        tab.page.locator(".st-key-navigation a").filter(has_text="Betweenness").evaluate("link => link.href")
    )
    assert tab.open(address.removeprefix(tab.address)).title().inner_text() == "θ = 1e-5"
    tab.go("How it works").runs(lambda: tab.slider("theta").press("ArrowRight"))
    assert tab.until(lambda: link_of(tab)["theta"] == "2e-05").title().inner_text() == "θ = 0.02"
