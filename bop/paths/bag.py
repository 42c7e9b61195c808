"""The bag of paths of one graph at one θ, exactly."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bop.errors import positive_number
from bop.graph import Graph
from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC, PLAIN, Arithmetic
from bop.linalg.dense import DenseSolver, dense_solver
from bop.paths.between import exact_betweenness
from bop.paths.sums import Sums
from bop.paths.walk import walk_on
from bop.support.cache import CACHE
from bop.support.limits import use_exact
from bop.support.progress import part

_PASS = 32


@dataclass(frozen=True)
class Bag:
    """The fundamental matrix Z = (I − W)⁻¹, held as K · Diag(d) so that K is symmetric if the graph is.

    In these terms t(i, j, k) = z_ij z_jk / z_jj = K_ij K_jk d_k / K_jj.
    """

    solver: DenseSolver
    log_scale: np.ndarray  # log d
    log_diagonal: np.ndarray  # log K_jj

    @classmethod
    def of(cls, solver: DenseSolver, log_degree: np.ndarray) -> "Bag":
        return cls(solver, log_degree - solver.shift, solver.ops.to_log(solver.values.diagonal().copy()))

    def __len__(self) -> int:
        return len(self.log_scale)

    @property
    def logarithmic(self) -> bool:
        """Whether doubles did not suffice."""
        return self.solver.ops is LOGARITHMIC

    @property
    def longest_stay(self) -> float:
        """log of the largest z_jj, the expected number of visits of a walk to its own start."""
        return float((self.log_diagonal + self.log_scale).max())

    def log_fundamental(
        self, rows: np.ndarray | None = None, columns: np.ndarray | None = None
    ) -> np.ndarray:
        """log Z, or these rows and columns of it."""
        values = self.solver.values if rows is None else self.solver.values[rows]
        if columns is None:
            return self.solver.ops.to_log(values) + self.log_scale
        return self.solver.ops.to_log(values[:, columns]) + self.log_scale[columns]

    def log_hitting(self, rows: np.ndarray | None = None, columns: np.ndarray | None = None) -> np.ndarray:
        """log(z_ij / z_jj): the weight of the paths that end at their first visit to j."""
        own = self.log_diagonal + self.log_scale
        return self.log_fundamental(rows, columns) - (own if columns is None else own[columns])

    def rows_and_columns(
        self, rows: np.ndarray, columns: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, Arithmetic]:
        """These rows of Z, and these columns as rows too, with the arithmetic that holds them."""
        ops, values = self.solver.ops, self.solver.values
        scale = np.exp(self.log_scale) if ops is PLAIN else self.log_scale
        turned = values if self.solver.symmetric else values.T
        return ops.multiply(values[rows], scale), ops.multiply(turned[columns], scale[columns, None]), ops

    def sums(self, nodes: np.ndarray, sets: np.ndarray, shape: tuple[int, ...]) -> Sums:
        """The sums of sets laid out in `shape`, `nodes[i]` being in the set with flat number `sets[i]`.

        Divided by K_jj, the pair and round-trip sums are sums of t(i, j, k).
        """
        sums = Bags.of([self]).sums(nodes, sets, shape)
        return Sums(sums.table[..., 0, :], sums.ops)

    def log_between(self, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """log Σ t(i, j, k) over i in `sources` and k in `targets`, which are disjoint, for each j."""
        into, out_of = self.log_hitting(rows=sources), self.log_fundamental(columns=targets).T
        into[np.arange(len(sources)), sources] = out_of[np.arange(len(targets)), targets] = -np.inf
        return logs.total(into, axis=0) + logs.total(out_of, axis=0)

    def betweenness(self) -> np.ndarray:
        return exact_betweenness(self.solver)


@dataclass(frozen=True)
class Bags:
    """The bags of one graph at several θ, all in one arithmetic. The last axis but one is θ."""

    values: np.ndarray  # K
    scale: np.ndarray  # d
    log_diagonal: np.ndarray
    ops: Arithmetic
    symmetric: bool

    @classmethod
    def of(cls, bags: Sequence[Bag]) -> "Bags":
        first = bags[0].solver
        values = np.stack([bag.solver.values for bag in bags], axis=1) if bags[1:] else first.values[:, None]
        log_scale = np.array([bag.log_scale for bag in bags]).T[:, :, None]
        scale = np.exp(log_scale) if first.ops is PLAIN else log_scale
        return cls(values, scale, np.array([bag.log_diagonal for bag in bags]), first.ops, first.symmetric)

    def sums(self, nodes: np.ndarray, sets: np.ndarray, shape: tuple[int, ...]) -> Sums:
        """As `Bag.sums`, for each θ.

        A loop over sets would be slow when there are hundreds, as with folds × classes, so all sets advance
        together. They are sorted by size, so that those with members left always come first. Each pass takes
        the next few members of each of those, as an array of turns × sets × θ × nodes of their rows and
        columns of K. A set that has run out gets zeros, and so does each member at its own node, since a
        path must pass through a third node. The pass is summed by itself and merged into the running sums.
        """
        ops, values = self.ops, self.values
        sizes = np.bincount(sets, minlength=math.prod(shape))
        by_size = np.argsort(-sizes, kind="stable")
        members, starts = nodes[np.argsort(sets, kind="stable")], (np.cumsum(sizes) - sizes)[by_size]
        sums = Sums.empty((len(sizes), *values.shape[1:]), ops)
        for done in range(0, sizes.max(initial=0), _PASS):
            count = np.count_nonzero(sizes > done)
            turns = np.arange(done, min(done + _PASS, sizes.max()))[:, None]
            joining = members.take(starts[:count] + turns, mode="clip")
            into = values[joining]
            out_of = ops.multiply(into if self.symmetric else values.T[joining], self.scale[joining])
            for absent in (turns >= sizes[by_size[:count]], (*np.indices(joining.shape), ..., joining)):
                into[absent] = out_of[absent] = ops.zero
            added = Sums.of_members(into, out_of, ops)
            sums.table[:, by_size[:count]] = (sums[by_size[:count]] + added if done else added).table
        return Sums(sums.table.reshape(4, *shape, *values.shape[1:]), ops)


def bag_of(graph: Graph, theta: float) -> Bag:
    """The bag of paths of `graph`, computed once for each θ."""
    theta = positive_number(theta, "θ")
    use_exact(len(graph), True)

    def compute() -> Bag:
        walk = walk_on(graph)
        with part(0, 1, f"Summing all paths at θ = {theta:.3g}"):
            return Bag.of(dense_solver(walk.costed(graph.arc_costs, theta)), walk.log_degree)

    return CACHE.get(("bag", graph.fingerprint, theta), compute, inverse=True)
