"""The exported page: from disk with no network, in a frame, and on a phone."""

import html

import networkx as nx
import pytest

import bop

NAMES = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(1)>", "<!--", "é & $x$"]
GRAPH = bop.as_graph(
    nx.relabel_nodes(nx.barbell_graph(5, 4), dict(enumerate(NAMES))),
    labels=["</script>"] * 7 + ["<b>"] * 7,
)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "lesson.html"
    path.write_text(bop.to_html(GRAPH, seed=3, title=NAMES[0]), encoding="utf-8")
    return path


@pytest.fixture
def opened(browser):
    faults, contexts = [], []

    def opened(path, width=1280, **keywords):
        contexts.append(
            browser.new_context(viewport={"width": width, "height": 720}, offline=True, **keywords)
        )
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog.message))
        page.on(
            "request",
            lambda asked: asked.url.startswith(("file:", "data:", "blob:")) or faults.append(asked.url),
        )
        page.goto(path.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def test_the_sliders_and_the_bars_give_the_librarys_numbers_and_names_stay_text(opened, file):
    page = opened(file)
    page.get_by_label("Find a node").select_option(label=NAMES[1])
    page.locator("[name=theta]").press("End")
    for _ in range(3):
        page.locator("[name=rate]").press("ArrowRight")
    labels = bop.reveal(GRAPH, 0.3, 3)
    assert labels[NAMES[1]] is None and page.locator("h1").inner_text() == NAMES[0]
    for method in ("RWWR", "BoP+", "BoP"):
        page.locator(f'[data-method="{method}"]').click()
        result, panel = (
            bop.classify(GRAPH, labels, method, theta=100 if method == "BoP" else None),
            page.locator("#node"),
        )
        panel.filter(has_text=f"{method} predicts: {result.labels[NAMES[1]]}").wait_for()
        assert (
            panel.inner_text().startswith(NAMES[1])
            and f"{result.shares.loc[NAMES[1]].max():.1%}" in panel.inner_text()
        )
        assert f"Betweenness: {bop.betweenness(GRAPH, 100)[NAMES[1]]:.3g}" in panel.inner_text()
        assert (
            page.locator("[aria-pressed=true] .bop-score").inner_text()
            == f"{result.accuracy(GRAPH.labels):.1%}"
        )
        fills = page.locator(".tracenodes .point").evaluate_all("nodes => nodes.map(node => node.style.fill)")
        assert len(set(zip(fills, result.labels, strict=True))) == len(set(fills)) == result.labels.nunique()
    box = page.locator(".tracenodes .point").first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)
    page.locator(".hovertext").filter(has_text=NAMES[0]).wait_for()


def test_it_works_in_a_sandboxed_frame_on_a_phone(opened, file):
    slide = file.with_name("slide.html")
    frame = (
        f'<iframe sandbox="allow-scripts" width="370" height="700" src="{html.escape(file.name)}"></iframe>'
    )
    slide.write_text(frame, encoding="utf-8")
    inner = opened(slide, 390, has_touch=True).frame_locator("iframe")
    node = inner.locator(".tracenodes .point").nth(7)
    before = node.get_attribute("transform")
    inner.get_by_role("button", name="Zoom out").tap()
    inner.locator(f'.tracenodes .point:nth-child(8):not([transform="{before}"])').wait_for()
    assert inner.locator("html").evaluate("page => page.scrollWidth <= page.clientWidth")


@pytest.mark.parametrize("policy", ["script-src 'none'", "script-src 'unsafe-inline'"])
def test_it_names_the_cause_when_its_scripts_are_barred(opened, file, policy):
    meta = f'<head><meta http-equiv="Content-Security-Policy" content="{policy}">'
    barred = file.with_name("barred.html")
    barred.write_text(file.read_text("utf-8").replace("<head>", meta, 1), "utf-8")
    opened(barred).get_by_text("scripts are barred").wait_for()
    page = opened(file)
    page.locator(".tracenodes .point").first.wait_for()
    assert "barred" not in page.locator("body").inner_text()


def test_the_paths_and_their_length_follow_the_slider(opened, file):
    page = opened(file)
    lengths, drawings = [], []
    for key in ("Home", "End"):
        page.get_by_role("slider", name="θ").press(key)
        page.locator(".bop-corner output").filter(has_text="1e-6" if key == "Home" else "100").wait_for()
        lengths.append(page.locator(".bop-sliders small").inner_text())
        drawings.append(page.locator(".bop-flows canvas").evaluate("canvas => canvas.toDataURL()"))
    assert lengths[0].endswith(",000 steps") and lengths[1] == "paths of about 2 steps"
    assert drawings[0] != drawings[1] and page.get_by_text("Edges: paths").is_visible()
