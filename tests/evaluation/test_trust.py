"""Assessments, the check of labels and suggestions, against really hidden labels and scikit-learn."""

import hopeless
import networkx as nx
import numpy as np
import pytest
from scipy.stats import binomtest
from shared_data import external
from sklearn import metrics

import bop
from benchmarks import data, trust
from bop.classifiers.base import Problem
from bop.classifiers.folds import balanced_folds
from bop.classifiers.registry import METHODS
from bop.cli import main
from bop.evaluation.assessment import assessment_of
from bop.evaluation.doubtful import doubtful
from bop.evaluation.standing import roughness

BOOKS = bop.load_dataset("polbooks")


def assert_as_scikit_learn(found, true, predicted):
    expected = metrics.precision_recall_fscore_support(true, predicted, zero_division=0)
    np.testing.assert_allclose(found.per_class[["precision", "recall", "f1", "tested"]].T, expected)
    assert found.accuracy == pytest.approx(metrics.accuracy_score(true, predicted))
    assert found.macro_f1 == pytest.approx(metrics.f1_score(true, predicted, average="macro"))


@hopeless.LOPSIDED
@pytest.mark.parametrize("name", METHODS)
def test_figures_are_those_of_really_hiding_labels(name):
    labels, given = trust.some_of_each(BOOKS, (4, 7, 3), 0), METHODS[name].keywords(0.3)
    problem = Problem.of(BOOKS, labels)[0]
    folds, table = balanced_folds(problem).of, bop.check_labels(BOOKS, labels, name, **given)
    for fold in set(folds):
        out = BOOKS.nodes[problem.nodes[folds == fold]]
        result = bop.classify(BOOKS, labels.drop(out), name, **given)
        for node in out[~result.unreached[out]]:
            assert table.loc[node, "suggested"] == result.labels[node]
            assert table.loc[node, "support"] == pytest.approx(result.shares.loc[node, labels[node]])
    if table["suggested"].notna().all():
        assert_as_scikit_learn(bop.assess(BOOKS, labels, name, **given), table["label"], table["suggested"])


def test_on_hidden_nodes():
    labels = bop.reveal(BOOKS, 0.2)
    found, hidden = assessment_of(BOOKS, labels, "BoP", 0.1), labels.isna()
    assert_as_scikit_learn(found, BOOKS.labels[hidden], bop.classify(BOOKS, labels, theta=0.1).labels[hidden])
    wilson = binomtest(round(found.accuracy * hidden.sum()), hidden.sum()).proportion_ci(method="wilson")
    assert found.interval == pytest.approx(wilson, abs=1e-5)  # We round the normal quantile to 1.96.


@pytest.mark.parametrize(("contradicted", "flagged"), [(1, 1), (3, 3), (12, 0)])
def test_a_class_that_wins_everywhere_casts_no_doubt(contradicted, flagged):
    """Class 0 wins firmly at 12 of its own labels, and at `contradicted` labels of class 1."""
    codes, winners = np.repeat([1, 0, 1], [8, 12, contradicted]), np.repeat([1, 0], [8, 12 + contradicted])
    best = np.repeat([0.55, 0.9], [8, 12 + contradicted])[:, None]
    shares = np.where(winners[:, None] == [0, 1], best, 1 - best)
    assert doubtful(np.log(shares), codes, winners).sum() == flagged


def test_a_lone_label_is_not_tested():
    labels = trust.some_of_each(BOOKS, (3, 3, 1), 0)
    last = bop.check_labels(BOOKS, labels).iloc[-1]
    assert last["label"] == "neutral" and not last["doubtful"]
    assert bop.assess(BOOKS, labels).per_class["tested"].to_dict() == {"conservative": 3, "liberal": 3}
    assert "'neutral' has only one label" in roughness(BOOKS.with_labels(labels), labels)
    with pytest.raises(bop.InputError, match="too few"):
        bop.assess(nx.path_graph(4), {0: "a", 3: "b"})


@pytest.mark.parametrize("name", ["BoP+", "BoP", "RCT"])
def test_the_estimate_is_near_the_truth(name):
    assert abs(trust.bias(bop.planted_partition(300, 3, seed=1), name, 3, range(12))) < 12


def test_wrong_labels_rank_first():
    external("paper/news_3cl_1.mat")
    assert trust.detection(data.paper(["ng4"])[0], "BoP+", [0])["area"] > 0.93


@pytest.mark.parametrize("name", ["BoP+", "BoP"])
def test_flags_on_an_easy_graph(name):
    graph = bop.planted_partition(300, 3, mixing=0.1)
    assert bop.check_labels(graph, bop.reveal(graph, 0.3), name)["doubtful"].sum() <= 1
    found = trust.detection(graph, name, range(3))
    assert found["precision"] > 0.8 and found["recall"] > 0.4


def test_the_command(capsys):
    assert main(["check", "polbooks", "--rate", "0.3"]) == 0
    out, said = capsys.readouterr()
    assert out.startswith("node,label,suggested,support,doubtful\n") and "Label next" in said
    assert bop.assess(BOOKS, bop.reveal(BOOKS, 0.3)).summary in said
