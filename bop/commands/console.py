"""What the command says on standard error, in whatever characters the console has."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Iterable

_SPELT = {"θ": "theta", "λ": "lambda", "α": "alpha", "−": "-", "…": "...", "×": "x", "·": "*"}


def prepare() -> None:
    """Spell out what a console such as Windows' cp1252 cannot show, in place of failing on it."""
    codecs.register_error("bop.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="bop.spell")


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)


def say_doubts(warnings: Iterable[str]) -> None:
    say(*(f"warning: {each}" for each in warnings))


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SPELT.get(letter) or bare or ascii(letter)[1:-1], error.start + 1
