"""Betweenness: how much each node lies between all others, or between two classes."""

import pandas as pd
import streamlit as st

import bop
from bop.dashboard import controls, frame, graph_view, parts, picture, selection, settings
from bop.evaluation.ranking import ranks
from bop.figures import paint

PATHS = {"all": "Between all nodes", "classes": "Between two classes"}

with frame.page("Betweenness"):
    study = controls.sidebar(rate=False)
    graph = study.graph
    labels = graph.labels.where(study.revealed.isna(), study.revealed)
    classes = [name for name in study.classes if (labels == name).any()]
    measures = {"betweenness": bop.betweenness(graph, study.theta)}

    with st.sidebar:
        st.radio("Paths", list(PATHS), format_func=PATHS.__getitem__, **settings.bound("paths"))
        if settings.get("paths") == "classes" and len(classes) < 2:
            st.info("Group betweenness needs labelled nodes of two classes.")
        elif settings.get("paths") == "classes":
            source = st.selectbox("From", **settings.one_of("from", classes))
            target = st.selectbox("To", **settings.one_of("to", [name for name in classes if name != source]))
            groups = graph.nodes[labels == source], graph.nodes[labels == target]
            measures["group betweenness"] = bop.group_betweenness(graph, *groups, study.theta)
            st.caption(
                "Each node's share of the paths from any node of the first class to any of the second."
            )
            if not measures["group betweenness"].any():
                st.info("No path leads from the first class to the second through another node.")
        else:
            st.caption(
                "Each pair of nodes shares one point among the nodes on its paths, by the paths' weight."
            )
    name, values = list(measures.items())[-1]
    title = f"Estimated {name}" if study.large else name.capitalize()

    left, right = st.columns([58, 42], gap="medium")
    with left:
        selection.finder(graph)
        scene = picture.scene(study)
        look = paint.sized(
            paint.by_value(scene, values, title, percent=name != "betweenness"), scene, values, title.lower()
        )
        look.hover = paint.hover(
            scene, graph, None, {key.capitalize(): column for key, column in measures.items()}
        )
        graph_view.show(scene, [look], **selection.for_view(graph))

    with right:
        table = pd.DataFrame({"rank": ranks(values).astype(int), "class": labels, **measures})
        table = table.rename_axis("node").reset_index().sort_values("rank", kind="stable")
        table = table[["rank", "node", *(["class"] if classes else []), *reversed(measures)]]
        typed = st.text_input(
            "Search the table",
            placeholder="Search the table",
            label_visibility="collapsed",
            **settings.bound("search"),
        )
        found = table[
            table["node"].str.contains(typed.strip(), case=False, regex=False)
            | (labels.to_numpy()[table.index] == typed.strip())
        ]
        formats = {
            "rank": st.column_config.NumberColumn(width=45),
            "node": st.column_config.TextColumn(width=150 if len(measures) == 1 else 95),
            "class": st.column_config.TextColumn(width=90),
            "betweenness": st.column_config.NumberColumn(format="%.1f", width=95),
            "group betweenness": st.column_config.NumberColumn("group", format="%.4f", width=65),
        }
        st.dataframe(found.fillna({"class": ""}), hide_index=True, height=540, column_config=formats)
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.download("Every node, as CSV", table, "betweenness")
            st.caption(
                f"{len(found):,} of {len(table):,} nodes. "
                + ("These are estimates." if study.large else "Click a heading to sort.")
            )
