"""The bag of paths is right at every θ, on graphs that the reference values do not hold."""

import hopeless
import numpy as np
import pytest
from graphs import chain, random_graph
from oracle import Oracle, floats, scaled
from scipy.special import logsumexp

import bop
from bop.linalg.dense import logarithmic_solver, plain_solver
from bop.linalg.log_product import log_product, log_product_and_shares
from bop.paths.bag import Bag, bag_of
from bop.paths.walk import walk_on


def assert_matches_oracle(graph, theta):
    oracle = Oracle(graph, theta)
    expected, joined = oracle.betweenness()
    between = bop.betweenness(graph, theta)
    np.testing.assert_allclose(between, expected, rtol=1e-6, atol=1e-9)
    assert between.sum() == pytest.approx(joined, rel=1e-6)
    members = [np.flatnonzero(graph.labels == name).tolist() for name in graph.classes]
    log_scores, shares = oracle.scores_and_shares(members)
    result = bop.classify(graph, theta=theta)
    assert (result.scores >= 0).all(axis=None)
    np.testing.assert_allclose(result.log_scores, log_scores, rtol=0, atol=1e-6)
    np.testing.assert_allclose(result.shares, shares, rtol=1e-6, atol=1e-250)
    for node in np.flatnonzero(~result.given):
        best = [
            name
            for name, share in zip(graph.classes, shares[node], strict=True)
            if share > shares[node].max() * (1 - 1e-6)
        ]
        assert result.labels[node] in (best or [None])
    if len(members) > 1:
        group = scaled(oracle.summed((i, k) for i in members[0] for k in members[1]))
        np.testing.assert_allclose(
            bop.group_betweenness(graph, *members[:2], theta), floats(group), rtol=1e-6, atol=1e-250
        )


@hopeless.STRANDED
@pytest.mark.parametrize("theta", [1e-6, 1e-2, 1, 10, 100])
@pytest.mark.parametrize("seed", range(24))
def test_random_graphs_with_weights_over_six_decades(seed, theta):
    assert_matches_oracle(
        random_graph(seed, density=0.2 + seed % 3 / 10, decades=6, directed=seed % 4 > 0), theta
    )


@hopeless.STRANDED
@pytest.mark.parametrize("theta", [1e-4, 3, 100])
@pytest.mark.parametrize("directed", [False, True])
def test_blocked_inverse(monkeypatch, directed, theta):
    monkeypatch.setattr("bop.linalg.inverse._LEAF", 3)
    assert_matches_oracle(random_graph(100, nodes=17, density=0.2, decades=3, directed=directed), theta)


@pytest.mark.parametrize("theta", [0.1, 50])
def test_costs_apart_from_affinities(theta):
    graph = random_graph(1, decades=2, density=0.4)
    priced = bop.as_graph(graph, costs=np.random.default_rng(0).uniform(0.1, 30, (8, 8)))
    assert_matches_oracle(priced, theta)
    assert not np.allclose(bop.betweenness(priced, theta), bop.betweenness(graph, theta))


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_scale_of_the_weights_is_absorbed_by_theta(scale):
    graph = random_graph(2, nodes=12, decades=2)
    rescaled = bop.as_graph(graph.adjacency * scale, labels=graph.labels)
    np.testing.assert_allclose(bop.betweenness(rescaled, scale), bop.betweenness(graph, 1), rtol=1e-9)
    np.testing.assert_allclose(
        bop.classify(rescaled, theta=scale).scores, bop.classify(graph, theta=1).scores, rtol=1e-9
    )


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("theta", [1e-6, 1, 8])
def test_doubles_and_logarithms_agree_where_both_apply(directed, theta):
    graph = random_graph(3, nodes=150, density=0.03, decades=0.5, directed=directed)
    walk = walk_on(graph)
    system = walk.costed(graph.arc_costs, theta)
    plain, logarithmic = (
        Bag.of(invert(system), walk.log_degree) for invert in (plain_solver, logarithmic_solver)
    )
    assert logarithmic.logarithmic and not plain.logarithmic
    np.testing.assert_allclose(plain.log_fundamental(), logarithmic.log_fundamental(), rtol=0, atol=1e-11)
    np.testing.assert_allclose(plain.betweenness(), logarithmic.betweenness(), rtol=1e-10)


def test_the_numbers_choose_the_arithmetic_not_theta():
    assert not bag_of(chain(30, weight=1000), 100).logarithmic
    assert bag_of(chain(30, weight=1e-5), 0.001).logarithmic


def test_a_long_chain_at_large_theta_has_its_closed_form():
    size = 200
    graph, j = chain(size), np.arange(size)
    i, k = np.triu_indices(size, 2)
    expected = 2 * (((i < j[:, None]) & (j[:, None] < k)) / (k - i - 1)).sum(axis=1)
    # Neighbours are joined by a detour through either's other neighbour, which gives each node 2.
    # The four nodes at each end get other shares, because a walk at the end can only turn back.
    between = bop.betweenness(graph, 100)
    np.testing.assert_allclose(between[4:-4], expected[4:-4] + 2, rtol=1e-9)
    assert between.sum() == pytest.approx(size * (size - 1))


@pytest.mark.parametrize("span", [1, 500, 5000, 1e6, 1e12])
def test_log_product(span):
    random = np.random.default_rng(0)
    a, b = -span * random.random((40, 30)) ** 0.3, -span * random.random((30, 50)) ** 0.3
    a[random.random(a.shape) < 0.7] = b[random.random(b.shape) < 0.7] = a[3] = -np.inf
    for left, right, symmetric in ((a, b, False), (a, a.T, True)):
        with np.errstate(divide="ignore"):
            expected = logsumexp(left[:, :, None] + right, axis=1)
        np.testing.assert_allclose(log_product(left, right, symmetric), expected, rtol=1e-14, atol=1e-12)


@pytest.mark.parametrize("span", [900, 8000, 1e7])
@pytest.mark.parametrize("absent", [0, 0.9])
def test_a_long_log_product_and_its_shares(span, absent):
    """Long enough that most entries are found among their leading factors, with many equal terms."""
    random = np.random.default_rng(0)
    a, b = (-span * np.round(random.random((140, 140)) ** 0.3, 2) for _ in range(2))
    a += random.random(a.shape)
    a[random.random(a.shape) < absent] = b[random.random(b.shape) < absent] = a[3] = -np.inf
    for right, symmetric in ((b, False), (a.T, True)):
        terms = a[:, :, None] + right
        with np.errstate(divide="ignore"):
            expected = logsumexp(terms, axis=1)
        np.testing.assert_allclose(log_product(a, right, symmetric), expected, rtol=1e-14, atol=1e-12)
        np.fill_diagonal(expected, -np.inf)
        product, shares = log_product_and_shares(a, right, symmetric)
        np.testing.assert_allclose(product, expected, rtol=1e-14, atol=1e-12)
        each = np.exp(terms - np.where(expected > -np.inf, expected, np.inf)[:, None])
        np.testing.assert_allclose(shares, each.sum(axis=(0, 2)), rtol=1e-14 * span, atol=1e-12)


@pytest.mark.parametrize("directed", [False, True])
def test_the_least_betweenness_keeps_its_digits_in_logarithms(directed):
    graph = random_graph(2, nodes=10, density=0.4, decades=1.5, directed=directed)
    expected = np.array(Oracle(graph, 100).betweenness()[0])
    assert bag_of(graph, 100).logarithmic and expected[expected > 0].min() < 1e-20
    np.testing.assert_allclose(bop.betweenness(graph, 100), expected, rtol=1e-9, atol=1e-300)


@pytest.mark.parametrize("theta", [0, -1, np.nan, np.inf, "1", True])
def test_theta_must_be_positive_and_finite(theta):
    graph = random_graph(0)
    for call in (bop.betweenness, bop.path_probabilities, bop.classify):
        with pytest.raises(bop.InputError, match="θ must be a finite number above 0"):
            call(graph, theta=theta)


@pytest.mark.parametrize("theta", [1e-12, 1e-17, 1e-40])
def test_a_singular_system_is_right_or_refused(theta):
    graph = random_graph(5, nodes=10, density=0.5, decades=1, directed=False, classes=2)
    np.testing.assert_allclose(
        bop.betweenness(graph, theta), Oracle(graph, theta).betweenness()[0], rtol=1e-9
    )
    club = bop.load_dataset("karate")
    labels = bop.reveal(club, 0.3)
    try:
        result = bop.classify(club, labels, theta=theta)
    except bop.ResolutionError as error:
        assert "Raise θ" in str(error)
    else:
        assert result.labels.equals(bop.classify(club, labels, theta=1e-7).labels)


def test_weights_beyond_the_precision_of_logarithms_are_refused():
    for theta in (1e12, 1e300):
        with pytest.raises(bop.ResolutionError, match="Lower θ"):
            bop.betweenness(chain(5), theta)
