"""Every frame that the file offers. They are the dashboard's own, so the browser computes nothing.

Only BoP's classes depend on θ. So BoP has a frame for each θ and rate, and another method has one answer for
each rate, which takes its sizes from BoP's frame.
"""

import json
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from bop.errors import InputError, MethodError, ResolutionError
from bop.evaluation.standing import can_score, standing
from bop.evaluation.sweep import theta_steps
from bop.figures import paint
from bop.paths.measures import betweenness
from bop.support.limits import EXACT_NODES
from bop.support.phrases import counted, number
from bop.support.progress import steps
from bop.viewer import bars, picture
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


def left_out(study: Study) -> str:
    """What the view has and the file will lack, in a sentence; or nothing."""
    lacks = {
        "the chosen colouring": study.settings.colour != "predicted",
        "the pinned view": study.pinned is not None,
        f"the slider's {study.chosen.symbol}": study.value is not None,
    }
    if not any(lacks.values()):
        return ""
    names = " and ".join(name for name in lacks if lacks[name])
    return f"The page shows one picture, by predicted class and with tuned baselines. It leaves out {names}."


def content(study: Study) -> dict[str, Any]:
    """The `Tables` of `page.js`. A frame that cannot be resolved is left out."""
    thetas, rates = stops(study)
    start = replace(study, selected=(), pinned=None).but(show=None, lam=None, alpha=None, value=None)
    plain = start.but(methods=tuple(start.raced)).by("BoP")
    found: dict[str, Any] = {"frames": {}, "answers": {}, "between": {}, "lateBars": {}}

    def at_theta(place: int, rate: int | None) -> None:
        frame = View(plain, _whole).frame(thetas[place], rate)
        found["frames"][f"{place}|{rate}"] = {"paint": vars(frame.paint), "bars": frame.bars}
        if place not in found["between"]:
            found["between"][place] = paint.measured(
                plain.scene, "Betweenness", betweenness(plain.graph, thetas[place])
            )

    def by_method(name: str, rate: int | None) -> None:
        own = plain.at(plain.theta, rate)
        if can_score(own.graph, own.revealed):
            found["lateBars"] |= bars.late(own, None, [standing(own.graph, own.revealed, own.methods[name])])
        if name != "BoP":
            look = View(own.by(name), _classes).frame(own.theta, rate).paint
            lead = picture.lead_of_title(own.by(name), "predicted")
            found["answers"][f"{name}|{rate}"] = vars(look) | {"title": lead}

    View(start, _whole).frame(start.theta, start.rate)  # The page opens here, so this one must have a result.
    work = [partial(at_theta, place, rate) for place in range(len(thetas)) for rate in rates]
    work += [
        partial(by_method, name, rate) for rate in rates for name in start.raced if plain.revealed.count()
    ]
    for step in steps(work, "Computing the frames"):
        with suppress(ResolutionError, MethodError):
            step()
    sliders = {
        "stops": [{"value": theta, "text": number(theta)} for theta in thetas],
        "rates": rates,
        "share": "rate" if len(rates) > 1 else None,
        "theta": start.theta,
        "rate": start.rate,
    }
    method = start.method if start.revealed.count() else "BoP"
    scene = {"scene": json.loads(plain.scene.content), "caption": plain.scene.caption}
    return found | scene | {"sliders": sliders, "method": method}


def _whole(study: Study) -> Frame:
    return Frame(picture.painted(study, "predicted", True), bars=bars.chart(study, True))


def _classes(study: Study) -> Frame:
    title = picture.lead_of_title(study, "predicted").partition(";")[0]
    return Frame(replace(picture.painted(study, "predicted", False), title=title))
