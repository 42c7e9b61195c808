"""Graphs from tables as people really keep them."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn import datasets
from sklearn.decomposition import PCA
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import scale

import bop
from bop.graph import features, scales
from bop.graph.encoding import encoded

POINTS, CLASSES = datasets.make_moons(300, noise=0.07, random_state=0)
MOONS = pd.DataFrame(
    {"pay": (POINTS[:, 0] * 1e4 + 52_300).round(), "mass": (POINTS[:, 1] * 10 + 52).round(3)}
)
CLEAN = bop.neighbour_graph(MOONS)
CITIES = np.array([f"town {letter}" for letter in "abcdefghijklmnopqrst"])
ANY_CITY = np.random.default_rng(0).choice(CITIES, 300)


def edges(graph):
    return {frozenset(graph.nodes[[*ends]]) for ends in np.transpose(sparse.triu(graph.adjacency).nonzero())}


def theirs(points, k=10, **options):
    arcs = kneighbors_graph(points, k, **options)
    return arcs.maximum(arcs.T)


def with_mass(value, rows=(3,)):
    return MOONS.assign(mass=MOONS["mass"].mask(MOONS.index.isin(rows), value))


@pytest.mark.parametrize(("mark", "rows"), [(-9999, [3]), (999.9, [3]), (-99, range(0, 300, 3))])
def test_a_mark_of_nines_is_a_missing_value_with_a_warning(mark, rows):
    with pytest.warns(bop.InputWarning, match=f"Took {mark} in 'mass' for a missing value"):
        graph = bop.neighbour_graph(with_mass(mark, rows))
    assert graph.fingerprint == bop.neighbour_graph(with_mass(np.nan, rows)).fingerprint
    assert len(graph.doubts) == 1


def test_a_large_table_is_scaled_in_blocks_to_the_same_values(monkeypatch):
    monkeypatch.setattr(scales, "_BLOCK", 100)
    table = datasets.load_wine().data
    np.testing.assert_allclose(encoded(pd.DataFrame(table)).toarray(), scale(table) / 2, atol=1e-12)


def test_nines_that_fit_the_column_are_a_value():
    prices = np.array([100.0, 350, 600, 999])
    np.testing.assert_allclose(encoded(pd.DataFrame(prices)).toarray().ravel(), scale(prices) / 2)


@pytest.mark.parametrize("slip", [52_000, -1e15])
def test_a_stray_value_leaves_the_other_rows_as_they_would_be_without_it(slip):
    graph, others = bop.neighbour_graph(with_mass(slip)), np.delete(np.arange(300), 3)
    points = ((MOONS - MOONS.mean()) / [MOONS["pay"].std(ddof=0), MOONS["mass"][others].std(ddof=0)]).iloc[
        others
    ]
    assert (graph.subgraph(others).adjacency != theirs(points)).nnz == 0
    assert "Scaled 'mass' without" in " ".join(graph.notes)


@pytest.mark.parametrize(
    "spell",
    [
        "{:,.2f}".format,
        "{:.2f} kg".format,
        "{:.2f}m²".format,
        "EUR {:,.2f}".format,
        "{:.7e} km/h".format,
        lambda value: f"{'−' * (value < 0)}${abs(value):,.2f}",
        lambda value: f"{value:,.2f} €".translate(str.maketrans(",.", ".,")),
        lambda value: f"{value:,.2f}".translate(str.maketrans(",.", "\u202f,")),
    ],
)
def test_typed_amounts_are_their_numbers(spell):
    values = np.arange(-3000, 9000, 250.25)
    found = encoded(pd.DataFrame({"x": [*map(spell, values.tolist()), None]})).toarray().ravel()
    np.testing.assert_allclose(found, [*scale(values) / 2, 0], atol=1e-12)


def test_typed_amounts_give_the_same_graph():
    typed = MOONS.assign(pay=MOONS["pay"].map("{:,.0f}".format), mass=MOONS["mass"].map("{} kg".format))
    assert (bop.neighbour_graph(typed).adjacency != theirs(scale(MOONS))).nnz == 0


@pytest.mark.parametrize(("pounds", "outcome"), [(2, "count as missing"), (100, "counts as text")])
def test_mixed_units_are_never_taken_for_one(pounds, outcome):
    mass = [f"{value} {'lb' if at < pounds else 'kg'}" for at, value in enumerate(MOONS["mass"])]
    with pytest.warns(bop.InputWarning) as caught:
        bop.neighbour_graph(MOONS.assign(mass=mass))
    assert "lb'" in str(caught[0].message) and outcome in str(caught[0].message)


def test_addresses_are_not_amounts():
    graph = bop.neighbour_graph(MOONS.assign(home=[f"{at} {city}" for at, city in enumerate(ANY_CITY)]))
    assert graph.fingerprint == CLEAN.fingerprint


def test_unrelated_categories_make_no_edges_but_stay_features():
    table = MOONS.assign(city=ANY_CITY, born=np.random.default_rng(1).choice(CITIES, 300))
    with pytest.warns(bop.InputWarning, match="Left 'city', 'born' out of the distances"):
        graph = bop.neighbour_graph(table)
    assert graph.fingerprint == CLEAN.fingerprint and "city" in graph.features


@pytest.mark.parametrize(
    "column", [CITIES[pd.qcut(MOONS["pay"], 10, labels=False)], CITIES[np.arange(300) % 2]]
)
def test_related_categories_and_few_categories_count(column):
    points = np.hstack([scale(MOONS) / 2, pd.get_dummies(column)])
    assert (bop.neighbour_graph(MOONS.assign(city=column)).adjacency != theirs(points)).nnz == 0


@pytest.mark.parametrize("kinds", [3, 4])
def test_a_few_unrelated_categories_count_but_are_said_to_split_the_graph(kinds):
    column = np.random.default_rng(0).choice(CITIES[:kinds], 300)
    with pytest.warns(bop.InputWarning, match="'city' are unrelated .* may split the graph"):
        graph = bop.neighbour_graph(MOONS.assign(city=column))
    assert (graph.adjacency != theirs(np.hstack([scale(MOONS) / 2, pd.get_dummies(column)]))).nnz == 0
    ends = graph.adjacency.nonzero()
    assert (column[ends[0]] == column[ends[1]]).mean() > 0.99


@pytest.mark.parametrize("most", [3, 40])
def test_copies_are_joined_as_the_distinct_rows_would_be(most):
    original = np.repeat(np.arange(100), np.random.default_rng(0).integers(1, most, 100))
    graph = bop.neighbour_graph(POINTS[original], scale=False)
    merged = np.eye(100)[original].T @ graph.adjacency @ np.eye(100)[original]
    np.fill_diagonal(merged, 0)
    assert ((merged > 0) == theirs(POINTS[:100]).toarray()).all()
    assert graph.components.max() == 0 and np.diff(graph.adjacency.indptr).min() >= 10


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize(("values", "columns"), [(5, 3), (2, 14)])
def test_the_order_of_rows_decides_no_tie(values, columns, metric):
    table = pd.DataFrame(np.random.default_rng(0).integers(1, values + 1, (120, columns)) / 10)
    one, two = (
        bop.neighbour_graph(each, 4, metric=metric) for each in (table, table.sample(frac=1, random_state=0))
    )
    assert edges(one) == edges(two)


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("columns", [4, 30])
def test_scale_and_metric_are_those_of_scikit_learn(metric, columns):
    points = np.random.default_rng(0).normal(1, 1, (100, columns)) * np.geomspace(1, 30, columns)
    for factor in (1, 1e200, 1e-200):
        graph = bop.neighbour_graph(points * factor, scale=False, metric=metric)
        assert (graph.adjacency != theirs(points, metric=metric)).nnz == 0
    assert (
        bop.neighbour_graph(points, metric=metric).adjacency != theirs(scale(points), metric=metric)
    ).nnz == 0


def test_a_large_sparse_matrix_can_be_left_unscaled(monkeypatch):
    monkeypatch.setattr(features, "_DENSE_CELLS", 0)
    matrix = sparse.csr_array(sparse.random_array((60, 20), density=0.5, rng=0) * np.arange(1, 21))
    graph = bop.neighbour_graph(matrix, scale=False, metric="cosine")
    assert (graph.adjacency != theirs(matrix.toarray(), metric="cosine")).nnz == 0


def test_unscaled_a_missing_value_is_the_mean_and_zeros_have_no_direction():
    graph = bop.neighbour_graph([[each, 1] for each in (100, None, 111, 112, 119, 120)], 1, scale=False)
    assert graph.adjacency[[1]].indices.tolist() == [3]
    graph = bop.neighbour_graph([[0, 0], [1, 2], [2, 1]], scale=False, metric="cosine")
    assert edges(graph) == {frozenset((1, 2))} and "no direction" in graph.notes[-1]


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        (MOONS, {"metric": "manhattan"}, "'euclidean' or 'cosine'"),
        (MOONS, {"scale": "no"}, "True or False"),
        ([[1, 2], [3, 6]], {"scale": False, "metric": "cosine"}, "No column tells"),
        ([[1, 2]], {"scale": False}, "No column tells"),
        (np.full((3, 2), np.nan), {}, "No column tells"),
    ],
)
def test_bad_input_is_refused_with_its_cause(table, options, cause):
    with pytest.raises(bop.InputError, match=cause):
        bop.neighbour_graph(table, **options)


@pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")
def test_a_file_of_measurements_is_as_robust():
    table = with_mass(-9999).assign(city=ANY_CITY, **{"class": CLASSES})
    graph = bop.read_graph(table.to_csv(index=False).encode(), neighbours=10)
    assert graph.fingerprint == bop.neighbour_graph(with_mass(np.nan)).fingerprint
    said = " ".join(graph.notes + graph.warnings)
    assert "Took -9999 in 'mass'" in said and "Left 'city' out" in said


def test_principal_components_keep_their_tails_and_get_a_note():
    components = PCA(60, svd_solver="full").fit_transform(datasets.load_digits().data)
    np.testing.assert_allclose(encoded(pd.DataFrame(components)).toarray(), scale(components) / 2, atol=1e-9)
    assert "scale=False" in bop.neighbour_graph(components[:, :5]).notes[-1]
    for others in (components[:, 4::-1], scale(components[:, :5]), scale(datasets.load_wine().data)):
        assert len(bop.neighbour_graph(others).notes) == 1


def test_a_mark_for_missing_is_warned_of_once():
    with pytest.warns(bop.InputWarning) as caught:
        bop.neighbour_graph(with_mass(-9999))
    assert len(caught) == 1
