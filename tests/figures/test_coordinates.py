"""A graph is drawn where its own coordinates say, in their proportions."""

import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from apps import act, box, clean, link_of, on_screen, opened, said, upload

import bop
from bop.figures.scene import scene_of
from bop.io.read import inspect_graph
from bop.work import reading
from bop.work.changes import Changes
from bop.work.model import File, Source, Work

EDGES = b"source,target\na,b\nb,c\nc,d\nd,a\n"
BOX = np.array([[0, 0], [4, 0], [4, 1], [0, 1.0]])


def nodes(head, points=BOX, more=""):
    rows = (f"{name},{kind},{x},{y}" for name, kind, (x, y) in zip("abcd", "ppqq", points, strict=True))
    return ("\n".join([f"node,class,{head}", *rows]) + more).encode()


def drawn(graph):
    """Where the nodes are on paper, as complex numbers, with the first at 0 and the second at distance 1."""
    scene = scene_of(graph)
    points = scene.points @ (scene.proportions, 1j)
    return (points - points[0]) / abs(points[1] - points[0])


@pytest.mark.parametrize("head", ["x,y", "X,Y", "pos_x,pos_y", "x_coord,y_coord"])
def test_x_and_y_keep_their_proportions(head):
    np.testing.assert_allclose(drawn(bop.read_graph(EDGES, nodes(head))), BOX @ (1, 1j) / 4)


@pytest.mark.parametrize("head", ["lon,lat", "Longitude,Latitude", "stop_lng,stop_lat"])
@pytest.mark.parametrize("west", [10, 178, -2, 358])
def test_a_map_has_true_distances_and_stays_whole_at_the_date_line(head, west):
    degrees = BOX + np.array([west, 59.5])
    degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180 if west < 180 else degrees[:, 0] % 360
    np.testing.assert_allclose(
        drawn(bop.read_graph(EDGES, nodes(head, degrees))), [0, 1, 1 + 0.5j, 0.5j], atol=1e-9
    )


def test_a_map_of_the_world_is_cut_at_the_date_line():
    graph = bop.read_graph(EDGES, nodes("lon,lat", [[-170, 0], [-90, 9], [-5, 0], [80, 9]]))
    assert (np.diff(graph.positions[:, 0]) > 0).all()


@pytest.mark.parametrize("form", [tuple, list, np.array])
def test_networkx_has_them_as_pos_or_as_two_attributes(form):
    peer = nx.cycle_graph(4)
    nx.set_node_attributes(peer, {node: form(BOX[node]) for node in peer}, "pos")
    np.testing.assert_array_equal(bop.as_graph(peer).positions, BOX)
    nx.set_node_attributes(
        peer, {node: {"x": 2 * BOX[node, 0], "y": BOX[node, 1], "age": node} for node in peer}
    )
    graph = bop.as_graph(peer, features=True)
    assert graph.positions[1].tolist() == [8, 0] and list(graph.features) == ["age"]
    np.testing.assert_array_equal(bop.as_graph(peer, labels="y").positions, BOX)  # Not by the classes


def test_the_few_nodes_without_coordinates_are_placed_and_named():
    graph = bop.read_graph(EDGES + b"a,e\n", nodes("x,y", more="\nlone,p,,\nfar,q,9,9"))
    places = dict(zip(graph.nodes, graph.positions, strict=True))
    np.testing.assert_array_equal(graph.positions[:4], BOX)
    assert np.linalg.norm(places["e"]) < 1 and places["lone"][1] < 0 and places["far"].tolist() == [9, 9]
    assert any("Placed 2 nodes" in note and "'lone'" in note for note in graph.notes)
    few = bop.read_graph(EDGES + b"a,e\ne,f\nf,g\ng,h\nh,i\n", nodes("x,y"))
    assert few.positions is None and any("only 4 nodes" in note for note in few.notes)


def test_y_runs_downward_in_cytoscape_and_yed_but_not_in_gephi():
    elements = {
        "nodes": [
            {"data": {"id": name}, "position": {"x": x, "y": y}}
            for name, (x, y) in zip("abcd", BOX, strict=True)
        ],
        "edges": [{"data": {"source": "a", "target": "b"}}],
    }
    assert bop.read_graph(json.dumps({"elements": elements}).encode()).positions[2].tolist() == [4, -1]
    gml = "graph [ node [ id 1 graphics [ x 0 y 0 ] ] node [ id 2 graphics [ x 4 y 1 ] ] "
    gml += "edge [ source 1 target 2 ] ]"
    for creator, y in (("yFiles", -1), ("Gephi", 1)):
        assert bop.read_graph(f'Creator "{creator}"\n{gml}'.encode()).positions[1].tolist() == [4, y]


def test_coordinates_are_no_class_and_no_feature_unless_asked_for():
    ring = "source,target\n" + "".join(f"n{at},n{(at + 1) % 12}\n" for at in range(12))
    table = "id,lat,lon,age\n" + "".join(f"n{at},{50 + at % 2},{at // 2},{at}.25\n" for at in range(12))
    files = ring.encode(), table.encode()
    graph = bop.read_graph(*files, features=True)
    assert graph.classes == [] and list(graph.features) == ["age"] and graph.positions is not None
    assert list(bop.read_graph(*files, features=["lat"]).features) == ["lat"]
    asked = bop.read_graph(*files, class_attribute="lat")
    assert asked.classes == ["50", "51"] and asked.positions is None
    assert list(bop.read_graph(table.encode(), neighbours=2).features) == ["lat", "lon", "age"]


@pytest.mark.filterwarnings("ignore::bop.InputWarning")
def test_upload_names_their_source_and_a_moved_node_follows_another_choice():
    app = upload(upload(opened("Upload"), "graph", "e.csv", EDGES), "labels", "n.csv", nodes("x,y"))
    assert "Took the positions from" in said(app)
    app = act(opened(**link_of(app)), edit={"do": "move", "node": "a", "x": 0.25, "y": 0.1})
    study = on_screen(app)
    np.testing.assert_allclose([study.data.positions[0], study.scene.points[0]], [[1, 0.1], [0.25, 0.1]])
    assert study.scene.proportions == 4
    app = clean(box(opened("Upload", **link_of(app)), "Positions").set_value("x,y downward").run())
    np.testing.assert_allclose(on_screen(opened(**link_of(app))).scene.points[[0, 2]], [[0.25, 0.9], [1, 0]])
    app = clean(box(app, "Positions").set_value(False).run())
    assert on_screen(opened(**link_of(app))).scene.proportions is None


def test_a_moved_node_keeps_its_neighbours_in_another_layout():
    old = bop.load_dataset("grid")
    new, names = old.but(positions=None), {node: node for node in old.nodes}
    beside = scene_of(old).points[old.locate(["L8"])[0]] + 0.01
    place = Changes().moving("A1", *beside).redrawn(old, new, names).places["A1"]
    assert old.nodes[np.linalg.norm(scene_of(new).points - place, axis=1).argmin()] in ("L8", "K8", "L7")


@pytest.mark.parametrize("head", ["lon,lat", "x,y"])
def test_work_from_earlier_releases_keeps_the_layout_and_the_features_that_it_had(head):
    files = {"graph": File("e.csv", EDGES), "labels": File("n.csv", nodes(head))}
    work = reading.as_saved(Work(Source(("upload", ""), files, {"features": True})), {"plan": {}})
    graph = reading.read(work.source).graph
    assert (graph.positions is None) == (head == "lon,lat") and list(graph.features) == head.split(",")
    again = reading.as_saved(replace(work), {})
    assert again.source == work.source and inspect_graph(EDGES, nodes(head)).plan["positions"] == head


def test_graphml_keeps_the_users_attributes_and_coordinates():
    peer = nx.path_graph(3)
    for node, name in enumerate(["Oslo", "Bern", "Graz"]):
        peer.add_node(
            node, name=name, zip=f"00{node}", people=10 + node, pos=(node, 500 * node**2), source="census"
        )
    graph = bop.as_graph(peer, labels={0: "n", 2: "s"})
    saved = bop.to_graphml(graph, bop.classify(graph, theta=1).table())
    record = nx.parse_graphml(saved).nodes["1"]
    assert [record[key] for key in ("name", "zip", "people", "x", "y")] == ["Bern", "001", 11, 1, 500]
    assert (record["source"], record["source (original)"]) == ("predicted", "census")
    assert list(bop.read_graph(saved).nodes) == ["0", "1", "2"]
    table = pd.DataFrame({"node": list("abcd"), "class": list("ppqq"), "age": [3, None, 5, 7], "zip": "007"})
    graph = bop.read_graph(EDGES, table.to_csv(index=False).encode()).edited(drop=["a"], nodes=["e"])
    assert dict(nx.parse_graphml(bop.to_graphml(graph)).nodes)["c"] == {"class": "q", "age": 5, "zip": "007"}
    assert b"007" not in bop.to_graphml(graph.unlabelled)
