"""The sidebar's downloads."""

from contextlib import suppress

import pandas as pd
import streamlit as st

import bop
from bop.classifiers.registry import PLUS
from bop.dashboard import parts
from bop.dashboard.panels import controls
from bop.dashboard.panels.controls import Study
from bop.dashboard.state import saving, settings
from bop.errors import ResolutionError
from bop.figures.accuracy import named
from bop.figures.layout import positions


def menu(study: Study) -> None:
    graph, method = study.graph, settings.get("export")

    def table() -> pd.DataFrame:
        between = None
        with suppress(ResolutionError):  # The page has said why there is none.
            between = bop.betweenness(graph, study.theta)
        if study.result is not None:
            result = bop.classify(graph, study.revealed, PLUS) if method == PLUS else study.result
            return result.table(between)
        return pd.DataFrame(
            {"node": graph.nodes, **({} if between is None else {"betweenness": between.to_numpy()})}
        )

    with st.sidebar.expander("Download"):
        if study.result is not None:
            st.radio(
                "Classes by", ["BoP", PLUS], format_func=named, horizontal=True, **settings.bound("export")
            )
        parts.download("Every node, as CSV", table, "predictions", width="stretch")
        st.download_button(
            "GraphML, for Gephi",
            lambda: bop.to_graphml(graph.but(positions=positions(graph)), table()),
            "predictions.graphml",
            on_click="ignore",
            icon=":material/download:",
            width="stretch",
        )
        labels = study.revealed.dropna().rename_axis("node").reset_index()
        parts.download(
            "The revealed labels",
            labels,
            "labels",
            width="stretch",
            disabled=labels.empty,
            help="The Upload page reads this file back.",
        )
        saving.download(saving.work_on(study.source.origin), "Your work, to reopen", width="stretch")
        controls.image_format()
