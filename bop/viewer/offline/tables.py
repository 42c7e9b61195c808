"""Every frame that a file offers. They are the dashboard's own, so the browser computes nothing.

Only BoP's classes depend on θ. So BoP has a frame for each θ and rate, and another method has one answer for
each rate, which takes its sizes from BoP's frame. A method that a view opens with keeps its own slider.
"""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any

from bop.classification.classify import classify
from bop.classifiers.registry import BOP, uses_paths
from bop.errors import InputError, MethodError, ResolutionError
from bop.evaluation.standing import can_score, standing
from bop.evaluation.sweep import theta_steps
from bop.figures.scene import Scene
from bop.support.limits import EXACT_NODES
from bop.support.phrases import counted, number
from bop.support.progress import steps
from bop.viewer import bars, picture, reasons
from bop.viewer.dial import TUNED, Dial
from bop.viewer.study import Study, has_rate_slider
from bop.viewer.view import Frame, View

_TIERS = (  # Up to so many nodes: which of θ's 25 stops, and which rates
    (300, slice(None), (1, 2, 5, 10, 15, 20, 30, 40, 50, 70, 90)),
    (1000, slice(None, None, 3), (2, 5, 10, 20, 50)),
    (2500, slice(None, None, 6), (5, 10, 30)),
    (EXACT_NODES, slice(6, 19, 6), (10,)),
)


def stops(study: Study) -> tuple[list[float], list[Any]]:
    """The values of θ and of the rate on offer. The study's own are among them."""
    count = len(study.data)
    if count > EXACT_NODES:
        raise InputError(
            f"A web page takes a graph of up to {EXACT_NODES:,} nodes, and this one has {count:,}. "
            "Use a subgraph."
        )
    if not count:
        raise InputError("The graph has no nodes.")
    picked, rates = next(tier[1:] for tier in _TIERS if count <= tier[0])
    thetas = sorted({*theta_steps(study.original)[picked], study.theta})
    return thetas, sorted({*rates, study.rate or 1}) if has_rate_slider(study) else [study.rate]


def offer(study: Study) -> str:
    """What the sliders can do, in a sentence."""
    thetas, rates = stops(study)
    said = f"{counted(len(thetas), 'value')} of θ"
    if len(rates) > 1:
        said += f" and {counted(len(rates), 'rate')}"
    fewer = (
        f", fewer than for a graph of up to {_TIERS[0][0]} nodes" if len(study.data) > _TIERS[0][0] else ""
    )
    return f"The sliders stop at {said}{fewer}."


@dataclass
class Parts:
    """Each distinct value once, however many frames and steps have it. They name it by its place."""

    places: dict[str, int] = field(default_factory=dict)

    def add(self, value: Any) -> int:
        return self.places.setdefault(
            json.dumps(value, separators=(",", ":"), allow_nan=False), len(self.places)
        )

    def of_each(self, values: dict[str, Any]) -> dict[str, int]:
        return {name: self.add(value) for name, value in values.items()}

    def frame(self, frame: Frame) -> dict[str, Any]:
        paints = {
            name: look and self.of_each(vars(look))
            for name, look in (("paint", frame.paint), ("pinned", frame.pinned))
        }
        return paints | {
            "rest": self.of_each(
                {"bars": frame.bars, "aside": frame.aside, "lines": frame.lines, "value": frame.value}
            )
        }

    def scene(self, scene: Scene) -> dict[str, Any]:
        return {
            "key": scene.key,
            "place": scene.place,
            "caption": scene.caption,
            "scene": self.add(json.loads(scene.content)),
        }


def explore(study: Study) -> View:
    """Explore's view of a study. The page has no place for the tables under its bars."""
    shown = "labels" if study.settings.show == "labels" else None
    return View(study.but(show=shown), picture.explore, (None,), follows=True)


def shared(view: View) -> View:
    """The view without what its frames do not depend on, so that views with the same `key` share a table."""
    if not view.follows:
        return (
            view if view.study.costs else replace(view, study=replace(view.study, selected=()).but(node=None))
        )
    study = replace(view.study, selected=()).but(node=None)
    if study.settings.methods:
        study = study.but(methods=tuple(study.raced))
    return replace(view, study=study.by(BOP) if view.dial.is_theta else study)


def table_of(views: Sequence[View], parts: Parts, with_best: bool) -> dict[str, Any]:
    """The `Table` of `page.js`, for views that share one. A frame that cannot be resolved is left out."""
    view = shared(views[0])
    study, offered = view.study, [stops(each.study) for each in views]
    rates = sorted({rate for _, each in offered for rate in each}) if view.follows else [study.rate]
    plain = replace(view, study=study.by(BOP)) if view.follows else view
    best = dict(_best_thetas(plain.study, rates)) if with_best and view.follows else {}
    thetas = sorted({*(theta for each, _ in offered for theta in each), *best.values()})
    sliders = {BOP: _sliders(plain.dial, thetas, rates)}
    frames: dict[str, Any] = {}

    @cache
    def late_bars(name: str, rate: int | None) -> dict[str, str]:
        own = study.at(study.theta, rate).by(name)
        scored = own.raced.values() if view.follows and can_score(own.graph, own.revealed) else ()
        return bars.late(own, None, [standing(own.graph, own.revealed, method) for method in scored])

    def add(key: str, view: View, position: float, rate: int | None) -> None:
        frame = view.frame(position, rate)
        frame.bars = bars.filled(frame.bars, late_bars(view.study.method, rate))
        frames[f"{key}|{rate or ''}"] = parts.frame(frame)

    work: list[Callable[[], None]] = [
        partial(add, f"BoP|{place}", plain, theta, rate)
        for place, theta in enumerate(thetas)
        for rate in rates
    ]
    for name in study.raced if view.follows and study.revealed.count() else ():
        own = replace(view, study=study.by(name))
        if name == study.method and not own.dial.is_theta:
            sliders[name] = _sliders(own.dial, own.dial.values, rates)
            places = {"tuned": TUNED} | {str(place): each for place, each in enumerate(own.dial.positions)}
            work += [
                partial(add, f"{name}|{place}", own, places[place], rate)
                for place in places
                for rate in rates
            ]
        elif not uses_paths(name):
            work += [
                partial(add, f"{name}|answer", replace(own, follows=False), study.theta, rate)
                for rate in rates
            ]
    for each in views:  # The file opens there, so those must have a result.
        each.frame(each.dial.position, each.study.rate)
    for step in steps(work, "Computing the frames"):
        with suppress(ResolutionError, MethodError):
            step()
    pinned = view.pinned_scene if view.follows else None
    return {
        **parts.scene(study.scene),
        "pinned": pinned and parts.scene(pinned),
        "sliders": sliders,
        "frames": frames,
        "best": best,
        "answeredAt": f"θ = {number(study.theta)}",
        "shadesFollowTheta": study.settings.colour == "betweenness",
        "racesBoP": BOP in study.raced and BOP in (study.settings.methods or (BOP,)),
    }


def _best_thetas(study: Study, rates: Sequence[int | None]) -> Iterator[tuple[str, float]]:
    for rate in rates if study.revealed.count() else ():
        with suppress(ResolutionError):
            yield (
                str(rate or ""),
                classify(study.graph, study.at(study.theta, rate).revealed).parameter or study.theta,
            )


def _sliders(dial: Dial, values: Sequence[float], rates: Sequence[int | None]) -> dict[str, Any]:
    content = dial.content() | {"rates": rates, "share": "rate" if len(rates) > 1 else None}
    if dial.is_theta:
        content["stops"] = [{"value": each, "text": number(each), "exact": repr(each)} for each in values]
    return content | {"symbol": "θ" if dial.is_theta else dial.study.chosen.symbol}


def opening_of(view: View, table: dict[str, Any], parts: Parts) -> dict[str, Any]:
    """The `Opening` of `page.js`. Reasons and walks are stored only for this view's own node or ends."""
    study = view.study
    method = study.method if view.follows and study.revealed.count() else BOP
    stops = table["sliders"].get(method, table["sliders"][BOP])["stops"]
    places = {str(place): stop["value"] for place, stop in enumerate(stops)} | (
        {} if view.dial.is_theta else {"tuned": TUNED}
    )
    details: dict[str, dict[str, int]] = {}
    for place in steps(list(places)) if view.walk or (view.follows and study.node is not None) else ():
        with suppress(InputError):
            there = view.dial.at(places[place], study.rate)
            found = dict(zip(("aside", "lines"), reasons.of_node(there), strict=True)) if view.follows else {}
            details[place] = parts.of_each(found | ({"walk": view.walk(there)} if view.walk else {}))
    spot = {"method": method, "theta": view.dial.position, "rate": study.rate}
    return spot | {"selected": study.selected, "details": details, "hasEnds": study.costs}
