"""Whether a table holds measurements in place of edges, and which of its columns describe the nodes."""

import re
from itertools import combinations

import numpy as np
import pandas as pd

from bop.graph.amounts import split_amounts
from bop.io import words
from bop.io.cells import is_number
from bop.io.guess.column import Column, Kind, examined, number_share
from bop.io.guess.evidence import Rows, Seen, Share
from bop.io.guess.margins import judge_summaries
from bop.io.plan import Verdict
from bop.io.tables.grid import Columns, Grid

_LOOKS = r"fill|shapetype|selected|sharedname"
_OUTER_COLUMNS = 8  # In a wide table, ids, splits and classes stand among the first or last few columns.
_FIRST_COLUMNS, _END_COLUMNS = 40, 6  # Where measurements are looked for, and where ends are.
_SEVERAL_NUMBERS, _MANY_NUMBERS = 4, 8  # Columns
_MOST_CLASSES = 10  # A first or second column named 'target' that has more values holds nodes.
_LONG_ID, _LONGER_ID = 1000, 10_000


def judge_header(grid: Grid) -> bool:
    """Whether words stand above a column of numbers, or the first row counts the columns as pandas does."""
    start = 2 if len(grid) > Rows.TINY_FILE else 1  # The second row may be units.
    top, body = grid.cells[0, : Seen.COLUMNS], grid.cells[start : Seen.CELLS]
    worded = any(
        cell not in ("", "?", "NA") and not is_number(cell) and number_share(body[:, at]) > Share.NEARLY_ALL
        for at, cell in enumerate(top)
    )
    return grid.headed or worded or list(top[:3]) in (["0", "1", "2"], ["", "0", "1"])


def looks_measured(grid: Grid) -> bool:
    header, body = grid.head(Seen.ROWS).split_header(judge_header(grid))
    body = body.without([line for each in judge_summaries(body, bool(header)) for line in each.best])
    return holds_measurements(body.columns(header))


def holds_measurements(columns: Columns) -> bool:
    """Whether rows are things that were measured: several columns of numbers, and no two that name nodes."""
    if words.find_ends(columns) or words.find_twins(columns):
        return False
    seen = [each for each in list(examined(columns).values())[:_FIRST_COLUMNS] if each.kind is not Kind.EMPTY]
    seen = seen[1:] if len(seen) > _SEVERAL_NUMBERS and _only_counts(*seen[:3]) else seen
    if len(seen) < 2 or len(seen[0].cells) < Rows.TINY_FILE:
        return False
    numbers = [each for each in seen if each.numeric and each.kind not in (Kind.ROW_NUMBER, Kind.TIME)]
    return _has_no_ends(seen, numbers, list(filter(_is_measure, numbers)))


def _has_no_ends(seen: list[Column], numbers: list[Column], measures: list[Column]) -> bool:
    if len(measures) < 2 and len(numbers) < _SEVERAL_NUMBERS:
        return False
    fit = [each for each in seen[:_END_COLUMNS] if each not in measures and _may_name_nodes(each)]
    if len(seen) <= 3 and not fit and measures[0].overlap(measures[1]) > Share.HALF:
        return False  # Nodes with names such as 2.1
    return not any(_could_be_ends(*pair, numbers, len(measures)) for pair in combinations(fit, 2))


def _only_counts(first: Column, second: Column, third: Column) -> bool:
    """Whether the first column is only row numbers, and can be ignored.

    In a tree with rows of 'node, parent, length' it holds nodes, although it also counts the rows. There the
    second column repeats its values, and the third has fractions.
    """
    points_back = len(second.values - first.values) <= 1 and 4 * len(second.values) > second.count
    return first.counts_rows and not second.unnamed and not (points_back and _has_fractions(third))


def _is_measure(column: Column) -> bool:
    return _has_fractions(column) or column.ends_with(words.QUANTITY)


def _has_fractions(column: Column) -> bool:
    """Whether some value is not whole. A decimal point proves nothing: NumPy writes 1 as 1.000e+00."""
    return column.kind is Kind.MEASURE and bool((pd.to_numeric(column.sample, errors="coerce") % 1).any())


def _may_name_nodes(column: Column) -> bool:
    as_class = words.is_one_of(f"{words.CLASS_OR_LABEL}|target|species|diagnosis|outcome", column.name)
    as_class &= column.place > 1 or len(column.values) <= _MOST_CLASSES  # A drug's target is a node.
    return not as_class and column.kind is not Kind.ROW_NUMBER


def _could_be_ends(one: Column, two: Column, numbers: list[Column], measures: int) -> bool:
    leading, both_numeric = (one.place, two.place) in ((0, 1), (1, 2)), one.numeric and two.numeric
    if not (one.numeric or two.numeric or Kind.FLAG in (one.kind, two.kind)) and one.overlap(two) > 0:
        return True
    if len(numbers) < _SEVERAL_NUMBERS:
        return leading or (both_numeric and one.overlap(two) > Share.FEW)
    fewest = min(len(one.values), len(two.values))
    if not both_numeric:
        return leading and fewest >= min(Rows.TINY_FILE, one.count // 3) and not one.unique
    return _are_numbered_ends(one, two, numbers, leading and _lead_like_ends(one, fewest, measures))


def _lead_like_ends(first: Column, fewest: int, measures: int) -> bool:
    return first.unnamed or (fewest >= Rows.TINY_FILE and not first.unique and measures < 2)


def _are_numbered_ends(one: Column, two: Column, numbers: list[Column], by_place: bool) -> bool:
    """Whether two of a table's columns of `numbers` are the ends of edges, rather than measurements.

    They are if they share values that the other columns lack; scores from 1 to 5 would be shared by all. If
    they share few, then in a narrow table `by_place` decides: whether they stand where ends usually do.
    """
    fewest, wide = min(len(one.values), len(two.values)), len(numbers) >= _MANY_NUMBERS
    others = [each for each in numbers if each not in (one, two)]
    alike = sum(each.overlap(one) + each.overlap(two) > one.overlap(two) for each in others)
    if wide and (2 * alike >= len(others) or fewest < Rows.TINY_FILE):
        return False
    if one.overlap(two) > Share.FEW and fewest >= 3:
        return two.place <= 3 and (one.unnamed or alike < max(len(others) - 1, 2))
    return by_place and not wide


def judge_ids(columns: Columns, unheaded: bool) -> Verdict:
    """Choose the column that names the rows of measurements, or False for none.

    If the first column is `unheaded`, as the row names from R and pandas are, it is that one.
    """
    for column in list(examined(columns).values())[:3]:
        if unheaded or _names_rows(column):
            return Verdict(column.name)
        if column.place == 0 and _seldom_repeats(column) and _has_long_numbers(column, _LONGER_ID):
            doubt = f"Took the long numbers in {column.name} for ids, although some repeat."
            return Verdict(column.name, False, doubt)
    return Verdict(False)


def _names_rows(column: Column) -> bool:
    """Whether a column holds the ids of the rows. A few may repeat, as when a patient is seen twice."""
    named = column.kind in (Kind.IDENTIFIER, Kind.ROW_NUMBER) or words.is_one_of(words.NODE, column.name)
    first = column.place == 0 and column.kind in (Kind.TEXT, Kind.WHOLE) and not _has_a_unit(column)
    named |= first and words.is_one_of(words.CASE, column.name) and len(column.values) > Rows.ENOUGH
    if not _seldom_repeats(column):  # Ids with several rows each, or groups: only many values mean ids.
        return named and column.place == 0 and column.distinct > max(Rows.ENOUGH, Share.FEW * column.count)
    numbers = column.unique and (column.counts_rows or _has_long_numbers(column, _LONG_ID))
    return named or (first and (not column.numeric or numbers))


def _seldom_repeats(column: Column) -> bool:
    return column.distinct >= Share.LARGE * column.count


def _has_long_numbers(column: Column, least: int) -> bool:
    return column.unnamed and column.kind is Kind.WHOLE and column.within(least, np.inf)


def _has_a_unit(column: Column) -> bool:
    """Whether the cells are amounts in one unit, such as 5.1kg or 52 kg, and not names such as 101A."""
    numbers, units = split_amounts(pd.Series(column.sample, dtype=object))
    amounts = numbers.notna().mean() >= Share.NEARLY_ALL and units[units != ""].nunique() == 1
    return amounts and not column.is_spelt(re.compile(r"\d+[^\W\d]*"))


def describes_nodes(column: Column, width: int) -> bool:
    """Whether a column is taken when all features are asked for. `width` is that of its table."""
    if names_classes(column.name) or words.is_one_of(_LOOKS, column.name):
        return False
    if re.fullmatch(r"#[0-9a-fA-F]{6,8}", str(column.cells[0])):  # A drawing's colour, often by class
        return False
    if _OUTER_COLUMNS <= column.place < width - _OUTER_COLUMNS:
        return True
    if column.kind in (Kind.EMPTY, Kind.ROW_NUMBER, Kind.SPLIT):
        return False
    if column.kind is Kind.TIME or not column.unique or column.count <= 2:
        return True
    amounts = split_amounts(pd.Series(column.sample))[0].notna().mean() >= Share.NEARLY_ALL
    return amounts and column.kind is not Kind.IDENTIFIER and not column.counts_rows


def names_classes(name: str) -> bool:
    """Whether a name is that of the truth or of a prediction: 'class', 'y_cs', 'Y_original'."""
    parts = words.parts(name)
    truth = words.is_one_of(f"{words.TRUTH}|labels?|target|{words.PREDICTION}", name)
    return truth or (len(parts) > 1 and parts[0] == "y" and parts[1] in ("cs", "true", "pred", "original"))


def judge_categories(number_shares: dict[str, float]) -> list[str]:
    """Of the features that have both numbers and words, those with too many words for them to be slips."""
    return [name for name, share in number_shares.items() if share < Share.NEARLY_ALL]


def follow_the_nodes(first: np.ndarray, nodes: np.ndarray) -> bool:
    """Whether a feature file is bare rows in node order, without a column of ids.

    It is if it has a row for each node, and its `first` column holds numbers that miss too many of the nodes
    to be their names.
    """
    named = len({cell.removesuffix(".0") for cell in first} & set(nodes))
    return (
        len(first) == len(nodes) and number_share(first) == 1 and named <= Share.NEARLY_ALL * len(nodes) - 1
    )
