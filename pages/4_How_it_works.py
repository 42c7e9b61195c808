"""How it works: the method in four steps, with live numbers on a graph of eight nodes."""

import streamlit as st

import bop
from bop.catalogue.generators import toy_graph
from bop.classifiers.registry import BASELINES, METHODS
from bop.dashboard import controls, frame, graph_view, parts, settings
from bop.figures import paint
from bop.figures.matrices import matrix_map
from bop.figures.scene import scene_of
from bop.figures.style import ACCENT
from bop.paths.routes import lowest_cost, tally

DRAWS = 100
DRAWN = 8

with frame.page("How it works"):
    graph = toy_graph()
    nodes = graph.nodes.tolist()
    with st.sidebar:
        controls.theta_slider(graph)
        start = st.selectbox("From", **settings.one_of("start", nodes))
        end = st.selectbox("To", **settings.one_of("end", [node for node in nodes if node != start], -1))
        st.button(
            "Draw again",
            icon=":material/casino:",
            on_click=settings.put,
            kwargs={"draw": (settings.get("draw") + 1) % 10**9},
        )
    theta = settings.get("theta")
    drawn = bop.sample_paths(graph, start, end, theta, DRAWS, settings.get("draw"))
    result = bop.classify(graph, theta=theta)

    st.subheader("1. Put every path in a bag", anchor=False)
    st.markdown(
        f"A path from {start} to {end} weighs the chance that a random walk takes it, times exp(−θ · cost). "
        " \n"
        "Heavier paths are drawn more often. **Raise θ**, and watch the paths stop wandering."
    )
    left, right = st.columns([55, 45], gap="medium")
    with left:
        scene = scene_of(graph, costs=True)
        look = paint.by_class(scene, graph.labels, graph.classes)
        look.size = [28] * len(graph)
        look.shape = graph.labels.notna().astype(int).tolist()
        look.shapes = [(paint.REVEALED, "labelled"), (paint.PLAIN, "unlabelled")]
        lines = [
            paint.line(scene, graph, path, ACCENT, 1.2, 0.016 + 0.004 * i)
            for i, path in enumerate(drawn["path"][:DRAWN])
        ]
        graph_view.show(scene, [look], lines=lines, selected=graph.locate([start, end]).tolist(), reserve=265)
        st.caption(f"The first {DRAWN} paths drawn. The number on an edge is its cost.")
    with right:
        mean, least = st.columns(2)
        mean.metric(f"Mean cost of {DRAWS} draws", f"{drawn['cost'].mean():.1f}")
        least.metric("Cost of the shortest path", f"{lowest_cost(graph, start, end):g}")
        table = tally(drawn)
        table["path"] = table["path"].map("–".join)
        table["probability"] = table["probability"].map(paint.chance)
        st.dataframe(
            table,
            hide_index=True,
            height=min(390, 36 * len(table) + 38),
            column_config={"path": {"width": 190}},
        )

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
            r"Z = I + W + W^2 + \dots = (I - W)^{-1}",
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
    for title, formula, words, values in steps:
        left, right = st.container(border=True).columns([42, 58], gap="medium", vertical_alignment="center")
        left.subheader(title, anchor=False)
        left.latex(formula)
        left.markdown(words)
        with right:
            parts.chart(matrix_map(values), title[3:])

    st.subheader("The seven baselines", anchor=False)
    st.markdown(
        "\n".join(f"- **{name}**, {METHODS[name].title}. {METHODS[name].summary}" for name in BASELINES)
    )
