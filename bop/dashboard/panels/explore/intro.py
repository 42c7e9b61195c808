"""The sentences that open Explore: the task, on this graph."""

import streamlit as st

from bop.catalogue.datasets import datasets
from bop.dashboard.page import PAGES
from bop.dashboard.state import session
from bop.viewer.study import Study


def show(study: Study) -> None:
    entry, revealed = datasets().get(study.settings.graph), study.revealed
    about, kind = (entry.about, entry.kind) if entry else ("The graph comes from your file.", "class")
    if study.settings.graph == "planted":
        about = f"The nodes are made up, and about {study.settings.mixing:.0%} of the edges join two classes."
    if study.settings.graph == "blank":
        about = "Draw a graph with **Edit**, in the picture."
    task = f"Squares have a known **{kind}**; the rest are guessed."
    if not revealed.count():
        task = "Once you give some nodes a class, the rest are guessed."
    elif not revealed.hasnans:
        task = f"Every **{kind}** is revealed, so none is left to guess."
    if entry and entry.tip:
        task = f"**Try:** {entry.tip}"
    with st.container(key="intro"):
        st.markdown(f"{about} {task}")
        st.page_link(
            PAGES["How it works"], label=":primary[How it works ›]", query_params=session.desk().link()
        )
