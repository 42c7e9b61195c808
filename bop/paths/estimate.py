"""The bag of paths of a large graph, estimated from sparse solves."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bop.errors import ResolutionError, positive_number
from bop.graph import Graph
from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC, PLAIN
from bop.linalg.scipy_solvers import Cholesky
from bop.linalg.solvers import SparseSolver
from bop.linalg.system import Solved, System, indicator
from bop.paths.sums import Sums
from bop.paths.walk import Inverse, Walk, walk_on
from bop.support.cache import CACHE
from bop.support.progress import pulse

GROUPS = 8
"""Each class's labelled nodes are dealt into at least this many groups, with a solve for each."""

_MOST_GROUPS = 48
_CHEAP_SOLVES = 512  # The number of solves for all classes together, if the core is inverted.
_MANY_CLASSES = _CHEAP_SOLVES // GROUPS  # With this many, each class gets only the least number of groups.
_ITERATED_NODES = 15_000_000  # The budget of solves × nodes for other cores, if the paths are short.
_SHORT = 0.15  # Paths count as short if the cost of a typical step takes this share of their weight.


@dataclass(frozen=True)
class SparseBag:
    """K = (D(I − W))⁻¹ at one θ, as solves. Z is K · D.

    One for `solves_only` may factorise its core and not invert it. That is sooner, but K_jj is estimated.
    A `rough` one serves the many solves of many classes, to three digits.
    """

    graph: Graph
    theta: float
    walk: Walk
    solves_only: bool = False
    rough: bool = False

    @classmethod
    def of(cls, graph: Graph, theta: float, solves_only: bool = False, classes: int = 1) -> "SparseBag":
        walk, rough = walk_on(graph), classes >= _MANY_CLASSES
        return cls(graph, positive_number(theta, "θ"), walk, solves_only and walk.symmetric, rough)

    @property
    def key(self) -> tuple[object, ...]:
        return self.walk.key, "costed", self.theta, self.solves_only, self.rough

    def system(self) -> System:
        return self.walk.costed(self.graph.arc_costs, self.theta)

    @property
    def inverse(self) -> Inverse:
        return Inverse(self.key, self.system, exact=False, solves_only=self.solves_only, rough=self.rough)

    def solve(self, sources: sparse.csr_array, backward: bool = False) -> Solved:
        return self.inverse.solve(sources, backward)

    def groups_for(self, counts: np.ndarray) -> int:
        """How many groups to deal classes of these sizes into. More miss fewer pairs, but cost solves.

        The missed pairs matter most when paths are short, since a few near labels then decide each node.
        """
        solver, solves = self.inverse.solver, 0
        if solver.direct or (isinstance(solver, SparseSolver) and isinstance(solver.core, Cholesky)):
            solves = _CHEAP_SOLVES
        elif np.median(np.exp(self.system().log_slack - self.walk.log_degree)) > _SHORT:
            solves = min(_CHEAP_SOLVES, _ITERATED_NODES // len(self.walk))
        affordable = solves // len(counts)
        return int(min(max(GROUPS, min(affordable, _MOST_GROUPS)), counts.max()))

    def from_each(self, rows: np.ndarray, nodes: np.ndarray, backward: bool = False) -> Solved:
        """Rows of K, or columns if backward. Nodes of different components can share a row, and its solve."""
        return self.solve(indicator(rows, nodes, (rows.max() + 1, len(self.walk))), backward)

    def deal(self, nodes: np.ndarray, codes: np.ndarray, groups: int = GROUPS) -> np.ndarray:
        """A group for each node, such that nodes of one class that lie close get different groups."""
        ranks = CACHE.get(("ranks", self.graph.fingerprint), lambda: _breadth_first_ranks(self.graph))
        order = np.lexsort((ranks[nodes], codes))
        dealt = np.empty(len(nodes), dtype=int)
        dealt[order] = (np.arange(len(nodes)) - np.searchsorted(codes[order], codes[order])) % groups
        return dealt

    def reach(self, nodes: np.ndarray, groups: np.ndarray, count: int) -> tuple[Solved, Solved]:
        """Σ K_ij and Σ K_ji d_i over the members i of each group. A member ignores its own group."""
        shape = count, len(self.walk)
        into = self.solve(indicator(groups, nodes, shape))
        out_of = self.solve(
            indicator(groups, nodes, shape, np.exp(self.walk.log_degree[nodes])), backward=True
        )
        pulse()
        into.log[groups, nodes] = out_of.log[groups, nodes] = -np.inf
        return into, out_of

    def sums(
        self, nodes: np.ndarray, groups: np.ndarray, shape: tuple[int, int], united: bool
    ) -> tuple[Sums, Sums | None]:
        """As `Bag.sums` without the pairs inside a group and, if a solve lost entries, upper bounds too.

        With `united`, the groups along the first axis are merged into one set.
        """
        into, out_of = self.reach(nodes, groups, shape[0] * shape[1])

        def summed(*sides: np.ndarray) -> Sums:
            pulse()
            # Products of two, and their sums, stay well within the range of doubles between these bounds.
            plain = all(max(s.max(), -s.min(where=s > -np.inf, initial=0)) < 300 for s in sides)
            a, b = ((np.exp(side) if plain else side.copy()).reshape(*shape, -1) for side in sides)
            return (Sums.of_members if united else Sums.of_units)(a, b, PLAIN if plain else LOGARITHMIC)

        whole = into.lost is None and out_of.lost is None
        return summed(into.lower, out_of.lower), None if whole else summed(into.log, out_of.log)

    def arriving(self) -> np.ndarray:
        """The weight of all the paths that end at each node: the sums of the columns of Z."""

        def compute() -> np.ndarray:
            everywhere = sparse.csr_array(np.ones((1, len(self.walk))))
            return np.exp(self.solve(everywhere).log[0] + self.walk.log_degree)

        return CACHE.get(("arriving", self.key), compute)

    def diagonal_bounds(self) -> tuple[np.ndarray, np.ndarray]:
        """log K_jj is between these: a walk is at its start once, and ends there once at most."""
        return -self.walk.log_degree, -self.system().log_slack

    def log_between(
        self, sources: np.ndarray, targets: np.ndarray, log_diagonal: Callable[[], np.ndarray]
    ) -> np.ndarray:
        """As `Bag.log_between`. The slow estimate of log K_jj is not asked for if any would be refused."""
        totals = []
        for side, nodes in enumerate((sources, targets)):
            solved = self.reach(nodes, self.deal(nodes, np.zeros(len(nodes), dtype=int)), GROUPS)[side]
            totals.append((logs.total(solved.lower, axis=0), logs.total(solved.log, axis=0)))
        lower, upper = (into + out_of for into, out_of in zip(*totals, strict=True))

        def check(least: np.ndarray, most: np.ndarray) -> None:
            if logs.total(upper - most) > logs.total(lower - least) + 1e-6:
                raise self.too_steep()

        check(*self.diagonal_bounds())
        diagonal = log_diagonal()
        check(diagonal, diagonal)
        return lower - diagonal

    def too_steep(self) -> ResolutionError:
        return ResolutionError(
            f"At θ = {self.theta:.3g} the weights of the paths that decide the result are too small for the "
            "large-graph estimate.",
            "Lower θ, or use the exact method on a subgraph.",
        )


def _breadth_first_ranks(graph: Graph) -> np.ndarray:
    """Each node's place in a breadth-first search of one component after another, ignoring direction.

    SciPy's Cuthill-McKee order is no substitute: the node that it starts from depends on the processor.
    """
    size, arcs = len(graph), graph.adjacency.tocoo()
    starts = np.unique(graph.components, return_index=True)[1]
    # One extra node, joined to every component, lets a single search cover them all.
    ends = np.append(arcs.row, np.full(len(starts), size)), np.append(arcs.col, starts)
    joined = sparse.csr_matrix((np.ones(len(ends[0])), ends), shape=(size + 1, size + 1))
    order = csgraph.breadth_first_order(joined, size, directed=False, return_predecessors=False)[1:]
    return np.argsort(order[np.argsort(graph.components[order], kind="stable")])
