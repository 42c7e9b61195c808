"""One journey in Firefox. Playwright drives only its own build, so this speaks WebDriver BiDi itself."""

import json
import os
import shutil
import subprocess
import time

import hopeless
import pytest
from websockets.sync.client import connect

import bop
from benchmarks import live

FILLS = "[...document.querySelectorAll('.tracenodes .point')].map(node => node.style.fill).join('|')"
END_KEY = "\ue010"


class Firefox:
    def __init__(self, socket):
        self.socket = socket
        self.call("session.new", capabilities={})
        self.context = self.call("browsingContext.create", type="tab")["context"]
        self.call("browsingContext.setViewport", context=self.context, viewport=live.WINDOW)

    def call(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        answer = json.loads(self.socket.recv(timeout=90))
        assert answer["type"] == "success", answer
        return answer["result"]

    def open(self, url):
        self.call("browsingContext.navigate", context=self.context, url=url, wait="complete")
        return self.until(FILLS)

    def until(self, expression):
        """The expression's value, once it is true or not empty."""
        deadline, target = time.monotonic() + 90, {"context": self.context}
        while time.monotonic() < deadline:
            found = self.call("script.evaluate", expression=expression, target=target, awaitPromise=True)
            if value := found.get("result", {}).get("value"):
                return value
            time.sleep(0.1)
        raise AssertionError(f"This never held: {expression}")

    def act(self, kind, *actions):
        source = {"type": kind, "id": kind, "actions": actions}
        self.call("input.performActions", context=self.context, actions=[source])

    def click(self, selector):
        box = f"JSON.stringify(document.querySelector('{selector}').getBoundingClientRect())"
        box = json.loads(self.until(box))
        x, y = round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2)
        press = [{"type": each, "button": 0} for each in ("pointerDown", "pointerUp")]
        self.act(
            "pointer", {"type": "pointerMove", "x": x, "y": y}, {"type": "pause", "duration": 200}, *press
        )

    def theta_to_its_end(self):
        self.until("document.querySelector('.bop-sliders [name=theta]').focus() ?? true")
        self.act("key", {"type": "keyDown", "value": END_KEY}, {"type": "keyUp", "value": END_KEY})
        self.until("document.querySelector('.bop-corner output').textContent === 'θ = 100'")


@pytest.fixture
def firefox(tmp_path):
    program, port = shutil.which("firefox-esr") or shutil.which("firefox"), live.free_port()
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Firefox is not installed")
    words = [program, "--headless", "--profile", tmp_path, "--remote-debugging-port", str(port)]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            live.wait_for_port(port, process)
            with connect(f"ws://127.0.0.1:{port}/session", proxy=None) as socket:
                yield Firefox(socket)
        finally:
            process.terminate()


@hopeless.LOPSIDED
def test_a_slider_a_node_a_reload_and_the_web_page(firefox, address, tmp_path):
    before = firefox.open(f"{address}/?graph=polbooks")
    assert before.count("|") == 104
    firefox.theta_to_its_end()
    after = firefox.until(f"location.search.includes('theta=100') && {FILLS} !== {before!r} && {FILLS}")
    firefox.click(".tracenodes .point")
    link = firefox.until("location.search.includes('node=') && location.href")
    firefox.open(link)
    firefox.until(f"document.querySelector('.bop-node') !== null && {FILLS} === {after!r}")

    (page := tmp_path / "karate.html").write_text(bop.to_html(bop.load_dataset("karate")), encoding="utf-8")
    assert firefox.open(page.as_uri()).count("|") == 33
    firefox.theta_to_its_end()
