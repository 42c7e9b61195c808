"""The labels and class names that the user gives by hand, with their history."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from bop.graph import Graph
from bop.support.limits import MAX_CLASSES
from bop.work.model import File, is_class_name
from bop.work.store import Entry, Snapshot

_URL_LENGTH = 3000
_UNDO_DEPTH = 200

Labels = dict[str, str | None]


@dataclass
class Edits:
    """One graph's edits. Its dictionaries are replaced, never changed, so that history can share them.

    `current` maps a node to its class, or to None if it is hidden. `renames` has new names for the graph's
    own classes. `saved` is the snapshot that they were last saved as, or opened from. `upload` has the files
    and options of an uploaded graph, which stay with its edits when another is uploaded.
    """

    current: Labels = field(default_factory=dict)
    renames: dict[str, str] = field(default_factory=dict)
    earlier: list[tuple[Labels, dict[str, str]]] = field(default_factory=list)
    saved: Snapshot | None = None
    upload: tuple[dict[str, File], dict[str, Any]] = field(default_factory=lambda: ({}, {}))
    link: dict[str, str] = field(default_factory=dict)  # The settings that the store has for them
    offer: tuple[Entry | None, Labels] | None = None  # Later work to offer while the labels stay these
    _order: list[str | None] = field(default_factory=list)

    def give(self, nodes: Iterable[str], label: str | None) -> None:
        self.become(self.current | dict.fromkeys(nodes, label), self.renames)

    def rename(self, old: str, new: str, own: list[Any]) -> None:
        """Rename a class, which may be one of the graph's `own`. It keeps its colour."""
        renames = {name: new if now == old else now for name, now in self._names(own).items()}
        self._order = [new if name == old else name for name in self._order]
        labels = {node: new if name == old else name for node, name in self.current.items()}
        self.become(labels, {name: now for name, now in renames.items() if name != now})

    def reset(self) -> None:
        self.become({}, {})

    def undo(self) -> None:
        if self.earlier:
            self.current, self.renames = self.earlier.pop()

    def become(self, labels: Labels, renames: dict[str, str]) -> None:
        if (labels, renames) != (self.current, self.renames):
            self.earlier = [*self.earlier[-_UNDO_DEPTH:], (self.current, self.renames)]
            self.current, self.renames = labels, renames

    def classes(self, own: list[Any]) -> list[Any]:
        """The order of colours: the graph's `own` classes, then those that some node was given."""
        given = dict.fromkeys(self.current.values())
        self._order = [name for name in dict.fromkeys([*self._order, *given]) if name in given]
        return [
            name for name in dict.fromkeys([*self._names(own).values(), *self._order]) if name is not None
        ]

    def renamed(self, graph: Graph) -> Graph:
        if not self.renames:
            return graph
        names = [self.renames.get(name, name) for name in graph.labels]
        return graph.but(labels=pd.Series(names, graph.nodes, dtype=object, name="class"))

    def for_link(self) -> str | None:
        """A few labels go into the link itself too, so that it works on any server."""
        if not self.current or self.renames or len(self.current) > _URL_LENGTH:
            return None
        text = json.dumps(self.current, separators=(",", ":"), ensure_ascii=False)
        return text if len(text) <= _URL_LENGTH else None

    def _names(self, own: list[Any]) -> dict[Any, Any]:
        return {name: self.renames.get(name, name) for name in own}


def from_link(text: str, graph: Graph) -> Labels | None:
    """The labels that a link spells out, or None if they do not fit the graph."""
    try:
        given = json.loads(text)
    except (ValueError, RecursionError):
        return None
    fits = isinstance(given, dict) and all(
        node in graph.nodes and (label is None or (isinstance(label, str) and is_class_name(label)))
        for node, label in given.items()
    )
    return given if fits and len({*given.values(), *graph.classes} - {None}) <= MAX_CLASSES else None
