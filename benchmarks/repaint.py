"""From letting go of the θ slider to the new picture on screen. The results are cached for every renderer."""

import statistics
from pathlib import Path

from playwright.sync_api import Page

from benchmarks import live
from benchmarks.measure import show, verdict
from bop.catalogue.datasets import HOME

RENDERERS = {"view": "The graph view", "svg": "st.plotly_chart, SVG", "webgl": "st.plotly_chart, WebGL"}

# A frame callback runs before its frame is drawn, so the clock stops two callbacks later.
_WATCH = """title => { window.repainted = new Promise(resolve => {
  const frame = () => new Promise(requestAnimationFrame);
  addEventListener("pointerup", async () => {
    const started = performance.now();
    while (document.querySelector(".bop-view output, .gtitle")?.textContent !== title) await frame();
    await frame(); await frame();
    resolve(performance.now() - started);
  }, {once: true, capture: true});
}) }"""


def step_seconds(page: Page, address: str) -> float:
    page.goto(address)
    page.wait_for_selector(".main-svg", state="attached", timeout=60_000)
    times = []
    for turn in range(12):
        page.wait_for_timeout(700)
        box = page.get_by_test_id("stSlider").bounding_box()
        assert box is not None
        ends = [box["x"] + 6, box["x"] + box["width"] - 6]
        page.mouse.move(ends[turn % 2], box["y"] + box["height"] - 20)
        page.mouse.down()
        page.mouse.move(ends[1 - turn % 2], box["y"] + box["height"] - 20, steps=3)
        page.wait_for_timeout(300)
        page.evaluate(_WATCH, "at 0.1" if turn % 2 else "at 2")
        page.mouse.up()
        times.append(page.evaluate("window.repainted") / 1000)
    return statistics.median(times[2:])


def main() -> None:
    if live.chromium_path() is None:
        print("Skipped: no Chromium on the PATH or in BOP_CHROMIUM.")
        return
    command = live.streamlit_run(Path(__file__).with_name("repaint_page.py"))
    times = {}
    with live.server(command, PYTHONPATH=str(HOME)) as address, live.browser() as browser:
        for key in RENDERERS:
            with browser.new_context(viewport=live.WINDOW) as context:
                times[key] = step_seconds(context.new_page(), f"{address}/?by={key}")
    ratios = {key: time / times["view"] for key, time in times.items()}
    show(
        ["renderer", "seconds", "ratio", "target"],
        [
            (name, times[key], ratios[key], "" if key == "view" else verdict(ratios[key], at_least=3))
            for key, name in RENDERERS.items()
        ],
    )
