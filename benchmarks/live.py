"""A Streamlit server on this machine, and a Chromium to open it in. The browser tests use these too."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, ViewportSize, sync_playwright

from bop.catalogue.datasets import HOME
from bop.dashboard.server import SCRIPTS_ADDRESS

ADAPTER = f"import(new URL('{SCRIPTS_ADDRESS}dashboard/browser/streamlit.js', location.href))"
"""In a page, this gives the module that holds its `viewer` and `exchange`."""
WINDOW: ViewportSize = {"width": 1366, "height": 768}


def chromium_path() -> str | None:
    """`BOP_CHROMIUM`, or a Chromium or Chrome on the PATH."""
    found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
    return os.environ.get("BOP_CHROMIUM") or next(filter(None, found), None)


@contextmanager
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=["--disable-gpu"])


def streamlit_run(script: Path) -> list[str]:
    return [sys.executable, "-m", "streamlit", "run", str(script)]


class Server:
    """`command`, which takes Streamlit's options, on a free port. It can be killed and started again."""

    def __init__(self, command: Sequence[str], folder: Path, environment: dict[str, str]) -> None:
        self.port = free_port()
        self.address, self.folder, self.environment = f"http://localhost:{self.port}", folder, environment
        self.words = [*command, "--server.port", str(self.port), "--server.headless", "true"]

    def start(self) -> None:
        words, environment = [*self.words, "--logger.level", "error"], os.environ | self.environment
        self.process = subprocess.Popen(words, cwd=self.folder, env=environment, stdout=subprocess.DEVNULL)
        wait_for_port(self.port, self.process)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


@contextmanager
def running(command: Sequence[str], folder: Path = HOME, **environment: str) -> Iterator[Server]:
    """A server that keeps work in a temporary folder, never in the user's own."""
    with tempfile.TemporaryDirectory() as work:
        started = Server(command, folder, {"BOP_WORK_DIR": work} | environment)
        try:
            started.start()
            yield started
        finally:
            started.kill()


@contextmanager
def server(command: Sequence[str], folder: Path = HOME, **environment: str) -> Iterator[str]:
    """The address of a `running` server."""
    with running(command, folder, **environment) as started:
        yield started.address


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for_port(port: int, process: subprocess.Popen) -> None:
    deadline = time.monotonic() + 90
    while not _listens(port):
        if process.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"This did not start: {process.args!r}")
        time.sleep(0.1)


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
