"""The routes beside Streamlit's, and what the dashboard must not lean on."""

import asyncio
import gc
import json
import re
import threading
import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
from apps import messages, opened, report
from starlette.requests import Request
from starlette.responses import Response
from streamlit import config

import bop
from bop.catalogue.datasets import HOME
from bop.dashboard import server, turns
from bop.support import progress
from bop.support.cache import CACHE
from bop.viewer import picture
from bop.viewer.study import Study
from bop.viewer.view import View


def request(id, query, what="frame", leaving=None):
    """The answer to a client that stays, unless the event `leaving` is set."""

    async def receive():
        await (leaving or asyncio.Event()).wait()
        return {"type": "http.disconnect"}

    scope = {"type": "http", "path_params": {"id": id, "what": what}, "query_string": query.encode()}
    return server.routes()[-1].endpoint(Request(scope, receive))


def run(coroutine):
    with ThreadPoolExecutor() as pool:  # Playwright may have an event loop running in this thread.
        return pool.submit(asyncio.run, coroutine).result()


def get(*asked):
    return run(request(*asked))


@pytest.fixture
def open_view():
    """The id of a view, whose tab stays open until the test ends."""
    tabs = []

    def open_view(**link):
        tabs.append(opened(**link))
        return messages(tabs[-1], "view")[-1]["id"]

    return open_view


def test_the_route_answers_only_for_an_open_view_and_its_sliders(open_view):
    id = open_view(graph="karate")
    frame = json.loads(get(id, "theta=2&rate=50").body)
    assert (frame["theta"], frame["rate"], frame["paint"]["shape"].count(1)) == (2, 50, 18)
    assert get("guess", "theta=2&rate=50").status_code == get(id, "theta=2&rate=50", "x").status_code == 404
    for query in ("theta=3&rate=50", "theta=nan&rate=50", "theta=2&rate=0", "theta=2", "rate=1", "theta=x"):
        assert get(id, query).status_code in (400, 404)


def test_a_tab_keeps_its_view_and_only_its_last():
    app = opened(graph="karate")
    first = messages(app, "view")[-1]["id"]
    CACHE.clear()
    assert get(first, "theta=1&rate=10").status_code == 200
    second = messages(report(app, seed=1), "view")[-1]["id"]
    gc.collect()
    assert [get(id, "theta=1&rate=10").status_code for id in (first, second)] == [404, 200]


@pytest.mark.parametrize("rates", [[50] * 40, range(50, 90)], ids=["the same", "different"])
def test_endless_frames_hold_up_no_other_and_stop_when_their_clients_go(open_view, monkeypatch, rates):
    id, running, never = open_view(graph="karate"), set(), threading.Event()

    def frame(view, theta, rate):
        running.add(token := object())
        try:
            return "quick" if rate == 10 else progress.wait(never, None)
        finally:
            running.discard(token)

    async def crowd():
        leaving = asyncio.Event()
        slow = [asyncio.create_task(request(id, f"theta=1&rate={rate}", leaving=leaving)) for rate in rates]
        await asyncio.sleep(0)
        assert (await request(id, "theta=1&rate=10")).body == b"quick"
        while not 0 < len(running) <= 4:
            await asyncio.sleep(0.01)
        assert not any(each.done() for each in slow)
        leaving.set()
        await asyncio.gather(*slow)

    monkeypatch.setitem(server._ANSWERS, "frame", frame)
    monkeypatch.setattr(turns, "_WAITING_SHARE", 100)
    run(asyncio.wait_for(crowd(), 60))
    assert not running and not any(lane.places.borrowed_tokens for lane in turns._LANES)


def test_preparing_gives_way_to_awaited_work(open_view):
    id = open_view(graph="karate")
    with server.awaited():
        assert get(id, "theta=1&rate=10&ahead").status_code == 204
        assert get(id, "theta=1&rate=10").status_code == 200
    assert get(id, "theta=5&rate=10&ahead").status_code == 200


def test_preparing_keeps_within_the_cache(monkeypatch):
    monkeypatch.setattr(CACHE, "limit", 20 * 8 * 34**2)
    assert View(Study(bop.load_dataset("karate")), picture.over_theta).reach == 4


@pytest.mark.parametrize("script", sorted(HOME.glob("bop/*/browser/*.js")), ids=lambda script: script.name)
def test_no_script_reads_streamlits_attributes_and_the_viewer_knows_no_streamlit(script):
    text = script.read_text(encoding="utf-8")
    assert not re.search(r"data-test|dataset\.test|st-key|MutationObserver", text)
    assert "viewer" not in script.parts or not re.search(r"(?i)streamlit|--st-|dashboard/", text)


def test_the_only_hidden_option_is_for_speed():
    sections = tomllib.loads((HOME / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    options = config.get_config_options()
    names = [f"{section}.{name}" for section, values in sections.items() for name in values]
    assert [name for name in names if name in options and options[name].visibility == "hidden"] == [
        "runner.postScriptGC"
    ]


@pytest.mark.parametrize(
    ("prefix", "path"),
    [
        ("", "/"),
        ("/user/ann@uni.example/", "/user/ann@uni.example"),
        ("/user/a%40b+c", "/user/a%40b+c"),
        ("/a;b c", "/a%3Bb%20c"),
    ],
)
def test_the_cookie_keeps_to_the_prefix_whatever_is_in_it(prefix, path):
    sent, headers = [], [(b"accept", b"text/html"), (b"x-forwarded-prefix", prefix.encode())]

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "path": "/", "headers": headers, "server": ("localhost", 80)}
    run(server._on_page_load(Response())(scope, asyncio.Event().wait, send))
    assert f"Path={path};" in dict(sent[0]["headers"])[b"set-cookie"].decode()


def test_a_sketch_is_the_frame_without_its_flows(open_view):
    id = open_view(graph="football")
    sketch, whole = (json.loads(get(id, "theta=1&rate=43", what).body) for what in ("sketch", "frame"))
    assert (
        sketch["sketch"] and not sketch["paint"]["flows"] and whole["paint"]["flows"] and not whole["sketch"]
    )
    assert all(sketch["paint"][part] == whole["paint"][part] for part in ("tone", "shape", "size", "hover"))
    assert json.loads(get(id, "theta=1&rate=43", "sketch").body) == whole
