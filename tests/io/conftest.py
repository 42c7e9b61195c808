import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse


def _saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def _edge_table(graph):
    return nx.to_pandas_edgelist(graph)


def _matrix(graph):
    return nx.to_scipy_sparse_array(graph)


def _variables(graph):
    names = np.array(list(graph), dtype=object)
    return {"A": sparse.csc_array(_matrix(graph)), "names": names, "about": {"year": 2013, "by": "nobody"}}


# Each writes a networkx graph as another library does. Formats in the first group keep the names.
NAMED = {
    "csv": lambda graph: _edge_table(graph).to_csv().encode(),
    "csv-decimal-comma": lambda graph: _edge_table(graph).to_csv(sep=";", decimal=",", index=False).encode(),
    "tsv-utf-16": lambda graph: _edge_table(graph).to_csv(sep="\t", index=False).encode("utf-16"),
    "xlsx": lambda graph: _saved(lambda stream: _edge_table(graph).to_excel(stream, index=False)),
    "matrix": lambda graph: nx.to_pandas_adjacency(graph).to_csv().encode(),
    "gml": lambda graph: _saved(lambda stream: nx.write_gml(graph, stream)),
    "graphml": lambda graph: _saved(lambda stream: nx.write_graphml(graph, stream)),
    "gexf": lambda graph: _saved(lambda stream: nx.write_gexf(graph, stream)),
    "pajek": lambda graph: _saved(lambda stream: nx.write_pajek(graph, stream)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")).encode(),
    "json-cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)).encode(),
    "json-adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)).encode(),
    "mat": lambda graph: _saved(lambda stream: scipy.io.savemat(stream, _variables(graph))),
    "mat-zlib": lambda graph: _saved(
        lambda stream: scipy.io.savemat(stream, _variables(graph), do_compression=True)
    ),
}
NUMBERED = {
    "savetxt": lambda graph: _saved(lambda stream: np.savetxt(stream, _matrix(graph).toarray())),
    "bare-csv": lambda graph: (
        pd.DataFrame(_matrix(graph).toarray()).to_csv(header=False, index=False).encode()
    ),
    "mtx": lambda graph: _saved(lambda stream: scipy.io.mmwrite(stream, _matrix(graph))),
    "mtx-dense": lambda graph: _saved(lambda stream: scipy.io.mmwrite(stream, _matrix(graph).toarray())),
    "mat-4": lambda graph: _saved(lambda stream: scipy.io.savemat(stream, {"A": _matrix(graph)}, format="4")),
    "npy": lambda graph: _saved(lambda stream: np.save(stream, _matrix(graph).toarray())),
    "npz": lambda graph: _saved(lambda stream: sparse.save_npz(stream, _matrix(graph))),
    "npz-coo": lambda graph: _saved(lambda stream: sparse.save_npz(stream, _matrix(graph).tocoo())),
    "npz-dia": lambda graph: _saved(lambda stream: sparse.save_npz(stream, _matrix(graph).todia())),
    "edgelist": lambda graph: "\n".join(
        nx.generate_edgelist(nx.convert_node_labels_to_integers(graph, 1))
    ).encode(),
}


@pytest.fixture(params=[*NAMED, *NUMBERED])
def writer(request):
    """A format's name, a function that writes it, and whether it keeps the names of the nodes."""
    return request.param, (NAMED | NUMBERED)[request.param], request.param in NAMED


@pytest.fixture
def saved():
    """The bytes that a function writes to a stream."""
    return _saved


@pytest.fixture
def edges():
    """A graph's edges as 'a-b:2 b-c:1', or 'a>b:2' if it is directed."""

    def spell(graph):
        arcs, names, mark = graph.adjacency.tocoo(), list(graph.nodes), ">" if graph.directed else "-"
        found = [(names[u], names[v], w) for u, v, w in zip(arcs.row, arcs.col, arcs.data, strict=True)]
        return " ".join(f"{u}{mark}{v}:{w:g}" for u, v, w in sorted(found) if graph.directed or u < v)

    return spell
