"""The graphs to measure on: other people's where they are at hand, and otherwise generated stand-ins."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from unittest import mock

import networkx as nx
import numpy as np
from scipy import sparse

import bop
from bop.catalogue.datasets import datasets, paper_datasets
from bop.catalogue.download import data_folder

FOLDER = Path(os.environ.get("BOP_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
"""Holds `paper/`, with the paper's files; `public/`, with `cora.gml` and others; `features/`;
and `benchmarks/`."""


NEWSGROUPS = {"ng1": (400, 2), "ng4": (600, 3), "ng7": (998, 5)}
"""One of each size, with its nodes and classes."""


def paper(names: Iterable[str]) -> list[bop.Graph]:
    """Those of these data sets that are bundled or whose files are there, or else one stand-in."""
    return [graph for name in names if (graph := _at_hand(name))] or [ng7()]


def _at_hand(name: str) -> bop.Graph | None:
    if name not in paper_datasets():
        return bop.load_dataset(name)
    for folder in (data_folder(), FOLDER / "paper"):
        if (folder / datasets()[name].file).exists():
            with mock.patch.dict(os.environ, BOP_DATA_DIR=str(folder)):
                return bop.load_dataset(name)
    return None


def newsgroups(name: str, nodes: int, classes: int) -> bop.Graph:
    """One of the paper's graphs if its file is there, or a dense one with similar weights."""
    if found := _at_hand(name):
        return found
    graph = bop.planted_partition(nodes, classes, mixing=0.6, degree=nodes / 3)
    edges = sparse.triu(graph.adjacency, format="coo")
    weights = np.random.default_rng(0).lognormal(-4.5, 0.7, edges.nnz)
    return bop.Graph.from_arcs(
        graph.nodes, edges.row, edges.col, weights, labels=graph.labels, name=f"a stand-in for {name}"
    )


def ng7() -> bop.Graph:
    return newsgroups("ng7", *NEWSGROUPS["ng7"])


def cora() -> bop.Graph:
    if (path := FOLDER / "public" / "cora.gml").exists():
        return bop.read_graph(path)
    return replace(bop.planted_partition(2708, 7, degree=4), name="a stand-in for cora")


def cora_full() -> bop.Graph:
    if (path := FOLDER / "public" / "cora_full.edges").exists():
        return bop.read_graph(path, path.with_suffix(".clusters"))
    return replace(bop.planted_partition(23_166, 70, degree=7.7), name="a stand-in for cora_full")


def with_features() -> list[bop.Graph]:
    """The graphs in `features/*.mat`, if they are there."""
    return [bop.read_graph(path, features=True) for path in sorted((FOLDER / "features").glob("*.mat"))]


def standard() -> list[bop.Graph]:
    """The graphs in `benchmarks/*.npz`, on which graph neural networks are usually compared, or a stand-in.

    A file has the adjacency `A` and any features `X` as the parts of CSR matrices, and the classes `y`.
    """
    return [_standard(path) for path in sorted((FOLDER / "benchmarks").glob("*.npz"))] or [worded(1000, 500)]


def _standard(path: Path) -> bop.Graph:
    with np.load(path) as file:
        classes, features = file["y"], None
        adjacency = sparse.csr_array((file["A_data"], file["A_indices"], file["A_indptr"]), classes.shape * 2)
        if "X_data" in file:
            parts = file["X_data"], file["X_indices"], file["X_indptr"]
            features = sparse.csr_array(parts, tuple(file["X_shape"]))
    return bop.as_graph(adjacency, labels=classes, features=features).but(name=path.stem)


def public_split(name: str) -> tuple[np.ndarray, np.ndarray] | None:
    """Which nodes of one of the `standard` graphs are for training, and which for testing."""
    if not (path := FOLDER / "benchmarks" / f"{name}.npz").exists():
        return None
    with np.load(path) as file:
        return file["train"][0].astype(bool), file["test"][0].astype(bool)


def worded(nodes: int, words: int, classes: int = 6, seed: int = 0) -> bop.Graph:
    """Like a citation graph: each node has about 30 words, a fifth of them from its class's vocabulary."""
    graph = bop.planted_partition(nodes, classes, mixing=0.3, degree=3, seed=seed)
    random, rows = np.random.default_rng(seed), np.repeat(np.arange(nodes), 30)
    columns = random.integers(words // classes * classes, size=len(rows))
    typical = random.random(len(rows)) < 0.2
    columns[typical] += (graph.labels.factorize()[0][rows] - columns % classes)[typical]
    counts = sparse.csr_array((np.ones(len(rows)), (rows, columns)), (nodes, words))
    return graph.with_features(counts.sign()).but(name=f"{nodes:,} nodes with {words:,} words")


def rare_class(inside: float = 0.15, between: float = 0.001, seed: int = 0) -> bop.Graph:
    """950 common nodes, joined with probability 0.01, and 50 rare ones, joined with probability `inside`."""
    blocks = nx.stochastic_block_model([950, 50], [[0.01, between], [between, inside]], seed=seed)
    return bop.as_graph(nx.to_scipy_sparse_array(blocks), labels=["common"] * 950 + ["rare"] * 50)


def cube(side: int) -> bop.Graph:
    """A grid in three dimensions, whose classes are three slabs."""
    line = sparse.diags_array([np.ones(side - 1)] * 2, offsets=[-1, 1])
    adjacency = sparse.kronsum(sparse.kronsum(line, line), line, format="csr")
    return bop.as_graph(adjacency, labels=np.arange(side**3) * 3 // side**3)


def cornell_links() -> list[bop.Graph]:
    path = FOLDER / "features" / "cornell.cites"
    return [bop.read_graph(path, path.with_suffix(".content"))] if path.exists() else []


def unseen() -> list[bop.Graph]:
    """Graphs that played no part in choosing the constants of BoP+."""
    files = [
        ("public/eu-core.edges", "public/eu-core.clusters"),
        ("public/sp_data_school_day_1_g.gexf", None),
    ]
    read = [
        bop.read_graph(FOLDER / graph, labels and FOLDER / labels)
        for graph, labels in files
        if (FOLDER / graph).exists()
    ]
    planted = [
        bop.planted_partition(1000, 4, mixing=0.5).but(name="planted, mixed"),
        bop.planted_partition(1000, 5, mixing=0.3, imbalance=10).but(name="planted, uneven"),
    ]
    return [*read, bop.load_dataset("wine"), *planted, cora(), cora_full()]
