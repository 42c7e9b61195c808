"""The labels of a problem in layers: all of them in the first, and in each other all but one fold.

A view is computed for every layer at once, as an array of nodes × layers × classes. A label spreads to its
neighbours and from them back to its own node. So a view can be tested on a label only in a layer without it.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy import sparse

from bop.classifiers.base import Problem
from bop.classifiers.folds import inner_folds
from bop.support.progress import pulse

Matrix: TypeAlias = np.ndarray | sparse.csr_array

_MOST_CELLS = 30_000_000  # Of one view. Past this, fewer folds are held out.
_SAFE_EXPONENT = 300


@dataclass(frozen=True)
class Held:
    """The held-out labels that can test a view: their nodes, the layers that lack them, and their classes."""

    nodes: np.ndarray
    layers: np.ndarray
    codes: np.ndarray

    def of(self, view: np.ndarray) -> np.ndarray:
        """What the view says of each: held-out labels × classes."""
        return view[self.nodes, self.layers]


@dataclass(frozen=True)
class Layers:
    problem: Problem
    folds: np.ndarray  # The fold of each label; layer f + 1 lacks fold f.
    shown: np.ndarray  # Labels × layers.
    reached: np.ndarray  # Nodes × layers: in a component with a label of the layer.

    @classmethod
    def of(cls, problem: Problem) -> "Layers":
        folds, graph = inner_folds(problem, 0), problem.graph
        affordable = max(1, _MOST_CELLS // (len(graph) * problem.class_count) - 1)
        tested = min(folds.tested, affordable) if problem.counts.max() > 1 else 0
        shown = folds.of[:, None] != np.arange(-1, tested)
        reached = np.column_stack([graph.joined_to(problem.nodes[layer]) for layer in shown.T])
        return cls(problem, folds.of, shown, reached)

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.reached), self.shown.shape[1], self.problem.class_count

    @cached_property
    def marks(self) -> np.ndarray:
        """Labels × layers × classes: 1 at the class of each label that the layer shows."""
        return self.shown[:, :, None] * np.eye(self.problem.class_count)[self.problem.codes][:, None]

    @cached_property
    def counts(self) -> np.ndarray:
        """Layers × classes."""
        return self.marks.sum(axis=0)

    def held(self, covered: np.ndarray) -> Held:
        """A held-out label tests nothing if its layer cannot reach it, or has no other label of its class."""
        label, layer = np.nonzero(~self.shown)
        nodes, codes = self.problem.nodes[label], self.problem.codes[label]
        useful = covered[nodes, layer] & (self.counts[layer, codes] > 0)
        return Held(nodes[useful], layer[useful], codes[useful])

    def beliefs(self, scores: np.ndarray) -> np.ndarray:
        """Scores as probabilities, and the labels that each layer shows as certainties."""
        beliefs, nodes = softmax(scores), self.problem.nodes
        beliefs[nodes] = np.where(self.shown[:, :, None], self.marks, beliefs[nodes])
        return beliefs

    def centred(self, view: np.ndarray, covered: np.ndarray) -> np.ndarray:
        """`standardised`, less each class's mean over the `covered` nodes. The view is zero at the others."""
        return self.standardised(view - view.sum(axis=0) / max(np.sum(covered), 1), covered[:, None])

    def standardised(self, view: np.ndarray, covered: np.ndarray) -> np.ndarray:
        """The view less each node's mean, scaled to a root mean square of 1 where it has to guess.

        It is zero outside `covered`, and so is a view that holds nothing but rounding error.
        """
        pulse()
        centred = view - _totals(view) / view.shape[2]
        if not covered.all():
            centred *= covered[:, :, None]
        guessed = np.broadcast_to(covered, self.reached.shape).copy()
        guessed[self.problem.nodes] &= ~self.shown
        squares = np.einsum("nlc,nlc->nl", centred, centred)[guessed]
        spread = np.sqrt(squares.mean() / self.problem.class_count) if len(squares) else 0.0
        return centred / spread if spread > 1e-9 else np.zeros(self.shape)


def softmax(values: np.ndarray) -> np.ndarray:
    """Over the last axis."""
    pulse()
    if abs(values).max(initial=0) > _SAFE_EXPONENT:
        values = values - values.max(axis=-1, keepdims=True)
    weights = np.exp(values)
    weights /= _totals(weights)
    return weights


def _totals(values: np.ndarray) -> np.ndarray:
    """The sums over the last axis, which is kept. Over a few classes, a product is far faster than `sum`."""
    return (values.reshape(-1, values.shape[-1]) @ np.ones(values.shape[-1])).reshape(*values.shape[:-1], 1)


def times(matrix: Matrix, view: np.ndarray) -> np.ndarray:
    """The product with every layer and class at once."""
    pulse()
    return (matrix @ view.reshape(len(view), -1)).reshape(-1, *view.shape[1:])


def quickest(matrix: sparse.csr_array) -> Matrix:
    """A matrix in the form in which it multiplies fastest."""
    return matrix.toarray() if matrix.nnz > 0.1 * matrix.shape[0] * matrix.shape[1] else matrix
