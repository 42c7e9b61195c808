"""A blocked inverse of Diag(slack + row sums of B) − B that never subtracts.

Each pivot is the slack plus the arcs that remain, as in the Grassmann–Taksar–Heyman algorithm, so every
entry of the inverse keeps its relative accuracy however near to singular the matrix is.
"""

import numpy as np

from bop.linalg.arithmetic import PLAIN, Arithmetic
from bop.support.progress import part

_LEAF = 64


def invert(matrix: np.ndarray, slack: np.ndarray, symmetric: bool, ops: Arithmetic) -> None:
    """Overwrite `matrix`, which holds B, with the inverse. B's diagonal is ignored.

    Split the nodes in two. Invert the first half as a system of its own, in which an arc into the second
    half counts as slack. A walk that enters the first half then either stops there or comes back, which adds
    slack and arcs to the second half: that is the Schur complement, with every term nonnegative. Invert it,
    and the other three blocks follow as products.
    """
    if len(matrix) <= _LEAF:
        matrix[:] = ops.flush(_invert_leaf(matrix, slack, ops))
        return
    half = len(matrix) // 2
    first, out = matrix[:half, :half], matrix[:half, half:]
    back, second = matrix[half:, :half], matrix[half:, half:]

    def product(a: np.ndarray, b: np.ndarray, symmetric: bool = False) -> np.ndarray:
        return ops.flush(ops.matmul(a, b, symmetric))

    with part(0, 0.15):
        invert(first, ops.add(slack[:half], ops.total(out, axis=1)), symmetric, ops)
    with part(0.15, 0.3):
        leave = product(first, out)
        enter = leave.T if symmetric else product(back, first)
    with part(0.3, 0.45):
        second[:] = ops.add(second, product(back, leave, symmetric))
    with part(0.45, 0.6):
        invert(second, ops.add(slack[half:], product(enter, slack[:half, None])[:, 0]), symmetric, ops)
    with part(0.6, 0.85):
        out[:] = product(leave, second)
        back[:] = out.T if symmetric else product(second, enter)
    with part(0.85, 1):
        first[:] = ops.add(first, product(out, enter, symmetric))


def _invert_leaf(block: np.ndarray, slack: np.ndarray, ops: Arithmetic) -> np.ndarray:
    size = len(block)
    table = np.column_stack([block, slack])
    np.fill_diagonal(table, ops.zero)
    if ops is PLAIN and (slack > 0.01 * (diagonal := table.sum(axis=1))).all():
        # With this much slack LAPACK loses two digits at most. It swaps no rows in the transpose.
        return np.linalg.inv((np.diag(diagonal) - table[:, :size]).T).T
    for p in range(size):
        pivot = ops.total(table[p, p + 1 :])
        row, column = table[p].copy(), ops.divide(table[:, p], pivot)
        table = ops.add(table, ops.multiply(column[:, None], row))
        table[p], table[:, p], table[p, p] = ops.divide(row, pivot), column, ops.divide(ops.one, pivot)
    return table[:, :size]
