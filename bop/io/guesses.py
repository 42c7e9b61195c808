"""What a reader had to guess, and the user's say over each guess."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from bop.errors import InputError
from bop.phrases import examples, shown


@dataclass(frozen=True)
class Choice:
    """One guess: its caption, the value in use, and each value that its keyword takes with a caption.

    `value` is None where the file is too ambiguous for a guess.
    """

    label: str
    value: Any
    options: dict[Any, str]


class ReadError(InputError):
    """A file was refused. `choices` and `preview` hold what had been understood by then."""

    def __init__(
        self, message: str, choices: Mapping[str, Choice] | None = None, preview: pd.DataFrame | None = None
    ) -> None:
        super().__init__(message)
        self.choices = dict(choices or {})
        self.preview = pd.DataFrame() if preview is None else preview


class Guesses:
    """The record of one reading: the keywords that the user set, the choices met and the notes."""

    def __init__(self, picks: Mapping[str, Any]) -> None:
        self.picks = {keyword: value for keyword, value in picks.items() if value is not None}
        self.choices: dict[str, Choice] = {}
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.preview = pd.DataFrame()
        self.in_label_file = False

    def _keyword(self, keyword: str) -> str:
        own = self.in_label_file and keyword in ("encoding", "separator", "header", "sheet")
        return f"label_{keyword}" if own else keyword

    def picked(self, keyword: str) -> Any:
        """What the user set, or None."""
        return self.picks.get(self._keyword(keyword))

    def choose(self, keyword: str, label: str, guess: Any, options: Mapping[Any, str]) -> Any:
        """The user's value for `keyword`, or else `guess`. Either way the choice is recorded."""
        given, own = self.picked(keyword), self._keyword(keyword)
        label = label if own == keyword else f"{label} (label file)"
        matches = [option for option in options if option == given]
        matches += [option for option in options if str(option).casefold() == str(given).casefold()]
        value = matches[0] if given is not None and matches else guess
        self.choices[own] = Choice(label, value, dict(options))
        if given is not None and not matches:
            raise InputError(f"For this file {own} can be {examples(options, 12)}, but not {shown(given)}.")
        return value

    def choose_column(self, keyword: str, label: str, guess: Any, columns: Iterable[str], none: str) -> Any:
        """A choice among `columns`, or False, which has the caption `none`."""
        return self.choose(keyword, label, guess, {False: none, **{name: name for name in columns}})

    def note(self, sentence: str) -> None:
        if self.in_label_file:
            sentence = f"Label file: {sentence[0].lower()}{sentence[1:]}"
        if sentence not in self.notes:
            self.notes.append(sentence)

    def show(self, columns: Mapping[str, Any]) -> None:
        """Keep the first rows of the graph file as the preview."""
        if not self.in_label_file:
            first = list(columns.items())[:30]
            self.preview = pd.DataFrame({name: [str(cell) for cell in cells[:10]] for name, cells in first})

    def refusal(self, error: InputError) -> ReadError:
        message = str(error)
        if self.in_label_file and "label file" not in message:
            message = f"Label file: {message[0].lower()}{message[1:]}"
        return ReadError(message, self.choices, self.preview)
