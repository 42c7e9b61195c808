"""The files that this session has uploaded, and the guesses that the user has overridden."""

import io
from collections import Counter
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from bop.dashboard import parts
from bop.dashboard.state import sources
from bop.io.read import Choice, LabelOptions, ReadError, Reading, inspect_graph
from bop.support.cache import CACHE
from bop.support.progress import part
from bop.work.archive import is_packed
from bop.work.model import File


@dataclass
class Upload:
    """Streamlit forgets an uploader's file on a page switch, so the bytes are kept here."""

    files: dict[str, File] = field(default_factory=dict)
    options: dict[str, Any] = field(default_factory=dict)
    previous: tuple[dict[str, File], dict[str, Any]] = field(default_factory=lambda: ({}, {}))
    packed: File | None = None  # A work file that has come in, for the page to open.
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
        self._forget(role)
        if role == "graph" and self.previous[0].get("graph") == file:
            self.files, self.options = self.previous[0] | self.files, self.previous[1]

    def replace(self, files: dict[str, File], options: dict[str, Any]) -> None:
        self._forget("graph")
        self.files, self.options = dict(files), dict(options)

    def drop_labels(self) -> None:
        self.files.pop("labels", None)
        self._forget("labels")

    def override(self, **values: Any) -> None:
        """Set keywords of the reader. None gives one back to its guess."""
        self.options = {key: value for key, value in (self.options | values).items() if value is not None}
        self.outcome = None

    def guess_again(self) -> None:
        self._forget("graph")

    def read(self) -> Reading | ReadError:
        """What the files hold. A graph that is read becomes the current one; a failure changes nothing."""
        if self.outcome is None:
            files = {role: _named(file) for role, file in self.files.items()}
            key = (
                "reading",
                repr([(role, file.name, file.digest) for role, file in self.files.items()]),
                repr(self.options),
            )
            try:
                with part(0, 1, "Reading the file"), st.spinner("Reading the file"):
                    reading = CACHE.get(
                        key, lambda: inspect_graph(files["graph"], files.get("labels"), **self.options)
                    )
                    sources.adopt(reading.graph, self.files, self.options)
                    self.outcome, self.choices = reading, reading.choices
            except ReadError as error:
                # The earlier choices stay on offer, so that the one that failed can be taken back.
                self.outcome, self.choices = error.with_traceback(None), self.choices | error.choices
        return self.outcome

    def _forget(self, role: str) -> None:
        kept = {} if role == "graph" else self.options
        self.options = {key: value for key, value in kept.items() if key not in LabelOptions.__annotations__}
        self.outcome, self.choices = None, {}


def current() -> Upload:
    return st.session_state.setdefault("uploads", Upload())


def uploader(role: str, label: str, hint: str) -> None:
    upload = current()
    count = upload.received[role]
    key = f"file_{role}_{count}"  # Each box empties alone: the other may be mid-upload.

    def received() -> None:
        # A late message can still hold the file of a box that is gone.
        if upload.received[role] == count and (file := st.session_state.get(key)):
            upload.receive(role, File(file.name, file.getvalue()))

    st.file_uploader(label, key=key, on_change=received, help=hint)
    if role in upload.files:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/description: {parts.plain(upload.files[role].name)}")
            if role == "labels":
                st.button("Remove", type="tertiary", on_click=upload.drop_labels)


def guesses(keywords: list[str]) -> None:
    """A box for each of these guesses."""
    upload = current()
    columns = st.columns(2)
    for place, keyword in enumerate(keywords):
        choice = upload.choices[keyword]
        value, change = upload.options.get(keyword, choice.value), partial(_override, keyword)
        columns[place % 2].selectbox(
            parts.plain(choice.label),
            placeholder="Choose",
            **parts.box(f"guess_{keyword}", choice.options, value, change),
        )


def switch(keyword: str, label: str, hint: str) -> None:
    on = bool(current().options.get(keyword))
    st.toggle(label, on, help=hint, **parts.showing(f"switch_{keyword}", on, partial(_override, keyword)))


def _override(keyword: str, value: Any) -> None:
    current().override(**{keyword: value})


def _named(file: File) -> io.BytesIO:
    stream = io.BytesIO(file.content)
    stream.name = file.name
    return stream
