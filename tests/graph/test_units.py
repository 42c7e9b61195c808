"""The unit of the costs, and the defaults that follow it."""

import io
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn import datasets
from sklearn.metrics.pairwise import rbf_kernel
from sklearn.preprocessing import scale

import bop
from bop.cli import main
from bop.graph.units import lambda_decades, theta_decades

PLAIN = nx.to_numpy_array(nx.karate_club_graph(), weight=None)
MEASURES = {
    "betweenness": bop.betweenness,
    "criticality": bop.criticality,
    "group": partial(bop.group_betweenness, sources=[0], targets=[33]),
    "probabilities": bop.path_probabilities,
    "fundamental": bop.fundamental_matrix,
    "steps": bop.step_weights,
    "paths": lambda graph, **theta: bop.sample_paths(graph, 0, 33, **theta)["probability"],
    "explain": lambda graph, **theta: (
        bop.explain(graph, 8, {0: "a", 1: "a", 32: "b", 33: "b"}, **theta).shares
    ),
}


@pytest.mark.parametrize("power", [-7, 0, 5])
def test_arcs_that_no_walk_takes_do_not_set_the_unit(power):
    graph = bop.as_graph((PLAIN + 1e-30 * (1 - np.eye(34))) * 10.0**power)
    assert (theta_decades(graph), lambda_decades(graph)) == (power, -power)


def test_one_heavy_edge_does_not_set_the_unit():
    weights = PLAIN.copy()
    weights[0, 1] = weights[1, 0] = 1e12
    assert theta_decades(bop.as_graph(weights)) == 0


def test_own_costs_are_judged_on_the_arcs_that_the_weights_favour():
    graph = bop.as_graph(PLAIN + 1e-30 * (1 - np.eye(34)), costs=np.where(PLAIN, 1e4, 1))
    assert (theta_decades(graph), lambda_decades(graph)) == (-4, 0)


@pytest.mark.parametrize(("name", "prepare", "gamma"), [("wine", scale, 1), ("iris", np.array, 20)])
def test_tuning_works_on_a_dense_gaussian_kernel(name, prepare, gamma):
    table, classes = getattr(datasets, f"load_{name}")(return_X_y=True)
    graph = bop.as_graph(rbf_kernel(prepare(table), gamma=gamma), labels=classes)
    assert bop.classify(graph, bop.reveal(graph, 0.2), "RL").accuracy(classes) > 0.85


@pytest.mark.parametrize("measure", MEASURES.values(), ids=MEASURES)
def test_the_default_theta_follows_the_unit_and_a_given_one_does_not(measure):
    np.testing.assert_allclose(measure(PLAIN / 100), measure(PLAIN, theta=0.1), rtol=1e-6)
    for theta in (0.01, 0.1):
        np.testing.assert_allclose(
            measure(PLAIN / 100, theta=theta), measure(PLAIN, theta=100 * theta), rtol=1e-6
        )


@pytest.mark.parametrize("command", ["betweenness", "criticality"])
@pytest.mark.parametrize(("flags", "used", "on_plain"), [([], "0.001", 0.1), (["--theta", "0.1"], "0.1", 10)])
def test_so_does_that_of_the_commands(command, flags, used, on_plain, tmp_path, capsys):
    np.save(tmp_path / "faint.npy", PLAIN / 100)
    main([command, str(tmp_path / "faint.npy"), *flags])
    table, said = capsys.readouterr()
    expected = MEASURES[command](PLAIN, theta=on_plain)
    np.testing.assert_allclose(pd.read_csv(io.StringIO(table))[command], expected, rtol=1e-6)
    assert f"Used θ = {used}." in said
