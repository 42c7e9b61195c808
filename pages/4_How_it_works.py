"""How it works: the method in four steps, with live numbers on a small graph."""

from functools import partial
from urllib.parse import urlencode

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import bop
from bop.classifiers.registry import BASELINES, METHODS, PLUS
from bop.dashboard import mount, parts, widgets
from bop.dashboard.panels import controls
from bop.dashboard.state import session, sources
from bop.figures.matrices import matrix_map
from bop.graph.units import moved
from bop.viewer import baselines, walks, walkthrough
from bop.viewer.study import Study
from bop.viewer.view import View

SIDE_BY_SIDE = 9  # A matrix of more nodes takes the page's whole width.


def is_small() -> bool:
    """Whether the current graph has edges, and few enough nodes. No data set is loaded just to tell."""
    if session.settings().graph != "upload" and not session.desk().piece().work.edits.changes:
        return False
    return walkthrough.fits(sources.study().data)


def own_graph() -> Study | None:
    """The current graph's study, if it is small and the user has chosen it over the example."""
    if is_small():
        own = parts.plain(sources.titles()[session.settings().graph])
        if st.radio("Graph", **widgets.choice("own", {False: "The example", True: own})):
            return sources.study()
    else:
        st.caption(
            f"To walk through your own graph of up to {walkthrough.MOST_NODES} nodes, upload it, or draw it "
            "on Explore's **Blank canvas**."
        )
    return None


def sidebar() -> Study:
    own, sliders = own_graph(), st.container()
    decades = 0 if own else session.desk().decades  # By which the current graph's θ lies above the example's
    nodes = walkthrough.study_of(own, session.settings()).graph.nodes.tolist()
    start = st.selectbox("From", **widgets.choice("start", nodes))
    st.selectbox("To", **widgets.choice("end", [node for node in nodes if node != start], fallback=-1))
    study = walkthrough.study_of(own, session.settings())
    study = study.but(theta=moved(study.theta, -decades))
    with sliders:
        controls.sliders(study, rate=False, decades=decades)
    return study


def paths(study: Study) -> None:
    start, end = parts.plain(study.settings.start), parts.plain(study.settings.end)
    in_lesson = session.desk().step is not None  # Its strip then has the words.
    with st.container():
        if not in_lesson:
            st.subheader("1. Put every path in a bag", anchor=False)
            st.markdown(
                f"A path from {start} may wander, but stops as soon as it reaches {end}. It weighs the "
                "chance that a random walk takes it, times exp(−θ · cost).  \n"
                "Heavier paths are drawn more often. Press **Walk** to watch one, "
                "and **raise θ** to stop it wandering."
            )
    left, right = st.columns([53, 47], gap="small")
    with left:
        mount.show(
            View(study, walkthrough.draws, walk=walks.between_ends),
            reserve=185 if in_lesson else 265,
            tools=("save",),
        )
        st.caption(f"The lines are the first {walkthrough.DRAWN} draws. The number on an edge is its cost.")
    with right:
        again = partial(session.put, draw=(session.settings().draw + 1) % 10**9)
        st.button("Draw again", icon=":material/casino:", on_click=again)
        mount.slot("aside")


def columns(name: str, nodes: int) -> tuple[DeltaGenerator, DeltaGenerator]:
    """Places for some words, and for the matrix that goes with them."""
    if nodes > SIDE_BY_SIDE:
        return st.container(), st.container(key=f"matrix_large_{name}")
    words, numbers = st.container(key=f"wide_{name}").columns(
        [42, 58], gap="medium", vertical_alignment="center"
    )
    return words, numbers.container(key=f"matrix_small_{name}")


def step(title: str, its_parts: list[walkthrough.Part], outcome: str = "") -> None:
    with st.container(border=True):
        st.subheader(title, anchor=False)
        for part in its_parts:
            words, numbers = columns(part.name, part.log_values.shape[1])
            for formula in part.formulas:
                words.latex(formula)
            words.markdown(part.words)
            with numbers:
                parts.chart(matrix_map(part.log_values, rivals=bool(outcome)), part.name)
        if outcome:
            st.markdown(outcome)


def verdict(result: bop.Result) -> str:
    guessed = result.labels[~result.given]
    said = [
        f"{parts.plain(node)} is " + ("unreached" if label is None else f"**{parts.plain(label)}**")
        for node, label in guessed.items()
    ]
    if not said:
        return "Every node has a label, and keeps it."
    wins = f"The largest score wins, and a label keeps its class: {', '.join(said)}."
    if result.scores.loc[guessed.dropna().index].eq(0).all(axis=1).any():
        wins += " Where every score is zero, the class with the heaviest round trips through the node wins."
    return wins


def baseline(name: str, graph: bop.Graph) -> None:
    method, lesson = METHODS[name].on(graph), baselines.LESSONS[name]
    words, numbers = columns(name, min(len(graph), SIDE_BY_SIDE))
    words.markdown(f"**{name}, {method.title}.** {method.summary}")
    words.latex(lesson.formula)
    setting = f"The scores shown are at {method.setting(method.default)}." if method.parameter else ""
    # A page's own link would keep this tab's settings, so this one opens its view in another tab.
    link = f"[See it on Explore](./?{urlencode(lesson.link | {'by': name})})"
    words.markdown(f"{lesson.aside} {setting}\n\n{link}: {lesson.claim[0].lower()}{lesson.claim[1:]}.")
    if graph.labels.count():
        with numbers, parts.messages():
            result = bop.classify(graph, method=name, **method.keywords(method.default))
            parts.chart(matrix_map(result.log_scores.T, rivals=True), f"scores of {name}")


def other_methods(graph: bop.Graph) -> None:
    st.subheader("The seven baselines", anchor=False)
    st.markdown(baselines.SYMBOLS)
    for name in BASELINES:
        with st.container(border=True):
            baseline(name, graph)
    st.subheader(f"{PLUS}, which is ours and not the paper's", anchor=False)
    st.markdown(
        "BoP looks only at paths between labels. BoP+ asks several *views* of a node: those paths, what its "
        "neighbours are believed to be, which labels have the same neighbours or as many, the classes' "
        "sizes, and any features. It hides a tenth of the labels at a time to learn how far to trust each "
        "view on this graph. The weighted sum gives a probability for each class. To see the views at work, "
        "select a node on Explore and click the bar of **BoP+**."
    )


def main() -> None:
    with st.sidebar:
        study = sidebar()
    controls.more_settings()
    paths(study)
    graph, theta = study.graph, study.theta
    with st.container(key="for_theta"):
        step("2. Weigh each step", walkthrough.weighing(graph, theta))
        step("3. Add up all paths", walkthrough.adding_up(graph, theta))
        if graph.labels.count():
            outcome = verdict(bop.classify(graph, theta=theta))
            step("4. Score each class", walkthrough.scoring(graph, theta), outcome)
        else:
            st.info(
                "Step 4 scores each class, and needs labels. Give some nodes a class on the Explore page."
            )
    other_methods(graph)


main()
