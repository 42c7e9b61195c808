"""How it works: the method in four steps, with live numbers on a graph of eight nodes."""

from functools import partial

import streamlit as st

import bop
from bop.catalogue.generators import toy_graph
from bop.classifiers.registry import BASELINES, METHODS, PLUS
from bop.dashboard import mount, parts, widgets
from bop.dashboard.panels import controls
from bop.dashboard.state import session
from bop.figures import paint
from bop.figures.matrices import matrix_map
from bop.figures.style import ACCENT
from bop.paths.routes import lowest_cost, tally
from bop.support.phrases import number
from bop.viewer.study import Study
from bop.viewer.view import Frame, View

DRAWS = 100
DRAWN = 8
LISTED = 10


def draws(study: Study) -> Frame:
    graph, scene, theta = study.graph, study.scene, study.theta
    start, end = study.settings.start, study.settings.end
    drawn = bop.sample_paths(graph, start, end, theta, DRAWS, study.settings.draw)
    result = bop.classify(graph, theta=theta)
    look = paint.by_class(scene, result.labels, graph.classes)
    look.size, look.title = [28] * len(graph), f"θ = {number(theta)}"
    look.hover = paint.hover(scene, graph.unlabelled, result, {})
    look.shape = graph.labels.notna().astype(int).tolist()
    look.shapes = [(paint.REVEALED, "labelled"), (paint.PLAIN, "predicted")]
    lines = [
        paint.line(scene, graph, path, ACCENT, 1.2, 0.016 + 0.004 * i)
        for i, path in enumerate(drawn["path"][:DRAWN])
    ]
    table = tally(drawn)
    table["path"] = table["path"].map("–".join)
    table["probability"] = table["probability"].map(paint.chance)
    more = f"<small>And {len(table) - LISTED} other paths.</small>" * (len(table) > LISTED)
    html = (
        f'<div class="bop-costs"><div>Mean cost of {DRAWS} draws<b>{drawn["cost"].mean():.1f}</b></div>'
        f"<div>Cost of the shortest path<b>{lowest_cost(graph, start, end):g}</b></div></div>"
        + table.head(LISTED).to_html(index=False, border=0, classes="bop-draws", float_format="{:g}".format)
        + more
    )
    return Frame(look, lines, aside=html)


def main() -> None:
    graph = toy_graph()
    nodes = graph.nodes.tolist()
    with st.sidebar:
        sliders = st.container()
        start = st.selectbox("From", **widgets.choice("start", nodes))
        end = st.selectbox(
            "To", **widgets.choice("end", [node for node in nodes if node != start], fallback=-1)
        )
        st.button(
            "Draw again",
            icon=":material/casino:",
            on_click=partial(session.put, draw=(session.settings().draw + 1) % 10**9),
        )
    session.current().follow_unit(graph)
    study = Study(graph, session.settings(), selected=tuple(graph.locate([start, end]).tolist()), costs=True)
    with sliders:
        controls.sliders(study, rate=False)
    controls.more_settings()
    theta = study.theta
    result = bop.classify(graph, theta=theta)

    st.subheader("1. Put every path in a bag", anchor=False)
    st.markdown(
        f"A path from {start} to {end} weighs the chance that a random walk takes it, times exp(−θ · cost). "
        " \n"
        "Heavier paths are drawn more often. **Raise θ**, and watch the paths stop wandering."
    )
    left, right = st.columns([55, 45], gap="medium")
    with left:
        mount.show(View(study, draws), reserve=265, tools=())
        st.caption(f"The first {DRAWN} paths drawn. The number on an edge is its cost.")
    with right:
        mount.slot("aside")

    steps = (
        (
            "2. Weigh each step",
            r"w_{ij} = p_{ij}\, e^{-\theta c_{ij}}",
            "The walk's probability of the step, discounted by its cost. "
            "A path weighs the product of its steps.",
            bop.step_weights(graph, theta, log=True),
        ),
        (
            "3. Add up all paths",
            r"\begin{aligned} Z &= I + W + W^2 + \dots \\ &= (I - W)^{-1} \end{aligned}",
            "One inverse sums the endless paths: "
            "each entry is the weight of all paths from its row to its column.",
            bop.fundamental_matrix(graph, theta, log=True),
        ),
        (
            "4. Score each class",
            r"\text{score}(j) \propto \sum_{i \ne k \text{ in the class}} \frac{z_{ij}\, z_{jk}}{z_{jj}}",
            "The weight of the paths through a node from one label of a class to another, scaled to sum to "
            "1 over the nodes. The larger score wins: "
            + ", ".join(f"{node} is **{label}**" for node, label in result.labels[~result.given].items())
            + ".",
            result.log_scores.T,
        ),
    )
    boxes = st.container(key="for_theta")
    for title, formula, words, values in steps:
        left, right = boxes.container(border=True).columns(
            [42, 58], gap="medium", vertical_alignment="center"
        )
        left.subheader(title, anchor=False)
        left.latex(formula)
        left.markdown(words)
        with right:
            parts.chart(matrix_map(values), title[3:])

    st.subheader("The seven baselines", anchor=False)
    st.markdown(
        "\n".join(f"- **{name}**, {METHODS[name].title}. {METHODS[name].summary}" for name in BASELINES)
    )

    st.subheader(f"{PLUS}, which is ours and not the paper's", anchor=False)
    st.markdown(
        "BoP looks only at paths between labels. BoP+ asks several *views* of a node: those paths, what its "
        "neighbours are believed to be, which labels have the same neighbours or as many, the classes' "
        "sizes, "
        "and any features. It hides a tenth of the labels at a time to learn how far to trust each view on "
        "this graph. The weighted sum gives a probability for each class. To see the views at work, select a "
        "node on Explore and click the bar of **BoP+**."
    )


main()
