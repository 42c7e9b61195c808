"""Turn networkx graphs, matrices and tables of edges into a `Graph`."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse

from bop.errors import InputError, warn
from bop.graph import Graph
from bop.graph.arcs import Arcs
from bop.graph.labels import Labels, is_by_position
from bop.io import words
from bop.io.checks.graph import Guessed, doubts_on
from bop.io.from_networkx import from_networkx, guessed_in_networkx, with_node_attributes
from bop.io.tables.frame import read_frame
from bop.io.tables.label_frame import with_label_frame
from bop.support.doubts import Doubt, DoubtKind, as_warnings
from bop.support.limits import MAX_EDGES, check_size
from bop.support.phrases import examples, shown

GraphLike: TypeAlias = Graph | nx.Graph | sparse.sparray | sparse.spmatrix | np.ndarray | pd.DataFrame

_ROUNDING = 1e-12
_CONVERSIONS = {
    "igraph": "for igraph, give graph.to_networkx(), with weight=False if its edges have no weights",
    "torch_geometric": (
        "for PyTorch Geometric, give torch_geometric.utils.to_scipy_sparse_matrix(data.edge_index, "
        "num_nodes=data.num_nodes), and data.y.numpy() as the labels, with −1 for unknown"
    ),
}


def as_graph(
    data: GraphLike,
    *,
    labels: Labels | str | None = None,
    costs: Any = None,
    weight: str | bool | None = None,
    directed: bool | None = None,
    source_column: Hashable | None = None,
    target_column: Hashable | None = None,
    features: Any = None,
    skip_rows: Iterable[int] | bool | None = None,
) -> Graph:
    """Return `data` as a `Graph`.

    Parameters
    ----------
    data : Graph, networkx graph, matrix or DataFrame
        The nodes of a square matrix of affinities are 0 … n−1. A DataFrame is such a matrix if its rows and
        columns have the same names, and otherwise a table of edges, which is read as a file would be.
    labels : dict, Series, DataFrame, array, list or str, optional
        Classes by node; a table of nodes and classes, which is read as a label file is; classes in node
        order, with −1 for unknown; or a networkx node attribute, which is `class` or `label` by default.
    costs : matrix or str, optional
        Arc costs in node order, or an edge attribute or column. By default an arc costs 1 / affinity.
    weight : str or False, optional
        The edge attribute or column of affinities; `weight` by default. False gives every edge 1.
    directed : bool, optional
        Whether an edge leads one way only. By default a table of edges is undirected.
    source_column, target_column : optional
        The ends in a table of edges.
    features : DataFrame, array, sparse matrix, list of str or True, optional
        A row for each node, by the index of a DataFrame or its column of ids, or else in node order; or the
        node attributes of a networkx graph, by name or all but its coordinates. A vector
        gives a feature for each entry.
    skip_rows : list of int or False, optional
        The rows to leave out of a table of edges, counted from 1. By default only a row of totals is.

    Returns
    -------
    Graph

    Warns
    -----
    InputWarning
        If numbers on the edges are left unused or look like distances, a class looks like a mark for unknown,
        or an array may be in another order than the nodes.

    Examples
    --------
    >>> import pandas as pd
    >>> calls = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "calls": [3, 1]})
    >>> as_graph(calls, weight="calls", labels={"a": "x", "c": "y"}).adjacency.toarray()[1].tolist()
    [3.0, 0.0, 1.0]
    """
    cost = costs if isinstance(costs, str) else None
    ends = {"source_column": source_column, "target_column": target_column, "skip_rows": skip_rows}
    doubts: list[Doubt] = []
    guessed: Guessed | None = None  # A table of edges is checked as a file is.
    if isinstance(data, nx.Graph):
        _refuse_unused("a networkx graph", **ends)
        graph = from_networkx(data, weight, cost, priced=costs is not None)
        guessed = guessed_in_networkx(data, weight, labels)
        graph, labels, features = with_node_attributes(data, graph, labels, features)
    elif isinstance(data, pd.DataFrame) and not _is_matrix(data):
        graph = read_frame(data, weight=weight, cost=cost, directed=directed, **ends)
        doubts = _unordered(graph.nodes, labels, features)
    else:
        guessed = None if isinstance(data, Graph) else Guessed(affinities=True)
        graph = _from_adjacency(data)
        _refuse_unused("a matrix or a Graph", weight=weight, costs=cost, **ends)
    graph = _completed(graph, labels, costs if cost is None else None, directed)
    if warnings := as_warnings(doubts_on(graph, guessed) if guessed else doubts):
        warn(warnings)
        graph = graph.but(warnings=[*graph.warnings, *warnings])
    return graph if features is None else graph.with_features(features)


def _completed(graph: Graph, labels: Labels | str | None, costs: Any, directed: bool | None) -> Graph:
    if not len(graph):
        raise InputError("The graph has no nodes.")
    if isinstance(labels, str):
        raise InputError(f"Only a networkx graph has node attributes such as {labels!r}; give the classes.")
    graph = graph if costs is None else _with_costs(graph, costs)
    if directed is not None:
        graph = replace(graph, directed=True) if directed else graph.undirected()
    if isinstance(labels, pd.DataFrame):
        return with_label_frame(graph, labels)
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


def _unordered(nodes: pd.Index, labels: Labels | str | None, features: Any) -> list[Doubt]:
    """A doubt if labels or features are given by position for a table of edges.

    Its nodes come in the order in which the edges first name them, which the user's array is unlikely to
    follow. Nodes that are numbers, or that come sorted, raise no doubt here.
    """
    arrays = ["labels"] if labels is not None and is_by_position(labels) else []
    if features is not None and not isinstance(features, pd.DataFrame | pd.Series):
        arrays.append("features")
    if not arrays or nodes.is_monotonic_increasing or all(str(name).isdecimal() for name in nodes):
        return []
    text = (
        f"Matched the {' and the '.join(arrays)} to the nodes in the order in which the edges first name "
        f"them: {examples(nodes.tolist())}. If they are in another, give a Series or DataFrame by node."
    )
    return [Doubt(text, kind=DoubtKind.NODE_ORDER)]


def _refuse_unused(kind: str, **keywords: Any) -> None:
    for keyword, value in keywords.items():
        if value is not None:
            raise InputError(f"{keyword}={shown(value)} does not apply to {kind}.")


def _is_matrix(table: pd.DataFrame) -> bool:
    """Whether a DataFrame is meant as an adjacency matrix and not as a table of edges.

    It is if it is square, has no source and target columns, and some row is named like a column. One match is
    enough, so that a matrix whose names are out of order gets the error for that.
    """
    if len(table) != len(table.columns):
        return False
    named = table.index.astype(str).isin(table.columns.astype(str)).any()
    return bool(named) and not words.find_ends(map(str, table.columns))


def _from_adjacency(data: Any) -> Graph:
    if isinstance(data, Graph):
        return data.checked()
    if call := _CONVERSIONS.get(type(data).__module__.partition(".")[0]):
        raise InputError(f"This {type(data).__name__} is from another library. Convert it first: {call}.")
    if isinstance(data, pd.DataFrame):
        if not data.index.equals(data.columns):
            raise InputError("An adjacency table needs the same names, in order, on its rows and columns.")
        return from_matrix(_checked_adjacency(data.to_numpy()), nodes=data.index)
    if sparse.issparse(data):
        return from_matrix(_checked_adjacency(data))
    if hasattr(data, "__array__") and not isinstance(data, pd.Series):
        return from_matrix(_checked_adjacency(np.asanyarray(data)))
    raise InputError(
        f"Expected a graph, an adjacency matrix or a table of edges, not {type(data).__name__}. "
        "Open a file with bop.read_graph and a data set with bop.load_dataset."
    )


def _checked_adjacency(matrix: Any) -> Any:
    """Refuse the matrices that are often taken for a graph, and name the call that each needs."""
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        return matrix
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"An adjacency matrix must be square; this one has shape {matrix.shape}. {_other_uses(matrix)}"
        )
    values = sparse.coo_array(matrix).data if sparse.issparse(matrix) else np.asarray(matrix)
    if not (values < 0).any() or not np.isfinite(values).all():
        return matrix
    # A lone negative entry is a slip, which is refused with its place.
    often = (values < 0).sum() > len(matrix.diagonal()) or np.allclose(matrix.diagonal(), 1)
    if often and abs(matrix - matrix.T).max() > 1e-6 * abs(values).max() and not sparse.issparse(matrix):
        raise InputError(
            "The matrix has negative entries, but a weight cannot be negative. If its rows are features of "
            "the nodes, use bop.neighbour_graph(array). Otherwise use np.clip(array, 0, None)."
        )
    if often:
        raise InputError(
            "The matrix has negative entries, as correlations do, but a weight cannot be negative. Keep the "
            "positive ones with np.clip(array, 0, None), or take their strength with np.abs(array)."
        )
    return matrix


def _other_uses(matrix: Any) -> str:
    if 2 in matrix.shape and not sparse.issparse(matrix) and (np.round(matrix) == matrix).all():
        rows, others = "array", "For rows of features, use bop.neighbour_graph(array). "
        rows, others = ("array.T", "") if matrix.shape[0] == 2 else (rows, others)
        call = f'bop.as_graph(pd.DataFrame({rows}, columns=["source", "target"]))'
        return f"{others}If it lists edges, as an edge_index does, give {call}."
    return (
        "If its rows are features of the nodes, use bop.neighbour_graph(array). If it is users × items, use "
        "networkx.bipartite.from_biadjacency_matrix(scipy.sparse.csr_array(array)) for a graph of both, or "
        "array @ array.T for the users alone."
    )


def _with_costs(graph: Graph, costs: Any) -> Graph:
    if not (sparse.issparse(costs) or isinstance(costs, np.ndarray)) or costs.shape != graph.adjacency.shape:
        raise InputError(f"Costs must be a {len(graph)} × {len(graph)} matrix in node order.")
    arcs = Arcs.of(graph.nodes, graph.adjacency, costs)
    assert arcs.costs is not None
    priced = arcs.matrix(arcs.costs)
    return replace(graph, costs=priced, directed=graph.directed or (priced != priced.T).nnz > 0)
