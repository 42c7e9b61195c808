"""The benchmarks compare like with like: at an ordinary parameter, the printed formulas give our numbers."""

import hopeless
import numpy as np
import pandas as pd
import pytest

import bop
from benchmarks import printed
from bop.classifiers.registry import METHODS, STANDARD

GRAPH = bop.load_dataset("polbooks")


@hopeless.LOPSIDED
@pytest.mark.parametrize("name", STANDARD)
def test_the_printed_scores(name):
    labels, method = bop.reveal(GRAPH, 0.3), METHODS[name]
    indicator = pd.get_dummies(labels).to_numpy(dtype=float)
    result = bop.classify(GRAPH, labels, name, **method.keywords(method.default))
    expected = printed.scores(name, GRAPH.adjacency.toarray(), indicator, method.default)
    np.testing.assert_allclose(result.scores, expected, rtol=1e-7, atol=1e-12)


def test_the_printed_betweenness():
    expected = printed.betweenness(printed.fundamental(GRAPH.adjacency.toarray(), 0.1))
    np.testing.assert_allclose(bop.betweenness(GRAPH, 0.1), expected, rtol=1e-9)
