"""A θ slider over a graph of 1,000 nodes and 10,000 edges, drawn by the renderer that `?by=` names."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st
from scipy import sparse

import bop
from bop.dashboard import graph_view
from bop.figures import paint
from bop.figures.scene import scene_of


@st.cache_resource
def example() -> tuple[bop.Graph, sparse.coo_array]:
    graph = bop.planted_partition(1000, 5, mixing=0.4, degree=21)
    edges = sparse.triu(graph.adjacency, format="coo")
    keep = np.random.default_rng(0).choice(edges.nnz, 10_000, replace=False)
    graph = bop.Graph.from_arcs(graph.nodes, edges.row[keep], edges.col[keep], labels=graph.labels)
    return graph, sparse.triu(graph.adjacency, format="coo")


st.set_page_config(layout="wide")
graph, edges = example()
theta = st.sidebar.select_slider("θ", [0.1, 2.0])
result = bop.classify(graph, bop.reveal(graph, 0.1), theta=theta)
between, scene = bop.betweenness(graph, theta), scene_of(graph)
look = paint.sized(paint.by_class(scene, result.labels, graph.classes), scene, between)
look.hover, look.title = paint.hover(scene, graph, result, {"Betweenness": between}), f"at {theta:g}"

if st.query_params["by"] == "view":
    graph_view.show(scene, look)
else:
    trace = {"svg": go.Scatter, "webgl": go.Scattergl}[st.query_params["by"]]
    gaps = np.full((edges.nnz, 2), np.nan)
    lines = np.stack([scene.points[edges.row], scene.points[edges.col], gaps], axis=1).reshape(-1, 2)
    marker = {"color": [look.palette[tone] for tone in look.tone], "size": look.size}
    traces = [
        trace(x=lines[:, 0], y=lines[:, 1], mode="lines", line_width=1, opacity=0.1, hoverinfo="skip"),
        trace(
            x=scene.points[:, 0], y=scene.points[:, 1], mode="markers", marker=marker, hovertext=look.hover
        ),
    ]
    st.plotly_chart(go.Figure(traces, {"title": look.title, "height": 590, "showlegend": False}))
