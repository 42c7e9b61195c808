"""Correct the sizes of the classes where the labels misjudge them. Held-out labels alone cannot show that."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, gammaincc

from bop.classifiers.base import Problem
from bop.classifiers.plus.graph_views import ties_of
from bop.classifiers.plus.layers import Held
from bop.paths.walk import walk_on

_QUOTA = 3  # Fewer labels in each class can be equal by chance.
_RARE = 0.2  # A rare class has this share of the nodes at most,
_SMALLEST = 10  # and at least this many.
_FAR_OFF = 1.5  # A size is corrected only if it is off by this factor,
_VERY_FAR_OFF = 3  # and reported only if by this one.
_ROUNDS = 4
_MOST_EDGES = 20  # More of a node's edges are not independent evidence.
_SEALED, _LOOSE = 0.2, 0.55  # A class that leaks less than the first is a community; past the second, none.
_LOPSIDED = 5  # A class is short of labels if another has this many times as many.


@dataclass(frozen=True)
class Resizing:
    """What to add to the scores, nodes × classes, and the classes that may still be of a wrong size."""

    shift: np.ndarray
    oversized: tuple[int, ...]
    undersized: tuple[int, ...]


@dataclass(frozen=True)
class Community:
    """Of the nodes that lean most to a class, the first `size`: those with a lead above `border`.

    `leak` is their normalised cut: 0 if no edge leaves them, and about 1 for nodes taken at random.
    """

    size: int
    border: float
    leak: float
    leak_now: float  # Of the nodes that the class has.
    leak_around: float  # Of half as many or of twice as many, whichever is less.

    def leaks_under(self, most: float, of_now: float, of_around: float) -> bool:
        return self.leak < min(most, of_now * self.leak_now, of_around * self.leak_around)


def unevenness(chances: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """What to add to each class's score if the labels, `counts` of each, are unlike the other nodes.

    Labels given by hand often favour a class. Three rounds of expectation and maximisation estimate the
    classes' real shares from the other nodes' `chances`. Only the part of the divergence that neither
    sampling nor a rough model explains is corrected.
    """
    labelled = np.maximum(counts, 1e-9) / counts.sum()
    ratios = np.ones(len(counts))
    for _ in range(3):
        expected = ratios * (chances / (chances @ ratios)[:, None]).sum(axis=0)
        ratios = (expected + counts.sum() * labelled) / (len(chances) + counts.sum()) / labelled
    divergence, explained = -labelled @ np.log(ratios), (len(counts) - 1) / counts.sum() + 0.03
    shift = np.log(ratios) * (1 - explained / max(divergence, explained))
    return shift - shift.mean()


def untold_sizes(chances: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """What to add to each class's score if all have as many labels, which then tell nothing of their sizes.

    It is the logarithm of the class's share of the other nodes' `chances`.
    """
    if not _QUOTA <= counts.min() == counts.max():
        return np.zeros(len(counts))
    sizes = np.log(chances.sum(axis=0) + counts)
    return sizes - sizes.mean()


def resizing(problem: Problem, total: np.ndarray, held: Held, guessed: np.ndarray) -> Resizing:
    """Move the border of a rare class to that of its community, if the labels and the edges agree on that.

    The labels show a flood when those held out all lie at the heart of the class, and a famine when the class
    has far less than its share of them. Where the edges then show no clear border, the class is reported.
    `total` has the scores of every layer.
    """
    counts, shift = problem.counts, np.zeros(total[:, 0].shape)
    if len(counts) < 2 or _RARE * len(guessed) < _SMALLEST:
        return Resizing(shift, (), ())
    sizes = np.bincount(total[guessed, 0].argmax(axis=1), minlength=len(counts)) + counts
    due = counts / counts.sum() * sizes.sum()
    short = (_LOPSIDED * counts <= counts.max()) & (_FAR_OFF * sizes < due) & (due < _RARE * sizes.sum())
    leads, oversized, undersized = _leads(total), [], []
    for code in np.flatnonzero(counts).tolist():
        size, ranks = sizes[code], _ranks(leads[:, :, code], held, code, guessed)
        # A class that has too many of the labels for its size may have too many of the nodes as well.
        luck, favoured = _luck(ranks), due[code] > _FAR_OFF * size and len(ranks) > 1
        if not (short[code] or favoured or luck < 0.1 or counts.max() == 1):
            continue
        found = community(problem, leads[:, 0, code], code, guessed)
        agreed = bool(found and favoured and np.median(ranks) * size < found.size)  # Most labels lie inside.
        if found and (_must_grow(found, size) if short[code] else _must_shrink(found, size, luck, agreed)):
            shift[:, code] = _settled(problem, leads[:, 0, code] - found.border, code) - found.border
        elif short[code] and counts[code] <= 2 and due[code] > _VERY_FAR_OFF * max(size, _SMALLEST):
            undersized.append(code)
        elif found and _may_flood(found, size, luck, 0.3 * sizes.sum() < size < 1.1 * due[code]):
            oversized.append(code)
    return Resizing(shift - shift.mean(axis=1, keepdims=True), tuple(oversized), tuple(undersized))


def _must_grow(found: Community, size: int) -> bool:
    return found.size > _FAR_OFF * size and found.leaks_under(0.6, 0.8, 0.95)


def _must_shrink(found: Community, size: int, luck: float, agreed: bool) -> bool:
    """The less the labels say, the sharper the border must be."""
    if luck < 0.1 and size > _FAR_OFF * found.size:
        return found.leaks_under(0.7, 0.8, 0.95)
    return agreed and size > found.size and found.leaks_under(0.5, 0.75, 0.7)


def _may_flood(found: Community, size: int, luck: float, vast: bool) -> bool:
    """A `vast` class has much of the graph, though no more than its share of the labels."""
    if vast and luck < 0.015 and found.leak_now > _LOOSE and size > _VERY_FAR_OFF * 2 * _SMALLEST:
        return True  # The labels are unlike the class's other nodes, and no edges hold those together.
    if size <= _VERY_FAR_OFF * max(found.size, 2 * _SMALLEST) or found.leak_now < _SEALED:
        return False
    return found.leaks_under(0.9, 1.2, np.inf) if luck < 0.03 else found.leaks_under(0.7, 0.45, 0.6)


def community(problem: Problem, leads: np.ndarray, code: int, guessed: np.ndarray) -> Community | None:
    """Take the class's labels, then the other nodes by their `leads`, and stop where few edges leave."""
    own = problem.nodes[problem.codes == code]
    order = np.concatenate([own, guessed[np.argsort(-leads[guessed], kind="stable")]])
    arcs, degree = walk_on(problem.graph, symmetrised=True).transitions, ties_of(problem.graph).degree
    places, counts = np.full(len(leads), len(order)), np.diff(arcs.indptr)
    places[order] = np.arange(len(order))
    joined_at = np.maximum(np.repeat(places, counts), places[arcs.indices])
    inside = np.bincount(joined_at, np.repeat(degree, counts) * arcs.data, len(order))[: len(order)].cumsum()
    volume = degree[order].cumsum()
    by_chance = volume * (1 - volume / (degree.sum() or 1))
    leaks = np.divide(volume - inside, by_chance, out=np.ones(len(order)), where=by_chance > 1e-9 * volume)
    ends = np.arange(max(2 * len(own), _SMALLEST), int(_RARE * len(order)))
    ends = ends[leads[order[ends]] - leads[order[ends + 1]] > 1e-9]  # No border parts equal leads.
    if not len(ends):
        return None
    end = ends[leaks[ends].argmin()]
    now = len(own) - 1 + (leads[guessed] > 0).sum()
    around = min(leaks[end // 2], leaks[2 * end])
    return Community(end + 1, leads[order[end : end + 2]].mean(), leaks[end], leaks[now], around)


def _settled(problem: Problem, leads: np.ndarray, code: int) -> np.ndarray:
    """The log-odds that a node's edges give for being among the nodes whose `leads` are positive.

    A member's edges stay inside at one rate, and another node's go there at another. Both are estimated.
    """
    ties, step = ties_of(problem.graph), walk_on(problem.graph, symmetrised=True).transitions
    inside, odds = (leads > 0) * 1.0, np.zeros(len(leads))
    for _ in range(_ROUNDS):
        inside[problem.nodes] = problem.codes == code
        share, sides = step @ inside, np.stack([inside, 1 - inside])
        stay, enter = np.clip((sides * ties.degree) @ share / (sides @ ties.degree + 1e-300), 1e-3, 0.999)
        by_edge = share * np.log(stay / enter) + (1 - share) * np.log((1 - stay) / (1 - enter))
        prior = np.log(inside.sum() / (1 - inside).sum())
        odds = np.minimum(ties.breadth, _MOST_EDGES) * by_edge + prior * (ties.breadth > 0)
        inside = expit(leads + odds)
    return odds


def _leads(scores: np.ndarray) -> np.ndarray:
    """Each class's score less the best other one's."""
    tops = np.partition(scores, -2, axis=-1)[..., -2:]
    return scores - np.where(scores == tops[..., 1:], tops[..., :1], tops[..., 1:])


def _ranks(leads: np.ndarray, held: Held, code: int, guessed: np.ndarray) -> np.ndarray:
    """For each held-out label of the class, the share of the class's nodes that lead by as much or more."""
    ranks: list[float] = []
    for layer in np.unique(held.layers[held.codes == code]):
        others = leads[guessed, layer]
        members = np.sort(others[others > 0])
        own = leads[held.nodes[(held.codes == code) & (held.layers == layer)], layer]
        ranks.extend(1 - np.searchsorted(members, own - 1e-9) / (len(members) + 1))
    return np.array(ranks)


def _luck(ranks: np.ndarray) -> float:
    """The chance that a fair sample of the class would rank so high, by Fisher's method.

    It is 1 unless the ranks lie in the first quarter on average, so that a single label decides nothing.
    """
    if len(ranks) < 2 or ranks.mean() > 0.25:
        return 1.0
    return float(gammaincc(len(ranks), -np.log(ranks).sum()))
