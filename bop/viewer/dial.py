"""The first slider, which belongs to the chosen method: θ for BoP, and another method's own parameter.

The browser knows the slider by *positions*, which are above zero. For θ a position is the value itself. For
another parameter, which may be any number, it is a stop's place from 1, or `TUNED` until the user moves it.
"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from bop.errors import InputError
from bop.support.phrases import number
from bop.viewer.study import Study

TUNED = 0.5
_HINTS = {
    "theta": (
        "wandering to shortest paths",
        "Each path weighs exp(−θ · cost). Near 0 all paths count; when θ is large, only the cheapest.",
    ),
    "lam": ("near labels to far ones", "How strongly the labels are smoothed over the graph."),
    "alpha": ("short walks to long ones", "The chance that a walk goes on at each step."),
}


@dataclass(frozen=True)
class Dial:
    """With `follows`, the slider is the chosen method's. Otherwise it is θ, whatever the method."""

    study: Study
    follows: bool = False

    @property
    def is_theta(self) -> bool:
        return not self.follows or self.study.uses_paths or self.study.chosen.parameter is None

    @property
    def values(self) -> tuple[float, ...]:
        """At the stops, in rising order. The study's own value is among them."""
        study = self.study
        if self.is_theta:
            return study.stops()
        method = study.chosen.on(study.data)
        return tuple(sorted({*method.grid, method.default, *({study.value} - {None})}))  # type: ignore[type-var, arg-type]

    @property
    def positions(self) -> tuple[float, ...]:
        return self.values if self.is_theta else tuple(map(float, range(1, len(self.values) + 1)))

    @property
    def position(self) -> float:
        if self.is_theta:
            return self.study.theta
        return TUNED if self.study.value is None else self.positions[self.values.index(self.study.value)]

    @property
    def value(self) -> float:
        """Where the slider stands: at the tuned value, if it has not been moved."""
        study = self.study
        if self.is_theta:
            return study.theta
        with suppress(InputError):  # The picture says why there is no result.
            if study.value is None and study.result is not None and study.result.parameter is not None:
                return study.result.parameter
        return study.chosen.on(study.data).default if study.value is None else study.value

    def offers(self, position: float) -> bool:
        return position in self.positions or (position == TUNED and not self.is_theta)

    def at(self, position: float, rate: int | None) -> Study:
        """The study with both sliders elsewhere."""
        if self.is_theta:
            return self.study.at(position, rate)
        value = None if position == TUNED else self.values[int(position) - 1]
        return self.study.at(self.study.theta, rate).turned(value)

    def content(self) -> dict[str, Any]:
        """What the `Sliders` of `browser/types.d.ts` say of this slider."""
        study, pairs = self.study, zip(self.positions, self.values, strict=True)
        stops = [
            {"value": position, "text": number(value), "exact": repr(value)} for position, value in pairs
        ]
        name = "theta" if self.is_theta else study.dial_setting
        symbol = "θ" if self.is_theta else study.chosen.symbol
        meaning, hint = _HINTS.get(name, (f"{study.method}'s parameter", ""))
        content = {
            "stops": stops,
            "theta": self.position,
            "name": name,
            "label": f"{symbol}: {meaning}",
            "hint": hint,
        }
        if self.follows and not study.uses_paths:
            content["aside"] = f"θ = {number(study.theta)} still sets the sizes"
            if study.chosen.parameter is None:
                return content | {"label": f"{study.method} has no parameter", "hint": "", "locked": True}
            content["tuned"] = self.values.index(self.value)
        return content
