"""The bundled graphs, the paper's, and the generator."""

import networkx as nx
import numpy as np
import pytest
from shared_data import external

import bop
from bop.catalogue.datasets import datasets
from bop.catalogue.teaching import GENERATORS

BUNDLED = {
    "wine": (178, 3, False),
    "karate": (34, 2, False),
    "football": (115, 12, False),
    "polbooks": (105, 3, False),
    "polblogs": (1490, 2, True),
    "drosophila": (213, 4, True),
    "digits": (1797, 10, False),
}
PAPER = {
    **{
        f"ng{i + 1}": (n, (2, 3, 5)[i // 3])
        for i, n in enumerate([400, 398, 399, 600, 598, 595, 998, 999, 997])
    },
    **{
        "cornell": (346, 6),
        "texas": (334, 6),
        "washington": (434, 6),
        "wisconsin": (348, 6),
        "imdb": (1169, 2),
    },
}


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_graphs_are_whole(name):
    graph = bop.load_dataset(name)
    assert (len(graph), len(graph.classes), graph.directed) == BUNDLED[name]
    assert graph.labels.notna().all() and np.isfinite(graph.positions).all()


def test_karate_is_that_of_networkx():
    expected = nx.to_numpy_array(nx.karate_club_graph())
    np.testing.assert_array_equal(bop.load_dataset("karate").adjacency.toarray(), expected)


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_graphs(name, monkeypatch):
    monkeypatch.setenv("BOP_DATA_DIR", str(external("paper")))
    graph = bop.load_dataset(name)
    assert (len(graph), len(graph.classes), graph.directed) == (*PAPER[name], False)


def test_every_data_set_has_credit_and_terms():
    assert set(datasets()) == {*BUNDLED, *PAPER, *GENERATORS}
    assert all(entry.credit and entry.terms for entry in datasets().values())


def test_an_unknown_name_lists_the_known():
    with pytest.raises(bop.InputError, match=r"no data set 'karat'.*karate"):
        bop.load_dataset("karat")


@pytest.mark.parametrize("mixing", [0, 0.3, 1])
def test_a_planted_partition_follows_its_controls(mixing):
    graph = bop.planted_partition(3000, 4, mixing, imbalance=5, degree=10)
    sizes, (u, v) = graph.labels.value_counts(), graph.adjacency.nonzero()
    assert len(sizes) == 4 and sizes.max() / sizes.min() == pytest.approx(5, rel=0.01)
    assert (graph.labels.to_numpy()[u] != graph.labels.to_numpy()[v]).mean() == pytest.approx(
        mixing, abs=0.02
    )
    assert 2 * graph.edge_count / len(graph) == pytest.approx(10, rel=0.02)


def test_a_seed_fixes_a_planted_partition():
    assert len({bop.planted_partition(seed=seed).fingerprint for seed in (0, 0, 1)}) == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"mixing": 2}, "Mixing"),
        ({"imbalance": 0.5}, "Imbalance"),
        ({"nodes": 5}, "at least 6"),
        ({"classes": 1}, "2 or"),
    ],
)
def test_bad_controls(arguments, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.planted_partition(**arguments)
