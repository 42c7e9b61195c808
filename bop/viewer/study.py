"""One immutable description of what is on screen. All that is shown or downloaded is a function of it."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import pandas as pd

import bop
from bop.classification.result import Result
from bop.figures.scene import Scene, scene_of
from bop.graph import Graph
from bop.graph.features import feature_digest
from bop.graph.labels import digest
from bop.support.limits import EXACT_NODES
from bop.viewer.settings import Settings

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Study:
    """A graph, the labels that the methods may see, and the settings.

    `given` has the labels given by hand: a class, or None for one that is hidden. `classes` is the order of
    colours, and `selected` holds positions in the graph. `share` names the setting that is the labelling
    rate: `used` on a graph that came partly labelled. With `costs`, each edge is drawn with its cost.
    """

    graph: Graph
    settings: Settings = field(default_factory=Settings)
    classes: list[Any] = field(default_factory=list)
    given: Mapping[str, str | None] = field(default_factory=dict)
    selected: tuple[int, ...] = ()
    share: str = "rate"
    costs: bool = False
    _kept: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def theta(self) -> float:
        return self.settings.theta

    @property
    def rate(self) -> int | None:
        """In percent; None if the graph has no labels of its own to reveal."""
        return getattr(self.settings, self.share) if self.graph.labels.count() else None

    @property
    def large(self) -> bool:
        return len(self.graph) > EXACT_NODES

    @property
    def node(self) -> int | None:
        """The selected node, if there is just one."""
        return self.selected[0] if len(self.selected) == 1 else None

    @property
    def scene(self) -> Scene:
        return self._once("scene", lambda: scene_of(self.graph, self.node, self.costs))

    @property
    def revealed(self) -> pd.Series:
        def compute() -> pd.Series:
            labels = bop.reveal(self.graph, (self.rate or 100) / 100, self.settings.seed)
            values, places = labels.to_numpy(dtype=object, copy=True), labels.index.get_indexer([*self.given])
            for place, label in zip(places, self.given.values(), strict=True):
                if place >= 0:
                    values[place] = label
            return pd.Series(values, index=labels.index, dtype=object, name=labels.name)

        return self._once("revealed", compute)

    @property
    def problem(self) -> str:
        """A digest of the graph and the revealed labels."""
        return self._once("problem", lambda: digest_of(identity(self.graph), digest(self.revealed)))

    @property
    def result(self) -> Result | None:
        """BoP's classification, or None if no label is revealed."""
        if not self.revealed.count():
            return None
        return self._once("result", lambda: bop.classify(self.graph, self.revealed, theta=self.theta))

    def at(self, theta: float, rate: int | None) -> "Study":
        """The study with the sliders at other values."""
        rates: dict[str, Any] = {} if rate is None else {self.share: rate}
        return replace(self, settings=replace(self.settings, theta=theta, **rates))

    def _once(self, name: str, compute: Callable[[], T]) -> T:
        # Before Python 3.12, `cached_property` would make all tabs take turns, under one lock.
        if name not in self._kept:
            self._kept[name] = compute()
        return self._kept[name]


def identity(graph: Graph) -> tuple[object, ...]:
    """What tells one graph from another: its arcs, names, labels and features."""
    return (
        graph.fingerprint,
        hash(graph.name_hashes.tobytes()),
        digest(graph.labels),
        feature_digest(graph.features),
    )


def digest_of(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:32]
