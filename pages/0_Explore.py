"""Explore: the graph coloured by predicted class, beside the accuracy of every method."""

import streamlit as st

from bop.classifiers.registry import BASELINES, PLUS
from bop.dashboard import mount, widgets
from bop.dashboard.panels import controls
from bop.dashboard.panels.explore import comparison, exports, intro, labelling, node_panel
from bop.viewer import picture
from bop.viewer.view import View

COLOURINGS = {
    "predicted": "BoP's prediction",
    "true": "true class",
    "confidence": "BoP's largest share",
    "betweenness": "betweenness",
    PLUS: "BoP+'s prediction (ours)",
    **{name: f"{name}'s prediction" for name in BASELINES},
}

study = controls.sidebar()
intro.show(study)
left, right = st.columns([62, 38], gap="medium")

with left:
    with st.container(horizontal=True):
        colourings = widgets.choice("colour", {name: f"Colour: {text}" for name, text in COLOURINGS.items()})
        st.selectbox("Colour by", label_visibility="collapsed", disabled=not study.classes, **colourings)
        controls.finder(study)
    view = View(study, picture.explore, (comparison.measured(study),))
    mount.show(view, reserve=205, tools=("select", "lasso"))

exports.menu(study)
with right:
    with st.container():
        comparison.place(study)
    labelling.tools(study)
    if study.selected:
        node_panel.show(study)
    comparison.suggest_undirected(study)
    comparison.measure(study)
    comparison.fill_in(study)
