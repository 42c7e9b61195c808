"""SciPy's solvers, for a core that is not inverted."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import bicgstab, cg, splu

from bop.errors import ResolutionError
from bop.linalg.threads import in_threads
from bop.support.progress import steps

FLOOR = 1e-280
"""Below this a sparse solve is no longer trusted."""

TOLERANCE = 1e-7
"""An iterative solve ends when one more step would move no entry by more than this share of itself."""

MAX_STEPS = 3000
_THREADED = 150_000  # With fewer arcs than this, threads spend their gain waiting for the interpreter.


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
        return self.factors.solve(right, "T" if transposed else "N")


def is_mesh_like(arcs: sparse.csr_array) -> bool:
    """Whether breadth-first levels are narrow. Each level cuts the graph, and small cuts mean little fill."""
    component = csgraph.connected_components(arcs, directed=False)[1]
    starts = np.unique(component, return_index=True)[1]
    level = csgraph.dijkstra(arcs, directed=False, indices=starts, unweighted=True, min_only=True)
    width = np.unique(component * float(len(component)) + level, return_counts=True)[1].max()
    return bool(width <= 4000 and width**2 <= 10 * arcs.nnz + 100)


class Iterative:
    """Diagonally preconditioned CG or BiCGSTAB, for well-mixed graphs, whose factors would fill in.

    Those solvers leave small entries as noise. Jacobi steps, which only add, then settle each of them.
    """

    def __init__(self, arcs: sparse.csr_array, slack: np.ndarray, symmetric: bool) -> None:
        # Products are faster with rows of equal length together: the processor predicts where each ends.
        self.order = np.argsort(np.diff(arcs.indptr), kind="stable")
        arcs, slack = arcs[self.order][:, self.order], slack[self.order]
        diagonal = slack + arcs.sum(axis=1)
        self.scale = diagonal**-0.5
        self.step = (sparse.diags_array(self.scale) @ arcs @ sparse.diags_array(self.scale)).tocsr()
        self.matrix = (sparse.eye_array(len(slack), format="csr") - self.step).tocsr()
        self.symmetric = symmetric
        self.contracts = bool((slack > 0.8 * diagonal).all())

    def solve(self, right: np.ndarray, transposed: bool) -> np.ndarray:
        solution = np.zeros(right.shape[::-1])

        def fill(column: int) -> None:
            scaled = right[:, column][self.order] * self.scale
            if (size := scaled.max()) > 0:
                solution[column, self.order] = self._solve_one(scaled / size, transposed) * size * self.scale

        if self.step.nnz > _THREADED:
            in_threads(fill, len(solution))
        else:
            for column in steps(range(len(solution))):
                fill(column)
        return solution.T

    def _solve_one(self, right: np.ndarray, transposed: bool) -> np.ndarray:
        flip = transposed and not self.symmetric
        matrix, step = (self.matrix.T, self.step.T) if flip else (self.matrix, self.step)
        x = right
        if not self.contracts:
            x = self._krylov(matrix, right)
            x = np.where(x > 1e-7 * x.max(), x, right)
        for _ in range(MAX_STEPS):
            x, previous = step @ x + right, x
            if (abs(x - previous) <= TOLERANCE * x + FLOOR * TOLERANCE).all():
                return x
        raise _stopped_short()

    def _krylov(self, matrix: sparse.sparray, right: np.ndarray) -> np.ndarray:
        # A start that is nowhere zero keeps BiCGSTAB from breaking down on a source that no walk returns to.
        x = None if self.symmetric else np.random.default_rng(0).random(len(right)) * 1e-3
        for _ in range(3):
            with np.errstate(all="ignore"):
                x, status = (cg if self.symmetric else bicgstab)(
                    matrix, right, x, rtol=1e-10, maxiter=MAX_STEPS
                )
            if status == 0 and np.isfinite(x).all():
                return x
            if status > 0:
                break
        raise _stopped_short()


def _stopped_short() -> ResolutionError:
    return ResolutionError(
        f"The sparse solver stopped short: it had not converged after {MAX_STEPS:,} steps. "
        "Try a less extreme parameter, or the exact method on a subgraph."
    )
