"""Which column or edge attribute is the weight, and whether it grows with closeness or with distance."""

import math

import numpy as np

from bop.io import gephi, words
from bop.io.guess.column import Column, Kind
from bop.io.guess.evidence import ForWeight, Rows, Seen, Share
from bop.io.plan import Verdict
from bop.io.raw import RawGraph
from bop.support.phrases import shown

_SMALLEST_STAMP = 1000  # Rising numbers from here up are more likely times than strengths.
_DIFFERENT_MINUTES = 15  # Among this many fractions, one of .60 or more would be expected.
_LONGEST_DURATION = 1500
_NO_STRENGTHS = (Kind.ROW_NUMBER, Kind.IDENTIFIER, Kind.SPLIT, Kind.FLAG)


def judge_weight(columns: dict[str, Column], raw: RawGraph, as_before: bool) -> Verdict:
    """Choose the column of weights, or False for none.

    Rising numbers suggest times or a counter, but count only against a column without a name, so that sorting
    a file does not change its weights. Releases before 1.3.0 counted them against any column; where that
    gives another choice, it is the rival.
    """
    translated = None if as_before or words.find(words.WEIGHT, columns) else gephi.weight(columns)
    if translated and columns[translated].numeric:
        return Verdict(translated)
    # In a table of all pairs, a column of yes and no may say which of them are edges.
    all_pairs = any(map(marks_ties, columns.values())) and raw.lists_all_pairs()
    scores: dict[str | bool, float] = {False: ForWeight.NO_WEIGHT}
    by_order = dict(scores)
    for name, column in columns.items():
        by_order[name] = _score(column, name in raw.leading, all_pairs, formerly=True)
        if name not in raw.of_ends:
            scores[name] = _score(column, name in raw.leading, all_pairs, formerly=False)
    verdict, formerly = Verdict.of(scores, ForWeight.MARGIN), Verdict.of(by_order, ForWeight.MARGIN)
    best, rivals = verdict.best, [verdict.rival, formerly.best, formerly.rival]
    if best and columns[best].ends_with(f"{words.DRAWING}|{words.CLASS}"):
        rivals.append(False)
    rival = next((each for each in rivals if each != best and each in scores), None)
    doubt = "" if rival is None else _doubt(columns.get(best), columns.get(rival))
    return Verdict(best, rival, doubt, formerly=None if formerly.best == best else formerly.best)


def _doubt(best: Column | None, rival: Column | None) -> str:
    other = rival or best
    assert other is not None
    reason = "fits as well" if best and rival else f"may hold {_suspicion(other)}"
    return (
        f"Took {shown(best.name) if best else 'no column'} as the weight, but {shown(other.name)} {reason}."
    )


def judge_ticks(cells: np.ndarray, raw: RawGraph, weight_given: bool) -> bool:
    """Whether to read the weights as yes or no. If so, an empty cell means no edge and is not an error."""
    return marks_ties(Column("", cells)) and (weight_given or raw.lists_all_pairs())


def marks_ties(column: Column) -> bool:
    """Whether a column could say which rows are edges: it holds yes and no, or ticks and blanks.

    A name with another meaning, such as 'directed' or 'train', rules it out.
    """
    if not set(map(str, column.cells[: Rows.FEW])) <= words.YES | words.NO or column.cells.dtype != object:
        return False
    yes_or_no = len(column.values) == 2 and (column.binary or column.kind is Kind.FLAG) and column.filled == 1
    blanks = column.tally.sum() - column.count  # A few of these would be slips.
    ticked = len(column.values) == 1 and column.values <= words.YES
    ticked &= blanks >= max(3, Share.FEW * column.tally.sum())
    return (yes_or_no or ticked) and column.kind is not Kind.SPLIT and not column.ends_with(words.NOT_WEIGHT)


def is_distance(name: str) -> bool:
    """Whether the name says that more is farther. 'inverse_distance' and 'length score' do not."""
    return words.says(words.DISTANCE, name) and not words.says(f"{words.WEIGHT}|inv|inverse", name)


def _score(column: Column, leading: bool, all_pairs: bool, formerly: bool) -> float:
    score = _score_by_name(column)
    score = _score_by_values(column, leading, formerly) if score is None else score
    return max(score, ForWeight.MARKS_TIES_AMONG_ALL_PAIRS) if all_pairs and marks_ties(column) else score


def _score_by_name(column: Column) -> float | None:
    """None if the name and the kind leave it open."""
    if words.key(column.name) == "weight":
        return ForWeight.NAMED_WEIGHT  # If it is not numbers, the file is at fault and is refused.
    if not column.numeric or column.kind in _NO_STRENGTHS:
        return ForWeight.RULED_OUT
    if words.is_one_of(words.WEIGHT, column.name):
        return ForWeight.NAMED_LIKE_WEIGHT - words.rank(words.WEIGHT, column.name)
    if column.says(words.WEIGHT):
        overall = column.says("weight|combined|total|final|overall")
        return ForWeight.WEIGHT_WORD_IN_NAME + (ForWeight.OVERALL_BONUS if overall else 0)
    if column.ends_with(words.NOT_WEIGHT) or column.says(words.REFERENCE):
        return ForWeight.RULED_OUT
    if column.kind is Kind.TIME:
        # A bare 'time' of small numbers in no order may be how long an edge takes, which is worth a doubt.
        duration = column.says("time") and column.within(-math.inf, _LONGEST_DURATION) and not column.rising
        return ForWeight.LIKELY_TIME_OR_ID if duration else ForWeight.RULED_OUT
    return None


def _score_by_values(column: Column, leading: bool, formerly: bool) -> float:
    if column.says(words.SIGNIFICANCE) or column.values == {"0"}:
        return ForWeight.NO_STRENGTH
    if leading and column.like_clock:
        return ForWeight.LIKELY_TIME_OR_ID
    if column.unnamed and column.by_day and column.like_clock and _runs_like_a_log(column):
        return ForWeight.MAYBE_COUNTER
    if column.binary and len(column.values) == 2:
        return ForWeight.MAYBE_FLAG
    if column.integers is not None and column.count >= Rows.FEW - 1:
        return _score_whole(column, leading, formerly)
    return ForWeight.DISTANCE if is_distance(column.name) else ForWeight.PLAIN_NUMBERS


def _runs_like_a_log(column: Column) -> bool:
    """Whether values such as 9.15 and 14.05 are the times in a log, rather than weights.

    They are if they come in rising order, or if they have so many different decimals that true fractions
    would include one of .60 or more.
    """
    times = [float(cell) for cell in column.cells[: Seen.CELLS] if cell in column.sample]
    minutes = {cell[-2:] for cell in column.sample}
    return (len(set(times)) >= 3 and times == sorted(times)) or len(minutes) >= _DIFFERENT_MINUTES


def _score_whole(column: Column, leading: bool, formerly: bool) -> float:
    """Whole numbers under a name that says nothing may be counts, but also times or ids."""
    rising = (formerly or column.unnamed) and column.rising
    if leading and (column.serial or (column.unique and column.name == "X")):
        return ForWeight.RULED_OUT
    if (column.like_years and len(column.values) > 1) or (
        rising and column.within(_SMALLEST_STAMP, math.inf)
    ):
        return ForWeight.LIKELY_TIME_OR_ID
    if is_distance(column.name):
        return ForWeight.DISTANCE
    return _score_as_counter(column, leading, rising, column.counts_rows if formerly else column.numbers_rows)


def _score_as_counter(column: Column, leading: bool, rising: bool, numbers_rows: bool) -> float:
    many = len(column.values) >= Rows.ENOUGH
    if (leading and (rising or (column.unique and many))) or (many and numbers_rows):
        return ForWeight.LIKELY_TIME_OR_ID
    if (rising and many) or (leading and (column.unique or column.unnamed)):
        return ForWeight.MAYBE_COUNTER
    return ForWeight.PLAIN_NUMBERS


def _suspicion(column: Column) -> str:
    if column.ends_with(words.DRAWING):
        return "how the edges were drawn and not their strength"
    if column.ends_with(words.CLASS):
        return "classes and not strengths"
    if column.says(words.SIGNIFICANCE):
        return "p-values, of which smaller ones are stronger"
    if column.kind is Kind.TIME:
        return "the moments of the edges, or how long they take"
    return "a flag and not a strength" if column.binary else "times or ids and not strengths"
