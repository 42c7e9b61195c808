"""Settings that last through page switches and live in the URL, and the widgets that change them.

A link is read once, when its session starts. From then on the session is the truth and the URL follows it.
"""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from bop.catalogue.datasets import datasets
from bop.classifiers.registry import BASELINES, METHODS, PLUS
from bop.evaluation.protocol import RATES
from bop.graph.units import moved
from bop.support.limits import MAX_NODES

FEEDER = "live"
"""The key of the component that asks for frames."""

COLOURINGS = ("predicted", "true", "confidence", "betweenness", PLUS, *BASELINES)


@dataclass(frozen=True)
class Setting:
    default: Any
    parse: Callable[[str], Any] = str
    always_in_url: bool = False


def _between(kind: type, least: float, most: float) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        if not least <= (value := kind(text)) <= most:
            raise ValueError
        return value

    return parse


def _among(options: Collection[Any]) -> Callable[[str], Any]:
    def parse(text: str) -> Any:
        spelt = re.sub(r"( |-plus)$", "+", text.lower())  # In a link, a bare + is a space.
        return {_text(option).lower(): option for option in options}[spelt]

    return parse


def _several(options: Collection[Any]) -> Callable[[str], list[Any]]:
    return lambda text: [_among(options)(word) for word in dict.fromkeys(text.split(",")) if word]


_FLAG = _among([False, True])
_PERCENTS = [round(100 * rate) for rate in RATES]

SETTINGS = {
    "graph": Setting("polbooks", _among([*datasets(), "planted", "upload"]), True),
    "theta": Setting(0.01, _between(float, math.ulp(0), 1e300), True),
    "rate": Setting(10, _between(int, 1, 100), True),
    "seed": Setting(0, _between(int, 0, 10**9), True),
    "used": Setting(100, _between(int, 1, 100)),
    "undirected": Setting(False, _FLAG),
    "around": Setting(None),
    "node": Setting(None),
    "labels": Setting(None),
    "work": Setting(None),
    "colour": Setting("predicted", _among(COLOURINGS)),
    "size": Setting(200, _between(int, 24, MAX_NODES)),
    "classes": Setting(3, _between(int, 2, 12)),
    "mixing": Setting(0.2, _between(float, 0, 1)),
    "imbalance": Setting(1, _between(int, 1, 20)),
    "paths": Setting("all", _among(["all", "classes", "criticality"])),
    "from": Setting(None),
    "to": Setting(None),
    "search": Setting(""),
    "view": Setting("graph", _among(["graph", "several", "paper"])),
    "runs": Setting(5, _between(int, 2, 20)),
    "scripts": Setting(False, _FLAG),
    "plus": Setting(False, _FLAG),
    "export": Setting("BoP", _among(["BoP", PLUS])),
    "at": Setting(10, _among(_PERCENTS)),
    "method": Setting("BoP", _among(METHODS)),
    "graphs": Setting(["karate", "football", "polbooks"], _several([*datasets(), "planted", "upload"])),
    "fresh": Setting(False, _FLAG),
    "start": Setting("A"),
    "end": Setting("H"),
    "draw": Setting(0, _between(int, 0, 10**9)),
    "image": Setting("png", _among(["png", "svg"])),
}


def read(link: Mapping[str, str]) -> list[str]:
    """Take every setting from a link. Returns a sentence for each value that made no sense."""
    values, complaints = {name: setting.default for name, setting in SETTINGS.items()}, []
    for name, text in link.items():
        if name in SETTINGS:
            try:
                values[name] = SETTINGS[name].parse(text)
            except (ValueError, KeyError):
                complaints.append(
                    f"The link's {name}, {text[:40]!r}, is not valid, so it is {_text(values[name])}."
                )
    st.session_state.update(settings=values, decades=None if "theta" in link else 0)
    return complaints


def get(name: str) -> Any:
    return st.session_state["settings"][name]


def put(**values: Any) -> None:
    st.session_state["settings"].update(values)


def follow_unit(decades: int) -> None:
    """Keep θ at its place on the slider when the graph's unit of cost changes. A link's θ stands as it is."""
    before, st.session_state["decades"] = st.session_state["decades"], decades
    if before is not None:
        put(theta=moved(get("theta"), decades - before))


def link() -> dict[str, str]:
    """The settings as the parameters of an address."""
    values = st.session_state["settings"]
    return {
        name: _text(values[name])
        for name, setting in SETTINGS.items()
        if setting.always_in_url or values[name] != setting.default
    }


def write_url() -> None:
    wanted = link() | {name: text for name, text in st.query_params.items() if name not in SETTINGS}
    # A late message tells of an address that has been rewritten since.
    if wanted != st.query_params.to_dict() or wanted != st.session_state.get("written", wanted):
        st.query_params.from_dict(wanted)
    st.session_state["written"] = wanted


def frames_wanted() -> dict[str, Any] | None:
    """The request for frames, if the message that is being handled holds one."""
    return st.session_state.get(FEEDER, {}).get("ask")


def bound(name: str, then: Callable[[], None] | None = None, followed: bool = False) -> dict[str, Any]:
    """The keywords that make a widget show and change a setting, and call `then` after a change.

    A `followed` slider is sent the value only if it has another, which would else pull it from under a hand
    that has moved on since.

    Every message holds every widget's value, so a value that the server has replaced may come back in one
    that was already on its way. A request for frames then changes nothing. Any other message may be meant,
    so its value is taken, and sent back so that the widget shows it.
    """
    state, key = st.session_state, f"widget_{name}"
    replaced = state.pop(f"replaced_{name}", [])
    if state.get(key, get(name)) != get(name):
        replaced = [state[key]]

    def changed() -> None:
        if key not in state:  # A late message, from a page that has been left
            return
        if state[key] in replaced:
            if frames_wanted():
                state[key] = get(name)
                return
            state[f"replaced_{name}"] = [get(name)]
        put(**{name: state[key]})
        if then:
            then()

    if replaced or key not in state or not followed:
        state[key] = get(name)
    return {"key": key, "on_change": changed, **({"value": get(name)} if followed else {})}


def one_of(name: str, options: Sequence[Any], fallback: int = 0) -> dict[str, Any]:
    """As `bound`, with the options. A setting that is not among them, as on a new graph, is reset."""
    if get(name) not in options:
        put(**{name: options[fallback]})
    return {"options": options, **bound(name)}


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ",".join(value)
    if isinstance(value, bool):
        return str(int(value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
