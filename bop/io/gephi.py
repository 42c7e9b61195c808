"""Gephi's table of edges, whose headings and directions are in its user's language."""

from collections.abc import Iterable

from bop.io import words

_SOURCE = (
    "source|origen|origem|quelle|ursprung|zdroj|forrás|źródło|sursă|kaynak|источник|джерело|源|ソース|소스"
)
_TARGET = (
    "target|destination|cible|destino|destinazione|ziel|cíl|cél|cel|țintă|hedef|получатель|цель|приёмник|приемник"
    "|ціль|目标|目標|ターゲット|대상|타겟"
)
_TYPE = "type|tipo|typ|art|típus|tip|tür|тип|类型|類型|タイプ|유형"
_WEIGHT = "weight|poids|peso|gewicht|váha|súly|waga|pondere|ağırlık|вес|вага|权重|權重|重み|가중치"
_ONE_WAY = (
    "dirigé|dirigée|orienté|orientée|dirigido|dirigida|direcionado|direcionada|diretto|orientato|gerichtet|gericht"
    "|orientovaný|orientovaná|řízené|irányított|skierowany|skierowana|yönlü|ориентированное|ориентированный"
    "|ориентированная|орієнтований|有向|有向的|방향성"
)
_TWO_WAY = rf"(?:non|no|não|un|on|ne|nie|не)(?:{_ONE_WAY})|irányítatlan|yönsüz|无向的?|無向的?|비방향성"


def ends(names: Iterable[str]) -> tuple[str, str] | None:
    """The headings of the source and the target."""
    names = list(names)
    source, target = words.find(f"{_SOURCE}|origine", names), words.find(_TARGET, names)
    return (source, target) if source and target else None


def weight(names: Iterable[str]) -> str | None:
    return words.find(_WEIGHT, names)


def direction(names: Iterable[str]) -> str | None:
    """The heading of the column that says 'Directed' or 'Undirected'."""
    return words.find(_TYPE, names)


def is_one_way(cell: str) -> bool | None:
    """True if the cell says 'Directed' in one of Gephi's languages, False for 'Undirected', or else None."""
    if words.is_one_of(f"{_TWO_WAY}|undirected", cell):
        return False
    return words.is_one_of(f"{_ONE_WAY}|directed", cell) or None
