"""A piece of work that is open, with its history. Each method gives a new piece, and changes nothing."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from bop.io.read import ReadError, Reading
from bop.work.changes import Changes
from bop.work.model import OwnLabels, Pinned, Work
from bop.work.store import Snapshot


@dataclass(frozen=True)
class Piece:
    """The `work` as it now is, and the way back from it.

    Attributes
    ----------
    earlier : the states to which Undo takes the labels, class names and changes, the latest last
    other_labels : a state for each label file that the work has had before
    reading : what an upload's files give
    saved, link : the snapshot that the store has of it, and the settings that it has for reopening that
    steps : by how many `earlier` has grown since that snapshot
    lent : the work as a step of the lesson gave it, which needs no saving while it is unchanged
    """

    work: Work
    earlier: tuple[Work, ...] = ()
    other_labels: tuple[Work, ...] = ()
    reading: Reading | ReadError | None = field(default=None, compare=False)
    saved: Snapshot | None = None
    link: dict[str, str] = field(default_factory=dict)
    steps: int = 0
    lent: Work | None = None

    @property
    def is_saved(self) -> bool:
        if self.saved:
            return self.saved.work == self.work
        return self.work == self.lent if self.lent else not self.work

    @property
    def before(self) -> Changes:
        """The changes as they were before the last one that did more than move a node."""
        now = replace(self.work.changes, places={})
        others = (each.changes for each in reversed(self.earlier) if replace(each.changes, places={}) != now)
        return next(others, Changes())

    def classes(self, own: list[Any]) -> list[Any]:
        """The order of colours: the graph's `own` classes, then those that some node was given.

        A class keeps its place for as long as it has a node, and one that is renamed hands its place on.
        """
        order: list[str | None] = []
        for work in (*self.earlier, self.work):
            present = dict.fromkeys(work.labels.values())
            new = iter([name for name in present if name is not None and name not in order])
            order = [name for each in order if (name := each if each in present else next(new, None))]
            order += new
        pinned = renamed(self.work.pinned.labels, self.work.renames).values()
        names = [*(self.work.renames.get(name, name) for name in own), *order, *pinned]
        return [name for name in dict.fromkeys(names) if name is not None]

    def after(self, **parts: Any) -> "Piece":
        """With these parts of the work replaced, as one step that can be undone."""
        work = replace(self.work, **parts)
        if work.by_hand == self.work.by_hand:
            return replace(self, work=work)
        return replace(self, work=work, earlier=(*self.earlier, self.work), steps=self.steps + 1)

    def giving(self, nodes: Iterable[str], label: str | None) -> "Piece":
        return self.after(labels=self.work.labels | dict.fromkeys(nodes, label))

    def renaming(self, old: str, new: str, own: list[Any]) -> "Piece":
        """Rename a class, which may be one of the graph's `own`."""
        work, now = self.work, {name: self.work.renames.get(name, name) for name in own}
        renames = {name: each for name, each in renamed(now, {old: new}).items() if name != each}
        pinned = work.pinned if old in now.values() else _renamed_pin(work.pinned, {old: new})
        return self.after(labels=renamed(work.labels, {old: new}), renames=renames, pinned=pinned)

    def reset(self) -> "Piece":
        return self.after(labels={}, renames={}, changes=Changes())

    def pinning(self, pinned: bool) -> "Piece":
        first_names = {now: name for name, now in self.work.renames.items()}
        held = Pinned(renamed(self.work.labels, first_names), self.work.changes)
        return self.after(pinned=held if pinned else Pinned())

    def undone(self) -> "Piece":
        """The files, how they are read, and the pinned view stay as they are."""
        if not self.earlier:
            return self
        now, then = self.work, self.earlier[-1]
        # If the step renamed a class of the user's own making, the pinned view goes back to the old name too.
        back = {
            str(name): str(then.labels[node]) for node, name in now.labels.items() if then.labels.get(node)
        }
        back = {name: old for name, old in back.items() if name not in then.labels.values()}
        was_renamed = now.renames == then.renames and renamed(now.labels, back) == then.labels
        pinned = _renamed_pin(now.pinned, back) if was_renamed else now.pinned
        work = replace(then, files=now.files, options=now.options, pinned=pinned)
        return replace(self, work=work, earlier=self.earlier[:-1], steps=self.steps - 1)


def renamed(labels: OwnLabels, names: dict[str, str]) -> OwnLabels:
    return {node: name and names.get(name, name) for node, name in labels.items()}


def _renamed_pin(pinned: Pinned, names: dict[str, str]) -> Pinned:
    return replace(pinned, labels=renamed(pinned.labels, names))
