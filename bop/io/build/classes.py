"""The classes in a column, and the columns of classes that several others make up."""

import re

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import ERRORS, as_names, fault_of, is_among, text_array
from bop.io.log import Log
from bop.io.tables.grid import Columns
from bop.support.limits import MAX_CLASSES
from bop.support.phrases import counted, shown

KNOWN = "known class"
SEVERAL = "\x1fseveral"
"""In place of the class of a node that has more than one."""
NO_CLASS = {"", "?", SEVERAL, *ERRORS}

_SOURCES = {"given", "predicted", "estimated", "unreached"}
_OF_EXPORT = rf"class|source|confidence|betweenness|criticality|score .*|x|y|label|{KNOWN}"
_ONE_HOT = "one-hot: "
_ONES, _ZEROS = {"1", "1.0", *words.TRUE}, {"0", "0.0", *words.FALSE}


def build_classes(cells: np.ndarray, column: str, unknown: str | bool, log: Log) -> np.ndarray:
    """The classes, with None where they are not known. `unknown` is a further class that means so."""
    values = pd.unique(cells).tolist()
    if errors := [value for value in values if value in ERRORS]:
        nodes = counted(int(is_among(cells, errors).sum()), "node")
        log.doubt(f"Left {nodes} without a class, where the cell {fault_of(errors[0])}.")
    if SEVERAL in values:
        nodes = counted(int((cells == SEVERAL).sum()), "node")
        log.doubt(f"Left {nodes} without a class, since {shown(column)} gives each several classes.")
    if unknown:
        log.note(f"Read the class {shown(unknown)} as unknown.")
    if (count := len(set(values) - NO_CLASS - {unknown})) > MAX_CLASSES:
        raise InputError(
            f"There are {count:,} different classes in {shown(column)}; the limit is {MAX_CLASSES}."
        )
    known, classes = (
        ~is_among(cells, {*NO_CLASS, str(unknown or "")}),
        np.full(len(cells), None, dtype=object),
    )
    classes[known] = as_names(cells[known], log)
    return classes


def with_derived(columns: Columns) -> Columns:
    """Add further candidates for the class to the columns, each made from several of them.

    One-hot columns such as 'class_a' and 'class_b' give one. In an export of ours, 'class' and 'source' give
    one with only the labels that were known.
    """
    derived = (
        {KNOWN: np.where(columns["source"] == "given", columns["class"], "")} if is_export(columns) else {}
    )
    groups: dict[str, list[str]] = {}
    for name, cells in columns.items() if len(columns) <= 2 * MAX_CLASSES else ():
        if _is_binary(cells) and not words.says(words.SPLIT, name) and not name.startswith("score "):
            groups.setdefault("", []).append(name)
            if stem := re.match(r"(.+?)[_=:. ].", name):
                groups.setdefault(stem[1], []).append(name)
    for group in groups.values():
        if 2 <= len(group) <= MAX_CLASSES:
            ones = np.column_stack([is_among(columns[name], _ONES) for name in group])
            derived[f"{_ONE_HOT}{group[0]} to {group[-1]}"] = from_indicators(ones, _class_names(group))
    return columns | {name: cells for name, cells in derived.items() if name not in columns}


def _is_binary(cells: np.ndarray) -> bool:
    values = set(cells) - words.MISSING - ERRORS
    return bool(values) and values <= _ONES | _ZEROS


def _class_names(group: list[str]) -> list[str]:
    """The headings without the words that they all start with, such as 'class_'."""
    if all(words.is_unnamed(name) and not name.isdecimal() for name in group):
        return [str(at + 1) for at in range(len(group))]
    starts = (group[0][: mark.end()] for mark in re.finditer(r"[_=:. ]", group[0]))
    stem = max((start for start in starts if all(name.startswith(start) for name in group)), default="")
    return [name.removeprefix(stem) for name in group]


def from_indicators(ones: np.ndarray, names: list[str]) -> np.ndarray:
    """Classes from a nodes × classes table of truth values."""
    counts = ones.sum(axis=1)
    return text_array([*names, "", SEVERAL])[
        np.select([counts == 1, counts == 0], [ones.argmax(axis=1), -2], -1)
    ]


def is_one_hot(name: str) -> bool:
    """Whether `with_derived` made this column up."""
    return name.startswith(_ONE_HOT)


def is_part(name: str, cells: np.ndarray, whole: np.ndarray) -> bool:
    """Whether a binary column marks just one of the classes of a one-hot column."""
    if not _is_binary(cells) or words.is_one_of(f"{words.CLASS}|{words.WEAK_CLASS}", name):
        return False
    return len(set(whole[is_among(cells, _ONES)]) - {SEVERAL}) <= 1


def is_export(columns: Columns) -> bool:
    """Whether this is one of our own tables of predictions, in which `source` tells them from labels."""
    return {"class", "source"} <= columns.keys() and set(columns["source"]) - {""} <= _SOURCES


def class_columns(columns: Columns, chosen: str | bool = False) -> frozenset[str]:
    """The names of the columns that give the class away, and so must not be features.

    They are the `chosen` column, its parts if it is one-hot, and the results in an export of ours.
    """
    names = {name for name in columns if re.fullmatch(_OF_EXPORT, name)} if is_export(columns) else set()
    if isinstance(chosen, str) and is_one_hot(chosen):
        whole = with_derived(columns)[chosen]
        names |= {name for name, cells in columns.items() if is_part(name, cells, whole)}
    return frozenset(names | {chosen} if isinstance(chosen, str) else names)
