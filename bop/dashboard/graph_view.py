"""The one graph view, a Streamlit component that holds still while its colours change."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from bop.dashboard.live import Live
from bop.dashboard.parts import browser_file, plotly_address
from bop.figures.paint import Paint
from bop.figures.scene import Scene

KEY = "graph_view"

_HTML, _CSS = browser_file("graph_view.html"), browser_file("graph_view.css")
_SCRIPT = browser_file(
    "navigation.js",
    "plotly.js",
    "live.js",
    *(f"graph_{part}.js" for part in ("edges", "traces", "legend", "names", "view")),
)


def show(
    scene: Scene,
    look: Paint,
    *,
    selected: Sequence[int] = (),
    lines: Sequence[dict[str, Any]] = (),
    on_pick: Callable[[list[int]], None] | None = None,
    lasso: bool = False,
    live: Live | None = None,
    player: bool = False,
    reserve: int = 175,
) -> None:
    """Draw the scene, which follows the sliders if it is `live`. `reserve` is the pixels left to the page.

    `selected`, and what `on_pick` is given after a click or a lasso, are positions in the graph.
    """

    def picked() -> None:
        pick = st.session_state.get(KEY, {}).get("picked")
        if on_pick and pick and pick["key"] == scene.key:
            on_pick(sorted(set(pick["nodes"]) & set(scene.nodes.tolist())))

    def held() -> None:
        st.session_state["holding"] = (st.session_state.get(KEY, {}).get("hold") or {}).get("on")

    data = {
        "plotly": plotly_address(),
        "key": scene.key,
        "place": scene.place,
        "scene": scene.content,
        "paint": vars(look),
        "selected": [int(node) for node in selected],
        "lines": list(lines),
        "lasso": lasso,
        "live": live and live.for_browser(),
        "player": player,
        "reserve": reserve
        + 30 * bool(scene.caption)
        + 22 * (len(look.classes) > 5)
        + 22 * (len(scene.caption) > 100),
    }
    st.session_state["followed"] = live
    view = st.components.v2.component("bop_graph", html=_HTML, css=_CSS, js=_SCRIPT, isolate_styles=False)
    view(key=KEY, data=data, on_picked_change=picked, on_hold_change=held)
    if scene.caption:
        st.caption(scene.caption)
