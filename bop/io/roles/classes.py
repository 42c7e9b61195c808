"""Which column or node attribute holds the classes."""

import re

import numpy as np
import pandas as pd

from bop.io import words
from bop.io.cells import text_array
from bop.io.guesses import Verdict
from bop.io.raw import Columns
from bop.io.roles.column import Column, Kind, examined
from bop.io.roles.evidence import ForClass
from bop.support.limits import MAX_CLASSES
from bop.support.phrases import shown

KNOWN = "known class"
SEVERAL = "\x1fseveral"
"""In place of the class of a node that has more than one."""

_SOURCES = {"given", "predicted", "estimated", "unreached"}
_ONE_HOT = "one-hot: "
_WIDE = 6  # This many columns of numbers side by side are features.


def with_derived(columns: Columns) -> Columns:
    """The columns, and after them those that several make up: one-hot classes, or an export's known ones."""
    derived = {}
    if is_export(columns) and KNOWN not in columns:
        derived[KNOWN] = np.where(columns["source"] == "given", columns["class"], "")
    groups: dict[str, list[Column]] = {}
    for column in examined(columns).values() if len(columns) <= 2 * MAX_CLASSES else ():
        if column.binary and column.kind is not Kind.SPLIT and not column.name.startswith("score "):
            groups.setdefault("", []).append(column)
            if stem := re.match(r"(.+?)[_=:. ].", column.name):
                groups.setdefault(stem[1], []).append(column)
    for group in dict.fromkeys(map(tuple, groups.values())):
        derived |= _one_hot(group) if 2 <= len(group) <= MAX_CLASSES else {}
    return columns | {name: cells for name, cells in derived.items() if name not in columns}


def is_one_hot(name: str) -> bool:
    """Whether `with_derived` made this column up."""
    return name.startswith(_ONE_HOT)


def is_export(columns: Columns) -> bool:
    """Whether this is one of our own tables of predictions, in which `source` tells them from labels."""
    return {"class", "source"} <= columns.keys() and set(columns["source"]) - {""} <= _SOURCES


def from_indicators(ones: np.ndarray, names: list[str]) -> np.ndarray:
    """Classes from a nodes × classes table of truth values."""
    counts = ones.sum(axis=1)
    return text_array([*names, "", SEVERAL])[
        np.select([counts == 1, counts == 0], [ones.argmax(axis=1), -2], -1)
    ]


def judge_class(columns: dict[str, Column], required: bool = False) -> Verdict:
    """False stands for no classes. A label file is `required` to have some, so there a weak column serves."""
    if KNOWN in columns:
        return Verdict(KNOWN)
    wholes = [column for name, column in columns.items() if is_one_hot(name)]
    real = [name for name in columns if not is_one_hot(name)]
    merged = {name for name in real if any(is_part(columns[name], whole) for whole in wholes)}
    wide = sum(columns[name].numeric for name in real if name not in merged) >= _WIDE
    # The last of G1 … G299, or of Q1 … Q8, is one more of the same.
    stems = {re.sub(r"\d+$", "", name) for name in real[-3:]}
    apart = bool(real) and (
        len(stems) > 1 or (columns[real[-1]].unnamed and columns[real[-1]].distinct <= 20)
    )
    has_x = any(words.key(name) == "x" for name in columns)
    scores = {}
    for name, column in columns.items():
        if name not in merged and not (has_x and words.key(name) == "y"):
            score = _score(
                column,
                wide,
                last=name == real[-1] and (apart or not wide),
                alone=required and len(columns) == 1,
            )
            scores[name] = score if score is not None else ForClass.RULED_OUT
    floor = ForClass.RULED_OUT if required else ForClass.LAST_IN_TINY_FILE
    candidates = sorted((name for name in scores if scores[name] > floor), key=lambda name: -scores[name])
    if not candidates:
        return Verdict(None if required else False)
    best = columns[candidates[0]]
    rivals = [name for name in candidates[1:6] if not _same_partition(best, columns[name])]
    verdict = Verdict.of({name: scores[name] for name in (best.name, *rivals)}, ForClass.MARGIN)
    if scores[best.name] >= ForClass.SURE:
        return verdict
    tied = scores[best.name] in (scores[name] for name in candidates[1:])
    if required and scores[best.name] < ForClass.UNCONVINCING and tied:
        return Verdict(None)
    reason = f"{shown(best.name)} {_suspicion(best, wide)}"
    if not required and scores[best.name] <= ForClass.FEATURE:
        return Verdict(False, best.name, reason)
    return Verdict(best.name, verdict.rival or False, reason)


def _score(column: Column, wide: bool, last: bool, alone: bool) -> float | None:
    """The strongest evidence that a column holds classes. None rules it out."""
    name, kind = column.name, column.kind
    if words.is_one_of(words.CLASS, name) and kind is not Kind.SPLIT:
        if column.distinct == 1 and column.filled == 1 and len(column.cells) > 2:
            return ForClass.SUSPECT
        bonus = ForClass.NAMED_AS_TRUTH_BONUS * words.is_one_of(words.TRUTH, name)
        return ForClass.NAMED_AS_CLASS - words.rank(words.CLASS, name) + bonus
    weak = words.is_one_of(words.WEAK_CLASS, name)
    known = len(column.cells) * (1 if weak else column.filled)
    repeats = 2 <= column.distinct <= min(2 * known / 3 + 1e-9, MAX_CLASSES)
    if alone:
        suspect = kind in (Kind.SPLIT, Kind.CONSTANT) or (column.unique and len(column.sample) > 8)
        suspect |= kind is Kind.TIME and not column.small  # A year at school is a class.
        suspect |= kind is Kind.MEASURE and not repeats
        return ForClass.SUSPECT if suspect and len(column.sample) > 2 else ForClass.ONLY_COLUMN
    if kind in (Kind.EMPTY, Kind.MEASURE, Kind.TIME, Kind.ROW_NUMBER) or column.distinct > MAX_CLASSES:
        return None
    hinted = column.says(f"{words.CLASS}|labels?") and not column.says(words.NOT_TRUTH)
    described = column.ends_with(words.NOT_CLASS) and (column.numeric or len(name) > 1)
    if kind is Kind.SPLIT or (not weak and not hinted and (described or kind is Kind.IDENTIFIER)):
        return None
    if not repeats:  # In a very small file classes need not repeat.
        few = column.distinct >= 2 and len(column.sample) <= 8 and not words.is_one_of("label|name", name)
        if not few:
            return None
        return ForClass.LAST_IN_TINY_FILE if column.unnamed and last else ForClass.ANY_IN_TINY_FILE
    if weak or hinted:
        return (
            ForClass.WEAKLY_NAMED - words.rank(words.WEAK_CLASS, name)
            if weak
            else ForClass.CLASS_WORD_IN_NAME
        )
    if column.says(words.TOPIC):
        return ForClass.TOPIC_WORD_IN_NAME
    if column.numeric and column.says(words.FEATURES) and not wide:
        return ForClass.FEATURE
    if kind is Kind.FLAG:
        return ForClass.SUSPECT if column.says(words.FLAG) else ForClass.TWO_VALUES
    if not column.numeric or is_one_hot(name):
        return ForClass.FREE_TEXT if _is_free_text(column) else ForClass.REPEATED_WORDS
    if wide and last:
        return ForClass.LAST_BIT_AFTER_FEATURES if column.binary else ForClass.LAST_AFTER_FEATURES
    if wide:
        return ForClass.FEATURE
    return ForClass.TWO_VALUES if column.binary else ForClass.REPEATED_NUMBERS


def _is_free_text(column: Column) -> bool:
    """Whether cells are phrases that seldom repeat, or are headed as remarks."""
    phrases = np.mean([len(cell.split()) for cell in column.sample[:200]] or [0]) >= 4
    return bool(phrases and 4 * column.distinct > len(column.sample)) or column.ends_with(words.REMARK)


def _suspicion(column: Column, wide: bool) -> str:
    if column.kind in (Kind.SPLIT, Kind.TIME, Kind.FLAG, Kind.MEASURE):
        return f"looks like {column.kind.value}"
    if column.distinct == 1:
        return "gives every node the same class"
    if wide or column.says(words.FEATURES):
        return "looks like one of many features"
    return "has values that hardly repeat"


def _ones(column: Column) -> np.ndarray:
    return np.isin(column.cells, ("1", "1.0", "True", "TRUE", "true"))


def _one_hot(group: tuple[Column, ...]) -> Columns:
    ones = np.column_stack([_ones(each) for each in group])
    stem = _stem([each.name for each in group])
    counts = ones.sum(axis=1)
    if not words.is_one_of(f"{words.CLASS}|labels?", stem) and (counts.max() > 1 or counts.mean() < 0.5):
        return {}
    names = [each.name.removeprefix(stem) for each in group]
    if all(each.unnamed and not each.name.isdecimal() for each in group):
        names = [str(at + 1) for at in range(len(group))]
    return {f"{_ONE_HOT}{group[0].name} to {group[-1].name}": from_indicators(ones, names)}


def _stem(names: list[str]) -> str:
    """The words that all the names start with, such as 'class_'."""
    starts = (names[0][: mark.end()] for mark in re.finditer(r"[_=:. ]", names[0]))
    return max((start for start in starts if all(name.startswith(start) for name in names)), default="")


def is_part(column: Column, whole: Column) -> bool:
    """Whether a binary column marks just one of the classes of a one-hot column."""
    if not column.binary or words.is_one_of(f"{words.CLASS}|{words.WEAK_CLASS}", column.name):
        return False
    return len(set(whole.cells[_ones(column)]) - {SEVERAL}) <= 1


def _same_partition(one: Column, two: Column) -> bool:
    return bool((pd.factorize(one.cells)[0] == pd.factorize(two.cells)[0]).all())
