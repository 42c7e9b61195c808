"""The evidence on one column, from its values and its name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np
import pandas as pd

from bop.io import words
from bop.io.cells import ERRORS, is_number

_SAMPLE = 2000
_CLOCK = (
    r"\[?(?:[A-Z][a-z]{2,8},? )?(?:\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?(?i:[ap]\.?m\.?|h|uhr))?"
    r"(?:Z| ?[-+]\d\d:?\d\d| [A-Z]{3,4})?|[012]?\dh[0-5]\d|[01]?\d(?:\.[0-5]\d)? ?(?i:[ap]\.?m\.?))\]?"
)
_BARE_CLOCK = re.compile(r"(?:[01]\d|2[0-3])(?:[0-5]\d){1,2}|(?:[01]?\d|2[0-3])(?:\.[0-5]\d){1,2}")
_DAYTIME = re.compile(r"(?:0?[6-9]|1\d|2[0-3])\.[0-5]\d")
_DATE = re.compile(
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|\d\d?[- ][A-Z][a-z]{2,8}[- ]\d{2,4})"
    rf"(?:[ T]\d\d?:\d\d.*)?|{_CLOCK}|(?:19|20)\d\d-[01]\d"
)
# Unix time in seconds or finer, from 1995 to 2033, or a date without its dashes.
_STAMP = re.compile(r"(?:[89]\d{8}|1\d{9})(?:\d{3}){0,3}(?:\.\d+)?|(?:19|20)\d\d(?:0\d|1[0-2])[0-3]\d")
_YES_NO = {"true", "false", "yes", "no", "t", "f", "y", "n"}
_SPLITS = {"train", "training", "test", "testing", "val", "valid", "validation", "dev", "holdout", "eval"}
_MISSING = {"", "?", "NA", "NaN", "nan", *ERRORS}


class Kind(Enum):
    EMPTY = "empty"
    ROW_NUMBER = "row numbers"
    TIME = "times"
    SPLIT = "a split into training and test nodes"
    FLAG = "a flag"
    IDENTIFIER = "ids"
    CONSTANT = "one value throughout"
    MEASURE = "a measure"
    WHOLE = "whole numbers"
    TEXT = "text"


@dataclass(frozen=True, eq=False)
class Column:
    """Cells as text, or a matrix's weights as floats. `place` counts from 0."""

    name: str
    cells: np.ndarray
    place: int = 0

    @cached_property
    def sample(self) -> list[str]:
        """Cells that are not missing, in their order, from all over a long column."""
        cells = self.cells[:: 1 + len(self.cells) // _SAMPLE].tolist()
        return [cell for cell in map(str, cells) if cell not in _MISSING]

    @cached_property
    def values(self) -> set[str]:
        """The distinct values, with 2.0 as 2; of a long column, those of its first and of scattered rows."""
        cells = {
            *self.cells[: 5 * _SAMPLE].tolist(),
            *self.cells[:: 1 + len(self.cells) // (5 * _SAMPLE)].tolist(),
        }
        return {str(cell).removesuffix(".0") for cell in cells} - _MISSING

    @cached_property
    def distinct(self) -> int:
        """The number of values in the whole column that name something, as even 'NA' may."""
        return len(set(pd.unique(self.cells).tolist()) - {"", "?"})

    @cached_property
    def filled(self) -> float:
        """The share of cells that are not empty."""
        return float((self.cells[: 5 * _SAMPLE] != "").mean()) if len(self.cells) else 0.0

    @cached_property
    def numeric(self) -> bool:
        """Whether most cells are numbers. The others are then faults, which reading them will name."""
        numbers = [is_number(cell) or cell.lower().lstrip("+-") == "inf" for cell in self.sample[:200]]
        return 2 * sum(numbers) >= len(numbers) > 0

    @cached_property
    def integers(self) -> np.ndarray | None:
        """The sample as numbers, if all are whole."""
        whole = all(re.fullmatch(r"-?\d{1,18}(?:\.0+)?", cell) for cell in self.sample)
        return (
            np.array([int(cell.partition(".")[0]) for cell in self.sample]) if whole and self.sample else None
        )

    @property
    def unique(self) -> bool:
        return len(set(self.sample)) == len(self.sample)

    @property
    def binary(self) -> bool:
        return bool(self.values) and {value.lower() for value in self.values} <= {"0", "1", "true", "false"}

    @property
    def rising(self) -> bool:
        """Whether whole numbers never fall and do not all agree, as in a log that is sorted by time."""
        values = self.integers
        return values is not None and values[0] < values[-1] and bool((np.diff(values) >= 0).all())

    @property
    def counts_rows(self) -> bool:
        first = self.cells[:_SAMPLE].tolist()
        return any(first == [str(at + start) for at in range(len(first))] for start in (0, 1))

    @property
    def serial(self) -> bool:
        """Whether each row has the next number, from any start and perhaps behind letters, as in 'E07'."""
        found = [re.fullmatch(r"\D*(\d{1,18})", str(cell)) for cell in self.cells[:_SAMPLE]]
        numbers = [int(match[1]) for match in found if match]
        return len(numbers) == len(found) >= 4 and bool((np.diff(numbers) == 1).all())

    def within(self, low: float, high: float) -> bool:
        """Whether these are whole numbers from `low` to `high`."""
        return self.integers is not None and bool(low <= self.integers.min() and self.integers.max() <= high)

    @property
    def like_years(self) -> bool:
        return self.within(1900, 2100)

    @property
    def dated(self) -> bool:
        """Whether the cells are spelt as dates or times of day, which no plain number is."""
        return bool(self.sample) and all(map(_DATE.fullmatch, self.sample[:200]))

    @property
    def like_clock(self) -> bool:
        """Whether these may be times of day without a colon, such as 0915 or 9.15."""
        first = self.sample[:200]
        padded = any(cell[0] == "0" and cell[1:2].isdigit() for cell in first)
        telling = padded or len(first) >= 10 or self.by_day
        quarters = all(cell.endswith((".00", ".25", ".50")) for cell in first)  # Amounts, and not minutes
        return telling and (padded or not quarters) and all(map(_BARE_CLOCK.fullmatch, first))

    @property
    def by_day(self) -> bool:
        """Whether all are like 9.15 or 14.05, from six to midnight, as even a few weights seldom are."""
        first = self.sample[:200]
        return len(set(first)) > 1 and all(map(_DAYTIME.fullmatch, first))

    @property
    def small(self) -> bool:
        """Whether these are a few small numbers, as ratings and most whole weights are."""
        return self.within(-np.inf, 10)

    @property
    def unnamed(self) -> bool:
        return re.fullmatch(r"column \d+|[VX]?\d+", self.name) is not None

    def says(self, vocabulary: str) -> bool:
        """Whether the name, or one of its words, is in the vocabulary."""
        return any(re.fullmatch(vocabulary, word) for word in (words.key(self.name), *words.parts(self.name)))

    def ends_with(self, vocabulary: str) -> bool:
        """Whether the last word of the name, which says what the column is, is in the vocabulary."""
        return any(
            re.fullmatch(vocabulary, word) for word in (words.key(self.name), *words.parts(self.name)[-1:])
        )

    @cached_property
    def kind(self) -> Kind:
        """Values outrank the name: 'start' may hold stations or dates, and 'partition' classes or a split."""
        if not self.sample:
            return Kind.EMPTY
        lower, first = {value.lower() for value in self.values}, self.sample[:200]
        if self.dated or all(map(_STAMP.fullmatch, first)):
            return Kind.TIME
        if lower & _SPLITS and lower <= _SPLITS | {"none", "unused", "unlabeled", "unlabelled", "other"}:
            return Kind.SPLIT
        if self.says(words.SPLIT) and (self.binary or self.ends_with("fold|split")) and len(lower) <= 20:
            return Kind.SPLIT
        if self.place < 3 and self.unique and self.integers is not None and words.heads_rows(self.name):
            return Kind.ROW_NUMBER
        timed = self.ends_with(words.TIME) or self.says(words.DATE)
        if self.numeric and timed and not self.says(words.DISTANCE):
            return Kind.TIME
        if self.ends_with(words.IDENTIFIER):
            return Kind.IDENTIFIER
        if len(lower) == 1 and len(self.sample) > 1:
            return Kind.CONSTANT
        if (len(lower) == 2 and lower <= _YES_NO) or (self.binary and self.says(words.FLAG)):
            return Kind.FLAG
        if self.integers is not None:
            return Kind.WHOLE
        fractions = any(
            is_number(cell) and not cell.removesuffix(".0").lstrip("-").isdigit() for cell in first
        )
        return Kind.MEASURE if self.numeric and fractions else Kind.TEXT

    def overlap(self, other: "Column") -> float:
        """The share of the two columns' values that both hold."""
        return len(self.values & other.values) / max(len(self.values | other.values), 1)


def examined(columns: Mapping[str, np.ndarray]) -> dict[str, Column]:
    return {name: Column(name, cells, place) for place, (name, cells) in enumerate(columns.items())}
