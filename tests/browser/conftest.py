import os
import time

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks import live
from bop.catalogue.datasets import HOME

# A run can end before its parts are on screen: Streamlit shows a skeleton while it fetches a part's code,
# and our script comes after that. Setting `--bop-page` is the first thing that it does on every page.
DRAWN = """() => document.querySelector('[data-testid="stApp"]').dataset.testScriptState === "notRunning"
  && !document.querySelector('[data-testid="stSkeleton"]')
  && document.body.style.getPropertyValue("--bop-page")
  && bop.exchange.allHeard && !document.querySelector(".bop-slot > .bop-loading, .bop-waiting")"""
PATIENCE = int(os.environ.get("BOP_TEST_PATIENCE", 90))  # Seconds. Fewer make a failing test end sooner.
NEXT_TASK = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


class Tab:
    """A browser tab on the dashboard. It reads the connection, so that a test can wait for an answer."""

    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        self.requests, self.answered, self._running = 0, 0, 0
        page.set_default_timeout(1000 * PATIENCE)
        page.on("pageerror", lambda error: self.faults.append(error.stack or error))
        page.on("request", self._check_is_local)
        page.on("websocket", self._listen)

    def _listen(self, socket):
        def sent(frame):
            self.requests += BackMsg.FromString(frame).HasField("rerun_script")

        def received(frame):
            message = ForwardMsg.FromString(frame)
            if message.HasField("new_session"):
                self._running = self.requests
            if (
                message.HasField("script_finished")
                and message.script_finished == message.FINISHED_SUCCESSFULLY
            ):
                self.answered = self._running

        socket.on("framesent", sent)
        socket.on("framereceived", received)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "The condition never held."
            self.page.wait_for_timeout(10)  # Lets Playwright deliver events.
        return self

    def runs(self, action):
        """Do `action`, which must run the page, and wait for that run's end."""
        before = self.requests
        action()
        return self.until(lambda: self.requests > before).settle()

    def _check_is_local(self, request):
        if not request.url.startswith((self.address, "blob:", "data:")):
            self.faults.append(f"asked for {request.url}")

    def open(self, link="/?seed=0", view=True):
        self.runs(lambda: self.page.goto(self.address + link))
        if view:
            self.page.wait_for_selector(".bop-view[data-paints]")
        return self

    def settle(self):
        """Wait until every request is answered, and the answers are drawn."""
        seen = None
        while seen != self.requests:
            seen = self.until(lambda: self.answered == self.requests).requests
            self.page.evaluate(f"async () => {{ window.bop = await {live.ADAPTER} }}")
            self.page.wait_for_function(DRAWN)
            self.page.evaluate(NEXT_TASK)
        assert self.page.get_by_test_id("stException").count() == 0
        return self

    def go(self, title):
        self.runs(self.page.locator(".st-key-navigation").get_by_text(title).click)
        self.page.wait_for_function("title => document.title.startsWith(title)", arg=title)
        return self.settle()

    def repaints(self, action):
        """Do `action`, and wait for the view to be painted again."""
        before = self.page.locator(".bop-view").get_attribute("data-paints")
        action()
        self.page.wait_for_selector(f'.bop-view:not([data-paints="{before}"])')
        return self.settle()

    def slider(self, name):
        return self.page.locator(f".bop-sliders [name={name}]")

    def at_share(self, name, share):
        """The point on a slider at this share of its range. Its thumb is 16 pixels wide."""
        box = self.slider(name).bounding_box()
        return box["x"] + 8 + share * (box["width"] - 16), box["y"] + box["height"] / 2

    def slide(self, name, share):
        before = self.page.url
        self.runs(lambda: self.page.mouse.click(*self.at_share(name, share)))
        return self.until(lambda: self.page.url != before)

    def prepared(self):
        """Wait until the browser has every frame that it wants."""
        self.settle().page.wait_for_function("bop.viewer.frames.asked.size === 0")
        return self

    def drag(self, name, share):
        """Take a slider to this share of its range, and keep hold of it."""
        now = self.slider(name).evaluate("input => (input.value - input.min) / (input.max - input.min)")
        self.page.mouse.move(*self.at_share(name, now))
        self.page.mouse.down()
        self.page.mouse.move(*self.at_share(name, share), steps=4)
        return self.slider(name).get_attribute("aria-valuetext")

    def title(self):
        return self.page.locator(".bop-corner output")

    def choose(self, box, text):
        box.click()
        return self.type_choice(text)

    def type_choice(self, text):
        """Choose by keyboard in the list that has the focus."""
        self.page.keyboard.type(text)
        self.page.get_by_role("option").first.filter(has_text=text).wait_for()
        for _ in range(2):  # Streamlit's list loses an Enter that comes before it has drawn the last letter.
            self.page.evaluate(NEXT_TASK)
        return self.runs(lambda: self.page.keyboard.press("Enter"))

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

    def save(self, label):
        """The file that an entry of Explore's Save menu gives."""
        self.page.get_by_role("button", name="Save").first.click()
        content = self.download(label)
        self.page.keyboard.press("Escape")
        self.page.get_by_test_id("stPopoverBody").wait_for(state="hidden")
        return content

    def unfold(self):
        return self.runs(self.page.get_by_text("Label nodes, and check").click)

    def download(self, label):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=label).first.click()
        return download.value.path().read_bytes()

    def nodes(self, what="node.style.fill"):
        """An expression's value for each node as it is drawn."""
        trace = self.page.locator(".bop-plot .tracenodes")
        return trace.locator(".point").evaluate_all(f"nodes => nodes.map(node => {what})")

    def places(self):
        boxes = self.nodes("node.getBoundingClientRect().toJSON()")
        return [(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) for box in boxes]

    def selected(self):
        return self.page.evaluate("bop.viewer.state.view.selected")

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
    context.clear_cookies()  # Or a file would reopen the work that an earlier test did on it.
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
        owner = context
        if stranger:  # The tests' HTTPS has a certificate of their own making.
            owner = context.browser.new_context(viewport=live.WINDOW, ignore_https_errors=True)
        tabs.append(Tab(owner.new_page(), at))
        return tabs[-1]

    yield new_tab
    for tab in tabs:
        tab.report()
        tab.page.close()
    assert [fault for tab in tabs for fault in tab.faults] == []
