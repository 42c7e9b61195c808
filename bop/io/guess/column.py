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
from bop.io.guess.evidence import Rows, Seen
from bop.support.limits import MAX_NODES

_MOST_VALUES = 20_000
_YEARS, _LARGEST_RATING = (1900, 2100), 10
_FEWEST_UNPADDED_TIMES = 10
_ROW_NUMBER_PLACES = 3  # Row numbers stand among the first columns.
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
_WHOLE, _NUMBERED = re.compile(r"-?\d{1,18}(?:\.0+)?"), re.compile(r"\D*\d{1,18}")
_YES_OR_NO = {cell for cell in words.YES | words.NO if cell.isalpha()} - {"x"}
_SPLITS = {"train", "training", "test", "testing", "val", "valid", "validation", "dev", "holdout", "eval"}
_UNSPLIT = {"none", "unused", "unlabeled", "unlabelled", "other"}
_NO_VALUE = {"", "?", *words.NOT_AVAILABLE, *ERRORS}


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
    """Cells as text, or a matrix's weights as floats. `place` counts from 0.

    Only `rising` and `counts_rows` depend on the order of the rows.
    """

    name: str
    cells: np.ndarray
    place: int = 0

    @cached_property
    def tally(self) -> pd.Series:
        """How often each cell occurs. Of a very long list of edges, rows from all over it are enough."""
        step = 1 if len(self.cells) <= MAX_NODES else len(self.cells) // Seen.ROWS_FOR_NODES
        codes, found = pd.factorize(self.cells[::step], use_na_sentinel=False)
        return pd.Series(np.bincount(codes), pd.Index(found, dtype=found.dtype))

    @cached_property
    def _known(self) -> pd.Series:
        """`tally` without missing values. Very many values are sampled by hash, whatever the rows' order."""
        known = self.tally[~self._is_missing]
        if len(known) <= Seen.CELLS:
            return known
        hashes = pd.util.hash_array(known.index.to_numpy(), categorize=False)
        return known.iloc[np.argsort(hashes)[:_MOST_VALUES]]

    @cached_property
    def _is_missing(self) -> np.ndarray:
        return self.tally.index.isin(_NO_VALUE)

    @cached_property
    def sample(self) -> list[str]:
        """Some of the different values, as they are spelt."""
        return list(map(str, self._known.index[: Seen.CELLS]))

    @cached_property
    def values(self) -> set[str]:
        """The different values, with 2.0 as 2."""
        return {str(cell).removesuffix(".0") for cell in self._known.index.tolist()}

    @cached_property
    def count(self) -> int:
        """The number of cells that are not missing."""
        return int(self.tally.to_numpy()[~self._is_missing].sum())

    @cached_property
    def distinct(self) -> int:
        """The number of different values other than '' and '?'. 'NA' counts, since it may be a name."""
        return len(self.tally) - int(self.tally.index[self._is_missing].isin(("", "?")).sum())

    @cached_property
    def filled(self) -> float:
        """The share of cells that are not empty."""
        return 1 - self.tally.get("", 0) / max(self.tally.sum(), 1)

    @property
    def unique(self) -> bool:
        return self.count == (~self._is_missing).sum()

    @cached_property
    def numeric(self) -> bool:
        """Whether most cells are numbers. The others are then faults, which reading them will name."""
        counts = self._known.to_numpy()[: Seen.CELLS]
        numbers = [is_number(cell) or cell.lower().lstrip("+-") == "inf" for cell in self.sample]
        return bool(2 * counts[numbers].sum() >= counts.sum() > 0)

    @cached_property
    def integers(self) -> np.ndarray | None:
        """The sample as numbers, if all are whole."""
        if not self.is_spelt(_WHOLE):
            return None
        return np.array([int(cell.partition(".")[0]) for cell in self.sample])

    @cached_property
    def binary(self) -> bool:
        return bool(self.sample) and set(self.sample) <= {"0", "0.0", "1", "1.0", *words.TRUE, *words.FALSE}

    @cached_property
    def rising(self) -> bool:
        """Whether whole numbers never fall and do not all agree, as in a log that is sorted by time."""
        numbers = pd.to_numeric(pd.Series(self.cells[:: 1 + len(self.cells) // Seen.ROWS]), errors="coerce")
        return (
            self.integers is not None and numbers.dropna().is_monotonic_increasing and numbers.nunique() > 1
        )

    @cached_property
    def counts_rows(self) -> bool:
        first = self.cells[: Seen.ROWS].tolist()
        return any(first == [str(at + start) for at in range(len(first))] for start in (0, 1))

    @cached_property
    def serial(self) -> bool:
        """Whether the rows have consecutive numbers, in any order and perhaps behind letters, as in 'E07'."""
        if len(self.tally) < max(self.tally.sum(), Rows.FEW - 1) or not self.is_spelt(_NUMBERED):
            return False
        numbers = {int(re.sub(r"\D", "", cell)) for cell in self.sample}
        return len(numbers) == len(self.sample) and max(numbers) - min(numbers) < len(self.cells)

    @property
    def numbers_rows(self) -> bool:
        """Whether these are the numbers of the rows, from 0 or 1, in any order."""
        return self.serial and self.within(0, len(self.cells))

    def is_spelt(self, pattern: re.Pattern[str]) -> bool:
        return bool(self.sample) and all(map(pattern.fullmatch, self.sample))

    def within(self, low: float, high: float) -> bool:
        """Whether these are whole numbers from `low` to `high`."""
        return self.integers is not None and bool(low <= self.integers.min() and self.integers.max() <= high)

    @property
    def like_years(self) -> bool:
        return self.within(*_YEARS)

    @property
    def small(self) -> bool:
        """Whether these are a few small numbers, as ratings and most whole weights are."""
        return self.within(-np.inf, _LARGEST_RATING)

    @property
    def dated(self) -> bool:
        """Whether the cells are spelt as dates or times of day, which no plain number is."""
        return self.is_spelt(_DATE)

    @property
    def like_clock(self) -> bool:
        """Whether these may be times of day without a colon, such as 0915 or 9.15."""
        padded = any(re.match(r"0\d", cell) for cell in self.sample)
        amounts = all(cell.endswith((".00", ".25", ".50")) for cell in self.sample)
        telling = self.count >= _FEWEST_UNPADDED_TIMES or self.by_day
        return self.is_spelt(_BARE_CLOCK) and (padded or (telling and not amounts))

    @property
    def by_day(self) -> bool:
        """Whether all values read as times from 6.00 to 23.59, such as 9.15, which weights seldom all do."""
        return len(self.sample) > 1 and self.is_spelt(_DAYTIME)

    @property
    def unnamed(self) -> bool:
        return words.is_unnamed(self.name)

    def says(self, vocabulary: str) -> bool:
        return words.says(vocabulary, self.name)

    def ends_with(self, vocabulary: str) -> bool:
        return words.ends_with(vocabulary, self.name)

    @cached_property
    def kind(self) -> Kind:
        """What the column holds.

        Values that are plainly dates or a split decide first, since a name can mislead: 'start' may hold
        stations or dates. Then the name decides, and then the other values.
        """
        if not self.sample:
            return Kind.EMPTY
        if self.dated or self.is_spelt(_STAMP):
            return Kind.TIME
        values = {cell.lower().removesuffix(".0") for cell in self.sample}
        if values & _SPLITS and values <= _SPLITS | _UNSPLIT:
            return Kind.SPLIT
        return self._kind_by_name(len(values)) or self._kind_by_values(values)

    def _kind_by_name(self, distinct: int) -> Kind | None:
        if self.says(words.SPLIT) and (self.binary or self.ends_with("fold|split")) and distinct <= Rows.MANY:
            return Kind.SPLIT
        leads = self.place < _ROW_NUMBER_PLACES and words.heads_rows(self.name)
        if leads and self.unique and self.integers is not None:
            return Kind.ROW_NUMBER
        timed = self.ends_with(words.TIME) or self.says(words.DATE)
        if timed and self.numeric and not self.says(words.DISTANCE):
            return Kind.TIME
        return Kind.IDENTIFIER if self.ends_with(words.IDENTIFIER) else None

    def _kind_by_values(self, values: set[str]) -> Kind:
        if len(values) == 1 and self.count > 1:
            return Kind.CONSTANT
        if (len(values) == 2 and values <= _YES_OR_NO) or (self.binary and self.says(words.FLAG)):
            return Kind.FLAG
        if self.integers is not None:
            return Kind.WHOLE
        fractions = any(is_number(cell) and not cell.lstrip("-").isdigit() for cell in values)
        return Kind.MEASURE if self.numeric and fractions else Kind.TEXT

    def overlap(self, other: "Column") -> float:
        """The share of the two columns' values that both hold."""
        return len(self.values & other.values) / max(len(self.values | other.values), 1)


def examined(columns: Mapping[str, np.ndarray]) -> dict[str, Column]:
    return {name: Column(name, cells, place) for place, (name, cells) in enumerate(columns.items())}


def number_share(cells: np.ndarray) -> float:
    """The share of numbers among the first cells that are not empty."""
    filled = cells[cells != ""][: Seen.CELLS]
    return sum(map(is_number, filled)) / max(len(filled), 1)
