"""Every setting of a view, and how a link spells it. docs/dashboard.md lists the parameters."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from bop.catalogue.datasets import datasets
from bop.classifiers.method import Method
from bop.classifiers.patience import TimeLimited
from bop.classifiers.registry import BOP, METHODS, PLUS, SCRIPTS, STANDARD, sound_plugins
from bop.evaluation.known_measures import CLOSENESS, CURRENT_FLOW, DEGREE, SHORTEST_PATH
from bop.evaluation.protocol import RATES
from bop.support.limits import MAX_NODES
from bop.work import inline

CHOICES = (*STANDARD, PLUS)
"""The built-in methods that Explore can show."""
COLOURINGS = ("predicted", "true", "confidence", "betweenness", "score")
PERCENTS = [round(100 * rate) for rate in RATES]
_GRAPHS = [*datasets(), "planted", "blank", "upload"]
_ALWAYS_IN_LINKS = ("graph", "theta", "rate", "seed")
DIALS = ("lam", "alpha", "value")
"""The settings for a baseline's parameter, and for that of a user's method. Left out, it is tuned."""
Decides = Literal["graph", "every draw", "this draw", "method"]
"""'graph' is for the settings that give other nodes, and so cannot be pinned."""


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


def offered_own() -> tuple[Method, ...]:
    """The methods of the plugins that load, each with a time limit. A page tells of the other plugins."""
    return tuple(map(TimeLimited.of, sound_plugins()[0]))


def _method(built_in: Collection[str]) -> Callable[[str], str]:
    def parse(text: str) -> str:
        own = {method.name.lower(): method.name for method in offered_own()}
        return own.get(text.lower()) or _among(built_in)(text)

    return parse


def _graphs(text: str) -> tuple[str, ...]:
    return tuple(_among(_GRAPHS)(word) for word in dict.fromkeys(text.split(",")) if word)


def _methods(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(_method(METHODS), filter(None, text.split(",")))))


def percent_of(text: str) -> float:
    """A labelling rate for Compare, such as '2' or '0.5%'."""
    return _between(float, 0.001, 99.999)(text.strip().removesuffix("%"))


def _percents(text: str) -> tuple[float, ...]:
    return tuple(sorted(set(map(percent_of, text.split(",")))))


def _pin(text: str) -> str:
    pairs = _pairs(text)
    if not pairs.keys() <= set(_PINNED) or Settings().updated(pairs)[1]:
        raise ValueError
    return text


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split(":") for pair in text.split(","))


def _text(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(_text, value))
    if isinstance(value, bool):
        return str(int(value))
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _setting(default: Any, parse: Callable[[str], Any] = str, decides: Decides | None = None) -> Any:
    """One that changes the classes says what it `decides`. Pins, sweeps and the recipe's test go by that."""
    return field(default=default, metadata={"parse": parse, "decides": decides})


_FLAG = _among([False, True])


@dataclass(frozen=True)
class Settings:
    """A link's parameters have these names, without a final underscore."""

    graph: str = _setting("polbooks", _among(_GRAPHS), decides="graph")
    theta: float = _setting(0.01, _between(float, math.ulp(0), 1e300), decides="method")
    lam: float | None = _setting(None, _between(float, math.ulp(0), 1e300), decides="method")
    alpha: float | None = _setting(None, _between(float, math.ulp(0), 1), decides="method")
    value: float | None = _setting(None, _between(float, -1e300, 1e300), decides="method")
    rate: int = _setting(10, _between(int, 1, 100), decides="this draw")
    seed: int = _setting(0, _between(int, 0, 10**9), decides="this draw")
    used: int = _setting(100, _between(int, 1, 100), decides="this draw")
    wrong: int = _setting(0, _between(int, 0, 50), decides="every draw")
    undirected: bool = _setting(False, _FLAG, decides="every draw")
    around: str | None = _setting(None, decides="graph")
    node: str | None = _setting(None)
    pin: str | None = _setting(None, _pin)
    revised: bool = _setting(False, _FLAG)
    by: str = _setting(BOP, _method(CHOICES), decides="method")
    colour: str = _setting("predicted", _among([*COLOURINGS, *CHOICES]))
    of: str | None = _setting(None)
    show: str | None = _setting(None, _among(["nodes", "quality", "labels", "code"]))
    size: int = _setting(200, _between(int, 24, MAX_NODES), decides="graph")
    classes: int = _setting(3, _between(int, 2, 12), decides="graph")
    mixing: float = _setting(0.2, _between(float, 0, 1), decides="every draw")
    imbalance: int = _setting(1, _between(int, 1, 20), decides="graph")
    paths: str = _setting("all", _among(["all", "classes", "criticality"]))
    from_: str | None = _setting(None)
    to: str | None = _setting(None)
    against: str | None = _setting(None, _among([DEGREE, CLOSENESS, CURRENT_FLOW, SHORTEST_PATH]))
    search: str = _setting("")
    view: str = _setting("graph", _among(["graph", "several", "paper"]))
    runs: int = _setting(5, _between(int, 2, 20))
    scripts: bool = _setting(False, _FLAG)
    plus: bool = _setting(False, _FLAG)
    export: str = _setting(BOP, _among([BOP, PLUS]))
    at: float = _setting(10, percent_of)
    rates: tuple[float, ...] = _setting(tuple(PERCENTS), _percents)
    methods: tuple[str, ...] = _setting((), _methods)
    method: str = _setting(BOP, _method(METHODS))
    graphs: tuple[str, ...] = _setting(("karate", "football", "polbooks"), _graphs)
    fresh: bool = _setting(False, _FLAG)
    own: bool = _setting(False, _FLAG)
    start: str = _setting("A")
    end: str = _setting("H")
    draw: int = _setting(0, _between(int, 0, 10**9))
    image: str = _setting("png", _among(["png", "svg"]))

    def updated(self, link: Mapping[str, str]) -> tuple["Settings", list[str]]:
        """These settings with those of a link, and a sentence for each of its values that made no sense."""
        values, complaints = {}, []
        for name in filter(_FIELDS.__contains__, link):
            try:
                values[_FIELDS[name].name] = _FIELDS[name].metadata["parse"](link[name])
            except (ValueError, KeyError):
                kept = getattr(self, _FIELDS[name].name)
                kept = "left out" if kept in (None, ()) else _text(kept)
                fault = "is not a method that this server has" if name in ("by", "method") else "is not valid"
                fault = "names a method that this server lacks" if name == "methods" else fault
                complaints.append(f"The link's {name}, {link[name][:40]!r}, {fault}, so it is {kept}.")
        # Links can also name the method in `export`, or in `colour`, which counts for more.
        named = {"by": values.pop("export")} if "export" in values else {}
        if values.get("colour") in CHOICES:
            named = {"by": values.pop("colour")}
        if "rates" in values and "at" not in values:
            values["at"] = min(values["rates"], key=lambda rate: abs(rate - self.at))
        shown = [name for name in values.get("methods", ()) if name not in SCRIPTS]
        if shown and "by" not in named | values and self.by not in shown:
            named = {"by": shown[0]}
        return replace(self.choosing((named | values).get("by", self.by)), **named | values), complaints

    def choosing(self, method: str) -> "Settings":
        """Another method starts at its own tuned value."""
        return self if method == self.by else replace(self, by=method, lam=None, alpha=None, value=None)

    def with_pin(self) -> "Settings":
        """These settings, with those that decide the classes pinned as they are."""
        return replace(
            self, pin=",".join(f"{name}:{text}" for name, text in self.link().items() if name in _PINNED)
        )

    @property
    def has_typed_pin(self) -> bool:
        """Whether the pin names only what differs. One that `with_pin` wrote has θ, the rate and the seed."""
        return self.pin is not None and not _pairs(self.pin).keys() >= {"theta", "rate", "seed"}

    def when_pinned(self) -> "Settings | None":
        """What a typed pin leaves out is as in the current view. Only a pinned θ brings BoP with it."""
        if self.pin is None:
            return None
        pairs = _pairs(self.pin)
        if self.has_typed_pin:
            return replace(self, pin=None).updated({"by": BOP} | pairs if "theta" in pairs else pairs)[0]
        defaults = {name: _FIELDS[name].default for name in _PINNED}
        return replace(self, pin=None, **defaults).updated(pairs)[0]  # type: ignore[arg-type]

    def link(self) -> dict[str, str]:
        """The parameters of an address that gives these settings."""
        return {
            name: _text(getattr(self, each.name))
            for name, each in _FIELDS.items()
            if name in _ALWAYS_IN_LINKS or getattr(self, each.name) != each.default
        }


_FIELDS = {each.name.removesuffix("_"): each for each in fields(Settings)}


def deciding(*what: Decides) -> list[str]:
    """The names of the settings that decide any of these."""
    return [name for name, each in _FIELDS.items() if each.metadata["decides"] in what]


_PINNED = deciding("every draw", "this draw", "method")
SETTINGS = (*_FIELDS, "work", *inline.PARAMETERS, "step")
"""Every parameter of a link: the settings, those that name or spell its work, and the lesson's step."""
PAGE_ADDRESSES = ("", "Betweenness", "Theta", "Compare", "How_it_works", "Upload")
FIRST_VIEW = {"theta": "1", "rate": "20"}
"""What a bare `/` shows: paths that stand out, three labels or more in each class, and a typical accuracy."""
