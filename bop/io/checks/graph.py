"""Check a finished graph against the way it was made, for files and for Python alike."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bop.graph import Graph
from bop.io import words
from bop.io.guess.column import examined
from bop.io.guess.weight import marks_ties
from bop.io.log import Log
from bop.io.raw import RawGraph
from bop.support.doubts import Doubt, DoubtKind
from bop.support.phrases import counted, shown

_MANY_ZEROS = 0.1
_NEARLY_ALL_PAIRS = 0.95
_MOST_PAIRS, _FEWEST_FOR_DENSITY = 0.7, 8
_MANY_CLASSES, _TINY_CLASS = 8, 2
_SAMPLE, _SAMPLE_FOR_DETOURS = 150, 40  # Nodes whose weights are examined.
_FEWEST_FOR_DETOURS, _FEWEST_FOR_EIGENVALUES = 5, 10
_CLEAR_RATIO = 2.5
_ROUNDING = 0.01


@dataclass(frozen=True)
class Guessed:
    """What was guessed in making a graph. Whatever the user set is beyond doubt, and is left out.

    `weight` is the column taken for the weights; it is 0 in `zeros` of the `rows` of edges. `classes` is the
    column taken for the classes, and `named` is True if it is called so or had no rival. `affinities` is True
    if it was only assumed that a larger weight is a stronger tie. `keywords` is True if a doubt can be
    settled by a keyword of `read_graph`. `flag` is a column of yes and no that was not used.
    """

    weight: str | None = None
    rows: int = 0
    zeros: int = 0
    classes: str | None = None
    named: bool = False
    affinities: bool = False
    keywords: bool = False
    flag: str | None = None


def guessed_in(log: Log, raw: RawGraph, arcs: dict[str, Any]) -> Guessed:
    """What a reader guessed, and is not in doubt already. `arcs` are its keywords for `Graph.from_arcs`."""
    free = _unsettled(log)
    weights = arcs["weights"][arcs["sources"] != arcs["targets"]] if "weights" in arcs else np.ones(0)
    classes, alone = free.get("class_attribute") or None, len(log.found.get("class_candidates", ())) == 1
    flags = (name for name, column in examined(raw.edge_data).items() if marks_ties(column))
    return Guessed(
        weight=free.get("weight") or None if arcs.get("costs") is None else None,
        rows=len(weights),
        zeros=0 if weights.all() or raw.lists_all_pairs() else int((weights == 0).sum()),
        classes=classes,
        named=alone or words.is_one_of(words.CLASS_OR_LABEL, str(classes)),
        affinities=free.get("weights_are_costs") is False,
        keywords=True,
        flag=next(flags, None) if free.get("weight") is False and raw.complete else None,
    )


def _unsettled(log: Log) -> dict[str, Any]:
    """The decisions that are left to check: those that were guessed and have raised no doubt yet.

    A doubt between two columns of weights does not count, since it may be that neither is a weight.
    """
    doubted = {
        key
        for doubt in log.doubts
        for key, other in doubt.other.items()
        if not (key == "weight" and other and log.plan["weight"])
    }
    return {key: value for key, value in log.plan.items() if log.given(key) is None and key not in doubted}


def doubts_on(graph: Graph, guessed: Guessed) -> list[Doubt]:
    checks = _zero_weights, _unused_flag, _distances, _classes
    return [doubt for check in checks if (doubt := check(graph, guessed))]


def _zero_weights(graph: Graph, guessed: Guessed) -> Doubt | None:
    # In a list of all pairs, 0 is how to say that there is no edge.
    lists_every_pair = guessed.rows >= _NEARLY_ALL_PAIRS * len(graph) * (len(graph) - 1) / 2
    if guessed.weight is None or guessed.zeros < max(2, _MANY_ZEROS * guessed.rows) or lists_every_pair:
        return None
    text = (
        f"Took the weights from {shown(guessed.weight)}, whose zeros delete {guessed.zeros:,} of "
        f"{counted(guessed.rows, 'edge')} ({guessed.zeros / guessed.rows:.0%}). Without weights, all "
        "would stay."
    )
    return Doubt(text, {"weight": guessed.weight}, {"weight": False}, DoubtKind.READING)


def _unused_flag(graph: Graph, guessed: Guessed) -> Doubt | None:
    share = graph.adjacency.nnz / max(len(graph) * (len(graph) - 1), 1)
    if guessed.flag is None or len(graph) < _FEWEST_FOR_DENSITY or share < _MOST_PAIRS:
        return None
    text = (
        f"Took every row for an edge, which joins {share:.0%} of all pairs, but {shown(guessed.flag)} may "
        "say which of them are tied."
    )
    return Doubt(text, {"weight": False}, {"weight": guessed.flag}, DoubtKind.READING)


def _distances(graph: Graph, guessed: Guessed) -> Doubt | None:
    if not guessed.affinities or graph.costs is not None or not looks_like_distances(graph):
        return None
    text = "Read the weights as the strength of ties, but these look like distances."
    if guessed.keywords:
        return Doubt(text, {"weights_are_costs": False}, {"weights_are_costs": True}, DoubtKind.READING)
    advice = "If they are, pass affinities such as np.exp(-d / d.mean()), or use bop.neighbour_graph."
    return Doubt(f"{text} {advice}", kind=DoubtKind.READING)


def looks_like_distances(graph: Graph) -> bool:
    """Whether the weights seem to be distances: nearly every pair has one, and close nodes have small ones.

    Either of two signs is enough. The weights vary widely, yet no detour is shorter than the direct way. Or,
    given enough nodes, the centred matrix is led by a negative eigenvalue, where affinities give a positive
    one.
    """
    count = len(graph)
    if count < _FEWEST_FOR_DETOURS or graph.adjacency.nnz < _NEARLY_ALL_PAIRS * count * (count - 1) / (
        1 + graph.directed
    ):
        return False
    sample = np.argsort(graph.name_hashes)[:_SAMPLE]
    table = graph.adjacency[sample][:, sample].toarray()
    table = np.maximum(table, table.T) / table.max()
    apart = table[~np.eye(len(table), dtype=bool)]
    if np.allclose(apart, 1) or (apart > 0).mean() < _NEARLY_ALL_PAIRS:
        return False
    few = table[:_SAMPLE_FOR_DETOURS, :_SAMPLE_FOR_DETOURS]
    varied = 0 < _CLEAR_RATIO * apart.min() < apart.max()  # Within a factor of 2, any numbers would pass.
    if varied and (few[:, None, :] <= (1 + _ROUNDING) * (few[:, :, None] + few[None])).all():
        return True
    np.fill_diagonal(table, table.sum(axis=1) / (len(table) - 1))
    values = np.linalg.eigvalsh(table - table.mean(axis=0) - table.mean(axis=1)[:, None] + table.mean())
    return count >= _FEWEST_FOR_EIGENVALUES and bool(-values[0] > _CLEAR_RATIO * values[-1])


def _classes(graph: Graph, guessed: Guessed) -> Doubt | None:
    sizes, known = graph.labels.value_counts(), graph.labels.count()
    # A few labels may well be one of each class, or all of one, if the column is surely that of the classes.
    complete = known > max(2, len(graph) / 2) or not guessed.named
    if guessed.classes is None or known <= 2:
        return None
    if len(sizes) == 1 and complete:
        fault = "it gives every node the same class"
    elif len(sizes) >= _MANY_CLASSES and sizes.median() <= _TINY_CLASS and complete:
        fault = f"{(sizes <= _TINY_CLASS).sum()} of its {len(sizes)} classes have only one or two nodes"
    else:
        return None
    text = f"Took {shown(guessed.classes)} as the class, but {fault}."
    if guessed.keywords:
        return Doubt(
            text, {"class_attribute": guessed.classes}, {"class_attribute": False}, DoubtKind.READING
        )
    advice = f"Give labels={shown(guessed.classes)} to confirm it, or name another attribute."
    return Doubt(f"{text} {advice}", kind=DoubtKind.READING)
