"""The graphs to measure on: other people's where they are at hand, and otherwise generated stand-ins."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
from scipy import sparse

import bop
from bop.catalogue.datasets import datasets, paper_datasets
from bop.catalogue.download import data_folder

FOLDER = Path(os.environ.get("BOP_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))
"""Holds `paper/`, with the paper's files, `public/`, with `cora.gml` and others, and `features/`."""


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
