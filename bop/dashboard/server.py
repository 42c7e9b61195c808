"""What is served beside Streamlit's pages: scripts, frames, the lesson's images, and the cookie.

Pages ask for all of it by relative addresses, so that it works under any prefix.
"""

import gzip
import hashlib
import re
import secrets
import sys
import threading
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from urllib.parse import quote
from weakref import WeakValueDictionary

import plotly
import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware, RequestResponseEndpoint
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from bop.dashboard.state import lesson
from bop.dashboard.turns import in_turn
from bop.errors import InputError
from bop.support import progress
from bop.viewer import stills
from bop.viewer.view import View

MAIN_SCRIPT = Path(__file__).with_name("main.py")
COOKIE = "bop_browser"
VIEWS: WeakValueDictionary[str, View] = WeakValueDictionary()
"""The views that tabs show, by random ids. Each is kept by its tab's session, and goes with that."""

_PACKAGE = Path(__file__).parents[1]
_SCRIPTS = {path.relative_to(_PACKAGE).as_posix(): path for path in sorted(_PACKAGE.glob("*/browser/*.js"))}
_VERSION = hashlib.sha256(b"".join([plotly.__version__.encode(), *map(Path.read_bytes, _SCRIPTS.values())]))
SCRIPTS_ADDRESS = f"bop/scripts/{_VERSION.hexdigest()[:12]}/"
_PRELOADS = [f"<{SCRIPTS_ADDRESS}{name}>; rel=modulepreload" for name in (*_SCRIPTS, "plotly.js")]

_preparing = threading.Lock()  # One frame at a time is prepared ahead of need.
_awaited: dict[object, int] = {}  # The thread of each piece of work that someone waits for


class _GaveWay(Exception):
    """Preparing a frame has stopped, since someone waits for other work."""


def routes() -> list[Route]:
    return [
        Route(_base() + "/bop/scripts/{version}/{name:path}", _script),
        Route(_base() + "/bop/image/{name}", _image),
        Route(_base() + "/bop/{what}/{id}", _view),
    ]


def _base() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def report_a_broken_lesson() -> None:
    """Tell the teacher at once, in the terminal. The dashboard then runs without a lesson."""
    try:
        for warning in lesson.read().warnings:
            print(f"{lesson.path().name}: {warning}", file=sys.stderr, flush=True)
    except InputError as error:
        print(error, file=sys.stderr, flush=True)


@contextmanager
def awaited() -> Iterator[None]:
    """Work that someone waits for. No frame is prepared meanwhile."""
    _awaited[token := object()] = threading.get_ident()
    try:
        yield
    finally:
        del _awaited[token]


def _is_busy() -> bool:
    """Work that only waits, as for a user's method that hangs, holds up nobody else's frames."""
    return not progress.WAITING.issuperset(list(_awaited.values()))


def valid_secret(text: object) -> str | None:
    return text if isinstance(text, str) and re.fullmatch(r"[\w-]{32}", text, re.ASCII) else None


def _on_page_load(app: ASGIApp) -> ASGIApp:
    """Give the browser its secret, or renew it, and have it fetch our scripts while Streamlit starts."""

    async def add_headers(request: Request, call_next: RequestResponseEndpoint) -> Response:
        response = await call_next(request)
        secret = valid_secret(request.cookies.get(COOKIE)) or secrets.token_urlsafe(24)
        https = "https" in (request.url.scheme, request.headers.get("x-forwarded-proto"))
        prefix = (
            request.headers.get("x-forwarded-prefix", "").rstrip("/").encode("latin-1") + _base().encode()
        )
        # Escaped as a browser escapes its address, so that no user's name widens the cookie to the host.
        path = "/" + quote(prefix, safe="/%@:!$&'(),*=+~[]").lstrip("/")
        response.set_cookie(
            COOKIE, secret, 400 * 86400, path=path, secure=https, httponly=True, samesite="lax"
        )
        response.headers.append("Link", ", ".join(_PRELOADS))
        return response

    def choose(scope: Scope, receive: Receive, send: Send) -> Awaitable[None]:
        is_page = scope["type"] == "http" and "text/html" in Request(scope).headers.get("accept", "")
        return (BaseHTTPMiddleware(app, add_headers) if is_page else app)(scope, receive, send)

    return choose


MIDDLEWARE = [Middleware(_on_page_load)]


def _script(request: Request) -> Response:
    if request.path_params["name"] not in (*_SCRIPTS, "plotly.js"):
        return Response(status_code=404)
    headers = {"Cache-Control": "max-age=31536000, immutable", "Content-Encoding": "gzip"}
    return Response(_packed(request.path_params["name"]), headers=headers, media_type="text/javascript")


@cache
def _packed(name: str) -> bytes:
    """Every browser takes gzip, and packing plotly.js again for each would delay its first picture."""
    content = _SCRIPTS[name].read_bytes() if name in _SCRIPTS else plotly.offline.get_plotlyjs().encode()
    return gzip.compress(content, 1)


def _image(request: Request) -> Response:
    """An image of the lesson. Only those that its text shows can be named, by a digest of each."""
    with suppress(InputError, KeyError):
        image = lesson.read().images[request.path_params["name"]]
        policy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:"
        headers = {"Cache-Control": "max-age=31536000, immutable", "Content-Security-Policy": policy}
        return Response(image.content, headers=headers, media_type=image.kind)
    return Response(status_code=404)


async def _view(request: Request) -> Response:
    """A frame of an open view, its walks, or a figure to save. It is `null` where there is no result."""
    view, what = VIEWS.get(request.path_params["id"]), request.path_params["what"]
    asked = request.query_params
    try:
        theta, rate = float(asked["theta"]), int(asked["rate"]) if "rate" in asked else None
    except (KeyError, ValueError):
        return Response(status_code=400)
    if view is None or what not in _ANSWERS or not view.offers(theta, rate):
        return Response(status_code=404)

    def answer() -> str:
        with _giving_way() if "ahead" in asked else awaited():
            return _ANSWERS[what](view, theta, rate)

    try:
        content = await in_turn(request, (view.key, what, theta, rate, "ahead" in asked), answer)
    except _GaveWay:
        return Response(status_code=204)
    except (InputError, MemoryError):
        content = "null"
    return Response(content, headers={"Cache-Control": "no-store"}, media_type="application/json")


@contextmanager
def _giving_way() -> Iterator[None]:
    def check(*_: object) -> None:
        if _is_busy():
            raise _GaveWay

    if _is_busy() or not _preparing.acquire(blocking=False):
        raise _GaveWay
    try:
        with progress.listen(check):
            yield
    finally:
        _preparing.release()


_ANSWERS: dict[str, Callable[[View, float, int | None], str]] = {
    "frame": View.frame_json,
    "sketch": partial(View.frame_json, sketch=True),
    "walk": View.walk_json,
    "graph": stills.graph,
    "accuracy": stills.accuracy,
}
