"""The walker's paths are true draws, by a list of all the paths of a tiny graph."""

from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from scipy import stats

import bop
from bop.paths import walker

AFFINITY = np.array([[0, 1, 2, 0], [1, 0, 1, 0.5], [0.5, 1, 0, 1], [1, 2, 0, 0]])
GRAPH, THETA, DRAWS, LONGEST = bop.as_graph(AFFINITY), 1.0, 4000, 13
STEPS = AFFINITY / AFFINITY.sum(axis=1, keepdims=True) * np.exp(-THETA / np.maximum(AFFINITY, 1e-9))


def every_path(start):
    """With its weight. Those that are longer weigh under a thousandth in all."""
    layer = [((start,), 1.0)]
    for _ in range(LONGEST):
        layer = [
            ((*path, to), weight * STEPS[path[-1], to])
            for path, weight in layer
            for to in np.flatnonzero(STEPS[path[-1]])
        ]
        yield from layer


def assert_drawn_from(walks, weights):
    total, counts = sum(weights.values()), Counter(map(tuple, walks.paths))
    likely = [path for path, weight in weights.items() if DRAWS * weight / total >= 10]
    seen, expected = (np.array([each[path] for path in likely]) for each in (counts, weights))
    expected = DRAWS * expected / total
    assert (
        len(likely) > 5
        and all(walks.whole)
        and all(path in weights for path in counts if len(path) <= LONGEST)
    )
    assert stats.chisquare([*seen, DRAWS - seen.sum()], [*expected, DRAWS - expected.sum()]).pvalue > 0.01
    mean = sum((len(path) - 1) * weight for path, weight in weights.items()) / total
    assert walks.mean_steps == pytest.approx(mean, rel=0.005)


def test_between_two_ends_a_path_stops_at_its_first_arrival():
    weights = {path: weight for path, weight in every_path(0) if path[-1] == 3 and 3 not in path[:-1]}
    walks = walker.between(GRAPH, THETA, 0, 3, DRAWS, 5, 1000)
    assert_drawn_from(walks, weights)
    assert walks.paths[:9] == [list(path) for path in bop.sample_paths(GRAPH, 0, 3, THETA, 9, 5)["path"]]


@pytest.mark.parametrize(("labels", "round_trips"), [([0, 2, 3], False), ([0, 3], True)])
def test_through_a_node_it_is_any_path_between_two_labels_that_passes_there(labels, round_trips):
    pairs = [(i, i) for i in labels] if round_trips else list(permutations(labels, 2))
    weights = {
        path: weight for i in labels for path, weight in every_path(i) if (i, path[-1]) in pairs and 1 in path
    }
    assert_drawn_from(walker.through(GRAPH, THETA, 1, np.array(labels), round_trips, DRAWS, 0, 1000), weights)


def test_of_a_long_path_only_the_start_is_drawn_and_of_none_nothing():
    walks = walker.through(GRAPH, 1e-9, 1, np.array([0, 3]), False, 3, 0, 50)
    assert [len(path) for path in walks.paths] == [51] * 3 and not any(walks.whole) and walks.mean_steps > 1e8
    apart = bop.as_graph(np.array([[0, 1, 0], [0, 0, 0], [0, 1, 0]]))
    assert walker.between(apart, 1, 0, 2, 3, 0, 50) is None
    assert walker.through(apart, 1, 1, np.array([0, 2]), False, 3, 0, 50) is None
