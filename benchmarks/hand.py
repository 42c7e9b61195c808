"""The waits that a hand on a slider feels, in Chromium, beside those of release 1.2.0."""

import statistics
import subprocess
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
from playwright.sync_api import Locator, Page
from streamlit.testing.v1 import AppTest

from benchmarks import data, live, pages
from benchmarks.measure import show, verdict
from bop.catalogue.datasets import HOME

RELEASE = "6e22b5f"

# The address of the scripts differs between releases, so it is looked up.
_SETTLED = """async () => {
  const view = document.querySelector(".bop-view[data-paints]");
  if (!view || !document.querySelector('[data-test-script-state="notRunning"]')) return false;
  const loaded = performance.getEntriesByType("resource").map(entry => entry.name);
  const { viewer, exchange } = await import(loaded.find(name => name.endsWith("/streamlit.js")));
  return exchange.allHeard && !viewer.frames.asked.size;
}"""
_BARE_PAGE = """
import plotly.graph_objects as go
import streamlit as st

st.plotly_chart(go.Figure(go.Scatter(x=list(range(105)), y=list(range(105)), mode="markers")))
"""
# A frame callback runs before its frame is drawn, so the clock stops in a task after it.
_WATCH = """() => { window.repainted = new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error("The picture did not change.")), 20000);
  const view = document.querySelector(".bop-view"), before = view.dataset.paints;
  const isNew = () => view.dataset.paints !== before &&
    !/nearest|loading/.test(view.querySelector("output").textContent);
  addEventListener("keydown", async event => {
    do await new Promise(requestAnimationFrame); while (!isNew());
    setTimeout(() => resolve(performance.now() - event.timeStamp));
  }, {once: true, capture: true});
}) }"""


def key_seconds(page: Page, slider: str, key: str, count: int) -> list[float]:
    """From a key to the new picture, each time once the page has come to rest."""
    return _timed(page, page.get_by_role("slider", name=slider), key, count)


def _timed(page: Page, control: Locator, key: str, count: int) -> list[float]:
    control.focus()
    times = []
    for _ in range(count):
        page.wait_for_timeout(800)
        while not page.evaluate(_SETTLED):
            page.wait_for_timeout(200)
        page.evaluate(_WATCH)
        page.keyboard.press(key)
        times.append(page.evaluate("window.repainted") / 1000)
    return times


def edit_seconds(count: int = 10) -> list[float]:
    """From the key that draws or cuts an edge of polbooks to the new picture. No graph comes twice."""
    with live.server(live.streamlit_run(HOME / "app.py")) as address, live.browser() as browser:
        page = browser.new_context(viewport=live.WINDOW).new_page()
        page.goto(f"{address}/?graph=polbooks")
        page.get_by_role("button", name="Edit", exact=True).click()
        page.get_by_label("Node", exact=True).select_option(index=1)
        times = []
        for other in range(count):
            page.get_by_label("The other end").select_option(index=2 + other)
            live_button = page.locator(".bop-editor :is([name=draw], [name=cut])[aria-disabled=false]")
            times += _timed(page, live_button, "Enter", 1)
        return times


def waits(folder: Path) -> dict[str, float]:
    server = live.server(live.streamlit_run(folder / "app.py"), folder, PYTHONPATH=str(folder))
    with server as address, live.browser() as browser:
        page = browser.new_context(viewport=live.WINDOW).new_page()
        page.set_default_timeout(300_000)
        page.goto(f"{address}/?graph=planted&size=300&theta=1e-6")
        stops = key_seconds(page, "θ", "ArrowRight", 20)
        times = {"300 nodes, a step of θ": statistics.median(stops), "The slowest of those 20": max(stops)}
        page.goto(f"{address}/?graph=planted&size=1000&theta=1e-6")
        times["1,000 nodes, a step of θ"] = statistics.median(key_seconds(page, "θ", "ArrowRight", 20))
        page.goto(f"{address}/?graph=digits")
        for name, slider, key in (
            ("digits, a step of θ", "θ", "ArrowRight"),
            ("digits, a step of the rate", "Labelling rate", "ArrowRight"),
            ("digits, a jump of the rate, not prepared", "Labelling rate", "PageUp"),
        ):
            times[name] = statistics.median(key_seconds(page, slider, key, 5))
        started = time.perf_counter()
        page.goto(f"{address}/Theta?graph=polbooks")
        page.get_by_text("What betweenness resembles").wait_for()
        page.get_by_text("Still filling in").wait_for(state="detached")
        times["Range of θ on polbooks, the whole page"] = time.perf_counter() - started
        page.goto(f"{address}/Compare?graph=polbooks&runs=5")
        page.get_by_text("of 25 runs").wait_for()
        started = time.perf_counter()
        page.get_by_text("Confusion matrix").first.wait_for()
        return times | {"Compare on polbooks, 5 runs": time.perf_counter() - started}


def first_pictures(visits: int = 7) -> None:
    """A new visitor, with an empty browser cache, on a server that has had one before."""
    with tempfile.TemporaryDirectory() as folder, live.browser() as browser:
        (bare := Path(folder, "bare.py")).write_text(_BARE_PAGE, encoding="utf-8")
        with (
            live.server(live.streamlit_run(HOME / "app.py")) as ours,
            live.server(
                [*live.streamlit_run(bare), "--browser.gatherUsageStats", "false"], Path(folder)
            ) as theirs,
        ):
            times: dict[str, list[float]] = {ours: [], theirs: []}
            for address in [*times] * (visits + 1):
                with browser.new_context(viewport=live.WINDOW) as context:
                    page = context.new_page()
                    page.goto(address, wait_until="commit")
                    drawn = page.wait_for_function("document.querySelector('.point') && performance.now()")
                    times[address].append(drawn.json_value() / 1000)
                    page.wait_for_timeout(1500)
    first, other = (statistics.median(each[1:]) for each in times.values())
    ratio = first / other
    print(f"A first picture takes {first:.2f} s: {ratio:.2f} times a bare page's ({verdict(ratio, 1.2)}).")


@contextmanager
def release() -> Iterator[Path | None]:
    """The release's files, or None outside a clone that has them."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "release.tar")
        if subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=HOME, check=False).returncode:
            yield None
            return
        with tarfile.open(archive) as files:
            files.extractall(folder, filter="data")
        yield Path(folder)


def _stages(app: AppTest) -> list[tuple[str, float, float]]:
    """The server's seconds, by the clock and of processor time, until each stage of Range of θ."""
    marks: dict[str, tuple[float, float]] = {}
    started = time.perf_counter(), time.process_time()

    def mark(name: str, *_: object, **__: object) -> None:
        marks.setdefault(name, (time.perf_counter() - started[0], time.process_time() - started[1]))

    with (
        mock.patch(
            "bop.dashboard.mount.send", lambda kind, _: mark("the picture") if kind == "view" else None
        ),
        mock.patch("bop.dashboard.mount.chart", partial(mark, "a first curve")),
    ):
        app.run()
    mark("everything")
    return [(name, *times) for name, times in marks.items()]


def range_of_theta() -> None:
    """On a graph that has been laid out, and on a large one from its link."""
    from bop.figures.layout import positions

    pages.ready("Range of θ").run()  # Loads the code.
    graph, large = data.cora(), pages.ready("Range of θ")
    large.query_params.update(graph="planted", size="8000")
    exact = pages.ready("Range of θ", graph.but(positions=positions(graph)))
    for name, app in ((graph, exact), ("a planted graph of 8,000 nodes", large)):
        print(f"Range of θ on {name}")
        show(["until", "seconds", "processor seconds"], _stages(app))


def main() -> None:
    range_of_theta()
    if live.chromium_path() is None:
        print("Skipped: no Chromium on the PATH or in BOP_CHROMIUM.")
        return
    first_pictures()
    edits = edit_seconds()
    usual = statistics.median(edits)
    print(f"An edit of polbooks takes {usual:.2f} s ({verdict(usual, 0.3)}); the worst {max(edits):.2f} s.")
    with release() as folder:
        now, then = waits(HOME), waits(folder) if folder else {}
    rows = [
        (name, taken, then.get(name, np.nan), taken / then.get(name, np.nan)) for name, taken in now.items()
    ]
    show(["wait", "seconds", "release 1.2.0", "ratio"], rows)
