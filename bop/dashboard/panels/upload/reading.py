"""How an upload was read: its own first rows under each column's role, and a question for each doubt."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from bop.dashboard import parts, widgets
from bop.dashboard.panels.upload import boxes
from bop.dashboard.state import session, upload
from bop.io.read import Choice, Doubt, Reading
from bop.support.phrases import counted, examples, shown

EDGE_ROLES = {"source_column": "Source", "target_column": "Target", "weight": "Weight", "cost": "Cost"}
NODE_ROLES = {"label_node_column": "Node", "name_attribute": "Name", "class_attribute": "Class"}
_UNUSED = "Not used"
_COLUMNS, _ROWS = 5, 4
_CANDIDATES, _CLASSES = 12, 6  # The columns that are offered as the class, and the classes named for each.
_PICKED = 40  # Among more features than this, none is picked by name.


def first_rows(title: str, preview: pd.DataFrame, roles: dict[str, str], doubts: list[Doubt]) -> None:
    """The preview, with a box above each column that can take a role, and then the doubts about
    those roles.
    """
    outcome, offered_choices = upload.shown(session.desk()).reading, boxes.choices()
    choices = {key: offered_choices[key] for key in roles if key in offered_choices}
    held = {key: boxes.options().get(key, choice.value) for key, choice in choices.items()}
    asked = [value for doubt in doubts for value in doubt.other.values()]
    wanted = sorted(preview, key=lambda name: (name not in held.values(), name not in asked))[:_COLUMNS]
    names = [name for name in preview if name in wanted]
    table = outcome.graph.features if isinstance(outcome, Reading) and roles is NODE_ROLES else None
    placed_by = getattr(offered_choices.get("positions"), "value", "") if roles is NODE_ROLES else ""
    uses = dict.fromkeys(str(placed_by).removesuffix(" downward").split(","), "Position")
    uses |= dict.fromkeys(() if table is None else table.columns, "Feature")
    if names:
        more = f", in {len(names)} of the columns" if len(names) < preview.shape[1] else ""
        st.caption(f"{title}{more}")
    for name, column in zip(names, st.columns(max(len(names), 2), gap="xsmall", wrap=False), strict=False):
        offered = [key for key, choice in choices.items() if name in choice.options]
        if any(each in choice.options for choice in choices.values() for each in names):
            options = {"": uses.get(name, _UNUSED if offered else "–")}
            column.selectbox(
                f"Role of {parts.plain(name)}",
                label_visibility="collapsed",
                disabled=not offered,
                **widgets.box(
                    f"role_{title}_{list(preview).index(name)}",
                    options | {each: roles[each] for each in offered},
                    next((each for each in offered if held[each] == name), ""),
                    partial(_give_role, boxes.overriding(), choices, name, held),
                ),
            )
        column.html(
            _cells(
                name,
                preview[name].head(_ROWS).tolist(),
                used=name in (*held.values(), *uses) or not offered,
            )
        )
    for doubt in doubts:
        question(doubt)


def question(doubt: Doubt) -> None:
    """A doubt in amber, with a button for each reading."""
    st.warning(parts.plain(doubt.text) + (" **Which is right?**" if doubt.other else ""))
    if doubt.other:
        answers(doubt.text, [doubt.taken, doubt.other])


def answers(question: str, readings: list[dict[str, Any]]) -> None:
    """A button for each of these sets of keywords."""
    with st.container(horizontal=True):
        for values in readings:
            key = f"settle_{question}_{values}"
            st.button(parts.plain(_caption(values)), key=key, on_click=boxes.overriding(), kwargs=values)


def class_question(read: Reading, doubt: Doubt | None) -> None:
    """Each column that could be the class, with its classes and their sizes, and a button that chooses it."""
    chosen = read.choices["class_attribute"].value
    if doubt:
        st.warning(f"{parts.plain(doubt.text)} **Which column is the class?**")
    else:
        st.markdown("**Which column is the class?**")
    rows: dict[str | bool, str] = {name: _sizes(sizes) for name, sizes in read.class_candidates.items()}
    rows = dict(list(rows.items())[:_CANDIDATES]) | {False: "Label nodes by hand on Explore."}
    for name, about in rows.items():
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                parts.plain(name or "No classes"),
                key=f"class_is_{name!r}",
                icon=":material/check:" if name == chosen else None,
                on_click=boxes.overriding(),
                kwargs={"class_attribute": name},
            )
            st.caption(("**In use.** " if name == chosen else "") + parts.plain(about), width="stretch")


def _sizes(sizes: dict[str, int]) -> str:
    largest = ", ".join(f"{name:.30} ({size:,})" for name, size in list(sizes.items())[:_CLASSES])
    return f"{counted(len(sizes), 'class')}: {largest}{', …' if len(sizes) > _CLASSES else ''}"


def features(read: Reading) -> None:
    """Offer the features that the files hold. A table without edges always has them: they make its edges."""
    offered, asked, override = list(read.features), boxes.options().get("features"), boxes.overriding()
    if "neighbours" not in read.choices:
        label = f"Let BoP+ use {counted(sum(read.features.values()), 'feature')}: {examples(offered, 4)}"
        boxes.switch("features", parts.plain(label), "The paper's eight methods never use features.")
    if read.graph.features is not None and 1 < len(offered) <= _PICKED:
        used = [name for name in offered if not isinstance(asked, list) or name in asked]
        st.multiselect(
            "Features" if "neighbours" not in read.choices else "Columns to compare the rows by",
            offered,
            used,
            **widgets.showing("features", used, lambda names: override(features=names or None), offered),
        )


def _caption(values: dict[str, Any]) -> str:
    captions = []
    for key, value in values.items():
        choice = boxes.choices()[key]
        text = (
            examples(value, 6) or "none"
            if isinstance(value, list)
            else choice.options.get(value, shown(value))
        )
        captions.append(f"{choice.label}: {text}")
    return ", ".join(captions)


def _give_role(
    override: Callable[..., None], choices: dict[str, Choice], name: str, held: dict[str, Any], role: str
) -> None:
    """A column has one role. An end that loses its column swaps with the other end, or is guessed again."""
    changes: dict[str, Any] = {role: name} if role else {}
    for former in (each for each in held if held[each] == name and each != role):
        optional = False in choices[former].options
        changes[former] = False if optional else held.get(role) or None
    if not role and None in changes.values():
        st.toast("This role needs a column. Give it to another one.")
    else:
        override(**changes)


def _cells(name: str, cells: list[str], used: bool) -> str:
    lines = "".join(f"<div>{escape(cell) or '&nbsp;'}</div>" for cell in cells)
    return (
        f'<div class="bop-cells{"" if used else " bop-unused"}"><div><b>{escape(name)}</b></div>{lines}</div>'
    )
