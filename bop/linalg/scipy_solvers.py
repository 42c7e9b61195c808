"""SciPy's factorisations, for a core that is not inverted."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import splu

from bop.support.progress import steps

FLOOR = 1e-280
"""Below this a sparse solve is no longer trusted."""

TOLERANCE = 1e-7
"""The share of its own size to which each entry of a sparse solve is known."""

_AT_ONCE = 200_000_000  # Entries of the factors × columns. SciPy cannot be stopped within a solve.


class Cholesky:
    """Dense factors of a symmetric core, for a quarter of the work of its inverse.

    The factors keep their signs, so only the pivots subtract. Every entry of a solve, however small, then
    loses as many digits as there are in the number of steps that a walk lasts. If that is too many, the
    result is a `LinAlgError`.
    """

    def __init__(self, arcs: sparse.csr_array, slack: np.ndarray) -> None:
        diagonal = slack + arcs.sum(axis=1)
        matrix = (sparse.diags_array(diagonal) - arcs).toarray().T
        self.factors = linalg.cho_factor(matrix, lower=True, overwrite_a=True, check_finite=False)
        if not self.solve(diagonal, False).max() * np.finfo(float).eps < TOLERANCE / 10:
            raise np.linalg.LinAlgError("The system is too near singular for pivots that subtract.")

    def solve(self, right: np.ndarray, transposed: bool) -> np.ndarray:
        return linalg.cho_solve(self.factors, right, check_finite=False)


class Factorised:
    """Sparse LU, for meshes and chains: their factors stay sparse, and iteration is slow on them."""

    def __init__(self, arcs: sparse.csr_array, slack: np.ndarray) -> None:
        matrix = (sparse.diags_array(slack + arcs.sum(axis=1)) - arcs).tocsc()
        # Without row swaps the factors keep their signs, and small entries their accuracy.
        self.factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        self.nbytes = 12 * self.factors.nnz

    def solve(self, right: np.ndarray, transposed: bool) -> np.ndarray:
        solution, width = np.empty(right.shape), max(1, _AT_ONCE // self.factors.nnz)
        for start in steps(range(0, right.shape[1], width)):
            columns = slice(start, start + width)
            solution[:, columns] = self.factors.solve(right[:, columns], "T" if transposed else "N")
        return solution


def is_mesh_like(arcs: sparse.csr_array) -> bool:
    """Whether breadth-first levels are narrow. Each level cuts the graph, and small cuts mean little fill."""
    component = csgraph.connected_components(arcs, directed=False)[1]
    starts = np.unique(component, return_index=True)[1]
    level = csgraph.dijkstra(arcs, directed=False, indices=starts, unweighted=True, min_only=True)
    width = np.unique(component * float(len(component)) + level, return_counts=True)[1].max()
    return bool(width <= 4000 and width**2 <= 10 * arcs.nnz + 100)
