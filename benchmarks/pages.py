"""A page that runs without a browser. The tests use this too."""

import os
from unittest import mock

import streamlit as st
from streamlit.testing.v1 import AppTest

from bop.dashboard.page import PAGES
from bop.dashboard.server import MAIN_SCRIPT
from bop.dashboard.state.session import Session
from bop.graph import Graph


def ready(page: str, upload: Graph | None = None) -> AppTest:
    """Its next run is the first of a new session, on this graph if one is given."""
    app = AppTest.from_file(MAIN_SCRIPT, default_timeout=1200)
    if page != "Explore":  # A first run makes the pages known.
        with mock.patch.object(st.Page, "run"):
            app.run()
        app.switch_page(os.path.relpath(PAGES[page], MAIN_SCRIPT.parent))
    app.session_state["session"] = Session(uploaded=None if upload is None else (("upload",), upload))
    if upload is not None:
        app.query_params["graph"] = "upload"
    return app


def report(app: AppTest, **settings: object) -> AppTest:
    """What the viewer does when a slider is let go, or a bar is clicked."""
    state, texts = app.session_state["session"], {name: str(each) for name, each in settings.items()}
    state.hear([{"number": state.heard + 1, "settings": texts}])
    return app.run()
