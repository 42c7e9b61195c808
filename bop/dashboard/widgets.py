"""Keywords that make a Streamlit widget show a value of the session, and change it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from bop.dashboard.state import session

Change = Callable[[Any], None]


def showing(name: str, value: Any, change: Change, among: Any = None) -> dict[str, Any]:
    """For a widget that has `value` as its default.

    Every request holds every widget's value, so one that is on its way when the server sets a widget would
    set it back. Hence a new widget takes over when the value, or the options that it is `among`, change.
    """
    values, latest = st.session_state, session.current().widgets
    turn, before = latest.get(name, (0, None))
    if f"{name}_{turn}" not in values or (values[f"{name}_{turn}"], before) != (value, among):
        turn += 1
    key, latest[name] = f"{name}_{turn}", (turn, among)

    def changed() -> None:  # To Streamlit, any value of a widget that is gone is a change.
        nonlocal value
        if key in values and (values[key] != value or latest[name][0] == turn):
            value = values[key]
            change(value)

    return {"key": key, "on_change": changed}


def box(name: str, options: Mapping[Any, str], value: Any, change: Change) -> dict[str, Any]:
    """For a selectbox or radio buttons. It is empty if the value is not among the options."""
    values = list(options)
    index = values.index(value) if value in options else None
    keywords = showing(name, None if index is None else value, change, list(options.items()))
    return {"options": values, "index": index, "format_func": options.__getitem__, **keywords}


def setting(name: str, change: Change | None = None) -> dict[str, Any]:
    """For a slider, toggle or text box that shows a setting. By default a change sets it."""
    value = getattr(session.settings(), name)
    return {"value": value, **showing(f"widget_{name}", value, change or _setter(name))}


def choice(
    name: str, options: Mapping[Any, str] | Sequence[Any], change: Change | None = None, fallback: int = 0
) -> dict[str, Any]:
    """The same for a choice. A setting that is not among the options, as on a new graph, is reset."""
    captions = options if isinstance(options, Mapping) else {each: str(each) for each in options}
    if getattr(session.settings(), name) not in captions:
        session.put(**{name: list(captions)[fallback]})
    return box(f"widget_{name}", captions, getattr(session.settings(), name), change or _setter(name))


def _setter(name: str) -> Change:
    return lambda value: session.put(**{name: value})
