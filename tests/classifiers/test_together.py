"""Cross-validating a whole grid at once, against the exact classifier without each fold."""

import networkx as nx
import numpy as np
import pytest
from graphs import chain, random_graph

import bop
from bop.classifiers.base import Folds, Problem
from bop.classifiers.registry import METHODS

SERIES = ["RL", "RNL", "RCT", "RWWR", "DW2"]
GRAPHS = {
    "undirected": random_graph(1, 60, 0.06, decades=2, directed=False, classes=4, labelled=0.5),
    "directed": random_graph(2, 60, 0.04, decades=1, classes=4, labelled=0.5),
    "many classes": random_graph(3, 90, 0.08, directed=False, classes=30, labelled=0.8),
    "ties": bop.as_graph(nx.cycle_graph(24)).with_labels({node: node % 4 for node in range(0, 24, 2)}),
    "far labels": chain(150).with_labels({node: node // 75 for node in (0, 19, 45, 70, 88, 120, 149)}),
}


def compared(graph, name, exact, tested=4):
    """The values that the method does together, once their winners have been checked."""
    method, whole = METHODS[name], Problem.of(graph, graph.labels, True)[0]
    folds = Folds(np.arange(len(whole.nodes)) % 4, 4, tested)
    found = method.together(Problem.of(graph, graph.labels, exact)[0], method.grid, folds)
    for value, winners in found.items():
        expected = np.empty(len(whole.nodes), dtype=int)
        for fold in range(tested):
            out = folds.of == fold
            expected[out] = method.score(whole.only(~out), value).winners()[whole.nodes[out]]
        assert winners.tolist() == expected[folds.held].tolist(), value
    return set(found)


@pytest.mark.parametrize("name", ["BoP", *SERIES])
@pytest.mark.parametrize("graph", list(GRAPHS))
def test_stacked_inverses_give_the_winners_of_each_value(graph, name):
    assert len(compared(GRAPHS[graph], name, exact=True)) >= 5


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("graph", list(GRAPHS))
def test_the_series_gives_the_winners_of_each_value(graph, name):
    values = compared(GRAPHS[graph], name, exact=False, tested=3)
    assert values >= ({1e-6, 1e-3} if METHODS[name].parameter == "lam" else {0.1, 0.8})
    assert METHODS[name].grid[-1] not in values


def test_the_series_leaves_out_a_value_whose_scores_underflow():
    graph = chain(421).with_labels({node: node // 210 % 2 for node in range(0, 421, 60)})
    values = compared(graph, "RL", exact=False)
    assert 1e-6 not in values and 1e-3 in values
    assert "skipped λ = 1e-06" in bop.classify(graph, method="RL", exact=False).notes[0]


def test_the_series_leaves_out_a_value_that_it_has_not_proven(monkeypatch):
    monkeypatch.setattr("bop.classifiers.series._ROUNDS", 1)
    values = compared(GRAPHS["undirected"], "RCT", exact=False)
    assert 0.1 in values and 0.9 not in values


@pytest.mark.parametrize("exact", [True, False])
def test_tuning_lists_the_values_in_the_order_of_the_grid(exact):
    result = bop.classify(GRAPHS["far labels"], method="RNL", exact=exact)
    assert tuple(result.tuning) == METHODS["RNL"].grid
