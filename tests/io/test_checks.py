"""The finished graph is checked, and values from Python land on the right nodes."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform
from sklearn.datasets import load_digits, load_iris, load_wine
from sklearn.metrics.pairwise import cosine_similarity, rbf_kernel
from sklearn.preprocessing import scale

import bop
from bop import InputError, InputWarning
from bop.io.read import inspect_graph

BOOKS = bop.load_dataset("polbooks")
EDGES = pd.DataFrame(np.transpose(sparse.triu(BOOKS.adjacency).nonzero()), columns=["source", "target"])
POINTS = {"iris": load_iris().data, "wine": scale(load_wine().data), "digits": load_digits().data[:200]}


def csv(table, **options):
    return table.to_csv(index=False, **options).encode()


def the_doubt(*files, **options):
    with pytest.warns(InputWarning):
        (doubt,) = inspect_graph(*files, **options).doubts
    return doubt


def test_a_guessed_weight_that_deletes_many_edges():
    table = EDGES.assign(retweets=np.random.default_rng(0).poisson(1, len(EDGES)))
    doubt = the_doubt(csv(table))
    assert f"{(table['retweets'] == 0).sum()} of 441 edges" in doubt.text
    assert bop.read_graph(csv(table), **doubt.other).edge_count == 441
    assert bop.read_graph(csv(table), **doubt.taken).edge_count == (table["retweets"] > 0).sum()
    for data in (
        table,
        nx.from_pandas_edgelist(table.rename(columns={"retweets": "weight"}), edge_attr=True),
    ):
        with pytest.warns(InputWarning, match="zeros delete"):
            bop.as_graph(data)
        assert bop.as_graph(data, weight=False).edge_count == 441


def test_zeros_are_quiet_where_they_are_few_or_every_pair_is_listed():
    few = EDGES.assign(weight=np.arange(len(EDGES)) % 50)
    pairs = pd.DataFrame(BOOKS.adjacency.toarray()).stack().rename_axis(["source", "target"])
    assert bop.read_graph(csv(few)).warnings == []
    assert bop.read_graph(csv(pairs.rename("weight").reset_index())).edge_count == 441


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"type": "book"}, "same class"),
        ({"group": np.arange(105) // 2}, "one or two nodes"),
        (
            {name: np.random.default_rng(at).integers(1, 6, 105) for at, name in enumerate("pqrstuvw")},
            "position",
        ),
    ],
)
def test_a_doubtful_guess_of_the_class(columns, words):
    nodes = csv(pd.DataFrame({"id": range(105), **columns}))
    doubt = the_doubt(csv(EDGES), nodes)
    assert words in doubt.text and bop.read_graph(csv(EDGES), nodes, **doubt.taken).warnings == []


def test_a_doubtful_class_on_a_networkx_graph():
    graph = nx.path_graph(9)
    nx.set_node_attributes(graph, "Person", "label")
    with pytest.warns(InputWarning, match="same class"):
        bop.as_graph(graph)
    assert bop.as_graph(graph, labels="label").warnings == []


def test_one_label_of_each_class_is_quiet():
    labels = pd.DataFrame({"node": range(0, 100, 8), "class": list("abcdefghijklm")})
    assert bop.read_graph(csv(EDGES), csv(labels)).warnings == []


def test_labels_and_features_that_match_few_nodes():
    names = [str(at) if at < 10 else f"book {at}" for at in range(105)]
    table = pd.DataFrame({"node": names, "class": BOOKS.labels.to_numpy()})
    assert "only 10 of its 105" in the_doubt(csv(EDGES), csv(table)).text
    graph = bop.read_graph(csv(EDGES))
    with pytest.warns(InputWarning, match="10 of its 105"):
        bop.read_labels(csv(table), graph)
    with pytest.warns(InputWarning, match="Only 10 of 105 nodes"):
        graph.with_features(pd.DataFrame({"x": np.arange(105.0)}, names))


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cosine", "cityblock"])
@pytest.mark.parametrize("name", POINTS)
def test_distances_are_doubted(name, metric):
    table = squareform(pdist(POINTS[name], metric))
    with pytest.warns(InputWarning, match="look like distances"):
        bop.as_graph(table)
    assert the_doubt(csv(pd.DataFrame(table + (table == 0) - np.eye(len(table))), header=False)).other == {
        "weights_are_costs": True
    }


@pytest.mark.parametrize("name", POINTS)
def test_affinities_are_not(name):
    points, draw = POINTS[name], np.random.default_rng(0)
    sizes, noise = draw.lognormal(0, 1.5, 60), draw.random((30, 30))
    apart = squareform(pdist(points))
    kernels = [rbf_kernel(points, gamma=gamma / points.var() / points.shape[1]) for gamma in (0.01, 1, 20)]
    for table in (
        *kernels,
        abs(cosine_similarity(points)),
        1 / (1 + apart),
        apart.max() - apart,
        np.outer(sizes, sizes),
        noise + noise.T,
    ):
        assert bop.as_graph(table).warnings == []


def test_tuning_that_gets_nothing_right_does_not_blame_too_few_labels():
    graph = nx.complete_bipartite_graph(8, 8)
    notes = bop.classify(graph, {at: at < 8 for at in range(1, 15)}, "RWWR").notes
    assert "right" in notes[0] and "too few" not in notes[0]


WINE = bop.load_dataset("wine")


@pytest.mark.parametrize("column", ["id", "node", "Node_ID", "bottle"])
@pytest.mark.parametrize("renumbered", [True, False])
def test_a_column_of_names_matches_features_to_nodes(column, renumbered):
    graph = bop.as_graph(WINE.adjacency) if column != "bottle" else WINE.with_features(None)
    table = (
        WINE.features.reset_index(drop=True).assign(**{column: graph.nodes}).sample(frac=1, random_state=0)
    )
    found = bop.as_graph(graph, features=table.reset_index(drop=True) if renumbered else table).features
    pd.testing.assert_frame_equal(found.reset_index(drop=True), WINE.features.reset_index(drop=True))


def test_arrays_on_nodes_that_are_out_of_order():
    graph = nx.Graph([(2, 0), (0, 3), (3, 1)])
    with pytest.warns(InputWarning, match="starts 2, 0, 3, 1"):
        assert bop.as_graph(graph, features=np.arange(4.0)).features[0].to_dict() == {2: 0, 0: 1, 3: 2, 1: 3}
    with pytest.warns(InputWarning, match="labels to the nodes in the graph's own order"):
        assert bop.classify(graph, [5, -1, -1, 6]).labels[2] == 5
    by_node = bop.as_graph(graph, features=pd.DataFrame({"x": np.arange(4.0)}), labels={2: 5, 1: 6})
    assert by_node.features["x"].to_dict() == {2: 2, 0: 0, 3: 3, 1: 1}


@pytest.mark.parametrize("form", [np.array, list, tuple, lambda row: sparse.csr_array([row])])
def test_an_attribute_that_holds_a_vector_is_expanded(form):
    graph, rows = nx.path_graph(5), np.arange(15.0).reshape(5, 3)
    nx.set_node_attributes(graph, {at: {"x": form(rows[at]), "age": at} for at in range(4)})
    for asked in (True, ["x", "age"], "x"):
        table = bop.as_graph(graph, features=asked).features
        np.testing.assert_array_equal(table[["x[0]", "x[1]", "x[2]"]], [*rows[:4], [np.nan] * 3])
    graph.nodes[4]["x"] = [1, 2]
    with pytest.raises(InputError, match="different lengths"):
        bop.as_graph(graph, features=True)


def test_a_papers_method_says_that_it_leaves_features_unused():
    labels = bop.reveal(WINE, 0.1)
    assert "RL does not use the graph's 13 features; BoP+ does." in bop.classify(WINE, labels, "RL").notes
    assert not any("does not use" in note for note in bop.classify(WINE, labels, "BoP+").notes)


def test_other_arrays_are_told_what_to_call():
    edge_index, bought = EDGES.to_numpy().T, sparse.random_array((30, 8), density=0.3, rng=0)
    with pytest.raises(InputError, match="edge_index") as refusal:
        bop.as_graph(edge_index)
    call = str(refusal.value).partition("give ")[2].removesuffix(".")
    assert eval(call, {"bop": bop, "pd": pd, "array": edge_index}).edge_count == 441
    for data in (POINTS["iris"], bought):
        with pytest.raises(InputError, match=r"bop\.neighbour_graph.*from_biadjacency_matrix"):
            bop.classify(data, {0: 1})
    with pytest.raises(InputError, match=r"correlations.*np\.clip"):
        bop.as_graph(np.corrcoef(POINTS["wine"]))


def test_a_mark_for_missing_among_a_graphs_features():
    table = WINE.features.astype(float)
    table.iloc[3, 0] = -9999
    with pytest.warns(InputWarning, match="-9999"):
        assert len(WINE.with_features(table).warnings) == 1


def test_a_file_of_measurements_with_units_and_a_mark_for_missing():
    table = pd.DataFrame(POINTS["iris"], columns=list("abcd")) + np.arange(150)[:, None] / 1e4
    typed = table.assign(a=table["a"].map("{} kg".format))
    graphs = [bop.read_graph(csv(each), table="rows") for each in (typed, table)]
    assert graphs[0].fingerprint == graphs[1].fingerprint
    table.iloc[5, 1] = -9999
    assert "-9999" in the_doubt(csv(table), table="rows").text


ORDER = np.random.default_rng(0).permutation(12)


@pytest.mark.parametrize(
    ("column", "first", "step"),
    [("user_id", 0, 1), ("userId", 1, 1), ("node_idx", 0, 1), ("Unnamed: 0", 0, 1), ("paper", 100, 7)],
)
def test_numbered_nodes_are_found_under_any_name_for_ids(column, first, step):
    table = pd.DataFrame({column: first + step * ORDER, "size": ORDER / 2})
    graph = bop.as_graph(nx.path_graph(range(first, first + 12 * step, step)), features=table)
    assert graph.features.to_dict("list") == {"size": [at / 2 for at in range(12)]} and not graph.warnings


@pytest.mark.parametrize(
    ("first", "table", "said"),
    [
        (0, pd.DataFrame({"rank": ORDER}), r"'rank' holds the nodes in another order.*set_index"),
        (0, pd.DataFrame({"id": ORDER + 500}), "by position, but 'id' has 50"),
        (0, pd.DataFrame({"id": ORDER + 1}), "count from 1 and the nodes from 0"),
        (1, pd.DataFrame(index=ORDER), "count from 0 and the nodes from 1"),
    ],
)
def test_rows_that_may_belong_to_other_nodes(first, table, said):
    with pytest.warns(InputWarning, match=said):
        graph = bop.as_graph(nx.path_graph(range(first, first + 12)), features=table.assign(size=ORDER / 2))
    assert [doubt.kind.name for doubt in graph.doubts] == ["NODE_ORDER"]


def test_row_numbers_from_a_csv_file_do_not_shift_the_rows():
    table = pd.DataFrame({"Unnamed: 0": range(12), "size": ORDER / 2})
    graph = bop.as_graph(nx.path_graph(range(1, 13)), features=table)
    assert graph.features["size"].tolist() == table["size"].tolist() and not graph.warnings


def test_arrays_beside_a_table_of_named_edges():
    edges = pd.DataFrame({"source": ["c", "a"], "target": ["a", "b"]})
    with pytest.warns(InputWarning, match="labels and the features.*first name them: 'c', 'a', 'b'"):
        bop.as_graph(edges, labels=[0, -1, 1], features=np.arange(3.0))
    assert not bop.as_graph(edges, labels={"a": 0}).warnings


@pytest.mark.parametrize(
    ("array", "said"),
    [
        (np.array([[0.0, 1, 2], [1, 2, 0]]), "edge_index"),
        (np.corrcoef(POINTS["wine"]) - np.eye(len(POINTS["wine"])), "correlations"),
        (np.random.default_rng(0).normal(size=(9, 9)), "neighbour_graph"),
    ],
)
def test_their_other_forms_are_told_too(array, said):
    with pytest.raises(InputError, match=said):
        bop.as_graph(array)
