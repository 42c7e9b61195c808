"""Graphs of the project's own making, whose classes are known."""

from numbers import Real

import numpy as np
import pandas as pd

from bop.errors import InputError, positive_number, whole_number
from bop.graph import Graph
from bop.support.limits import check_size


def planted_partition(
    nodes: int = 200,
    classes: int = 3,
    mixing: float = 0.2,
    imbalance: float = 1.0,
    degree: float = 8.0,
    seed: int = 0,
) -> Graph:
    """A random undirected graph in which edges prefer to stay inside a class.

    Parameters
    ----------
    nodes, classes : int
        How many of each.
    mixing : float
        The share of edges that join two classes, from 0 to 1; more is harder.
    imbalance : float
        The size of the largest class over that of the smallest.
    degree : float
        The mean number of neighbours, before the few repeated edges are dropped.
    seed : int
        The same seed gives the same graph.

    Returns
    -------
    Graph
        With a class on every node.

    Examples
    --------
    >>> planted_partition(90, classes=2, imbalance=2).labels.value_counts().to_dict()
    {'class 1': 60, 'class 2': 30}
    """
    nodes, classes = (
        whole_number(nodes, "The number of nodes", 4),
        whole_number(classes, "The number of classes", 2),
    )
    draws = round(nodes * min(positive_number(degree, "The mean degree"), nodes) / 2)
    check_size(nodes, draws, classes)
    if nodes < 2 * classes:
        raise InputError(f"{classes} classes need at least {2 * classes} nodes, not {nodes}.")
    if not isinstance(mixing, Real) or not 0 <= float(mixing) <= 1:
        raise InputError(f"Mixing is a share of the edges, from 0 to 1, not {mixing!r}.")
    if positive_number(imbalance, "Imbalance") < 1:
        raise InputError(
            f"Imbalance is the largest class over the smallest, so 1 or more, not {imbalance!r}."
        )
    random = np.random.default_rng(whole_number(seed, "The seed"))
    shares = np.cumsum(np.geomspace(1, 1 / imbalance, classes))
    sizes = np.diff(np.round(shares / shares[-1] * nodes), prepend=0).astype(int)
    while sizes.min() < 2:
        sizes[sizes.argmax()] -= 1
        sizes[sizes.argmin()] += 1
    codes = np.repeat(np.arange(classes), sizes)
    sources = np.resize(random.permutation(nodes), draws)
    sources[nodes:] = random.integers(nodes, size=len(sources[nodes:]))
    first, size = (np.cumsum(sizes) - sizes)[codes[sources]], sizes[codes[sources]]
    inside = first + (sources - first + random.integers(1, size)) % size
    outside = (first + size + random.integers(nodes - size)) % nodes
    targets = np.where(random.random(draws) < mixing, outside, inside)
    # Nodes are renumbered at random, so that neither name nor order gives a class away.
    place = random.permutation(nodes)
    ends = np.sort([place[sources], place[targets]], axis=0)
    pairs = np.divmod(np.unique(ends[0] * nodes + ends[1]), nodes)
    names = [str(number + 1) for number in range(nodes)]
    titles = np.array([f"class {code + 1:0{len(str(classes))}}" for code in range(classes)], dtype=object)
    labels = pd.Series(titles[codes[np.argsort(place)]], index=names, dtype=object)
    return Graph.from_arcs(names, *pairs, labels=labels, name="planted")


def toy_graph() -> Graph:
    """Eight nodes and two labelled pairs: small enough to read every number of the method off it."""
    places = {
        "A": (0, 2),
        "B": (1, 4),
        "C": (1, 0),
        "D": (2.5, 2.9),
        "E": (3.5, 0.6),
        "F": (5, 4),
        "G": (5, 0),
        "H": (6, 2),
    }
    costs = {
        "AB": 1,
        "AC": 1,
        "BC": 2,
        "BD": 1,
        "CD": 2,
        "CE": 2,
        "DE": 1,
        "DF": 2,
        "EG": 2,
        "FG": 2,
        "FH": 1,
        "GH": 1,
    }
    sources, targets = ([list(places).index(edge[end]) for edge in costs] for end in (0, 1))
    labels = {"A": "west", "C": "west", "F": "east", "H": "east"}
    weights = 1 / np.array(list(costs.values()))
    return Graph.from_arcs(
        places,
        sources,
        targets,
        weights,
        labels=labels,
        positions=np.array(list(places.values())),
        name="toy",
    ).but(to_scale=False)
