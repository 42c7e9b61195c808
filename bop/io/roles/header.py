"""Whether the first row of an edge list is an edge, a header or a line of counts."""

import re
from collections import Counter

import numpy as np

from bop.io import words
from bop.io.cells import is_number, number_share
from bop.io.guesses import Verdict

_LOOKED_AT = 20_000
_ROLE_WORDS = "|".join([words.SOURCE, words.TARGET, words.NODE, words.WEIGHT, words.COST])


def judge_header(cells: np.ndarray) -> Verdict:
    """A header differs from what is under it. An edge has the same shapes, and usually shares a node."""
    first, rest = cells[0], cells[1:]
    if len(rest) and len(first) > 2 and not first[0] and first[1:].all():
        return Verdict(True)
    recurs = any(name and (rest[:, :4] == name).any() for name in first[:2])
    if list(first) == [str(at) for at in range(len(first))] and len(rest):
        return _judge_numbers(first, rest, recurs)
    if recurs:
        return Verdict(False)
    if words.find_twins(first) or words.find(words.WEIGHT, first[2:]) or words.is_node_header(first):
        return Verdict(True)
    has_digit = re.compile(r"\d").search
    for name, column in zip(first[:50], rest[:200].T, strict=False):
        if name and len(rest) and not is_number(name) and number_share(column) > 0.9:
            return Verdict(True)
        if name and len(rest) > 3 and not has_digit(name) and all(map(has_digit, column)):
            return Verdict(True)
    if len(rest) >= 3 and all(map(is_number, first[:2])) and not number_share(rest[:200, :2].ravel()):
        return Verdict(True, False, "no node below it is a number")
    if (
        len(rest) < 3
        or any(map(is_number, first))
        or any((rest[:, at] == first[at]).any() for at in range(2, len(first)))
    ):
        return Verdict(False)
    if any(words.is_one_of(_ROLE_WORDS, name) for name in first if len(name) > 2):
        return Verdict(True)
    styles = {_style(name) for name in rest[:200, :2].ravel()}
    if len(rest) >= 5 and len(styles) == 1 and not styles & {_style(name) for name in first[:2]}:
        return Verdict(True)
    if _lonely_share(rest) > 0.2:
        return Verdict(False)
    reason = "its names occur nowhere else"
    shapes = {_shape(name) for name in rest[:200, :2].ravel()}
    like_codes = all(_shape(name) in shapes and (len(name) < 3 or has_digit(name)) for name in first[:2])
    return Verdict(False, True, reason) if like_codes else Verdict(True, False, reason)


def judge_counts(cells: np.ndarray) -> Verdict:
    """Whether the first row gives the numbers of nodes and edges, as in Matrix Market."""
    first, rest = [cell for cell in cells[0] if cell], cells[1:]
    if (
        len(rest) < 3
        or not 2 <= len(first) <= 3
        or not all(cell.isdecimal() and len(cell) < 10 for cell in first)
    ):
        return Verdict(False)
    numbers = [int(cell) for cell in first]
    if len(rest) not in (numbers[1], numbers[-1], 2 * numbers[1]):
        return Verdict(False)
    names = set(rest[:, :2].ravel().tolist())
    highest = max((int(name) for name in names if name.isdecimal() and len(name) < 10), default=len(names))
    stated = max(numbers[:-1]) if len(rest) == numbers[-1] else numbers[0]
    if stated < highest and stated != len(names):
        return Verdict(False)
    if stated in (len(names), highest, highest + 1) and (not set(first[:2]) & names or len(rest) > 20):
        return Verdict(True)
    return Verdict(
        not set(first[:2]) <= names, set(first[:2]) <= names, "it could give the numbers of nodes and edges"
    )


def _judge_numbers(first: np.ndarray, rest: np.ndarray, recurs: bool) -> Verdict:
    """pandas heads unnamed columns 0, 1, 2, and 0 to 1 is also the commonest first edge."""
    unlike = any(not all(cell.isdecimal() for cell in column) for column in rest[:200, :2].T)
    unlike |= len(first) > 2 and all("." in cell for cell in rest[:200, 2])
    reason = "pandas heads columns with these numbers"
    if unlike or len(first) > 3:
        return Verdict(True)
    if not recurs and len(rest) >= 3 and _lonely_share(rest) <= 0.2:
        return Verdict(True, False, reason)
    again = int((rest[:, :2] == first[:2]).all(axis=1).sum())
    if again == 1 and len({tuple(row) for row in rest[:_LOOKED_AT, :2]}) == len(rest[:_LOOKED_AT]) > 2:
        return Verdict(True, False, reason + ", and no other edge is listed twice")
    return Verdict(False)


def _lonely_share(rows: np.ndarray) -> float:
    """The share of edges that touch no other, as a header would if it were taken for one."""
    pairs = rows[:_LOOKED_AT, :2].tolist()
    seen = Counter(name for pair in pairs for name in pair)
    return sum(all(seen[name] == 1 for name in pair) for pair in pairs) / len(pairs)


def _style(name: str) -> tuple[bool, bool]:
    """What sets 'user_id' apart from 'Alice'."""
    return name[:1].islower(), "_" in name


def _shape(name: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]", lambda letter: "A" if letter[0].isupper() else "a", name))
