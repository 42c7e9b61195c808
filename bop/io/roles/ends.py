"""Which two columns hold the ends of the edges."""

from itertools import combinations

from bop.io import words
from bop.io.guesses import Verdict
from bop.io.roles.column import Column, Kind

_LOOKED_AT = 16
_ARROWS = {"->", "--", "-", "→", "<->", "=>"}
_UNFIT = {Kind.EMPTY: 9, Kind.ROW_NUMBER: 5, Kind.TIME: 5, Kind.MEASURE: 5, Kind.SPLIT: 3, Kind.FLAG: 3}


def judge_ends(columns: dict[str, Column]) -> Verdict:
    """Score each pair on its names, on the values that it shares, and on coming first among those
    that fit.
    """
    named = {words.find_twins(columns): 4.5, words.find_ends(columns): 7}
    seen = [
        each
        for each in columns.values()
        if each.place < _LOOKED_AT or any(each.name in (p or ()) for p in named)
    ]
    unfit = {each.name: _unfitness(each, seen) for each in seen}
    first = tuple(name for name in unfit if unfit[name] < 2)[:2]
    scores = {}
    for one, two in combinations(seen, 2):
        pair = next((pair for pair in reversed(named) if pair == (two.name, one.name)), (one.name, two.name))
        if pair in named and one.kind is two.kind is Kind.TIME and len(first) == 2:
            continue  # 'start' and 'end', or 'from' and 'to', are dates here.
        score = named.get(pair, 0) - unfit[one.name] - unfit[two.name] - (one.numeric != two.numeric)
        if (one.name, two.name) == first:
            score += 1.5 + 3 * one.overlap(two)
        else:
            score += 3 * one.overlap(two) * _trust(one, two, seen) - 0.05 * (one.place + two.place)
        scores[pair] = score
    return Verdict.of(scores, margin=0.75)


def _unfitness(column: Column, table: list[Column]) -> float:
    others, rows = [each for each in table if each is not column], len(column.cells)
    apart = not any(column.overlap(each) for each in others)
    if column.kind is Kind.TIME and column.integers is not None and not apart:
        return 0.5  # Long numbers that two columns share are ids, whatever dates they would make.
    penalty: float = (
        _UNFIT.get(column.kind, 0)
        + 6 * (column.filled < 0.5)
        + 6 * (bool(column.values) and column.values <= _ARROWS)
    )
    if column.kind is Kind.EMPTY and column.filled:
        penalty = 0  # Nodes named NA
    if words.is_one_of(f"{words.WEIGHT}|{words.COST}", column.name):
        penalty += 4
    if column.place == 0 and column.unique and len(table) > 2:
        own_id = column.kind is Kind.IDENTIFIER and column.says(words.OF_EDGE)
        penalty += 2.5 * own_id + 0.7 * (rows >= 5 and column.counts_rows)
    if column.place == 0 and len(others) > 1 and _leads_a_pair(column, others[0], others[1], apart):
        penalty += 2.5
    # Few values that occur nowhere else describe the edge: a relation, a kind or a layer.
    richer = sum(
        len(each.values) >= 1.5 * len(column.values) and each.numeric == column.numeric for each in others
    )
    if apart and richer >= 2 and 2 * len(column.values) <= rows:
        penalty += 2.5 if not column.numeric and column.place else 1
    elif rows >= 20 and sum(len(each.values) > 3 * len(column.values) for each in others) >= 2:
        penalty += 1
    return penalty


def _leads_a_pair(column: Column, one: Column, two: Column, apart: bool) -> bool:
    """Whether a first column of numbers is a clock or a counter, before two columns that share their values.

    Users, items and ratings look the same, but ratings and most weights are a few small numbers.
    """
    if (
        column.integers is None
        or one.overlap(two) < 0.1
        or (two.integers is not None and two.integers.max() <= 10)
    ):
        return False
    if apart:
        return column.rising
    rows = len(column.cells)
    return rows >= 12 and column.counts_rows and len(one.values | two.values) < 0.7 * rows


def _trust(one: Column, two: Column, table: list[Column]) -> float:
    """Small whole numbers agree by chance, as weights and node numbers do, and count for less.

    They count in full when the columns that the pair skips are like times or ids: numbers of their own.
    """
    if one.integers is None or two.integers is None or min(one.integers.min(), two.integers.min()) >= 5:
        return 1
    if two.integers.max() <= 10 and one.integers.min() > 0 < two.integers.min():
        return 0.3
    skipped = [each for each in table if each.place < two.place and each is not one]
    apart = all(len(each.values) > 1 and not each.overlap(one) + each.overlap(two) for each in skipped)
    return 1 if apart or min(len(one.values), len(two.values)) >= 12 else 0.3
