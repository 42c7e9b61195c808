"""Solve by iteration, in blocks of columns. This suits well-mixed graphs, whose factors would fill in.

With its diagonal scaled to 1, the system is x = S x + b. A fast method first gets the large entries of x
right, and leaves the small ones as noise. Jacobi steps, which only add, then settle each to its own size.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import bicgstab, cg

from bop.errors import ResolutionError
from bop.linalg.scipy_solvers import FLOOR, TOLERANCE
from bop.linalg.threads import in_threads
from bop.support.progress import pulse, steps

ROUGH_TOLERANCE = 1e-3
"""Enough for an estimate with many classes, which errs far more by the pairs of labels that it leaves out."""

MAX_STEPS = 3000
_MOST_ROUNDS = 120  # If Chebyshev's iteration needs more, CG is faster, though it takes a column at a time.
_MOST_NODES = 10_000  # Past this, a block of doubles leaves the processor's cache, and CG is faster again.
_QUICK_RADIUS = 0.2  # Below this, Jacobi steps alone are as fast.
_BLOCK = 32  # Columns. Wider blocks are no faster.
_THREADED = 150_000  # With fewer arcs × columns than this, threads spend their gain waiting for each other.
_NOISE = 1e-7  # Entries below this share of the largest are not trusted after CG or BiCGSTAB.


def chebyshev(step: sparse.csr_array, right: np.ndarray, radius: float) -> Iterator[np.ndarray]:
    """Ever better solutions of x = step @ x + right, for a symmetric step with eigenvalues within ±radius.

    Unlike CG it needs no inner products, so one sparse product serves all the columns of `right`.
    """
    before, now, weight = np.zeros_like(right), right, 2.0
    used = right.nonzero()
    while True:
        pulse()
        weight = 1 / (1 - radius**2 * weight / 4)
        after = step @ now
        after[used] += right[used]
        after -= before
        after *= weight
        after += before
        before, now = now, after
        yield now


def radius_of(arcs: sparse.csr_array, slack: np.ndarray) -> float:
    """A bound on the eigenvalues of the step: the largest share of a walk that goes on from any node."""
    return float(np.clip(1 - (slack / (slack + arcs.sum(axis=1))).min(), 0.1, 1 - 1e-12))


def rounds_for(radius: float, tolerance: float) -> int:
    """How many rounds of `chebyshev` bring the error below this share of the largest entry."""
    return int(np.log(2 / tolerance) / np.arccosh(1 / radius)) + 1


class Iterative:
    """The fast method is Chebyshev's if every step of a symmetric walk leaks, and else CG or BiCGSTAB."""

    def __init__(
        self, arcs: sparse.csr_array, slack: np.ndarray, symmetric: bool, rough: bool = False
    ) -> None:
        # Products are faster with rows of equal length together: the processor predicts where each ends.
        self.order = np.argsort(np.diff(arcs.indptr), kind="stable")
        arcs, slack = arcs[self.order][:, self.order], slack[self.order]
        self.scale = (slack + arcs.sum(axis=1)) ** -0.5
        self.step = (sparse.diags_array(self.scale) @ arcs @ sparse.diags_array(self.scale)).tocsr()
        self.symmetric, self.radius = symmetric, radius_of(arcs, slack)
        suits = symmetric and rounds_for(self.radius, TOLERANCE) <= _MOST_ROUNDS
        self.by_chebyshev = suits and (rough or len(slack) <= _MOST_NODES)
        self.tolerance = ROUGH_TOLERANCE if rough and self.by_chebyshev else TOLERANCE

    def solve(self, right: np.ndarray, transposed: bool) -> np.ndarray:
        right = right[self.order] * self.scale[:, None]
        step = self.step.T if transposed and not self.symmetric else self.step
        width = min(_BLOCK, -(-right.shape[1] // 2)) if self.by_chebyshev else 1  # Two blocks at least
        solution = np.empty(right.shape)

        def fill(number: int) -> None:
            columns = slice(number * width, (number + 1) * width)
            sizes = right[:, columns].max(axis=0)
            block = right[:, columns] / np.where(sizes > 0, sizes, 1)
            solved = self._settled(step, block, self._start(step, block))
            solution[self.order, columns] = solved * sizes * self.scale[:, None]

        count = -(-right.shape[1] // width)
        if self.step.nnz * width > _THREADED:
            in_threads(fill, count)
        else:
            for number in steps(range(count)):
                fill(number)
        return solution

    def _start(self, step: sparse.sparray, right: np.ndarray) -> np.ndarray:
        if self.radius < _QUICK_RADIUS or not right.any():
            return right
        if self.by_chebyshev:
            return self._by_chebyshev(right)
        x = self._by_krylov(self._matrix if step is self.step else self._matrix.T, right[:, 0])[:, None]
        return np.where(x > _NOISE * x.max(), x, right)

    def _by_chebyshev(self, right: np.ndarray) -> np.ndarray:
        """Go on past the rounds that the large entries need, since that may settle the small ones."""
        rough, rounds = self.tolerance == ROUGH_TOLERANCE, rounds_for(self.radius, self.tolerance)
        step, block = (self._single, right.astype(np.float32)) if rough else (self.step, right)
        x = block
        for better in islice(chebyshev(step, block, self.radius), rounds - 2, 2 * rounds, 2):
            x, change = better, abs(better - x)
            if (change <= 2 * self.tolerance * x).all():
                break
        return np.where(change < x, x, right)

    def _by_krylov(self, matrix: sparse.sparray, right: np.ndarray) -> np.ndarray:
        # A start that is nowhere zero keeps BiCGSTAB from breaking down on a source that no walk returns to.
        x = None if self.symmetric else np.random.default_rng(0).random(len(right)) * 1e-3
        for _ in range(3):
            with np.errstate(all="ignore"):
                x, status = (cg if self.symmetric else bicgstab)(
                    matrix, right, x, rtol=1e-10, maxiter=MAX_STEPS, callback=lambda _: pulse()
                )
            if status == 0 and np.isfinite(x).all():
                return x
            if status > 0:
                break
        raise _stopped_short()

    def _settled(self, step: sparse.sparray, right: np.ndarray, x: np.ndarray) -> np.ndarray:
        """Jacobi steps, until one moves no entry by more than the tolerance."""
        for _ in range(MAX_STEPS):
            pulse()
            x, previous = step @ x + right, x
            if (abs(x - previous) <= self.tolerance * (x + FLOOR)).all():
                return x
        raise _stopped_short()

    @cached_property
    def _matrix(self) -> sparse.csr_array:
        return (sparse.eye_array(len(self.scale), format="csr") - self.step).tocsr()

    @cached_property
    def _single(self) -> sparse.csr_array:
        """In single precision twice as many numbers pass through memory in the same time."""
        return self.step.astype(np.float32)


def _stopped_short() -> ResolutionError:
    return ResolutionError(
        f"The sparse solver stopped short: it had not converged after {MAX_STEPS:,} steps.",
        "Try a less extreme parameter, or the exact method on a subgraph.",
    )
