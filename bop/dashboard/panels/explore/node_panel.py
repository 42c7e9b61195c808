"""The panel for the selected nodes: why a node has its class, and labelling by hand."""

import html

import streamlit as st

from bop.dashboard import mount
from bop.dashboard.panels.controls import offer_subgraph
from bop.dashboard.panels.explore import labelling
from bop.dashboard.state import session
from bop.support.phrases import counted
from bop.viewer.study import Study


def show(study: Study) -> None:
    explained = study.node is not None and study.result is not None
    with st.container(border=True, key="panel"):
        with st.container(horizontal=True, vertical_alignment="center"):
            title = (
                counted(len(study.selected), "node") if study.node is None else study.graph.nodes[study.node]
            )
            st.html(f'<b class="bop-node">{html.escape(str(title))}</b>')
            st.button(
                "Close",
                type="tertiary",
                icon=":material/close:",
                on_click=session.select,
                args=([],),
            )
        labelling.controls(study)
        if explained:
            mount.slot("aside")
            if study.large and study.uses_paths:
                offer_subgraph(study, "Showing the paths behind a class")
