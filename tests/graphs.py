"""Seeded graphs for the tests."""

import numpy as np

import bop


def random_graph(seed, nodes=8, density=0.3, decades=0.0, directed=True, classes=3, labelled=0.6):
    """Often has sinks, isolated nodes, several components and classes with a single label."""
    random = np.random.default_rng(seed)
    weights = 10 ** random.uniform(-decades * 2 / 3, decades / 3, (nodes, nodes))
    arcs = weights * (random.random((nodes, nodes)) < density)
    arcs = arcs * (1 - np.eye(nodes)) if directed else np.triu(arcs, 1)
    chosen = random.choice(nodes, max(1, round(labelled * nodes)), replace=False)
    labels = {int(node): f"c{random.integers(classes)}" for node in chosen}
    return bop.Graph.from_arcs(
        range(nodes), *np.nonzero(arcs), arcs[arcs > 0], directed=directed, labels=labels
    )


def chain(nodes, weight=1.0):
    return bop.Graph.from_arcs(range(nodes), range(nodes - 1), range(1, nodes), [weight] * (nodes - 1))
