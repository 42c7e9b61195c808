"""A class on one server. Each tab is a real connection that speaks Streamlit's protocol, but draws
nothing.
"""

import json
import random
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect

from benchmarks import data, live
from benchmarks.measure import show
from bop.catalogue.datasets import HOME, datasets
from bop.evaluation.sweep import THETA_STEPS

STUDENTS, MOVES, PAUSE = 30, 8, 5.0


class Tab:
    def __init__(self, socket: ClientConnection, link: str) -> None:
        self.socket, self.link, self.errors = socket, link, 0
        self.inbox, self.session, self.view, self.reports = "", "", "", 0

    def run(self, setting: str = "", share: float = 0) -> float:
        """Open the link, or move a slider to this share of its range. Returns the seconds until
        all is shown.
        """
        message = BackMsg()
        message.rerun_script.query_string = self.link
        if setting:
            self.reports += 1
            value = THETA_STEPS[round(share * 24)] if setting == "theta" else round(1 + 99 * share)
            report = {"session": self.session, "number": self.reports, "settings": {setting: str(value)}}
            message.rerun_script.widget_states.widgets.add(
                id=self.inbox, json_value=json.dumps({"reports": [report]})
            )
        started = time.perf_counter()
        self.socket.send(message.SerializeToString())
        while not self._read():
            pass
        return time.perf_counter() - started

    def _read(self) -> bool:
        reply = ForwardMsg.FromString(self.socket.recv(timeout=600, decode=False))
        element = reply.delta.new_element
        if element.HasField("bidi_component"):
            sent = json.loads(element.bidi_component.json)
            self.session = sent.get("session", self.session)
            if sent.get("kind") == "view" and sent["content"]:
                self.view = sent["content"]["id"]
            if element.bidi_component.component_name == "bop_inbox":
                self.inbox = element.bidi_component.id
        self.errors += element.HasField("exception") or element.alert.format == element.alert.ERROR
        return reply.HasField("script_finished") and reply.script_finished == reply.FINISHED_SUCCESSFULLY


@contextmanager
def opened(server: live.Server, link: str) -> Iterator[Tab]:
    with connect(
        f"ws://127.0.0.1:{server.port}/_stcore/stream", max_size=None, proxy=None, ping_interval=None
    ) as socket:
        yield Tab(socket, link)


@contextmanager
def warm_server() -> Iterator[live.Server]:
    """A server that has loaded its code, and has computed nothing but the karate club."""
    with live.running(live.streamlit_run(HOME / "app.py"), BOP_DATA_DIR=str(data.FOLDER / "paper")) as server:
        with opened(server, "graph=karate") as tab:
            tab.run()
        yield server


def cold_link(link: str, tabs: int) -> float:
    def wait(_: int) -> float:
        with opened(server, link) as tab:
            seconds = tab.run()
        assert not tab.errors
        return seconds

    with warm_server() as server, ThreadPoolExecutor(tabs) as pool:
        return max(pool.map(wait, range(tabs)))


def lesson() -> None:
    def student(number: int) -> tuple[list[float], int]:
        draw, waits = random.Random(number), []
        with opened(server, "graph=digits" if number == STUDENTS else "graph=polbooks") as tab:
            tab.run()
            for _ in range(MOVES):
                time.sleep(draw.uniform(0, 2 * PAUSE))
                waits.append(tab.run(draw.choice(["theta", "rate"]), draw.uniform(0, 0.8)))
        return waits, tab.errors

    with warm_server() as server, ThreadPoolExecutor(STUDENTS + 1) as pool:
        *students, heavy = pool.map(student, range(STUDENTS + 1))
        status = Path(f"/proc/{server.process.pid}/status")
        if status.exists():
            print(
                f"The server peaks at {int(status.read_text().split('VmHWM:')[1].split()[0]) / 1e6:.2f} GB."
            )
    everyone = [wait for waits, _ in students for wait in waits], sum(errors for _, errors in students)
    rows = [
        (name, len(waits), statistics.median(waits), max(waits), errors)
        for name, (waits, errors) in {f"{STUDENTS} on polbooks": everyone, "1 on digits": heavy}.items()
    ]
    show(["tabs", "moves", "median wait, s", "worst wait, s", "errors"], rows)


def main() -> None:
    link = "graph=ng7" if (data.FOLDER / "paper" / datasets()["ng7"].file).exists() else "graph=digits"
    one, ten = cold_link(link, 1), cold_link(link, 10)
    print(f"The cold link {link}: one tab waits {one:.1f} s, and the last of ten {ten / one:.2f} times that.")
    lesson()
