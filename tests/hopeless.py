"""Marks for a test that poses a hopeless problem on purpose. Everywhere else, these warnings are errors."""

import pytest


def _allowing(start):
    return pytest.mark.filterwarnings(f"ignore:{start}:bop.errors.InputWarning")


STRANDED = _allowing("The direction of the arcs leaves")
LOPSIDED = _allowing(".* gives the class .* that it predicts")
ONE_CLASS = _allowing("Only one class, .* is known")
