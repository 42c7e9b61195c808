"""Single paths: drawn at random from the bag, or the most probable ones."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from bop.errors import InputError, whole_number
from bop.graph import Graph
from bop.io.convert import GraphLike
from bop.paths.bag import bag_of
from bop.paths.measures import THETA_BY_UNIT, log_steps, with_theta

MAX_STEPS = 100_000


@dataclass(frozen=True)
class Towards:
    """The walk that draws paths to the node `end`, each in proportion to its weight.

    `remaining` is the log weight of the paths from each node up to their first visit to `end`. `ahead` is,
    for each arc, that of the paths that begin with it.
    """

    graph: Graph
    end: int
    remaining: np.ndarray
    ahead: np.ndarray

    @classmethod
    def of(cls, graph: Graph, theta: float, end: int) -> "Towards":
        remaining = bag_of(graph, theta).log_hitting(columns=np.array([end]))[:, 0]
        return cls(graph, end, remaining, log_steps(graph, theta) + remaining[graph.adjacency.indices])

    def drawn(
        self, start: int, random: np.random.Generator, most: int, may_pass: bool = False
    ) -> tuple[list[int], bool]:
        """The arcs of one path, or its first `most`, and whether it has ended by then.

        A path that `may_pass` its end stops there only with the chance 1 / z_kk. That is what the arcs out of
        the end leave of 1, since they weigh all the round trips.
        """
        indptr, successors = self.graph.adjacency.indptr, self.graph.adjacency.indices
        node, arcs = start, list[int]()
        while node != self.end or may_pass:
            bounds = np.cumsum(np.exp(self.ahead[indptr[node] : indptr[node + 1]] - self.remaining[node]))
            chance = random.random() * (1 if node == self.end else bounds[-1])
            if (turn := int(np.searchsorted(bounds, chance, side="right"))) == len(bounds):
                break
            if len(arcs) == most:
                return arcs, False
            arcs.append(indptr[node] + turn)
            node = successors[arcs[-1]]
        return arcs, True


def generator(seed: int, draw: int) -> np.random.Generator:
    """One for each draw keeps that draw much the same from one θ to the next."""
    return np.random.default_rng([seed, draw])


def sample_paths(
    graph: GraphLike,
    source: Hashable,
    target: Hashable,
    theta: float = THETA_BY_UNIT,
    count: int = 10,
    seed: int = 0,
) -> pd.DataFrame:
    """Draw paths from `source` that end at their first visit to `target`, each in proportion to its weight.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    source, target : hashable
        Two different nodes.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.
    count, seed : int
        How many paths to draw, and the seed of the draws.

    Returns
    -------
    DataFrame
        A row for each draw: the `path` as a tuple of nodes, its `cost`, and its `probability`.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section II-C.

    Examples
    --------
    >>> import networkx as nx
    >>> sample_paths(nx.cycle_graph(5), 0, 2, theta=20, count=2)["path"].tolist()
    [(0, 1, 2), (0, 1, 2)]
    """
    graph, theta = with_theta(graph, theta)
    start, end = graph.locate([source, target])
    if start == end:
        raise InputError("Pick two different nodes: a path must go from one to the other.")
    towards = Towards.of(graph, theta, end)
    if towards.remaining[start] == -np.inf:
        raise InputError(f"No path leads from {source!r} to {target!r}.")
    weights, rows = log_steps(graph, theta), []
    for draw in range(whole_number(count, "The number of paths", 1)):
        arcs, has_ended = towards.drawn(start, generator(whole_number(seed, "The seed"), draw), MAX_STEPS)
        if not has_ended:
            raise InputError(f"At this θ, paths wander for more than {MAX_STEPS:,} steps. Raise θ.")
        path = tuple(graph.nodes[[start, *graph.adjacency.indices[arcs]]].tolist())
        rows.append(
            (path, graph.arc_costs[arcs].sum(), np.exp(weights[arcs].sum() - towards.remaining[start]))
        )
    return pd.DataFrame(rows, columns=["path", "cost", "probability"])


def tally(drawn: pd.DataFrame) -> pd.DataFrame:
    """The distinct paths of `sample_paths`, the most probable first, and how often each was drawn."""
    distinct = drawn.groupby("path", sort=False).agg(
        cost=("cost", "first"), probability=("probability", "first"), drawn=("cost", "size")
    )
    return distinct.sort_values("probability", ascending=False, kind="stable").reset_index()


def lowest_cost(graph: Graph, source: Hashable, target: Hashable) -> float:
    """The cost of the cheapest path."""
    start, end = graph.locate([source, target])
    return float(csgraph.dijkstra(_on_arcs(graph, graph.arc_costs), indices=start)[end])


def path_cost(graph: Graph, path: list[int]) -> float:
    """The cost of a path given as positions."""
    return float(_on_arcs(graph, graph.arc_costs)[path[:-1], path[1:]].sum())


@dataclass(frozen=True)
class BestPaths:
    """The heaviest path from one node to each other one, or from each other one to it."""

    log_weights: np.ndarray
    nearer: np.ndarray

    @classmethod
    def of(cls, graph: Graph, theta: float, node: int, inward: bool) -> "BestPaths":
        lengths = _on_arcs(graph, np.maximum(-log_steps(graph, theta), 0))
        distances, nearer = csgraph.dijkstra(
            lengths.T if inward else lengths, indices=node, return_predecessors=True
        )
        return cls(-distances, nearer)

    def path(self, other: int) -> list[int]:
        """The positions along the path, listed from `other`."""
        path = [int(other)]
        while self.nearer[path[-1]] >= 0:
            path.append(int(self.nearer[path[-1]]))
        return path


def _on_arcs(graph: Graph, values: np.ndarray) -> sparse.csr_array:
    arcs = graph.adjacency
    return sparse.csr_array((values.copy(), arcs.indices, arcs.indptr), shape=arcs.shape)
