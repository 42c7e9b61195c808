"""θ in the picture and on Range of θ, in Chromium."""

import pytest

import bop

INK = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [all, coloured] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    all += data[at + 3];
    if (Math.abs(data[at] - data[at + 2]) > 60) coloured += data[at + 3];
  }
  return { all, coloured: coloured / all };
}"""
TICKS = """() => [...document.querySelectorAll(".xaxislayer-above, .yaxislayer-above")]
  .map(axis => [...axis.querySelectorAll("text")].map(tick => tick.textContent))"""


def ink(tab):
    return tab.page.locator(".bop-flows canvas").last.evaluate(INK)


def cell(tab, theta, rate):
    return tab.page.locator(f'.bop-map [data-theta="{theta}"][data-rate="{rate}"]')


def sliders(tab):
    return [tab.slider(name).get_attribute("aria-valuetext") for name in ("theta", "rate")]


def test_the_paths_and_their_length_follow_a_held_slider(tab):
    tab.open("/?theta=1e-6&rate=15").prepared()
    assert ink(tab)["all"] > 0 and ink(tab)["coloured"] < 0.01
    theta, graph = tab.drag("theta", 14 / 24), bop.load_dataset("polbooks")
    steps = bop.flows(graph, bop.reveal(graph, 0.15), float(theta)).sum().mean()
    assert tab.page.locator(".bop-sliders small").inner_text() == f"paths of about {steps:.0f} steps"
    every_class = ink(tab)
    assert every_class["coloured"] > 0.5 and "theta=1e-06" in tab.page.url
    tab.runs(tab.page.mouse.up).page.get_by_role("button", name="neutral").click()
    assert ink(tab)["all"] < every_class["all"] / 2
    tab.runs(tab.page.locator('[data-method="HF"]').click)
    assert not tab.page.locator(".bop-flows canvas").is_visible() and "Edges:" not in tab.text()


def test_a_cell_of_the_map_moves_both_sliders_by_click_and_by_keyboard(tab):
    tab.open("/Theta?graph=karate")
    assert cell(tab, 0.01, 10).get_attribute("aria-current") == "true"
    tab.runs(cell(tab, 2.0, 30).click).until(lambda: "theta=2&rate=30" in tab.page.url)
    assert sliders(tab) == ["2", "30%"] and "Accuracy over 20 draws, 30% labelled" in tab.text()
    for key in ("ArrowUp", "ArrowLeft", "ArrowLeft"):
        tab.page.keyboard.press(key)
    tab.runs(lambda: tab.page.keyboard.press("Enter")).until(lambda: "theta=0.5&rate=50" in tab.page.url)
    assert sliders(tab) == ["0.5", "50%"] and tab.title().inner_text().startswith("θ = 0.5 ")
    assert tab.page.locator('.bop-map [tabindex="0"]:focus').get_attribute("aria-current") == "true"


@pytest.mark.parametrize("link", ["/Theta?graph=karate&rate=15", "/Theta?graph=hub&rate=90"])
def test_no_axis_repeats_a_number_or_passes_a_hundred_percent(tab, link):
    tab.open(link).page.locator(".legend").get_by_text("DW2").wait_for()
    axes = tab.page.evaluate(TICKS)
    assert len(axes) >= 6 and all(len(set(ticks)) == len(ticks) for ticks in axes)
    assert max(float(tick[:-1]) for ticks in axes for tick in ticks if tick.endswith("%")) <= 100
