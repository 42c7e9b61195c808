"""What one user's heavy work costs the others, and how soon it can be stopped. It takes ten minutes."""

import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from http.client import HTTPConnection

import numpy as np
import psutil
from scipy import sparse

import bop
from benchmarks import live
from benchmarks.classroom import Tab, opened, warm_server
from benchmarks.measure import show, verdict
from bop.evaluation.sweep import THETA_STEPS
from bop.support import progress

HEAVY_REQUESTS, SECONDS_WATCHED = 8, 20


def ask(server: live.Server, tab: Tab, theta: float, rate: int) -> HTTPConnection:
    """Send a request for a frame, and do not wait for the answer."""
    connection = HTTPConnection("127.0.0.1", server.port, timeout=600)
    connection.request("GET", f"/bop/frame/{tab.view}?theta={theta}&rate={rate}")
    return connection


def beside_slow_frames(abandoned: bool) -> tuple[object, ...]:
    """A student asks for a new frame every half second, while another's slow frames are under way."""
    with (
        warm_server() as server,
        opened(server, "graph=polbooks") as student,
        opened(server, "graph=planted&size=5000") as hog,
    ):
        student.run()
        hog.run()
        slow = [ask(server, hog, 100, 20 + number) for number in range(HEAVY_REQUESTS)]
        time.sleep(0.5)
        for connection in slow if abandoned else []:
            connection.close()
        waits: list[float] = []
        started = time.monotonic()
        while time.monotonic() < started + SECONDS_WATCHED:
            asked, turn = time.monotonic(), len(waits)
            answer = ask(server, student, THETA_STEPS[turn % len(THETA_STEPS)], 11 + turn).getresponse()
            assert answer.status == 200
            waits.append(time.monotonic() - asked)
            time.sleep(0.5)
        busy = psutil.Process(server.process.pid).cpu_percent(1) / 100
        assert abandoned or slow[0].getresponse().status == 200
    name = "abandoned" if abandoned else "still connected"
    return name, float(np.median(waits)), max(waits), verdict(max(waits), 3), busy


def status_after_huge_graphs() -> int:
    with warm_server() as server, opened(server, "graph=polbooks") as student:
        student.run()
        for seed in (1, 2):
            with opened(server, f"graph=planted&size=200000&seed={seed}") as hog:
                hog.run()
        return ask(server, student, 1, 30).getresponse().status


def silence(name: str, work: Callable[[], object]) -> tuple[str, float, float, str]:
    """The longest time between two reports of progress. Work can be stopped only when it reports."""
    times = [time.monotonic()]
    with progress.listen(lambda *_: times.append(time.monotonic())):
        work()
    gaps = np.diff([*times, time.monotonic()])
    bop.clear_cache()
    return name, gaps.sum(), gaps.max(), verdict(gaps.max(), 2)


def silences() -> list[tuple[str, float, float, str]]:
    random, size = np.random.default_rng(0), 200_000
    star = bop.Graph.from_arcs(range(size), np.zeros(size - 1, dtype=int), np.arange(1, size))
    featured = bop.planted_partition(2500).with_features(random.normal(size=(2500, 20_000)))
    planted = bop.planted_partition(20_000)
    arcs = sparse.triu(planted.adjacency).tocoo()
    wide = bop.Graph.from_arcs(planted.nodes, arcs.row, arcs.col, 10 ** random.uniform(-12, 12, arcs.nnz))

    def refuse() -> None:
        with suppress(bop.ResolutionError):
            bop.classify(wide, bop.reveal(planted, 0.1))

    jobs: dict[str, Callable[[], object]] = {
        "Drawing a star of 200,000 nodes": partial(bop.draw, star),
        "BoP+ with 20,000 dense features": partial(bop.classify, featured, bop.reveal(featured, 0.1), "BoP+"),
        "Refusing weights from 1e-12 to 1e12": refuse,
    }
    return [silence(name, work) for name, work in jobs.items()]


def main() -> None:
    warnings.simplefilter("ignore", bop.InputWarning)
    show(["work", "seconds", "longest silence", "target"], silences())
    print(f"A polbooks frame beside {HEAVY_REQUESTS} requests for θ = 100 on 5,000 nodes")
    show(
        ["those are", "median wait, s", "worst wait, s", "target", "cores busy at the end"],
        [beside_slow_frames(abandoned) for abandoned in (True, False)],
    )
    print(f"After two graphs of 200,000 nodes, another tab's frame answers {status_after_huge_graphs()}.")
