"""The sidebar's downloads."""

from contextlib import suppress

import pandas as pd
import streamlit as st

import bop
from bop.classifiers.registry import PLUS
from bop.dashboard import parts, widgets
from bop.dashboard.state import saving, sources
from bop.errors import ResolutionError
from bop.figures.accuracy import named
from bop.figures.layout import positions
from bop.viewer.study import Study


def menu(study: Study) -> None:
    graph = study.graph

    def table() -> pd.DataFrame:
        between = None
        with suppress(ResolutionError):  # The page has said why there is none.
            between = bop.betweenness(graph, study.theta)
        if study.result is None:
            return pd.DataFrame(
                {"node": graph.nodes, **({} if between is None else {"betweenness": between.to_numpy()})}
            )
        result = bop.classify(graph, study.revealed, PLUS) if study.settings.export == PLUS else study.result
        return result.table(between)

    def graphml() -> bytes:
        return bop.to_graphml(graph.but(positions=positions(graph)), table())

    with st.sidebar.expander("Download"):
        if study.result is not None:
            st.radio(
                "Classes by", horizontal=True, **widgets.choice("export", {"BoP": "BoP", PLUS: named(PLUS)})
            )
        parts.download("Every node, as CSV", table, "predictions", width="stretch")
        parts.file("GraphML, for Gephi", graphml, "predictions.graphml", width="stretch")
        labels, hint = (
            study.revealed.dropna().rename_axis("node").reset_index(),
            "The Upload page reads this file back.",
        )
        parts.download(
            "The revealed labels", labels, "labels", width="stretch", disabled=labels.empty, help=hint
        )
        saving.download(saving.work_on(sources.origin()), "Your work, to reopen", width="stretch")
        formats = widgets.choice("image", {"png": "PNG", "svg": "SVG"})
        st.radio("The camera button on a chart saves", horizontal=True, **formats)
