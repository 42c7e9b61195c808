"""A study's frames: what the browser needs to paint it, and to paint it with the sliders elsewhere."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from bop.evaluation.sweep import theta_steps
from bop.figures.paint import Paint
from bop.support.cache import CACHE
from bop.viewer.study import Study, digest_of, identity

QUICK_NODES = 300
"""Up to here a page does all its work at once."""


@dataclass
class Frame:
    """The picture of one study, with the HTML of the bars and of the explanation that go with it."""

    paint: Paint
    lines: list[dict[str, Any]] = field(default_factory=list)
    bars: str = ""
    aside: str = ""


@dataclass(frozen=True, eq=False)
class View:
    """A study and a way to show it. `paint(study, *options)` gives a frame, and depends on nothing else.

    Frames that are `costly` are computed only when they are wanted.
    """

    study: Study
    paint: Callable[..., Frame]
    options: tuple[Any, ...] = ()
    costly: bool = False

    @property
    def key(self) -> str:
        """A digest of all that frames depend on, but for the sliders."""
        study = self.study
        settings = replace(study.at(1, 1).settings, work=None, labels=None, search="")
        about_graph = identity(study.data), study.scene.key, study.share
        parts = about_graph, settings, study.classes, study.given, study.selected, self.paint.__name__
        return digest_of(parts, self.options)

    @property
    def reach(self) -> int:
        """How many stops each way to prepare. Their inverses fill half of the cache at most."""
        fitting = int(CACHE.bound / (16 * len(self.study.graph) ** 2) - 1) // 2
        return 0 if self.costly else 1 if self.study.large else max(fitting, 0)

    def offers(self, theta: float, rate: int | None) -> bool:
        """Whether the sliders can go to these values."""
        rates = [None] if self.study.rate is None else range(1, 101)
        return theta in theta_steps(self.study.graph, self.study.theta) and rate in rates

    def frame(self, theta: float, rate: int | None) -> Frame:
        own = (theta, rate) == (self.study.theta, self.study.rate)
        return self.paint(self.study if own else self.study.at(theta, rate), *self.options)

    def frame_json(self, theta: float, rate: int | None) -> str:
        def compute() -> str:
            frame = self.frame(theta, rate)
            content = vars(frame) | {"paint": vars(frame.paint), "theta": theta, "rate": rate}
            return json.dumps(content, separators=(",", ":"), allow_nan=False)

        return CACHE.get(("frame", self.key, theta, rate), compute)
