"""A page that runs without a browser. The tests use this too."""

import os
from unittest import mock

import pandas as pd
import streamlit as st
from streamlit.testing.v1 import AppTest

from bop.dashboard.page import PAGES
from bop.dashboard.server import MAIN_SCRIPT
from bop.dashboard.state.desk import Desk
from bop.dashboard.state.session import Session
from bop.graph import Graph
from bop.io.read import Reading
from bop.work.model import Source, Work
from bop.work.piece import Piece


def ready(page: str, upload: Graph | None = None) -> AppTest:
    """Its next run is the first of a new session, on this graph if one is given."""
    app = AppTest.from_file(MAIN_SCRIPT, default_timeout=1200)
    if page != "Explore":  # A first run makes the pages known.
        with mock.patch.object(st.Page, "run"):
            app.run()
        app.switch_page(os.path.relpath(PAGES[page], MAIN_SCRIPT.parent))
    app.session_state["session"] = state = Session()
    if upload is not None:
        piece = Piece(
            Work(Source(("upload", "given"))), reading=Reading(upload, "Python", pd.DataFrame(), {})
        )
        state.desk = Desk(upload=piece.work.origin).with_piece(piece)
        app.query_params["graph"] = "upload"
    return app


def report(app: AppTest, **settings: object) -> AppTest:
    """What the viewer does when a slider is let go, or a bar is clicked."""
    state, texts = app.session_state["session"], {name: str(each) for name, each in settings.items()}
    state.do(Desk.with_report, {"settings": texts})
    return app.run()
