"""The diagonal of a sparse system's inverse, from the inverse of its core: selected inversion.

Going back through the rounds of elimination, a node needs the inverse only from each node that it leads to,
to each node that leads to it. Eliminating it joined just those pairs, so they are known by then.
"""

import numpy as np
from scipy import sparse

from bop.linalg.elimination import Substitution
from bop.linalg.sparse_rows import pairs_by_row
from bop.linalg.system import entry_rows


def inverse_diagonal(substitution: Substitution, core: np.ndarray, scale: float) -> np.ndarray:
    """The diagonal of M⁻¹, where `core · scale` is the inverse of the core.

    Let K be the inverse among the nodes that are back already. A node v that comes back has a pivot p, steps
    `leave` to its successors s and steps `enter` from its predecessors t, both divided by p. Then
    K[v, t] = Σ_s leave_s K[s, t], K[s, v] = Σ_t K[s, t] enter_t, and K[v, v] = 1 / p + Σ_s leave_s K[s, v].
    Each round lists the pairs (s, t) of all its nodes at once, looks K up in the core or among the entries
    found before, and forms the three sums with `bincount`. This is Takahashi's recurrence.
    """
    size = len(substitution.order)
    start = first_of_core = size - len(core)
    diagonal = np.concatenate([np.empty(start), core.diagonal() * scale])
    border = sparse.csr_array((size, size))  # The entries found so far outside the core.
    for step in reversed(substitution.rounds):
        start, stop = start - len(step.pivots), start
        leave, enter = step.leave.stored, step.enter.stored
        leaving = entry_rows(leave)
        a, b = pairs_by_row(leaving, enter)
        successors, predecessors = stop + leave.indices, stop + enter.indices
        rows, columns = successors[a], predecessors[b]
        inside = np.minimum(rows, columns) >= first_of_core
        known = np.empty(len(a))
        known[inside] = core[rows[inside] - first_of_core, columns[inside] - first_of_core] * scale
        if not inside.all():
            known[~inside] = border[rows[~inside], columns[~inside]]
        outward = np.bincount(b, leave.data[a] * known, enter.nnz)
        inward = np.bincount(a, known * enter.data[b], leave.nnz)
        own = 1 / step.pivots + np.bincount(leaving, leave.data * inward, len(step.pivots))

        new = np.arange(start, stop)
        ends = (
            np.concatenate([new[entry_rows(enter)], successors, new]),
            np.concatenate([predecessors, new[leaving], new]),
        )
        border += sparse.csr_array((np.concatenate([outward, inward, own]), ends), shape=border.shape)
        diagonal[new] = own
    return diagonal[substitution.places]
