"""Explore: the graph coloured by predicted class, beside the accuracy of every method."""

import streamlit as st

from bop.dashboard import mount, widgets
from bop.dashboard.panels import controls
from bop.dashboard.panels.explore import advice, comparison, details, exports, intro, labelling, node_panel
from bop.dashboard.state import session
from bop.viewer import picture, walks
from bop.viewer.view import View

COLOURINGS = {
    "predicted": "predicted class",
    "true": "true class",
    "confidence": "certainty",
    "betweenness": "betweenness",
    "score": "one class's score",
}

study = controls.sidebar(shown=comparison.without_failure)
in_lesson = session.desk().step is not None
with st.container():
    if not in_lesson:
        intro.show(study)
# Two pictures need more room, and so does the table of nodes.
share = 70 if study.pinned else 48 if study.settings.show == "nodes" else 62
left, right = st.columns([share, 100 - share], gap="medium")

with left:
    with st.container(horizontal=True, gap="xsmall"):
        colourings = widgets.choice("colour", {name: f"Colour: {text}" for name, text in COLOURINGS.items()})
        st.selectbox("Colour by", label_visibility="collapsed", disabled=not study.classes, **colourings)
        controls.finder(study)
        dialog, for_best = exports.menu(study)
    walk = walks.through_node if walks.can_walk_through(study) else None
    view = View(study, picture.explore, (comparison.measured(study),), follows=True, walk=walk)
    mount.show(
        view,
        name=exports.named(
            study, f"graph-{'true' if study.settings.colour == 'true' else exports.method_of(study)}"
        ),
        reserve=197 if in_lesson else 243,
        tools=("select", "panel", "edit", "pin", "shade", *(["lasso"] if labelling.in_view(study) else [])),
    )

if dialog:
    dialog()
with right:
    with st.container():
        if study.selected:
            node_panel.show(study)
    with st.container():
        comparison.place(study)
    under_bars = st.container()
    with labelling.tools(study):
        if study.result is not None:
            details.show(study, study.result)
    if study.result is not None and not (study.selected or study.settings.show or in_lesson):
        intro.glossary(study)
    advice.on_result(study)
    comparison.measure(study)
    if study.result is not None:
        best = comparison.fill_in(study, under_bars)
        with for_best:
            exports.best_classes(study, best)
