"""Other libraries' classifiers, ready to be timed: each returns a class for every node."""

from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from sknetwork.classification import DiffusionClassifier, PageRankClassifier

import bop
from bop.graph.labels import class_codes

Peer = Callable[[], np.ndarray]

MBO = "GraphLearning poisson_mbo"
"""Some ten seconds for each set of labels on a small graph, and far longer with many classes."""


def of_networkx(graph: bop.Graph, labels: pd.Series) -> dict[str, Peer]:
    peer = nx.from_scipy_sparse_array(graph.adjacency)
    nx.set_node_attributes(peer, labels.reset_index(drop=True).dropna().to_dict(), "label")
    methods = nx.node_classification
    return {
        "networkx harmonic_function": lambda: np.array(methods.harmonic_function(peer)),
        "networkx local_and_global_consistency": lambda: np.array(methods.local_and_global_consistency(peer)),
    }


def of_scikit_network(graph: bop.Graph, labels: pd.Series) -> dict[str, Peer]:
    adjacency, codes = sparse.csr_matrix(graph.adjacency, copy=True), class_codes(labels, graph.classes)
    names = np.array([*graph.classes, None], dtype=object)
    return {
        "scikit-network DiffusionClassifier": lambda: names[
            DiffusionClassifier().fit_predict(adjacency, codes)
        ],
        "scikit-network PageRankClassifier": lambda: names[
            PageRankClassifier().fit_predict(adjacency, codes)
        ],
    }


def of_graphlearning(graph: bop.Graph, labels: pd.Series) -> dict[str, Peer]:
    """It needs a connected graph, and gets the largest component. MBO is told the labels' class shares."""
    from graphlearning import ssl

    nodes = np.flatnonzero(graph.components == np.bincount(graph.components).argmax())
    adjacency = sparse.csr_matrix(graph.adjacency[nodes][:, nodes])
    known = np.flatnonzero(labels.iloc[nodes].notna())
    codes, names = pd.factorize(labels.iloc[nodes[known]])

    def predicted(model: Any) -> np.ndarray:
        classes = np.full(len(graph), None, dtype=object)
        classes[nodes] = np.asarray(names)[model.fit_predict(known, codes)]
        return classes

    return {
        "GraphLearning poisson": lambda: predicted(ssl.poisson(adjacency)),
        MBO: lambda: predicted(ssl.poisson_mbo(adjacency, np.bincount(codes) / len(codes))),
    }


def accuracy(graph: bop.Graph, labels: pd.Series, predicted: np.ndarray) -> str:
    return f"{(predicted == graph.labels.to_numpy())[labels.isna()].mean():.1%}"
