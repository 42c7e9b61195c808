"""How counts, numbers and users' values are spelt in messages."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np


def counted(count: int, noun: str) -> str:
    """'1 loop', '2,000 loops', '3 classes'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def number(value: float) -> str:
    """A parameter as people write it: 0.001, 20, 1e-6, 1e6."""
    if value == 0 or 1e-3 <= abs(value) < 1e4:
        return f"{value:.6g}"
    digits, power = f"{value:.5e}".split("e")
    return f"{float(digits):g}e{int(power)}"


def in_words(items: Iterable[str]) -> str:
    """'a', 'a and b', 'a, b and c'."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def percent(share: float) -> str:
    """A rate with the digits that it has: 2%, 0.5%."""
    return f"{100 * share:g}%"


def power_of_ten(power: float, digits: int) -> str:
    """10 to this power, even where a double cannot hold it."""
    if not np.isfinite(power):
        return ""
    if -3 <= power < 5:
        return f"{10**power:.{digits}g}" if power < digits - 0.01 else f"{10**power:.0f}"
    mantissa, carry = f"{10 ** (power % 1):.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(np.floor(power)) + int(carry)}"


def telling_format(values: np.ndarray, most: int = 11) -> str:
    """A format such as '.2f' or '.3e' that tells these different values apart, in `most` digits at most.

    The least of them keeps three significant digits.
    """
    sizes = abs(values[values != 0])
    if not len(sizes):
        return ".0f"
    if sizes.min() < 1e-6:
        formats = [f".{decimals}e" for decimals in range(2, most)]
    else:
        first, whole = max(2 - int(np.log10(sizes.min()) // 1), 0), int(np.log10(sizes.max()) // 1) + 1
        formats = [f".{decimals}f" for decimals in range(first, max(most - whole, first) + 1)]
    apart = (
        each for each in formats if len({format(value, each) for value in values.tolist()}) == len(values)
    )
    return next(apart, formats[-1])


def file_name(*words: object) -> str:
    """These words joined by hyphens, in letters that every file system takes."""
    return "-".join(re.sub(r"[^\w.+-]+", "-", str(word))[:40].strip("-") for word in words)


def shown(value: Any) -> str:
    """A value as a message quotes it, cut short if it is long."""
    if not isinstance(value, str):
        return str(value)
    return repr(str(value) if len(value) <= 60 else value[:57] + "…")


def examples(values: Iterable[Any], most: int = 3) -> str:
    """The first few values, quoted."""
    values = list(values)
    return ", ".join(map(shown, values[:most])) + (", …" if len(values) > most else "")


def spelling(value: Any) -> str:
    """A name or a class as a file would hold it, so that 1, 1.0 and '1' are all '1'."""
    return str(value).removesuffix(".0") if isinstance(value, float | np.floating) else str(value)
