"""Across pages, tabs and files, in Chromium."""

import io
from itertools import pairwise

import pandas as pd
import pytest

import bop
from benchmarks import live
from bop.catalogue.datasets import HOME
from bop.catalogue.examples import example_files
from bop.dashboard.page import PAGES

NAMES = ["<b>x</b>", "[x](y)", "%{x}", "=1+1", "$a$", ":red[z]"]
EDGES = "source,target\n" + "".join(f"{a},{b}\n" for a, b in pairwise(NAMES))
LABELS = "node,class\n<b>x</b>,<i>one</i>\n:red[z],*two*\n"


def uploaded(tab):
    tab.open("/Upload", view=False).upload("graph", "edges.csv", EDGES.encode())
    return tab.upload("labels", "labels.csv", LABELS.encode())


def test_a_deep_link_works_on_a_fresh_server_and_settings_survive_every_page(new_tab):
    with live.server(live.streamlit_run(HOME / "app.py")) as address:
        tab = new_tab(address).open("/Betweenness?graph=karate&theta=2&rate=30&runs=2")
        assert tab.page.title() == "Betweenness · Bag-of-Paths Explorer" and len(tab.nodes()) == 34
        for title in reversed(PAGES):
            assert all(
                setting in tab.go(title).page.url for setting in ("graph=karate", "theta=2", "rate=30")
            )
        assert len(tab.nodes()) == 34
        tab.page.close()


def test_back_returns_to_the_previous_page_with_the_current_settings(tab):
    entries = tab.open().page.evaluate("history.length")
    tab.slide("theta", 0.95).go("Betweenness").slide("theta", 0.05)
    assert tab.page.evaluate("history.length") == entries + 1
    settings = tab.page.url.partition("?")[2]
    tab.page.go_back()
    tab.page.wait_for_url(f"{tab.address}/?{settings}")


def test_labels_outlast_a_changed_guess_and_a_failed_upload(tab):
    uploaded(tab).go("Explore").choose(tab.page.get_by_role("combobox", name="Find a node"), "=1+1")
    tab.new_class("mine").go("Upload")
    tab.upload("graph", "empty.csv", b"\n").upload("graph", "edges.csv", EDGES.encode())
    tab.page.get_by_role("combobox", name="Direction").click()
    tab.page.get_by_role("option", name="Directed", exact=True).click()
    tab.settle().go("Explore").page.locator(".bop-shapes").get_by_text("3 revealed").wait_for()
    assert "5 arcs · 3 classes" in tab.text()


def test_from_upload_to_downloaded_predictions(tab):
    uploaded(tab).go("Explore").page.wait_for_selector(".bop-view[data-paints]")
    assert sorted(tab.page.locator(".bop-names span").all_text_contents()) == sorted(NAMES)
    assert tab.page.locator(".bop-colours button").all_inner_texts() == ["*two*", "<i>one</i>"]
    tab.page.mouse.move(*tab.places()[0])
    assert "<b>x</b>True class: <i>one</i>" in tab.page.locator(".bop-plot .hovertext").text_content()
    tab.page.get_by_role("button", name="Save").click()
    saved = tab.download("BoP's classes")
    graph = bop.read_graph(io.BytesIO(EDGES.encode()), io.BytesIO(LABELS.encode()))
    assert saved.decode() == bop.to_csv(bop.classify(graph, theta=0.01).table(bop.betweenness(graph, 0.01)))
    assert pd.read_csv(io.BytesIO(saved))["node"][3] == "'=1+1"
    assert bop.read_graph(io.BytesIO(tab.download("GraphML"))).nodes.tolist() == NAMES
    assert bop.read_labels(io.BytesIO(tab.download("The revealed labels")), graph).equals(graph.labels)


def test_a_failed_upload_keeps_the_graph_and_its_link_shares_the_last_good_one(tab, new_tab):
    uploaded(tab).upload("graph", "broken.csv", b"source,target,weight\na,b,1\nb,c,-2\n")
    assert "line 3" in tab.page.get_by_test_id("stAlert").inner_text().lower()
    tab.go("Explore").page.wait_for_selector(".bop-view[data-paints]")
    other = new_tab().open(tab.page.url.removeprefix(tab.address))
    assert other.nodes() == tab.nodes() and len(tab.nodes()) == 6


def test_a_comparison_fills_in_and_can_be_stopped(tab):
    tab.page.goto(tab.address + "/Compare?graph=football&runs=20")
    tab.page.get_by_text("Accuracy against labelling rate").wait_for()
    tab.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    tab.page.get_by_role("button", name="Go on").wait_for()
    table = pd.read_csv(io.BytesIO(tab.settle().download("All accuracies")))
    assert 80 <= len(table) < 80 * 100


def test_a_doubt_is_settled_and_a_role_is_changed_on_the_upload_page(tab):
    rows = "".join(f"n{at},n{at + 1},{at + 1.5},{90.5 - at}\n" for at in range(9))
    tab.open("/Upload", view=False).upload("graph", "two.csv", f"from,to,alpha,beta\n{rows}".encode())
    tab.shows("Which is right?").page.get_by_role("button", name="Weight: beta").click()
    assert "Which is right?" not in tab.shows("weights from 82.5 to 90.5").text()
    tab.page.get_by_role("combobox", name="Role of alpha").click()
    tab.page.get_by_role("option", name="Weight").click()
    tab.shows("weights from 1.5 to 9.5")


def test_a_table_is_joined_and_its_bop_plus_classes_are_saved(tab):
    table = example_files()["wine-table.csv"]
    tab.open("/Upload", view=False).upload("graph", "wine.csv", table).shows("holds measurements")
    tab.page.get_by_role("combobox", name="Neighbours of each row").click()
    tab.page.get_by_role("option", name="5", exact=True).click()
    graph = bop.read_graph(table, neighbours=5)
    tab.shows(f"{graph.edge_count} edges").go("Explore").page.reload()
    tab.runs(tab.shows("with features").page.locator('[data-method="BoP+"]').click)
    saved = pd.read_csv(io.BytesIO(tab.settle().save("BoP+'s classes")))
    expected = bop.classify(graph, bop.reveal(graph, 0.1), "BoP+").confidence
    assert saved["confidence"].tolist() == pytest.approx(expected.tolist())


def test_five_clicks_lead_from_upload_to_the_best_methods_classes(tab):
    graph = bop.load_dataset("drosophila")
    labels = bop.reveal(graph, 0.3).dropna().rename_axis("node").to_csv().encode()
    tab.open("/Upload", view=False).upload("graph", "fly.graphml", bop.to_graphml(graph.unlabelled))
    tab.upload("labels", "types.csv", labels).runs(tab.page.get_by_role("button", name="Explore it").click)
    advice = tab.shows("is doing better").page.get_by_text("is doing better").bounding_box()
    assert advice["y"] + advice["height"] < 768
    tab.settle().page.get_by_role("button", name="Save").click()  # It offers the longest bar's classes too.
    with tab.page.expect_download() as download:
        tab.page.get_by_role("button", name="BoP+'s classes").first.click()
    expected = bop.classify(graph, bop.reveal(graph, 0.3), "BoP+").labels.tolist()
    assert download.value.suggested_filename == "predictions-BoP+.csv"
    assert pd.read_csv(download.value.path())["class"].tolist() == expected
