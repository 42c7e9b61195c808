import os

import pytest

from benchmarks import live
from bop.catalogue.datasets import HOME

IDLE = """() => document.querySelector(".st-key-navigation")
  && document.querySelector('[data-testid="stApp"]').dataset.testScriptState === "notRunning" """


class Tab:
    """A browser tab on the dashboard."""

    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.faults.append(error.stack or error))
        page.on("request", self._check_is_local)

    def _check_is_local(self, request):
        if not request.url.startswith((self.address, "blob:", "data:")):
            self.faults.append(f"asked for {request.url}")

    def open(self, link="/", view=True):
        self.page.goto(self.address + link)
        if view:
            self.page.wait_for_selector(".bop-view[data-paints]")
        return self.settle()

    def settle(self):
        self.page.wait_for_timeout(400)
        self.page.wait_for_function(IDLE)
        assert self.page.get_by_test_id("stException").count() == 0
        return self

    def go(self, title):
        self.page.locator(".st-key-navigation").get_by_text(title).click()
        self.page.wait_for_function("title => document.title.startsWith(title)", arg=title)
        return self.settle()

    def repaints(self, action):
        """Do `action`, and wait for the view to be painted again."""
        before = self.page.locator(".bop-view").get_attribute("data-paints")
        action()
        self.page.wait_for_selector(f'.bop-view:not([data-paints="{before}"])')
        return self.settle()

    def slide(self, setting, share):
        slider = self.page.locator(f".st-key-widget_{setting}")
        box = slider.bounding_box()
        position = {"x": share * box["width"], "y": box["height"] - 20}
        before = self.page.url
        slider.click(position=position)
        self.page.wait_for_url(lambda url: url != before)
        return self.settle()

    def prepared(self):
        """Wait until the browser has every frame that it wants."""
        self.page.wait_for_function("document.querySelector('.bop-view').view.follower.ahead.length === 0")
        return self.settle()

    def drag(self, setting, share):
        """Take a slider to this share of its range, and keep hold of it."""
        slider = self.page.locator(f".st-key-widget_{setting} [role=group]")
        box, thumb = slider.bounding_box(), slider.locator("input").locator("../..").bounding_box()
        self.page.mouse.move(thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2)
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + share * box["width"], thumb["y"] + thumb["height"] / 2, steps=4)
        return slider.locator("input").get_attribute("aria-valuetext")

    def choose(self, box, text):
        box.click()
        self.page.keyboard.type(text)
        self.page.wait_for_timeout(300)
        self.page.keyboard.press("Enter")
        return self.settle()

    def find(self, node):
        return self.choose(self.page.get_by_role("combobox", name="Find a node"), node)

    def label(self, typed):
        return self.choose(self.page.locator("[class*=st-key-label_as] input"), typed)

    def new_class(self, name):
        self.page.get_by_role("button", name="New or rename").click()
        self.page.get_by_role("textbox", name="Name of the new class").fill(name)
        self.page.keyboard.press("Enter")
        self.page.locator(".bop-colours").get_by_text(name).wait_for()
        self.page.keyboard.press("Escape")
        return self.settle()

    def shows(self, text):
        self.page.get_by_text(text).first.wait_for()
        return self.settle()

    def upload(self, role, name, content):
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        self.page.locator(f"[class*=st-key-file_{role}] input").set_input_files(file)
        self.page.get_by_test_id("stMarkdown").filter(has_text=name).first.wait_for()
        return self.settle()

    def download(self, label):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).first.click()
        return download.value.path().read_bytes()

    def nodes(self, what="node.style.fill"):
        """An expression's value for each node as it is drawn."""
        trace = self.page.locator(".bop-plot .trace.scatter").filter(has=self.page.locator(".point")).first
        return trace.locator(".point").evaluate_all(f"nodes => nodes.map(node => {what})")

    def places(self):
        boxes = self.nodes("node.getBoundingClientRect().toJSON()")
        return [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]

    def selected(self):
        return self.page.evaluate("document.querySelector('.bop-view').view.data.selected")

    def text(self):
        return self.page.locator("body").inner_text()

    def report(self):
        """Print where the tab ended, which pytest shows if the test has failed."""
        if not self.page.is_closed():
            print(self.page.url, " ".join(self.text().split())[:1500])


@pytest.fixture(scope="package")
def browser():
    if live.chromium_path() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No Chromium on the PATH or in BOP_CHROMIUM")
    with live.browser() as browser:
        yield browser


@pytest.fixture(scope="package")
def address(browser):
    with live.server(live.streamlit_run(HOME / "app.py"), BOP_DATA_URL="nowhere://") as address:
        yield address


@pytest.fixture(scope="package")
def context(browser):
    with browser.new_context(viewport=live.WINDOW) as context:
        yield context


@pytest.fixture(scope="package")
def kept_tab(context, address):
    """A tab keeps its compiled scripts, which halves a page load. Each load is still a new visit."""
    return Tab(context.new_page(), address)


@pytest.fixture
def tab(kept_tab, context):
    kept_tab.faults.clear()
    yield kept_tab
    kept_tab.report()
    kept_tab.page.goto("about:blank")
    # `history.length` stops growing at 50.
    context.new_cdp_session(kept_tab.page).send("Page.resetNavigationHistory")
    assert kept_tab.faults == []


@pytest.fixture
def new_tab(context, address):
    tabs = []

    def new_tab(at=address, stranger=False):
        owner = context.browser.new_context(viewport=live.WINDOW) if stranger else context
        tabs.append(Tab(owner.new_page(), at))
        return tabs[-1]

    yield new_tab
    for tab in tabs:
        tab.report()
        tab.page.close()
    assert [fault for tab in tabs for fault in tab.faults] == []
