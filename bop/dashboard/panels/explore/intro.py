"""The sentences that open Explore: the task, on this graph."""

import streamlit as st

from bop.catalogue.datasets import datasets
from bop.dashboard.page import PAGES
from bop.viewer.study import Study

_OTHERS = {
    "planted": "The nodes are made up, and an edge is likelier to join two of the same class.",
    "upload": "Each node is an item of your file, and an edge joins two that are related.",
}


def show(study: Study) -> None:
    name = study.settings.graph
    about, kind = (
        (_OTHERS[name], "class") if name in _OTHERS else (datasets()[name].about, datasets()[name].kind)
    )
    task = f"Squares have a known **{kind}**; the rest are guessed."
    if study.result is None:
        task = "Once you give some a class, the rest are guessed."
    with st.container(key="intro"):
        st.markdown(f"{about} {task}")
        st.page_link(PAGES["How it works"], label=":primary[How it works ›]")
