"""What surrounds every page: title, navigation, progress, and errors as messages."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from bop import progress
from bop.catalogue.datasets import HOME
from bop.dashboard import settings
from bop.errors import InputError, InputWarning
from bop.io.write import for_spreadsheets

PAGES = {
    "Explore": "app.py",
    "Betweenness": "pages/1_Betweenness.py",
    "Range of θ": "pages/2_Theta.py",
    "Compare": "pages/3_Compare.py",
    "How it works": "pages/4_How_it_works.py",
    "Upload": "pages/5_Upload.py",
}

# Drawn here because Streamlit fetches its own page icons from the internet.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><path d="M7 24 16 8l9 16z" fill="none" '
    'stroke="#8C9096" stroke-width="2"/><circle cx="7" cy="24" r="6" fill="#E69F00"/><circle cx="25" cy="24" '
    'r="6" fill="#0072B2"/><circle cx="16" cy="8" r="6" fill="#009E73"/></svg>'
)
_STYLE = f"<style>{(Path(__file__).parent / 'browser' / 'frame.css').read_text(encoding='utf-8')}</style>"
# Streamlit adds to the history whenever the URL's settings change, and Back would then never leave a page.
_HISTORY = """<script>
history.pushState = (state, title, url) => {
  const same = new URL(url, location.href).pathname === location.pathname;
  History.prototype[same ? "replaceState" : "pushState"].call(history, state, title, url);
};
</script>"""


@contextmanager
def page(title: str) -> Iterator[None]:
    """Run a page's body. Each page stands alone, because a deep link runs it without `app.py`."""
    st.set_page_config(f"{title} · Bag-of-Paths Explorer", _ICON, "wide")
    st.html(_STYLE)
    warnings.simplefilter("ignore", InputWarning)  # Pages show them; the server's log need not.
    complaints = settings.load()
    with st.container(horizontal=True, key="navigation", gap="small"):
        for name, script in PAGES.items():
            link(script, f"**{name}**" if name == title else name)
    # These keep their place whether filled or not: were the graph view to shift, it would be rebuilt.
    floating, notices = st.container(key="progress"), st.container()
    floating.html(_HISTORY, unsafe_allow_javascript=True)
    bar = floating.empty()
    st.sidebar.header("Bag-of-Paths Explorer", anchor=False)
    for complaint in complaints:
        notices.warning(plain(complaint))

    def tell(fraction: float, text: str) -> None:
        bar.progress(fraction, plain(text or "Working"))

    st.session_state["notices"] = notices
    try:
        with progress.listen(tell), messages():
            yield
    finally:
        bar.empty()
        settings.write_url()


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


def link(script: str, label: str) -> None:
    """A link to a page, or its name alone if this script is run outside the app."""
    try:
        st.page_link(HOME / script, label=label)
    except st.errors.StreamlitAPIException:
        st.markdown(label)


def plain(text: Any) -> str:
    """Text that Markdown shows as it stands."""
    # Streamlit swaps :name: for an icon and -> for an arrow even when escaped; a word joiner stops it.
    joined = re.sub(
        r":(?=[\w+/-]+:)|-(?=[->])|<(?=[-=])|[>~](?==)", "\\g<0>\u2060", " ".join(str(text).split())
    )
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", joined)


def chart(figure: go.Figure, name: str, key: str | None = None) -> None:
    """A Plotly chart whose camera button saves it in the chosen format."""
    config = {
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": settings.get("image"), "filename": name, "scale": 2},
    }
    st.plotly_chart(figure, config=config, key=key or name)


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
