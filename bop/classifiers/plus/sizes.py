"""Correct the size of a rare class, or report that it may be wrong.

A class is probably too small if its share of the nodes is far below its share of the labels. It is probably
too large if its held-out labels all score higher than most of the nodes that it was given: had those nodes
been of the class, some labels would score as they do. The size is corrected only if the edges then show a
community of a more likely size. `communities.py` explains *lead* and *leak*.

The thresholds were chosen on planted graphs like those of `rare_classes` in `benchmarks/trust.py`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincc

from bop.classifiers.base import Problem
from bop.classifiers.plus.communities import (
    FEWEST_NODES,
    LARGEST_SHARE,
    Community,
    community,
    membership_odds,
)
from bop.classifiers.plus.layers import Held

_FAR_OFF = 1.5  # A size is corrected only if it is off by this factor,
_VERY_FAR_OFF = 3  # and reported only if it is off by this one.
_LABEL_RATIO = 5  # A class has few labels if another has this many times as many.
_TOP_RANKS = 0.25  # Labels score suspiciously high only if their mean rank is in this top share.
_SUSPICIOUS, _UNLIKELY, _VERY_UNLIKELY = 0.1, 0.03, 0.015  # Bounds on the p-value of the labels' ranks.
_LOOSE = 0.55  # A class that leaks more than this is no community.


@dataclass(frozen=True)
class _Sharpness:
    """How clear a border must be: bounds on a community's leak, by itself and as a share of two others."""

    leak: float
    of_predicted: float
    of_other_sizes: float

    def is_met(self, found: Community) -> bool:
        return found.leak < min(
            self.leak,
            self.of_predicted * found.leak_as_predicted,
            self.of_other_sizes * found.leak_at_other_sizes,
        )


# The weaker the evidence of the labels, the sharper the border must be.
_TO_GROW = _Sharpness(leak=0.6, of_predicted=0.8, of_other_sizes=0.95)
_TO_SHRINK_IF_SUSPICIOUS = _Sharpness(leak=0.7, of_predicted=0.8, of_other_sizes=0.95)
_TO_SHRINK_OTHERWISE = _Sharpness(leak=0.5, of_predicted=0.75, of_other_sizes=0.7)
_TO_REPORT_IF_UNLIKELY = _Sharpness(leak=0.9, of_predicted=1.2, of_other_sizes=np.inf)
_TO_REPORT_OTHERWISE = _Sharpness(leak=0.7, of_predicted=0.45, of_other_sizes=0.6)


@dataclass(frozen=True)
class Resizing:
    """What to add to the scores, nodes × classes, and the classes that may still be of a wrong size."""

    shift: np.ndarray
    oversized: tuple[int, ...]
    undersized: tuple[int, ...]


@dataclass(frozen=True)
class _Evidence:
    """What the labels say about the size of one class."""

    size: int  # Its labels and the nodes that it is given.
    expected: float  # The size that its share of the labels would give it.
    nodes: int  # In all classes.
    labels: int
    most_labels: int  # Of any class.
    ranks: np.ndarray  # As `_ranks` gives them.

    @property
    def looks_too_small(self) -> bool:
        has_few_labels = _LABEL_RATIO * self.labels <= self.most_labels
        return has_few_labels and _FAR_OFF * self.size < self.expected < LARGEST_SHARE * self.nodes

    @property
    def is_overlabelled(self) -> bool:
        """It has many labels for its size. Those pull nodes in, so it may be smaller still."""
        return self.expected > _FAR_OFF * self.size and len(self.ranks) > 1

    @property
    def p_value(self) -> float:
        """The chance that labels drawn at random from the class would rank so high, by Fisher's method."""
        if len(self.ranks) < 2 or self.ranks.mean() > _TOP_RANKS:  # One high label must decide nothing.
            return 1.0
        return float(gammaincc(len(self.ranks), -np.log(self.ranks).sum()))

    @property
    def is_worth_checking(self) -> bool:
        untested = self.most_labels == 1
        return self.looks_too_small or self.is_overlabelled or self.p_value < _SUSPICIOUS or untested


def resizing(problem: Problem, total: np.ndarray, held: Held, guessed: np.ndarray) -> Resizing:
    """Move the border of a rare class to that of its community, if the labels and the edges agree on that.

    `total` has the scores of every layer, and `guessed` are the nodes to classify.
    """
    counts, shift = problem.counts, np.zeros(total[:, 0].shape)
    if len(counts) < 2 or LARGEST_SHARE * len(guessed) < FEWEST_NODES:
        return Resizing(shift, (), ())
    sizes = np.bincount(total[guessed, 0].argmax(axis=1), minlength=len(counts)) + counts
    expected = counts / counts.sum() * sizes.sum()
    leads, oversized, undersized = _leads(total), [], []
    for code in np.flatnonzero(counts).tolist():
        ranks = _ranks(leads[:, :, code], held, code, guessed)
        evidence = _Evidence(sizes[code], expected[code], sizes.sum(), counts[code], counts.max(), ranks)
        if not evidence.is_worth_checking:
            continue
        found = community(problem, leads[:, 0, code], code, guessed)
        if found and _must_resize(evidence, found):
            shift[:, code] = membership_odds(problem, leads[:, 0, code] - found.border, code) - found.border
        elif _may_be_undersized(evidence):
            undersized.append(code)
        elif found and _may_be_oversized(evidence, found):
            oversized.append(code)
    return Resizing(shift - shift.mean(axis=1, keepdims=True), tuple(oversized), tuple(undersized))


def _must_resize(evidence: _Evidence, found: Community) -> bool:
    if evidence.looks_too_small:
        return found.size > _FAR_OFF * evidence.size and _TO_GROW.is_met(found)
    if evidence.p_value < _SUSPICIOUS and evidence.size > _FAR_OFF * found.size:
        return _TO_SHRINK_IF_SUSPICIOUS.is_met(found)
    if not evidence.is_overlabelled or evidence.size <= found.size:
        return False
    holds_most_labels = np.median(evidence.ranks) * evidence.size < found.size
    return bool(holds_most_labels) and _TO_SHRINK_OTHERWISE.is_met(found)


def _may_be_undersized(evidence: _Evidence) -> bool:
    is_far_short = evidence.expected > _VERY_FAR_OFF * max(evidence.size, FEWEST_NODES)
    return evidence.looks_too_small and is_far_short


def _may_be_oversized(evidence: _Evidence, found: Community) -> bool:
    if evidence.size <= _VERY_FAR_OFF * 2 * FEWEST_NODES:  # Too small to be far above any likely size.
        return False
    if evidence.p_value < _VERY_UNLIKELY and found.leak_as_predicted > _LOOSE:
        return True  # The labels are unlike the class's other nodes, and no edges hold those together.
    if evidence.size <= _VERY_FAR_OFF * found.size:
        return False
    return (_TO_REPORT_IF_UNLIKELY if evidence.p_value < _UNLIKELY else _TO_REPORT_OTHERWISE).is_met(found)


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
