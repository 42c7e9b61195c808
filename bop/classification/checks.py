"""Check a finished classification. Python, the commands and the pages all show these doubts."""

from typing import Any

import numpy as np

from bop.classifiers.base import UNREACHED, Problem
from bop.classifiers.method import BuiltIn, Method
from bop.errors import ResolutionError
from bop.support.doubts import Doubt, DoubtKind
from bop.support.limits import MAX_EXACT_NODES
from bop.support.phrases import counted, shown

_MANY_STRANDED = 0.05  # Of all nodes
_WIDE_RANGE = 1e8  # The largest weight over the least
_NEARLY_ALL, _NEXT_TO_NONE = 0.95, 0.01  # Of the predicted nodes
# A class is short of nodes if its share of the labels would give it at least `_EXPECTED` of them, and it
# gets under `_SHORT` of that. Fewer are often missed by a sound result; see `benchmarks/alarms.py`.
_EXPECTED, _SHORT = 12, 0.25
_INSIDE = 0.6  # Nodes are a community if more than this share of their edges' weight stays among them.


def result_doubts(
    problem: Problem, method: Method, winners: np.ndarray, classes: list[Any], sizes_doubted: bool = False
) -> list[Doubt]:
    """`winners` has the class number of every node, or `UNREACHED`.

    With `sizes_doubted`, the method has warned about its classes' sizes itself, and that is not said twice.
    """
    doubts = [
        _tuple_classes(classes),
        _one_class(problem, classes),
        _stranded(problem, method, winners),
        None if sizes_doubted else _lopsided(problem, method, winners, classes),
    ]
    return [doubt for doubt in doubts if doubt]


def why_unreached(problem: Problem, method: Method, winners: np.ndarray) -> str:
    """The reason for which some nodes have no class, as the end of a sentence."""
    if not isinstance(method, BuiltIn):
        return f"{method.name} gives them none"
    stranded, unreached = _count_stranded(problem, winners), int((winners == UNREACHED).sum())
    if not stranded:
        return "no label reaches them"
    which = "them" if stranded == unreached else f"{stranded:,} of them"
    if method.uses_paths:
        reason = f"no path leads from a label through {which} to a label of the same class"
    else:
        reason = f"the walks of {method.name} do not join {which} to a label"
    return reason if stranded == unreached else f"{reason}, and the others are not joined to any label"


def _count_stranded(problem: Problem, winners: np.ndarray) -> int:
    """The nodes without a class that are joined to a label if direction is ignored."""
    unreached = winners == UNREACHED
    return int((unreached & problem.graph.joined_to(problem.nodes)).sum()) if unreached.any() else 0


def _stranded(problem: Problem, method: Method, winners: np.ndarray) -> Doubt | None:
    if not problem.graph.directed or not isinstance(method, BuiltIn):
        return None
    if (stranded := _count_stranded(problem, winners)) < _MANY_STRANDED * len(winners):
        return None
    text = (
        f"The direction of the arcs leaves {counted(stranded, 'node')} without a class from {method.name}. "
        "If direction does not matter here, ignore it and classify the undirected graph."
    )
    return Doubt(text, kind=DoubtKind.STRANDED)


def _lopsided(problem: Problem, method: Method, winners: np.ndarray, classes: list[Any]) -> Doubt | None:
    predicted = np.delete(winners, problem.nodes)
    sizes = np.bincount(predicted[predicted != UNREACHED], minlength=len(classes))
    labels, total, largest = problem.counts, sizes.sum(), int(sizes.argmax())
    expected = labels / labels.sum() * total
    others, others_expected = total - sizes[largest], total - expected[largest]
    empty = np.flatnonzero((sizes == 0) & (expected >= _EXPECTED))
    is_short = others_expected >= _EXPECTED and others < _SHORT * others_expected
    # With very uneven labels the other classes expect few nodes, but still more than next to none.
    is_shut_out = total >= 2 * _EXPECTED and others < min(_NEXT_TO_NONE * total, others_expected / 2)
    if (
        sizes[largest] >= _NEARLY_ALL * total
        and (is_short or is_shut_out)
        and not _are_a_community(problem, (winners != largest) & (winners != UNREACHED))
    ):
        code, gets = largest, f"{sizes[largest]:,} of the {total:,} nodes that it predicts"
    elif len(empty):
        code, gets = int(empty[expected[empty].argmax()]), f"none of the {total:,} nodes that it predicts"
    else:
        return None
    text = (
        f"{method.name} gives the class {shown(classes[code])} {gets}, although that class has "
        f"{labels[code]:,} of the {counted(labels.sum(), 'label')}. Compare with another method."
    )
    return Doubt(text, kind=DoubtKind.LOPSIDED, subject=classes[code])


def _are_a_community(problem: Problem, nodes: np.ndarray) -> bool:
    """Whether the edges bear out that so few nodes stand apart, as those of a rare class may."""
    arcs = problem.graph.adjacency[np.flatnonzero(nodes)]
    guessed = nodes.sum() - nodes[problem.nodes].sum()
    return bool(guessed >= _EXPECTED and arcs.data[nodes[arcs.indices]].sum() > _INSIDE * arcs.sum())


def _one_class(problem: Problem, classes: list[Any]) -> Doubt | None:
    told = any(doubt.kind is DoubtKind.ONE_CLASS_LEFT for doubt in problem.graph.doubts)
    if len(classes) > 1 or len(problem.nodes) == len(problem.graph) or told:
        return None
    text = f"Only one class, {shown(classes[0])}, is known, so no node can get another. Label a second class."
    if classes[0] == 1:
        text += " In an array, −1 means unknown and cannot be that class."
    return Doubt(text, kind=DoubtKind.ONE_CLASS_KNOWN)


def _tuple_classes(classes: list[Any]) -> Doubt | None:
    if not (tuples := [name for name in classes if isinstance(name, tuple | frozenset)]):
        return None
    text = (
        f"Took each tuple, such as {tuples[0]!r}, for one class; a node cannot have several. If they are "
        "pairs of a node and its class, give dict(pairs)."
    )
    return Doubt(text, kind=DoubtKind.TUPLE_CLASSES)


def explained(error: ResolutionError, problem: Problem, method: Method, given: bool) -> ResolutionError:
    """The refusal with advice that the user can follow. Only a parameter that was `given` is blamed."""
    weights, costs = problem.graph.adjacency.data, problem.graph.arc_costs
    advice: list[str] = []
    for what, values in (("weights", weights), ("costs", costs)):
        if len(values) and values.max() / _WIDE_RANGE > values.min():
            advice.append(
                f"The {what} run from {values.min():.2g} to {values.max():.2g}, which is a very wide "
                "range. Narrow it, for example by taking their root, or drop the weakest edges."
            )
            break
    if given:
        return ResolutionError(error.cause, " ".join([error.advice, *advice]))
    if not problem.exact:
        advice.append(f"The exact method takes graphs and subgraphs of up to {MAX_EXACT_NODES:,} nodes.")
    tried = f" at any {method.symbol} that tuning tries" if method.parameter else ""
    return ResolutionError(
        f"{method.name} cannot classify this graph{tried}. {error.cause}", " ".join(advice)
    )
