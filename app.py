"""Explore: the graph coloured by predicted class, beside the accuracy of every method."""

import streamlit as st

from bop.dashboard import frame, picture
from bop.dashboard.panels import controls, selection
from bop.dashboard.panels.explore import comparison, exports, intro, labelling, node_panel

with frame.page("Explore"):
    study = controls.sidebar()
    intro.show(study)
    why, selected = node_panel.explanation(study), selection.selected(study.graph)
    left, right = st.columns([62, 38], gap="medium")

    with left:
        with st.container(horizontal=True):
            picture.colour_picker(study)
            selection.finder(study.graph)
        picture.show(study, node_panel.path_lines(study, why))

    exports.menu(study)
    with right:
        accuracy = st.empty()
        with st.container():
            labelling.tools(study)
            node_panel.show(study, why)
            comparison.suggest_undirected(study)
        if study.result is None:
            accuracy.info(
                "No node has a class yet, so the picture shows betweenness. Click a node or lasso several, "
                "and name their class; or upload a file of labels."
            )
            picture.measure_later(study)
        else:
            comparison.show(study, accuracy, lambda: picture.measure_later(study), compact=bool(selected))
