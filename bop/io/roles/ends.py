"""Which two columns hold the ends of the edges."""

import math
from itertools import combinations

from bop.io import words
from bop.io.guesses import Verdict
from bop.io.roles.column import Column, Kind
from bop.io.roles.evidence import AgainstEnd, ForEnds

_LOOKED_AT = 16
ARROWS = {"->", "--", "-", "→", "<->", "=>"}
_HALVES_OF_DAY = {"AM", "PM", "am", "pm", "a.m.", "p.m."}
_UNFIT = {
    Kind.EMPTY: AgainstEnd.EMPTY,
    **dict.fromkeys((Kind.ROW_NUMBER, Kind.TIME, Kind.MEASURE), AgainstEnd.NOT_NAMES),
    **dict.fromkeys((Kind.SPLIT, Kind.FLAG), AgainstEnd.SPLIT_OR_FLAG),
}


def judge_ends(columns: dict[str, Column]) -> Verdict:
    """Score each pair on its names, on the values that it shares, and on being the first that fits."""
    named = {
        words.find_twins(columns): ForEnds.NAMED_AS_TWINS,
        words.find_ends(columns): ForEnds.NAMED_AS_ENDS,
    }
    seen = [
        each
        for each in columns.values()
        if each.place < _LOOKED_AT or any(each.name in (p or ()) for p in named)
    ]
    unfit = {each.name: _unfitness(each, seen) for each in seen}
    first = tuple(name for name in unfit if unfit[name] < AgainstEnd.UNFIT)[:2]
    scores = {}
    for one, two in combinations(seen, 2):
        pair = next((pair for pair in reversed(named) if pair == (two.name, one.name)), (one.name, two.name))
        if pair in named and one.kind is two.kind is Kind.TIME and len(first) == 2:
            continue  # 'start' and 'end', or 'from' and 'to', are dates here.
        score = named.get(pair, 0) - unfit[one.name] - unfit[two.name]
        score += ForEnds.NUMBERS_WITH_WORDS * (one.numeric != two.numeric)
        shared = ForEnds.SHARED_VALUES * one.overlap(two)
        if (one.name, two.name) == first:
            score += ForEnds.FIRST_THAT_FIT + shared
        else:
            score += shared * _trust(one, two, seen) + ForEnds.EACH_PLACE_TO_THE_RIGHT * (
                one.place + two.place
            )
        scores[pair] = score
    return Verdict.of(scores, ForEnds.MARGIN)


def _unfitness(column: Column, table: list[Column]) -> float:
    others, rows = [each for each in table if each is not column], len(column.cells)
    apart = not any(column.overlap(each) for each in others)
    maybe_ids = column.within(1e7, math.inf) or column.says(f"{words.SOURCE}|{words.TARGET}|t")
    if column.kind is Kind.TIME and column.integers is not None and maybe_ids and not apart:
        return AgainstEnd.IDS_LIKE_DATES  # Numbers that two columns share are ids, whatever they look like.
    penalty: float = _UNFIT.get(column.kind, 0)
    if column.filled < 0.5 or (column.values and column.values <= ARROWS):
        penalty += AgainstEnd.SPARSE_OR_ARROWS
    if column.place and any(each.dated for each in others) and column.values <= _HALVES_OF_DAY:
        penalty += AgainstEnd.NOT_NAMES
    if column.kind is Kind.EMPTY and column.filled:
        penalty = 0  # Nodes named NA
    if words.is_one_of(f"{words.WEIGHT}|{words.COST}|{words.RELATION}", column.name):
        penalty += AgainstEnd.NAMED_FOR_ANOTHER_ROLE
    if column.numeric and column.says(words.REFERENCE) and len(column.values) <= 3:
        penalty += AgainstEnd.CONSTANT_REFERENCE
    if len(others) < 2:
        return penalty
    if column.place == 0 and column.unique:
        own_id = column.kind is Kind.IDENTIFIER and column.says(words.OF_EDGE)
        penalty += AgainstEnd.ID_OF_THE_EDGE * own_id + AgainstEnd.COUNTS_ROWS * (
            rows >= 5 and column.counts_rows
        )
    if column.place == 0 and _leads_a_pair(column, others, apart):
        return penalty + AgainstEnd.BEFORE_A_PAIR
    if column.place == 1 and apart and _parts_a_pair(column, others[0], others[1]):
        return penalty + AgainstEnd.BETWEEN_A_PAIR
    if column.place < 2 and _may_be_a_clock(column, others[0], others[1]):
        return penalty + AgainstEnd.MAYBE_CLOCK
    return penalty + _poverty(column, others, apart)


def _may_be_a_clock(column: Column, one: Column, two: Column) -> bool:
    """Whether numbers look like years or ticks, beside two columns of numbers that do not."""
    if one.integers is None or two.integers is None or len(column.cells) < 5:
        return False
    if column.like_clock and not (one.like_clock or two.like_clock):
        return not (column.overlap(one) or column.overlap(two))
    if column.like_years:
        return not (one.like_years or two.like_years or column.overlap(one) or column.overlap(two))
    ticks = column.rising and 2 * len(column.values) > len(column.sample) and column.overlap(one) < 0.05
    highest = max(one.integers.max(), two.integers.max())
    paired = not two.small or one.overlap(two) > 0.25
    return column.place == 0 and ticks and paired and not column.within(0, 2 * highest)


def _poverty(column: Column, others: list[Column], apart: bool) -> float:
    """Few values beside two columns of many describe the edge: a relation, a kind or a layer.

    The hub of a star is as poor, but the leaves and the weights beside it have little in common.
    """
    rows, count = len(column.cells), len(column.values)
    alike = [each for each in others if each.numeric == column.numeric]
    richer = [each for each in alike if len(each.values) >= max(1.5 * count, 3)]
    if len(richer) >= 2 and count == 1 and column.numeric and not _share_nodes(*richer[:2]):
        return 0
    if apart and len(richer) >= 2 and 2 * count <= rows:
        return AgainstEnd.FEW_WORDS if not column.numeric and column.place else AgainstEnd.FEW_VALUES
    outnumbered = rows >= 20 and sum(len(each.values) > 3 * count for each in others) >= 2
    return AgainstEnd.FEW_VALUES if outnumbered else 0


def _share_nodes(one: Column, two: Column) -> bool:
    """Whether two columns have values in common, and not by the chance that small numbers have."""
    return one.overlap(two) >= 0.1 and not two.small


def _leads_a_pair(column: Column, others: list[Column], apart: bool) -> bool:
    """Whether a first column is a clock, a counter or row numbers, before the two ends."""
    one, two, rows = others[0], others[1], len(column.cells)
    numbers = column.integers is not None
    if numbers and column.unique and column.name == "X" and not words.is_one_of("y", one.name):
        return True  # R's heading for row names that it has read back
    ordered = column.rising or column.like_years or column.serial or (apart and column.like_clock)
    if not one.numeric and not two.numeric:
        paired = one.overlap(two) > 0 or len(two.values) >= min(len(one.values), rows / 3)
        own = apart or (numbers and one.overlap(two) > 0)
        return own and paired and (ordered or (numbers and column.unique and rows >= 5))
    if not numbers or not _share_nodes(one, two):
        return False
    if column.overlap(one) + column.overlap(two) < 0.1 * one.overlap(two):
        return ordered or (column.unique and rows >= 12)
    outnumbers = len(one.values | two.values) < 0.7 * rows
    return rows >= 12 and column.unique and outnumbers and (ordered or one.overlap(two) > column.overlap(one))


def _parts_a_pair(column: Column, one: Column, two: Column) -> bool:
    """Whether a second column, with values of its own, is a year or a relation between the two ends."""
    if one.numeric != two.numeric:
        return False
    if column.numeric:
        return column.like_years and (not one.numeric or _share_nodes(one, two))
    count = len(column.values)
    if 2 * count > len(column.cells) + 1:
        return False
    if one.numeric:
        return count == 1 or one.overlap(two) > (0.5 if two.small else 0.3)
    return one.overlap(two) > 0 or len(two.values) >= 1.5 * count


def _trust(one: Column, two: Column, table: list[Column]) -> float:
    """Small whole numbers agree by chance, as weights and node numbers do, and count for less.

    They count in full when the columns that the pair skips are like times or ids: numbers of their own.
    """
    if len(two.values) == 1 and (two.small or len(one.values) == 1):
        return 0
    if one.integers is None or two.integers is None or min(one.integers.min(), two.integers.min()) >= 5:
        return 1
    if two.within(1, 10) and (one.integers.min() > 0 or not one.place):
        return ForEnds.CHANCE_AGREEMENT
    skipped = [each for each in table if each.place < two.place and each is not one]
    apart = all(len(each.values) > 1 and not each.overlap(one) + each.overlap(two) for each in skipped)
    return 1 if apart or min(len(one.values), len(two.values)) >= 12 else ForEnds.CHANCE_AGREEMENT
