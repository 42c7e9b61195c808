"""Which column or edge attribute is the weight, and whether it grows with closeness or with distance."""

import math
from collections.abc import Container

import numpy as np

from bop.io import words
from bop.io.guesses import Verdict
from bop.io.roles.column import Column, Kind
from bop.io.roles.evidence import ForWeight
from bop.support.phrases import shown

_TICKS = ("1", "x", "yes", "y", "true")


def judge_weight(
    columns: dict[str, Column], leading: Container[str] = (), all_pairs: bool = False
) -> Verdict:
    """False stands for no weight. `leading` are the columns that stand before an end of the edges.

    With `all_pairs` the table has a row for every pair of nodes, so a flag tells which of them are tied.
    """
    scored = {name: _score(column, name in leading) for name, column in columns.items()}
    if all_pairs:
        for name in filter(lambda name: marks_ties(columns[name]), columns):
            scored[name] = max(scored[name] or ForWeight.NO_WEIGHT, ForWeight.MARKS_TIES_AMONG_ALL_PAIRS)
    scores = {name: score for name, score in scored.items() if score is not None}
    verdict = Verdict.of({False: ForWeight.NO_WEIGHT, **scores}, ForWeight.MARGIN)
    odd = columns.get(verdict.best or verdict.rival)
    if odd is not None and False in (verdict.best, verdict.rival):
        return Verdict(verdict.best, verdict.rival, f"{shown(odd.name)} may hold {_suspicion(odd)}")
    return verdict


def marks_ties(column: Column) -> bool:
    """Whether a column is all yes or no, or ticks and blanks, and is not named as other than a tie."""
    yes_or_no = len(column.values) == 2 and (column.binary or column.kind is Kind.FLAG) and column.filled == 1
    other = column.kind is Kind.SPLIT or column.ends_with(words.NOT_WEIGHT)
    return (yes_or_no or _is_ticked(column)) and not other


def _is_ticked(column: Column) -> bool:
    """Whether some rows have a tick, and too many have nothing for those to be slips."""
    if column.cells.dtype != object or len(column.values) != 1 or min(column.values).lower() not in _TICKS:
        return False
    blank = np.isin(column.cells, ("", "NA"))
    return bool(blank.sum() >= max(3, 0.2 * len(blank)))


def is_distance(column: Column) -> bool:
    """Whether the name says that more is farther. 'inverse_distance' and 'length score' do not."""
    return column.says(words.DISTANCE) and not column.says(f"{words.WEIGHT}|inv|inverse")


def _score(column: Column, leading: bool) -> float | None:
    if words.key(column.name) == "weight":
        return ForWeight.NAMED_WEIGHT  # If it is not numbers, the file is at fault and is refused.
    if not column.numeric:
        return None
    if column.kind in (Kind.ROW_NUMBER, Kind.IDENTIFIER, Kind.SPLIT, Kind.FLAG):
        return None
    if words.is_one_of(words.WEIGHT, column.name):
        return ForWeight.NAMED_LIKE_WEIGHT - words.rank(words.WEIGHT, column.name)
    if (column.ends_with(words.NOT_WEIGHT) or column.says(words.REFERENCE)) and not column.says(words.WEIGHT):
        return None
    if column.kind is Kind.TIME and not column.says(words.WEIGHT):
        # A bare 'time' of small numbers in no order may be how long an edge takes.
        stamped = column.rising or column.integers is None or column.integers.max() > 1500
        return None if stamped or not column.says("time") else ForWeight.LIKELY_TIME_OR_ID
    if column.says(words.WEIGHT):
        overall = column.says("weight|combined|total|final|overall")
        return ForWeight.WEIGHT_WORD_IN_NAME + ForWeight.OVERALL_BONUS * overall
    if column.says(words.SIGNIFICANCE) or column.values == {"0"}:
        return ForWeight.NO_STRENGTH
    if leading and column.like_clock:
        return ForWeight.LIKELY_TIME_OR_ID
    if column.unnamed and column.by_day and column.like_clock and _runs_like_a_log(column):
        return ForWeight.MAYBE_COUNTER
    if column.binary and len(column.values) == 2:
        return ForWeight.MAYBE_FLAG
    if column.integers is not None and len(column.sample) >= 4:
        return _score_whole(column, leading)
    return ForWeight.DISTANCE if is_distance(column) else ForWeight.PLAIN_NUMBERS


def _runs_like_a_log(column: Column) -> bool:
    """Whether times of day come in their order, or are too many for none to have 60 minutes by chance."""
    times = [float(cell) for cell in column.sample[:200]]
    return (len(set(times)) >= 3 and times == sorted(times)) or len(
        {time % 1 // 0.01 for time in times}
    ) >= 15


def _score_whole(column: Column, leading: bool) -> float | None:
    """Whole numbers under a name that says nothing may be counts, but also times or ids."""
    count = len(column.values)
    if leading and column.serial:
        return None
    if leading and column.unique and column.name == "X":
        return None
    if (column.like_years and count > 1) or (column.rising and column.within(1000, math.inf)):
        return ForWeight.LIKELY_TIME_OR_ID
    if is_distance(column):
        return ForWeight.DISTANCE
    if leading and (column.rising or (column.unique and count >= 12)):
        return ForWeight.LIKELY_TIME_OR_ID
    if column.rising and count >= 12:
        return ForWeight.LIKELY_TIME_OR_ID if column.counts_rows else ForWeight.MAYBE_COUNTER
    if leading and (column.unique or column.unnamed):
        return ForWeight.MAYBE_COUNTER
    return ForWeight.PLAIN_NUMBERS


def _suspicion(column: Column) -> str:
    if column.says(words.SIGNIFICANCE):
        return "p-values, of which smaller ones are stronger"
    if column.kind is Kind.TIME:
        return "the moments of the edges, or how long they take"
    return "a flag and not a strength" if column.binary else "times or ids and not strengths"
