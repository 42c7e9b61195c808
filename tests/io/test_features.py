"""Features and tables of measurements in files."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io import savemat
from sklearn import datasets

import bop
from bop.io.read import inspect_graph

EDGES = b"source,target\na,b\nb,c\nc,d\n"
NODES = b"""id;age;town;split;class
d;40,5;Gent;test;y
a;NA;Gent;train;x
b;20;Mons;train;x
c;30;Mons;test;y
e;50;Gent;test;y
"""


def test_a_node_tables_other_columns_are_offered_and_taken_only_when_asked():
    reading = inspect_graph(EDGES, NODES)
    assert reading.graph.features is None and reading.features == {"age": 1, "town": 1}
    features = bop.read_graph(EDGES, NODES, features=True).features
    assert features["age"].fillna(0).to_dict() == {"a": 0, "b": 20, "c": 30, "d": 40.5, "e": 50}
    assert features["town"].tolist() == ["Gent", "Mons", "Mons", "Gent", "Gent"]
    assert list(bop.read_graph(EDGES, NODES, features="town").features) == ["town"]


def test_the_class_column_never_becomes_a_feature():
    with pytest.warns(bop.InputWarning, match="Left 'class' out of the features"):
        assert list(bop.read_graph(EDGES, NODES, features=["class", "age"]).features) == ["age"]
    one_hot = b"node,age,class_x,class_y\na,1,1,0\nb,5,1,0\nc,5,0,1\nd,3,0,1\n"
    assert list(bop.read_graph(EDGES, one_hot, features=True).features) == ["age"]
    graph = bop.load_dataset("karate")
    export = bop.to_graphml(graph, bop.classify(graph, bop.reveal(graph, 0.2)).table(bop.betweenness(graph)))
    with pytest.raises(bop.InputError, match="Found no features"):
        bop.read_graph(export, features=True)
    with pytest.raises(bop.InputError, match="no column 'height'"):
        bop.read_graph(EDGES, NODES, features=["height"])


def saved(save, **arrays):
    file = io.BytesIO()
    save(file, **arrays)
    return file.getvalue()


@pytest.mark.parametrize("kind", ["dense", "sparse", "npz"])
def test_x_is_taken_from_arrays_and_the_other_labels_are_not(kind):
    x, y = np.random.default_rng(0).integers(2, size=(6, 4)), np.array([1, 1, 1, 2, 2, 2])
    arrays = {"A": np.eye(6, k=1), "X": sparse.csc_matrix(x) if kind == "sparse" else x, "y": y}
    file = saved(np.savez, **arrays) if kind == "npz" else saved(lambda f, **a: savemat(f, a), **arrays)
    np.testing.assert_array_equal(bop.read_graph(file, features=True).features, x)


def test_features_come_from_a_file_of_their_own(tmp_path):
    (tmp_path / "nodes.csv").write_bytes(NODES)
    features = bop.read_graph(EDGES, features=tmp_path / "nodes.csv").features
    assert list(features) == ["age", "town"] and features.loc["d", "age"] == 40.5
    x, numbered = np.array([[0.5, 7], [1.5, 8], [2.5, 9]]), b"source,target\n2,0\n0,1\n"
    for file in (saved(np.save, arr=x), saved(np.savetxt, X=x)):
        np.testing.assert_array_equal(
            bop.read_graph(numbered, features=file).features.loc[["0", "1", "2"]], x
        )
    with pytest.raises(bop.InputError, match="feature file names no nodes"):
        bop.read_graph(b"source,target\na,b\nb,c\n", features=saved(np.save, arr=x))


def measurements():
    for load in (datasets.load_iris, datasets.load_wine, datasets.load_breast_cancer, datasets.load_digits):
        yield pytest.param(load(as_frame=True).frame.iloc[::2], id=load.__name__)
    x, y = datasets.make_moons(100, noise=0.1, random_state=0)
    yield pytest.param(pd.DataFrame({"x": x[:, 0], "y": x[:, 1], "label": y}), id="moons")
    marks = np.random.default_rng(0).integers(30, 100, (80, 4))
    yield pytest.param(
        pd.DataFrame(marks, columns=["maths", "art", "latin", "gym"]).assign(group=y[:80]), id="marks"
    )


@pytest.mark.parametrize("table", list(measurements()))
@pytest.mark.parametrize("index", [False, True])
def test_a_table_of_measurements_is_recognised_and_joined(table, index):
    file = table.to_csv(index=index).encode()
    with pytest.warns(bop.InputWarning, match="holds measurements and no edges"):
        assert len(bop.read_graph(file)) == len(table)
    graph, expected = bop.read_graph(file, neighbours=4), bop.neighbour_graph(table, 4, table.columns[-1])
    assert graph.fingerprint == expected.fingerprint
    assert graph.labels.tolist() == expected.labels.astype(str).tolist()


def test_a_table_without_a_header_is_recognised_too():
    table = datasets.load_iris(as_frame=True).frame.replace(
        {"target": {0: "setosa", 1: "versi", 2: "virgin"}}
    )
    with pytest.warns(bop.InputWarning, match="holds measurements"):
        graph = bop.read_graph(table.to_csv(index=False, header=False).encode())
    assert (len(graph), graph.features.shape[1], len(graph.classes)) == (150, 4, 3)


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("names", [int, "gene{}".format])
@pytest.mark.parametrize("scores", [2, 3, 9])
@pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")
def test_edges_with_many_numbers_stay_edges(header, names, scores):
    arcs = sparse.triu(bop.load_dataset("karate").adjacency, format="coo")
    table = pd.DataFrame({"left": map(names, arcs.row), "right": map(names, arcs.col)})
    table[[f"m{at}" for at in range(scores)]] = np.random.default_rng(0).random((78, scores))
    assert bop.read_graph(table.to_csv(index=False, header=header).encode()).edge_count == 78


def test_the_totals_of_a_matrix_are_no_node():
    rows = b",A,B,C,Sum\nA,0,1,2,3\nB,1,0,0,1\nC,2,0,0,2\nSum,3,1,2,6\n"
    for file in (rows, b",A,B,C\nA,0,1,2\nB,1,0,0\nC,2,0,0\nTotal,3,1,2\n"):
        assert bop.read_graph(file).adjacency.toarray().tolist() == [[0, 1, 2], [1, 0, 0], [2, 0, 0]]


@pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")
def test_whole_measurements_without_a_class_are_rows_and_the_last_is_no_class():
    random = np.random.default_rng(0)
    genes = pd.DataFrame(random.integers(1, 40, (30, 50))).add_prefix("G").add_prefix("S", axis=0)
    graph = bop.read_graph(genes.to_csv().encode())
    assert graph.features.shape == (30, 50) and not graph.classes
    people = pd.DataFrame(random.integers(20, 190, (40, 3)), columns=["height", "weight", "age"])
    assert bop.read_graph(
        people.assign(gender=list("mf" * 20)).to_csv(index=False).encode()
    ).features.shape == (40, 3)


@pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")
def test_a_target_with_many_values_is_an_end():
    rows = "".join(f"D{at % 13},P{at % 17},0.{at + 1},{at}.5,1.{at}\n" for at in range(60))
    assert len(bop.read_graph(f"drug,target,kd,ki,ic50\n{rows}".encode())) == 30


@pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")
def test_rows_that_point_at_their_parents_are_edges():
    rows = "".join(f"{at},{at // 2},0.{at},{at}.5,1.{at}\n" for at in range(1, 60))
    assert bop.read_graph(f"reach,downstream,slope,length,z\n{rows}".encode()).edge_count == 59
