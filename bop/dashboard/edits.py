"""The labels that the user gives or hides by hand, with their history."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from bop.dashboard import frame, settings
from bop.dashboard.sources import Source
from bop.limits import MAX_CLASSES

_URL_LENGTH = 3000
_UNDO_DEPTH = 200


@dataclass
class Edits:
    """`current` maps a node to its class, or to None if it is hidden. `named` keeps the order of colours."""

    current: dict[str, str | None] = field(default_factory=dict)
    earlier: list[dict[str, str | None]] = field(default_factory=list)
    named: list[str] = field(default_factory=list)

    def give(self, nodes: Iterable[str], label: str | None) -> None:
        self._become(self.current | dict.fromkeys(nodes, label))
        self._name_classes()

    def reset(self) -> None:
        self._become({})
        self.named.clear()

    def undo(self) -> None:
        if self.earlier:
            self.current = self.earlier.pop()
            self._name_classes()

    def applied(self, labels: pd.Series) -> pd.Series:
        """`labels` with the edits made to those of its nodes that have one."""
        values = labels.to_numpy(dtype=object, copy=True)
        for place, label in zip(
            labels.index.get_indexer(list(self.current)), self.current.values(), strict=True
        ):
            if place >= 0:
                values[place] = label
        return pd.Series(values, index=labels.index, dtype=object, name=labels.name)

    def _name_classes(self) -> None:
        self.named = [
            label for label in dict.fromkeys([*self.named, *self.current.values()]) if label is not None
        ]

    def _become(self, edits: dict[str, str | None]) -> None:
        if edits != self.current:
            self.earlier = [*self.earlier[-_UNDO_DEPTH:], self.current]
            self.current = edits


def edits_of(source: Source) -> Edits:
    """This session's edits to a graph. They start from the link's, and go into the link while they fit."""
    everything = st.session_state.setdefault("edits", {})
    if source.origin not in everything:
        everything[source.origin] = Edits() if everything else _from_link(source)
    edits = everything[source.origin]
    text = json.dumps(edits.current, separators=(",", ":"), ensure_ascii=False)
    settings.put(
        labels=text if edits.current and source.origin[0] != "upload" and len(text) <= _URL_LENGTH else None
    )
    return edits


def _from_link(source: Source) -> Edits:
    try:
        given = json.loads(settings.get("labels") or "{}")
    except (ValueError, RecursionError):
        given = None
    if isinstance(given, dict) and all(
        node in source.graph.nodes and (label is None or (isinstance(label, str) and label.strip()))
        for node, label in given.items()
    ):
        named = [label for label in dict.fromkeys(given.values()) if label is not None]
        if len({*named, *source.graph.classes}) <= MAX_CLASSES:
            return Edits(given, named=named)
    frame.notice("The link's labels do not fit this graph, so they are left out.")
    return Edits()
