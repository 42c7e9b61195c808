"""Explore: the graph coloured by predicted class, beside the accuracy of every method."""

import streamlit as st

from bop.dashboard import mount, widgets
from bop.dashboard.panels import controls
from bop.dashboard.panels.explore import advice, comparison, details, exports, intro, labelling, node_panel
from bop.viewer import picture
from bop.viewer.view import View

COLOURINGS = {
    "predicted": "predicted class",
    "true": "true class",
    "confidence": "certainty",
    "betweenness": "betweenness",
    "score": "one class's score",
}

study = controls.sidebar(shown=comparison.without_failure)
intro.show(study)
left, right = st.columns([70, 30] if study.pinned else [62, 38], gap="medium")

with left:
    with st.container(horizontal=True):
        colourings = widgets.choice("colour", {name: f"Colour: {text}" for name, text in COLOURINGS.items()})
        st.selectbox("Colour by", label_visibility="collapsed", disabled=not study.classes, **colourings)
        controls.finder(study)
    view = View(study, picture.explore, (comparison.measured(study),), follows=True)
    mount.show(
        view,
        name=exports.named(study, f"graph-{'true' if study.settings.colour == 'true' else study.method}"),
        reserve=227,
        tools=("select", "lasso", "edit", "pin", "shade"),
    )

if exports.others(study):
    exports.web_page(study)
with right:
    with st.container():
        if study.selected:
            node_panel.show(study)
    with st.container():
        comparison.place(study)
    under_bars = st.container()
    labelling.tools(study)
    with st.container():
        if study.result is not None:
            details.show(study, study.result)
    if study.result is not None and not study.selected and not study.settings.show:
        st.caption("Click a bar to use its method, or a node to see why it has its class.")
    advice.on_rare_classes(study)
    advice.on_direction(study)
    comparison.measure(study)
    if study.result is not None:
        comparison.fill_in(study, under_bars)
