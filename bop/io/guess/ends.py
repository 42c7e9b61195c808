"""Which two columns hold the ends of the edges."""

import math
from itertools import combinations

import numpy as np

from bop.io import words
from bop.io.cells import is_number, text_array, without_exponent
from bop.io.guess.column import Column, Kind, examined, number_share
from bop.io.guess.evidence import AgainstEnd, ForEnds, Rows, Seen, Share
from bop.io.plan import Verdict
from bop.io.tables.grid import Columns

_FIRST_COLUMNS = 16  # Further right, only a name makes a column an end.
_SMALLEST_LONG_ID = 1e7
_RICHER, _FAR_RICHER = 1.5, 3  # Times as many different values
_SOME_OVERLAP = 0.1  # Columns of nodes share at least this much of their values.
_CHANCE_NUMBERS = 5  # Below this, numbers in two columns often agree by chance.
_HALVES_OF_DAY = {"AM", "PM", "am", "pm", "a.m.", "p.m."}
_UNFIT = {
    Kind.EMPTY: AgainstEnd.EMPTY,
    **dict.fromkeys((Kind.ROW_NUMBER, Kind.TIME, Kind.MEASURE), AgainstEnd.NOT_NAMES),
    **dict.fromkeys((Kind.SPLIT, Kind.FLAG), AgainstEnd.SPLIT_OR_FLAG),
}


def judge_ends(table: Columns, row_names: bool) -> Verdict:
    """Score each pair on its names, on the values that it shares, and on being the first that fits."""
    columns = examined({name: _as_judged(cells) for name, cells in table.items()})
    if row_names and sum(not words.is_one_of(words.WEIGHT, name) for name in table) > 2:
        del columns[next(iter(table))]
    named = {
        words.find_twins(columns): ForEnds.NAMED_AS_TWINS,
        words.find_ends(columns): ForEnds.NAMED_AS_ENDS,
    }
    if len(columns) == 2:
        return Verdict(words.find_ends(columns) or words.find_twins(columns) or tuple(columns))
    by_name = {name for pair in named for name in pair or ()}
    seen = [each for each in columns.values() if each.place < _FIRST_COLUMNS or each.name in by_name]
    verdict = Verdict.of(_scores(seen, named), ForEnds.MARGIN)
    if verdict.rival or verdict.best in named:
        return verdict
    source, target = (columns[name] for name in verdict.best)
    return Verdict(
        verdict.best,
        next(((source.name, each.name) for each in seen if _is_as_likely(each, source, target)), None),
    )


def _is_as_likely(column: Column, source: Column, target: Column) -> bool:
    """Whether `column` could as well be the target, when `target` was chosen only for its position.

    That is so if the target is words and shares none with the source, and `column` is an unnamed, full column
    of at least as many different words, some of which repeat.
    """
    if column in (source, target) or source.overlap(target) or target.numeric or column.numeric:
        return False
    is_rich = column.kind is Kind.TEXT and column.distinct >= max(target.distinct, 3) and not column.unique
    return is_rich and column.unnamed and column.filled == 1


def _as_judged(cells: np.ndarray) -> np.ndarray:
    """Write out numbers such as 2E+00 as 2, so that a column of nodes is not taken for measurements."""
    spelt_out = any(without_exponent(cell) != cell for cell in cells[: Seen.CELLS])
    return text_array(map(without_exponent, cells)) if spelt_out else cells


def lack_an_end(ends: np.ndarray) -> np.ndarray:
    """The rows that cannot be edges. The first is among them if it has words above numbered nodes."""
    lacking: np.ndarray = (ends == "").any(axis=1)
    lacking[0] |= all(not is_number(end[0]) and number_share(end[1 : Seen.CELLS]) == 1 for end in ends.T)
    return lacking


def _scores(seen: list[Column], named: dict[tuple[str, str] | None, float]) -> dict[tuple[str, str], float]:
    penalties = {each.name: _penalty(each, [other for other in seen if other is not each]) for each in seen}
    first = tuple(name for name in penalties if penalties[name] < AgainstEnd.UNFIT)[:2]
    scores = {}
    for one, two in combinations(seen, 2):
        pair = (two.name, one.name) if (two.name, one.name) in named else (one.name, two.name)
        score = named.get(pair, 0) - penalties[one.name] - penalties[two.name]
        score += ForEnds.NUMBERS_WITH_WORDS if one.numeric != two.numeric else 0
        shared = ForEnds.SHARED_VALUES * one.overlap(two)
        if (one.name, two.name) == first:
            scores[pair] = score + ForEnds.FIRST_THAT_FIT + shared
        else:
            score += ForEnds.EACH_PLACE_TO_THE_RIGHT * (one.place + two.place)
            scores[pair] = score + shared * _worth_of_overlap(one, two, seen)
    return scores


def _penalty(column: Column, others: list[Column]) -> float:
    apart = not any(map(column.overlap, others))
    maybe_ids = column.within(_SMALLEST_LONG_ID, math.inf) or column.says(f"{words.SOURCE}|{words.TARGET}|t")
    if column.kind is Kind.TIME and column.integers is not None and maybe_ids and not apart:
        return AgainstEnd.IDS_LIKE_DATES  # Numbers that two columns share are ids, whatever they look like.
    return _penalty_for_content(column, others) + _penalty_for_place(column, others, apart)


def _penalty_for_content(column: Column, others: list[Column]) -> float:
    if column.kind is Kind.EMPTY and column.filled:
        return 0  # Nodes named NA
    penalty: float = _UNFIT.get(column.kind, 0)
    if column.filled < Share.HALF or (column.values and column.values <= words.ARROWS):
        penalty += AgainstEnd.SPARSE_OR_ARROWS
    if column.place and column.values <= _HALVES_OF_DAY and any(each.dated for each in others):
        penalty += AgainstEnd.NOT_NAMES
    if words.is_one_of(f"{words.WEIGHT}|{words.COST}|{words.RELATION}", column.name):
        penalty += AgainstEnd.NAMED_FOR_ANOTHER_ROLE
    return penalty


def _penalty_for_place(column: Column, others: list[Column], apart: bool) -> float:
    penalty, (one, two) = 0.0, others[:2]
    if column.place == 0:
        if column.unique and column.kind is Kind.IDENTIFIER and column.says(words.OF_EDGE):
            penalty += AgainstEnd.ID_OF_THE_EDGE
        if len(column.cells) >= Rows.FEW and column.numbers_rows:
            penalty += AgainstEnd.COUNTS_ROWS
        if _leads_a_pair(column, one, two, apart):
            return penalty + AgainstEnd.BEFORE_A_PAIR
    if column.place == 1 and apart and _stands_between_ends(column, one, two):
        return AgainstEnd.BETWEEN_A_PAIR
    if column.place < 2 and _may_be_a_clock(column, one, two):
        return penalty + AgainstEnd.MAYBE_CLOCK
    return penalty + _penalty_for_few_values(column, others, apart)


def _may_be_a_clock(column: Column, one: Column, two: Column) -> bool:
    """Whether numbers look like times of day or years, beside two columns of other numbers."""
    if one.integers is None or two.integers is None or len(column.cells) < Rows.FEW:
        return False
    if column.like_clock or column.like_years:
        return not (column.overlap(one) or column.overlap(two))
    return column.place == 0 and _is_timer(column, one, two, max(one.integers.max(), two.integers.max()))


def _is_timer(column: Column, one: Column, two: Column, highest_node: int) -> bool:
    """Whether a first column counts time steps, before the two ends `one` and `two`.

    It does if its numbers mostly differ, never fall, and go beyond twice the highest node number.
    """
    own = 2 * column.distinct > column.count and column.overlap(one) < _SOME_OVERLAP / 2
    paired = not two.small or one.overlap(two) > Share.HALF / 2
    return own and paired and column.rising and not column.within(0, 2 * highest_node)


def _penalty_for_few_values(column: Column, others: list[Column], apart: bool) -> float:
    """Count against a column as an end if two others have many more different values.

    It then more likely describes the edge, as a relation, a kind or a layer does.
    """
    rows, count = len(column.cells), len(column.values)
    alike = [each for each in others if each.numeric == column.numeric]
    richer = [each for each in alike if len(each.values) >= max(_RICHER * count, 3)]
    if len(richer) >= 2 and _is_hub(column, *richer[:2]):
        return 0
    if apart and len(richer) >= 2 and 2 * count <= rows:
        return AgainstEnd.FEW_WORDS if not column.numeric and column.place else AgainstEnd.FEW_VALUES
    far_richer = sum(len(each.values) > _FAR_RICHER * count for each in others)
    return AgainstEnd.FEW_VALUES if rows >= Rows.MANY and far_richer >= 2 else 0


def _is_hub(column: Column, one: Column, two: Column) -> bool:
    """Whether a column of one number throughout is the centre of a star, and so an end after all.

    It is if the other two columns share few values, as leaves and weights would, and so are not the ends.
    """
    return len(column.values) == 1 and column.numeric and not _share_nodes(one, two)


def _share_nodes(one: Column, two: Column) -> bool:
    """Whether two columns have values in common, and not by the chance that small numbers have."""
    return one.overlap(two) >= _SOME_OVERLAP and not two.small


def _leads_a_pair(column: Column, one: Column, two: Column, apart: bool) -> bool:
    """Whether a first column is a clock, a counter or row numbers, before the two ends."""
    numbers = column.integers is not None
    if numbers and column.unique and column.name == "X" and not words.is_one_of("y", one.name):
        return True  # R's heading for row names that it has read back
    timed = column.rising or column.like_years or column.serial or (apart and column.like_clock)
    if not one.numeric and not two.numeric:
        return _leads_words(column, one, two, apart, timed)
    return numbers and _share_nodes(one, two) and _leads_numbers(column, one, two, timed)


def _leads_words(column: Column, one: Column, two: Column, apart: bool, timed: bool) -> bool:
    numbers, rows, linked = column.integers is not None, len(column.cells), one.overlap(two) > 0
    paired = linked or len(two.values) >= min(len(one.values), rows / 3)
    are_ids = numbers and column.unique and rows >= Rows.FEW
    return paired and (apart or (numbers and linked)) and (timed or are_ids)


def _leads_numbers(column: Column, one: Column, two: Column, timed: bool) -> bool:
    are_ids = column.unique and len(column.cells) >= Rows.ENOUGH
    if column.overlap(one) + column.overlap(two) < _SOME_OVERLAP * one.overlap(two):
        return timed or are_ids
    outnumbers_nodes = len(one.values | two.values) < Share.MOST * len(column.cells)
    return are_ids and outnumbers_nodes and (timed or one.overlap(two) > column.overlap(one))


def _stands_between_ends(column: Column, one: Column, two: Column) -> bool:
    """Whether the second column stands between the two ends, as in 'ann likes bob' or 'ann 1999 bob'."""
    if one.numeric != two.numeric:
        return False
    if column.numeric:
        return column.like_years and (not one.numeric or _share_nodes(one, two))
    count = len(column.values)
    if 2 * count > len(column.cells) + 1:
        return False
    if one.numeric:
        return count == 1 or one.overlap(two) > (Share.HALF if two.small else Share.SOME)
    return one.overlap(two) > 0 or len(two.values) >= _RICHER * count


def _worth_of_overlap(one: Column, two: Column, table: list[Column]) -> float:
    """How far to trust the values that two columns share as a sign that they are the ends, from 0 to 1.

    Small whole numbers count for less, since weights such as 1, 2, 3 match node numbers by chance. Unless the
    second column looks like such weights, they still count in full if both columns have many values, or if
    the columns that the pair skips share none with it, as times or ids would not.
    """
    if len(two.values) == 1 and (two.small or len(one.values) == 1):
        return 0
    if one.integers is None or two.integers is None or min(*one.integers, *two.integers) >= _CHANCE_NUMBERS:
        return 1
    if two.small and two.integers.min() > 0 and (one.integers.min() > 0 or not one.place):
        return ForEnds.CHANCE_AGREEMENT
    many = min(len(one.values), len(two.values)) >= Rows.ENOUGH
    return 1 if many or _skips_only_strangers(one, two, table) else ForEnds.CHANCE_AGREEMENT


def _skips_only_strangers(one: Column, two: Column, table: list[Column]) -> bool:
    skipped = (each for each in table if each.place < two.place and each is not one)
    return all(len(each.values) > 1 and not each.overlap(one) + each.overlap(two) for each in skipped)
