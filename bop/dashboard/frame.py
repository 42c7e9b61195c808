"""What surrounds every page: title, navigation, progress, and errors as messages."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from bop.catalogue.datasets import HOME
from bop.dashboard import live
from bop.dashboard.parts import browser_file, messages, plain
from bop.dashboard.state import saving
from bop.errors import InputWarning
from bop.support import progress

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
_STYLE = f"<style>{browser_file('frame.css', 'bars.css')}</style>"
_NAVIGATION = f"<script>{browser_file('navigation.js')}</script>"


@contextmanager
def page(title: str) -> Iterator[None]:
    """Run a page's body. Each page stands alone, because a deep link runs it without `app.py`."""
    st.set_page_config(f"{title} · Bag-of-Paths Explorer", _ICON, "wide")
    st.html(_STYLE)
    warnings.simplefilter("ignore", InputWarning)  # Pages show them; the server's log need not.
    with st.container(horizontal=True, key="navigation", gap="small"):
        for name, script in PAGES.items():
            link(script, f"**{name}**" if name == title else name)
    # These keep their place whether filled or not: were the graph view to shift, it would be rebuilt.
    floating, notices = st.container(key="progress"), st.container()
    floating.html(_NAVIGATION, unsafe_allow_javascript=True)
    with floating:
        saving.know_browser()
    feeder, bar = floating.container(key="feeder"), floating.empty()
    st.sidebar.header("Bag-of-Paths Explorer", anchor=False)

    def tell(fraction: float, text: str) -> None:
        bar.progress(fraction, plain(text or "Working"))

    st.session_state.update(
        notices=notices, page=title, followed=None, held=st.session_state.pop("holding", False)
    )
    try:
        with progress.listen(tell), live.real_request():
            saving.restore()
            saving.sync()  # Before any slow work, which a crash could cut short.
            with messages():
                yield
            saving.sync()
            with notices:
                saving.warn_if_unsaved()
        with feeder:
            live.serve(st.session_state["followed"])
    finally:
        bar.empty()


def link(script: str, label: str) -> None:
    """A link to a page, or its name alone if this script is run outside the app."""
    try:
        st.page_link(HOME / script, label=label)
    except st.errors.StreamlitAPIException:
        st.markdown(label)
