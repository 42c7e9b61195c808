"""Two-layer graph neural networks from `torch_geometric`, which the extra `networks` installs.

Each has its usual settings and trains for 200 epochs on the labels that BoP+ gets, with none for validation.
Features and edges are sparse matrices, which is the fastest form on a processor.
"""

import warnings
from typing import Any

import numpy as np
import pandas as pd
import torch
from scipy import sparse
from torch.nn.functional import cross_entropy, dropout
from torch_geometric.nn import APPNP, GCNConv, SimpleConv

import bop
from bop.graph.encoding import encoded
from bop.graph.labels import class_codes

EPOCHS = 200
_HIDDEN = 64


class Network(torch.nn.Module):
    """`forward` takes the features times `first`, and the edges, and gives each node's scores."""

    def __init__(self, features: int, width: int) -> None:
        super().__init__()
        self.first = torch.nn.Parameter(torch.nn.init.xavier_uniform_(torch.empty(features, width)))

    def activated(self, hidden: Any) -> Any:
        return dropout(hidden.relu(), 0.5, self.training)


class Gcn(Network):
    def __init__(self, features: int, classes: int) -> None:
        super().__init__(features, _HIDDEN)
        self.spread = APPNP(K=1, alpha=0, cached=True)  # A GCN layer's propagation, after `first`.
        self.bias = torch.nn.Parameter(torch.zeros(_HIDDEN))
        self.second = GCNConv(_HIDDEN, classes, cached=True)

    def forward(self, projected: Any, edges: Any) -> Any:
        return self.second(self.activated(self.spread(projected, edges) + self.bias), edges)


class Appnp(Network):
    def __init__(self, features: int, classes: int) -> None:
        super().__init__(features, _HIDDEN)
        self.bias = torch.nn.Parameter(torch.zeros(_HIDDEN))
        self.second = torch.nn.Linear(_HIDDEN, classes)
        self.spread = APPNP(K=10, alpha=0.1, cached=True)

    def forward(self, projected: Any, edges: Any) -> Any:
        return self.spread(self.second(self.activated(projected + self.bias)), edges)


class Sage(Network):
    """GraphSAGE with the mean. To project before averaging gives the same, and keeps features sparse."""

    def __init__(self, features: int, classes: int) -> None:
        super().__init__(features, 2 * _HIDDEN)
        self.bias = torch.nn.Parameter(torch.zeros(_HIDDEN))
        self.second = torch.nn.Linear(_HIDDEN, 2 * classes)
        self.mean = SimpleConv("mean")

    def forward(self, projected: Any, edges: Any) -> Any:
        def joined(both: Any) -> Any:
            own, sent = both.chunk(2, dim=1)
            return own + self.mean(sent.contiguous(), edges)

        return joined(self.second(self.activated(joined(projected) + self.bias)))


NETWORKS = {"GCN": Gcn, "APPNP": Appnp, "GraphSAGE": Sage}


def trained(name: str, graph: bop.Graph, labels: pd.Series) -> np.ndarray:
    """The probabilities that a network gives after training, nodes × classes.

    On a graph without features, each node's degree is its feature, as one flag for each value.
    """
    torch.manual_seed(0)
    degrees = np.diff(graph.adjacency.indptr)
    table = encoded(pd.get_dummies(degrees) if graph.features is None else graph.features)
    features, edges = _tensor(table), _tensor(graph.undirected().adjacency)
    codes = torch.tensor(class_codes(labels, graph.classes), dtype=torch.long)
    network = NETWORKS[name](table.shape[1], len(graph.classes))
    optimiser = torch.optim.Adam(network.parameters(), lr=0.01, weight_decay=5e-4)
    for _ in range(EPOCHS):
        optimiser.zero_grad()
        cross_entropy(network(features @ network.first, edges), codes, ignore_index=-1).backward()
        optimiser.step()
    with torch.no_grad():
        return network.eval()(features @ network.first, edges).softmax(dim=1).numpy()


def _tensor(matrix: sparse.csr_array) -> Any:
    with warnings.catch_warnings(action="ignore"):  # That sparse tensors are in beta.
        parts = (
            matrix.indptr.astype(np.int64),
            matrix.indices.astype(np.int64),
            matrix.data.astype(np.float32),
        )
        return torch.sparse_csr_tensor(*map(torch.from_numpy, parts), matrix.shape)
