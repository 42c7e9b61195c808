"""What the graph view is given: layouts, scenes and paint."""

import json
from dataclasses import replace

import hopeless
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import random_graph
from scipy.spatial.distance import pdist

import bop
from bop.figures import paint, scene
from bop.figures.layout import positions
from bop.figures.matrices import matrix_map
from bop.figures.sample import connected_sample
from bop.figures.scales import spread, stretched
from bop.figures.scene import scene_of
from bop.figures.style import GREY, colour
from bop.graph.labels import in_reading_order
from bop.support.cache import CACHE


def test_labels_never_reach_the_layout():
    graph = bop.planted_partition(120)
    first = positions(graph)
    CACHE.clear()
    np.testing.assert_array_equal(positions(graph.with_labels({})), first)


@pytest.mark.parametrize(
    "shape",
    [
        nx.star_graph,
        nx.wheel_graph,
        lambda size: nx.full_rary_tree(3, size),
        lambda size: nx.random_labeled_tree(size, seed=size),
        lambda size: nx.complete_bipartite_graph(2, size),
        lambda size: nx.complete_bipartite_graph(min(size, 30), size),
    ],
    ids=["star", "wheel", "even tree", "random tree", "two hubs", "bipartite"],
)
def test_every_shape_is_laid_out_with_its_nodes_apart(shape):
    for size in (2, 3, 4, 7, 50, 301, 999):
        places = positions(bop.as_graph(shape(size)))
        assert np.isfinite(places).all() and len(np.unique(places.round(9), axis=0)) == len(places), size


def test_a_layout_brings_communities_together():
    graph = bop.planted_partition(300, 4, mixing=0.1)
    distances = pdist(positions(graph))
    same = pdist(pd.factorize(graph.labels)[0][:, None]) == 0
    assert distances[same].mean() < 0.5 * distances[~same].mean()


@pytest.mark.parametrize(
    "graph",
    [
        np.zeros((1, 1)),
        np.zeros((7, 7)),
        nx.star_graph(30),
        nx.complete_graph(5),
        random_graph(0, 90, 0.012, 6),
    ],
)
def test_awkward_graphs_get_a_place_for_each_node(graph):
    points = positions(bop.as_graph(graph))
    assert ((points >= 0) & (points <= 1)).all() and (pdist(points) > 1e-3).all()


def test_a_files_own_positions_are_used():
    graph = replace(bop.as_graph(nx.path_graph(3)), positions=np.array([[10, 0], [30, 8], [20, 4]]))
    assert positions(graph).tolist() == [[0, 0], [1, 1], [0.5, 0.5]]


def test_a_dense_graph_draws_its_strongest_edges_and_says_so():
    graph = random_graph(0, 100, 1, decades=2, directed=False)
    drawn, weights = scene_of(graph), graph.adjacency.toarray()
    content = json.loads(drawn.content)
    edges = set(map(frozenset, zip(content["from"], content["to"], strict=True)))
    assert f"{len(edges)} of 4,950 edges" in drawn.caption
    assert all({node, weights[node].argmax()} in edges for node in range(100))


def test_a_large_graph_draws_a_sample_or_a_neighbourhood(monkeypatch):
    monkeypatch.setattr(scene, "ALL_NODES", 300)
    monkeypatch.setattr(scene, "SAMPLED_NODES", 200)
    graph = bop.planted_partition(500, seed=77)
    assert len(scene_of(graph).nodes) == 200 and "200 of 500 nodes" in scene_of(graph).caption
    assert {7, *graph.adjacency[[7]].indices} <= set(scene_of(graph, around=7).nodes)


def test_shapes_and_colours_say_what_happened_to_each_node():
    graph = bop.as_graph(nx.empty_graph(4), labels=dict(enumerate("bbcc")))
    predicted, revealed = graph.align(dict(enumerate("bbb"))), graph.align({0: "b"})
    drawn = scene_of(graph)
    look = paint.shaped(
        paint.by_class(drawn, predicted, list("abc")), drawn, predicted, revealed, graph.labels
    )
    assert look.shape == [paint.REVEALED, paint.PLAIN, paint.MISTAKEN, paint.UNREACHED]
    assert [look.palette[tone] for tone in look.tone] == [colour(1)] * 3 + [GREY]


def test_every_class_has_its_own_colour():
    assert len({GREY, *map(colour, range(200))}) == 201


@hopeless.ONE_CLASS
def test_hover_text_holds_no_markup_from_names():
    graph = bop.as_graph(nx.path_graph(["<i>x</i>", "%{x}", "$a$"]), labels={"%{x}": "<a href=x>"})
    text = "".join(paint.hover(scene_of(graph), graph, bop.classify(graph), {}))
    assert "&lt;i&gt;x" in text and not any(mark in text for mark in ("<i>", "<a", "%{", "$"))


def test_a_large_graphs_sample_hangs_together_and_reaches_every_class():
    graph = bop.planted_partition(8000, 6, degree=6)
    part = graph.subgraph(connected_sample(graph, 800))
    assert len(part) == 800 and part.edge_count > 800 and np.bincount(part.components).max() > 790
    assert part.labels.value_counts().min() > 60
    assert len(connected_sample(bop.as_graph(nx.empty_graph(50)), 20)) == 20


def test_shades_stretch_to_each_theta_while_sizes_and_words_show_how_little_differs():
    graph = bop.load_dataset("karate")
    scene, looks, said = scene_of(graph), [], []
    for values in (bop.betweenness(graph, 1e-6), bop.betweenness(graph, 100)):
        looks.append(paint.sized(paint.by_value(scene, values, "", stretched(values)), scene, values))
        ticks = [float(text.removeprefix("mean ")) for _, text in looks[-1].scale["ticks"]]
        assert ticks == pytest.approx([values.min(), values.mean(), values.max()], rel=5e-3)
        assert len(set(ticks)) == 3 and (min(looks[-1].tone), max(looks[-1].tone)) == (0, 31)
        said.append((spread(values), values.max() / values.mean()))
    assert len(set(looks[0].size)) == 1 and len(set(looks[1].size)) > 8
    assert f"{100 * (said[0][1] - 1):.2g}% above the mean" in said[0][0]
    assert f"{said[1][1]:.1f} times the mean" in said[1][0]


def test_values_that_differ_by_rounding_alone_look_equal():
    graph = bop.as_graph(nx.cycle_graph(12))
    for values in (bop.betweenness(graph, 0.3), 0 * bop.betweenness(graph, 0.3)):
        look = paint.by_value(scene_of(graph), values, "", stretched(values))
        assert len(set(look.tone)) == 1 and spread(values) == "Every node has the same value."


@pytest.mark.parametrize(("values", "is_uneven"), [([100, 101, 102], False), ([1, 50, 99], True)])
def test_a_scale_says_that_low_values_get_more_room_where_that_shows(values, is_uneven):
    scale = stretched(pd.Series(values, dtype=float))
    middle = scale.place(np.array(values, dtype=float))[1]
    assert (middle > 0.55) == is_uneven and ("more room" in scale.note) == is_uneven


@pytest.mark.parametrize(("nodes", "is_turned"), [(8, False), (9, True)])
def test_the_scores_of_many_nodes_go_down_the_page_under_their_own_names(nodes, is_turned):
    scores = pd.DataFrame(np.arange(1, 2 * nodes + 1).reshape(2, -1), ["a", "b"], list("rstuvwxyz")[:nodes])
    (cells,) = matrix_map(np.log(scores), rivals=True).data
    shown = pd.DataFrame(list(cells.text), list(cells.y), list(cells.x)).astype(float)
    pd.testing.assert_frame_equal(shown, scores.T if is_turned else scores, check_dtype=False)


def test_digits_carry_their_images():
    graph = bop.load_dataset("digits")
    image = np.array(list(json.loads(scene_of(graph).content)["images"][5]), dtype=int)
    np.testing.assert_allclose(image / 9, graph.features.iloc[5] / 16, atol=0.06)


def test_classes_are_shown_as_people_sort_them():
    assert in_reading_order(["10", "b", "2", "c10", "-1", "c9", "1.5"]) == [
        "-1",
        "1.5",
        "2",
        "10",
        "b",
        "c9",
        "c10",
    ]
