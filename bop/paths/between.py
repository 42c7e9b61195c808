"""The exact betweenness: Σ over pairs (i, k) of t(i, j, k) / Σ_j' t(i, j', k).

With H_ij = K_ij / K_jj off the diagonal, the denominators of all pairs are one product, H K. With S their
reciprocals, node j gets Σ_i H_ij (S Kᵀ)_ij, a second product. The factor d_k of t cancels.
"""

import numpy as np

from bop.linalg.arithmetic import LOGARITHMIC, Arithmetic
from bop.linalg.dense import DenseSolver
from bop.linalg.factors import Factors
from bop.linalg.log_product import log_product_and_shares
from bop.linalg.screen import MATTERS
from bop.support.progress import part, steps

_LEFT_OUT = 5e-13  # The most that neglected terms may take from a node's betweenness.
_SOURCES = 128  # Solved for at a time.
_CHUNK = 2**16  # Terms summed at a time, to stay in the processor's cache.


def exact_betweenness(solver: DenseSolver) -> np.ndarray:
    """The betweenness of every node, from the inverse's sparse factors if it has them."""
    if solver.factors is None:
        return _by_products(solver)
    with part(0, 0.85):
        apart = _of_distant_pairs(solver, solver.factors)
    with part(0.85, 1):
        return apart + _of_neighbours(solver, solver.factors)


def _by_products(solver: DenseSolver) -> np.ndarray:
    """Zeroed diagonals keep i, j and k distinct without a subtraction."""
    ops, symmetric = solver.ops, solver.symmetric
    root = ops.from_log(ops.to_log(solver.values.diagonal()) / 2)
    # With half of 1 / K_jj on each side, the first product of a symmetric K is a symmetric one.
    into = ops.divide(solver.values, root)
    out_of = into.T if symmetric else ops.divide(solver.values, root[:, None])
    np.fill_diagonal(into, ops.zero)
    np.fill_diagonal(out_of, ops.zero)
    with part(0, 0.6):
        if ops is LOGARITHMIC:
            # Having found the terms that matter, the first product can share them out too. What it
            # leaves out only shows at the nodes that get little, which take the second product.
            denominators, values = log_product_and_shares(into, out_of, symmetric)
            little = np.flatnonzero(values * _LEFT_OUT < len(values) ** 2 * np.exp(-MATTERS))
            into, out_of = into[:, little], out_of[little]
        else:
            denominators, values, little = into @ out_of, np.empty(len(into)), np.arange(len(into))
            np.fill_diagonal(denominators, ops.zero)
    with part(0.6, 1):
        onward = ops.matmul(_reciprocals(denominators, ops), out_of.T)
    values[little] = _summed(ops.multiply(into, onward), 0, ops)
    return values


def _of_distant_pairs(solver: DenseSolver, factors: Factors) -> np.ndarray:
    """The part that is due to the pairs without an arc from i to k, with each product as a sparse solve.

    A solve cannot leave out the terms with j = k, so they are subtracted. For these pairs, what is subtracted
    is never more than the result, so that it costs one bit at most:

    - The term of a denominator is K_ik, the weight of all paths from i to k. Each of them passes a third
      node, and so is in the rest of the sum too.
    - In the second product, K is applied with one jump in front, which drops the path that never leaves j.
      What is left for k = j are the paths that come back to j from some node m. Without that last step,
      each is a path of the pair (i, m), and adds at least as much to the betweenness of j.
    """
    ops, order, jumps = solver.ops, factors.order, factors.jumps
    diagonal = solver.values.diagonal()[order, None]
    back = solver.values[order[jumps.columns], order[jumps.rows]]
    returns = ops.row_totals(ops.multiply(jumps.values, back), jumps.indptr)[:, None]
    values = np.zeros(len(order))
    for start in steps(range(0, len(order), _SOURCES)):  # A column for each source i.
        sources = np.arange(start, min(start + _SOURCES, len(order)))
        own, arcs = (sources, sources - start), slice(*jumps.indptr[[start, sources[-1] + 1]])
        weights = solver.values[order[sources]].T[order]
        hitting = np.ascontiguousarray(ops.divide(weights, diagonal))
        hitting[own] = ops.zero
        shares = ops.subtract(factors.solve(hitting, transposed=True), weights)
        shares[own] = shares[jumps.columns[arcs], jumps.rows[arcs] - start] = ops.zero
        onward = jumps.times(factors.solve(_reciprocals(shares, ops)))
        values[order] += _summed(
            ops.multiply(hitting, ops.subtract(onward, ops.multiply(returns, shares))), 1, ops
        )
    return values


def _of_neighbours(solver: DenseSolver, factors: Factors) -> np.ndarray:
    """The part that is due to the pairs with an arc from i to k, term by term."""
    ops, rows, symmetric = solver.ops, solver.values, solver.symmetric
    starts, ends = factors.order[factors.jumps.rows], factors.order[factors.jumps.columns]
    if symmetric:
        starts, ends = starts[starts < ends], ends[starts < ends]
    columns, diagonal = rows if symmetric else np.ascontiguousarray(rows.T), rows.diagonal().copy()
    values, step = np.zeros(len(rows)), max(1, _CHUNK // len(rows))
    for first in steps(range(0, len(starts), step)):
        i, k = starts[first : first + step], ends[first : first + step]
        terms = ops.multiply(ops.divide(rows[i], diagonal), columns[k])
        terms[np.arange(len(i)), i] = terms[np.arange(len(i)), k] = ops.zero
        values += _summed(ops.multiply(terms, _reciprocals(ops.total(terms, axis=1), ops)[:, None]), 0, ops)
    return values * (2 if symmetric else 1)


def _reciprocals(denominators: np.ndarray, ops: Arithmetic) -> np.ndarray:
    """In place. A pair that no path joins through a third node has nothing to share."""
    return ops.divide(ops.one, denominators, out=denominators, where=denominators > ops.zero)


def _summed(terms: np.ndarray, axis: int, ops: Arithmetic) -> np.ndarray:
    return np.exp(ops.to_log(ops.total(terms, axis=axis)))
