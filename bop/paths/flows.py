"""Where a bag's paths run: how often a path that is drawn from it takes each arc.

A bag here holds the paths of two steps or more from some *starts* to their *partners*. With Z⁺ = WZ, the
weight of the paths of one step or more, a passage of the arc u → v is a path's first step, its last, or one
in between. Summed over the starts i and their partners k,

    flow(u → v) = w_uv Σ ([i = u] z⁺_vk + z⁺_iu [v = k] + z⁺_iu z⁺_vk) / Σ (W Z⁺)_ik.

Only the starts' rows of Z and the partners' columns are needed, and no term is subtracted.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bop.graph import Graph
from bop.linalg import logs
from bop.linalg.arithmetic import LOGARITHMIC, PLAIN, TINY, Arithmetic
from bop.linalg.system import entry_rows
from bop.paths.bag import bag_of
from bop.paths.measures import log_steps
from bop.support.progress import steps

_CHUNK = 2**16  # Terms summed at a time, to stay in the processor's cache.

Partners = Callable[[np.ndarray, int, Arithmetic], np.ndarray]
"""Takes a row for each node at one end of the paths. For each of so many nodes at the other end, it gives
the sum of the rows of that node's partners."""


@dataclass(frozen=True)
class Flow:
    """The flow on some arcs, and the mean number of steps of a path, which is the sum over all arcs.

    An empty bag has no flow and no steps.
    """

    on_arcs: np.ndarray
    steps: float
    round_trips: bool = False


def class_flows(
    graph: Graph, theta: float, members: list[np.ndarray], arcs: np.ndarray | None = None
) -> list[Flow]:
    """For each class, the paths from one of its `members` to another, or else those that come back.

    `arcs` are places among the stored entries of the adjacency matrix; by default all of them.
    """
    bags, flows = _Bags.of(graph, theta, arcs), []
    for nodes in steps(members, "Following the paths"):
        flow = bags.flow(nodes, nodes, _the_others)
        if not flow.steps:
            flow = bags.flow(nodes, nodes, _itself)
            flow = Flow(flow.on_arcs, flow.steps, round_trips=flow.steps > 0)
        flows.append(flow)
    return flows


def group_flow(
    graph: Graph, theta: float, sources: np.ndarray, targets: np.ndarray, arcs: np.ndarray | None = None
) -> Flow:
    """The paths from any of `sources` to any of `targets`."""
    return _Bags.of(graph, theta, arcs).flow(sources, targets, _everyone)


def _the_others(rows: np.ndarray, _: int, ops: Arithmetic) -> np.ndarray:
    return ops.others(rows)


def _itself(rows: np.ndarray, _: int, __: Arithmetic) -> np.ndarray:
    return rows


def _everyone(rows: np.ndarray, count: int, ops: Arithmetic) -> np.ndarray:
    return np.broadcast_to(ops.total(rows, axis=0), (count, rows.shape[1]))


@dataclass(frozen=True)
class _Bags:
    """What all bags of one graph at one θ share. The wanted arcs lead from `tails` to `heads`."""

    graph: Graph
    theta: float
    log_steps: sparse.csr_array  # log W, on every arc
    plain_steps: sparse.csr_array  # W, without the arcs that underflow
    tails: np.ndarray
    heads: np.ndarray
    log_wanted: np.ndarray  # log W, on the wanted arcs

    @classmethod
    def of(cls, graph: Graph, theta: float, arcs: np.ndarray | None) -> "_Bags":
        weights, wanted = log_steps(graph, theta), slice(None) if arcs is None else arcs
        tails, heads = entry_rows(graph.adjacency)[wanted], graph.adjacency.indices[wanted].astype(np.intp)
        pattern = graph.adjacency.indices, graph.adjacency.indptr
        in_logs = sparse.csr_array((weights, *pattern), graph.adjacency.shape)
        plain = sparse.csr_array((np.exp(weights), *pattern), graph.adjacency.shape)
        return cls(graph, theta, in_logs, plain, tails, heads, weights[wanted])

    def flow(self, starts: np.ndarray, ends: np.ndarray, partners: Partners) -> Flow:
        leaving, arriving, ops = self._plus(starts, ends)
        onward = partners(arriving, len(starts), ops)  # For each start i: Σ z⁺_vk over its partners k
        log_total = float(logs.total(self._after_a_step(starts, onward, ops)))
        if log_total == -np.inf:
            return Flow(np.zeros(len(self.tails)), 0.0)
        hither = partners(leaving, len(ends), ops)  # For each end k: Σ z⁺_iu over its partners i

        passages = _sum_of_products(leaving, self.tails, onward, self.heads, ops)
        for nodes, table, own, other in (
            (starts, onward, self.tails, self.heads),  # First steps
            (ends, hither, self.heads, self.tails),  # Last steps
        ):
            place = np.full(len(self.graph), -1)
            place[nodes] = np.arange(len(nodes))
            at = np.flatnonzero(place[own] >= 0)
            passages[at] = ops.add(passages[at], table[place[own[at]], other[at]])
        # A path has one step more than it has inner nodes, and Σ z⁺_ij z⁺_jk counts the visits to j.
        visits = ops.to_log(ops.total(ops.total(ops.multiply(leaving, onward), axis=0), axis=0))
        on_arcs = np.exp(self.log_wanted + ops.to_log(passages) - log_total)
        return Flow(on_arcs, 1 + float(np.exp(visits - log_total)))

    def _plus(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, Arithmetic]:
        """The rows of Z⁺ at `starts` and its columns at `ends`, in plain doubles if their products fit."""
        rows, columns, ops = bag_of(self.graph, self.theta).rows_and_columns(starts, ends)
        # Z⁺ is Z but for its diagonal, where a step and a path back replace the difference z_ii − 1.
        log_returns = [self._after_a_step(ends, columns, ops)]
        if starts is ends:
            log_returns *= 2
        else:
            back = bag_of(self.graph, self.theta).rows_and_columns(starts, starts)[1]
            log_returns.append(self._after_a_step(starts, back, ops))
        if ops is PLAIN and not _fit(rows, columns, *log_returns):
            rows, columns, ops = logs.log(rows), logs.log(columns), LOGARITHMIC
        for table, nodes, returns in ((columns, ends, log_returns[0]), (rows, starts, log_returns[1])):
            table[np.arange(len(nodes)), nodes] = ops.from_log(returns)
        return rows, columns, ops

    def _after_a_step(self, nodes: np.ndarray, table: np.ndarray, ops: Arithmetic) -> np.ndarray:
        """log Σ w_iv · table[i, v] over the successors v of each of `nodes`, which has a row of the table."""
        if ops is PLAIN:
            sums = np.einsum("iv,iv->i", self.plain_steps[nodes].toarray(), table)
            if sums.min() > TINY:  # Then no term that was lost to underflow could matter.
                return np.log(sums)
        out = self.log_steps[nodes]
        return logs.row_totals(out.data + ops.to_log(table[entry_rows(out), out.indices]), out.indptr)


def _fit(rows: np.ndarray, columns: np.ndarray, *log_returns: np.ndarray) -> bool:
    """Whether no product of two of these numbers underflows."""
    least = min(table.min(where=table > 0, initial=1) for table in (rows, columns))
    return least > TINY and all(logs.finite(each).min() > np.log(TINY) for each in log_returns)


def _sum_of_products(
    left: np.ndarray, tails: np.ndarray, right: np.ndarray, heads: np.ndarray, ops: Arithmetic
) -> np.ndarray:
    """Σ left[i, u] · right[i, v] over the rows i, for each arc u → v."""
    sums, step = np.full(len(tails), ops.zero), max(1, _CHUNK // max(len(tails), 1))
    for first in steps(range(0, len(left), step)):
        rows = slice(first, first + step)
        terms = ops.multiply(left[rows].take(tails, axis=1), right[rows].take(heads, axis=1))
        sums = ops.add(sums, ops.total(terms, axis=0))
    return sums
