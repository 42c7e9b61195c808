"""The public measures of the bag of paths."""

from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd

from bop.errors import InputError, positive_number
from bop.graph import Graph
from bop.graph.units import moved, theta_decades
from bop.io.convert import GraphLike, as_graph
from bop.linalg import logs
from bop.paths.bag import bag_of
from bop.paths.diagonal import log_diagonal
from bop.paths.estimate import SparseBag
from bop.paths.sampled import SOURCES, sampled_betweenness
from bop.paths.walk import walk_on
from bop.support.cache import CACHE
from bop.support.defaults import THETA_BY_UNIT, LeftOut
from bop.support.limits import use_exact
from bop.support.progress import part


def with_theta(data: GraphLike, theta: float) -> tuple[Graph, float]:
    """The graph and the θ to use on it: the one given, or else the default in the unit of its costs."""
    graph = as_graph(data)
    if isinstance(theta, LeftOut):
        return graph, moved(theta, theta_decades(graph))
    return graph, positive_number(theta, "θ")


def betweenness(graph: GraphLike, theta: float = THETA_BY_UNIT, *, exact: bool | None = None) -> pd.Series:
    """The bag-of-paths betweenness of every node.

    Each ordered pair (i, k) shares one unit among the other nodes j, in proportion to z_ij z_jk / z_jj.
    The values sum to the number of pairs that a path through a third node joins.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.
    exact : bool, optional
        False forces the large-graph estimate and True the exact method. By default size decides.

    Returns
    -------
    Series
        By node. `attrs["estimated"]` says whether the estimate was used.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section IV-A.

    Examples
    --------
    >>> import networkx as nx
    >>> betweenness(nx.path_graph(3), theta=1).round(3).tolist()
    [2.0, 2.0, 2.0]
    """
    graph, theta = with_theta(graph, theta)
    exact = use_exact(len(graph), exact)

    def compute() -> np.ndarray:
        bag = bag_of(graph, theta) if exact else None
        with part(0, 1, f"Betweenness at θ = {theta:.3g}"):
            return sampled_betweenness(SparseBag.of(graph, theta)) if bag is None else bag.betweenness()

    return node_series(
        graph, CACHE.get(("betweenness", graph.fingerprint, theta, exact), compute), "betweenness", exact
    )


def group_betweenness(
    graph: GraphLike,
    sources: Iterable[Hashable],
    targets: Iterable[Hashable],
    theta: float = THETA_BY_UNIT,
    *,
    exact: bool | None = None,
) -> pd.Series:
    """Each node's share of the paths from `sources` to `targets`, two disjoint sets of nodes.

    The values sum to 1, or are all zero if no path joins the sets through a third node.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    sources, targets : iterable
        The nodes at which paths start, and those at which they end.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.
    exact : bool, optional
        False forces the large-graph estimate and True the exact method. By default size decides.

    Returns
    -------
    Series
        By node. `attrs["estimated"]` says whether the estimate was used.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section IV-B.

    Examples
    --------
    >>> import networkx as nx
    >>> int(group_betweenness(nx.star_graph(3), [1], [2], theta=1).idxmax())
    0
    """
    graph, theta = with_theta(graph, theta)
    exact = use_exact(len(graph), exact)
    starts, ends = _group(graph, sources, "sources"), _group(graph, targets, "targets")
    if len(both := np.intersect1d(starts, ends)):
        raise InputError(
            f"Sources and targets must not overlap; {graph.nodes[both].tolist()[0]!r} is in both."
        )
    if exact:
        weights = bag_of(graph, theta).log_between(starts, ends)
    else:
        bag = SparseBag.of(graph, theta)
        weights = bag.log_between(starts, ends, lambda: log_diagonal(bag, SOURCES))
    return node_series(graph, np.exp(logs.normalised(weights)), "group betweenness", exact)


def path_probabilities(
    graph: GraphLike, theta: float = THETA_BY_UNIT, *, hitting: bool = False
) -> pd.DataFrame:
    """The probability that a path drawn from the bag starts at the row's node and ends at the column's.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.
    hitting : bool
        Keep in the bag only the paths that end at their first visit to their last node.

    Returns
    -------
    DataFrame
        Nodes × nodes, summing to 1.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section II.

    Examples
    --------
    >>> import networkx as nx
    >>> path_probabilities(nx.path_graph(2), theta=np.log(2)).round(3).to_numpy().tolist()
    [[0.333, 0.167], [0.167, 0.333]]
    """
    graph, theta = with_theta(graph, theta)
    bag = bag_of(graph, theta)
    return _frame(graph, logs.normalised(bag.log_hitting() if hitting else bag.log_fundamental()))


def fundamental_matrix(graph: GraphLike, theta: float = THETA_BY_UNIT, *, log: bool = False) -> pd.DataFrame:
    """Z = (I − W)⁻¹, the total weight of all paths between each pair, or its natural logarithm.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.
    log : bool
        Give natural logarithms, which do not underflow.

    Returns
    -------
    DataFrame
        Nodes × nodes, from the row's node to the column's.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section II-B.

    Examples
    --------
    >>> import networkx as nx
    >>> fundamental_matrix(nx.path_graph(2), theta=np.log(2)).round(3).to_numpy().tolist()
    [[1.333, 0.667], [0.667, 1.333]]
    """
    graph, theta = with_theta(graph, theta)
    return _frame(graph, bag_of(graph, theta).log_fundamental(), log)


def step_weights(graph: GraphLike, theta: float = THETA_BY_UNIT, *, log: bool = False) -> pd.DataFrame:
    """W = P ∘ exp(−θC), the weight of each single step, or its natural logarithm.

    Parameters
    ----------
    graph : Graph, networkx graph, matrix or DataFrame
        Anything that `as_graph` takes.
    theta : float
        The inverse temperature: near 0 paths wander, and when it is large the cheapest dominate.
        Left out, it is 0.1, moved by whole decades if a typical cost is far from 1.
    log : bool
        Give natural logarithms, which do not underflow.

    Returns
    -------
    DataFrame
        Nodes × nodes, from the row's node to the column's.

    References
    ----------
    Lebichot, Kivimäki, Françoisse and Saerens, "Semi-Supervised Classification through the Bag-of-Paths
    Group Betweenness", arXiv:1210.4276, section II-B.

    Examples
    --------
    >>> import networkx as nx
    >>> step_weights(nx.path_graph(3), theta=np.log(2)).loc[1].round(3).tolist()
    [0.25, 0.0, 0.25]
    """
    graph, theta = with_theta(graph, theta)
    use_exact(len(graph), True)
    values = np.full(graph.adjacency.shape, -np.inf)
    values[graph.adjacency.nonzero()] = log_steps(graph, theta)
    return _frame(graph, values, log)


def log_steps(graph: Graph, theta: float) -> np.ndarray:
    """log W on the stored entries of the adjacency matrix."""
    return walk_on(graph).log_steps(graph.arc_costs, positive_number(theta, "θ"))


def _group(graph: Graph, names: Iterable[Hashable], role: str) -> np.ndarray:
    if isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError(f"The {role} must be a list of nodes, such as [{names!r}].")
    nodes = np.unique(graph.locate(names))
    if len(nodes) == 0:
        raise InputError(f"The {role} must hold at least one node.")
    return nodes


def node_series(graph: Graph, values: np.ndarray, name: str, exact: bool) -> pd.Series:
    series = pd.Series(values, index=graph.nodes, name=name, copy=True)
    series.attrs["estimated"] = not exact
    return series


def _frame(graph: Graph, log_values: np.ndarray, log: bool = False) -> pd.DataFrame:
    return pd.DataFrame(log_values if log else np.exp(log_values), index=graph.nodes, columns=graph.nodes)
