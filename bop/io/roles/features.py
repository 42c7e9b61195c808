"""Which columns or arrays describe the nodes, and whether a table holds measurements in place of edges."""

import re
from itertools import combinations

import numpy as np
import pandas as pd

from bop.graph.amounts import split_amounts
from bop.io import words
from bop.io.raw import Columns
from bop.io.roles.classes import KNOWN, is_export, is_one_hot, is_part
from bop.io.roles.column import Column, Kind, examined

_OF_EXPORT = r"class|source|confidence|betweenness|criticality|score .*|x|y|label"
_LOOKS = r"fill|shapetype|selected|sharedname"
_EDGE = 8  # In a wide table, ids, splits and classes stand among the first or last few columns.


def class_columns(columns: Columns, chosen: Column | None) -> frozenset[str]:
    """The column of classes, or the columns that make it up, and what our own exports derive from it."""
    names = set() if chosen is None else {chosen.name}
    if chosen is not None and is_one_hot(chosen.name):
        names |= {name for name, column in examined(columns).items() if is_part(column, chosen)}
    if is_export(columns):
        names |= {name for name in columns if re.fullmatch(_OF_EXPORT, name) or name == KNOWN}
    return frozenset(names)


def describes_nodes(column: Column, width: int) -> bool:
    """Whether a column is taken when all features are asked for. `width` is that of its table."""
    if names_classes(column.name) or words.is_one_of(_LOOKS, column.name):
        return False
    if re.fullmatch(r"#[0-9a-fA-F]{6,8}", str(column.cells[0])):  # A drawing's colour, often by class
        return False
    if _EDGE <= column.place < width - _EDGE:
        return True
    if column.kind in (Kind.EMPTY, Kind.ROW_NUMBER, Kind.SPLIT):
        return False
    if column.kind is Kind.TIME or not column.unique or len(column.sample) <= 2:
        return True
    numbers = split_amounts(pd.Series(column.sample[:200]))[0].notna().tolist()
    amounts = all(numbers[:20]) or sum(numbers) >= 0.9 * len(numbers)  # A stray word gets its own doubt.
    return amounts and column.kind is not Kind.IDENTIFIER and not column.counts_rows


def names_classes(name: str) -> bool:
    """Whether a name is that of the truth or of a prediction: 'class', 'y_cs', 'Y_original'."""
    parts = words.parts(name)
    truth = words.is_one_of(f"{words.TRUTH}|labels?|target|pred|predicted|prediction", name)
    return truth or (len(parts) > 1 and parts[0] == "y" and parts[1] in ("cs", "true", "pred", "original"))


def holds_measurements(columns: Columns) -> bool:
    """Whether rows are things that were measured: several columns of numbers, and no two that name nodes."""
    seen = [each for each in list(examined(columns).values())[:40] if each.kind is not Kind.EMPTY]
    seen = seen[1:] if len(seen) > 4 and _only_counts(*seen[:3]) else seen
    if len(seen) < 2 or len(seen[0].cells) < 8 or words.find_ends(columns) or words.find_twins(columns):
        return False
    numbers = [each for each in seen if each.numeric and each.kind not in (Kind.ROW_NUMBER, Kind.TIME)]
    measures = [each for each in numbers if _has_fractions(each) or each.ends_with(words.QUANTITY)]
    if len(measures) < 2 and len(numbers) < 4:
        return False
    fit = [
        each
        for each in seen[:6]
        if each not in measures and each.kind is not Kind.ROW_NUMBER and not _names_a_class(each)
    ]
    if len(seen) <= 3 and not fit and measures[0].overlap(measures[1]) > 0.5:
        return False  # Nodes with names such as 2.1
    return not any(_could_be_ends(*pair, numbers, len(measures)) for pair in combinations(fit, 2))


def _only_counts(first: Column, second: Column, third: Column) -> bool:
    """Whether the first column numbers the rows, and the second does not point back at them, as in a tree."""
    points = (
        len(second.values - first.values) <= 1
        and 4 * len(second.values) > len(second.sample)
        and _has_fractions(third)
    )
    return first.counts_rows and not second.unnamed and not points


def _has_fractions(column: Column) -> bool:
    if column.kind is not Kind.MEASURE:
        return False
    try:  # NumPy writes whole numbers as 1.000e+00.
        return bool((np.array(column.sample[:200], dtype=float) % 1).any())
    except ValueError:
        return True


def _names_a_class(column: Column) -> bool:
    named = words.is_one_of(f"{words.CLASS}|labels?|target|species|diagnosis|outcome", column.name)
    return named and (column.place > 1 or len(column.values) <= 10)  # A drug's target is a node.


def _could_be_ends(one: Column, two: Column, numbers: list[Column], measures: int) -> bool:
    few, leading = min(len(one.values), len(two.values)), two.place <= 1 + (one.place == 1)
    if not one.numeric and not two.numeric and one.overlap(two) > 0 and Kind.FLAG not in (one.kind, two.kind):
        return True
    if len(numbers) < 4:
        return leading or (one.numeric and two.numeric and one.overlap(two) > 0.2)
    if not one.numeric or not two.numeric:
        return leading and few >= min(8, len(one.sample) // 3) and not one.unique
    # Whole numbers that share their values are ends, unless the other columns share them too, as scores do.
    others = [each for each in numbers if each not in (one, two)]
    alike = sum(each.overlap(one) + each.overlap(two) > one.overlap(two) for each in others)
    if len(numbers) >= 8 and (2 * alike >= len(others) or few < 8):
        return False
    if one.overlap(two) > 0.2 and few >= 3:
        return two.place <= 3 and (one.unnamed or alike < len(others) - 1 or (len(others) == 2 and alike < 2))
    return leading and len(numbers) < 8 and (one.unnamed or (few >= 8 and not one.unique and measures < 2))
