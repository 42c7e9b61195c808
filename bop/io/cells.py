"""Read a column of text cells as names or as numbers."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from bop.errors import InputError
from bop.io.log import Log
from bop.support.phrases import shown

FORMULA = re.compile(r"'*+(?:[\t\r]|\s*+[-=+@＝＋－＠])")
"""The start of a cell that a spreadsheet would run."""

NO_VALUE = "#FORMULA!"
"""Stands for a formula whose value the workbook does not store."""

ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"}
ERRORS |= {"#NV", "#BEZUG!", "#WERT!", "#ZAHL!", "#N/B", "#VERW!", "#WAARDE!", "#NAAM?", "#DEEL/0!", "#N/D"}
ERRORS |= {"#VALEUR!", "#NOM?", "#NOMBRE!", "#¡REF!", "#¡VALOR!", "#¿NOMBRE?", "#¡DIV/0!", "#RIF!", NO_VALUE}
"""What spreadsheets put in a cell that they could not compute, in several of Excel's languages."""

NO_BREAK = re.compile("[\xa0\u2007\u202f]")

Fault = Callable[[int, str], InputError]
"""Makes the error for a bad cell, from its position and what is wrong with it, such as 'is missing'."""

_NUMBER = re.compile(r"[-+−]?(?:\d[\d.,'’ \xa0\u202f]*+|[.,]\d++)(?:[eE][-+]?\d+)?")
_HEXADECIMAL = re.compile(r"[-+]?0[xX][\da-fA-F]+(?:\.[\da-fA-F]*)?[pP][-+]?\d{1,3}")  # As Java writes floats
_GROUPS = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}'’ \xa0\u202f]\d{{3}})+") for mark in ",."}
_OTHER = {".": ",", ",": "."}
_FLOAT_ID = re.compile(r"-?(?:0|[1-9]\d*)\.0+")
_SAVETXT = re.compile(r"\d\.\d{6,}e\+[01]\d")
_EXPONENT = re.compile(r"[1-9](?:\.(\d+))?[eE]\+([01]\d)|0(?:\.0+)?[eE]\+00")  # Not names such as 1E3
_ROUNDED_FROM = 11  # The power from which a spreadsheet shows, and saves, only the first digits.


def text_array(values: Iterable[Any]) -> np.ndarray:
    return np.fromiter(values, dtype=object)


def as_text(value: Any) -> str:
    """A typed value as a person would write it: 2.0 is '2'. Missing and compound values are empty."""
    if isinstance(value, str):
        if value.isascii():
            return value.strip()
        return unicodedata.normalize("NFC", value.strip().encode(errors="replace").decode())
    if isinstance(value, float):
        return "" if value != value else repr(value).removesuffix(".0")
    return "" if value is None or isinstance(value, list | tuple | dict) else str(value)


def unguarded(cell: str) -> str:
    """A cell without the apostrophe that `to_csv` put in front of it."""
    return cell[1:] if cell.startswith("'") and FORMULA.match(cell) else cell


def as_attribute(value: Any) -> str:
    """As `as_text`, but a list of plain values is joined by bars, so that several classes are seen."""
    return "|".join(map(as_text, value)) if isinstance(value, list | tuple) else as_text(value)


def fault_of(cell: str) -> str:
    """The end of a sentence about a cell among `ERRORS`."""
    if cell == NO_VALUE:
        return "is a formula with no stored value; open the workbook in a spreadsheet and save it again"
    return f"is {cell}, a spreadsheet's error"


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None or _HEXADECIMAL.fullmatch(cell) is not None


def is_whole(cell: str) -> bool:
    """Whether a cell is a number without a sign that could count nodes."""
    return re.fullmatch(r"[0-9]{1,9}", cell) is not None


def is_among(cells: np.ndarray, values: Collection[str]) -> np.ndarray:
    return pd.Series(cells.ravel(), dtype=object).isin(values).to_numpy().reshape(cells.shape)


def as_names(cells: np.ndarray, log: Log) -> np.ndarray:
    """Cells as names. If all are in single quotes, or all are integers like 1.000000e+00, that is undone."""
    if len(cells) and all(len(cell) > 2 and cell[0] == cell[-1] == "'" for cell in cells):
        return text_array(cell[1:-1].strip() for cell in cells)
    if len(cells) and all(_SAVETXT.fullmatch(cell) and float(cell).is_integer() for cell in cells):
        log.note(f"Read whole numbers in scientific notation, such as {cells[0]}, as plain ones.")
        return text_array(as_text(float(cell)) for cell in cells)
    return cells


def without_exponent(cell: str) -> str:
    """A whole number such as 2E+00, or R's 1e+05, in its plain form. Any other cell stays as it is."""
    if "+" not in cell or not _EXPONENT.fullmatch(cell) or _is_rounded(cell):
        return cell
    number = Decimal(cell)
    return str(int(number)) if number == int(number) else cell


def _is_rounded(cell: str) -> bool:
    found = _EXPONENT.fullmatch(cell) if "E+" in cell else None
    return bool(found and int(found[2] or 0) >= max(_ROUNDED_FROM, len(found[1] or "") + 1))


def without_exponents(names: np.ndarray, log: Log) -> np.ndarray:
    """Node numbers in their plain form, with a doubt if a spreadsheet has cut off their last digits."""
    odd = [name for name in names if "+" in name]
    if rounded := next(filter(_is_rounded, odd), None):
        log.doubt(
            f"The node {shown(rounded)} looks like a long id that a spreadsheet has rounded, which may have "
            "merged several nodes. Export the ids as text."
        )
    if (first := next((name for name in odd if without_exponent(name) != name), None)) is None:
        return names
    log.note(f"Read whole numbers in scientific notation, such as {first}, as plain ones.")
    return text_array(map(without_exponent, names))


def plain_spaces(text: str) -> str:
    return text if text.isascii() else NO_BREAK.sub(" ", text)


def with_one_kind_of_space(names: np.ndarray, log: Log) -> np.ndarray:
    """A name with a no-break space is the same as one that is typed with a plain space elsewhere."""
    odd = [name for name in names if not name.isascii() and NO_BREAK.search(name)]
    twins = set(map(plain_spaces, odd)).intersection(names) if odd else set()
    if not twins:
        return names
    log.note(f"Read a no-break space as a plain one in {shown(min(twins))}, which is typed both ways.")
    return text_array(plain_spaces(name) if plain_spaces(name) in twins else name for name in names)


def without_point_zero(columns: list[np.ndarray], log: Log) -> list[np.ndarray]:
    """Whole numbers again, in each column that a tool turned to floats, as pandas does beside a missing
    value.

    Not if any other name has a decimal point: version 2.0 beside version 2.1 stays as typed.
    """
    floats = [len(cells) > 0 and all(map(_FLOAT_ID.fullmatch, cells)) for cells in columns]
    others = (cell for cells, each in zip(columns, floats, strict=True) if not each for cell in cells)
    if not any(floats) or any("." in cell and is_number(cell) for cell in others):
        return columns
    log.note(f"Read node numbers such as {columns[floats.index(True)][0]} as whole numbers.")
    whole = np.frompyfunc(lambda cell: cell.partition(".")[0], 1, 1)
    return [whole(cells) if each else cells for cells, each in zip(columns, floats, strict=True)]


def as_positions(cells: np.ndarray, lines: np.ndarray, count: int) -> np.ndarray:
    """Node numbers from 1 to `count`, as positions from 0."""
    codes, distinct = pd.factorize(cells)
    numbers = [int(cell) if is_whole(cell) else 0 for cell in distinct]
    found = np.array(numbers, dtype=np.int64)[codes]
    if (outside := (found < 1) | (found > count)).any():
        at = outside.argmax()
        fault = f"names the node {shown(cells[at])}" if cells[at] else "lacks a node"
        raise InputError(f"Line {lines[at]} {fault}; the nodes are numbered 1 to {count:,}.")
    return found - 1


def as_numbers(cells: np.ndarray, log: Log, fault: Fault, separator: str = "") -> np.ndarray:
    """Floats, with a decimal point or comma."""
    if cells.dtype != object:
        return cells
    joined, mark = "\n".join(cells), "."
    if "," in joined or (separator == ";" and "." in joined) or log.given("decimal"):
        mark = _decimal_mark(cells, log, fault, separator)
    if mark == "." and "_" not in joined:
        with suppress(ValueError):
            return cells.astype(float)
    values = {cell: as_number(cell, mark) for cell in dict.fromkeys(cells)}
    for cell, value in values.items():
        if value is None:
            raise fault(int((cells == cell).argmax()), _why_no_number(cell, mark))
    return np.fromiter(map(values.get, cells), dtype=float)


def _why_no_number(cell: str, mark: str) -> str:
    if not cell or cell in ERRORS:
        return fault_of(cell) if cell else "is missing"
    where = "" if as_number(cell, _OTHER[mark]) is None else f" where the decimal mark is '{mark}'"
    return f"is {shown(cell)}, which is not a number{where}"


def as_number(cell: str, mark: str) -> float | None:
    if _HEXADECIMAL.fullmatch(cell):
        with suppress(OverflowError):
            return float.fromhex(cell)
    whole, point, fraction = cell.replace("−", "-").partition(mark)
    if not whole.isdigit() and _GROUPS[_OTHER[mark]].fullmatch(whole):
        whole = re.sub(r"[^-+\d]", "", whole)
    if "_" in cell or _OTHER[mark] in whole:
        return None
    try:
        return float(f"{whole}.{fraction}" if point else whole)
    except ValueError:
        return None


def _decimal_mark(cells: np.ndarray, log: Log, fault: Fault, separator: str) -> str:
    """Decide whether a column's decimal mark is the point or the comma.

    The first number that can be read only one way settles it: '1,5' does, and '1,500' does not. Failing that,
    an earlier column's mark is used.
    """
    mark, unclear = log.plan.get("decimal"), ""
    for cell in dict.fromkeys(cells):
        marks = [each for each in ".," if ("," in cell or "." in cell) and as_number(cell, each) is not None]
        if len(marks) == 1:
            mark = marks[0]
            break
        unclear = unclear or (cell if marks else "")
    return _settled_mark(mark, unclear, log, partial(fault, int((cells == unclear).argmax())), separator)


def _settled_mark(
    mark: str | None, unclear: str, log: Log, fault: Callable[[str], InputError], separator: str
) -> str:
    if mark is None and (not unclear or separator == ";"):
        mark = "," if "," in unclear else "."
    chosen = log.decide("decimal", "Decimal mark", {".": "Point: 1.5", ",": "Comma: 1,5"}, lambda: mark)
    if chosen is None:
        said = f"is {shown(unclear)}, where the comma may mark decimals or thousands; choose the decimal mark"
        raise InputError(str(fault(said)))
    if chosen == "," or unclear:
        log.note(f"Read the {'comma' if chosen == ',' else 'point'} in numbers as the decimal mark.")
    return str(chosen)
