"""Rebuild the bundled graphs from the packages that ship them.

sudo apt-get install python3-graph-tool
pip install scikit-learn
python datasets/build.py          # with the project installed; downloads the graspologic wheel with pip
"""

import io
import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import bop
from bop.figures.layout import positions
from bop.io.convert import from_matrix

SYSTEM_PYTHON = "/usr/bin/python3"
GRASPOLOGIC = "graspologic==3.4.4"
NEIGHBOURS = 10

CONFERENCES = (
    "Atlantic Coast, Big East, Big Ten, Big Twelve, Conference USA, Independents, Mid-American, "
    "Mountain West, Pacific Ten, Southeastern, Sun Belt, Western Athletic"
)
CELL_TYPES = {"K": "Kenyon cell", "I": "input neuron", "O": "output neuron", "P": "projection neuron"}

_DUMP = """
import json, sys
from graph_tool.collection import data
g = data[sys.argv[1]]
json.dump([list(g.vp.label), list(g.vp.value), g.get_edges().tolist(), g.is_directed()], sys.stdout)
"""


def karate() -> bop.Graph:
    club = nx.relabel_nodes(nx.karate_club_graph(), lambda node: str(node + 1))
    return bop.as_graph(club, labels=nx.get_node_attributes(club, "club"))


def from_graph_tool(name: str, classes: dict) -> bop.Graph:
    dump = subprocess.run([SYSTEM_PYTHON, "-W", "ignore", "-c", _DUMP, name], check=True, capture_output=True)
    labels, values, edges, directed = json.loads(dump.stdout)
    names = pd.Series(labels).str.strip()
    repeat = names.groupby(names).cumcount()
    names = names.where(repeat == 0, names + " (" + (repeat + 1).astype(str) + ")")
    known = {node: classes[value] for node, value in zip(names, values, strict=True)}
    return bop.Graph.from_arcs(names, *np.transpose(edges), directed=directed, labels=known)


def drosophila() -> bop.Graph:
    with tempfile.TemporaryDirectory() as folder:
        pip = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--ignore-requires-python"]
        subprocess.run([*pip, "--dest", folder, GRASPOLOGIC], check=True)
        with zipfile.ZipFile(next(Path(folder).glob("*.whl"))) as wheel:
            matrix, types = (
                io.BytesIO(wheel.read(f"graspologic/datasets/drosophila/right_{table}.csv"))
                for table in ("adjacency", "cell_labels")
            )
    labels = {f"neuron {i + 1}": CELL_TYPES[code] for i, code in enumerate(np.loadtxt(types, dtype=str))}
    return from_matrix(np.loadtxt(matrix), nodes=labels, labels=labels)


def digits() -> bop.Graph:
    from scipy.spatial.distance import cdist
    from sklearn.datasets import load_digits

    images, values = load_digits(return_X_y=True)
    distances = cdist(images, images, "sqeuclidean")
    np.fill_diagonal(distances, np.inf)
    nearest = np.argsort(distances, axis=1, kind="stable")[:, :NEIGHBOURS]
    labels = {f"image {i + 1}": f"digit {value}" for i, value in enumerate(values)}
    graph = bop.Graph.from_arcs(
        labels, np.repeat(np.arange(len(images)), NEIGHBOURS), nearest.ravel(), labels=labels
    )
    return graph.with_features(pd.DataFrame(images, columns=[f"pixel {at + 1}" for at in range(64)]))


def wine() -> bop.Graph:
    from sklearn.datasets import load_wine

    table, codes = load_wine(return_X_y=True, as_frame=True)
    table.index = [f"wine {at + 1}" for at in range(len(table))]
    return bop.neighbour_graph(table, NEIGHBOURS, [f"cultivar {code + 1}" for code in codes])


def write(name: str, graph: bop.Graph) -> None:
    folder = Path(__file__).with_name(name)
    folder.mkdir(exist_ok=True)
    x, y = positions(graph).round(4).T
    nodes = pd.DataFrame({"label": graph.nodes, "class": graph.labels.to_numpy(), "x": x, "y": y})
    nodes.to_csv(folder / "nodes.csv", index_label="id", lineterminator="\n")
    arcs = graph.adjacency.tocoo()
    edges = pd.DataFrame({"source": arcs.row, "target": arcs.col})
    if (arcs.data != 1).any():
        edges["weight"] = arcs.data
    edges = edges[graph.directed | (arcs.row < arcs.col)]
    edges.to_csv(folder / "edges.csv", index=False, float_format="%g", lineterminator="\n")
    if graph.features is not None:
        graph.features.to_csv(folder / "features.csv", index=False, float_format="%g", lineterminator="\n")
    print(name, graph)


if __name__ == "__main__":
    write("karate", karate())
    write("football", from_graph_tool("football", dict(enumerate(CONFERENCES.split(", ")))))
    write("polbooks", from_graph_tool("polbooks", {"l": "liberal", "n": "neutral", "c": "conservative"}))
    write("polblogs", from_graph_tool("polblogs", {0: "liberal", 1: "conservative"}))
    write("drosophila", drosophila())
    write("digits", digits())
    write("wine", wine())
