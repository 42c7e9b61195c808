"""Explore: the graph coloured by predicted class, beside the accuracy of all eight methods."""

import streamlit as st

from bop.dashboard import comparison, controls, exports, frame, labelling, node_panel, picture, selection

with frame.page("Explore"):
    study = controls.sidebar()
    why = node_panel.explanation(study)
    left, right = st.columns([62, 38], gap="medium")

    with left:
        with st.container(horizontal=True):
            picture.colour_picker(study)
            selection.finder(study.graph)
        picture.show(study, node_panel.path_lines(study, why))

    exports.menu(study)
    with right:
        with st.container():
            labelling.tools(study)
            node_panel.show(study, why)
            comparison.suggest_undirected(study)
        if study.result is None:
            st.info(
                "No node has a class yet, so the picture shows betweenness. Click a node or lasso several, "
                "and name their class; or upload a file of labels."
            )
            picture.measure_later(study)
        else:
            comparison.show(study, after_first=lambda: picture.measure_later(study))
            st.caption("Click a node to see why it has its class, or to label it.")
