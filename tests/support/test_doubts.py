"""Doubts are objects, and warnings are their sentences."""

import copy
import json
import pickle

import networkx as nx
import pandas as pd
import pytest

import bop
from bop.io import guesses, read
from bop.support.doubts import Doubt, DoubtKind, as_warnings

pytestmark = pytest.mark.filterwarnings("ignore::bop.InputWarning")

EDGES = b"source,target\na,b\nb,c\n"
PATH = bop.as_graph(nx.path_graph(4))
KARATE = bop.load_dataset("karate")
RESTATING = KARATE.labels.rename("side").to_frame()


@pytest.fixture
def doubtful():
    return bop.read_graph(EDGES, b"node,class\na,x\nb,none\nc,y\n")


def kinds(holder):
    return [doubt.kind for doubt in holder.doubts]


def test_a_readers_doubt_has_its_keywords_apart_from_its_text(doubtful):
    text = "Label file: kept 'none' as a class, but it may mean unknown."
    doubt = Doubt(text, {"unknown_class": False}, {"unknown_class": "none"}, DoubtKind.READING)
    assert doubtful.doubts == bop.classify(doubtful, theta=1).doubts == [doubt]
    advice = "For the other reading give unknown_class='none'; to confirm this one, unknown_class=False."
    assert doubtful.warnings == json.loads(json.dumps(doubtful.warnings)) == [f"{text} {advice}"]
    assert guesses.Doubt is read.Doubt is Doubt


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_copies_keep_their_doubts(doubtful, copied):
    for holder in (doubtful, bop.classify(doubtful, theta=1)):
        assert (copied(holder).doubts, copied(holder).warnings) == (holder.doubts, holder.warnings)


def test_doubts_follow_whatever_a_caller_does_to_the_warnings(doubtful):
    graph = doubtful.but(warnings=["First", *doubtful.warnings])
    graph.warnings.append("Last")
    assert graph.doubts == [Doubt("First"), *doubtful.doubts, Doubt("Last")]
    assert graph.but(warnings=[]).doubts == []


def lopsided():
    graph = copy.deepcopy(PATH)
    graph.adjacency.data[0] = 2
    return graph.checked()


MAKERS = {
    DoubtKind.UNUSED_WEIGHTS: lambda: bop.as_graph(nx.Graph([(0, 1, {"calls": 2})])),
    DoubtKind.MADE_DIRECTED: lopsided,
    DoubtKind.ONE_CLASS_LEFT: lambda: PATH.with_labels([1, -1, 1, -1]),
    DoubtKind.PLACEHOLDER_CLASS: lambda: PATH.with_labels({0: "x", 1: "?"}),
    DoubtKind.CLASSES_ALIKE: lambda: PATH.with_labels({0: 1, 1: "1"}),
    DoubtKind.IDLE_FEATURES: lambda: KARATE.with_features(
        pd.DataFrame({"name": "Dr " + KARATE.nodes, "age": range(34)}, KARATE.nodes)
    ),
    DoubtKind.RESTATING_FEATURES: lambda: KARATE.with_features(RESTATING),
}


@pytest.mark.parametrize("kind", MAKERS)
def test_each_doubt_has_its_kind(kind):
    assert kinds(MAKERS[kind]()) == [kind]


def test_new_labels_drop_the_doubts_about_classes_that_are_gone():
    graph = PATH.but(warnings=["Mine"]).with_labels({0: "?", 1: "none", 2: 1, 3: "1"})
    assert len(graph.doubts) == 4
    fewer = graph.with_labels({0: "none", 1: 1})
    assert [(each.kind, each.subject) for each in fewer.doubts] == [
        (DoubtKind.OTHER, None),
        (DoubtKind.PLACEHOLDER_CLASS, "none"),
    ]
    reworded = as_warnings([Doubt("In other words.", kind=DoubtKind.PLACEHOLDER_CLASS, subject="?")])
    assert graph.but(warnings=reworded).with_labels({0: "x"}).warnings == []


def test_restating_features_are_told_once_whatever_the_wording():
    def told(warnings):
        return kinds(bop.classify(KARATE.but(features=RESTATING, warnings=warnings), method="BoP+"))

    restating = DoubtKind.RESTATING_FEATURES
    assert told(as_warnings([Doubt("In other words.", kind=restating)])) == [restating]
    assert told(["I only restate the obvious."]) == [DoubtKind.OTHER, restating]
    assert told([str(each) for each in KARATE.with_features(RESTATING).warnings]) == [DoubtKind.OTHER]


def test_a_doubt_about_features_in_a_file_keeps_its_kind():
    files = nx.to_pandas_edgelist(nx.path_graph(34)).to_csv(index=False), "node,class\n", "node,side\n"
    rows = "".join(f"{node},{'xy'[node < 17]}\n" for node in range(34))
    graph = bop.read_graph(files[0].encode(), (files[1] + rows).encode(), features=(files[2] + rows).encode())
    assert kinds(graph) == [DoubtKind.RESTATING_FEATURES]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"labels": b"node,class\na,label file\na,y\n"}, "Label file: line 3 gives 'a' the class 'y'"),
        ({"labels": b"node,class\n"}, "The label file has a header"),
        ({"features": b"node,age\nlabel file,1\n"}, "No node of the feature file .* has 'label file' and"),
        ({"features": b"node,age\na,1\nb,2,3\n"}, "Feature file: line 3"),
    ],
)
def test_an_error_names_its_file_once_whatever_the_cells_say(files, message):
    with pytest.raises(bop.InputError, match=f"^{message}"):
        bop.read_graph(EDGES, **files)
