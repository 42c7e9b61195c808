"""The Betweenness page's table of nodes, and the one box that searches both it and the picture."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from bop.dashboard import parts, widgets
from bop.dashboard.state import session
from bop.evaluation.ranking import distinct, ranks
from bop.figures.paint import GROUP
from bop.support.phrases import telling_format
from bop.viewer.study import Study


def search_box(study: Study) -> None:
    """It narrows the table to the names and classes that hold the text, and selects the one node meant."""

    def search(typed: str) -> None:
        found = study.graph.nodes[matches(study, typed).to_numpy()] if typed.strip() else []
        same = [name for name in found if name.casefold() == typed.strip().casefold()]
        meant = [typed] if typed in same else same or found
        session.put(search=typed)
        session.select(list(meant) if len(meant) == 1 else [])

    label = "Find a node or a class"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text_input(
            label, placeholder=label, label_visibility="collapsed", **widgets.setting("search", search)
        )
        st.button(
            "Clear", on_click=partial(search, ""), disabled=not (study.selected or study.settings.search)
        )


def matches(study: Study, typed: str) -> pd.Series:
    """For each node, whether its name or its class holds the text, in any letter case."""
    texts = study.graph.nodes.to_series(), study.known.fillna("")
    name, label = (
        each.astype(str).str.casefold().str.contains(typed.strip().casefold(), regex=False) for each in texts
    )
    return name | label


def listing(study: Study, measures: dict[str, pd.Series], file_name: str, height: int) -> None:
    """The nodes by their rank in the first of the `measures`."""
    labels, columns = study.known, {name.lower(): values for name, values in measures.items()}
    table = pd.DataFrame({"rank": ranks(next(iter(measures.values()))).astype(int), "node": labels.index})
    table = table.assign(**({"class": labels} if labels.count() else {}), **columns)
    table = table.sort_values("rank", kind="stable")
    found = table[matches(study, study.settings.search)[table.index]].fillna({"class": ""})
    formats: dict[str, Any] = {"rank": st.column_config.NumberColumn(width=45)}
    formats |= {name: parts.text_column(table[name]) for name in ("node", "class") if name in table}
    for name, values in measures.items():
        formats[name.lower()] = _number_column(values, is_share=name == GROUP)
    first, *others = columns
    order = ["rank", first, "node", *table.columns.intersection(["class"]), *others]
    st.dataframe(found[order].reset_index(drop=True), hide_index=True, height=height, column_config=formats)
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.download("Every node, as CSV", table.reset_index(drop=True), file_name)
        hint = "These are estimates." if study.large else "Click a heading to sort."
        st.caption(f"{len(found):,} of {len(table):,} nodes. {hint}")


def _number_column(values: pd.Series, is_share: bool) -> Any:
    """With the digits that tell one rank from the next. A share is a percentage, unless some are tiny."""
    spelt, heading = telling_format(distinct(values)), "group" if is_share else None
    if is_share and spelt.endswith("f"):
        return st.column_config.NumberColumn(heading, format="percent", step=10.0 ** -int(spelt[1:-1]))
    return st.column_config.NumberColumn(heading, format=f"%{spelt}")
