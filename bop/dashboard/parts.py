"""Small parts that every page uses: messages, users' text, charts and downloads."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from bop.dashboard.state import session
from bop.errors import InputError
from bop.io.write import for_spreadsheets

_CAMERA_PIXELS = 32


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
    session.current().notices.warning(plain(text))


def plain(text: Any) -> str:
    """Text that Markdown shows as it stands."""
    # Even when escaped, :name: becomes an icon, -> an arrow and an address a link; a word joiner stops it.
    joined = re.sub(
        r":(?=[\w+/-]+:)|-(?=[->])|<(?=[-=])|[>~](?==)|:(?=//)|(?i:www)(?=\.)|@",
        "\\g<0>\u2060",
        " ".join(str(text).split()),
    )
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", joined)


def text_column(texts: pd.Series) -> Any:
    """A table's column that is wide enough for all these texts. Left to itself, it fits only its first rows.

    A short text may be all wide letters, whereas a long one has narrow ones and spaces too.
    """
    letters = max([5, *map(len, map(str, texts.dropna()))])
    pixels = 16 + 7 * min(letters, 16) + 5.8 * max(letters - 16, 0)
    return st.column_config.TextColumn(width=min(round(pixels), 900))


def chart(figure: go.Figure, name: str, key: str | None = None) -> None:
    """A Plotly chart whose camera button saves it in the chosen format."""
    st.plotly_chart(fit_to_save(figure), config=chart_config(name), key=key or name)


def fit_to_save(figure: go.Figure) -> go.Figure:
    """The figure with a margin for its camera, which a touch screen always shows.

    A saved picture cannot use the page's web font, so labels that were measured in it would be cut off.
    """
    margin = max(figure.layout.margin.r or 0, _CAMERA_PIXELS)
    return figure.update_layout(font_family="sans-serif", margin_r=margin, modebar_orientation="v")


def chart_config(name: str) -> dict[str, Any]:
    return {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": session.settings().image, "filename": name, "scale": 2},
    }


def download(label: str, table: pd.DataFrame | Callable[[], pd.DataFrame], name: str, **style: Any) -> None:
    """A button that saves a table as CSV. A function is called only when the button is pressed."""
    file(label, lambda: for_spreadsheets(table() if callable(table) else table), f"{name}.csv", **style)


def file(label: str, content: bytes | Callable[[], bytes], name: str, **style: Any) -> None:
    """A button that saves a file, and runs nothing else."""
    st.download_button(label, content, name, on_click="ignore", icon=":material/download:", **style)
