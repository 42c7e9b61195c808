"""Run outside the checkout, beside a copy of `live.py`: the installed `bop app` shows every page."""

import sys
from pathlib import Path

import live

import bop

# Something that each page shows only once it has its data.
PAGES = {
    "": ".bop-plot .point",
    "Betweenness?graph=drosophila": ".bop-plot .point",
    "Theta?graph=karate": ".bop-plot .point",
    "Compare?view=paper": ".js-plotly-plot:visible",  # The first chart is folded away.
    "How_it_works": ".bop-plot .point",
    "Upload": "text=coauthors.graphml",
}

assert Path(bop.__file__).is_relative_to(sys.prefix), bop.__file__
assert "importmap" in bop.to_html(bop.Graph.from_arcs("ab", [0], [1]))
with live.server(["bop", "app"], Path.cwd()) as address, live.browser() as browser:
    page = browser.new_page()
    for link, selector in PAGES.items():
        page.goto(f"{address}/{link}")
        page.wait_for_selector(selector, timeout=60_000)
        assert page.get_by_test_id("stException").count() == 0, link
        size = page.evaluate("getComputedStyle(document.documentElement).fontSize")
        assert size == "15px", "the packaged config.toml was not read"
print("The installed wheel shows every page.")
