"""Upload: read the user's own graph, show what was understood, and let each guess be changed."""

import streamlit as st

from bop.catalogue.examples import example_files
from bop.dashboard import mount, parts
from bop.dashboard.page import PAGES
from bop.dashboard.panels import controls
from bop.dashboard.panels.upload import boxes, carrying, files, reading, recent
from bop.dashboard.state import session, upload
from bop.dashboard.state.desk import Desk
from bop.figures import paint
from bop.graph import Graph
from bop.graph.labels import in_reading_order
from bop.io.read import Choice, ReadError, Reading
from bop.support.limits import MAX_EDGES, MAX_NODES
from bop.support.phrases import counted, number
from bop.viewer.study import Study
from bop.viewer.view import Frame, View
from bop.work.model import File

FORMATS = (
    "Edges, adjacency lists, a matrix or a table of measurements (CSV, text, xlsx, ARFF), SIF, GML, "
    "GraphML, GEXF, Pajek, node-link JSON, JSON Lines, "
    f"Matrix Market, .mat or .npz; gzipped too. Up to {MAX_NODES:,} nodes and {MAX_EDGES:,} edges."
)
EXAMPLE = ("coauthors-edges.csv", "coauthors-labels.csv")
PICTURED = 1200
MAIN_GUESSES = ("directed", "weights_are_costs", "neighbours", "positions")


def verdict(read: Reading) -> None:
    desk = session.desk()
    graph, known = read.graph, read.graph.labels.count()
    if known == len(graph):
        use = "Every node has a class, so some are hidden to test the methods on."
    elif known:
        use = f"{known:,} of its nodes have a class; the others will be predicted."
    else:
        use = "No node has a class: betweenness works, and you can label nodes on the Explore page."
    with st.container(horizontal=True, vertical_alignment="center"):
        if read.doubts:
            st.markdown(
                f"Format: {parts.plain(read.format)}. **Check what is marked in amber** before you go on."
            )
        else:
            current = "This is now the graph on every page. " if desk.settings.graph == "upload" else ""
            st.success(f"Format: {parts.plain(read.format)}. {current}{use}")
        if changes := desk.piece(desk.upload).work.edits.changes.summary(graph):
            st.markdown(f"The other pages show it **edited**: {changes}.")
        if st.button("Explore it", type="primary", icon=":material/arrow_forward:"):
            if desk.settings.graph != "upload":
                session.current().do(Desk.with_graph, graph="upload")
            st.switch_page(PAGES["Explore"])


def controls_and_doubts(outcome: Reading | ReadError) -> None:
    choices, options = boxes.choices(), boxes.options()
    doubts = outcome.doubts if isinstance(outcome, Reading) else []
    if isinstance(outcome, Reading):
        about_class = next((doubt for doubt in doubts if "class_attribute" in doubt.other), None)
        if outcome.class_candidates and (about_class or len(outcome.class_candidates) > 1):
            reading.class_question(outcome, about_class)
            doubts = [doubt for doubt in doubts if doubt is not about_class]
    of_edges, of_nodes = (
        [doubt for doubt in doubts if doubt.other.keys() & roles]
        for roles in (reading.EDGE_ROLES, reading.NODE_ROLES)
    )
    reading.first_rows("The first edges", outcome.preview, reading.EDGE_ROLES, of_edges)
    reading.first_rows("The first nodes", outcome.node_preview, reading.NODE_ROLES, of_nodes)
    for doubt in doubts:
        if doubt not in of_edges + of_nodes:
            reading.question(doubt)
    boxes.guesses({key: choices[key] for key in MAIN_GUESSES if key in choices})
    if isinstance(outcome, Reading) and outcome.features:
        reading.features(outcome)
    elif options.get("features"):
        boxes.switch("features", "Let BoP+ use features", "The paper's eight methods never use features.")
    with st.expander("More about the file", expanded=isinstance(outcome, ReadError)):
        boxes.guesses(
            {
                key: choice
                for key, choice in choices.items()
                if key not in MAIN_GUESSES and _is_open(key, choice)
            }
        )
        hint = "Drops every node that is not joined to the largest part."
        boxes.switch("largest_component", "Largest component only", hint)
    if options:
        st.button("Back to the guesses", on_click=boxes.overriding(), kwargs=dict.fromkeys(options))


def _is_open(keyword: str, choice: Choice) -> bool:
    """Lists with nothing to put in them need no box."""
    return choice.items != {} or keyword.endswith("skip_rows")


def preview(study: Study) -> Frame:
    look = paint.by_class(study.scene, study.graph.labels, study.classes)
    look.hover = paint.hover(study.scene, study.graph, None, {})
    return Frame(paint.sized(look, study.scene, None))


def summary(graph: Graph) -> None:
    weights = graph.adjacency.data
    low, high = (number(value) for value in (weights.min(), weights.max())) if len(weights) else ("1", "1")
    facts = [
        counted(len(graph), "node"),
        counted(graph.edge_count, "arc" if graph.directed else "edge"),
        counted(graph.components.max() + 1, "component"),
        counted(len(graph.classes), "class"),
        f"every weight is {low}" if low == high else f"weights from {low} to {high}",
    ]
    st.markdown(" · ".join(facts))
    part = graph if len(graph) <= PICTURED else graph.subgraph(graph.around(graph.hub, PICTURED))
    mount.show(
        View(Study(part, classes=in_reading_order(graph.classes)), preview), reserve=440, tools=("save",)
    )
    if part is not graph:
        st.caption(f"The {counted(len(part), 'node')} nearest the best connected one.")
    st.caption("\n".join(f"- {parts.plain(note)}" for note in graph.notes))


def offer_example() -> None:
    def load() -> None:
        files.receive_new(*(File(name, example_files()[name]) for name in EXAMPLE))

    if not upload.shown(session.desk()).work:
        st.markdown(
            "No file at hand? Try the co-authors of an invented institute, half of them with a known group."
        )
        st.button("Try an example", icon=":material/play_arrow:", on_click=load)


def main() -> None:
    if st.session_state.pop(files.OPENED, False):
        st.switch_page(PAGES["Explore"])
    left, right = st.columns(2, gap="medium")
    with left:
        files.new_graph(FORMATS)
    with right:
        files.labels_of_open_graph()

    outcome = upload.shown(session.desk()).reading
    if outcome is None:
        st.caption(
            f"{FORMATS} Files are kept on the machine that runs this dashboard. They can be opened by "
            "you, by that machine's owner, and by whoever you give the page's link."
        )
        offer_example()
    elif isinstance(outcome, Reading):
        carrying.offer()
        carrying.stranded(outcome.graph)
        carrying.conflicts(outcome.graph)
        verdict(outcome)
    else:
        st.error(parts.plain(outcome.cause))
        reading.answers(outcome.cause, outcome.remedies)
        st.caption("The other pages keep the graph that they had.")

    if outcome is not None:
        left, right = st.columns([56, 44], gap="medium")
        with left:
            controls_and_doubts(outcome)
        if isinstance(outcome, Reading):
            with right:
                summary(outcome.graph)

    if recent.listing():
        st.switch_page(PAGES["Explore"])

    with st.sidebar:
        controls.graph_picker()
        st.markdown("Example files")
        for name, content in example_files().items():
            parts.file(parts.plain(name), content, name, width="stretch")


main()
