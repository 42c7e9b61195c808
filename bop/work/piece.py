"""A piece of work that is open, with its history. Each method gives a new piece, and changes nothing."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from bop.io.read import ReadError, Reading
from bop.work.changes import Changes
from bop.work.model import Edits, OwnLabels, Pinned, Source, Work
from bop.work.store import Snapshot


@dataclass(frozen=True)
class Piece:
    """The `work` as it now is, and the way back from it.

    Attributes
    ----------
    earlier : the edits to which Undo goes back, the latest last
    other_labels : a source for each label file that the work has had before
    reading : what an upload's files give
    saved, link : the snapshot that the store has of it, and the settings that it has for reopening that
    steps : by how many `earlier` has grown since that snapshot
    lent : the work as a step of the lesson gave it, which needs no saving while it is unchanged
    """

    work: Work
    earlier: tuple[Edits, ...] = ()
    other_labels: tuple[Source, ...] = ()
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
        now = replace(self.work.edits.changes, places={})
        others = (each.changes for each in reversed(self.earlier) if replace(each.changes, places={}) != now)
        return next(others, Changes())

    def classes(self, own: list[Any]) -> list[Any]:
        """The order of colours: the graph's `own` classes, then those that some node was given.

        A class keeps its place for as long as it has a node, and one that is renamed hands its place on.
        """
        order: list[str | None] = []
        for edits in (*self.earlier, self.work.edits):
            present = dict.fromkeys(edits.labels.values())
            new = iter([name for name in present if name is not None and name not in order])
            order = [name for each in order if (name := each if each in present else next(new, None))]
            order += new
        pinned = renamed(self.work.pinned.labels, self.work.edits.renames).values()
        names = [*(self.work.edits.renames.get(name, name) for name in own), *order, *pinned]
        return [name for name in dict.fromkeys(names) if name is not None]

    def after(self, edits: Edits) -> "Piece":
        """With these edits in place of the present ones, as one step that can be undone."""
        if edits == self.work.edits:
            return self
        work, earlier = replace(self.work, edits=edits), (*self.earlier, self.work.edits)
        return replace(self, work=work, earlier=earlier, steps=self.steps + 1)

    def editing(self, **parts: Any) -> "Piece":
        """The same for some of the edits' fields."""
        return self.after(replace(self.work.edits, **parts))

    def giving(self, nodes: Iterable[str], label: str | None) -> "Piece":
        return self.editing(labels=self.work.edits.labels | dict.fromkeys(nodes, label))

    def forgetting(self, nodes: Collection[str]) -> "Piece":
        """Without what was set by hand for these nodes, which then have their files' labels."""
        labels = self.work.edits.labels
        return self.editing(labels={node: label for node, label in labels.items() if node not in nodes})

    def renaming(self, old: str, new: str, own: list[Any]) -> "Piece":
        """Rename a class, which may be one of the graph's `own`."""
        edits, pinned = self.work.edits, self.work.pinned
        now = {name: edits.renames.get(name, name) for name in own}
        renames = {name: each for name, each in renamed(now, {old: new}).items() if name != each}
        piece = self._with_pin(pinned if old in now.values() else _renamed_pin(pinned, {old: new}))
        return piece.editing(labels=renamed(edits.labels, {old: new}), renames=renames)

    def reset(self) -> "Piece":
        return self.after(Edits())

    def pinning(self, pinned: bool) -> "Piece":
        edits = self.work.edits
        first_names = {now: name for name, now in edits.renames.items()}
        return self._with_pin(
            Pinned(renamed(edits.labels, first_names), edits.changes) if pinned else Pinned()
        )

    def _with_pin(self, pinned: Pinned) -> "Piece":
        return replace(self, work=replace(self.work, pinned=pinned))

    def undone(self) -> "Piece":
        """The source and the pinned view stay as they are."""
        if not self.earlier:
            return self
        now, then, pinned = self.work.edits, self.earlier[-1], self.work.pinned
        # If the step renamed a class of the user's own making, the pinned view goes back to the old name too.
        back = {
            str(name): str(then.labels[node]) for node, name in now.labels.items() if then.labels.get(node)
        }
        back = {name: old for name, old in back.items() if name not in then.labels.values()}
        was_renamed = now.renames == then.renames and renamed(now.labels, back) == then.labels
        work = Work(self.work.source, then, _renamed_pin(pinned, back) if was_renamed else pinned)
        return replace(self, work=work, earlier=self.earlier[:-1], steps=self.steps - 1)


def renamed(labels: OwnLabels, names: dict[str, str]) -> OwnLabels:
    return {node: name and names.get(name, name) for node, name in labels.items()}


def _renamed_pin(pinned: Pinned, names: dict[str, str]) -> Pinned:
    return replace(pinned, labels=renamed(pinned.labels, names))
