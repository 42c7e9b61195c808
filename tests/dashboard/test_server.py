"""The routes beside Streamlit's, and what the dashboard must not lean on."""

import asyncio
import json
import re
import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
from apps import messages, opened
from starlette.requests import Request
from streamlit import config

import bop
from bop.catalogue.datasets import HOME
from bop.dashboard import server
from bop.support.cache import CACHE
from bop.viewer import picture
from bop.viewer.study import Study
from bop.viewer.view import View


def get(id, query, what="frame"):
    scope = {"type": "http", "path_params": {"id": id, "what": what}, "query_string": query.encode()}
    with ThreadPoolExecutor() as pool:  # Playwright may have an event loop running in this thread.
        return pool.submit(asyncio.run, server.routes()[1].endpoint(Request(scope))).result()


def open_view(**link):
    return messages(opened(**link), "view")[-1]["id"]


def test_the_route_answers_only_for_an_open_view_and_its_sliders():
    id = open_view(graph="karate")
    frame = json.loads(get(id, "theta=2&rate=50").body)
    assert (frame["theta"], frame["rate"], frame["paint"]["shape"].count(1)) == (2, 50, 18)
    assert get("guess", "theta=2&rate=50").status_code == get(id, "theta=2&rate=50", "x").status_code == 404
    for query in ("theta=3&rate=50", "theta=nan&rate=50", "theta=2&rate=0", "theta=2", "rate=1", "theta=x"):
        assert get(id, query).status_code in (400, 404)


def test_the_open_views_are_bounded_in_bytes(monkeypatch):
    server.VIEWS.clear()
    open_view(graph="football")
    monkeypatch.setattr(server.VIEWS, "limit", limit := 3 * server.VIEWS.used)
    ids = [open_view(graph="football", seed=seed) for seed in range(6)]
    assert server.VIEWS.used <= limit
    assert [get(id, "theta=1&rate=10").status_code for id in (ids[0], ids[-1])] == [404, 200]


def test_preparing_gives_way_to_awaited_work():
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
