"""Choose the column that holds the classes, and read it."""

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io import words
from bop.io.cells import as_names, is_number, note_lookalikes
from bop.io.guesses import Guesses
from bop.io.raw import Columns
from bop.limits import MAX_CLASSES
from bop.phrases import shown

_PLACEHOLDERS = {"na", "n/a", "#n/a", "nan", "null", "none", "unknown", "unlabeled", "unlabelled", "-", "-1"}


def likely_class(columns: Columns) -> str | None:
    """A column that is named like a class, or else the first whose values repeat like classes."""
    if named := words.find(words.CLASS, columns):
        return named
    weak = [name for name in columns if words.is_one_of(words.WEAK_CLASS, name)]
    weak = [name for name in weak if words.key(name) != "y" or not words.find("x", columns)]
    for name in [*weak, *(name for name in columns if not words.is_one_of(words.NOT_CLASS, name))]:
        known = columns[name][_known(columns[name])]
        distinct = pd.unique(known)
        most = len(columns[name] if name in weak else known) * 2 // 3
        if 2 <= len(distinct) <= min(most, MAX_CLASSES) and not any(map(is_fraction, distinct)):
            return name
    return None


def read_classes(cells: np.ndarray, column: str, guesses: Guesses, text: str = "") -> np.ndarray:
    """The classes, with None where unknown. `text` is the table that they come from, if any."""
    known = _known(cells)
    distinct = pd.unique(cells[known]).tolist()
    suspects = [value for value in distinct if value.lower() in _PLACEHOLDERS]
    if suspects or guesses.picked("unknown_class") is not None:
        # R quotes text but not its missing value, and NaN is how other tools write a missing number.
        from_r = "NA" in suspects and '"NA"' not in text and text.lstrip().startswith('"')
        guess = "NA" if from_r else next((value for value in suspects if value.lower() == "nan"), False)
        options = dict.fromkeys([*suspects, *distinct[:MAX_CLASSES]])
        unknown = guesses.choose_column("unknown_class", "Class that means unknown", guess, options, "None")
        if unknown:
            known &= cells != unknown
            distinct.remove(unknown)
            guesses.note(f"Read the class {shown(unknown)} as unknown.")
        elif suspects:
            guesses.warnings.append(
                f"Kept {shown(suspects[0])} as a class; only an empty class or '?' means unknown."
            )
    if len(distinct) > MAX_CLASSES:
        raise InputError(
            f"There are {len(distinct):,} different classes in {shown(column)}; the limit is {MAX_CLASSES}."
        )
    note_lookalikes(distinct, "classes", guesses)
    classes = np.full(len(cells), None, dtype=object)
    classes[known] = as_names(cells[known], guesses)
    return classes


def _known(cells: np.ndarray) -> np.ndarray:
    return (cells != "") & (cells != "?")


def is_fraction(cell: str) -> bool:
    return is_number(cell) and not cell.removesuffix(".0").lstrip("-").isdigit()
