"""Criticality against real deletion in high precision."""

import mpmath
import networkx as nx
import numpy as np
import pytest
from graphs import chain, random_graph

import bop
from bop.support import progress
from bop.support.cache import CACHE
from bop.support.limits import MAX_CRITICALITY_NODES

mp = mpmath.mp.clone()
mp.dps = 350  # Enough for a divergence of 1e-280 between terms near 1.


def inverse(rows):
    """Gauss–Jordan without row swaps, which keeps exact zeros exact."""
    size = len(rows)
    rows = [[*row, *(mp.mpf(i == k) for k in range(size))] for i, row in enumerate(rows)]
    for p in range(size):
        rows[p] = [value / rows[p][p] for value in rows[p]]
        for i in range(size):
            if i != p and rows[i][p]:
                rows[i] = [value - rows[i][p] * pivot for value, pivot in zip(rows[i], rows[p], strict=True)]
    return [row[size:] for row in rows]


def deleted(graph, theta):
    size, affinity = len(graph), graph.adjacency.toarray()
    matrix = [[mp.mpf(i == k) for k in range(size)] for i in range(size)]
    for i, k in zip(*np.nonzero(affinity), strict=True):
        weight = mp.mpf(affinity[i, k])
        cost = 1 / weight if graph.costs is None else mp.mpf(graph.costs[i, k])
        matrix[i][k] = -weight / mp.fsum(affinity[i].tolist()) * mp.exp(-mp.mpf(theta) * cost)
    whole, values = inverse(matrix), []
    for j in range(size):
        others = [i for i in range(size) if i != j]
        before = [whole[i][k] for i in others for k in others]
        after = [z for row in inverse([[matrix[i][k] for k in others] for i in others]) for z in row]
        old, new = mp.fsum(before), mp.fsum(after)
        terms = (b / new * mp.log(b / new * old / a) for a, b in zip(before, after, strict=True) if b)
        values.append(float(mp.fsum(terms)))
    return np.array(values)


def check(graph, theta):
    true = deleted(graph, theta)
    np.testing.assert_allclose(bop.criticality(graph, theta), true * (true > 1e-280), rtol=1e-6)


GRAPHS = {
    "chain": chain(3),
    "star": bop.as_graph(nx.star_graph(5)),
    "barbell": bop.as_graph(nx.barbell_graph(3, 1)),
    "pieces": bop.Graph.from_arcs(range(8), [0, 1, 3, 3, 4, 5], [1, 2, 4, 5, 5, 6], [1, 2, 3, 1, 2, 1]),
    "sinks": bop.Graph.from_arcs(range(6), [0, 1, 2, 2, 3, 1], [1, 2, 1, 3, 4, 5], directed=True),
    "cycle": bop.as_graph(nx.cycle_graph(3, nx.DiGraph)),
    "costs": bop.Graph.from_arcs(range(4), [0, 1, 2, 2], [1, 2, 0, 3], costs=[0.01, 2, 0.5, 1]),
}


@pytest.mark.parametrize("theta", [1e-40, 1e-12, 1e-8, 1e-6, 0.01, 1, 10, 100, 200])
@pytest.mark.parametrize("name", list(GRAPHS))
def test_it_is_the_divergence_after_deletion(name, theta):
    check(GRAPHS[name], theta)


@pytest.mark.parametrize("theta", [1e-9, 1e-6, 0.1, 100])
@pytest.mark.parametrize("seed", range(6))
def test_weights_that_span_six_decades(seed, theta):
    check(random_graph(seed, density=0.4, decades=6, directed=seed % 2 == 0), theta)


@pytest.mark.parametrize("theta", [1e-4, 0.1, 5])
@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_of_several_tiles(directed, theta, monkeypatch):
    monkeypatch.setattr("bop.paths.divergence._TILE", 20_000)
    monkeypatch.setattr("bop.paths.divergence._NODES", 100)
    graph = random_graph(1, 280, 0.015, decades=0.5, directed=directed)
    steps, values = bop.step_weights(graph, theta).to_numpy(), bop.criticality(graph, theta)
    whole = np.linalg.inv(np.eye(280) - steps)
    for node in values.sort_values().index[-1:-200:-25]:
        others = np.ix_(*[np.delete(np.arange(280), node)] * 2)
        before, after = whole[others], np.linalg.inv(np.eye(279) - steps[others])
        before, after, joined = before / before.sum(), after / after.sum(), (after > 0) & (before > 0)
        ratio = after[joined] / before[joined]
        true = before[joined] @ (ratio * np.log(ratio) + (1 - ratio)) + before[~joined].sum()
        assert values[node] == pytest.approx(true, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    "graph",
    [chain(1), chain(2), nx.empty_graph(3), nx.DiGraph([(0, 1), (0, 2)]), nx.path_graph(2, nx.DiGraph)],
)
def test_nothing_changes_where_one_pair_is_left_or_no_path_is_lost(graph):
    assert bop.criticality(graph).tolist() == [0] * len(graph)


def test_a_node_that_takes_the_same_small_share_from_all_pairs():
    """The mean of φ(−r) then all but equals φ(−r̄), and their difference would be noise."""
    check(bop.Graph.from_arcs(range(3), [0, 1], [1, 2], [1, 1e-8], costs=[1, 1e-2]), 5e-7)


def test_the_result_is_by_name_and_the_callers_own():
    graph = nx.path_graph("abc")
    values = bop.criticality(graph)
    assert values.name == "criticality" and values.idxmax() == "b"
    values["b"] = 0
    assert bop.criticality(graph).idxmax() == "b"


def test_what_doubles_cannot_hold_is_refused():
    with pytest.raises(bop.ResolutionError, match="Lower θ"):
        bop.criticality(chain(4), 1000)
    with pytest.raises(bop.ResolutionError, match="Raise θ"):
        bop.criticality(chain(4), 1e-200)
    with pytest.raises(bop.ResolutionError, match="Raise θ"):  # Too many nodes to delete one by one.
        bop.criticality(chain(600), 1e-18)
    # The last node hangs so loosely that deleting it changes all pairs alike, to 15 digits.
    loose = bop.Graph.from_arcs(range(3), [0, 1], [1, 2], [1, 1e-15], costs=[1, 1])
    with pytest.raises(bop.ResolutionError, match="Raise θ"):
        bop.criticality(loose, 1e-15)


def test_bad_input():
    with pytest.raises(bop.InputError, match=f"up to {MAX_CRITICALITY_NODES:,} nodes.*subgraph"):
        bop.criticality(chain(MAX_CRITICALITY_NODES + 1))
    with pytest.raises(bop.InputError, match="above 0"):
        bop.criticality(chain(3), 0)


def test_it_tells_its_progress_and_can_be_stopped(monkeypatch):
    monkeypatch.setattr(progress, "_INTERVAL", 0)
    graph, told = bop.planted_partition(500), []

    def tell(fraction, text):
        told.append((fraction, text))
        if fraction > 0.4:
            raise KeyboardInterrupt

    CACHE.clear()
    with progress.listen(tell), pytest.raises(KeyboardInterrupt):
        bop.criticality(graph)
    assert told[-1][0] < 0.95 and told[-1][1] == "Criticality at θ = 0.1"
    assert ("criticality", graph.fingerprint, 0.1) not in CACHE
