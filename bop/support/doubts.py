"""What may have been misunderstood: as objects for programs, and as sentences for people."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any


class DoubtKind(StrEnum):
    """What a doubt is about. Code tests this, and never a doubt's wording."""

    READING = auto()  # A guess in reading a file or a table, or something in it that was left out.
    UNUSED_WEIGHTS = auto()  # Edges have numbers that may have been meant as their weights.
    MADE_DIRECTED = auto()  # The edited matrix of an undirected graph is not symmetric.
    ONE_CLASS_LEFT = auto()  # −1 was taken for unknown, and may be the second of two classes.
    PLACEHOLDER_CLASS = auto()  # A class looks like a mark for unknown.
    CLASSES_ALIKE = auto()  # Classes differ in type alone.
    NO_CLASS_IN_COMMON = auto()  # The truth has none of the classes that were predicted.
    NODE_ORDER = auto()  # Values were matched to the nodes by position, and may be in another order.
    MISSING_FEATURES = auto()  # Most nodes have no row of features.
    IDLE_FEATURES = auto()  # Features can tell nothing.
    RESTATING_FEATURES = auto()  # Features give the class away.
    RARE_CLASS = auto()  # BoP+ may have given a rare class far too many nodes, or far too few.
    STRANDED = auto()  # The direction of the arcs leaves many nodes without a class.
    LOPSIDED = auto()  # One class takes nearly every node, or a class with many labels gets none.
    ONE_CLASS_KNOWN = auto()  # There is no second class to tell it from.
    TUPLE_CLASSES = auto()  # The classes are tuples, which may be pairs of a node and its class.
    OTHER = auto()  # A caller's own warning.


def for_python(keyword: str, value: Any) -> str:
    """A keyword as it is written in a call."""
    return f"{keyword}={value!r}"


@dataclass(frozen=True)
class Doubt:
    """Something that may not be as the user meant it.

    Attributes
    ----------
    text : str
        What is in doubt, without the advice on keywords that `sentence` adds.
    taken, other : dict
        The reading keywords that confirm this reading, and those that give the other. Empty if none do.
    kind : DoubtKind
        What it is about.
    subject : optional
        The class in doubt, for the kinds `PLACEHOLDER_CLASS`, `RARE_CLASS` and `LOPSIDED`.

    Examples
    --------
    >>> Doubt("Read a header.", {"header": True}, {"header": False}).sentence()
    'Read a header. For the other reading give header=False; to confirm this one, header=True.'
    """

    text: str
    taken: dict[str, Any] = field(default_factory=dict)
    other: dict[str, Any] = field(default_factory=dict)
    kind: DoubtKind = DoubtKind.OTHER
    subject: Any = None

    def sentence(self, spell: Callable[[str, Any], str] = for_python) -> str:
        """The doubt and how to settle it, with the keywords spelt for Python or by `spell`."""
        if not self.other:
            return self.text
        other, taken = (" ".join(spell(*item) for item in each.items()) for each in (self.other, self.taken))
        return f"{self.text} For the other reading give {other}; to confirm this one, {taken}."


class _Sentence(str):
    """A warning that carries the doubt from which it was made.

    Callers copy, filter and extend lists of warnings. Each doubt goes wherever its sentence does, so there
    is no second list to keep in step.
    """

    doubt: Doubt


def as_warnings(doubts: Iterable[Doubt]) -> list[str]:
    """The sentence of each doubt. `as_doubts` gives the doubts back.

    Examples
    --------
    >>> as_warnings([Doubt("Perhaps not.")])
    ['Perhaps not.']
    """
    warnings: list[str] = []
    for doubt in doubts:
        sentence = _Sentence(doubt.sentence())
        sentence.doubt = doubt
        warnings.append(sentence)
    return warnings


def as_doubts(warnings: Iterable[str]) -> list[Doubt]:
    """The doubt behind each warning. A plain string becomes a doubt with that text.

    Examples
    --------
    >>> mixed = [*as_warnings([Doubt("A guess.", kind=DoubtKind.READING)]), "My own."]
    >>> [doubt.kind.name for doubt in as_doubts(mixed)]
    ['READING', 'OTHER']
    """
    return [each.doubt if isinstance(each, _Sentence) else Doubt(each) for each in warnings]
