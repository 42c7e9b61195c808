"""Upload: read the user's own graph, show what was understood, and let each guess be changed."""

import streamlit as st

from bop.catalogue.examples import example_files
from bop.dashboard import controls, frame, upload
from bop.graph import Graph
from bop.io.read import Reading
from bop.limits import MAX_EDGES, MAX_NODES

FORMATS = (
    "An edge list or adjacency matrix (CSV, text, xlsx), GML, GraphML, GEXF, Pajek, node-link JSON, "
    f"Matrix Market, .mat or .npz; gzipped too. Up to {MAX_NODES:,} nodes and {MAX_EDGES:,} edges."
)
MAIN_GUESSES = ("source_column", "target_column", "directed", "weight", "cost", "class_attribute")


def understood(graph: Graph, kind: str) -> None:
    known = graph.labels.count()
    if known == len(graph):
        use = "Every node has a class, so some are hidden to test the methods on."
    elif known:
        use = f"{known:,} of its nodes have a class; the others will be predicted."
    else:
        use = "No node has a class: betweenness works, and you can label nodes on the Explore page."
    st.success(f"Format: {frame.plain(kind)}. This is now the graph on every page. {use}")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.metric("Nodes", f"{len(graph):,}")
        st.metric("Edges", f"{graph.edge_count:,}")
        st.metric("Directed", "yes" if graph.directed else "no")
        st.metric("Components", f"{graph.components.max() + 1:,}")
        st.metric("Classes", len(graph.classes))
        if st.button("Explore it", type="primary", icon=":material/arrow_forward:"):
            st.switch_page(frame.PAGES["Explore"])


with frame.page("Upload"):
    state = upload.current()
    left, right = st.columns(2, gap="medium")
    with left:
        upload.uploader("graph", "Graph file", FORMATS)
    with right:
        upload.uploader(
            "labels",
            "Label file, if the classes are not in the graph file",
            "Two columns, node and class; a Gephi node table; or one column of classes for a matrix.",
        )

    outcome = state.read() if "graph" in state.files else None
    if outcome is None:
        st.caption(
            f"{FORMATS} The file stays on the machine that runs this dashboard, and no other tab can see it."
        )
    elif isinstance(outcome, Reading):
        understood(outcome.graph, outcome.format)
        for doubt in outcome.graph.warnings:
            st.warning(frame.plain(doubt))
    else:
        st.error(frame.plain(outcome))
        st.caption("The other pages keep the graph that they had.")

    if outcome is not None:
        left, right = st.columns(2, gap="medium")
        with left:
            upload.guesses([key for key in MAIN_GUESSES if key in state.choices])
            upload.switch(
                "weights_are_costs",
                "Weights are costs",
                "Turn on if a larger weight means a weaker tie, as with distances.",
            )
            upload.switch(
                "largest_component",
                "Largest component only",
                "Drops every node that is not joined to the largest part.",
            )
            if others := [key for key in state.choices if key not in MAIN_GUESSES]:
                with st.expander("More about the file", expanded=not isinstance(outcome, Reading)):
                    upload.guesses(others)
            if state.options:
                st.button("Back to the guesses", on_click=state.guess_again)
        with right:
            if isinstance(outcome, Reading) and outcome.graph.notes:
                st.markdown("\n".join(f"- {frame.plain(note)}" for note in outcome.graph.notes))
            if isinstance(outcome, Reading) and outcome.graph.classes:
                counts = outcome.graph.labels.value_counts().rename("nodes").reset_index()
                st.dataframe(counts, hide_index=True, height=min(180, 35 * len(counts) + 38))
            if not outcome.preview.empty:
                st.caption("The first rows")
                st.dataframe(outcome.preview.head(6), hide_index=True)

    with st.sidebar:
        controls.graph_picker()
        st.markdown("Example files")
        for name, content in example_files().items():
            st.download_button(
                frame.plain(name),
                content,
                name,
                on_click="ignore",
                icon=":material/download:",
                width="stretch",
            )
