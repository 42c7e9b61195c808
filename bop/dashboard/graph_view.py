"""The one graph view, a Streamlit component that holds still while its colours change."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
import streamlit.components.v1 as served

from bop.figures.paint import Paint
from bop.figures.scene import Scene

KEY = "graph_view"

_HERE = Path(__file__).with_name("browser")
_HTML, _CSS = ((_HERE / f"graph_view.{kind}").read_text(encoding="utf-8") for kind in ("html", "css"))
_SCRIPT = "\n".join(
    (_HERE / f"graph_{part}.js").read_text(encoding="utf-8") for part in ("edges", "traces", "view")
)


def show(
    scene: Scene,
    frames: Sequence[Paint],
    *,
    start: int = 0,
    selected: Sequence[int] = (),
    lines: Sequence[dict[str, Any]] = (),
    on_pick: Callable[[list[int]], None] | None = None,
    lasso: bool = False,
    reserve: int = 175,
) -> None:
    """Draw the scene. Several frames get a player. `reserve` is the height, in pixels, left to the page.

    `selected`, and what `on_pick` is given after a click or a lasso, are positions in the graph.
    """

    def picked() -> None:
        pick = st.session_state[KEY].get("picked")
        if on_pick and pick and pick["key"] == scene.key:
            on_pick(sorted(set(pick["nodes"]) & set(scene.nodes.tolist())))

    # Declaring a folder as a component makes Streamlit serve it: here, the plotly.js that Plotly ships.
    library = served.declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    data = {
        "plotly": f"{_base_path()}/component/{library.name}/plotly.min.js",
        "key": scene.key,
        "place": scene.place,
        "scene": scene.content,
        "frames": [vars(frame) for frame in frames],
        "start": start,
        "selected": [int(node) for node in selected],
        "lines": list(lines),
        "lasso": lasso,
        "reserve": reserve
        + 30 * bool(scene.caption)
        + 22 * min(len(frames[0].classes) // 6, 2)
        + 22 * (len(scene.caption) > 100),
    }
    view = st.components.v2.component("bop_graph", html=_HTML, css=_CSS, js=_SCRIPT, isolate_styles=False)
    view(key=KEY, data=data, on_picked_change=picked)
    if scene.caption:
        st.caption(scene.caption)


def _base_path() -> str:
    base = str(st.get_option("server.baseUrlPath")).strip("/")
    return f"/{base}" if base else ""
