"""Choose the column that holds the classes, and read it."""

import re

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.graph.labels import is_placeholder
from bop.io.cells import ERRORS, as_names, fault_of, note_lookalikes
from bop.io.guesses import Guesses, NamedFileError
from bop.io.raw import Columns
from bop.io.roles.classes import KNOWN, SEVERAL, is_export, judge_class, with_derived
from bop.io.roles.column import examined
from bop.support.limits import MAX_CLASSES
from bop.support.phrases import counted, examples, shown

_LIST_MARK = re.compile(r"""['"]?\s*[;|,+]\s*['"]?""")


def choose_class(columns: Columns, guesses: Guesses, required: bool) -> tuple[str, np.ndarray] | None:
    """The name and the cells of the class column, which may be made up of several."""
    offered = with_derived(columns)
    judged = examined(offered)
    verdict = judge_class(judged, required)
    if (
        verdict.best and not judged[verdict.best].unnamed
    ):  # Without a header, the last column is a convention.
        moved = judge_class({verdict.best: judged[verdict.best]} | judged, required)
        guesses.class_by_position = moved.best != verdict.best or moved.rival != verdict.rival
    column = guesses.decide_column("class_attribute", "Class", verdict, offered, "No classes")
    if column is None:
        raise NamedFileError(
            f"No column of the {guesses.table_name} looks like a class; choose one of "
            f"{examples(columns, 6)}. If a node has several classes, keep one."
        )
    if column == KNOWN and is_export(columns):
        guesses.note(
            "This is an export with predictions, so only the labels that were known are read. "
            "The column 'class' has every prediction."
        )
    return (column, offered[column]) if column else None


def read_classes(cells: np.ndarray, column: str, guesses: Guesses, text: str = "") -> np.ndarray:
    """The classes, with None where unknown. `text` is the table that they come from, if any."""
    unknown = {"", "?", SEVERAL, *ERRORS}
    values = pd.unique(cells).tolist()
    if errors := [value for value in values if value in ERRORS]:
        nodes = counted(int(np.isin(cells, errors).sum()), "node")
        guesses.doubt(f"Left {nodes} without a class, where the cell {fault_of(errors[0])}.")
    if SEVERAL in values:
        nodes = counted(int((cells == SEVERAL).sum()), "node")
        guesses.doubt(f"Left {nodes} without a class, since {shown(column)} gives each several classes.")
    distinct = [value for value in values if value not in unknown]
    if mark := _unknown_class(distinct, guesses, text):
        unknown.add(mark)
        distinct.remove(mark)
    if len(distinct) > MAX_CLASSES:
        raise InputError(
            f"There are {len(distinct):,} different classes in {shown(column)}; the limit is {MAX_CLASSES}."
        )
    _doubt_lists(distinct, guesses)
    note_lookalikes(distinct, "classes", guesses)
    known = ~pd.Series(cells, dtype=object).isin(unknown).to_numpy()
    classes = np.full(len(cells), None, dtype=object)
    classes[known] = as_names(cells[known], guesses)
    return classes


def _unknown_class(distinct: list[str], guesses: Guesses, text: str) -> str:
    spelt = {value.removesuffix(".0") for value in distinct}
    suspects = [value for value in distinct if is_placeholder(value.removesuffix(".0"), spelt)]
    if not suspects and guesses.picked("unknown_class") is None:
        return ""
    # R quotes text but not its missing value, and NaN is how other tools write a missing number.
    from_r = "NA" in suspects and '"NA"' not in text and text.lstrip().startswith('"')
    guess = "NA" if from_r else next((value for value in suspects if value.lower() == "nan"), False)
    options = dict.fromkeys([*suspects, *distinct[:MAX_CLASSES]])
    mark = guesses.choose_column("unknown_class", "Class that means unknown", guess, options, "None")
    if mark:
        guesses.note(f"Read the class {shown(mark)} as unknown.")
    elif suspects:
        guesses.doubt(
            f"Kept {shown(suspects[0])} as a class, but it may mean unknown.", unknown_class=suspects[0]
        )
    return mark or ""


def _doubt_lists(distinct: list[str], guesses: Guesses) -> None:
    """'a;b' is probably two classes if 'a' or 'b' also stands alone, or 'b' first, in another cell."""
    parts = {value: list(filter(None, _LIST_MARK.split(value.strip("[](){}'\"")))) for value in distinct}
    starts = {own[0] for own in parts.values() if own}
    singles = {own[0] for own in parts.values() if len(own) == 1}
    for value, own in parts.items():
        elsewhere = singles.intersection(own) or starts.intersection(own[1:])
        if len(set(own)) > 1 and (elsewhere or "|" in value or value[0] == "["):
            guesses.doubt(
                f"Kept {shown(value)} as one class, but it looks like several; a node can have only one."
            )
            return
