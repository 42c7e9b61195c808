"""Make the README's pictures: `python -m benchmarks.animation`."""

import io
from collections.abc import Iterator

from PIL import Image
from playwright.sync_api import Page

from benchmarks import live
from bop.catalogue.datasets import HOME

WIDTH = 960
MOVES = (("θ", "ArrowRight", 12), ("Labelling rate", "PageUp", 2))
_AT_REST = f"""async () => {{
  const {{ viewer, exchange }} = await {live.ADAPTER};
  const bars = document.querySelector(".bop-bars")?.textContent ?? "…";
  const running = document.querySelector('[data-test-script-state="running"]');
  return exchange.allHeard && !viewer.state.loading && !running && !bars.includes("…");
}}"""


def pictures(page: Page) -> Iterator[Image.Image]:
    for slider, key in [(None, ""), *((slider, key) for slider, key, count in MOVES for _ in range(count))]:
        if slider:
            page.get_by_role("slider", name=slider).press(key)
        page.wait_for_timeout(500)
        while not page.evaluate(_AT_REST):
            page.wait_for_timeout(200)
        page.wait_for_timeout(500)
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        yield picture.resize((WIDTH, picture.height * WIDTH // picture.width), Image.Resampling.LANCZOS)


def range_of_theta(page: Page, address: str) -> Image.Image:
    page.set_viewport_size(live.WINDOW)
    page.goto(f"{address}/Theta?graph=polbooks&theta=0.1&rate=20")
    page.wait_for_selector(".bop-map button")
    page.get_by_text("Still filling in").wait_for(state="detached", timeout=300_000)
    page.wait_for_timeout(2000)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    return picture.resize((WIDTH, picture.height * WIDTH // picture.width), Image.Resampling.LANCZOS)


def main() -> None:
    with live.server(live.streamlit_run(HOME / "app.py")) as address, live.browser() as browser:
        page = browser.new_context(viewport={"width": 1280, "height": 720}).new_page()
        page.goto(f"{address}/?theta=0.001&rate=20")
        page.wait_for_selector(".bop-view[data-paints]")
        frames = list(pictures(page))
        range_of_theta(page, address).quantize(256).save(HOME / "docs" / "theta.png", optimize=True)
    # One palette for all frames lets the file hold only what changes.
    sheet = Image.new("RGB", (WIDTH, frames[0].height * len(frames)))
    for place, frame in enumerate(frames):
        sheet.paste(frame, (0, place * frame.height))
    palette = sheet.quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [1200, *[550] * (len(rest) - 1), 1500]
    first.save(HOME / "docs" / "sliders.gif", save_all=True, append_images=rest, duration=pauses, loop=0)


if __name__ == "__main__":
    main()
