"""Seeded properties: what is written reads back, and damage never gives anything but InputError."""

import csv
import gzip
import io
import random
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from bop import Graph, InputError
from bop.io.read import read_graph, read_labels
from bop.io.write import to_csv, to_graphml

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")  # Odd input raises doubts.

NAMES = [
    "007",
    "7",
    "NA",
    "null",
    "1e3",
    "Liège",
    "De Panne",
    "北京",
    "a,b",
    "x;y",
    "<b>&",
    "it's",
    "#tag",
    "%{x}",
]
HARDER = [
    "=1+1",
    "'=1+1",
    "+x",
    "-1",
    "-x",
    "@a",
    'say "hi"',
    "two\nlines",
    "# note",
    "node",
    "class",
    "a\tb",
    "//x",
]
JUNK = [
    b'"',
    b"\n",
    b",",
    b" ",
    b"[",
    b"]",
    b"{",
    b"<",
    b"-1",
    b"99999999999",
    b"\xff\xff\xff\x7f",
    b"\0",
    b"1e999",
]


def random_network(seed):
    """A ring with chords, so that no node is isolated."""
    draw = random.Random(seed)
    names = draw.sample(NAMES, draw.randint(3, len(NAMES)))
    graph = nx.cycle_graph(names, nx.DiGraph if seed % 2 else nx.Graph)
    graph.add_edges_from(draw.sample(names, 2) for _ in range(seed % 7))
    for *_, data in graph.edges(data=True):
        data["weight"] = draw.choice([1.0, 2.5, 1e-7, 0.3125, round(draw.random() * 100, 9)])
    return graph


def random_graph(seed):
    draw = np.random.default_rng(seed)
    names = draw.permutation(NAMES + HARDER)[: draw.integers(3, 25)].tolist()
    sources = draw.integers(len(names), size=30)
    targets = (sources + draw.integers(1, len(names), size=30)) % len(names)
    return Graph.from_arcs(
        names,
        sources,
        targets,
        draw.lognormal(0, 9, 30),
        costs=draw.random(30) + 0.1 if seed % 3 else None,
        directed=bool(seed % 2),
        labels={name: str(draw.choice(HARDER)) for name in names if draw.random() < 0.7},
        positions=draw.normal(size=(len(names), 2)),
    )


def damaged(data, draw):
    if data.startswith(b"PK") and draw.random() < 0.8:  # Damage inside, where no checksum notices it.
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
            victim = draw.choice(old.namelist())
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name), draw) if name == victim else old.read(name))
        return packed.getvalue()
    data = bytearray(data)
    for _ in range(draw.choice([1, 1, 2, 6])):
        at, junk = draw.randrange(len(data) + 1), draw.choice(JUNK)
        match draw.randrange(6):
            case 0:
                del data[at:]
            case 1:
                del data[at : at + draw.randint(1, 12)]
            case 2:
                data[at:at] = junk
            case 3:
                data[at : at + len(junk)] = junk
            case _:
                data[at : at + 1] = [draw.randrange(draw.choice([20, 128, 256]))]
    return bytes(data)


def assert_sound_or_refused(*files):
    try:
        graph = read_graph(*files)
    except InputError as error:
        assert "\n" not in str(error)
        assert str(error).endswith(".")
    else:
        assert np.isfinite(graph.adjacency.data).all()
        assert (graph.adjacency.data > 0).all()
        assert all(isinstance(node, str) and node for node in graph.nodes)


@pytest.mark.parametrize("seed", range(6))
def test_what_other_libraries_write_reads_back(writer, seed):
    kind, write, named = writer
    network = random_network(seed)
    says_nothing = kind in ("csv", "csv-decimal-comma", "tsv-utf-16", "xlsx", "edgelist")
    data = write(network)
    graph = read_graph(
        gzip.compress(data) if seed > 3 else data, directed=network.is_directed() if says_nothing else None
    )
    order = graph.locate(list(network) if named else [str(at + 1) for at in range(len(network))])
    assert (len(graph), graph.directed) == (len(network), network.is_directed())
    assert np.array_equal(graph.adjacency.toarray()[np.ix_(order, order)], nx.to_numpy_array(network))


@pytest.mark.parametrize("seed", range(25))
def test_graphml_export_reads_back(seed):
    graph = random_graph(seed)
    table = pd.DataFrame(
        {"node": graph.nodes, "source": "given", "betweenness": np.linspace(0, 1, len(graph))}
    )
    again = read_graph(to_graphml(graph, table[::-1]))
    assert list(again.nodes) == list(graph.nodes)
    assert again.fingerprint == graph.fingerprint
    assert again.labels.tolist() == graph.labels.tolist()
    assert np.array_equal(again.positions, graph.positions)


@pytest.mark.parametrize("seed", range(25))
def test_csv_export_reads_back_as_labels_and_holds_no_formula(seed):
    graph = random_graph(seed)
    table = graph.labels.reset_index()
    if seed % 2:
        table = table.assign(source="given", confidence=0.5, **{"score =1+1": 1 / 3}, betweenness=0.25)
    text = to_csv(table)
    assert read_labels(text.encode(), graph).tolist() == graph.labels.tolist()
    again = read_graph(to_graphml(graph.with_labels({})), text.encode())
    assert again.labels.dropna().to_dict() == graph.labels.dropna().to_dict()
    cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@")) and cell != "-1"]


def test_damaged_graph_file_gives_a_graph_or_input_error(writer):
    kind, write, _ = writer
    draw, data = random.Random(kind), write(random_network(4))
    for _ in range(25 if kind == "xlsx" else 60):
        assert_sound_or_refused(damaged(data, draw))


@pytest.mark.parametrize(
    "labels", [b"Id,Label,class\n1,a,x\n2,b,y\n3,c,x\n", b"1 5\n2 5\n3 6\n", b"x\ny\nx\n"]
)
def test_damaged_label_file_gives_a_graph_or_input_error(labels):
    draw = random.Random(labels)
    for _ in range(80):
        assert_sound_or_refused(b"0 1 0\n1 0 2\n0 2 0\n", damaged(labels, draw))
