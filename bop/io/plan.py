"""A plan, the guesses and choices that lead to it, and the refusal of a file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from bop.errors import InputError
from bop.support.doubts import for_python
from bop.support.phrases import shown

Plan = Mapping[str, Any]
"""Every decision about a file, under its keyword of `read_graph`. It is read-only, and plain JSON."""


@dataclass(frozen=True)
class Choice:
    """One decision: its caption, the value in use, and each value that its keyword takes with a caption.

    `value` is None where the file is too ambiguous for a guess. If the keyword takes a list, `value` is a
    tuple, and `items` has what it may hold, or is empty for the numbers of lines.
    """

    label: str
    value: Any
    options: dict[Any, str]
    items: dict[Any, str] | None = None

    @property
    def given(self) -> Any:
        """The value as a user would write it."""
        return list(self.value) if isinstance(self.value, tuple) else self.value


@dataclass(frozen=True)
class Verdict:
    """A guess. `doubt` is a warning that the `rival` may be meant, and `note` says what was assumed.

    `formerly` is what an earlier release guessed, if that was something else.
    """

    best: Any
    rival: Any = None
    doubt: str = ""
    note: str = ""
    formerly: Any = None

    @classmethod
    def of(cls, scores: Mapping[Any, float], margin: float = 1) -> "Verdict":
        """The highest score wins, and the first of equals. The next is its rival if within `margin`."""
        best, *others = sorted(scores, key=lambda option: -scores[option])
        return cls(best, others[0] if others and scores[best] - scores[others[0]] < margin else None)

    def explained(self, role: str) -> "Verdict":
        """The same, with a doubt if there is a rival for this role."""
        doubt = f"Took {shown(self.best)} as {role}, but {shown(self.rival)} fits as well."
        return Verdict(self.best, self.rival, doubt if self.rival else "")


class RowError(InputError):
    """The fault lies in one line, if its number is known. `remedy` has keywords that also get past it."""

    def __init__(self, message: str, line: Any = None, remedy: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.line, self.remedy = line, remedy


class ReadError(InputError):
    """A file was refused. `choices` and `preview` hold what had been understood by then.

    `cause` is the message without its advice, and each of `remedies` has keywords that get past it.
    """

    def __init__(
        self, message: str, choices: Mapping[str, Choice] | None = None, preview: pd.DataFrame | None = None
    ) -> None:
        super().__init__(message)
        self.cause, self.choices = message, dict(choices or {})
        self.preview = pd.DataFrame() if preview is None else preview
        self.node_preview = pd.DataFrame()
        self.remedies: list[dict[str, Any]] = []
        self.formerly: dict[str, Any] = {}

    def offer(self, remedies: list[dict[str, Any]]) -> None:
        self.remedies = remedies
        self.args = (self.sentence(),)

    def sentence(self, spell: Callable[[str, Any], str] = for_python) -> str:
        """The cause and the ways past it, with the keywords spelt for Python or by `spell`."""
        ways = [" ".join(spell(*item) for item in remedy.items()) for remedy in self.remedies]
        return f"{self.cause} To get past it, give {' or '.join(ways)}." if ways else self.cause
