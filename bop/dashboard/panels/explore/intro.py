"""The sentences that open Explore: the task on this graph, and the words that a newcomer needs."""

import streamlit as st

from bop.catalogue.datasets import datasets
from bop.dashboard.panels import lesson
from bop.evaluation.standing import can_score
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
    with st.container(key="intro", horizontal=True, vertical_alignment="center"):
        st.markdown(f"{about} {task}", width="stretch")
        lesson.invitation()


def glossary(study: Study) -> None:
    said = [
        "Click a bar to use its method, or a node to see why it has its class.",
        "**θ** sets how far paths wander. A node's **betweenness** is how much they pass through it.",
    ]
    if can_score(study.graph, study.revealed):
        said.append("A **tuned** method has picked its own setting, using the squares alone.")
    st.caption("  \n".join(said))
