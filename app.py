"""The server that `streamlit run app.py` starts: Streamlit's pages, and the routes that the viewer uses."""

import streamlit as st

from bop.dashboard import server

server.report_a_broken_lesson()
app = st.App(server.MAIN_SCRIPT, routes=server.routes(), middleware=server.MIDDLEWARE)
