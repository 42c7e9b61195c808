"""Features from Python, and graphs from tables."""

from datetime import date, timedelta
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn import datasets
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import scale

import bop
from bop.graph import features
from bop.graph.encoding import encoded
from bop.graph.features import feature_digest, restating_doubts
from bop.graph.nearest import nearest

PATH = nx.path_graph("abcd")


def test_each_kind_of_column_is_encoded_as_stated():
    table = pd.DataFrame(
        {
            "grams": [1e9, 3e9, np.nan, np.inf],
            "count": [0, 0, 2, 4],
            "same": 7,
            "town": ["x", "y", "x", None],
        }
    )
    expected = [[-0.5, 0, 0, 1], [0.5, 0, 0, 0], [0, 0.5, 0, 1], [0, 1, 0, 0]]
    np.testing.assert_allclose(encoded(table).toarray(), expected)


def test_a_large_sparse_matrix_stays_sparse_and_means_the_same(monkeypatch):
    matrix = sparse.random_array((40, 9), density=0.2, rng=0)
    dense = encoded(features.as_table(matrix))
    monkeypatch.setattr(features, "_DENSE_CELLS", 0)
    table = features.as_table(matrix)
    assert table.sparse.density < 0.3 and not table.isna().any(axis=None)
    np.testing.assert_allclose(encoded(table).toarray(), dense.toarray())
    graph = bop.as_graph(nx.cycle_graph(40), labels=[0] * 20 + [1] * 20, features=matrix)
    assert bop.classify(graph.subgraph(np.arange(30)), {0: 0, 25: 1}, "BoP+").labels.notna().all()


def test_a_table_is_matched_by_its_index_and_an_array_by_order():
    named = pd.DataFrame({"age": [4, 1, 9]}, index=["d", "a", "z"])
    assert bop.as_graph(PATH, features=named).features["age"].fillna(0).tolist() == [1, 0, 0, 4]
    graph = bop.as_graph(PATH, features=named.reindex(list("abcd")).reset_index(drop=True))
    assert graph.subgraph(np.array([3, 0])).features["age"].to_dict() == {"d": 4, "a": 1}
    assert bop.as_graph(PATH).features is None


def test_node_attributes_can_be_named_but_not_the_class():
    source = nx.karate_club_graph()
    nx.set_node_attributes(source, dict(source.degree), "friends")
    assert list(bop.as_graph(source, labels="club", features=["club", "friends"]).features) == ["friends"]
    assert list(bop.as_graph(source, labels="club", features=True).features) == ["friends"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (np.ones((3, 2)), "3 rows, but the graph has 4 nodes"),
        (np.ones((4, 2, 2)), "two dimensions"),
        (pd.DataFrame({"x": [1]}, index=["q"]), "No row of the features is a node"),
        (pd.DataFrame({"x": [1, 2]}, index=["a", "a"]), "two rows for 'a'"),
        (sparse.csr_array((4, 30_000)), "the limit is 20,000"),
        (3.5, "must be a table"),
    ],
)
def test_bad_features_are_refused_with_their_cause(data, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.as_graph(PATH, features=data)


@pytest.mark.parametrize("restate", [str.upper, len, lambda name: name == "liberal"])
def test_a_feature_that_restates_the_class_is_a_warning(restate):
    graph = bop.load_dataset("football" if restate is str.upper else "polbooks")
    if restate is len:
        restate = graph.classes.index
    table = pd.DataFrame({"noise": np.arange(len(graph)) % 3, "leak": graph.labels.map(restate)})
    with pytest.warns(bop.InputWarning, match="The feature 'leak' only restates the class"):
        graph.with_features(table)
    with pytest.warns(bop.InputWarning, match="'leak' only restates"):
        bop.classify(graph.unlabelled.with_features(table), bop.reveal(graph, 0.5), "BoP+")


@pytest.mark.parametrize("columns", [3, 30])
def test_the_nearest_are_those_of_brute_force_even_among_duplicates(columns):
    points = np.random.default_rng(0).normal(size=(200, columns))
    points[:12] = points[0]
    distances = cdist(points, points) + np.diag([np.inf] * 200)
    found = np.take_along_axis(distances, nearest(points, 5), axis=1)
    np.testing.assert_allclose(np.sort(found), np.sort(distances)[:, :5], atol=1e-12)


def test_a_neighbour_graph_is_scikit_learns_on_standardised_columns():
    table = datasets.load_breast_cancer(as_frame=True).frame
    graph = bop.neighbour_graph(table.assign(patient_id=np.arange(len(table))), k=7)
    theirs = kneighbors_graph(scale(table.drop(columns="target")), 7)
    assert (graph.adjacency != theirs.maximum(theirs.T)).nnz == 0
    assert graph.labels.tolist() == table["target"].tolist() and graph.features.shape == (569, 30)


def test_the_classes_play_no_part_in_the_edges():
    table = datasets.load_iris(as_frame=True).frame.rename(columns={"target": "kind"})
    plain = bop.neighbour_graph(table.drop(columns="kind").to_numpy())
    for labels in ("kind", table["kind"]):
        assert bop.neighbour_graph(table, labels=labels).fingerprint == plain.fingerprint


def test_odd_tables_get_a_graph_or_a_cause():
    graph = bop.neighbour_graph(pd.DataFrame({"x": [1, 2, None, 4]}), k=50)
    assert graph.edge_count == 3 and "Left 1 row without edges" in " ".join(graph.notes)
    for table, options, cause in (
        (np.ones((5, 2)), {}, "No column tells the rows apart"),
        (np.eye(3), {"k": 0}, "whole number, 1 or more"),
        (np.eye(3), {"labels": "kind"}, "no column 'kind'"),
    ):
        with pytest.raises(bop.InputError, match=cause):
            bop.neighbour_graph(table, **options)
    with pytest.raises(bop.InputError, match="neighbour_graph"):
        bop.as_graph(datasets.load_iris(as_frame=True).frame)


@pytest.mark.parametrize(
    "spell",
    [
        "{}%".format,
        "€{}".format,
        Decimal,
        lambda days: date(2020, 1, 1) + timedelta(days),
        lambda days: str(date(2020, 1, 1) + timedelta(days)),
        lambda days: pd.Period("2020-01-01", "D") + days,
    ],
)
def test_amounts_and_dates_in_any_spelling_are_numbers(spell):
    values = list(range(1, 60, 3))
    spelt = pd.DataFrame({"x": [*map(spell, values), None]})
    np.testing.assert_allclose(
        encoded(spelt).toarray(), encoded(pd.DataFrame({"x": [*values, None]})).toarray(), atol=1e-12
    )


def test_free_text_is_a_warning_and_a_nearly_empty_column_is_harmless():
    graph = bop.load_dataset("karate")
    with pytest.warns(bop.InputWarning, match="Little can be learnt from 'bio'"):
        graph.with_features(pd.DataFrame({"bio": [f"likes {node}" for node in graph.nodes]}))
    remarks = pd.DataFrame({"remark": [None] * 32 + ["late", "ill"]})
    assert bop.classify(graph.with_features(remarks), bop.reveal(graph, 0.2), "BoP+").labels.notna().all()


def test_a_column_that_counts_the_rows_makes_no_edges():
    table = datasets.load_iris(as_frame=True).frame
    assert (
        bop.neighbour_graph(table.assign(flower=range(1, 151))).fingerprint
        == bop.neighbour_graph(table).fingerprint
    )


@pytest.mark.parametrize("kind", [float, pd.SparseDtype(float, 0), pd.SparseDtype(float), str])
def test_a_restating_column_is_found_among_many_however_they_are_stored(kind):
    random = np.random.default_rng(0)
    classes = pd.Series(random.integers(3, size=90))
    table = pd.DataFrame((random.random((90, 40)) < 0.05) * 1.0)
    table[7] = (classes == 2) * 1.0
    table[8] = table[7].mask(table.index == 89, 5.0)
    table = table.astype(kind)
    for labels, named in [(classes, "feature 7 only"), (classes.mask(classes.index == 89), "7 and 8")]:
        (doubt,) = restating_doubts(table, labels, feature_digest(table))
        assert named in doubt.text.replace(",", " and")
    assert restating_doubts(table, classes.sample(frac=1, random_state=0), feature_digest(table)) == []
