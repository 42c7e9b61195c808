"""The waits that a hand on a slider feels, in Chromium, beside those of release 1.0.0."""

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
from playwright.sync_api import Page

from benchmarks import data, live
from benchmarks.measure import seconds, show
from bop.catalogue.datasets import HOME

RELEASE = "3012ceb"

_SETTLED = """() => document.querySelector(".bop-view[data-paints]")
  && document.querySelector('[data-testid="stApp"]').dataset.testScriptState === "notRunning"
  && !document.querySelector(".bop-view").view.follower?.ahead.length"""
# A frame callback runs before its frame is drawn, so the clock stops in a task after it.
_WATCH = """() => { window.repainted = new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error("The picture did not change.")), 20000);
  const view = document.querySelector(".bop-view"), before = view.dataset.paints;
  const isNew = () => view.dataset.paints !== before &&
  !view.querySelector("output").textContent.includes("nearest"); addEventListener("keydown", async event => {
    do await new Promise(requestAnimationFrame); while (!isNew());
    setTimeout(() => resolve(performance.now() - event.timeStamp));
  }, {once: true, capture: true});
}) }"""


def key_seconds(page: Page, slider: str, key: str, count: int) -> list[float]:
    """From a key to the new picture, each time once the page has come to rest."""
    page.locator(f".st-key-widget_{slider} input").focus()
    times = []
    for _ in range(count):
        page.wait_for_timeout(800)
        page.wait_for_function(_SETTLED, polling=200)
        page.evaluate(_WATCH)
        page.keyboard.press(key)
        times.append(page.evaluate("window.repainted") / 1000)
    return times


def waits(folder: Path) -> dict[str, float]:
    server = live.server(live.streamlit_run(folder / "app.py"), folder, PYTHONPATH=str(folder))
    with server as address, live.browser() as browser:
        page = browser.new_context(viewport=live.WINDOW).new_page()
        page.set_default_timeout(300_000)
        page.goto(f"{address}/?graph=planted&size=300&theta=1e-6")
        stops = key_seconds(page, "theta", "ArrowRight", 20)
        times = {"300 nodes, a step of θ": statistics.median(stops), "The slowest of those 20": max(stops)}
        page.goto(f"{address}/?graph=digits")
        for name, slider, key in (
            ("digits, a step of θ", "theta", "ArrowRight"),
            ("digits, a step of the rate", "rate", "ArrowRight"),
            ("digits, a jump of the rate, not prepared", "rate", "PageUp"),
        ):
            times[name] = statistics.median(key_seconds(page, slider, key, 5))
        page.goto(f"{address}/Compare?graph=polbooks&runs=5")
        page.get_by_text("of 25 runs").wait_for()
        started = time.perf_counter()
        page.get_by_text("Confusion matrix").first.wait_for()
        return times | {"Compare on polbooks, 5 runs": time.perf_counter() - started}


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


def range_of_theta() -> None:
    """The server's time until the first picture and the first curve, for a graph that has been laid out."""
    from streamlit import logger
    from streamlit.testing.v1 import AppTest

    from bop.dashboard.state.sources import Source
    from bop.figures.layout import positions

    logger.set_log_level("error")
    graph, marks = data.cora(), dict[str, float]()
    unit = seconds(partial(np.linalg.inv, 200 * np.eye(len(graph)) - graph.adjacency.toarray()))
    AppTest.from_file(HOME / "pages" / "2_Theta.py", default_timeout=600).run()  # Loads the code.
    app = AppTest.from_file(HOME / "pages" / "2_Theta.py", default_timeout=1200)
    app.session_state["upload"] = Source(("upload",), graph.but(positions=positions(graph)))
    app.query_params["graph"] = "upload"

    def mark(name: str, *_: object, **__: object) -> None:
        marks.setdefault(name, time.perf_counter() - started)

    with (
        mock.patch("bop.dashboard.graph_view.show", partial(mark, "the picture")),
        mock.patch("bop.dashboard.parts.theta_chart", partial(mark, "a first curve")),
    ):
        started = time.perf_counter()
        app.run()
    mark("everything")
    print(f"Range of θ on {graph}")
    show(["until", "seconds", "inverses"], [(name, taken, taken / unit) for name, taken in marks.items()])


def main() -> None:
    range_of_theta()
    if live.chromium_path() is None:
        print("Skipped: no Chromium on the PATH or in BOP_CHROMIUM.")
        return
    with release() as folder:
        now, then = waits(HOME), waits(folder) if folder else {}
    rows = [
        (name, taken, then.get(name, np.nan), then.get(name, np.nan) / taken) for name, taken in now.items()
    ]
    show(["wait", "seconds", "1.0.0", "times sooner"], rows)
