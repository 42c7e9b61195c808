"""The cache keeps to its bound, and costly work is shared."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import hopeless
import numpy as np
import pytest

import bop
from bop.classifiers.registry import BASELINES
from bop.evaluation.standing import standing
from bop.linalg import dense
from bop.support import progress
from bop.support.cache import CACHE, Cache


@pytest.fixture
def inversions(monkeypatch):
    """The sizes of the matrices that are inverted from here on."""
    sizes, invert = [], dense.invert
    monkeypatch.setattr(
        dense, "invert", lambda matrix, *rest: sizes.append(len(matrix)) or invert(matrix, *rest)
    )
    CACHE.clear()
    return sizes


def test_the_least_recently_used_goes_first():
    cache = Cache(limit=3_500_000)
    for key in "abcad":
        cache.get(key, lambda: {"table": np.zeros(125_000)})
    assert [key for key in "abcd" if key in cache] == ["a", "c", "d"]
    assert 3_000_000 < cache.used <= 3_500_000


def test_a_stream_of_inverses_leaves_small_results_in_place():
    cache = Cache(limit=3_500_000)
    cache.get("tuning", lambda: np.zeros(1000))
    for key in range(20):
        cache.get(key, lambda: np.zeros(125_000), inverse=True)
    assert "tuning" in cache and 19 in cache and cache.used <= 3_500_000


def test_the_environment_sets_the_bound(monkeypatch):
    monkeypatch.setenv("BOP_CACHE_MB", "1")
    graph = bop.load_dataset("drosophila")
    for theta in np.geomspace(0.01, 1, 8):
        bop.betweenness(graph, theta)
    assert 8 * len(graph) ** 2 < CACHE.used <= 10**6
    monkeypatch.setenv("BOP_CACHE_MB", "lots")
    with pytest.raises(bop.InputError, match="BOP_CACHE_MB"):
        bop.betweenness(graph, 0.123)


def test_one_inverse_serves_every_rate_and_the_betweenness(inversions):
    graph = bop.load_dataset("polbooks")
    for rate in (0.1, 0.5, 0.9):
        bop.classify(graph, bop.reveal(graph, rate), theta=0.3)
    bop.betweenness(bop.load_dataset("polbooks"), 0.3)
    assert inversions == [105]


@hopeless.LOPSIDED
def test_moving_theta_recomputes_no_baseline(inversions, monkeypatch):
    graph = bop.load_dataset("polbooks")
    before = [standing(graph, bop.reveal(graph, 0.2), name) for name in BASELINES]
    inversions.clear()
    monkeypatch.delattr(dense.DenseSolver, "solve")
    standing(graph, bop.reveal(graph, 0.2), "BoP", 0.7)
    assert [standing(graph, bop.reveal(graph, 0.2), name) for name in BASELINES] == before
    assert inversions == [105]


@pytest.mark.parametrize("fault", [None, KeyboardInterrupt, MemoryError])
def test_threads_wait_for_one_computation_and_take_over_if_it_ends_badly(fault):
    cache, calls, told = Cache(limit=0), [], threading.Barrier(5, timeout=30)

    def compute():
        calls.append(None)
        if len(calls) == 1:
            with progress.part(0.5, 1, "Inverting"):
                told.wait()
            if fault:
                raise fault
        return len(calls)

    def ask(_):
        heard = []

        def hear(*report):
            if report == (0.5, "Inverting") and not heard:
                heard.append(report)
                told.wait()

        with suppress(KeyboardInterrupt, MemoryError), progress.listen(hear):
            return cache.get("key", compute)

    with ThreadPoolExecutor(5) as pool:
        values = list(pool.map(ask, range(5)))
    assert Counter(values) == ({2: 4, None: 1} if fault else {1: 5})
