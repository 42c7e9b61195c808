"""The errors that users meet, and the checks that several modules share."""

import math
from numbers import Integral, Real


class InputError(ValueError):
    """Bad input. The message names the cause, so that a user can act on it."""


class ResolutionError(InputError):
    """The parameter is valid, but the answer for it cannot be told from rounding noise."""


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
