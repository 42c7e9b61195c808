"""Compare's sidebar: which methods, which rates, and how many runs."""

import streamlit as st

from bop.classifiers.registry import METHODS, PLUS
from bop.dashboard import parts, widgets
from bop.dashboard.panels import controls
from bop.dashboard.state import session
from bop.dashboard.state.desk import Desk
from bop.viewer import contest
from bop.viewer.settings import PERCENTS, percent_of

_FEW = (1, 2, 5)


def rate_to_look_at(stored_only: bool) -> None:
    """A rate that is not among those compared is added to them."""
    settings = session.settings()
    if stored_only and settings.at not in PERCENTS:
        parts.notice(f"The stored run has no rate of {settings.at:g}%, so this is {PERCENTS[0]}%.")
        session.put(at=PERCENTS[0])

    def look_at(at: float) -> None:
        session.put(
            at=at,
            rates=settings.rates
            if stored_only
            else tuple(sorted({*contest.percents(session.settings()), at})),
        )

    stops, at = (
        PERCENTS if stored_only else sorted({*_FEW, *PERCENTS, *contest.percents(session.settings())}),
        session.settings().at,
    )
    keywords = widgets.showing("widget_at", at, look_at, stops)
    st.sidebar.select_slider("Labelling rate to look at", stops, at, "{:g}%".format, **keywords)


def methods(offered: tuple[str, ...]) -> None:
    def pick(names: list[str]) -> None:
        text = "" if set(names) == set(offered) else ",".join(names)
        session.current().do(Desk.with_report, {"settings": {"methods": text}})

    named = list(session.settings().methods)
    options = list(dict.fromkeys([*offered, *named]))
    hint = "Explore then shows only these bars too."
    keywords = widgets.showing("widget_methods", named, pick, options)
    st.sidebar.multiselect(
        "Methods", options, named, placeholder=f"All {len(offered)}", help=hint, **keywords
    )


def runs() -> None:
    """For results that are computed now."""
    methods(contest.usual_methods())
    with st.sidebar:
        hint = "The paper makes 20. More runs narrow the bands."
        st.slider("Runs", 2, 20, help=hint, **widgets.setting("runs"))
        st.toggle("Add BoP+ (ours)", help=METHODS[PLUS].summary, **widgets.setting("plus"))
    with controls.more_settings():
        _rates()
        hint = "The paper's released scripts compute RL, RNL and the D-walks otherwise than its text says."
        st.toggle("Add the scripts' methods", help=hint, **widgets.setting("scripts"))


def _rates() -> None:
    def pick(texts: list[str]) -> None:
        try:
            rates = tuple(sorted(set(map(percent_of, texts)))) or tuple(PERCENTS)
        except ValueError:
            st.toast("A rate is a percentage above 0 and below 100, such as 2 or 0.5.")
        else:
            session.current().do(Desk.with_report, {"settings": {"rates": ",".join(map(str, rates))}})

    now = [f"{each:g}%" for each in contest.percents(session.settings())]
    options = [f"{each:g}%" for each in sorted({*_FEW, *PERCENTS, *contest.percents(session.settings())})]
    keywords = widgets.showing("widget_rates", now, pick, options)
    st.multiselect(
        "Rates", options, now, accept_new_options=True, help="Pick one, or type any other.", **keywords
    )
