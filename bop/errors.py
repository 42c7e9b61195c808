"""The errors and warnings that users meet, and the checks that several modules share."""

import math
import os
import sys
import warnings
from collections.abc import Iterable
from numbers import Integral, Real


class InputError(ValueError):
    """Bad input. The message names the cause, so that a user can act on it."""


class ResolutionError(InputError):
    """The parameter is valid, but the answer for it cannot be told from rounding noise.

    `cause` is the message without its `advice`, which is for someone who has chosen the parameter.
    """

    def __init__(self, cause: str = "", advice: str = "") -> None:
        super().__init__(f"{cause} {advice}".strip())
        self.cause, self.advice = cause, advice


class MethodError(InputError):
    """A user's own method failed, or returned what it must not. Its own error, if any, is the cause."""

    def __init__(self, message: str, method: str = "") -> None:
        super().__init__(message)
        self.method = method


class InputWarning(UserWarning):
    """The input was read, but perhaps not as it was meant. The message says what else it could mean."""


def warn(sentences: Iterable[str]) -> None:
    """Raise each sentence as an `InputWarning`, at the line from which the user called the library."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("bop."):
        level, frame = level + 1, frame.f_back
    for sentence in sentences:
        warnings.warn(str(sentence), InputWarning, stacklevel=level)


def positive_number(value: object, name: str) -> float:
    """Return `value` as a float, or refuse it unless it is finite and above zero."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a finite number above 0, not {value!r}.")
    return float(value)


def whole_number(value: object, name: str, least: int = 0) -> int:
    """Return `value` as an int, or refuse it unless it is a whole number from `least` up."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}.")
    return int(value)


def megabytes(variable: str, default: int) -> int:
    """The bytes that an environment variable allows."""
    text = os.environ.get(variable) or str(default)
    if not text.isdecimal():
        raise InputError(f"{variable} must be a whole number of megabytes, not {text!r}.")
    return int(text) * 10**6
