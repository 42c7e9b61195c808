"""The files that this session has uploaded, and the guesses that the user has overridden."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from bop.io.read import Choice, LabelOptions, ReadError, Reading
from bop.work.archive import is_packed
from bop.work.model import File


@dataclass
class Upload:
    """Streamlit forgets an uploader's file on a page switch, so the bytes are kept here."""

    files: dict[str, File] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    previous: tuple[dict[str, File], dict[str, Any]] = field(default_factory=lambda: ({}, {}))
    packed: File | None = None  # A work file that has come in, for the page to open.
    revised: bool = False  # Whether a graph file has come in to which earlier work may be offered
    outcome: Reading | ReadError | None = None
    choices: dict[str, Choice] = field(default_factory=dict)
    received: Counter[str] = field(default_factory=Counter)

    @property
    def is_read(self) -> bool:
        return isinstance(self.outcome, Reading)

    def receive(self, role: str, file: File) -> None:
        """Take a graph or a label file. A new graph starts without labels; the last one gets its own back."""
        self.received[role] += 1
        if is_packed(file):
            self.packed = file
            return
        if role == "graph" and self.is_read:
            self.previous, self.files = (self.files, self.options), {}
        self.files = self.files | {role: file}
        self.revised |= role == "graph"
        self._forget(role)
        if role == "graph" and self.previous[0].get("graph") == file:
            self.files, self.options = self.previous[0] | self.files, self.previous[1]

    def start_over(self, files: dict[str, File], options: dict[str, Any]) -> None:
        self._forget("graph")
        self.files, self.options = dict(files), dict(options)

    def drop_labels(self) -> None:
        self.files.pop("labels", None)
        self._forget("labels")

    def override(self, **values: Any) -> None:
        """Set keywords of the reader. None gives one back to its guess."""
        self.options = {key: value for key, value in (self.options | values).items() if value is not None}
        self.outcome = None

    def _forget(self, role: str) -> None:
        kept = {} if role == "graph" else self.options
        self.options = {key: value for key, value in kept.items() if key not in LabelOptions.__annotations__}
        self.outcome, self.choices = None, {}
