"""Small graphs that each show one thing. `datasets/catalogue.toml` says what to try on them."""

from collections.abc import Callable, Iterable
from itertools import combinations, pairwise, product

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.spatial import KDTree

from bop.graph import Graph

Nodes = dict[str, tuple[str, float, float]]  # The class and the place of each


def bridges() -> Graph:
    """Two cliques, joined by a chain of two nodes and by four layers of three."""
    nodes: Nodes = {}
    edges: list[tuple[str, str]] = []
    for side, x in (("left", -1), ("right", 1)):
        clique = [f"{side[0].upper()}{number + 1}" for number in range(8)]
        for name, turn in zip(clique, np.pi * (0.375 - np.arange(8) / 4), strict=True):
            nodes[name] = side, x * (4.6 - 1.3 * np.cos(turn)), 1.3 * np.sin(turn)
        edges += combinations(clique, 2)
    nodes |= {"short 1": ("left", -1.2, 1.9), "short 2": ("right", 1.2, 1.9)}
    edges += pairwise(["L1", "short 1", "short 2", "R1"])
    layers = [[f"wide {3 * layer + row + 1}" for row in range(3)] for layer in range(4)]
    for layer, row in product(range(4), range(3)):
        nodes[layers[layer][row]] = "left" if layer < 2 else "right", 1.4 * layer - 2.1, -0.3 - 0.8 * row
    for one, other in pairwise([["L2", "L3", "L4"], *layers, ["R2", "R3", "R4"]]):
        edges += product(one, other)
    return _graph("bridges", nodes, edges)


def hub() -> Graph:
    """Three rings of twelve, each node joined to its four nearest, and a hub that is joined to them all."""
    nodes: Nodes = {"hub": ("north", 0, 0)}
    edges = []
    for ring, angle in (("north", 0.5 * np.pi), ("west", 1.17 * np.pi), ("east", 1.83 * np.pi)):
        names = [f"{ring[0].upper()}{number + 1}" for number in range(12)]
        for place, name in enumerate(names):
            turn = np.pi * place / 6 + 0.1
            nodes[name] = ring, 2 * np.cos(angle) + np.cos(turn), 2 * np.sin(angle) + np.sin(turn)
            edges += [(name, "hub"), (name, names[place - 1]), (name, names[place - 2])]
    return _graph("hub", nodes, edges)


def moons() -> Graph:
    """Points on two interlocking arcs, each joined to its seven nearest."""
    random, turns = np.random.default_rng(3), np.linspace(0, np.pi, 50)
    arc = np.column_stack([np.cos(turns), np.sin(turns)])
    points = np.vstack([arc, (1, 0.5) - arc]) + random.uniform(-0.13, 0.13, (100, 2))
    nodes: Nodes = {str(i + 1): ("upper" if i < 50 else "lower", x, y) for i, (x, y) in enumerate(points)}
    nearest = KDTree(points).query(points, 8)[1][:, 1:]
    return _graph("moons", nodes, [(str(i + 1), str(j + 1)) for i, row in enumerate(nearest) for j in row])


def grid() -> Graph:
    """Eight rows of twelve, with one class on each half."""
    names = np.array([[f"{letter}{row + 1}" for letter in "ABCDEFGHIJKL"] for row in range(8)], dtype=object)
    nodes: Nodes = {name: ("left" if x < 6 else "right", x, -y) for (y, x), name in np.ndenumerate(names)}
    return _graph("grid", nodes, [pair for line in (*names, *names.T) for pair in pairwise(line)])


def blank() -> Graph:
    """No node at all, to draw on."""
    nodes = pd.Index([], dtype=object, name="node")
    labels = pd.Series([], nodes, object, "class")
    return Graph(
        nodes,
        sparse.csr_array((0, 0)),
        False,
        labels,
        positions=np.zeros((0, 2)),
        name="blank",
        to_scale=False,
    )


GENERATORS: dict[str, Callable[[], Graph]] = {each.__name__: each for each in (bridges, hub, moons, grid)}


def _graph(name: str, nodes: Nodes, edges: Iterable[tuple[str, str]]) -> Graph:
    place = {node: number for number, node in enumerate(nodes)}
    ends = np.unique(np.sort([(place[a], place[b]) for a, b in edges]), axis=0).T
    labels = {node: each[0] for node, each in nodes.items()}
    points = np.array([each[1:] for each in nodes.values()], dtype=float)
    return Graph.from_arcs(nodes, *ends, labels=labels, positions=points, name=name).but(to_scale=False)
