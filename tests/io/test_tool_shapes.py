"""Small files in the shapes that tools write, where a few rows give little evidence."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import bop

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

PAIRS = [("Ann", "Bo"), ("Bo", "Cy"), ("Ann", "Cy"), ("Cy", "Di"), ("Di", "Ed"), ("Ed", "Flo")]
NUMBERED = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]
SHUFFLED = [9, 2, 14, 5, 3, 8, 11]
CLASSES = ["1", "1", "1", "2", "2", "2"]


def rows(header, row, pairs=PAIRS):
    lines = [row.format(u=u, v=v, n=at + 1, any=SHUFFLED[at]) for at, (u, v) in enumerate(pairs)]
    return "\n".join([header, *lines]).lstrip().encode()


def written(write, *values, **arrays):
    write(stream := io.BytesIO(), *values, **arrays)
    return stream.getvalue()


def by_networkx(write, pairs):
    return written(lambda stream: write(nx.Graph(pairs), stream))


def weights(graph):
    arcs = graph.adjacency.tocoo()
    return {frozenset(graph.nodes[[u, v]]): w for u, v, w in zip(arcs.row, arcs.col, arcs.data, strict=True)}


PATH, RING = list(nx.path_graph(5).edges), list(nx.cycle_graph(7).edges)
UNWEIGHTED = {
    "counter first": (rows("", "{n} {u} {v}"), PAIRS),
    "counter from 101": (rows("match,winner,loser", "10{n},{u},{v}"), PAIRS),
    "steps": (rows("step,giver,taker", "{n},{u},{v}", NUMBERED), NUMBERED),
    "R's row names": (rows('"pred" "prey"', '"{any}" "{u}" "{v}"'), PAIRS),
    "R's X": (rows("X,p,q", "{any},{u},{v}", NUMBERED), NUMBERED),
    "readr's row names": (rows("...1,p,q", "{any},{u},{v}", NUMBERED), NUMBERED),
    "relation between numbers": (rows("", "{u} pp {v}", NUMBERED), NUMBERED),
    "numbered relation": (rows("h,relation,t", "{u},{any},{v}"), PAIRS),
    "header in another style": (rows("user_id,friend_id", "{u},{v}"), PAIRS),
    "hours and dates": (rows("from,to,hour,date_sent", "{u},{v},{any},4355{n}"), PAIRS),
    "BioGRID": (rows("#Symbol A,Symbol B,Pubmed,Organism A,Organism B", "{u},{v},99{any},96,96"), PAIRS),
    "Cytoscape": (
        rows("SUID,EdgeBetweenness,name,shared name", "8{n},{any},{u} (pp) {v},{u} (pp) {v}"),
        PAIRS,
    ),
    "square, from Gephi": (rows("Source,Target,Type,Id,Label,a,b", "{u},{v},Undirected,{n},,,"), PAIRS),
    "colons and commas": (b"Ann: Bo, Cy\nBo: Cy\nCy: [Di]\nDi: Ed\nEd: Flo\nFlo:\n", PAIRS),
    "lists of a path": (by_networkx(nx.write_adjlist, PATH), PATH),
    "lists of a ring": ("".join(f"{u} {(u + 1) % 7} {(u - 1) % 7}\n" for u in range(7)).encode(), RING),
    "lists on several lines": (by_networkx(nx.write_multiline_adjlist, PAIRS), PAIRS),
}


@pytest.mark.parametrize("name", UNWEIGHTED)
def test_nothing_else_is_taken_for_an_end_or_a_weight(name):
    data, pairs = UNWEIGHTED[name]
    graph = bop.read_graph(data)
    assert weights(graph) == {frozenset(map(str, pair)): 1 for pair in pairs} and graph.warnings == []


@pytest.mark.parametrize(
    ("data", "word"),
    [
        (rows("", "{n}20\t{u}\t{v}"), "weight='column 1'"),
        (rows("2019,2020", "{u},{v}"), "header=False"),
        (rows("from,to,calls", "{u},{v},#REF!"), "#REF!"),
    ],
)
def test_a_likely_reading_is_taken_and_said(data, word):
    graph = bop.read_graph(data)
    assert weights(graph) == dict.fromkeys(map(frozenset, PAIRS), 1) and word in graph.warnings[0]


def test_a_small_weighted_star_is_beyond_doubt():
    graph = bop.read_graph(b"0,1,45\n0,2,7\n0,3,88\n0,4,7\n0,5,40\n")
    assert graph.adjacency.toarray()[0].tolist() == [0, 45, 7, 88, 7, 40] and graph.warnings == []


@pytest.mark.parametrize(
    "labels",
    [
        b"side,who\n1,1\n1,2\n1,3\n2,4\n2,5\n2,6\n",
        b"X,who,side\n6,1,1\n4,2,1\n1,3,1\n2,4,2\n3,5,2\n5,6,2\n",
        b"0,1\n1,1\n2,1\n3,1\n4,2\n5,2\n6,2\n",
        b"id,2,1\n1,0,1\n2,0,1\n3,0,1\n4,1,0\n5,1,0\n6,1,0\n",
        b"1,0\n1,0\n1,0\n0,1\n0,1\n0,1\n",
        b"id,feat_0,side\n1,0,1\n2,1,1\n3,1,1\n4,0,2\n5,1,2\n6,1,2\n",
        b"pupil,year\n1,1\n2,1\n3,1\n4,2\n5,2\n6,2\n",
    ],
)
def test_numbered_classes_of_numbered_nodes(labels):
    graph = bop.read_graph(rows("from,to", "{u},{v}", np.array(NUMBERED) + 1), labels)
    assert graph.labels.sort_index().tolist() == CLASSES and graph.warnings == []


def test_classes_that_are_all_lists_are_doubted():
    graph = bop.read_graph(rows("from,to", "{u},{v}"), b'id,class\nAnn,"a, b"\nBo,"b, c"\nCy,"a, b"\n')
    assert "several" in graph.warnings[0]


def test_arrays_show_how_many_nodes_there_are():
    assert len(bop.read_graph(written(np.savez, edges=NUMBERED, num_nodes=9))) == 9
    graph = bop.read_graph(written(np.savez, edges=NUMBERED, y=[1, 1, 1, 2, 2, 2, 1]))
    assert graph.labels.tolist() == [*CLASSES, "1"] and set(graph.adjacency.data) == {1}


def test_a_matrix_named_distances_holds_costs():
    graph = bop.read_graph(written(scipy.io.savemat, {"distances": [[0, 2, 0], [2, 0, 4], [0, 4, 0]]}))
    assert graph.adjacency.toarray()[1].tolist() == [0.5, 0, 0.25]


def test_a_frame_may_have_a_column_of_lists():
    frame = pd.DataFrame(PAIRS, columns=["a", "b"]).assign(tags=[["x"]] * 6)
    assert weights(bop.as_graph(frame)) == dict.fromkeys(map(frozenset, PAIRS), 1)
