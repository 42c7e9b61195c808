"""Programs written for 1.0.0 keep working, and the files that it saved keep opening."""

import importlib
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from apps import opened, said

import bop
from bop.catalogue.datasets import HOME
from bop.cli import main

SAVED = Path(__file__).with_name("1.0.0")
KARATE = bop.load_dataset("karate")


def test_paths_that_the_manual_named_can_be_imported():
    code = "import bop; bop.io.read.inspect_graph, bop.io.read.ReadError, bop.io.write.to_csv"
    subprocess.run([sys.executable, "-c", code], cwd=HOME, check=True)
    for module, name in {
        "cli": "main",
        "commands": "run",
        "graph": "Graph",
        "evaluation.batch": "FORMAT",
        "evaluation.classify": "classify",
        "evaluation.result": "Result",
        "classifiers.harmonic": "score",
        "classifiers.registry": "METHODS",
        "io.catalogue": "load_dataset",
        "io.matrix_market": "read_matrix_market",
        "io.write": "to_graphml",
        "paths.sums": "Sums",
        "linalg.system": "System",
        "linalg.inverse": "invert",
        "linalg.log_product": "log_product",
    }.items():
        assert hasattr(importlib.import_module(f"bop.{module}"), name)


def test_the_manuals_python_example():
    graph = bop.load_dataset("football")
    known = bop.reveal(graph, 0.3)
    result = bop.classify(graph, known, theta=0.1)
    assert result.accuracy(graph.labels) == pytest.approx(0.9125)
    assert result.confidence.iloc[1] == pytest.approx(0.545562567)
    assert bop.betweenness(graph, theta=0.1).idxmax() == "BrighamYoung"
    assert bop.explain(graph, "Texas", known, theta=0.1).contributions["share"].sum() == pytest.approx(1)
    summary = bop.summarise(bop.evaluate(graph, rates=[0.5], runs=1, methods=["BoP", "RL"]))
    # That release gave BoP 0.901, with a wrong scale for a class that tuning leaves with one label.
    assert summary["accuracy"].tolist() == pytest.approx([0.894638912, 0.883778509])


def test_networkx_graphs_matrices_and_tables_are_graphs():
    path = nx.path_graph(4)
    path.add_node(4)
    forms = path, nx.to_numpy_array(path), nx.to_scipy_sparse_array(path), nx.to_pandas_adjacency(path)
    for form in forms:
        assert bop.classify(form, {0: 7, 3: 9}, theta=1).labels.tolist() == [7, 7, 9, 9, None]


def test_saved_labels_give_the_saved_predictions():
    labels = bop.read_labels(SAVED / "labels.csv", KARATE)
    assert labels.count() == 10
    saved = pd.read_csv(SAVED / "predictions.csv", dtype={"node": str})
    table = bop.classify(KARATE, labels, theta=0.1).table(bop.betweenness(KARATE, 0.1))
    pd.testing.assert_frame_equal(table.iloc[:, : saved.shape[1]], saved, check_dtype=False, rtol=1e-10)


def test_saved_predictions_open_whole():
    saved = pd.read_csv(SAVED / "predictions.csv")["class"].tolist()
    assert bop.read_labels(SAVED / "predictions.csv", KARATE, class_attribute="class").tolist() == saved
    graph = bop.read_graph(SAVED / "predictions.graphml", class_attribute="class")
    assert graph.labels.tolist() == saved and graph.fingerprint == KARATE.fingerprint
    np.testing.assert_array_equal(graph.positions, KARATE.positions)


def test_saved_runs_are_reported(tmp_path):
    assert main(["report", str(SAVED / "runs.csv"), "-o", str(tmp_path / "out.csv")]) == 0
    means = pd.read_csv(SAVED / "runs.csv").groupby("method", sort=False)["accuracy"].mean()
    assert pd.read_csv(tmp_path / "out.csv")["accuracy"].tolist() == pytest.approx(means.tolist())


def test_a_saved_journal_resumes_to_the_saved_runs(tmp_path, capsys):
    shutil.copy(SAVED / "runs.csv.partial", tmp_path)
    assert (
        main(["evaluate", "karate", "--rates", "0.3", "--runs", "2", "-o", str(tmp_path / "runs.csv")]) == 0
    )
    assert "Resuming with 1 of 2" in capsys.readouterr().err
    assert (tmp_path / "runs.csv").read_bytes() == (SAVED / "runs.csv").read_bytes()


def test_a_link_with_labels_shows_them():
    app = opened(graph="karate", theta=1, rate=30, seed=2, node="3", labels='{"3":"mine","1":null}')
    assert "Revealed as <b>mine</b>" in said(app) and not app.warning


def test_saved_predictions_are_not_taken_for_the_truth():
    given = bop.read_labels(SAVED / "labels.csv", KARATE)
    assert bop.read_labels(SAVED / "predictions.csv", KARATE).equals(given)
    assert bop.read_graph(SAVED / "predictions.graphml").labels.equals(given)
