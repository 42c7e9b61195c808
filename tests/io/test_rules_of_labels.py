"""For the rules on label files and classes, a small file that is misread without each."""

import pytest
from small_files import NAMES, RING, nodes, outcome, table

pytestmark = pytest.mark.filterwarnings("ignore::bop.errors.InputWarning")

NUMBERED = table(lambda i: f"{i},{(i + 1) % 30}", "from,to")
MATRIX = table(lambda i: ",".join(str(int(abs(i - j) == 1)) for j in range(6)), "", 6)


def taken(column, doubts=None):
    return {"class_attribute": column} | ({} if doubts is None else {"doubts": doubts})


CLASSES = {
    "the truth beats a community": (
        nodes(lambda i: f"{i % 2},{i % 3}", "node,community,class"),
        taken("class", 0),
    ),
    "a named column needs no repeats": (nodes(lambda i: f"c{i % 12}", "node,class") + "", taken("class")),
    "a topic's ids beat other ids": (
        nodes(lambda i: f"{i % 2},{i % 3}", "node,parent_id,team_id"),
        taken("team_id"),
    ),
    "a few labels among empty cells": (
        nodes(lambda i: f"{'abc'[i] if i < 3 else ''},{i % 2}", "node,label,side"),
        taken("label"),
    ),
    "a flag by name loses to one of yes and no": (
        nodes(lambda i: f"{['yes', 'no'][i % 2]},{['yes', 'no'][i // 8]}", "node,is_new,smokes"),
        taken("smokes"),
    ),
    "three numbers beat two": (nodes(lambda i: f"{i % 2},{i % 3}", "node,p,q"), taken("q")),
    "phrases that seldom repeat": (
        nodes(lambda i: f"came in week {i % 6},{'xy'[i % 2]}", "node,story,side"),
        taken("side", 0),
    ),
    "remarks": (nodes(lambda i: f"{'uvw'[i % 3]},{'xy'[i % 2]}", "node,notes,side"), taken("side", 0)),
    "a colour": (nodes(lambda i: f"{'uvw'[i % 3]},{'xy'[i % 2]}", "node,fill,side"), taken("side", 0)),
    "a last bit after features": (
        nodes(
            lambda i: ",".join(str(i * at % 7) for at in range(1, 7)) + f",{i % 2}", "node,c,d,e,f,h,k,ill"
        ),
        {"said": "looks like one of many features"},
    ),
    "a feature by name": (
        nodes(lambda i: f"{i % 3},{i}.5", "node,feature,width"),
        {"said": "looks like one of many features"},
    ),
    "the last column of a tiny file": ("ash,u,x\nbay,v,y\nfig,w,z", taken("column 3")),
    "NaN is unknown": (nodes(lambda i: ["x", "y", "NaN"][i % 3], "node,class"), {"unknown_class": "NaN"}),
    "no class is known": (nodes(lambda i: "?", "node,class"), {"noted": "every class is empty"}),
    "two classes that stand alone too": ("node,class\nash,x\nbay,z\nfig,y;x", {"said": "looks like several"}),
    "a bar in a class": ("node,class\nash,x|y\nbay,z", {"said": "looks like several"}),
    "a list in a class": ('node,class\nash,"[x, y]"\nbay,z', {"said": "looks like several"}),
    "a stranger among many small classes": (
        nodes(lambda i: "uvw"[i] if i < 3 else "x", "node,class") + "\nzed,y",
        {"doubts": 0},
    ),
    "pandas' header over names": (nodes(lambda i: i % 2, "0,1"), {"label_header": True}),
    "a comment that names node and class": ("# node class\n\nash x\nbay y", {"label_header": True}),
    "NA in several rows": ("node,class\nash,x\nNA,x\nbay,y\nNA,y", {"label_skip_rows": (3, 5)}),
    "names that are not the graph's": (table(lambda i: f"z{i},{i % 2}", "", 15), {"refused": "No node"}),
}
RULES = {rule: (RING, *case) for rule, case in CLASSES.items()} | {
    "pandas' header beside the node 0": (
        NUMBERED,
        table(lambda i: f"{i},{i % 2}", "0,1"),
        {"label_header": True},
    ),
    "R's X over row numbers": (
        NUMBERED,
        table(lambda i: f"{1 + i},{i},{'Xy'[i % 2]}", "X,who,y"),
        {"label_header": True, "label_node_column": "who"},
    ),
    "the column that is named node": (
        NUMBERED,
        table(lambda i: f"{i},{7 * i % 30},{i % 2}", "turn,node,class"),
        {"label_node_column": "node"},
    ),
    "the column that is named as an id": (
        NUMBERED,
        table(lambda i: f"{i},{7 * i % 30},{i % 2}", "turn,paper_id,class"),
        {"label_node_column": "paper_id"},
    ),
    "many numbers in a later column": (
        NUMBERED,
        table(lambda i: f"{100 + i},{i},{i % 2}", "turn,who,class"),
        {"label_node_column": "who"},
    ),
    "a few numbers after words": (NUMBERED, "side,who\nx,3\ny,9", {"label_node_column": "who"}),
    "a class before its node": (NUMBERED, "class,node\n1,3\n2,99\n3,9", {"label_node_column": "node"}),
    "labels from 0 for nodes from 1, of which one has no edges": (
        table(lambda i: f"{[1, 2, 4, 5][i]},{[2, 4, 5, 1][i]}", "from,to", 4),
        "node,class\n0,x\n1,x\n2,y\n3,y\n4,y",
        {"label_offset": 1},
    ),
    "a heading in unknown words": (MATRIX, "side\nx\nx\nx\ny\ny\ny", {"label_header": True}),
    "pandas' heading over a bare column": (MATRIX, "0\n1\n1\n1\n2\n2\n2", {"label_header": True}),
    "a heading over a column for numbered nodes": (
        NUMBERED,
        table(lambda i: "xy"[i % 2], "side"),
        {"label_header": True},
    ),
    "a bare column for numbers with gaps": ("1,2\n2,9", "x\ny\ny", {"refused": "in no order"}),
    "a bare column with nodes that have no edges": (
        "0,1\n1,2\n2,3",
        "x\nx\ny\ny\ny",
        {"said": "goes on for 1"},
    ),
    "ids that fit a matrix badly": (
        MATRIX,
        table(lambda i: f"{100 + i},{'xy'[i % 2]}", "paper_id,class", 6),
        {"refused": "No node"},
    ),
    "headless names for a matrix": (
        MATRIX,
        table(lambda i: f"{NAMES[i]},{'xy'[i % 2]}", "", 6),
        {"refused": "No node"},
    ),
}


@pytest.mark.parametrize("rule", RULES)
def test_the_reading(rule):
    graph, labels, expected = RULES[rule]
    assert outcome(expected, graph, labels) == expected


@pytest.mark.parametrize("column", ["fill", "y_pred", "y_true"])
def test_looks_and_other_classes_are_no_features(column):
    labels = nodes(lambda i: f"{'xy'[i % 2]},{i % 3},{i}.5", f"node,class,{column},width")
    assert outcome({"features": None}, RING, labels, features=True) == {"features": ["width"]}
