"""What a researcher asks next: each node's class, how good that is, which labels look wrong, and the code."""

from functools import partial
from typing import Any

import streamlit as st

from bop.classification.result import Result
from bop.dashboard import parts, widgets
from bop.dashboard.panels.explore import exports
from bop.dashboard.state import session
from bop.evaluation.assessment import assessment_of
from bop.evaluation.certainty import least_sure_first
from bop.evaluation.standing import hidden_nodes
from bop.support.phrases import counted
from bop.viewer import picture, recipe
from bop.viewer.study import Study
from bop.work.piece import Piece

_TITLES = {"nodes": "Nodes", "quality": "How good", "labels": "Check labels", "code": "Reproduce"}
_LISTED = 6


def show(study: Study, result: Result) -> None:
    shown = study.settings.show

    def choose(name: str | None) -> None:
        session.current().unfolded = True  # Closing a table leaves the fold around it open.
        session.put(show=name)

    keywords = widgets.showing("widget_show", shown, choose)
    titles: dict[str, Any] = {"options": list(_TITLES), "format_func": _TITLES.__getitem__}
    st.pills("More about the classes", default=shown, label_visibility="collapsed", **titles, **keywords)
    with st.container(key="for_theta" if study.uses_paths else "for_rate"), parts.messages():
        if shown == "nodes":
            _nodes(study, result)
        elif shown == "quality":
            _quality(study)
        elif shown == "labels":
            _doubtful_labels(study)
        elif shown == "code":
            desk = session.desk()
            st.markdown("**Reproduce this view**")
            st.caption(parts.plain(recipe.needs(study, desk.piece().work)))
            st.code(recipe.code(study, desk.piece().work, desk.graph()), wrap_lines=True)
            st.caption("For a methods section:")
            st.code(recipe.sentence(study), language=None, wrap_lines=True)


def _nodes(study: Study, result: Result) -> None:
    """A row selects its node, a selected node marks its row, and a lasso narrows the table."""
    table = least_sure_first(result)
    table = table[table.index.isin(study.selected)] if len(study.selected) > 1 else table
    rows = [] if study.node is None else [table.index.get_loc(study.node)]
    key = f"nodes_{study.problem}_{study.method}_{result.parameter}_{len(table)}"

    def picked() -> None:
        if key in st.session_state:
            session.select(table["node"].iloc[st.session_state[key]["selection"]["rows"]].tolist())

    st.session_state[key] = {"selection": {"rows": rows}}
    formats = {
        "node": parts.text_column(table["node"]),
        "class": parts.text_column(table["class"]),
        "source": st.column_config.TextColumn(width=70),
        "probability": st.column_config.NumberColumn(format="percent", width=78),
        "rank": st.column_config.ProgressColumn("certainty", format=" ", min_value=0, max_value=1, width=70),
    }
    order = [*table.columns.drop("source"), "source"]  # What matters least is the first to leave the view.
    linked: dict[str, Any] = {"key": key, "on_select": picked, "selection_mode": "single-row"}
    st.dataframe(
        table,
        hide_index=True,
        height=225,
        column_config=formats,
        column_order=order,
        placeholder="",
        **linked,
    )
    note = (
        "" if "probability" in table else f" {study.method} gives no probabilities, so certainty is a rank."
    )
    st.caption(f"The least sure first.{note} Tick a row to select its node.")


def _quality(study: Study) -> None:
    found = assessment_of(study.graph, study.revealed, study.chosen, study.keywords.get("theta"))
    if found is None:
        st.info(f"{study.method}'s accuracy cannot be measured on these labels.")
        return
    low, high = found.interval
    st.markdown(
        f"{study.method} is **{found.accuracy:.1%}** right (95% interval: {low:.0%} to {high:.0%}). "
        f"Its macro-F1 is **{found.macro_f1:.2f}**."
    )
    table = found.per_class.reindex([name for name in study.classes if name in found.per_class.index])
    table = table.rename_axis("class").reset_index()
    formats = {  # In this order and these widths, precision and recall are in view on a narrow screen.
        "class": st.column_config.TextColumn(width=105),
        "precision": st.column_config.NumberColumn(format="%.2f", width=72),
        "recall": st.column_config.NumberColumn(format="%.2f", width=52),
        "f1": st.column_config.NumberColumn(format="%.2f", width=46),
        "tested": st.column_config.NumberColumn(width=58),
    }
    height = min(225, 36 * len(table) + 36)
    st.dataframe(table, hide_index=True, height=height, column_config=formats, column_order=list(formats))
    st.caption(
        "Precision is the share of a class's predictions that are right, and recall the share of its nodes "
        "that are found. F1 joins the two, and macro-F1 is its mean over the classes."
    )
    parts.download("As CSV", table, f"classes-{exports.method_of(study)}")


def _doubtful_labels(study: Study) -> None:
    if hidden := int(hidden_nodes(study.graph, study.revealed).sum()):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                f"**Not checked:** {counted(hidden, 'label')} that the labelling rate hides.", width="stretch"
            )
            st.button("Reveal and check all", on_click=partial(session.put, **{study.share: 100}))
    if (checked := picture.checked_labels(study)) is None:
        st.info("Checking labels needs two labels in each of two classes.")
        return
    doubtful = checked[checked["doubtful"]]
    count = f"{len(doubtful) or 'none'} of the {counted(checked['support'].count(), 'label')}"
    order = " The most doubtful come first; a doubt is no proof." if len(doubtful) else ""
    st.markdown(f"{study.method} doubts {count} that it could test against the others.{order}")
    if len(flipped := study.graph.nodes[study.flipped]):
        found = int(doubtful.index.isin(flipped).sum())
        st.markdown(f"It finds **{found:,} of the {counted(len(flipped), 'flipped label')}**.")
    for node, row in doubtful.head(_LISTED).iterrows():
        with st.container(horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"):
            select = partial(session.select, [str(node)])
            name = f"**{parts.plain(node)}**, labelled {parts.plain(row['label'])}"
            st.button(name, type="tertiary", key=f"doubted_{node}", on_click=select)
            correct = session.change(Piece.giving, [str(node)], row["suggested"])
            st.button(f"Make it {parts.plain(row['suggested'])}", key=f"correct_{node}", on_click=correct)
    parts.download("Every label, as CSV", checked.reset_index(), f"checked-labels-{exports.method_of(study)}")
