"""Roles go by evidence: on other files of the kinds that tools write, and without doubts on clean ones."""

import io
import random

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from shared_data import external

import bop
from bop.io.read import ReadError, inspect_graph

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

CLUB = nx.karate_club_graph()
EDGES = nx.to_pandas_edgelist(CLUB).sample(frac=1, random_state=1).reset_index(drop=True)
U, V, W = EDGES["source"], EDGES["target"], EDGES["weight"]
ROWS, RANDOM = np.arange(len(EDGES)), np.random.default_rng(0)
SIDES = pd.Series(nx.get_node_attributes(CLUB, "club")).str.replace("Mr. ", "")
PLAIN = EDGES.to_csv(index=False).encode()
WORDS = [f"{a}{b}" for a in ("ka", "lo", "mi", "nu", "po", "ra") for b in ("x", "lek", "m", "nd", "ra", "t")]
A, B = (np.array(WORDS)[ends] for ends in (U, V))


def table(header=True, index=False, sep=",", **columns):
    return pd.DataFrame(columns).to_csv(header=header, index=index, sep=sep).encode()


def saved(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def assert_is_the_club(graph, weights, names=None):
    order = graph.locate((names or [str(node) for node in CLUB])[:34])
    expected = nx.to_numpy_array(CLUB, weight=None if weights is None else "weight")
    expected = np.divide(1, expected, where=expected > 0, out=expected) if weights == "inverse" else expected
    assert len(graph) == 34 and (graph.adjacency.toarray()[np.ix_(order, order)] == expected).all()


SURE = {
    "sorted by R": (EDGES.sort_values("weight").to_csv(sep=" ", index_label=False).encode(), "w"),
    "pandas index": (EDGES.set_axis(["p", "q", "n"], axis=1).sort_values("n").to_csv().encode(), "w"),
    "pandas index twice": (table(index=True, **{"Unnamed: 0": ROWS * 3, "p": U, "q": V, "n": W}), "w"),
    "pandas numbers": (table(**{"0": U, "1": V, "2": W * 1.0}), "w"),
    "unix time first": (table(False, t=1_600_000_000 + ROWS * 7, u=U, v=V), None),
    "date between": (table(p=U, when=["03/05/2021", "04/05/2021"] * 39, q=V, n=W), "w"),
    "dates named like ends": (table(start=["2020-01-01"] * 78, end=["2021-01-01"] * 78, p=U, q=V), None),
    "edge id": (table(edge_id=ROWS + 1, p=U, q=V, n=W), "w"),
    "text id": (table(id=[f"e{row}" for row in ROWS], p=U, q=V, n=W), "w"),
    "relation between": (table(False, u=U, r=["likes", "knows"] * 39, v=V), None),
    "relation first": (table(kind=["likes", "knows"] * 39, p=U, q=V), None),
    "header behind a mark": (b"# made by hand\n# " + table(sep="\t", year=[2020] * 78, p=U, q=V, n=W), "w"),
    "counts": (b"34 78\n" + table(False, sep=" ", u=U, v=V, w=W), "w"),
    "counts of a matrix": (b"34 34 78\n" + table(False, sep=" ", u=U, v=V, w=W), "w"),
    "floats": (table(source=U * 1.0, target=V), None),
    "score among others": (table(a=U, b=V, pvalue=RANDOM.random(78), SUID=ROWS + 90, overall_score=W), "w"),
    "milliseconds": (table(False, u=U, v=V, t=RANDOM.integers(1.3e12, 1.4e12, 78), w=W), "w"),
    "length": (table(source=U, target=V, length_km=W), "inverse"),
    "adjacency lists": (saved(lambda stream: nx.write_adjlist(CLUB, stream)), None),
    "lists with colons": ("".join(f"{u}: {' '.join(map(str, CLUB[u]))}\n" for u in CLUB).encode(), None),
    "sif": ("".join(f"{u} pp {' '.join(map(str, CLUB[u]))}\n" for u in CLUB).encode(), None),
    "edge_index": (
        saved(lambda s: np.savez(s, edge_index=[U, V], edge_weight=W, x=np.eye(34), y=U[:34] % 2)),
        "w",
    ),
    "src and dst": (saved(lambda stream: np.savez(stream, src=U, dst=V)), None),
    "weighted array": (saved(lambda stream: np.save(stream, EDGES.to_numpy(dtype=float))), "w"),
    "edges in Matlab": (saved(lambda stream: scipy.io.savemat(stream, {"edges": EDGES.to_numpy()})), "w"),
}


@pytest.mark.parametrize("name", SURE)
def test_edges_that_are_beyond_doubt(name):
    graph = bop.read_graph(SURE[name][0])
    assert_is_the_club(graph, SURE[name][1])
    assert graph.warnings == []


DOUBTED = {
    "clock first": (table(False, sep="\t", t=31220 + ROWS // 3 * 20, u=U, v=V), None, "weight"),
    "contacts": (
        table(False, t=31220 + ROWS * 20, u=U, v=V, a=SIDES[U].values, b=SIDES[V].values),
        None,
        "weight",
    ),
    "unfamiliar header": (table(predator=A, prey=B), None, "header"),
    "two measures": (table(source=A, target=B, calls=W, texts=W * 3 + 1), "w", "weight"),
    "years": (table(False, u=A, v=B, y=RANDOM.integers(1990, 2020, 78)), None, "weight"),
    "row numbers without a header": (table(False, index=True, u=U, v=V), None, None),
}


@pytest.mark.parametrize("name", DOUBTED)
def test_a_doubt_names_the_keyword_that_settles_it_either_way(name):
    data, weights, keyword = DOUBTED[name]
    reading = inspect_graph(data)
    assert_is_the_club(reading.graph, weights, WORDS if "kax" in reading.graph.nodes else None)
    assert keyword is None or [f"{keyword}=" in each for each in reading.graph.warnings] == [True]
    for doubt in reading.doubts:
        confirmed, other = bop.read_graph(data, **doubt.taken), bop.read_graph(data, **doubt.other)
        assert (
            confirmed.warnings == []
            and confirmed.fingerprint == reading.graph.fingerprint != other.fingerprint
        )


NODES, SPLIT = np.arange(34), ["train", "test", "val", "test"] * 8 + ["test"] * 2
BITS = {f"f{at}": RANDOM.integers(2, size=34) for at in range(12)}
CODES = (SIDES == "Hi") * 2 + 1
LABELS = {
    "after features": (table(False, sep="\t", n=NODES, **BITS, c=SIDES), SIDES),
    "numbered, after features": (table(False, n=NODES, **BITS, c=CODES), CODES),
    "after a split and a mask": (table(id=NODES, partition=SPLIT, is_train=NODES < 9, side=SIDES), SIDES),
    "after a constant and an age": (table(id=NODES, study="A", age=20 + NODES % 5, side=SIDES), SIDES),
    "one-hot with a stem": (pd.get_dummies(pd.DataFrame({"id": NODES, "c": SIDES})).to_csv().encode(), SIDES),
    "sorted by pandas": (
        pd.DataFrame({"who": NODES, "c": SIDES})
        .sample(frac=1, random_state=0)
        .reset_index(drop=True)
        .to_csv()
        .encode(),
        SIDES,
    ),
    "R's row names": (
        SIDES.to_frame("side").assign(age=30).to_csv(sep=" ", index_label=False).encode(),
        SIDES,
    ),
    "a Series": (SIDES.to_csv().encode(), SIDES),
    "floats": (table(node=NODES * 1.0, c=SIDES), SIDES),
    "an array": (saved(lambda stream: np.save(stream, CODES.to_numpy())), CODES),
    "among arrays": (saved(lambda stream: np.savez(stream, train_mask=NODES < 9, y=CODES)), CODES),
}


@pytest.mark.parametrize("name", LABELS)
def test_classes_that_are_beyond_doubt(name):
    graph = bop.read_graph(PLAIN, LABELS[name][0])
    assert graph.labels[NODES.astype(str)].tolist() == LABELS[name][1].astype(str).tolist()
    assert graph.warnings == [] and len(graph) == 34


@pytest.mark.parametrize(
    ("edges", "labels", "word"),
    [
        (PLAIN, table(id=NODES, a=SIDES, b=["x", "y"] * 17), "class_attribute='b'"),
        (PLAIN, table(id=NODES, split=SPLIT), "split"),
        (PLAIN, table(id=NODES, **BITS), "features"),
        (PLAIN, table(id=NODES, c=["a", "b", "a;b", "b"] * 8 + ["a"] * 2), "several"),
        (PLAIN, table(id=NODES, class_a=NODES < 20, class_b=NODES > 15), "several"),
        (PLAIN, b"0\ta\n1\ta\tb\n2\tb\n", "several"),
        (PLAIN, b"one 0 1 2 3 4\ntwo 4 5 6 7\n", "several"),
        (PLAIN, b"node,class\n0,a\n1,#N/A\n2,b\n", "#N/A"),
        (PLAIN, b"node,class\n0,a\n1,A\n2,b\n", "look alike"),
        (PLAIN, b"node,class\n1,a\n9,a\n34,b\n", "label_offset=-1"),
        (PLAIN, table(id=[f"{node:02}" for node in range(12)], c=["a", "b"] * 6), "only 2 of its 12"),
        (b"source,target\na,b\n#N/A,b\n", None, "Line 3: the source is #N/A"),
        (b"source,target,n\na,b,1\nb,c,#DIV/0!\n", None, "#DIV/0!"),
        (table(False, **{str(at): abs(NODES[:9] - at) for at in range(9)}), None, "weights_are_costs=True"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_wrong_or_unsure_is_said(edges, labels, word):
    try:
        said = " ".join(bop.read_graph(edges, labels).warnings)
    except ReadError as error:
        said = str(error)
    assert word in said


@pytest.mark.parametrize(("first_node", "first_label"), [(0, 1), (1, 0)])
def test_labels_that_count_from_another_number(first_node, first_label):
    files = table(a=U + first_node, b=V + first_node), table(id=NODES + first_label, c=SIDES)
    graph = bop.read_graph(*files)
    assert graph.labels[(NODES + first_node).astype(str)].tolist() == SIDES.tolist()
    assert "label_offset=0" in graph.warnings[0] and len(bop.read_graph(*files, label_offset=0)) == 35


def test_a_formula_that_was_computed_is_a_value_and_one_that_was_not_is_said():
    book = openpyxl.Workbook()
    for row in (("source", "target", "note"), ("a", "b", "=1+1"), ("b", "c", "x")):
        book.active.append(row)
    assert "1 formula with no stored value, from C2" in bop.read_graph(saved(book.save)).warnings[0]


@pytest.mark.parametrize("seed", range(150))
def test_clean_files_get_no_warning(seed):
    draw = random.Random(seed)
    size = draw.choice([6, 12, 30])
    network = draw.choice(
        [
            nx.cycle_graph(size),
            nx.star_graph(size),
            nx.wheel_graph(size),
            CLUB,
            nx.random_labeled_tree(size, seed=seed),
        ]
    )
    name = draw.choice([str, lambda node: str(node + 1), lambda node: f"n{node}", WORDS.__getitem__])
    weight = draw.choice([None, lambda: draw.randint(1, 9), lambda: round(draw.uniform(0.1, 2), 2)])
    rows = [[name(u), name(v), *([weight()] if weight else [])] for u, v in network.edges]
    header = draw.choice([False, ["source", "target", "weight"], ["node1", "node2", "count"]])
    mark = draw.choice(",\t; ")
    edges = pd.DataFrame(rows).to_csv(index=False, sep=mark, header=header and header[: len(rows[0])])
    classes = draw.choice([["0", "1", "2"], ["1", "2"], ["red", "blue"]])
    known = {name(node): classes[node % len(classes)] for node in network if node < 3 or draw.random() < 0.7}
    labels = pd.Series(known).reset_index().to_csv(index=False, sep=mark, header=header and ["node", "class"])
    graph = bop.read_graph(edges.encode(), labels.encode())
    assert graph.warnings == [] and graph.labels.dropna().to_dict() == known and graph.edge_count == len(rows)
    assert all(graph.adjacency[tuple(graph.locate(row[:2]))] == [*row, 1][2] for row in rows)


@pytest.mark.parametrize(
    ("name", "labels", "sizes"),
    [
        ("cornell.cites", "cornell.content", (195, 5)),
        ("texas.npz", None, (183, 5)),
        ("mycornellA100Xsym.mat", None, (183, 4)),
        ("myfacebookA100X107.mat", None, (1045, 2)),
    ],
)
def test_benchmark_files(name, labels, sizes):
    graph = bop.read_graph(external(f"features/{name}"), labels and external(f"features/{labels}"))
    assert (len(graph), len(graph.classes)) == sizes and graph.warnings == []


@pytest.mark.parametrize("theta", [0.01, 100])
def test_an_export_gives_back_what_was_known_and_opens_in_igraph(theta, tmp_path):
    books = bop.load_dataset("polbooks")
    result = bop.classify(books, bop.reveal(books, 0.1), theta=theta)
    predictions = result.table(bop.betweenness(books, theta))
    (tmp_path / "out.graphml").write_bytes(export := bop.to_graphml(books, predictions))
    for graph in (bop.read_graph(export), bop.read_graph(export, bop.to_csv(predictions).encode())):
        assert graph.labels.equals(books.labels) and "only the labels that were known" in " ".join(
            graph.notes
        )
    assert bop.read_graph(export, class_attribute="class").labels.equals(result.labels)
    with (tmp_path / "out.graphml").open() as file:
        nodes = igraph.Graph.Read_GraphML(file).vs
    assert (nodes["class"], nodes["known class"]) == (result.labels.tolist(), books.labels.tolist())
    assert 700 < max(nodes["x"]) - min(nodes["x"]) < 1500


def test_too_many_edges_are_refused_before_the_cells_are_read(monkeypatch):
    monkeypatch.setattr("bop.support.limits.MAX_EDGES", 78)
    twice = table(source=[*U, *V], target=[*V, *U])
    assert bop.read_graph(twice).edge_count == 78
    monkeypatch.delattr("bop.io.detect.read_delimited")
    with pytest.raises(ReadError, match="156 edges; the limit is 78"):
        bop.read_graph(twice, directed=True)


@pytest.mark.parametrize(("ids", "are_counters"), [("n0 n1 n2", True), ("0 1 2", True), ("p53 n1 n2", False)])
def test_names_replace_only_ids_that_merely_count_the_nodes(ids, are_counters):
    path, names = nx.path_graph(ids.split()), ["ash", "bay", "elm"]
    nx.set_node_attributes(path, dict(zip(path, names, strict=True)), "name")
    graph = bop.read_graph(saved(lambda stream: nx.write_graphml(path, stream)))
    assert list(graph.nodes) == (names if are_counters else ids.split())


@pytest.mark.parametrize(("heading", "is_offered"), [("band", True), ("size", False)])
def test_a_few_repeated_numbers_are_offered_as_classes_unless_their_heading_says_no(heading, is_offered):
    ring = nx.cycle_graph(30)
    nx.set_node_attributes(ring, {node: 1.5 + node % 3 for node in ring}, heading)
    reading = inspect_graph(saved(lambda stream: nx.write_graphml(ring, stream)))
    assert (heading in reading.class_candidates) == is_offered
