"""One piece of work: what was read, and what was done by hand."""

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from bop.catalogue.datasets import datasets
from bop.errors import InputError
from bop.io.read import Options
from bop.support.limits import MAX_NODES
from bop.work.changes import Changes

ROLES = ("graph", "labels")
DRAFT = ("draft",)
"""The origin of files that the reader has refused. They are kept so that its guesses can be corrected."""
OTHER_TITLES = {"planted": "Planted partition", "blank": "Blank canvas"}
"""The graphs that are neither a data set nor an upload."""

OwnLabels = dict[str, str | None]
"""The class that the user gave each node, or None where they hid its label."""


class WorkError(InputError):
    """Work cannot be saved or opened."""


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True)
class Pinned:
    """The hand labels and the changes of the pinned view. The graph's own classes have their first names."""

    labels: OwnLabels = field(default_factory=dict)
    changes: Changes = field(default_factory=Changes)

    def __bool__(self) -> bool:
        return bool(self.labels or self.changes)

    def following(self, name_of: Callable[[str], str]) -> "Pinned":
        return Pinned(_under_new_names(self.labels, name_of), self.changes.following(name_of))

    def record(self) -> dict[str, Any]:
        return {"labels": self.labels, "changes": self.changes.record()}

    @classmethod
    def of(cls, record: Any) -> "Pinned":
        if not isinstance(record, dict):
            raise ValueError("its pinned view is not valid")
        return cls(checked_labels(record.get("labels", {})), Changes.of(record.get("changes", {})))


@dataclass(frozen=True)
class Source:
    """What was read. Undo never touches it.

    Attributes
    ----------
    origin : a data set's name; 'blank'; 'planted' with its size, classes and imbalance; 'upload' with its
        file's digest; or `DRAFT`
    files, options : an upload's files by role, and the guesses that the user overrode
    plan : every decision with which the files gave the graph, so that no later guess can change it
    """

    origin: tuple
    files: dict[str, File] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    plan: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Edits:
    """What was done by hand: all that Undo and Reset cover.

    Attributes
    ----------
    labels : each node's class, or None if its label is hidden
    renames : new names for the graph's own classes
    changes : to the graph itself
    """

    labels: OwnLabels = field(default_factory=dict)
    renames: dict[str, str] = field(default_factory=dict)
    changes: Changes = field(default_factory=Changes)

    def __bool__(self) -> bool:
        return self != Edits()

    def following(self, name_of: Callable[[str], str]) -> "Edits":
        """The same edits to nodes that have other names."""
        labels = _under_new_names(self.labels, name_of)
        return replace(self, labels=labels, changes=self.changes.following(name_of))


@dataclass(frozen=True)
class Work:
    """Nothing in it is changed in place. `pinned` is from the moment when a view was pinned."""

    source: Source
    edits: Edits = field(default_factory=Edits)
    pinned: Pinned = field(default_factory=Pinned)

    def __bool__(self) -> bool:
        return bool(self.source.files or self.edits or self.pinned)

    @property
    def origin(self) -> tuple:
        return self.source.origin

    def following(self, name_of: Callable[[str], str]) -> "Work":
        """The same work on nodes that have other names."""
        return Work(self.source, self.edits.following(name_of), self.pinned.following(name_of))

    def with_changes(self, change: Callable[[Changes], Changes]) -> "Work":
        """With this function applied to the changes of the edits and of the pinned view."""
        edits, pinned = (replace(each, changes=change(each.changes)) for each in (self.edits, self.pinned))
        return replace(self, edits=edits, pinned=pinned)  # type: ignore[arg-type]

    @property
    def title(self) -> str:
        if files := self.source.files:
            return next(files[role].name for role in ROLES if role in files)
        return title_of(self.origin[0])

    def record(self) -> dict[str, Any]:
        """Everything but the files' contents, for JSON."""
        files = {role: {"name": each.name, "sha256": each.digest} for role, each in self.source.files.items()}
        source = vars(self.source) | {"origin": list(self.origin), "files": files, "plan_fits": True}
        edits = vars(self.edits) | {"changes": self.edits.changes.record()}
        return source | edits | {"pinned": self.pinned.record()}

    @classmethod
    def of(cls, record: Any, contents: dict[str, File]) -> "Work":
        """The inverse of `record`, given the files by digest. A ValueError says what is wrong with it.

        A record of format 1 has neither `changes` nor `pinned`, and none before format 3 has a `plan`.
        Release 1.3.0 could save the plan of other files or options, so only one marked `plan_fits` is taken.
        """
        if not isinstance(record, dict):
            raise ValueError("it holds no record")
        kinds: dict[str, Any] = {"files": dict, "labels": str | None, "renames": str}
        for key, kind in kinds.items():
            part = record.get(key)
            if not isinstance(part, dict) or not all(isinstance(each, kind) for each in part.values()):
                raise ValueError(f"its {key} are not valid")
        labels, renames = checked_labels(record["labels"]), record["renames"]
        checked_labels(renames)
        options = _checked_keywords(record.get("options"))
        plan = _checked_keywords(record.get("plan")) if record.get("plan_fits") else {}
        edits = Edits(labels, renames, Changes.of(record.get("changes", {})))
        pinned = Pinned.of(record.get("pinned", {}))
        files = {}
        for role, entry in record["files"].items():
            if (
                role not in ROLES
                or not isinstance(entry.get("name"), str)
                or str(entry.get("sha256")) not in contents
            ):
                raise ValueError("a file in it is missing or changed")
            files[role] = File(entry["name"], contents[entry["sha256"]].content)
            vars(files[role]).update(digest=entry["sha256"])
        return cls(Source(_origin(record.get("origin"), files), files, options, plan), edits, pinned)


def _checked_keywords(keywords: Any) -> dict[str, Any]:
    """Keywords of the reader from JSON, or a ValueError."""
    if not isinstance(keywords, dict):
        raise ValueError("its options are not valid")
    for value in keywords.values():
        if not all(isinstance(each, str | int) for each in (value if isinstance(value, list) else [value])):
            raise ValueError("its options are not valid")
    if not keywords.keys() <= Options.__annotations__.keys() - {"name"}:
        raise ValueError("it has a reading option that this version lacks")
    features = keywords.get("features", False)  # Text would name a file on this machine.
    if not isinstance(features, bool | list) or (isinstance(features, list) and int in map(type, features)):
        raise ValueError("its features are not valid")
    return keywords


def _under_new_names(labels: OwnLabels, name_of: Callable[[str], str]) -> OwnLabels:
    return {name_of(node): label for node, label in labels.items()}


def with_other_labels(earlier: Iterable[Source], now: Source) -> tuple[Source, ...]:
    """Of these earlier sources, the last one with each label file other than the present one."""
    last = {each.files["labels"]: each for each in earlier if "labels" in each.files}
    return tuple(each for file, each in last.items() if file != now.files.get("labels"))


def title_of(name: str) -> str:
    """What the graph of this name is called on screen."""
    return datasets()[name].title if name in datasets() else OTHER_TITLES.get(name, name)


def checked_labels(labels: Any) -> OwnLabels:
    """Labels from JSON, or a ValueError."""
    if not isinstance(labels, dict) or len(labels) > 10 * MAX_NODES:
        raise ValueError("its labels are not valid")
    if not all(name is None or (isinstance(name, str) and is_class_name(name)) for name in labels.values()):
        raise ValueError("its labels are not valid")
    return labels


def is_class_name(name: str) -> bool:
    """An empty class and '?' would read back from a label file as unknown."""
    return name.strip() not in ("", "?") and not any("\ud800" <= letter <= "\udfff" for letter in name)


def _origin(words: Any, files: dict[str, File]) -> tuple:
    match words:
        case ["upload", str(digest)] if "graph" in files and digest == files["graph"].digest:
            return tuple(words)
        case ["draft"] if files:
            return tuple(words)
        case ["planted", int(), int(), int()] if not files:
            return tuple(words)
        case [str(name)] if (name in datasets() or name == "blank") and not files:
            return tuple(words)
    raise ValueError("it is for a graph that this version does not have")
