"""What the user does by hand to one graph, with its history: labels, class names and changes to the graph."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import pandas as pd

from bop.graph import Graph
from bop.work.changes import Changes
from bop.work.model import File, Labels, Pinned, Work
from bop.work.store import Entry, Snapshot

_UNDO_DEPTH = 200


class Step(NamedTuple):
    """A state to go back to. `back` has the earlier name of a class that the user made and then renamed."""

    labels: Labels
    renames: dict[str, str]
    changes: Changes
    back: dict[str, str]


@dataclass
class Edits:
    """One graph's edits. Its dictionaries are replaced, never changed, so that history can share them.

    `current` maps a node to its class, or to None if it is hidden. `renames` has new names for the graph's
    own classes. `saved` is the snapshot that they were last saved as, or opened from. `upload` has the files
    and options of an uploaded graph, which stay with its edits when another is uploaded.
    """

    current: Labels = field(default_factory=dict)
    renames: dict[str, str] = field(default_factory=dict)
    changes: Changes = field(default_factory=Changes)
    pinned: Pinned = field(default_factory=Pinned)
    earlier: list[Step] = field(default_factory=list)
    saved: Snapshot | None = None
    upload: tuple[dict[str, File], dict[str, Any]] = field(default_factory=lambda: ({}, {}))
    link: dict[str, str] = field(default_factory=dict)  # The settings that the store has for them
    offer: tuple[Entry | None, tuple] | None = None  # Later work to offer while `made` stays this
    _order: list[str | None] = field(default_factory=list)

    @classmethod
    def of(cls, work: Work) -> "Edits":
        return cls(work.labels, work.renames, work.changes, work.pinned)

    @property
    def made(self) -> tuple[Labels, dict[str, str], Changes]:
        """All that Undo and Reset cover."""
        return self.current, self.renames, self.changes

    @property
    def before(self) -> Changes:
        """The changes as they were before the last one that did more than move a node."""
        now = replace(self.changes, places={})
        others = (step.changes for step in reversed(self.earlier) if replace(step.changes, places={}) != now)
        return next(others, Changes())

    def give(self, nodes: Iterable[str], label: str | None) -> None:
        self.become(self.current | dict.fromkeys(nodes, label), self.renames)

    def rename(self, old: str, new: str, own: list[Any]) -> None:
        """Rename a class, which may be one of the graph's `own`. It keeps its colour."""
        back = {} if old in self._names(own).values() else {new: old}
        renames = {name: new if now == old else now for name, now in self._names(own).items()}
        self._order = [new if name == old else name for name in self._order]
        kept = {name: now for name, now in renames.items() if name != now}
        self.become(renamed(self.current, {old: new}), kept, back=back)
        if back:
            self._rename_pinned({old: new})

    def change(self, changes: Changes) -> None:
        self.become(self.current, self.renames, changes)

    def pin(self) -> None:
        first_names = {now: name for name, now in self.renames.items()}
        self.pinned = Pinned(renamed(self.current, first_names), self.changes)

    def reset(self) -> None:
        self.become({}, {}, Changes())

    def undo(self) -> None:
        if self.earlier:
            self.current, self.renames, self.changes, back = self.earlier.pop()
            self._rename_pinned(back)

    def become(
        self,
        labels: Labels,
        renames: dict[str, str],
        changes: Changes | None = None,
        back: dict[str, str] | None = None,
    ) -> None:
        """Take one step that can be undone. Without `changes`, the graph stays as it is."""
        made = labels, renames, self.changes if changes is None else changes
        if made != self.made:
            self.earlier = [*self.earlier[-_UNDO_DEPTH:], Step(*self.made, back or {})]
            self.current, self.renames, self.changes = made

    def classes(self, own: list[Any]) -> list[Any]:
        """The order of colours: the graph's `own` classes, then those that some node was given."""
        given = dict.fromkeys([*self.current.values(), *renamed(self.pinned.labels, self.renames).values()])
        self._order = [name for name in dict.fromkeys([*self._order, *given]) if name in given]
        return [
            name for name in dict.fromkeys([*self._names(own).values(), *self._order]) if name is not None
        ]

    def renamed(self, graph: Graph) -> Graph:
        if not self.renames:
            return graph
        names = [self.renames.get(name, name) for name in graph.labels]
        return graph.but(labels=pd.Series(names, graph.nodes, dtype=object, name="class"))

    def _names(self, own: list[Any]) -> dict[Any, Any]:
        return {name: self.renames.get(name, name) for name in own}

    def _rename_pinned(self, names: dict[str, str]) -> None:
        self.pinned = replace(self.pinned, labels=renamed(self.pinned.labels, names))


def renamed(labels: Labels, names: dict[str, str]) -> Labels:
    return {node: name and names.get(name, name) for node, name in labels.items()}
