"""What a reader had to guess, and the user's say over each guess."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from bop.errors import InputError
from bop.support.doubts import Doubt, DoubtKind, as_warnings
from bop.support.phrases import examples, shown


@dataclass(frozen=True)
class Choice:
    """One guess: its caption, the value in use, and each value that its keyword takes with a caption.

    `value` is None where the file is too ambiguous for a guess.
    """

    label: str
    value: Any
    options: dict[Any, str]


@dataclass(frozen=True)
class Verdict:
    """The best reading and, if there is a doubt, the `rival` and the `reason` for which it may be meant."""

    best: Any
    rival: Any = None
    reason: str = ""

    @classmethod
    def of(cls, scores: Mapping[Any, float], margin: float = 1) -> "Verdict":
        """The highest score wins, and the first of equals. The next is its rival if within `margin`."""
        best, *others = sorted(scores, key=lambda option: -scores[option])
        return cls(best, others[0] if others and scores[best] - scores[others[0]] < margin else None)


class NamedFileError(InputError):
    """An error whose message already says that it is about the label file, or the feature file."""


class ReadError(InputError):
    """A file was refused. `choices` and `preview` hold what had been understood by then."""

    def __init__(
        self, message: str, choices: Mapping[str, Choice] | None = None, preview: pd.DataFrame | None = None
    ) -> None:
        super().__init__(message)
        self.choices = dict(choices or {})
        self.preview = pd.DataFrame() if preview is None else preview
        self.node_preview = pd.DataFrame()


class Guesses:
    """The record of one reading: the keywords that the user set, the choices met and the notes.

    `table_name` is what messages call the table of nodes, since a feature file is read as a label file is.
    """

    def __init__(self, picks: Mapping[str, Any], table_name: str = "label file") -> None:
        self.table_name = table_name
        self.picks = {keyword: value for keyword, value in picks.items() if value is not None}
        self.choices: dict[str, Choice] = {}
        self.notes: list[str] = []
        self.doubts: list[Doubt] = []
        self.preview, self.node_preview = pd.DataFrame(), pd.DataFrame()
        self.features: dict[str, int] = {}  # What the files offer, with the number of features in each.
        self.formerly: dict[str, Any] = {}  # See `Reading`.
        self.node_sheet: str | None = None  # A worksheet with classes, beside the one that was read.
        self.suffix = ""
        self.in_label_file = False
        self.class_by_position = False  # Whether the class column would have lost in another place.
        self.needs_classes = True  # A table of nodes that merely came with the edges need have none.

    def _keyword(self, keyword: str) -> str:
        own = self.in_label_file and keyword in ("encoding", "separator", "header", "sheet", "table")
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

    def decide_column(
        self, keyword: str, label: str, verdict: Verdict, columns: Iterable[str], none: str
    ) -> Any:
        """A verdict among `columns`, or False, which has the caption `none`."""
        options: dict[Any, str] = {False: none, **{name: name for name in columns}}
        return self.decide(keyword, label, verdict, options, f"the {label.lower()}")

    def decide(
        self, keyword: str, label: str, verdict: Verdict, options: Mapping[Any, str], role: str
    ) -> Any:
        """As `choose`, for the column that is to be `role`. A rival becomes a doubt, unless the
        user chose.
        """
        value = self.choose(keyword, label, verdict.best, options)
        if verdict.rival is not None:
            took = f"Took {shown(verdict.best) if verdict.best else 'no column'} as {role}"
            reason = verdict.reason or f"{shown(verdict.rival)} fits as well"
            self.doubt(f"{took}, but {reason}.", **{keyword: verdict.rival})
        return value

    def note(self, sentence: str) -> None:
        if (sentence := self._placed(sentence)) not in self.notes:
            self.notes.append(sentence)

    def doubt(self, sentence: str, **other: Any) -> None:
        """Warn, naming the keywords of the other reading. There is no doubt once the user has set one."""
        if any(self.picked(keyword) is not None for keyword in other):
            return
        other = {self._keyword(keyword): value for keyword, value in other.items()}
        taken = {keyword: self.choices[keyword].value for keyword in other}
        self.add_doubt(Doubt(self._placed(sentence), taken, other, DoubtKind.READING))

    def add_doubt(self, doubt: Doubt) -> None:
        if doubt not in self.doubts:
            self.doubts.append(doubt)

    @property
    def warnings(self) -> list[str]:
        return as_warnings(self.doubts)

    def show(self, columns: Mapping[str, Any], of_nodes: bool = False) -> None:
        """Keep the first rows of the edges, or of the nodes, as a preview. A wide table keeps both
        its ends.
        """
        kept = list(columns.items())
        kept = kept if len(kept) <= 30 else kept[:25] + kept[-5:]
        table = pd.DataFrame({name: [str(cell) for cell in cells[:10]] for name, cells in kept})
        if of_nodes or self.in_label_file:
            self.node_preview = table
        else:
            self.preview = table

    def _placed(self, sentence: str) -> str:
        if not self.in_label_file:
            return sentence
        return f"{self.table_name.capitalize()}: {sentence[0].lower()}{sentence[1:]}"

    def refusal(self, error: InputError) -> ReadError:
        message = str(error) if isinstance(error, NamedFileError) else self._placed(str(error))
        refusal = ReadError(message, self.choices, self.preview)
        refusal.node_preview = self.node_preview
        return refusal
