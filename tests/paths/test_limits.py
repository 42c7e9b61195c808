"""Both ends of θ against their closed forms. The forms use NumPy and networkx, and nothing of ours."""

from itertools import permutations

import hopeless
import networkx as nx
import numpy as np
import pytest

import bop
from bop.evaluation.leads import Leads

TINY, HUGE = 1e-8, 100


def made(kind, seed=0, size=14):
    """Affinities, costs and the same as one of our graphs. Costs are whole numbers, so that paths can tie."""
    random = np.random.default_rng(seed)
    present = random.random((size, size)) < 0.2
    present[np.arange(size), (np.arange(size) + 1) % size] = True
    np.fill_diagonal(present, False)
    costs = present * random.integers(1, 4, present.shape).astype(float)
    affinity = present * random.uniform(0.5, 2, present.shape)
    if "directed" not in kind:
        costs, affinity = (np.triu(np.maximum(each, each.T)) for each in (costs, affinity))
        costs, affinity = costs + costs.T, affinity + affinity.T
    if "costs" not in kind:
        affinity = np.divide(1, costs, out=np.zeros_like(costs), where=costs > 0)
    if "components" in kind:
        affinity[:9, 9:] = affinity[9:, :9] = 0
    if "dead end" in kind:
        affinity[3] = 0
    costs[affinity == 0] = 0
    peer = nx.DiGraph() if "directed" in kind else nx.Graph()
    peer.add_nodes_from(range(size))
    for i, j in zip(*np.nonzero(affinity), strict=True):
        peer.add_edge(int(i), int(j), weight=affinity[i, j], cost=costs[i, j])
    return affinity, costs, peer, bop.as_graph(peer, weight="weight", costs="cost")


def chances(affinity):
    return affinity / np.maximum(affinity.sum(axis=1, keepdims=True), 1e-300)


def walking_costs(affinity, costs):
    """m[i, j]: the expected cost of a random walk from i until it first reaches j."""
    steps, size = chances(affinity), len(affinity)
    m = np.zeros((size, size))
    for j in range(size):
        rest = np.arange(size) != j
        m[rest, j] = np.linalg.solve(
            np.eye(size - 1) - steps[rest][:, rest], (steps * costs).sum(axis=1)[rest]
        )
    return m


def detours(lengths, i, k, least):
    """For each j, the cost by way of j, less the mean or the least of that over the nodes between."""
    through = lengths[i] + lengths[:, k]
    return through - least(np.delete(through, [i, k]))


CONNECTED = ["plain", "costs", "directed", "directed costs"]
LABELS = {0: "a", 1: "a", 5: "a", 7: "b", 10: "b", 12: "c"}


@pytest.mark.parametrize("kind", CONNECTED)
@pytest.mark.parametrize("seed", range(3))
def test_near_zero_betweenness_falls_with_the_cost_of_walking_to_a_node_and_back(kind, seed):
    affinity, costs, _, graph = made(kind, seed)
    m, size = walking_costs(affinity, costs), len(affinity)
    commutes = m.sum(axis=0) + m.sum(axis=1)
    slope = (bop.betweenness(graph, TINY).to_numpy() - (size - 1)) / TINY
    expected = -(1 + (size - 4) / (size - 2) ** 2) * (commutes - commutes.mean())
    np.testing.assert_allclose(slope, expected, atol=1e-4 * np.ptp(expected))


@pytest.mark.parametrize("kind", ["plain", "costs"])
def test_without_direction_that_is_current_flow_closeness(kind):
    *_, peer, graph = made(kind)
    closeness = nx.current_flow_closeness_centrality(peer, weight="weight")
    assert np.corrcoef(bop.betweenness(graph, TINY), [-1 / closeness[j] for j in peer])[0, 1] > 1 - 1e-9


def test_near_zero_a_components_size_comes_first_and_a_dead_end_keeps_betweenness_uneven():
    *_, peer, graph = made("components")
    sizes = [len(nx.node_connected_component(peer, j)) for j in peer]
    np.testing.assert_allclose(bop.betweenness(graph, TINY), np.subtract(sizes, 1), rtol=1e-5)
    assert np.ptp(bop.betweenness(made("directed, dead end")[-1], TINY).drop(3)) > 1


@pytest.mark.parametrize("kind", CONNECTED)
@pytest.mark.parametrize("seed", range(3))
def test_near_zero_the_class_with_the_least_detour_for_a_walker_wins_by_the_difference(kind, seed):
    affinity, costs, _, graph = made(kind, seed)
    m = walking_costs(affinity, costs)
    values, vectors = np.linalg.eig(chances(affinity).T)
    stays = abs(vectors[:, np.argmax(values.real)].real)  # In proportion to the degree, without direction
    means = []
    for name in "abc":
        own = [node for node, label in LABELS.items() if label == name]
        pairs = list(permutations(own, 2)) or [(own[0], own[0])]
        each = [detours(m, i, k, np.mean) for i, k in pairs]
        means.append(np.average(each, axis=0, weights=[stays[k] for _, k in pairs]))
    result, hidden = bop.classify(graph, LABELS, theta=TINY), np.delete(np.arange(len(m)), list(LABELS))
    assert result.labels[hidden].tolist() == ["abc"[code] for code in np.argmin(means, axis=0)[hidden]]
    first, second, _ = np.sort(means, axis=0)
    leads = Leads.of(graph, result)
    np.testing.assert_allclose(leads.gaps[hidden, 1] / TINY, (second - first)[hidden], atol=1e-3)
    assert leads.unit == "cost"


def cheapest(affinity, peer):
    """The least costs, and the chance that a random walk takes a cheapest path."""
    steps, least = chances(affinity), nx.floyd_warshall_numpy(peer, weight="cost")
    taken = np.zeros_like(least)
    for i, j in zip(*np.nonzero(np.isfinite(least)), strict=True):
        for path in nx.all_shortest_paths(peer, int(i), int(j), weight="cost"):
            taken[i, j] += steps[path[:-1], path[1:]].prod()
    return least, taken


@pytest.mark.parametrize("kind", [*CONNECTED, "components", "directed costs, components, dead end"])
@pytest.mark.parametrize("seed", range(3))
def test_at_a_large_theta_each_pair_shares_its_point_among_the_cheapest_ways_round(kind, seed):
    affinity, _, peer, graph = made(kind, seed)
    (least, taken), expected = cheapest(affinity, peer), np.zeros(len(affinity))
    for i, k in permutations(peer, 2):
        through = least[i] + least[:, k]
        through[[i, k]] = np.inf
        if np.isfinite(through.min()):
            shares = (through == through.min()) * taken[i] * taken[:, k]
            expected += shares / shares.sum()
    np.testing.assert_allclose(bop.betweenness(graph, HUGE), expected, atol=1e-9)


@pytest.mark.parametrize("kind", CONNECTED)
def test_at_a_large_theta_the_lead_is_the_difference_of_the_cheapest_detours(kind):
    affinity, _, peer, graph = made(kind)
    least, labels, extra = cheapest(affinity, peer)[0], {0: "a", 1: "a", 5: "a", 7: "b", 10: "b"}, []
    for own in ([0, 1, 5], [7, 10]):
        ways = np.array(
            [np.where(np.isin(peer, (i, k)), np.inf, least[i] + least[:, k]) for i, k in permutations(own, 2)]
        )
        extra.append(ways.min(axis=0) - ways.min())
    hidden, theta = np.delete(np.arange(len(least)), list(labels)), 1e5
    leads = Leads.of(graph, bop.classify(graph, labels, theta=theta))
    np.testing.assert_allclose(leads.gaps[hidden, 1] / theta, abs(extra[0] - extra[1])[hidden], atol=1e-3)


def test_unlike_freemans_the_nodes_of_one_path_share_its_point():
    ring = nx.cycle_graph(9)
    assert list(nx.betweenness_centrality(ring, normalized=False).values()) == [6] * 9
    np.testing.assert_allclose(bop.betweenness(ring, HUGE), 8)  # 72 ordered pairs, with one point each


@hopeless.STRANDED
@pytest.mark.parametrize("kind", ["components", "directed, dead end"])
def test_where_the_scores_do_not_flatten_the_lead_is_a_ratio(kind):
    graph, labels = made(kind)[-1], {0: "a", 2: "a", 5: "b", 7: "b", 10: "b", 12: "b"}
    small, smaller = (Leads.of(graph, bop.classify(graph, labels, theta=theta)) for theta in (1e-7, 1e-8))
    assert small.unit == "ratio" and small.gaps[6, 1] == pytest.approx(smaller.gaps[6, 1], rel=1e-3)
    assert small.gaps[6, 1] > 1e-3


def test_labels_that_all_lie_in_one_component_keep_their_lead_in_cost():
    graph = made("components")[-1]
    assert Leads.of(graph, bop.classify(graph, {0: "a", 2: "a", 5: "b"}, theta=TINY)).unit == "cost"
