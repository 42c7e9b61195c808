"""`bop.sklearn.BagOfPathsClassifier`."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn import datasets
from sklearn.decomposition import PCA
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.neighbors import KNeighborsRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, MaxAbsScaler, StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import bop
from bop.catalogue.datasets import HOME
from bop.graph import features
from bop.sklearn import BagOfPathsClassifier

WINE, TRUTH = datasets.load_wine(return_X_y=True)
OLD, NEW = WINE[::2], WINE[1::2]
KNOWN = np.where(np.arange(len(OLD)) % 5 == 0, TRUTH[::2], -1)


@pytest.mark.filterwarnings("ignore::bop.errors.InputWarning", "ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.parametrize("kernel", ["knn", "precomputed"])
def test_only_the_check_that_uses_minus_one_as_a_class_fails(kernel):
    outcomes = check_estimator(BagOfPathsClassifier(kernel), on_fail=None)
    (failed,) = [each for each in outcomes if each["status"] == "failed"]
    assert failed["check_name"] == "check_classifiers_classes" and "'-1, 1'" in str(failed["exception"])


def test_it_classifies_old_and_new_rows_in_a_pipeline():
    model = make_pipeline(StandardScaler(), PCA(5), BagOfPathsClassifier(scale=False)).fit(OLD, KNOWN)
    assert (model[-1].transduction_ == TRUTH[::2]).mean() > 0.9 and model.score(NEW, TRUTH[1::2]) > 0.9


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("scaler", [StandardScaler(), FunctionTransformer()])
def test_a_new_row_takes_the_mean_of_its_nearest(scaler, metric):
    model = BagOfPathsClassifier(n_neighbors=7, scale=isinstance(scaler, StandardScaler), metric=metric)
    model.fit(OLD, KNOWN)
    mean = make_pipeline(scaler, KNeighborsRegressor(7, metric=metric)).fit(OLD, model.label_distributions_)
    np.testing.assert_allclose(model.predict_proba(NEW), mean.predict(NEW))


def test_so_does_a_row_of_a_large_sparse_matrix(monkeypatch):
    monkeypatch.setattr(features, "_DENSE_CELLS", 0)
    model = BagOfPathsClassifier().fit(sparse.csr_array(OLD), KNOWN)
    mean = make_pipeline(MaxAbsScaler(), KNeighborsRegressor(10)).fit(OLD, model.label_distributions_)
    for rows in (NEW, sparse.csr_matrix(NEW)):
        np.testing.assert_allclose(model.predict_proba(rows), mean.predict(NEW))


def test_a_column_that_was_constant_has_no_say_in_new_rows():
    padded = BagOfPathsClassifier(method="HF").fit(
        np.pad(OLD, ((0, 0), (1, 1)), constant_values=(0, 3)), KNOWN
    )
    plain = BagOfPathsClassifier(method="HF").fit(OLD, KNOWN)
    found = padded.predict_proba(np.pad(NEW, ((0, 0), (1, 1)), constant_values=1e12))
    np.testing.assert_allclose(found, plain.predict_proba(NEW))


def test_a_precomputed_kernel_gives_the_harmonic_solution():
    scaler = StandardScaler().fit(OLD)
    kernel, ties = (rbf_kernel(scaler.transform(each), scaler.transform(OLD), 0.5) for each in (OLD, NEW))
    hidden, expected = KNOWN < 0, np.eye(3)[KNOWN]
    laplacian = (np.diag(kernel.sum(axis=1)) - kernel)[hidden]
    expected[hidden] = np.linalg.solve(laplacian[:, hidden], -laplacian[:, ~hidden] @ expected[~hidden])
    model = BagOfPathsClassifier("precomputed", method="HF").fit(kernel, KNOWN)
    np.testing.assert_allclose(model.label_distributions_, expected)
    np.testing.assert_allclose(model.predict_proba(ties), ties @ expected / ties.sum(axis=1, keepdims=True))


def test_a_graphs_own_labels_play_no_part_and_classes_can_be_names():
    graph = bop.as_graph(nx.path_graph(4), labels=["b", "b", "a", "a"])
    model = BagOfPathsClassifier("precomputed", method="HF").fit(
        graph, np.array(["a", -1, -1, "b"], dtype=object)
    )
    assert model.transduction_.tolist() == ["a", "a", "b", "b"] and model.classes_.tolist() == ["a", "b"]


def test_what_no_label_reaches_is_a_warning():
    graph = nx.union(nx.path_graph(2), nx.empty_graph([2]))
    with pytest.warns(bop.InputWarning, match="gives no class to 1 sample"):
        model = BagOfPathsClassifier("precomputed").fit(graph, [3, 4, -1])
    assert model.transduction_.tolist() == [3, 4, -1]
    with pytest.warns(bop.InputWarning, match="gives no class to 2 samples"):
        assert model.predict_proba([[0, 0, 1], [0, 0, 0]]).tolist() == [[0.5, 0.5]] * 2


@pytest.mark.parametrize(
    ("options", "X", "y", "cause"),
    [
        ({"kernel": "rbf"}, OLD, KNOWN, "kernel='precomputed'"),
        ({}, nx.path_graph(2), [0, 1], "kernel='precomputed'"),
        ({}, OLD, KNOWN * 0 - 1, "No node has a class"),
        ({}, OLD, KNOWN[1:], "88 values"),
        ({}, OLD, np.where(KNOWN < 0, np.nan, KNOWN), "Put −1"),
        ({"theta": 1}, OLD, KNOWN, "theta does not apply"),
    ],
)
def test_bad_input_is_refused_with_its_cause(options, X, y, cause):
    with pytest.raises(bop.InputError, match=cause):
        BagOfPathsClassifier(**options).fit(X, y)


def test_only_the_estimator_needs_scikit_learn():
    code = "import sys; sys.modules['sklearn'] = None; import bop.public; print('loaded'); import bop.sklearn"
    run = subprocess.run([sys.executable, "-c", code], cwd=HOME, text=True, capture_output=True)
    assert run.stdout == "loaded\n" and "ImportError: bop.sklearn needs scikit-learn" in run.stderr


def test_classes_in_order_on_nodes_that_are_not():
    graph, y = nx.Graph([(2, 0), (0, 3), (3, 1)]), [-1, 5, 6, -1]
    model = BagOfPathsClassifier("precomputed", method="HF")
    with pytest.warns(bop.InputWarning, match="starts 2, 0, 3, 1"):
        model.fit(graph, y)
    assert model.fit(graph, pd.Series(y).loc[list(graph.nodes)]).transduction_.tolist() == [6, 6, 5, 5]


@pytest.mark.parametrize("state", [None, np.random.RandomState(0)])
def test_every_random_state_of_scikit_learn(state):
    model = BagOfPathsClassifier(method="HF", random_state=state).fit(OLD, KNOWN)
    assert (model.transduction_ == BagOfPathsClassifier(method="HF").fit(OLD, KNOWN).transduction_).all()
