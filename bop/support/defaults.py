"""Defaults that the library and the `bop` command share. `bop --help` reads them without loading NumPy."""

DEFAULT_THETA = 0.1


class LeftOut(float):
    """A default that reads as its number in a signature, yet can be told from the same number when given."""


THETA_BY_UNIT: float = LeftOut(DEFAULT_THETA)

RATES = (0.1, 0.3, 0.5, 0.7, 0.9)
"""The labelling rates of the paper's experiment."""

RUNS = 20
"""How often the paper's experiment is repeated."""
