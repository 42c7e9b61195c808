"""Small parts that every page uses: messages, users' text, charts and downloads."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import plotly
import plotly.graph_objects as go
import streamlit as st
import streamlit.components.v1 as served

from bop.dashboard.state import settings
from bop.errors import InputError
from bop.io.write import for_spreadsheets


@cache
def browser_file(*names: str) -> str:
    """The text of these files in `browser/`."""
    return "\n".join(
        (Path(__file__).with_name("browser") / name).read_text(encoding="utf-8") for name in names
    )


@contextmanager
def messages() -> Iterator[None]:
    """Show bad input as one message, and go on with the rest of the page."""
    try:
        yield
    except InputError as error:
        st.error(plain(error))
    except MemoryError:
        st.error("There is not enough memory for this graph. Try a subgraph, or its largest component.")


def notice(text: str) -> None:
    """A warning at the top of the page."""
    st.session_state["notices"].warning(plain(text))


def plain(text: Any) -> str:
    """Text that Markdown shows as it stands."""
    # Even when escaped, :name: becomes an icon, -> an arrow and an address a link; a word joiner stops it.
    joined = re.sub(
        r":(?=[\w+/-]+:)|-(?=[->])|<(?=[-=])|[>~](?==)|:(?=//)|(?i:www)(?=\.)|@",
        "\\g<0>\u2060",
        " ".join(str(text).split()),
    )
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", joined)


def showing(name: str, value: Any, change: Callable[[Any], None], among: Any = None) -> dict[str, Any]:
    """The keywords for a widget that has `value` as its default, and changes the user's work.

    Every message holds every widget's value, so one that is on its way when the server sets a widget would
    set it back. Hence a new widget takes over when the value, or the options that it is `among`, change.
    """
    state, record = st.session_state, f"shown_{name}"
    turn, before = state.get(record, (0, None))
    if f"{name}_{turn}" not in state or (state[f"{name}_{turn}"], before) != (value, among):
        turn += 1
    key, state[record] = f"{name}_{turn}", (turn, among)

    def changed() -> None:  # To Streamlit, any value of a widget that is gone is a change.
        nonlocal value
        if key in state and (state[key] != value or state[record][0] == turn):
            change(value := state[key])

    return {"key": key, "on_change": changed}


def box(name: str, options: Mapping[Any, str], value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """As `showing`, for a selectbox. It is empty if the value is not among the options."""
    values = list(options)
    index = values.index(value) if value in options else None
    keywords = showing(name, None if index is None else value, change, list(options.items()))
    return {"options": values, "index": index, "format_func": options.__getitem__, **keywords}


def chart(figure: go.Figure, name: str, key: str | None = None, **selection: Any) -> None:
    """A Plotly chart whose camera button saves it in the chosen format."""
    st.plotly_chart(figure, config=_config(name), key=key or name, **selection)


def theta_chart(figure: go.Figure, name: str) -> None:
    """A chart over θ, which stays in place while its mark for the current θ follows the slider."""
    script = browser_file("plotly.js", "theta_chart.js")
    data = {"plotly": plotly_address(), "figure": figure.to_json(remove_uids=False), "config": _config(name)}
    st.components.v2.component("bop_theta_chart", html="<div></div>", js=script, isolate_styles=False)(
        key=name, data=data
    )


def plotly_address() -> str:
    """Declaring a folder as a component makes Streamlit serve it: here, the plotly.js that Plotly ships."""
    library = served.declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    base = str(st.get_option("server.baseUrlPath")).strip("/")
    return f"{f'/{base}' if base else ''}/component/{library.name}/plotly.min.js"


def _config(name: str) -> dict[str, Any]:
    return {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": settings.get("image"), "filename": name, "scale": 2},
    }


def download(label: str, table: pd.DataFrame | Callable[[], pd.DataFrame], name: str, **style: Any) -> None:
    """A button that saves a table as CSV. A function is called only when the button is pressed."""

    def content() -> bytes:
        return for_spreadsheets(table() if callable(table) else table)

    st.download_button(
        label,
        content,
        f"{name}.csv",
        "text/csv",
        key=f"download_{name}",
        on_click="ignore",
        icon=":material/download:",
        **style,
    )
