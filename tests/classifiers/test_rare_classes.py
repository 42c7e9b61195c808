"""BoP+ finds a rare class that is a community, and warns of one that it may have missed."""

import warnings

import hopeless
import networkx as nx
import numpy as np
import pytest
from apps import opened

import bop
from benchmarks.data import rare_class
from benchmarks.trust import some_of_each
from bop.classifiers.base import Problem
from bop.classifiers.plus.communities import community
from bop.cli import main
from bop.io.write import to_graphml
from bop.support.doubts import DoubtKind

CLEAR = rare_class()
SCATTERED = bop.planted_partition(1000, 2, imbalance=19)


def test_a_community_is_the_least_normalised_cut_along_the_leads():
    source = nx.gnm_random_graph(120, 400, seed=0)
    graph, leads = bop.as_graph(source, labels={0: "a", 1: "b"}), np.random.default_rng(0).normal(size=120)
    found = community(Problem.of(graph, graph.labels)[0], leads, 0, np.arange(2, 120))
    order = [0, *(2 + np.argsort(-leads[2:])).tolist()]
    cuts = {size: nx.normalized_cut_size(source, order[:size]) for size in range(11, 24)}
    assert found.size == min(cuts, key=cuts.get) and found.leak == pytest.approx(cuts[found.size])
    assert (leads[2:] > found.border).sum() == found.size - 1


def test_as_many_labels_as_a_common_class_do_not_make_it_too_large():
    lowered = []
    for seed in range(3):
        labels = some_of_each(CLEAR, 5, seed)
        result = bop.classify(CLEAR, labels, "BoP+")
        assert result.accuracy(CLEAR.labels) > 0.98 and 40 < (result.labels == "rare").sum() < 65
        assert result.warnings == []
        views = bop.explain_plus(CLEAR, node := labels.index[labels.isna()][0], labels)
        np.testing.assert_allclose(np.exp(views.sum()) / np.exp(views.sum()).sum(), result.shares.loc[node])
        if "Rare class" in views.index:  # Some draws need no correction.
            lowered.append(views.loc["Rare class"].idxmin())
    assert set(lowered) == {"rare"}


@pytest.mark.parametrize("each", [1, 2])
def test_with_hardly_any_labels_it_warns_of_some_draws_and_only_of_wrong_ones(each):
    """It can miss a class that is too large, so no single draw must warn."""
    with warnings.catch_warnings(action="ignore", category=bop.InputWarning):
        results = [bop.classify(CLEAR, some_of_each(CLEAR, each, seed), "BoP+") for seed in range(10)]
    sizes = [(result.labels == "rare").sum() for result in results if "too many" in "".join(result.warnings)]
    assert sizes and min(sizes) > 2 * 50


def test_a_small_class_is_not_called_far_too_large():
    graph = bop.load_dataset("drosophila")
    assert bop.classify(graph, some_of_each(graph, 5, 1), "BoP+").warnings == []


@pytest.mark.parametrize("seed", range(3))
def test_one_label_among_twenty_finds_it(seed):
    result = bop.classify(CLEAR, bop.reveal(CLEAR, 0.02, seed), "BoP+")
    assert (result.labels[CLEAR.labels == "rare"] == "rare").mean() > 0.95
    assert result.accuracy(CLEAR.labels) > 0.99


@pytest.mark.parametrize(
    ("labels", "fault"),
    [(some_of_each(SCATTERED, 5, 0), "too many"), (bop.reveal(SCATTERED, 0.02), "too few")],
)
def test_without_a_clear_border_it_warns(labels, fault):
    for _ in range(2):  # The second result comes from the cache.
        with pytest.warns(bop.InputWarning, match=f"far {fault}. Try the method BoP"):
            result = bop.classify(SCATTERED, labels, "BoP+")
    assert [(doubt.kind, doubt.subject) for doubt in result.doubts] == [(DoubtKind.RARE_CLASS, "class 2")]
    size = (result.labels == "class 2").sum()
    assert f"gives it {size} node" in result.warnings[0] and not 17 < size < 150


@hopeless.LOPSIDED
@pytest.mark.parametrize("name", ["karate", "polbooks", "football", "polblogs", "drosophila", "wine"])
def test_ordinary_labels_raise_no_warning(name):
    graph = bop.load_dataset(name)
    for labels in (bop.reveal(graph, 0.02), bop.reveal(graph, 0.1), some_of_each(graph, 5, 0)):
        result = bop.classify(graph, labels, "BoP+")
        one_class_takes_all = result.labels[~result.given].nunique() == 1  # On drosophila, with five labels.
        assert [doubt.kind for doubt in result.doubts] == (
            [DoubtKind.LOPSIDED] if one_class_takes_all else []
        )


def test_the_command_and_the_dashboard_show_the_warning(tmp_path, capsys):
    graph, path = SCATTERED.with_labels(bop.reveal(SCATTERED, 0.02)), tmp_path / "rare.graphml"
    path.write_bytes(to_graphml(graph))
    assert not main(["classify", str(path), "--method", "BoP+"])
    assert capsys.readouterr().err.count("looks rare") == 1
    assert sum("looks rare" in each.value for each in opened(upload=graph, by="BoP+").warning) == 1
