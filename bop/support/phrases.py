"""How counts, numbers and users' values are spelt in messages."""

from collections.abc import Iterable
from typing import Any

import numpy as np


def counted(count: int, noun: str) -> str:
    """'1 loop', '2,000 loops', '3 classes'."""
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def number(value: float) -> str:
    """A parameter as people write it: 0.001, 20, 1e-6, 1e6."""
    if 1e-3 <= value < 1e4:
        return f"{value:.6g}"
    digits, power = f"{value:.5e}".split("e")
    return f"{float(digits):g}e{int(power)}"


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
