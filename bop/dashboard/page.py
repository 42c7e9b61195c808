"""What surrounds every page: title, navigation, progress, saving, and errors as messages."""

import warnings
from pathlib import Path

import streamlit as st

from bop.catalogue.datasets import HOME
from bop.classifiers.registry import sound_plugins
from bop.dashboard import mount, parts, server
from bop.dashboard.panels import keeping, lesson
from bop.dashboard.state import session
from bop.errors import InputWarning
from bop.support import progress

PAGES = {
    "Explore": HOME / "pages/0_Explore.py",
    "Betweenness": HOME / "pages/1_Betweenness.py",
    "Range of θ": HOME / "pages/2_Theta.py",
    "Compare": HOME / "pages/3_Compare.py",
    "How it works": HOME / "pages/4_How_it_works.py",
    "Upload": HOME / "pages/5_Upload.py",
}
"""A page's address is its script's name, without the number. The first page's is `/`."""

# Drawn here because Streamlit fetches its own page icons from the internet.
_ICON = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><path d="M7 24 16 8l9 16z" fill="none" '
    'stroke="#8C9096" stroke-width="2"/><circle cx="7" cy="24" r="6" fill="#E69F00"/><circle cx="25" cy="24" '
    'r="6" fill="#0072B2"/><circle cx="16" cy="8" r="6" fill="#009E73"/></svg>'
)
_SHEETS = sorted(Path(__file__).parents[1].glob("*/browser/*.css"))
_STYLE = f"<style>{''.join(sheet.read_text(encoding='utf-8') for sheet in _SHEETS)}</style>"


def run() -> None:
    """Run the page that the address names."""
    pages = [st.Page(script, title=title) for title, script in PAGES.items()]
    page, state = st.navigation(pages, position="hidden"), session.current()
    st.set_page_config(f"{page.title} · Bag-of-Paths Explorer", _ICON, "wide")
    st.html(_STYLE)
    warnings.simplefilter("ignore", InputWarning)  # Pages show them; the server's log need not.
    navigation = st.container(horizontal=True, key="navigation", gap="small")
    # These keep their places whether filled or not: were the picture to shift, it would be rebuilt.
    floating, state.notices = st.container(key="progress"), st.container()
    state.page, state.outbox, bar = page.url_path, floating.container(key="outbox"), floating.empty()
    state.runs += 1
    with floating:
        mount.slot("dock")
    with state.outbox:
        reports = mount.inbox()
        _rerun_on_reconnecting()
    st.sidebar.header("Bag-of-Paths Explorer", anchor=False)
    try:
        with (
            server.awaited(),
            progress.listen(lambda done, text: bar.progress(done, parts.plain(text or "Working"))),
        ):
            state.catch_up(reports, st.query_params.to_dict())
            wanted, state.wanted_page = state.wanted_page, None
            for each in pages:
                if each.url_path == wanted != page.url_path:
                    st.switch_page(each, query_params=state.desk.link(each.url_path))
            with navigation:
                for each in pages:
                    label = f"**{each.title}**" if each is page else each.title
                    st.page_link(each, label=label, query_params=state.desk.link(each.url_path))
            lesson.strip()
            _warn_of_broken_plugins()
            keeping.announce()  # Before any slow work, which a crash could cut short.
            with parts.messages():
                page.run()
            keeping.show_messages()
    finally:
        bar.empty()


def _warn_of_broken_plugins() -> None:
    for fault in sound_plugins()[1]:
        parts.notice(f"{fault} The other methods go on without it.")


@st.fragment(run_every=86_400)
def _rerun_on_reconnecting() -> None:
    """A tab that has a timed fragment runs its page again when a lost connection comes back.

    The server may have forgotten the session by then, and would ignore a click on its widgets.
    """
