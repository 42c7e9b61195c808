"""Turn networkx graphs and matrices into a `Graph`."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError
from bop.graph import Graph, Labels
from bop.limits import MAX_EDGES, check_size

GraphLike: TypeAlias = Graph | nx.Graph | sparse.sparray | sparse.spmatrix | np.ndarray | pd.DataFrame

_ROUNDING = 1e-12


def as_graph(data: GraphLike, *, labels: Labels | None = None, costs: Any = None) -> Graph:
    """Return `data` as a `Graph`.

    Parameters
    ----------
    data
        A `Graph`; a networkx graph, whose `weight` edge attribute and `class` or `label` node attribute
        are used; or a square matrix of affinities, whose nodes are 0 … n−1 (a DataFrame keeps its names).
    labels
        Classes by node, in place of the graph's own.
    costs
        A matrix of arc costs in node order, or the name of a networkx edge attribute. By default an arc
        costs 1 / affinity.
    """
    if isinstance(data, Graph):
        graph = data
    elif isinstance(data, nx.Graph):
        graph, costs = (
            (_from_networkx(data, costs), None)
            if isinstance(costs, str)
            else (_from_networkx(data, None), costs)
        )
    elif isinstance(data, pd.DataFrame):
        if not data.index.equals(data.columns):
            raise InputError("An adjacency table needs the same names, in order, on its rows and columns.")
        graph = from_matrix(data.to_numpy(), nodes=data.index)
    elif sparse.issparse(data) or isinstance(data, np.ndarray):
        graph = from_matrix(data)
    else:
        raise InputError(
            f"Expected a graph or an adjacency matrix, not {type(data).__name__}. "
            "Open a file with bop.read_graph and a data set with bop.load_dataset."
        )
    if costs is not None:
        graph = _with_costs(graph, costs)
    return graph if labels is None else graph.with_labels(labels)


def from_matrix(
    matrix: Any, *, nodes: Iterable[Hashable] | None = None, directed: bool | None = None, **details: Any
) -> Graph:
    """A graph from a square matrix: undirected if it is symmetric up to rounding, unless told otherwise.

    `details` go to `Graph.from_arcs`.
    """
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix must be square; this one has shape {matrix.shape}.")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"An adjacency matrix must hold real numbers, not {matrix.dtype}.")
    entries = matrix.nnz if sparse.issparse(matrix) else int(np.count_nonzero(matrix))
    check_size(nodes=matrix.shape[0])
    if entries > 2 * MAX_EDGES + matrix.shape[0]:
        check_size(edges=entries // 2)
    arcs = sparse.coo_array(matrix.astype(float))
    both = arcs.tocsr()
    symmetric = (abs(both - both.T) > _ROUNDING * abs(both)).nnz == 0
    if directed is None:
        directed = not symmetric
    keep = arcs.data != 0
    if symmetric and not directed and np.isfinite(arcs.data).all():
        keep &= arcs.row <= arcs.col
    names = range(matrix.shape[0]) if nodes is None else nodes
    return Graph.from_arcs(
        names, arcs.row[keep], arcs.col[keep], arcs.data[keep], directed=directed, **details
    )


def _from_networkx(source: nx.Graph, cost: str | None) -> Graph:
    check_size(nodes=len(source))
    position = {node: i for i, node in enumerate(source)}
    edges = list(source.edges(data=True))
    labels = nx.get_node_attributes(source, "class") or nx.get_node_attributes(source, "label")
    if len(labels) == len(source) and len(set(map(str, labels.values()))) == len(source) > 2:
        labels = {}  # A different value on every node is a name, not a class.
    return Graph.from_arcs(
        source,
        [position[u] for u, _, _ in edges],
        [position[v] for _, v, _ in edges],
        [attributes.get("weight", 1) for _, _, attributes in edges],
        costs=None if cost is None else [attributes.get(cost) for _, _, attributes in edges],
        directed=source.is_directed(),
        labels=labels,
        name=str(source.name) or "graph",
    )


def _with_costs(graph: Graph, costs: Any) -> Graph:
    if not (sparse.issparse(costs) or isinstance(costs, np.ndarray)) or costs.shape != graph.adjacency.shape:
        raise InputError(f"Costs must be a {len(graph)} × {len(graph)} matrix in node order.")
    arcs = graph.adjacency.tocoo()
    table = sparse.csr_array(costs) if sparse.issparse(costs) else np.asarray(costs)
    values = table[arcs.row, arcs.col] if arcs.nnz else np.zeros(0)
    priced = Graph.from_arcs(graph.nodes, arcs.row, arcs.col, arcs.data, costs=values, directed=True)
    assert priced.costs is not None
    return replace(
        graph, costs=priced.costs, directed=graph.directed or (priced.costs != priced.costs.T).nnz > 0
    )
