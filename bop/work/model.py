"""One piece of work: a graph, and what was given by hand."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from bop.catalogue.datasets import datasets
from bop.errors import InputError
from bop.io.read import Options
from bop.support.limits import MAX_NODES

ROLES = ("graph", "labels")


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
class Work:
    """Nothing in it is changed in place.

    Attributes
    ----------
    origin : a data set's name; 'planted' with its size, classes and imbalance; 'upload' with its file's
    digest;
        or 'draft', for files that do not give a graph yet
    files, options : an upload's files by role, and the guesses that the user overrode
    labels : each node's class, or None if its label is hidden
    renames : new names for the graph's own classes
    """

    origin: tuple
    files: dict[str, File] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    labels: dict[str, str | None] = field(default_factory=dict)
    renames: dict[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.files or self.labels or self.renames)

    @property
    def title(self) -> str:
        if self.files:
            return next(self.files[role].name for role in ROLES if role in self.files)
        return datasets()[self.origin[0]].title if self.origin[0] in datasets() else "Planted partition"

    def record(self) -> dict[str, Any]:
        """Everything but the files' contents, for JSON."""
        files = {role: {"name": file.name, "sha256": file.digest} for role, file in self.files.items()}
        return {**vars(self), "origin": list(self.origin), "files": files}

    @classmethod
    def of(cls, record: Any, contents: dict[str, File]) -> "Work":
        """The inverse of `record`, given the files by digest. A ValueError says what is wrong with it."""
        if not isinstance(record, dict):
            raise ValueError("it holds no record")
        parts = {key: record.get(key) for key in ("files", "options", "labels", "renames")}
        allowed = {"files": dict, "options": str | bool | int | list, "labels": str | None, "renames": str}
        checked: dict[str, Any] = {}
        for key, part in parts.items():
            if not isinstance(part, dict) or not all(
                isinstance(each, allowed[key]) for each in part.values()
            ):  # type: ignore[arg-type]
                raise ValueError(f"its {key} are not valid")
            checked[key] = part
        if not checked["options"].keys() <= Options.__annotations__.keys() - {"name"}:
            raise ValueError("it has a reading option that this version lacks")
        features = checked["options"].get("features", False)  # Text would name a file on this machine.
        if not isinstance(features, bool) and not (
            isinstance(features, list) and all(isinstance(name, str) for name in features)
        ):
            raise ValueError("its features are not valid")
        names = [*checked["labels"].values(), *checked["renames"].values()]
        if len(checked["labels"]) > 10 * MAX_NODES or not all(
            name is None or is_class_name(name) for name in names
        ):
            raise ValueError("its labels are not valid")
        files = {}
        for role, entry in checked.pop("files").items():
            if (
                role not in ROLES
                or not isinstance(entry.get("name"), str)
                or str(entry.get("sha256")) not in contents
            ):
                raise ValueError("a file in it is missing or changed")
            files[role] = File(entry["name"], contents[entry["sha256"]].content)
            vars(files[role]).update(digest=entry["sha256"])
        return cls(_origin(record.get("origin"), files), files, **checked)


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
        case [str(name)] if name in datasets() and not files:
            return tuple(words)
    raise ValueError("it is for a graph that this version does not have")
