"""Every entry of the reference values, which were computed in high precision."""

import json
from functools import cache
from pathlib import Path

import hopeless
import numpy as np
import pytest
from scipy.io import loadmat
from shared_data import external

import bop

CASES = {
    path.stem: json.loads(path.read_text())
    for path in sorted(Path(__file__).with_name("reference").glob("*.json"))
}


@cache
def graph_of(name):
    case = CASES[name]
    if "file" in case:
        matrix = loadmat(external(f"paper/{Path(case['file']).name}"))["Docr"]
        return bop.as_graph(matrix, labels={int(node): label for node, label in case["labels"].items()})
    place = {node: i for i, node in enumerate(case["nodes"])}
    sources, targets, weights = zip(*((place[u], place[v], w) for u, v, w in case["edges"]), strict=True)
    return bop.Graph.from_arcs(
        case["nodes"], sources, targets, weights, directed=case["directed"], labels=case["labels"]
    )


def entries(kind):
    return [
        pytest.param(
            name, entry, id=f"{name}-{entry.get('method', '')}{entry.get('theta', entry.get('parameters'))}"
        )
        for name, case in CASES.items()
        for entry in case.get(kind, [])
    ]


@hopeless.STRANDED
@pytest.mark.parametrize(("name", "entry"), entries("bop"))
def test_bag_of_paths(name, entry):
    graph, theta = graph_of(name), entry["theta"]
    result = bop.classify(graph, theta=theta)
    assert result.classes == CASES[name]["classes"]
    np.testing.assert_allclose(result.scores, entry["scores"], rtol=1e-6, atol=1e-250)
    for label, acceptable in zip(result.labels, entry["predicted"], strict=True):
        assert label == (acceptable[0] if len(acceptable) == 1 else None) or label in acceptable
        assert (label is None) == (not acceptable)
    np.testing.assert_allclose(bop.betweenness(graph, theta), entry["betweenness"], rtol=1e-6, atol=1e-9)
    sources, targets = (graph.nodes[graph.labels == label] for label in result.classes[:2])
    between = bop.group_betweenness(graph, sources, targets, theta)
    np.testing.assert_allclose(between, entry["group_betweenness"], rtol=1e-6, atol=1e-250)


@hopeless.LOPSIDED
@hopeless.STRANDED
@pytest.mark.parametrize("exact", [True, False], ids=["exact", "sparse"])
@pytest.mark.parametrize(("name", "entry"), entries("baselines"))
def test_baselines(name, entry, exact):
    graph = graph_of(name)
    result = bop.classify(graph, method=entry["method"], exact=exact, **entry["parameters"])
    hidden = graph.labels.isna().to_numpy()
    floor = 1e-12 if entry["method"] in ("HF", "DW1", "DW2") else 1e-250
    np.testing.assert_allclose(
        result.scores[hidden], np.array(entry["scores"])[hidden], rtol=1e-6, atol=floor
    )
