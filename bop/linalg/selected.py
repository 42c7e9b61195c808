"""The diagonal of a sparse system's inverse, from the inverse of its core: selected inversion.

Going back through the rounds of elimination, a node needs the inverse only from each node that it leads to,
to each node that leads to it. Eliminating it joined just those pairs, so they are known by then.
"""

import numpy as np
from scipy import sparse

from bop.linalg.elimination import Reduction
from bop.linalg.system import entry_rows


def inverse_diagonal(reduction: Reduction, core: np.ndarray, scale: float) -> np.ndarray:
    """The diagonal of M⁻¹, where `core · scale` is the inverse of the reduction's core.

    Let K be the inverse among the nodes that are back already. A node v that comes back has a pivot p, steps
    `leave` to its successors s and steps `enter` from its predecessors t, both divided by p. Then
    K[v, t] = Σ_s leave_s K[s, t], K[s, v] = Σ_t K[s, t] enter_t, and K[v, v] = 1 / p + Σ_s leave_s K[s, v].
    Each round lists the pairs (s, t) of all its nodes at once, looks K up in the core or among the entries
    found before, and forms the three sums with `bincount`. This is Takahashi's recurrence.
    """
    # Nodes are numbered in the order in which they come back, the core first.
    number, diagonal = np.arange(len(core)), core.diagonal() * scale
    border = sparse.csr_array(core.shape)  # The entries found so far outside the core.
    for step in reversed(reduction.rounds):
        per_pivot = sparse.diags_array(1 / step.pivots)
        leave, enter = (per_pivot @ step.out).tocsr(), (per_pivot @ step.back.T).tocsr()
        leaving = entry_rows(leave)
        a, b = pairs_by_row(leaving, enter)
        successors, predecessors = number[leave.indices], number[enter.indices]
        rows, columns = successors[a], predecessors[b]
        inside = np.maximum(rows, columns) < len(core)
        known = np.empty(len(a))
        known[inside] = core[rows[inside], columns[inside]] * scale
        if not inside.all():
            known[~inside] = border[rows[~inside], columns[~inside]]
        outward = np.bincount(b, leave.data[a] * known, enter.nnz)
        inward = np.bincount(a, known * enter.data[b], leave.nnz)
        own = 1 / step.pivots + np.bincount(leaving, leave.data * inward, len(step.gone))

        new = len(number) + np.arange(len(step.gone))
        number = np.concatenate([number, new])[np.argsort(np.concatenate([step.kept, step.gone]))]
        ends = (
            np.concatenate([new[entry_rows(enter)], successors, new]),
            np.concatenate([predecessors, new[leaving], new]),
        )
        border.resize(len(number), len(number))
        border += sparse.csr_array((np.concatenate([outward, inward, own]), ends), shape=border.shape)
        diagonal = np.concatenate([diagonal, own])
    return diagonal[number]


def pairs_by_row(rows: np.ndarray, other: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Every entry of `rows` with every stored entry of `other` in that row."""
    starts, counts = other.indptr[rows], np.diff(other.indptr)[rows]
    first = np.repeat(np.arange(len(rows)), counts)
    return first, np.arange(len(first)) + (starts - np.cumsum(counts) + counts)[first]
