"""A baseline's slider and shades, and stopping Compare, in Chromium."""

import bop

BOOKS = bop.load_dataset("polbooks")


def score(tab, name):
    return tab.page.locator(f'[data-method="{name}"] .bop-score').inner_text()


def accuracy(rate, **keywords):
    return f"{bop.classify(BOOKS, bop.reveal(BOOKS, rate), 'RWWR', **keywords).accuracy(BOOKS.labels):.1%}"


def test_the_slider_is_the_chosen_methods_and_follows_the_hand(tab):
    tab.open("/?theta=0.5").runs(tab.page.locator('[data-method="RWWR"]').click).prepared()
    slider = tab.page.get_by_role("slider", name="α")
    assert slider.get_attribute("aria-valuetext").endswith(", tuned") and score(tab, "RWWR") == accuracy(0.1)
    assert tab.drag("theta", 0) == "0.1" and score(tab, "RWWR") == accuracy(0.1, alpha=0.1)
    assert "α = 0.1" in tab.title().inner_text() and "alpha" not in tab.page.url
    tab.runs(tab.page.mouse.up).until(lambda: "theta=0.5&alpha=0.1&" in tab.page.url)
    rate = int(tab.slide("rate", 0.4).slider("rate").input_value())
    assert score(tab.open(tab.page.url.removeprefix(tab.address)), "RWWR") == accuracy(rate / 100, alpha=0.1)
    tab.runs(tab.page.locator('[data-method="HF"]').click)
    assert tab.page.get_by_role("slider", name="HF has no parameter").is_disabled()
    tab.runs(tab.page.locator('[data-method="BoP"]').click)
    assert tab.slider("theta").get_attribute("aria-valuetext") == "0.5" and "alpha" not in tab.page.url


def test_a_class_in_the_legend_shades_the_graph_by_its_score(tab):
    classes = tab.open("/?by=HF").nodes()
    tab.page.get_by_role("button", name="liberal").click()
    tab.runs(tab.page.get_by_role("button", name="Shade by its score").click).shows("Score for liberal")
    assert len(set(tab.nodes())) > 10
    tab.runs(tab.page.get_by_role("button", name="neutral").click).shows("Score for neutral")
    assert tab.runs(tab.page.get_by_role("button", name="neutral").click).nodes() == classes


def test_streamlits_own_stop_leaves_compare_at_rest_with_its_downloads(tab):
    tab.page.goto(f"{tab.address}/Compare?graph=football&runs=20&seed=77")
    tab.page.get_by_text("against the rest").wait_for()
    tab.page.wait_for_timeout(2500)  # The timed check does not stop the runs by itself.
    tab.page.get_by_test_id("stStatusWidget").get_by_role("button", name="Stop").click()
    tab.page.get_by_role("button", name="Go on").wait_for()
    tab.page.get_by_role("button", name="Table, as LaTeX").wait_for()
    assert rb"\begin{tabular}" in tab.download("Table, as LaTeX")
