"""One immutable description of what is on screen. All that is shown or downloaded is a function of it."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from bop.classification.classify import classify
from bop.classification.result import Result
from bop.classification.splits import reveal
from bop.classifiers.method import Method
from bop.classifiers.registry import METHODS, uses_paths
from bop.evaluation.sweep import theta_steps
from bop.figures.scene import Scene, edited_scene, scene_of
from bop.graph import Graph
from bop.graph.features import feature_digest
from bop.graph.labels import digest
from bop.support.limits import EXACT_NODES
from bop.viewer.settings import CHOICES, Settings
from bop.work.changes import Changes

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class EditHistory:
    """How a graph came to be: from the `original`, by `changes`. `before` lacks the last of them."""

    original: Graph
    before: Graph | None
    changes: Changes
    summary: str


@dataclass(frozen=True, eq=False)
class Study:
    """A graph, the labels that the methods may see, and the settings.

    `data` is the graph with the labels that it came with. `given` has those given by hand: a class, or None
    for one that is hidden. `classes` is the order of colours, and `selected` holds positions in the graph.
    `share` names the setting that is the labelling rate: `used` on a graph that came partly labelled. With
    `costs`, each edge is drawn with its cost. `pinned` is the study that is shown beside this one.
    `own_methods` are the user's, which are offered after the built-in ones. A `sketch` is drawn without
    flows, which take longest.
    """

    data: Graph
    settings: Settings = field(default_factory=Settings)
    classes: list[Any] = field(default_factory=list)
    given: Mapping[str, str | None] = field(default_factory=dict)
    selected: tuple[int, ...] = ()
    share: str = "rate"
    costs: bool = False
    editing: EditHistory | None = None
    pinned: "Study | None" = None
    own_methods: tuple[Method, ...] = ()
    sketch: bool = False
    _kept: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def graph(self) -> Graph:
        """With the labels to score against. One that the user has set or hidden is not among them."""
        if not self.given:
            return self.data
        return self._once(
            "graph", lambda: self.data.but(labels=_with(self.data.labels, dict.fromkeys(self.given)))
        )

    @property
    def original(self) -> Graph:
        """The unedited graph. It fixes θ's unit and the draw of labels, so that an edit moves neither."""
        return self.editing.original if self.editing else self.data

    @property
    def known(self) -> pd.Series:
        """Every label, revealed or not, as the user has left it."""
        return _with(self.data.labels, self.given)

    @property
    def method(self) -> str:
        return self.settings.by

    @property
    def uses_paths(self) -> bool:
        """Whether the chosen method goes by the bag of paths, and so by the slider's θ."""
        return uses_paths(self.method)

    @property
    def methods(self) -> dict[str, Method]:
        """Those that can be chosen, by name."""
        return {name: METHODS[name] for name in CHOICES} | {each.name: each for each in self.own_methods}

    @property
    def raced(self) -> dict[str, Method]:
        """Those that get a bar: the chosen one, and all or those that the settings name."""
        named = self.settings.methods or self.methods
        return {name: each for name, each in self.methods.items() if name in named or name == self.method}

    @property
    def chosen(self) -> Method:
        """With the slider's value, if the user has moved it. BoP's θ is in `keywords`."""
        return self.methods[self.method].at(self.value)

    @property
    def dial_setting(self) -> str:
        """The name of the setting that holds the chosen method's parameter."""
        method = self.methods[self.method]
        return "value" if method.author == "user" else method.parameter or ""

    @property
    def value(self) -> float | None:
        """The parameter of a method other than BoP; None if it is to be tuned, or there is none."""
        has_one = not self.uses_paths and self.methods[self.method].parameter
        return getattr(self.settings, self.dial_setting) if has_one else None

    @property
    def answer(self) -> tuple[object, ...]:
        """All that the chosen method's classes depend on."""
        return self.problem, self.method, self.chosen.version, self.value, *self.keywords.values()

    @property
    def keywords(self) -> dict[str, Any]:
        """For `classify`: BoP takes the slider's θ, and is never tuned."""
        return {"theta": self.theta} if self.uses_paths else {}

    @property
    def theta(self) -> float:
        return self.settings.theta

    @property
    def rate(self) -> int | None:
        """In percent; None if the graph has no labels of its own to reveal."""
        return getattr(self.settings, self.share) if self.original.labels.count() else None

    @property
    def large(self) -> bool:
        return len(self.graph) > EXACT_NODES

    @property
    def node(self) -> int | None:
        """The selected node, if there is just one."""
        return self.selected[0] if len(self.selected) == 1 else None

    @property
    def scene(self) -> Scene:
        if (editing := self.editing) and not self.large:
            by_hand = editing.changes.weights
            return self._once("scene", lambda: edited_scene(self.data, editing.original, by_hand))
        return self._once("scene", lambda: scene_of(self.graph, self.node, self.costs))

    @property
    def wrong(self) -> float:
        """The share of the drawn labels that are flipped. Only a fully labelled graph has any."""
        return self.settings.wrong / 100 if self.share == "rate" else 0.0

    @property
    def drawn(self) -> pd.Series:
        """The labels that the rate and the seed reveal, before any is given or hidden by hand."""

        def draw() -> pd.Series:
            if self.rate is None:
                return self.data.unlabelled.labels
            labels = reveal(self.original, self.rate / 100, self.settings.seed, wrong=self.wrong)
            return _with(self.data.unlabelled.labels, labels.dropna().to_dict()) if self.editing else labels

        return self._once("drawn", draw)

    @property
    def flipped(self) -> np.ndarray:
        """True for the nodes whose revealed label is wrong on purpose."""
        if not self.wrong:
            return np.zeros(len(self.data), dtype=bool)
        return (self.drawn.notna() & self.graph.labels.notna() & (self.drawn != self.data.labels)).to_numpy()

    @property
    def revealed(self) -> pd.Series:
        return self._once("revealed", lambda: _with(self.drawn, self.given))

    @property
    def problem(self) -> str:
        """A digest of the graph and the revealed labels."""
        return self._once("problem", lambda: digest_of(identity(self.graph), digest(self.revealed)))

    @property
    def result(self) -> Result | None:
        """The chosen method's classification, or None if no label is revealed."""
        if not self.revealed.count():
            return None
        return self._once("result", lambda: classify(self.data, self.revealed, self.chosen, **self.keywords))

    @property
    def key(self) -> str:
        """A digest of all that a picture of the study depends on."""
        settings = replace(self.settings, revised=False, search="", against=None)
        editing, pinned = self.editing, self.pinned
        past = editing and (
            identity(editing.original),
            editing.before and identity(editing.before),
            editing.summary,
        )
        about_graph = (
            identity(self.data),
            self.scene.key,
            self.share,
            past,
            [each.version for each in self.own_methods],
        )
        return digest_of(
            about_graph, settings, self.classes, self.given, self.selected, pinned and pinned.key
        )

    def stops(self) -> tuple[float, ...]:
        """The values of θ on the slider."""
        return theta_steps(self.original, self.theta)

    def but(self, **settings: Any) -> "Study":
        return replace(self, settings=replace(self.settings, **settings))

    def at(self, theta: float, rate: int | None) -> "Study":
        """The study with the sliders at other values."""
        return self.but(theta=theta, **({} if rate is None else {self.share: rate}))

    def by(self, method: str) -> "Study":
        return self if method == self.method else replace(self, settings=self.settings.choosing(method))

    def turned(self, value: float | None) -> "Study":
        """The study with another `value`."""
        return self.but(**{self.dial_setting: value})

    def on(self, data: Graph) -> "Study":
        """The same labels and settings on an earlier state of this graph."""
        return replace(self, data=data, selected=(), pinned=None)

    def beside(self, other: "Study") -> "Study":
        """`other`, with the selection that makes a large graph show the same part of it."""
        if not self.large:
            return other
        centre = other.data.nodes.get_indexer(self.data.nodes[list(self.selected)])
        return replace(other, selected=tuple(centre[centre >= 0].tolist()))

    def hiding(self, node: int) -> "Study":
        """The study as it would be if the user hid this node's label."""
        return replace(self, given={**self.given, self.data.nodes[node]: None})

    def _once(self, name: str, compute: Callable[[], T]) -> T:
        # Before Python 3.12, `cached_property` would make all tabs take turns, under one lock.
        if name not in self._kept:
            self._kept[name] = compute()
        return self._kept[name]


def _with(labels: pd.Series, changes: Mapping[str, str | None]) -> pd.Series:
    """`labels` with the changes made to those of its nodes that have one."""
    values = labels.to_numpy(dtype=object, copy=True)
    for place, label in zip(labels.index.get_indexer(list(changes)), changes.values(), strict=True):
        if place >= 0:
            values[place] = label
    return pd.Series(values, index=labels.index, dtype=object, name=labels.name)


def is_partial(graph: Graph) -> bool:
    """Whether the labels are a sample to classify from, and not nearly the whole truth to experiment with."""
    return not len(graph) or bool(graph.labels.notna().mean() < 0.9)


def has_rate_slider(study: Study) -> bool:
    """Someone with few labels wants them all used, unless the settings say otherwise."""
    return study.rate is not None and (study.rate < 100 or not is_partial(study.original))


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
