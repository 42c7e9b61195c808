"""A study's frames: what the browser needs to paint it, and to paint it with the sliders elsewhere."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from bop.figures.paint import Paint, summed_up
from bop.figures.scene import Scene, placed_like
from bop.support.cache import CACHE
from bop.viewer.contrast import edited_note, state_of_graph
from bop.viewer.dial import TUNED, Dial
from bop.viewer.study import Study, digest_of

QUICK_NODES = 300
"""Up to here a page does all its work at once."""


@dataclass
class Frame:
    """The picture of one study, with the HTML of the bars and of the explanation that go with it."""

    paint: Paint
    lines: list[dict[str, Any]] = field(default_factory=list)
    bars: str = ""
    aside: str = ""
    pinned: Paint | None = None
    value: float = 0.0  # Of the first slider
    heights: list[float] = field(default_factory=list)  # For each drawn node, in a chart beside the picture


@dataclass(frozen=True, eq=False)
class View:
    """A study and a way to show it. `paint(study, *options)` gives a frame, and depends on nothing else.

    Frames that are `costly` are computed only when they are wanted. If the first slider `follows` the
    chosen method, a `theta` here is a position of the `Dial`. `walk(study)` gives the paths that a walker
    plays, if the view has one.
    """

    study: Study
    paint: Callable[..., Frame]
    options: tuple[Any, ...] = ()
    costly: bool = False
    follows: bool = False
    walk: Callable[[Study], dict[str, Any]] | None = None

    @property
    def dial(self) -> Dial:
        return Dial(self.study, self.follows)

    @property
    def key(self) -> str:
        """A digest of all that frames depend on, but for the sliders."""
        dial = self.dial
        anywhere = dial.at(1, 1).key if dial.is_theta else (dial.at(TUNED, 1).key, dial.values)
        return digest_of(anywhere, self.paint.__name__, self.options)

    @property
    def reach(self) -> int:
        """How many stops each way to prepare. Their inverses fill half of the cache at most."""
        fitting = int(CACHE.bound / (16 * max(len(self.study.graph), 1) ** 2) - 1) // 2
        return 0 if self.costly else 1 if self.study.large else max(fitting, 0)

    @property
    def pinned_scene(self) -> Scene | None:
        study = self.study
        return placed_like(study.beside(study.pinned).scene, study.scene) if study.pinned else None

    def offers(self, theta: float, rate: int | None) -> bool:
        """Whether the sliders can go to these values."""
        rates = [None] if self.study.rate is None else range(1, 101)
        return self.dial.offers(theta) and rate in rates

    def frame(self, theta: float, rate: int | None, sketch: bool = False) -> Frame:
        own = (theta, rate) == (self.dial.position, self.study.rate)
        study = self.study if own else self.dial.at(theta, rate)
        frame = self.paint(replace(study, sketch=True) if sketch else study, *self.options)
        look, frame.value = frame.paint, Dial(study, self.follows).value
        look.note = " ".join(filter(None, [edited_note(study), look.note, state_of_graph(study)]))
        for each, shown in ((look, study), (frame.pinned, study.pinned and study.beside(study.pinned))):
            if each and shown:
                each.title += " · edited" if edited_note(shown) else ""
                summed_up(each, shown.scene, shown.graph)
        return frame

    def walk_json(self, theta: float, rate: int | None) -> str:
        return json.dumps(self.walk and self.walk(self.dial.at(theta, rate)), separators=(",", ":"))

    def frame_json(self, theta: float, rate: int | None, sketch: bool = False) -> str:
        def compute() -> str:
            frame = self.frame(theta, rate, sketch)
            content = vars(frame) | {"theta": theta, "rate": rate, "sketch": sketch}
            return json.dumps(content, separators=(",", ":"), allow_nan=False, default=vars)

        key = "frame", self.key, theta, rate
        return (sketch and CACHE.peek((*key, False))) or CACHE.get((*key, sketch), compute)
